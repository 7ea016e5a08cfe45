"""The keyword arguments: the command line's flags with underscores, and `from_` for `from`.

Written by xtask/keys.js from src/keys/table.rs: do not edit.
"""

from collections.abc import Sequence
from typing import Literal, TypedDict


class Scenario(TypedDict, total=False):
    # The two bodies: earth-moon, sun-earth, sun-mars, sun-jupiter, jupiter-europa, saturn-titan, saturn-enceladus, mars-phobos, hill
    system: str
    # The small body's share of the mass, such as 0.01215 or 1/82.3; a system that is given too lends its names and units
    mass_ratio: float | str
    # The distance between the two bodies, for physical units; for hill, mu^(1/3) times it
    length_km: float
    # The two bodies' period over 2 pi, for physical units
    time_s: float
    # The small body's radius
    radius_km: float
    # The closest approach allowed, in radii of either body
    keep_out: float
    # The energy h, such as -1.585
    energy: float
    # The Jacobi constant C = -2h, instead of the energy
    jacobi: float
    # koon if the Jacobi constant that is given includes mu (1 - mu) [one of: jpl, koon]
    jacobi_convention: Literal["jpl", "koon"]
    # paper has momenta and the small body at mu - 1; jpl has velocities and the small body at 1 - mu [one of: paper, jpl]
    frame: Literal["paper", "jpl"]
    # near stays by the small body; interior (L1 to L1) and exterior (L2 to L2) go around the large one [one of: near, interior, exterior]
    via: Literal["near", "interior", "exterior"]
    # Around the large body, only the pieces in this resonance, such as 3:2
    resonance: str
    # Only this piece of the set, counted from the quickest
    piece: int
    # The point to leave [one of: L1, L2]
    from_: Literal["L1", "L2"]
    # The point to reach [one of: L1, L2]
    to: Literal["L1", "L2"]
    # Crossings of the plane x = mu - 1, up to 15; or of the half-plane y = 0 beyond the large body, up to 4
    crossings: int
    # surface traces the whole set; mesh is the paper's search; fates traces it with no series at any energy [one of: surface, mesh, fates]
    method: Literal["surface", "mesh", "fates"]
    # The order of the series, from 2 to 40
    order: int
    # The least number of connections wanted, from 1 to 200,000
    count: int
    # Leave out connections, transfers, chains and legs of a mission that take longer. A set is by default traced to one turn in a neck more than its quickest takes
    longest_flight: float
    # For the method mesh, the points in each slice, from 10 to 500,000
    mesh_points: int
    # For the method mesh, refine the pairs this close on the section
    match_tolerance: float
    # Bring each connection to the accuracy of the integrator
    polish: bool


class RoutesKeys(Scenario, total=False):
    # The orbit to leave
    departure: str | Sequence[float] | None
    # The orbit to reach
    arrival: str | Sequence[float] | None
    # How low a flight may pass above the small body
    least_altitude: float | None
    # All routes between two orbits with up to this many crossings; in a chain, the most of each route, from 1 to 7
    most_crossings: int | None


class TransferKeys(Scenario, total=False):
    # How low a flight may pass above the small body
    least_altitude: float | None
    # The most burns; in a mission, of each leg, from 1 to 3
    burns: int | None


class ChainKeys(Scenario, total=False):
    # The orbit to leave
    departure: str | Sequence[float] | None
    # The orbit to reach
    arrival: str | Sequence[float] | None
    # How low a flight may pass above the small body
    least_altitude: float | None
    # All routes between two orbits with up to this many crossings; in a chain, the most of each route, from 1 to 7
    most_crossings: int | None
    # The most routes in a chain, from 2 to 6
    hops: int | None
    # ephemeris corrects the flight among the real Sun, Earth and Moon [one of: circular, ephemeris]
    model: Literal["circular", "ephemeris"] | None
    # Turns on each orbit, up to 30: on the orbit itself, at both ends of a chain, or of a route in the real sky, or at least at each stop of a mission that is no end, or in a journey's necks, where two such as 0,4 may be given
    turns: int | Sequence[float] | None
    # In the real sky, full adds Venus, Jupiter, the shapes of the Earth and the Moon, and sunlight to their three point masses [one of: points, full]
    forces: Literal["points", "full"] | None
    # With full forces, the area that sunlight pushes over the craft's mass, times its reflectivity, from 0 to 1; for a track also fit
    area_to_mass: float | str | None
    # When the craft leaves its orbit, or begins its turns on one, such as 2030-01-31 or "31 Jan 2030 12:00"
    epoch: object
    # The clock of the epoch and of the dates written [one of: tdb, utc]
    time_system: Literal["tdb", "utc"] | None


class MissionKeys(Scenario, total=False):
    # How low a flight may pass above the small body
    least_altitude: float | None
    # The most burns; in a mission, of each leg, from 1 to 3
    burns: int | None
    # From 2 to 8 places with ~ between them, or one of artemis, genesis and gateway
    stops: str | None
    # For each leg, which of its ways to take, counted from 1, such as 1,3
    rows: int | Sequence[float] | str | None
    # ephemeris corrects the flight among the real Sun, Earth and Moon [one of: circular, ephemeris]
    model: Literal["circular", "ephemeris"] | None
    # Turns on each orbit, up to 30: on the orbit itself, at both ends of a chain, or of a route in the real sky, or at least at each stop of a mission that is no end, or in a journey's necks, where two such as 0,4 may be given
    turns: int | Sequence[float] | None
    # In the real sky, full adds Venus, Jupiter, the shapes of the Earth and the Moon, and sunlight to their three point masses [one of: points, full]
    forces: Literal["points", "full"] | None
    # With full forces, the area that sunlight pushes over the craft's mass, times its reflectivity, from 0 to 1; for a track also fit
    area_to_mass: float | str | None
    # When the craft leaves its orbit, or begins its turns on one, such as 2030-01-31 or "31 Jan 2030 12:00"
    epoch: object
    # The clock of the epoch and of the dates written [one of: tdb, utc]
    time_system: Literal["tdb", "utc"] | None


class JourneyKeys(Scenario, total=False):
    # The resonance outside the small body's orbit, such as 2:3
    exterior: str | None
    # The resonance inside the small body's orbit, such as 3:2
    interior: str | None
    # Turns on each orbit, up to 30: on the orbit itself, at both ends of a chain, or of a route in the real sky, or at least at each stop of a mission that is no end, or in a journey's necks, where two such as 0,4 may be given
    turns: int | Sequence[float] | None


class TrackKeys(Scenario, total=False):
    # Fly its first state in our model, with its burns, and say how far that misses the path
    fly: bool | None
    # In the real sky, full adds Venus, Jupiter, the shapes of the Earth and the Moon, and sunlight to their three point masses [one of: points, full]
    forces: Literal["points", "full"] | None
    # With full forces, the area that sunlight pushes over the craft's mass, times its reflectivity, from 0 to 1; for a track also fit
    area_to_mass: float | str | None


class FigureKeys(Scenario, total=False):
    # The periodic orbit, or with no size its family
    place: str | Sequence[float] | None


class FlightKeys(TypedDict, total=False):
    # ephemeris corrects the flight among the real Sun, Earth and Moon [one of: circular, ephemeris]
    model: Literal["circular", "ephemeris"] | None
    # Turns on each orbit, up to 30: on the orbit itself, at both ends of a chain, or of a route in the real sky, or at least at each stop of a mission that is no end, or in a journey's necks, where two such as 0,4 may be given
    turns: int | Sequence[float] | None
    # In the real sky, full adds Venus, Jupiter, the shapes of the Earth and the Moon, and sunlight to their three point masses [one of: points, full]
    forces: Literal["points", "full"] | None
    # With full forces, the area that sunlight pushes over the craft's mass, times its reflectivity, from 0 to 1; for a track also fit
    area_to_mass: float | str | None
    # When the craft leaves its orbit, or begins its turns on one, such as 2030-01-31 or "31 Jan 2030 12:00"
    epoch: object
    # The clock of the epoch and of the dates written [one of: tdb, utc]
    time_system: Literal["tdb", "utc"] | None


class FileKeys(TypedDict, total=False):
    # When the craft leaves its orbit, or begins its turns on one, such as 2030-01-31 or "31 Jan 2030 12:00"
    epoch: object
    # The clock of the epoch and of the dates written [one of: tdb, utc]
    time_system: Literal["tdb", "utc"] | None
    # Write data in this format; oem is for one flight, and spk or bsp for one in the real sky [one of: json, csv, oem, spk, bsp]
    format: Literal["json", "csv", "oem", "spk", "bsp"] | None
    # km gives km, km/s and days [one of: nondimensional, km]
    units: Literal["nondimensional", "km"] | None
    # For oem, the issue of the standard; GMAT needs 1.0, which is in EME2000, and UTC [one of: 1.0, 2.0]
    oem_version: Literal["1.0", "2.0"] | None
    # For oem, the body at the origin: the large one, or a small one that has no name
    center_name: str | None
    # For oem, only this coast between burns, from 1; ANISE needs a file for each
    leg: int | None
    # For spk, the craft's number
    naif_id: int | None


NAMES = "place departure arrival least_altitude burns most_crossings hops stops rows exterior interior columns row select model turns fly forces area_to_mass epoch time_system system mass_ratio length_km time_s radius_km keep_out energy jacobi jacobi_convention frame via resonance piece from to crossings method order count longest_flight mesh_points match_tolerance polish format units oem_version center_name leg naif_id color".split()
