"""Periodic orbits that are computed by their names: one, or a whole family."""

import json
import warnings
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Unpack

from . import _core, _files
from ._calling import Pairs, calling, checked_index, in_pythons_terms
from ._keys import FlightKeys
from ._orbits import SYSTEM_KEYS, Orbit
from ._trajectory import Trajectory, Units, flight_pairs

if TYPE_CHECKING:
    import pandas


class PeriodicOrbits:
    """One periodic orbit, or a family from its birth on. Each array has a row for each, nondimensional, in the frame that was asked for.

    `place` is the text that asks for each in any call, and `bifurcation` is empty but at a family's bifurcations. `orbits[index]` is an
    end for `transfer`. `info` has the rest of the JSON file, with `others`: the later members that have the size that was asked for.
    """

    name: NDArray[np.str_]
    place: NDArray[np.str_]
    family: NDArray[np.str_]
    bifurcation: NDArray[np.str_]
    state: NDArray[np.float64]
    period: NDArray[np.float64]
    jacobi: NDArray[np.float64]
    stability_index: NDArray[np.float64]
    amplitudes: NDArray[np.float64]
    min_distance: NDArray[np.float64]
    max_distance: NDArray[np.float64]
    message: str
    link: str
    info: dict[str, Any]

    def __init__(self, keys: Pairs) -> None:
        self._keys = keys
        with calling():
            self.info = json.loads(self._write([]))
        rows = self.info.pop("orbits")
        self.message = self.info["message"]
        self.link = self.info["link"]
        for name in ("name", "place", "family", "bifurcation"):
            setattr(self, name, np.array([row.get(name) or "" for row in rows], dtype=np.str_))
        for name in ("state", "period", "jacobi", "stability_index", "amplitudes", "min_distance", "max_distance"):
            setattr(self, name, np.array([row[name] for row in rows], dtype=np.float64))
        for warning in self.info["warnings"]:
            warnings.warn(in_pythons_terms(warning), stacklevel=3)

    def _write(self, options: Pairs) -> bytes:
        """They take so little time that they are computed again for each file."""
        return _core.orbits(self._keys + options, lambda stage, share: None)

    def __len__(self) -> int:
        return len(self.period)

    def __repr__(self) -> str:
        return f"<PeriodicOrbits: {len(self)}. {self.message}>"

    def __getitem__(self, index: int) -> Orbit:
        system = [(key.replace("_", "-"), text) for key, text in self._keys if key.replace("_", "-") in SYSTEM_KEYS]
        return Orbit(str(self.place[index]), system)

    def trajectory(self, index: int = 0, **keys: Unpack[FlightKeys]) -> Trajectory:
        """One orbit flown for some `turns`; with `model="ephemeris"` and an `epoch`, in the real sky."""
        place = str(self.place[checked_index(index, len(self), "orbits")])
        turns = keys.pop("turns", None)
        of_flight = flight_pairs(None, keys) + ([] if turns is None else [("turns", str(turns))])
        with calling() as report:
            return Trajectory(_core.fly("orbit", [*self._keys, ("place", place), *of_flight], report))

    def to_pandas(self, units: Units | None = None) -> "pandas.DataFrame":
        """The rows of its CSV file. With `units="km"` the states are given in km and km/s too."""
        return _files.data_frame(self._write, units)

    def save(
        self, path: _files.FilePath, *, format: Literal["json", "csv"] | None = None, units: Units | None = None
    ) -> None:
        """Writes it, by default in the format of the file's extension. `load_orbits` opens it again."""
        _files.save(path, self._write, {"format": format, "units": units})
