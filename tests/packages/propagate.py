"""Flies an exported trajectory again with SciPy, in JPL's frame, and compares the states.

    heteroclinic trajectory --energy -1.585 --frame jpl --output transfer.csv
    python propagate.py transfer.csv

It needs pandas and SciPy. The file may be in either frame, nondimensional or in km.
"""

import sys

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]

# A connection magnifies any error some ten thousand times from its middle to either end.
TOLERANCE = 1e-7


def rate(_time: float, state: Array, mu: float) -> Array:
    """The restricted problem with the large body at x = -mu and the small one at 1 - mu."""
    position, velocity = state[:3], state[3:]
    acceleration = np.array([position[0] + 2 * velocity[1], position[1] - 2 * velocity[0], 0])
    for mass, x in ((1 - mu, -mu), (mu, 1 - mu)):
        offset = position - (x, 0, 0)
        acceleration -= mass * offset / np.linalg.norm(offset) ** 3
    return np.concatenate([velocity, acceleration])


def read(path: str) -> tuple[float, Array, Array]:
    """The mass ratio, and nondimensional times and states in JPL's frame."""
    table = pd.read_csv(path)
    facts = table.iloc[0]
    times, states = table.iloc[:, 0].to_numpy(), table.iloc[:, 1:7].to_numpy()
    if facts.units != "nondimensional":
        times = times * 86_400 / facts.time_unit_s
        states = states / facts.length_unit_km * ([1] * 3 + [facts.time_unit_s] * 3)
    if facts.frame == "paper":
        x, y, z, px, py, pz = states.T
        states = np.column_stack([-x, -y, z, -(px + y), -(py - x), pz])
    return facts.mass_ratio, times, states


def main(path: str) -> None:
    mu, times, states = read(path)
    middle, worst = len(times) // 2, 0.0
    for half in (slice(middle, None), slice(middle, None, -1)):
        when = times[half]
        flown = solve_ivp(rate, (when[0], when[-1]), states[middle], "DOP853", when, args=(mu,), rtol=1e-13, atol=1e-15)
        worst = max(worst, np.abs(flown.y.T - states[half]).max())
    print(f"SciPy lands within {worst:.1e} of all {len(times)} states.")
    if not worst <= TOLERANCE:
        sys.exit(f"That is more than {TOLERANCE}.")


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
