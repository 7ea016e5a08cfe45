"""The free routes between two libration points of the restricted three-body problem.

    >>> import heteroclinic
    >>> found = heteroclinic.connections(energy=-1.585)
    >>> found.trajectory("highest").save("highest.csv", units="km")

Each function is a command of the command line, and its keyword arguments are that one's flags with underscores: see `Scenario`.
Bad input raises ValueError. A long call lets other threads run, and stops at Ctrl-C.
"""

from collections.abc import Sequence
from pathlib import Path

from typing_extensions import Unpack

from . import _core
from ._calling import Scenario, calling, pairs
from ._files import FilePath
from ._orbits import Orbit, Orbits
from ._pictures import Figure
from ._results import Connections, Transfers
from ._trajectory import Journey, Trajectory

__all__ = [
    "Connections",
    "Figure",
    "Journey",
    "Orbit",
    "Orbits",
    "Scenario",
    "Trajectory",
    "Transfers",
    "connections",
    "figure",
    "journey",
    "load",
    "load_orbits",
    "routes",
    "transfer",
]


def connections(**scenario: Unpack[Scenario]) -> Connections:
    """The whole set of connections at one `energy` or `jacobi`, each labeled with the orbits at its ends."""
    with calling() as report:
        return Connections(_core.connections(pairs(scenario), report))


def routes(
    *,
    departure: str | None = None,
    arrival: str | None = None,
    least_altitude: float | None = None,
    **scenario: Unpack[Scenario],
) -> Connections:
    """The free routes of chosen orbits, such as "lissajous:18000" or "northern-halo:15250", with their z amplitudes in km.

    With no energy, a halo's amplitude sets it.
    """
    query = pairs({"departure": departure, "arrival": arrival, "least_altitude": least_altitude})
    with calling() as report:
        return Connections(_core.routes(pairs(scenario), query, report))


def transfer(
    departure: str | Orbit | Sequence[float],
    arrival: str | Orbit | Sequence[float],
    *,
    least_altitude: float | None = None,
    **scenario: Unpack[Scenario],
) -> Transfers:
    """The cheapest single burns between two periodic orbits.

    An orbit is named as in "L2:northern-halo:15250", is taken from `load_orbits`, or is seven numbers: a state in the `jpl` frame and
    its period.
    """
    ends = {"departure": departure, "arrival": arrival}
    systems = [end.system for end in ends.values() if isinstance(end, Orbit)]
    if len(systems) == 2 and systems[0] != systems[1]:
        raise ValueError(
            "departure and arrival are from tables of different systems: load both with one system or mass_ratio"
        )
    query = {key: end.text if isinstance(end, Orbit) else end for key, end in ends.items()}
    settings = (systems[0] if systems else []) + pairs(scenario)
    with calling() as report:
        return Transfers(_core.transfers(settings, pairs({**query, "least_altitude": least_altitude}), report))


def journey(
    *,
    exterior: str | None = None,
    interior: str | None = None,
    turns: int | tuple[int, int] | None = None,
    **scenario: Unpack[Scenario],
) -> Journey:
    """One trajectory from a resonance outside the small body's orbit, such as "2:3", through both necks, to one inside."""
    query = pairs({"exterior": exterior, "interior": interior, "turns": turns})
    with calling() as report:
        return Journey(_core.journey(pairs(scenario), query, report))


def figure(name: str, *, color: str = "z-amplitude", **scenario: Unpack[Scenario]) -> Figure:
    """One of the paper's figures, such as "portrait", "tubes" or "sphere"."""
    with calling() as report:
        return Figure(_core.figure(name, color, pairs(scenario), report))


def load(path: FilePath) -> Connections | Transfers:
    """Opens connections or transfers that were saved here, on the page or by the command line."""
    contents = Path(path).read_bytes()
    with calling() as report:
        transfers = _core.open_transfers(contents)
        return Transfers(transfers) if transfers else Connections(_core.open_set(contents, report))


def load_orbits(path: FilePath, *, columns: str | Sequence[str] | None = None, **scenario: Unpack[Scenario]) -> Orbits:
    """Opens a table of periodic orbits, JPL's or your own. `columns`, `system` or `mass_ratio` supplies what it leaves out."""
    names = columns if columns is None or isinstance(columns, str) else ",".join(columns)
    with calling() as report:
        return Orbits(_core.open_table(Path(path).read_bytes(), pairs(scenario), names, report))
