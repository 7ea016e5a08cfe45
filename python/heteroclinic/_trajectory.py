"""One flight of any kind, as times and states."""

import json
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _core, _files
from ._calling import Pairs, calling, pairs
from ._pictures import path_from_above

if TYPE_CHECKING:
    import pandas

Model = Literal["circular", "ephemeris"]
Units = Literal["nondimensional", "km"]


def sky(model: Model, epoch: object, turns: int | None, time_system: str | None) -> Pairs | None:
    """The settings of the ephemeris, or None for the circular model."""
    settings = pairs({"epoch": epoch, "turns": turns, "time_system": time_system})
    if model not in ("circular", "ephemeris"):
        raise ValueError(f"model {model!r} is unknown: it must be 'circular' or 'ephemeris'")
    if model == "circular" and settings:
        raise ValueError(
            f"{settings[0][0]} is for model='ephemeris'. To date a circular flight's OEM file, give save() an epoch"
        )
    return settings if model == "ephemeris" else None


class Trajectory:
    """A route, a transfer or a journey.

    In the circular model `t` and `states` are nondimensional, in the result's frame. In the ephemeris they are seconds since the
    departure, and km and km/s along the axes of the ICRF. `columns` names them, and `info` has the rest of the JSON file.
    """

    t: NDArray[np.float64]
    states: NDArray[np.float64]
    columns: list[str]
    link: str
    message: str
    info: dict[str, Any]

    def __init__(self, flight: _core.Flight) -> None:
        self._flight = flight
        with calling():
            self.info, self.message = json.loads(flight.write([])), flight.message()
        self._rows = np.array(self.info.pop("states"), dtype=np.float64)
        self.t, self.states = self._rows[:, 0], self._rows[:, 1:7]
        self.columns, self.link = self.info["columns"][:7], self.info["link"]

    def __len__(self) -> int:
        return len(self.t)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self)} states. {self.message}".rstrip() + ">"

    def _repr_svg_(self) -> str:
        return path_from_above(self.states[:, :2], f"x and y in the {self.info['frame']} frame, from the dot on")

    def to_pandas(self, units: Units | None = None) -> "pandas.DataFrame":
        """The rows of its CSV file."""
        return _files.data_frame(self._flight.write, units)

    def save(
        self,
        path: _files.FilePath,
        *,
        format: Literal["json", "csv", "oem"] | None = None,
        units: Units | None = None,
        oem_version: Literal["1.0", "2.0"] | None = None,
        epoch: object = None,
        time_system: Literal["tdb", "utc"] | None = None,
        center_name: str | None = None,
    ) -> None:
        """Writes it, by default in the format of the file's extension. The last three label a circular flight's OEM file."""
        labels = {"epoch": epoch, "time_system": time_system, "center_name": center_name}
        if self.info.get("model") == "ephemeris" and pairs(labels):
            raise ValueError(f"{pairs(labels)[0][0]} cannot be changed: a real flight has its own, from trajectory()")
        _files.save(path, self._flight.write, {"format": format, "units": units, "oem_version": oem_version, **labels})


class Journey(Trajectory):
    """A trajectory across the small body's orbit. `info["parts"]` has its three routes."""

    @property
    def semimajor_axis(self) -> NDArray[np.float64]:
        """At each state, of the two-body orbit around the large body."""
        return self._rows[:, 7]
