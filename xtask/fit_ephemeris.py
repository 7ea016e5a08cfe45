"""Writes src/ephemeris/de421.bin from JPL's DE421. Run it from the project's root, with jplephem and skyfield-data installed.

src/ephemeris/table.rs describes the file.
"""

import zlib
from collections.abc import Callable
from pathlib import Path

import numpy as np
from jplephem.spk import SPK
from numpy.polynomial import chebyshev
from numpy.typing import NDArray
from skyfield_data import get_skyfield_data_path

Array = NDArray[np.float64]

FIRST_JULIAN_DAY = 2449718.5
DAYS = 20480
KERNEL = SPK.open(Path(get_skyfield_data_path()) / "de421.bsp")


def moon(day: float, later: Array) -> Array:
    """From the Earth."""
    return np.asarray(KERNEL[3, 301].compute(day, later) - KERNEL[3, 399].compute(day, later))


def sun(day: float, later: Array) -> Array:
    """From the barycenter of the Earth and the Moon."""
    return np.asarray(KERNEL[0, 10].compute(day, later) - KERNEL[0, 3].compute(day, later))


def from_sun(number: int) -> Callable[[float, Array], Array]:
    """The barycenter of a planet and its moons, or with 0 that of the solar system."""

    def body(day: float, later: Array) -> Array:
        place = KERNEL[0, number].compute(day, later) if number else 0
        return np.asarray(place - KERNEL[0, 10].compute(day, later))

    return body


def fit(body: Callable[[float, Array], Array], days: int, terms: int) -> bytes:
    places = chebyshev.chebpts1(4 * terms)
    starts = range(0, DAYS, days)
    pieces = [
        chebyshev.chebfit(places, body(FIRST_JULIAN_DAY + start, (places + 1) * days / 2).T, terms - 1)
        for start in starts
    ]
    return np.array(pieces, dtype="<f8").tobytes()


table = b"HETEPH02" + fit(moon, 32, 40) + fit(sun, 64, 20)
table += fit(from_sun(2), 128, 20) + fit(from_sun(5), 128, 16) + fit(from_sun(0), 128, 16)
Path("src/ephemeris/de421.bin").write_bytes(table + zlib.crc32(table).to_bytes(4, "little"))
