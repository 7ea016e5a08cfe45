"""Results with a row for each connection or transfer. Every column is a NumPy array, and nondimensional unless its name says otherwise."""

import json
import warnings
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from . import _core, _files
from ._calling import calling, checked_index, in_pythons_terms
from ._keys import FlightKeys
from ._pictures import Figure
from ._trajectory import Trajectory, Units, flight_pairs

if TYPE_CHECKING:
    import pandas

Numbers = NDArray[np.float64]


class Result:
    """`message` says what was found, and `link` shows it on the page. `info` has the rest of the JSON file's head.

    Multiply lengths by `length_unit_km` for km, and times by `time_unit_s` for seconds; they are None in a system without units.
    """

    message: str
    link: str
    length_unit_km: float | None
    time_unit_s: float | None
    info: dict[str, Any]
    time_of_flight: Numbers
    min_distance: Numbers
    max_z: Numbers
    residual: Numbers

    def __init__(self, info: dict[str, Any], write: _files.Writer) -> None:
        self.info = info
        self._write = write
        self.message = info["message"]
        self.link = info["link"]
        self.length_unit_km = info["length_unit_km"]
        self.time_unit_s = info["time_unit_s"]
        for warning in info["warnings"]:
            warnings.warn(in_pythons_terms(warning), stacklevel=4)

    def __len__(self) -> int:
        return len(self.time_of_flight)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)}. {self.message}>"

    def to_pandas(self, units: Units | None = None) -> "pandas.DataFrame":
        """The rows of its CSV file. With `units="km"` they have km, km/s and days too."""
        return _files.data_frame(self._write, units)

    def save(
        self, path: _files.FilePath, *, format: Literal["json", "csv"] | None = None, units: Units | None = None
    ) -> None:
        """Writes it, by default in the format of the file's extension. `load` opens it again."""
        _files.save(path, self._write, {"format": format, "units": units})


class Connections(Result):
    """Free routes of one energy. What is not known of one, such as s₁…s₄ past the series, is NaN or an empty text."""

    status: Literal["closed", "cut", "partial", "sampled", "empty"]
    energy: float
    jacobi: float
    crossings: int
    last_crossing: Numbers
    error_estimate: Numbers
    piece: Numbers
    planar: NDArray[np.bool_]
    exact: NDArray[np.bool_]
    polished: NDArray[np.bool_]
    departure: Numbers
    arrival: Numbers
    departure_family: NDArray[np.str_]
    arrival_family: NDArray[np.str_]
    departure_amplitudes: Numbers
    arrival_amplitudes: Numbers
    departure_rotation_number: Numbers
    arrival_rotation_number: Numbers
    resonance: NDArray[np.str_]
    semimajor_axis: Numbers
    eccentricity: Numbers
    inclination_deg: Numbers

    def __init__(self, found: _core.Set) -> None:
        info = json.loads(found.head())
        del info["connections"]
        super().__init__(info, found.write)
        self._set = found
        self.status, self.energy, self.jacobi, self.crossings = (
            info[key] for key in ("status", "energy", "jacobi", "crossings")
        )
        for name, column in found.columns().items():
            setattr(self, name, np.array(column, dtype=np.str_) if isinstance(column, list) else column)

    def trajectory(
        self,
        select: int | Literal["highest", "closest", "planar", "planar-2"] | Sequence[float] = "highest",
        **keys: Unpack[FlightKeys],
    ) -> Trajectory:
        """The flight of one connection: by its index from 0, by name, or by the four numbers of a link's `select`.

        With `model="ephemeris"` it is corrected among the real Sun, Earth and Moon, to leave at `epoch`: a text or a datetime.
        """
        if isinstance(select, (Sequence, np.ndarray)):
            chosen = select if isinstance(select, str) else "_".join(map(str, select))
        else:
            chosen = str(checked_index(select, len(self), "connections") + 1)
        with calling() as report:
            return Trajectory(self._set.flight(flight_pairs(chosen, keys), report))

    def figure(self, name: str = "portrait", *, color: str = "z-amplitude") -> Figure:
        """One of the paper's figures, of these connections."""
        with calling() as report:
            return Figure(self._set.figure(name, [("color", color)], report))

    def _repr_svg_(self) -> str | None:
        return self.figure("highest").svg if len(self) else None


class Transfers(Result):
    """Transfers between two periodic orbits, the cheapest first. `limit` is empty at a local minimum of the cost.

    `burn_time`, `before` and `after` are of the first burn. `burns` has all of each transfer's, as in the JSON file. The least cost for
    each time of flight is `trade_delta_v` against `trade_time_of_flight`, and `trade_index` selects those for `trajectory`.
    """

    delta_v: Numbers
    delta_v_m_s: Numbers
    burn_time: Numbers
    before: Numbers
    after: Numbers
    limit: NDArray[np.str_]
    burns: list[list[dict[str, Any]]]
    trade_delta_v: Numbers
    trade_time_of_flight: Numbers
    trade_index: NDArray[np.int64]

    def __init__(self, found: _core.TransferList) -> None:
        info = json.loads(found.write([]))
        rows, trade = info.pop("transfers"), info.pop("trade")
        super().__init__(info, found.write)
        self._list = found
        for name in ("delta_v", "delta_v_m_s", "time_of_flight", "min_distance", "max_z", "residual"):
            setattr(self, name, np.array([row.get(name) for row in rows], dtype=np.float64))
        self.burn_time = np.array([row["burn"]["time"] for row in rows], dtype=np.float64)
        self.before, self.after = (
            np.reshape([row["burn"][key] for row in rows], (-1, 6)) for key in ("before", "after")
        )
        self.limit = np.array([row["limit"] or "" for row in rows], dtype=np.str_)
        self.burns = [row["burns"] for row in rows]
        self.trade_delta_v = np.array([row["delta_v"] for row in trade], dtype=np.float64)
        self.trade_time_of_flight = np.array([row["time_of_flight"] for row in trade], dtype=np.float64)
        self.trade_index = np.array([row["row"] - 1 for row in trade], dtype=np.int64)

    def trajectory(
        self,
        select: int = 0,
        **keys: Unpack[FlightKeys],
    ) -> Trajectory:
        """The flight of one transfer, by its index from 0. The other arguments are those of `Connections.trajectory`."""
        is_of_trade = isinstance(select, (int, np.integer)) and select >= len(self) and select in self.trade_index
        row = (select if is_of_trade else checked_index(select, len(self), "transfers")) + 1
        with calling() as report:
            return Trajectory(self._list.flight(flight_pairs(str(row), keys), report))

    def _repr_svg_(self) -> str | None:
        return self.trajectory()._repr_svg_() if len(self) else None
