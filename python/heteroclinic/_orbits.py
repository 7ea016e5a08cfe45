"""Tables of periodic orbits, such as those of JPL's catalog."""

import json
from dataclasses import dataclass
from typing import TYPE_CHECKING
from urllib.parse import parse_qsl

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._calling import Pairs, calling, checked_index, in_pythons_terms
from ._results import Connections

if TYPE_CHECKING:
    import pandas

SYSTEM_KEYS = ("system", "mass-ratio", "length-km", "time-s", "radius-km")


@dataclass(frozen=True)
class Orbit:
    """One orbit of a table or a family, to give to `transfer` or `orbit`. It brings its system along."""

    text: str
    system: Pairs


class Orbits:
    """`state` is nondimensional, in the `jpl` frame. `reason` is empty for an orbit whose free routes are within reach,
    and `transfer_reason` for one that can be an end of transfers. `warnings` says where a row contradicts its state, and `family` is
    empty for an orbit that is on none.

    `orbits[index]` is an end for `transfer`. Indices count from 0, one less than the command line's rows.
    """

    state: NDArray[np.float64]
    period: NDArray[np.float64]
    jacobi: NDArray[np.float64]
    family: NDArray[np.str_]
    point: NDArray[np.str_]
    reason: NDArray[np.str_]
    transfer_reason: NDArray[np.str_]
    warnings: NDArray[np.str_]
    notes: list[str]
    link: str

    def __init__(self, table: _core.Table) -> None:
        info = json.loads(table.write())
        rows = info["orbits"]
        self._table = table
        self.notes = info["notes"]
        self.link = f"index.html{table.link()}"
        self.state, self.period, self.jacobi = (
            np.array([row[key] for row in rows], dtype=np.float64) for key in ("state", "period", "jacobi")
        )
        self.point, self.reason, self.transfer_reason = (
            np.array([in_pythons_terms(row[key] or "") for row in rows], dtype=np.str_)
            for key in ("point", "reason", "transfer_reason")
        )
        self.family = np.array([row["family"] or "" for row in rows], dtype=np.str_)
        self.warnings = np.array(["; ".join(row["warnings"]) for row in rows], dtype=np.str_)

    def __len__(self) -> int:
        return len(self.period)

    def __repr__(self) -> str:
        routes, transfers = (np.count_nonzero(reasons == "") for reasons in (self.reason, self.transfer_reason))
        return f"<Orbits: {len(self)}, of which {routes} within reach of free routes, and {transfers} of transfers. {' '.join(self.notes)}>"

    def __getitem__(self, index: int) -> Orbit:
        system = [(key, text) for key, text in parse_qsl(self._table.link()[1:]) if key in SYSTEM_KEYS]
        if not -len(self) <= index < len(self):
            raise IndexError(f"index {index} is out of range: it must be from 0 to {len(self) - 1}")
        return Orbit(self._table.orbit(index % len(self)), system)

    def routes(self, index: int) -> Connections:
        """The exact free routes of one orbit, and after them the connections that come nearest to it."""
        row = checked_index(index, len(self), "orbits") + 1
        with calling() as report:
            return Connections(self._table.routes(row, report))

    def to_pandas(self) -> "pandas.DataFrame":
        import pandas

        states = dict(zip(("x", "y", "z", "vx", "vy", "vz"), self.state.T, strict=True))
        return pandas.DataFrame(
            {**states, "period": self.period, "jacobi": self.jacobi, "point": self.point, "reason": self.reason}
        )
