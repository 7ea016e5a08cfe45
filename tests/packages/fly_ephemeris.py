"""Flies each two-day stretch of an OEM file with SciPy, under the forces that its comments give.

Prints the number of segments, the largest misses in m and mm/s, and the largest miss in m of interpolating between the file's states.
With a second argument, a stretch also ends after twenty rows, as is needed close to a body.
"""

import sys
import warnings
from pathlib import Path

import erfa
import numpy as np
from forces import pull_of
from oem import OrbitEphemerisMessage
from scipy.integrate import solve_ivp

warnings.simplefilter("ignore")
segments = list(OrbitEphemerisMessage.open(sys.argv[1]).segments)
misses = np.zeros(3)
most_rows = 20 if len(sys.argv) > 2 else 10**9

for segment in segments:
    states = list(segment.states)
    start, center = states[0].epoch.tdb, segment.metadata["CENTER_NAME"]
    times = (type(start)([state.epoch for state in states]).tdb - start).sec
    vectors = np.array([state.vector for state in states])
    if segment.metadata["REF_FRAME"] == "EME2000":
        vectors = (vectors.reshape(-1, 3) @ erfa.bp00(2451545.0, 0.0)[0]).reshape(-1, 6)

    pull = pull_of(Path(sys.argv[1]).read_text(), center)
    start_s = (start.jd1 - 2451545) * 86400 + start.jd2 * 86400

    def rate(time, state):
        return np.concatenate([state[3:], pull(start_s + time, state[:3])])

    first = 0
    while first < len(times) - 1:
        last = min(np.searchsorted(times, times[first] + 2 * 86400), first + most_rows, len(times) - 1)
        flown = solve_ivp(
            rate, times[[first, last]], vectors[first], "DOP853", dense_output=True, rtol=1e-12, atol=1e-12
        )
        miss = flown.y[:, -1] - vectors[last]
        misses[:2] = np.maximum(misses[:2], [1e3 * np.linalg.norm(miss[:3]), 1e6 * np.linalg.norm(miss[3:])])
        for i in range(first, last):
            near = slice(low := np.clip(i - 3, 0, len(times) - 8), low + 8)
            middle = (times[i] + times[i + 1]) / 2
            offsets = times[near] - middle
            weights = (-offsets / (offsets[:, None] - offsets - np.diag(offsets))).prod(axis=1)
            between = weights @ vectors[near, :3]
            misses[2] = max(misses[2], 1e3 * np.linalg.norm(between - flown.sol(middle)[:3]))
        first = last

print(len(segments), *misses)
