"""The installed package, against the command line and published values."""

import _thread
import datetime
import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import heteroclinic
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]


def command_line(words):
    return subprocess.run([ROOT / os.environ["HETEROCLINIC"], *words.split()], capture_output=True, check=True).stdout


def test_a_set_has_the_command_lines_numbers_and_files():
    found = heteroclinic.connections(energy=np.float64(-1.585), count=60, frame="jpl", from_="L2")
    written = command_line("connections --energy -1.585 --count 60 --frame jpl --format json")
    theirs = json.loads(written)["connections"]
    assert (found.status, found.crossings, found.last_crossing.shape) == ("closed", 5, (60, 6))
    assert found.last_crossing.tolist() == [one["last_crossing"] for one in theirs]
    assert found.arrival_family.tolist() == [one["arrival_orbit"]["family"] for one in theirs]
    # The reference's closest approach.
    assert found.min_distance.min() == pytest.approx(0.013785, abs=1e-6)
    assert found.to_pandas("km").max_z_km.tolist() == (found.max_z * found.length_unit_km).tolist()
    found.save("set.json")
    assert Path("set.json").read_bytes() == written and found.link == "index.html#energy=-1.585&count=60&frame=jpl"

    opened = heteroclinic.load("set.json")
    opened.trajectory(-1).save("last.csv", units="km")
    assert Path("last.csv").read_bytes() == command_line("trajectory set.json --select 60 --units km")


def test_the_cache_is_the_command_lines():
    heteroclinic.connections(system="sun-mars", energy=-1.5000995, order=14, count=3)
    cache = os.environ["HETEROCLINIC_CACHE"]
    assert b"Sun" in command_line(
        f"connections --system sun-mars --energy -1.5000995 --order 14 --count 3 --expansions {cache}"
    )


def test_the_trade_and_every_burn_are_there():
    two = heteroclinic.transfer("dro:30000", "dro:70000", burns=2, longest_flight=5)
    assert sum(burn["delta_v"] for burn in two.burns[0]) == pytest.approx(two.delta_v[0])
    assert two.trade_delta_v.tolist() == two.delta_v[two.trade_index].tolist() == two.delta_v[::-1].tolist()
    one = heteroclinic.transfer("L2:northern-halo:15250", "L1:northern-halo:20000", longest_flight=25)
    point = one.trade_index.argmax()
    assert one.trade_index[point] >= len(one)
    assert one.trajectory(one.trade_index[point]).t[-1] == one.trade_time_of_flight[point]


def test_transfers_come_from_names_or_a_table_and_fly_in_the_real_sky():
    orbits = heteroclinic.load_orbits(ROOT / "tests/data/tables/l1_halo_needs_three_crossings.csv")
    assert len(orbits.to_pandas()) == len(list(orbits)) == 1 and orbits.routes(0).exact[0]
    transfers = heteroclinic.transfer("L2:northern-halo:15250", orbits[0], longest_flight=25)
    transfers.save("list.json")
    assert heteroclinic.load("list.json").delta_v.tolist() == transfers.delta_v.tolist()
    assert np.linalg.norm(transfers.after - transfers.before, axis=1) == pytest.approx(transfers.delta_v, abs=1e-8)

    real = transfers.trajectory(model="ephemeris", epoch=datetime.datetime(2030, 1, 31, 6), time_system="utc")
    theirs = json.loads(
        command_line("trajectory list.json --model ephemeris --epoch 2030-01-31T06:00 --time-system utc --format json")
    )
    assert np.column_stack([real.t, real.states]).tolist() == theirs["states"]
    real.save("real.oem", oem_version="1.0")
    assert Path("real.oem").read_text().startswith("CCSDS_OEM_VERS = 1.0")


def test_an_orbit_and_its_family_come_by_name_and_serve_as_ends(tmp_path):
    gateway = heteroclinic.orbit("gateway", frame="jpl")
    assert gateway.state[0] == pytest.approx([1.02187271, 0, -0.18199403, 0, -0.10293199, 0], abs=1e-8)
    real = gateway.trajectory(model="ephemeris", epoch="2030-01-01", turns=3)
    assert len(real.info["closest_approaches_km"]) == 3
    assert gateway.trajectory(turns=2).t[-1] == pytest.approx(2 * gateway.period[0])
    with pytest.warns(UserWarning, match="near-rectilinear"):
        heteroclinic.orbit("L2:southern-halo:70778")

    family = heteroclinic.orbit("dpo", system="saturn-titan")
    family.save(tmp_path / "dpo.csv")
    assert (tmp_path / "dpo.csv").read_bytes() == command_line("orbit dpo --system saturn-titan --format csv")
    assert set(heteroclinic.load_orbits(tmp_path / "dpo.csv").family) == {"dpo"}
    assert heteroclinic.orbit(family[50]).period == pytest.approx(family.period[50])
    assert "distant prograde" in heteroclinic.figure("family", place="dpo")._repr_svg_()


def test_routes_around_the_large_body_and_a_journey():
    inside = heteroclinic.connections(jacobi=3.15, via="interior", count=10)
    assert set(inside.resonance) == {"2:1"} and inside.semimajor_axis == pytest.approx(0.5 ** (2 / 3), rel=0.03)
    oterma = heteroclinic.journey(
        system="sun-jupiter", jacobi=3.03, jacobi_convention="koon", exterior="2:3", interior="3:2", turns=(0, 2)
    )
    middles = [np.searchsorted(oterma.t, np.mean(part["times"])) for part in oterma.info["parts"][::2]]
    assert oterma.semimajor_axis[middles] ** -1.5 == pytest.approx([2 / 3, 3 / 2], rel=0.02)


def test_a_mission_has_its_budget_and_warns_of_a_missing_leg():
    flight = heteroclinic.mission("earth:185", "gateway", "moon:100:i=90", longest_flight=5, rows=[1, 2])
    assert [leg["row"] for leg in flight.info["legs"]] == [1, 2] and flight.info["is_whole"]
    assert sum(burn["delta_v_m_s"] for burn in flight.burns) == pytest.approx(4250, abs=100)
    with pytest.warns(UserWarning, match="leg 2, from gateway to L1, cannot be built"):
        assert not heteroclinic.mission("moon:100", "gateway", "L1", longest_flight=2).info["is_whole"]


def test_a_chain_grows_an_orbit():
    flight = heteroclinic.chain(jacobi=3.165, departure="L2:lissajous:5000", arrival="L2:lissajous:14000", turns=2)
    first, last = (
        flight.states[stay, 2] * 389_703 for stay in (flight.t < 0, flight.t > flight.info["time_of_flight"])
    )
    assert [abs(first).max(), abs(last).max()] == pytest.approx([5000, 14000], rel=0.15)
    assert flight.info["hops"] == 2 and not flight.burns


def test_results_have_pictures():
    routes = heteroclinic.routes(departure="northern-halo:15250")
    transfers = heteroclinic.transfer("L2:planar-lyapunov", "L1:planar-lyapunov", jacobi=3.15)
    for shown in (routes, routes.trajectory(0), routes.figure(), transfers, heteroclinic.figure("libration-points")):
        assert ElementTree.fromstring(shown._repr_svg_()).tag.endswith("svg")


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: heteroclinic.connections(), "use energy=-1.585 or jacobi=3.17"),
        (lambda: heteroclinic.connections(energy=3.15), "use jacobi=3.15"),
        (lambda: heteroclinic.connections(jacobi=3.18), 'add jacobi_convention="koon"'),
        (lambda: heteroclinic.connections(energy=-1.585, keep_out=-1), "keep_out -1 is out of range"),
        (lambda: heteroclinic.connections(energy="--keep-out"), 'energy "--keep-out" is not a finite number'),
        (lambda: heteroclinic.connections(enrgy=-1.585), '"enrgy" is not a setting'),
        (lambda: heteroclinic.connections(energy=-1.585, count=3).trajectory(99), "index 99 is out of range"),
        (
            lambda: heteroclinic.connections(energy=-1.585, count=3).trajectory(epoch="2030-01-01"),
            "is for model='ephemeris'",
        ),
        (lambda: heteroclinic.connections(energy=-1.585, count=3).save("set.oem"), "must be json or csv"),
        (lambda: heteroclinic.transfer("halos.csv:1", "L1:northern-halo:20000"), "load_orbits(path)[index]"),
        (lambda: heteroclinic.load(ROOT / "README.md"), "no saved set"),
    ],
)
def test_bad_input_is_refused_in_pythons_terms_and_leaves_no_file(call, words):
    with pytest.raises(ValueError) as refusal:
        call()
    assert words in str(refusal.value) and not list(Path().iterdir())


@pytest.fixture
def ctrl_c_raises():
    """A shell starts a background job with Ctrl-C ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_long_call_lets_other_threads_run_and_stops_at_ctrl_c(ctrl_c_raises):
    # The thread can only send the signal if the interpreter is free. Left alone, the call would take minutes.
    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=lambda: (time.sleep(1), _thread.interrupt_main())).start()
        heteroclinic.connections(energy=-1.56, count=2_000_000)
    assert len(heteroclinic.connections(energy=-1.585, count=20)) == 20


def test_progress_is_shown_in_a_notebook(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    monkeypatch.setattr("heteroclinic._calling.BAR_DELAY_S", 0)
    heteroclinic.connections(energy=-1.56, count=3000)
    assert "ing" in capsys.readouterr().err


def test_the_notebook_goes_from_a_free_route_to_a_mission(monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    names = {}
    for cell in json.loads((ROOT / "examples/halo.ipynb").read_text())["cells"]:
        if cell["cell_type"] == "code":
            exec("".join(cell["source"]), names)
    assert "CENTER_NAME = MOON" in Path("mission.oem").read_text() and names["routes"].exact.all()
    assert [leg["way"] for leg in names["real"].legs] == ["transfer", "free route", "transfer"]
