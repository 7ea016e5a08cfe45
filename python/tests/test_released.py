"""The Python interface of the release 0af2d40, used as another project would use it.

Add to it when the interface grows; do not edit it to follow a change.
"""

import dataclasses
import datetime
import inspect
import json
import typing
from pathlib import Path

import heteroclinic
import numpy as np
import pytest
from heteroclinic import Connections, Figure, Journey, Orbit, Orbits, Scenario, Trajectory, Transfers

SAMPLES = Path(__file__).parents[2] / "tests/data/0af2d40"
SKY = "*, model='circular', epoch=None, turns=None, time_system=None"
SAVE = "self, path, *, format=None, units=None"
SIGNATURES = {
    "connections": "**scenario",
    "routes": "*, departure=None, arrival=None, least_altitude=None, **scenario",
    "transfer": "departure, arrival, *, least_altitude=None, **scenario",
    "journey": "*, exterior=None, interior=None, turns=None, **scenario",
    "figure": "name, *, color='z-amplitude', **scenario",
    "load": "path",
    "load_orbits": "path, *, columns=None, **scenario",
    "Connections.trajectory": f"self, select='highest', {SKY}",
    "Connections.figure": "self, name='portrait', *, color='z-amplitude'",
    "Connections.to_pandas": "self, units=None",
    "Connections.save": SAVE,
    "Transfers.trajectory": f"self, select=0, {SKY}",
    "Transfers.to_pandas": "self, units=None",
    "Transfers.save": SAVE,
    "Trajectory.to_pandas": "self, units=None",
    "Trajectory.save": f"{SAVE}, oem_version=None, epoch=None, time_system=None, center_name=None",
    "Orbits.routes": "self, index",
    "Orbits.to_pandas": "self",
    "Orbit": "text, system",
    "Figure": "svg",
    "Figure.save": "self, path",
}
# Between them they have every key.
SCENARIOS = [
    dict(energy=-1.585, system="earth-moon", from_="L1", to="L2", crossings=5, count=3, order=18, keep_out=2.5),
    dict(jacobi=3.182, jacobi_convention="koon", order=18, count=3, polish=True, frame="jpl", longest_flight=90.0),
    dict(energy=-1.585, mass_ratio="1/82.3", length_km=384400.0, time_s=375190.0, radius_km=1737.0, order=18, count=3),
    dict(energy=-1.5844, method="mesh", mesh_points=2000, match_tolerance=0.003, order=18),
    dict(jacobi=3.15, via="interior", resonance="2:1", count=3),
]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, tmp_path_factory, monkeypatch):
    monkeypatch.setenv("HETEROCLINIC_CACHE", str(tmp_path_factory.getbasetemp() / "released-cache"))
    monkeypatch.chdir(tmp_path)


def assert_attributes(thing, **names_by_type):
    for kind, names in names_by_type.items():
        for name in names.split():
            assert type(getattr(thing, name)).__name__ == kind, name


def assert_columns(thing, names, dtype, *width):
    for name in names.split():
        column = getattr(thing, name)
        assert isinstance(column, np.ndarray) and column.dtype.type is dtype, name
        assert column.shape == (len(thing), *width), name


def assert_result(result):
    assert_attributes(result, str="message link", float="length_unit_km time_unit_s", dict="info")
    assert_columns(result, "time_of_flight min_distance max_z residual", np.float64)
    assert result.message in repr(result) and result.info["link"] == result.link
    assert len(result.to_pandas()) == len(result) and "max_z_km" in result.to_pandas(units="km")
    result.save("result.txt", format="csv", units="km")
    assert "max_z_km" in Path("result.txt").read_text().splitlines()[0]
    result.save(Path("result.json"))
    opened = heteroclinic.load(path="result.json")
    assert type(opened) is type(result) and opened.max_z.tolist() == result.max_z.tolist()


def assert_trajectory(flight):
    assert isinstance(flight, Trajectory)
    assert_attributes(flight, str="link message", list="columns", dict="info")
    assert_columns(flight, "t", np.float64)
    assert_columns(flight, "states", np.float64, 6)
    assert len(flight.columns) == 7 and f"{len(flight)} states" in repr(flight)
    assert flight.to_pandas()[flight.columns[1]].tolist() == flight.states[:, 0].tolist()
    assert "x_km" in flight.to_pandas(units="km") and flight._repr_svg_().startswith("<svg")


def test_names_and_the_relations_of_classes_are_kept():
    names = "Connections Figure Journey Orbit Orbits Scenario Trajectory Transfers"
    names += " connections figure journey load load_orbits routes transfer"
    assert all(name in heteroclinic.__all__ and hasattr(heteroclinic, name) for name in names.split())
    assert issubclass(Journey, Trajectory) and isinstance(Journey.semimajor_axis, property)
    assert not issubclass(Transfers, Connections) and not issubclass(Connections, Transfers)
    assert dataclasses.is_dataclass(Orbit)
    assert set(typing.get_type_hints(Scenario)) >= {key for keys in SCENARIOS for key in keys}
    assert Scenario(energy=-1.585) == {"energy": -1.585} and not Scenario.__required_keys__
    assert (Path(heteroclinic.__file__).parent / "py.typed").exists()


@pytest.mark.parametrize(("name", "arguments"), SIGNATURES.items())
def test_each_argument_keeps_its_name_its_place_and_its_default(name, arguments):
    function = heteroclinic
    for part in name.split("."):
        function = getattr(function, part)
    then, now = (inspect.signature(one).parameters for one in (eval(f"lambda {arguments}: None"), function))
    for place, (key, old) in enumerate(then.items()):
        if old.kind is old.VAR_KEYWORD:
            assert any(new.kind is old.kind for new in now.values())
            continue
        if key not in now:
            # It is one of the keys that the library's table gives the call.
            (keys,) = typing.get_args(typing.get_type_hints(function)["keys"])
            assert old.kind is old.KEYWORD_ONLY and key in keys.__annotations__, key
            continue
        assert old.default in (old.empty, now[key].default), key
        assert now[key].kind in (old.kind, old.POSITIONAL_OR_KEYWORD), key
        assert old.kind is old.KEYWORD_ONLY or list(now).index(key) == place, key
    added = [new for key, new in now.items() if key not in then and new.kind is not new.VAR_KEYWORD]
    assert all(new.default is not new.empty for new in added)


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_each_key_of_a_scenario_reaches_the_result(scenario):
    found = heteroclinic.connections(**scenario)
    expected = {key.rstrip("_"): 1 / 82.3 if key == "mass_ratio" else value for key, value in scenario.items()}
    assert len(found) >= 3 and found.info["scenario"].items() >= expected.items()


def test_connections_keep_their_attributes_and_methods():
    found = heteroclinic.load(SAMPLES / "set.json")
    assert isinstance(found, Connections)
    assert_result(found)
    assert (found.status, found.energy, found.jacobi, found.crossings) == ("closed", -1.575, 3.15, 1)
    assert_columns(found, "error_estimate departure_rotation_number arrival_rotation_number", np.float64)
    assert_columns(found, "semimajor_axis eccentricity inclination_deg", np.float64)
    assert_columns(found, "departure_amplitudes arrival_amplitudes", np.float64, 3)
    assert_columns(found, "departure arrival", np.float64, 4)
    assert_columns(found, "last_crossing", np.float64, 6)
    assert_columns(found, "planar exact polished", np.bool_)
    assert_columns(found, "departure_family arrival_family resonance", np.str_)
    assert np.isnan(found.semimajor_axis).all() and set(found.resonance) == {""}

    around = heteroclinic.load(SAMPLES / "interior-set.json")
    assert set(around.resonance) == {"2:1"} and np.isnan(around.departure).all()
    # Kepler's third law.
    assert around.semimajor_axis**-1.5 == pytest.approx(2, rel=0.05)

    key = found.last_crossing[2, [1, 2, 4, 5]]
    for select, index in [("highest", 2), ("closest", 1), ("planar", 0), ("planar-2", 1), (-1, 2), (key, 2)]:
        assert found.trajectory(select=select).t[-1] == pytest.approx(found.time_of_flight[index], abs=1e-6)
    assert_trajectory(found.trajectory())
    assert isinstance(found.figure(name="highest", color="time-of-flight"), Figure) and "<svg" in found._repr_svg_()


def test_transfers_keep_their_attributes_and_methods():
    found = heteroclinic.transfer(
        departure="L2:northern-halo:15250",
        arrival=[0.8238938473560008, 0, 0.05132109942358743, 0, 0.16114898432708924, 0, 2.759274019072873],
        least_altitude=100,
        longest_flight=25,
    )
    assert isinstance(found, Transfers)
    assert_result(found)
    assert_columns(found, "delta_v delta_v_m_s burn_time", np.float64)
    assert_columns(found, "before after", np.float64, 6)
    assert_columns(found, "limit", np.str_)
    # The release missed the cheapest in this direction.
    then = heteroclinic.load(SAMPLES / "transfers.json").delta_v
    assert found.delta_v[0] < then[0] and found.delta_v[1:3] == pytest.approx(then[1:3], abs=1e-7)
    assert found.limit[:2].tolist() == ["longest-flight", ""] and found._repr_svg_().startswith("<svg")

    legs = found.trajectory(select=1)
    assert_trajectory(legs)
    assert legs.t[legs.info["first_after_burn"]] == pytest.approx(found.burn_time[1])
    legs.save("legs.txt", format="oem", oem_version="1.0", epoch="2030-01-31", time_system="utc", center_name="Luna")
    for line in ("CCSDS_OEM_VERS = 1.0", "CENTER_NAME = LUNA", "TIME_SYSTEM = UTC", "START_TIME = 2030-01-31T00"):
        assert line in Path("legs.txt").read_text()
    legs.save("legs.csv", units="km")
    assert Path("legs.csv").read_text().startswith("t_days,x_km")


@pytest.mark.parametrize("saved", ["set.json", "transfers.json"])
def test_a_real_flight_is_a_trajectory(saved):
    epoch = datetime.datetime(2030, 1, 31, 6)
    real = heteroclinic.load(SAMPLES / saved).trajectory(model="ephemeris", epoch=epoch, turns=0, time_system="utc")
    assert_trajectory(real)
    assert real.message.startswith("It leaves on 2030-01-31 06:00") and real.columns[0] == "t_s"
    assert (real.info["model"], real.info["turns"], real.info["time_system"]) == ("ephemeris", 0, "UTC")


def test_a_journey_is_a_trajectory_with_a_semimajor_axis():
    trip = heteroclinic.journey(jacobi=3.15, exterior="1:3", interior="2:1", turns=(0, 1))
    assert isinstance(trip, Journey)
    assert_trajectory(trip)
    assert_columns(trip, "semimajor_axis", np.float64)
    middles = [np.searchsorted(trip.t, np.mean(part["times"])) for part in trip.info["parts"][::2]]
    assert trip.semimajor_axis[middles] ** -1.5 == pytest.approx([1 / 3, 2], rel=0.1)
    assert "2:1 resonance" in trip.message and heteroclinic.journey(jacobi=3.15, turns=2).info["turns"] == [2, 2]
    trip.save("trip.json")
    assert json.loads(Path("trip.json").read_text())["turns"] == [0, 1]


def test_orbits_keep_their_attributes_and_methods():
    Path("halo.txt").write_text("1.179320600344712 0.03913233831048542 -0.16413816417816895 3.402931483347786")
    orbits = heteroclinic.load_orbits(path="halo.txt", columns=["x", "z", "vy", "period"], system="earth-moon")
    assert isinstance(orbits, Orbits) and len(orbits) == 1 and "1 within reach" in repr(orbits)
    assert_attributes(orbits, str="link", list="notes")
    assert_columns(orbits, "state", np.float64, 6)
    assert_columns(orbits, "period jacobi", np.float64)
    assert_columns(orbits, "point reason", np.str_)
    assert list(orbits.to_pandas()) == "x y z vx vy vz period jacobi point reason".split()
    assert list(orbits) == [orbits[-1]] == [heteroclinic.load_orbits("halo.txt", columns="x,z,vy,period")[0]]
    assert isinstance(orbits[0], Orbit)
    assert_attributes(orbits[0], str="text", list="system")
    with pytest.raises(dataclasses.FrozenInstanceError):
        orbits[0].text = ""

    named = heteroclinic.routes(departure="northern-halo:15250", least_altitude=100, method="fates")
    listed = orbits.routes(index=0)
    assert isinstance(named, Connections) and isinstance(listed, Connections)
    assert listed.min_distance[listed.exact] == pytest.approx(named.min_distance, abs=1e-7)
    assert set(heteroclinic.routes(arrival="southern-halo", jacobi=3.15).arrival_family) == {"southern-halo"}


def test_a_figure_keeps_its_text():
    figure = heteroclinic.figure(name="libration-points", color="z-amplitude", system="sun-jupiter")
    figure.save(path="points.svg")
    assert isinstance(figure, Figure) and "Jupiter" in figure.svg
    assert Path("points.svg").read_text(encoding="utf-8") == figure.svg == figure._repr_svg_()
