"""The free routes between two libration points of the restricted three-body problem.

    >>> import heteroclinic
    >>> found = heteroclinic.connections(energy=-1.585)
    >>> found.trajectory("highest").save("highest.csv", units="km")

Each function is a command of the command line, and its keyword arguments are that one's flags with underscores: see `Scenario`.
Bad input raises ValueError. A long call lets other threads run, and stops at Ctrl-C. Results can be pickled and copied.
"""

from collections.abc import Sequence
from pathlib import Path

from typing_extensions import Unpack

from . import _core
from ._calling import calling, pairs, pairs_of
from ._files import FilePath
from ._keys import ChainKeys, FigureKeys, JourneyKeys, MissionKeys, RoutesKeys, Scenario, TrackKeys, TransferKeys
from ._orbits import Orbit, Orbits
from ._periodic import PeriodicOrbits
from ._pictures import Figure
from ._results import Connections, Transfers
from ._trajectory import Journey, Mission, Track, Trajectory

__all__ = [
    "Connections",
    "Figure",
    "Journey",
    "Mission",
    "Orbit",
    "Orbits",
    "PeriodicOrbits",
    "Scenario",
    "Track",
    "Trajectory",
    "Transfers",
    "chain",
    "connections",
    "figure",
    "journey",
    "load",
    "load_orbits",
    "mission",
    "orbit",
    "routes",
    "track",
    "transfer",
]


def connections(**scenario: Unpack[Scenario]) -> Connections:
    """The whole set of connections at one `energy` or `jacobi`, each labeled with the orbits at its ends."""
    with calling() as report:
        return Connections(_core.connections(pairs_of(scenario, Scenario), report))


def routes(**keys: Unpack[RoutesKeys]) -> Connections:
    """The free routes of a `departure`, an `arrival` or both, such as "lissajous:18000", with the z amplitude in km.

    With no energy, a halo's amplitude sets it. They have the fewest crossings that give any, or with `most_crossings` up to so many.
    """
    with calling() as report:
        return Connections(_core.routes(pairs_of(keys, RoutesKeys), report))


def orbit(place: str | Orbit | Sequence[float], **scenario: Unpack[Scenario]) -> PeriodicOrbits:
    """A periodic orbit, such as "gateway", "dro:70000" or "L2:southern-halo:period=8"; or with no size and no energy, its whole family.

    It may also be taken from `load_orbits`, or be a state in the `jpl` frame, and is then given its name.
    """
    named = [*place.system, ("place", place.text)] if isinstance(place, Orbit) else pairs({"place": place})
    return PeriodicOrbits(named + pairs_of(scenario, Scenario))


def transfer(
    departure: str | Orbit | Sequence[float],
    arrival: str | Orbit | Sequence[float],
    **keys: Unpack[TransferKeys],
) -> Transfers:
    """The cheapest transfers between two periodic orbits, with up to `burns` burns.

    An orbit is named as in "L2:northern-halo:15250", is taken from `load_orbits`, or is a state in the `jpl` frame: six numbers, or
    seven with its period.
    """
    ends = {"departure": departure, "arrival": arrival}
    systems = [end.system for end in ends.values() if isinstance(end, Orbit)]
    if len(systems) == 2 and systems[0] != systems[1]:
        raise ValueError(
            "departure and arrival are from tables of different systems: load both with one system or mass_ratio"
        )
    query = {key: end.text if isinstance(end, Orbit) else end for key, end in ends.items()}
    settings = (systems[0] if systems else []) + pairs(query) + pairs_of(keys, TransferKeys)
    with calling() as report:
        return Transfers(_core.transfers(settings, report))


def chain(**keys: Unpack[ChainKeys]) -> Trajectory:
    """One free flight from a `departure` to an `arrival` of the same energy, such as "L2:lissajous:5000", by way of further orbits.

    `info["stays"]` has the orbits that it visits. With `model="ephemeris"` and an `epoch` it is flown in the real sky.
    """
    with calling() as report:
        return Trajectory(_core.fly("chain", pairs_of(keys, ChainKeys), report))


def mission(*places: str | Sequence[float], **keys: Unpack[MissionKeys]) -> Mission:
    """One flight through some places, such as "earth:185", "gateway" and "moon:100"; or "artemis", "genesis" or "gateway" alone.

    `legs` is its budget. If a leg cannot be built, a warning says why, and `info["is_whole"]` is false. With
    `model="ephemeris"` and an `epoch` it is flown in the real sky.
    """
    stops = "~".join(text for place in places for _, text in pairs({"stop": place}))
    with calling() as report:
        flight = _core.fly("mission", pairs({"stops": stops or None}) + pairs_of(keys, MissionKeys), report)
    return Mission(flight)


def journey(**keys: Unpack[JourneyKeys]) -> Journey:
    """One trajectory from an `exterior` resonance, such as "2:3", through both necks with some `turns`, to an `interior` one."""
    with calling() as report:
        return Journey(_core.fly("journey", pairs_of(keys, JourneyKeys), report))


def track(path: FilePath, **keys: Unpack[TrackKeys]) -> Track:
    """A flown path, in the turning frame: a vector table from JPL's Horizons, an OEM file, or a flight that was saved here.

    With `fly=True` its first state is flown in our model, and `info` gains `largest_miss_km`.
    """
    contents = Path(path).read_bytes()
    with calling() as report:
        return Track(_core.track(contents, pairs_of(keys, TrackKeys), report))


def figure(name: str, *, color: str = "z-amplitude", **keys: Unpack[FigureKeys]) -> Figure:
    """One of the paper's figures, such as "portrait", "tubes" or "sphere"; or "family", of the periodic orbits of a `place`."""
    with calling() as report:
        return Figure(_core.figure(name, pairs({"color": color}) + pairs_of(keys, FigureKeys), report))


def load(path: FilePath) -> Connections | Transfers:
    """Opens connections or transfers that were saved here, on the page or by the command line."""
    contents = Path(path).read_bytes()
    with calling() as report:
        transfers = _core.open_transfers(contents)
        return Transfers(transfers) if transfers else Connections(_core.open_set(contents, report))


def load_orbits(path: FilePath, *, columns: str | Sequence[str] | None = None, **scenario: Unpack[Scenario]) -> Orbits:
    """Opens a file of periodic orbits, JPL's or your own. `columns`, `system` or `mass_ratio` supplies what it leaves out."""
    names = columns if columns is None or isinstance(columns, str) else ",".join(columns)
    with calling() as report:
        return Orbits(
            _core.open_table(Path(path).read_bytes(), pairs({"columns": names}) + pairs_of(scenario, Scenario), report)
        )
