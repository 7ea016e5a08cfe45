"""The real sky's forces once more, from nothing but an OEM file's comments, SPICE's reading of DE421, and the Moon's coefficients.

The shapes pull as the slopes of their potentials, in Legendre's functions. SPICE turns the bodies.
"""

import re
from pathlib import Path

import numpy as np
import spiceypy as spice
from scipy.special import factorial, lpmv
from skyfield_data import get_skyfield_data_path

spice.furnsh(str(Path(get_skyfield_data_path()) / "de421.bsp"))
# The IAU's report of 2009, as NAIF's pck00010 has it. The angles' rates are in degrees a century.
for name, values in {
    "399_POLE_RA": "0 -0.641 0",
    "399_POLE_DEC": "90 -0.557 0",
    "399_PM": "190.147 360.9856235 0",
    "301_POLE_RA": "269.9949 0.0031 0",
    "301_POLE_DEC": "66.5392 0.0130 0",
    "301_PM": "38.3213 13.17635815 -1.4e-12",
    "301_NUT_PREC_RA": "-3.8787 -0.1204 0.07 -0.0172 0 0.0072 0 0 0 -0.0052 0 0 0.0043",
    "301_NUT_PREC_DEC": "1.5419 0.0239 -0.0278 0.0068 0 -0.0029 0.0009 0 0 0.0008 0 0 -0.0009",
    "301_NUT_PREC_PM": "3.561 0.1208 -0.0642 0.0158 0.0252 -0.0066 -0.0047 -0.0046 0.0028 0.0052 0.004 0.0019 -0.0044",
    "3_NUT_PREC_ANGLES": """125.045 -1935.5364525 250.089 -3871.072905 260.008 475263.3328725 176.625 487269.629985
        357.529 35999.0509575 311.589 964468.49931 134.963 477198.869325 276.617 12006.300765 34.226 63863.5132425
        15.134 -5806.6093575 119.743 131.84064 239.961 6003.1503825 25.053 473327.79642""",
}.items():
    spice.pdpool(f"BODY{name}", [float(value) for value in values.split()])

SOURCE = (Path(__file__).parents[2] / "src/ephemeris/shapes.rs").read_text()
MOON_TERMS = np.array(re.findall(r"\((\d), (\d), (\S+), (\S+)\),", SOURCE), dtype=float) * [1, 1, 1e-6, 1e-6]


def toward(place):
    return place * (place @ place) ** -1.5


def shape_pull(terms, radius, turn, place):
    """For a GM of 1. Each term is a degree, an order and normalized C and S."""
    n, m, c, s = terms.T[:, :, None]
    step = 1e-5 * np.linalg.norm(place)
    x, y, z = turn @ (place[:, None] + step * np.hstack([np.eye(3), -np.eye(3)]))
    r, longitude = np.sqrt(x * x + y * y + z * z), np.arctan2(y, x)
    legendre = (
        (-1) ** m * lpmv(m, n, z / r) * np.sqrt((2 - (m == 0)) * (2 * n + 1) * factorial(n - m) / factorial(n + m))
    )
    potential = ((radius / r) ** n * legendre * (c * np.cos(m * longitude) + s * np.sin(m * longitude))).sum(0) / r
    return (potential[:3] - potential[3:]) / (2 * step)


def sunlight_past(sun, sun_radius, body, radius):
    a, b = np.arcsin(sun_radius / np.linalg.norm(sun)), np.arcsin(radius / np.linalg.norm(body))
    c = np.arccos(sun @ body / np.linalg.norm(sun) / np.linalg.norm(body))
    if c >= a + b or c <= abs(a - b):
        return 1.0 if c >= a + b else max(0.0, 1 - (b / a) ** 2)
    angles = 2 * np.arccos(
        np.clip([(c * c + a * a - b * b) / (2 * c * a), (c * c + b * b - a * a) / (2 * c * b)], -1, 1)
    )
    return 1 - (angles - np.sin(angles)) @ [a * a, b * b] / (2 * np.pi * a * a)


def pull_of(text, center):
    """The acceleration at TDB seconds since J2000 and a place, by a file's comments."""

    def numbers(pattern):
        return [float(number) for number in re.search(pattern, text).groups()]

    masses = dict(zip(["SUN", "EARTH", "MOON"], numbers(r"2: Sun (\S+), Earth (\S+), Moon (\S+)\.")))
    is_full = "Sunlight is" in text
    if is_full:
        masses |= zip(
            ["VENUS BARYCENTER", "JUPITER BARYCENTER"], numbers(r"Venus (\d\S+), Jupiter with its moons (\S+)\.")
        )
        j2, earth_radius = numbers(r"J2 is (\S+) at (\S+) km")
        shapes = {"EARTH": (np.array([[2, 0, -j2 / np.sqrt(5), 0]]), earth_radius), "MOON": (MOON_TERMS, 1738.0)}
        pressure, au, ratio = numbers(r"Sunlight is (\S+) N/m\*\*2 at (\S+) km.* is (\S+) m")
        sun_radius, *radii = numbers(r"Radii in km: Sun (\S+), Earth (\S+), Moon (\S+)\.")

    ids = {body: spice.bodn2c(body) for body in masses}
    others = [body for body in masses if body != center]

    def pull(time, craft):
        places = {body: spice.spkgps(ids[body], time, "J2000", ids[center])[0] for body in others} | {
            center: np.zeros(3)
        }
        total = np.zeros(3)
        for body, place in places.items():
            total += masses[body] * toward(place - craft)
            if body != center:
                total -= masses[body] * toward(place)
        if not is_full:
            return total
        other = "EARTH" if center == "MOON" else "MOON"
        for body, shape in shapes.items():
            turn = spice.pxform("J2000", f"IAU_{body}", time)
            total += masses[body] * shape_pull(*shape, turn, craft - places[body])
            # The center is pulled by the other's shape, and by the other through its own.
            sign = 1 if body == center else -1
            total += sign * masses[other] * shape_pull(*shape, turn, sign * places[other])
        sun = places["SUN"] - craft
        light = np.prod([sunlight_past(sun, sun_radius, places[body] - craft, r) for body, r in zip(shapes, radii)])
        return total - 1e-3 * pressure * ratio * light * au**2 * sun / np.linalg.norm(sun) ** 3

    return pull
