"""One flight of any kind, as times and states."""

import json
import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from . import _core, _files
from ._calling import Pairs, calling, in_pythons_terms, pairs_of
from ._keys import FileKeys, FlightKeys
from ._pictures import path_from_above

if TYPE_CHECKING:
    import pandas

Units = Literal["nondimensional", "km"]


def flight_pairs(select: str | None, keys: FlightKeys) -> Pairs:
    """The keys of one flight of a result. Those of the real sky are refused without it, since they would be lost."""
    settings = pairs_of(keys, FlightKeys)
    model = keys.get("model") or "circular"
    if model not in ("circular", "ephemeris"):
        raise ValueError(f"model {model!r} is unknown: it must be 'circular' or 'ephemeris'")
    of_sky = [name for name, _ in settings if name != "model" and name in FlightKeys.__annotations__]
    if model == "circular" and of_sky:
        raise ValueError(
            f"{of_sky[0]} is for model='ephemeris'. To date a circular flight's OEM file, give save() an epoch"
        )
    return settings if select is None else [("select", select), *settings]


class Trajectory:
    """Any flight: a route, a transfer, a journey or turns on an orbit, in either model.

    In the circular model `t` and `states` are nondimensional, in the result's frame. In the ephemeris they are seconds since the
    departure, and km and km/s along the axes of the ICRF. `columns` names them. A burn's time stands twice in `t`, and
    `burns` has each one's `time`, states `before` and `after`, and `delta_v_m_s`. `info` has the rest of the JSON file,
    with the `eclipses` and the times `out_of_sight` of a real flight.
    """

    t: NDArray[np.float64]
    states: NDArray[np.float64]
    columns: list[str]
    burns: list[dict[str, Any]]
    link: str
    message: str
    info: dict[str, Any]

    def __init__(self, flight: _core.Flight) -> None:
        self._flight = flight
        with calling():
            self.info = json.loads(flight.write([]))
        self.message = flight.message()
        self.burns = self.info["burns"]
        self._rows = np.array(self.info.pop("states"), dtype=np.float64)
        self.t = self._rows[:, 0]
        self.states = self._rows[:, 1:7]
        self.columns = self.info["columns"][:7]
        self.link = self.info["link"]

    def __len__(self) -> int:
        return len(self.t)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self)} states. {self.message}".rstrip() + ">"

    def _repr_svg_(self) -> str:
        return path_from_above(self.states[:, :2], f"x and y in the {self.info['frame']} frame, from the dot on")

    def to_pandas(self, units: Units | None = None) -> "pandas.DataFrame":
        """The rows of its CSV file."""
        return _files.data_frame(self._flight.write, units)

    def state_at(self, t: float, axes: Literal["paper", "jpl", "inertial"]) -> NDArray[np.float64]:
        """Its state at any time: nondimensional in a frame that turns with the bodies, or else around the small body in its own units."""
        if axes not in ("paper", "jpl", "inertial"):
            raise ValueError(f"axes {axes!r} is unknown: it must be 'paper', 'jpl' or 'inertial'")
        return np.array(self._flight.state_at(t, axes))

    def save(self, path: _files.FilePath, **keys: Unpack[FileKeys]) -> None:
        """Writes it, by default in the `format` of the file's extension.

        `epoch`, `time_system` and `center_name` label a circular flight's OEM file.
        """
        labels = [name for name, _ in pairs_of(keys, FileKeys) if name in ("epoch", "time_system", "center_name")]
        if self.info.get("model") == "ephemeris" and labels:
            raise ValueError(f"{labels[0]} cannot be changed: a real flight has its own, from trajectory()")
        _files.save(path, self._flight.write, dict(keys))


class Journey(Trajectory):
    """A trajectory across the small body's orbit. `info["parts"]` has its three routes."""

    @property
    def semimajor_axis(self) -> NDArray[np.float64]:
        """At each state, of the two-body orbit around the large body."""
        return self._rows[:, 7]


class Track(Trajectory):
    """A flown path. Its `t` and `states` are nondimensional, in the turning frame, and `info["epoch"]` is the date of time 0."""

    @property
    def jacobi(self) -> NDArray[np.float64]:
        """At each state."""
        return self._rows[:, 7]

    @property
    def distance_km(self) -> NDArray[np.float64]:
        """Of each state, from the center of the small body. In a system with no physical units it is nondimensional."""
        return self._rows[:, 8]

    @property
    def place(self) -> str | None:
        """The periodic orbit or the torus that it is next to, as `orbit`, `transfer` and `mission` take it."""
        nearest = self.info["nearest_orbit"]
        return str(nearest["place"]) if nearest and nearest["is_next_to"] else None

    def state_at(self, t: float, axes: Literal["paper", "jpl", "inertial"]) -> NDArray[np.float64]:
        """Its state at any time of `t`, flown on from the state before. A real craft's inertial state is in km and km/s."""
        if not self.t[0] <= t <= self.t[-1]:
            raise ValueError(f"time {t} is out of range: it must be from {self.t[0]} to {self.t[-1]}")
        # The library counts a real flight's time in seconds, and its dates are whole microseconds.
        return super().state_at(round(t * self.info["time_unit_s"], 6) if "epoch" in self.info else t, axes)


class Mission(Trajectory):
    """One flight through several stops. Each of its `legs` has its `way`, `burns_m_s`, `delta_v_m_s` and `days`, or else a `failure`."""

    legs: list[dict[str, Any]]

    def __init__(self, flight: _core.Flight) -> None:
        super().__init__(flight)
        self.legs = self.info["legs"]
        for number, leg in enumerate(self.legs, 1):
            if leg["failure"]:
                why = in_pythons_terms(leg["failure"])
                warnings.warn(f"leg {number}, from {leg['from']} to {leg['to']}, cannot be built: {why}", stacklevel=3)
