"""The peer in `cargo xtask bench`: heyoka, answering each line of JSON on standard input with one on standard output.

It is only asked to propagate for times that it is given, with no events to detect. Compilation is not timed.
"""

import json
import sys
import time
from functools import cache

import heyoka as hy
import numpy as np

MASS_RATIO = 1.215058560962404e-2
TOLERANCE = 1e-14
# The end states of this many flights are returned.
CHECKED = 128


@cache
def integrator(width: int, variational: bool, precise: bool = False):
    """In scalar mode if the width is 1. A precise one works in long double, to its rounding."""
    number = np.longdouble if precise else np.float64
    system = hy.model.cr3bp(mu=number(MASS_RATIO))
    if variational:
        system = hy.var_ode_sys(system, hy.var_args.vars)
    if precise:
        return hy.taylor_adaptive(system, np.zeros(6, number), fp_type=number, compact_mode=True)
    if width == 1:
        return hy.taylor_adaptive(system, np.zeros(6), tol=TOLERANCE, compact_mode=False)
    return hy.taylor_adaptive_batch(system, np.zeros((6, width)), tol=TOLERANCE, compact_mode=False)


def propagate(starts: np.ndarray, width: int, variational: bool, precise: bool = False) -> dict:
    """Each row of `starts` is a state and a time."""
    taylor = integrator(width, variational, precise)
    states, times = starts[:, :6], starts[:, 6].astype(taylor.state.dtype)
    if variational:
        states = np.hstack([states, np.tile(np.eye(6).ravel(), (len(states), 1))])
    ends = np.empty(states.shape)
    state, zero = taylor.state, times.dtype.type(0)

    begin = time.perf_counter()
    if width == 1:
        for i in range(len(states)):
            taylor.time = zero
            state[:] = states[i]
            taylor.propagate_until(times[i])
            ends[i] = state
    else:
        for i in range(0, len(states) - width + 1, width):
            taylor.set_time(zero)
            state[:] = states[i : i + width].T
            taylor.propagate_until(times[i : i + width])
            ends[i : i + width] = state.T
    seconds = time.perf_counter() - begin

    ends = ends[:CHECKED]
    if variational:
        by_columns = ends[:, 6:].reshape(-1, 6, 6).transpose(0, 2, 1).reshape(-1, 36)
        ends = np.hstack([ends[:, :6], by_columns])
    return {"seconds": seconds, "values": ends.ravel().tolist()}


def main() -> None:
    starts: dict[str, np.ndarray] = {}
    for line in sys.stdin:
        job = json.loads(line)
        if "starts" in job:
            starts[job["name"]] = np.reshape(job["starts"], (-1, 7))
            answer = {"version": hy.__version__, "width": hy.recommended_simd_size()}
        else:
            chosen = starts[job["name"]][: job["size"]]
            answer = propagate(chosen, job["width"], job["variational"], job.get("precise", False))
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
