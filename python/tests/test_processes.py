"""Calls in other processes, and results on their way back from there."""

import copy
import multiprocessing
import os
import pickle
import signal
import threading
from pathlib import Path

import heteroclinic
import numpy as np
import pytest

TABLES = Path(__file__).parents[2] / "tests/data/tables"
HALOS = ("L2:northern-halo:15250", "L1:northern-halo:20000")
ENERGIES = [-1.585, -1.58, -1.575]
# Only a hang takes this long.
PATIENCE_S = 120


def found_at(energy):
    return heteroclinic.connections(energy=energy, order=16, count=20)


def is_interrupted():
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    try:
        heteroclinic.connections(energy=-1.56, count=2_000_000)
    except KeyboardInterrupt:
        return True


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_a_pool_maps_over_energies_after_a_call_in_the_parent(method):
    here = [found_at(energy) for energy in ENERGIES]
    with multiprocessing.get_context(method).Pool(2) as pool:
        there = pool.map_async(found_at, ENERGIES).get(PATIENCE_S)
        if method == "fork":
            assert pool.apply_async(is_interrupted).get(PATIENCE_S)
    for ours, theirs in zip(here, there, strict=True):
        assert theirs.last_crossing.tolist() == ours.last_crossing.tolist()
        assert theirs.trajectory(5).states == pytest.approx(ours.trajectory(5).states, abs=1e-9)
        assert theirs.figure("sphere").svg.startswith("<svg")


def saved(result, **keys):
    result.save("saved", **keys)
    return [line for line in Path("saved").read_text().splitlines() if not line.startswith("CREATION_DATE")]


@pytest.mark.parametrize("again", [copy.deepcopy, lambda result: pickle.loads(pickle.dumps(result))])
def test_every_result_is_the_same_again(again):
    transfers = heteroclinic.transfer(*HALOS, longest_flight=25, frame="jpl", radius_km=1700)
    sets = [
        found_at(-1.585),
        heteroclinic.connections(energy=-1.585, order=16, count=3, polish=True),
        heteroclinic.connections(system="hill", energy=-2.0, method="fates", count=3),
        heteroclinic.connections(energy=-1.586, crossings=1, order=16),
        heteroclinic.routes(departure="northern-halo:15250"),
    ]
    flights = [
        transfers.trajectory(),
        transfers.trajectory(model="ephemeris", epoch="2016-12-25T01:02:03.456", time_system="utc", turns=0),
        heteroclinic.journey(jacobi=3.15, turns=0),
    ]
    for result in [transfers, *sets, *flights]:
        other = again(result)
        assert type(other) is type(result) and repr(other) == repr(result)
        for format in ["json", "csv", "oem"][: 3 if result in flights else 2]:
            assert saved(other, format=format) == saved(result, format=format)
    for flight in flights:
        assert again(flight).state_at(1.0, "jpl").tolist() == flight.state_at(1.0, "jpl").tolist()
    assert again(transfers).trajectory(1).states.tolist() == transfers.trajectory(1).states.tolist()
    assert again(sets[-1]).trajectory(0).states == pytest.approx(sets[-1].trajectory(0).states, abs=1e-9)

    Path("orbits.csv").write_text((TABLES / "other_jacobi.csv").read_text() + "0.5,0.25,0.125,,\n")
    orbits = heteroclinic.load_orbits("orbits.csv")
    other = again(orbits)
    assert other.to_pandas().equals(orbits.to_pandas()) and np.isnan(other.period[1])
    assert other[0] == orbits[0] == again(orbits[0]) and "not the one listed" in other.warnings[0]
    assert other.transfer_reason[0] == "" and "no period" in other.transfer_reason[1]
    assert again(heteroclinic.Figure("<svg/>")).svg == "<svg/>"
