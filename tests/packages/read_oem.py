"""Reads an OEM file with the `oem` package, and flies its states in an inertial two-body-plus-tide model.

That model is built from nothing but what the file's comments say. Prints the largest miss in km.
"""

import re
import sys

import numpy as np
from oem import OrbitEphemerisMessage
from scipy.integrate import solve_ivp

path = sys.argv[1]
mu, length, unit = map(float, re.search(r"ratio (\S+),.* (\S+) km,.* (\S+) s\.", open(path).read()).groups())
(segment,) = OrbitEphemerisMessage.open(path).segments
states = list(segment.states)
times = np.array([(state.epoch - states[0].epoch).sec for state in states])
vectors = np.array([state.vector for state in states])
total = length**3 / unit**2


def pull(offset):
    return offset / np.linalg.norm(offset) ** 3


def rate(time, state):
    large = -length * np.array([np.cos(time / unit), np.sin(time / unit), 0])
    tide = (1 - mu) * total * (pull(large - state[:3]) - pull(large))
    return np.concatenate([state[3:], tide - mu * total * pull(state[:3])])


middle = len(times) // 2
flown = solve_ivp(rate, times[[middle, -1]], vectors[middle], "DOP853", times[middle:], rtol=1e-13, atol=1e-13)
miss = np.abs(flown.y.T - vectors[middle:])[:, :3].max()
print(segment.metadata["CENTER_NAME"], states[0].epoch.isot, miss)
