"""Opens OEM files with other tools, and prints a line of JSON for each.

ANISE interpolates a third of the way through each gap, and SciPy flies there from the state before, in a model built from nothing
but the file's comments. Files of the real sky are only counted.
"""

import json
import re
import sys
from pathlib import Path

import numpy as np
from anise import Almanac
from anise.astro import Ephemeris
from anise.time import Epoch, Unit
from beyond.env import solarsystem
from beyond.io import ccsds
from scipy.integrate import solve_ivp
from skyfield_data import get_skyfield_data_path


def pull(offsets):
    return offsets / np.linalg.norm(offsets, axis=1, keepdims=True) ** 3


def flown(text, times, states, durations):
    """All at once, each on its own clock from 0 to 1. The result is the change of each state."""
    mu, length, unit = map(float, re.search(r"ratio (\S+),.* (\S+) km,.* (\S+) s\.", text).groups())
    large, origin = re.search(r"line from (.+) to[\s\S]*Origin: the center of (.+?)\.", text).groups()
    own, side = (1 - mu, 1) if origin == large else (mu, -1)

    def rate(share, change):
        state = states + change.reshape(-1, 6)
        angle = (times + share * durations) / unit
        other = side * length * np.column_stack([np.cos(angle), np.sin(angle), 0 * angle])
        gravity = (1 - own) * (pull(other - state[:, :3]) - pull(other)) - own * pull(state[:, :3])
        return (np.hstack([state[:, 3:], gravity * length**3 / unit**2]) * durations[:, None]).ravel()

    return solve_ivp(rate, [0, 1], np.zeros(states.size), "DOP853", rtol=1e-13, atol=1e-12).y[:, -1].reshape(-1, 6)


def largest_miss_m(ephemeris, text, rows):
    dates = [Epoch(f"{row[0]} TDB") for row in rows]
    zero = re.search(r"At (\S+) the line", text)[1]
    start = dates[0] if zero == "START_TIME" else Epoch(f"{zero} TDB")
    times = np.array([date.timedelta(start).to_seconds() for date in dates])
    states = np.array([row[1:] for row in rows], dtype=float)
    durations = np.diff(times) / 3
    truth = states[:-1] + flown(text, times[:-1], states[:-1], durations)
    between = [ephemeris.orbit_at(date + Unit.Second * step, almanac) for date, step in zip(dates, durations)]
    places = np.array([[orbit.x_km, orbit.y_km, orbit.z_km] for orbit in between])
    return 1e3 * np.linalg.norm(places - truth[:, :3], axis=1).max()


solarsystem.get_frame("Moon")
almanac = Almanac(str(Path(get_skyfield_data_path()) / "de421.bsp"))
for path in sys.argv[1:]:
    text = Path(path).read_text()
    rows = [line.split() for line in text.splitlines() if line[:1].isdigit()]
    ephemeris = Ephemeris.from_ccsds_oem_file(path)
    found = {"rows": len(rows), "anise": ephemeris.len()}
    if "CENTER_NAME = MOON" in text:
        found["beyond"] = len(ccsds.loads(text))
    if "no ephemeris trajectory" in text:
        found["miss_m"] = largest_miss_m(ephemeris, text, rows)
    print(json.dumps(found))
