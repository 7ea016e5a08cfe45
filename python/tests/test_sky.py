"""Kernels, shadows and tracks, held against SPICE and ANISE."""

import pickle
from pathlib import Path

import heteroclinic
import numpy as np
import pytest
import spiceypy as spice
from anise import Almanac
from anise.astro import Frame
from anise.time import Epoch
from skyfield_data import get_skyfield_data_path

J2000 = np.datetime64("2000-01-01T12:00:00")
FLIGHTS = {
    "shadowed": lambda: heteroclinic.orbit("dro:20000").trajectory(model="ephemeris", epoch="2029-06-24", turns=6),
    "mission": lambda: heteroclinic.mission(
        "earth:185", "gateway", "moon:100", longest_flight=5, model="ephemeris", epoch="2030-03-03", forces="full"
    ),
    "sun-earth": lambda: heteroclinic.orbit("L2:planar-lyapunov:C=3.00087", system="sun-earth").trajectory(
        model="ephemeris", epoch="1999-02-03T04:05:06.5", turns=1
    ),
}


@pytest.fixture(scope="module", params=FLIGHTS)
def loaded(request, tmp_path_factory):
    """A flight, its kernel's path, its epoch in seconds since J2000, and its center's number. SPICE has the kernel."""
    flight = FLIGHTS[request.param]()
    path = tmp_path_factory.mktemp("kernel") / "flight.bsp"
    flight.save(path, naif_id=-77)
    spice.furnsh([str(Path(get_skyfield_data_path()) / "de421.bsp"), str(path)])
    epoch = (np.datetime64(flight.info["departure"]) - J2000) / np.timedelta64(1, "s")
    yield flight, path, epoch, 301 if flight.info["center"] == "Moon" else 399
    spice.kclear()


def test_spice_and_anise_read_a_kernel_to_a_meter_on_both_sides_of_each_burn(loaded):
    flight, path, epoch, center = loaded
    almanac = Almanac(str(path))
    beside_burns = [burn["time"] + way * 0.0625 for burn in flight.burns for way in (-1, 1)]
    between = np.round(flight.t[:-1] + np.diff(flight.t) * 0.375, 3)
    times = [time for time in [*beside_burns, *between[::3], *flight.t[[0, -1]]] if flight.t[0] <= time <= flight.t[-1]]
    for time in times:
        if time in [burn["time"] for burn in flight.burns]:
            continue
        ours = flight.state_at(time, "inertial")
        of_spice = spice.spkgeo(-77, epoch + time, "J2000", center)[0]
        moment = Epoch.from_et_seconds(epoch + time)
        of_anise = almanac.translate(Frame(-77, 1), Frame(center, 1), moment).cartesian_pos_vel()
        for theirs in (of_spice, of_anise):
            assert np.linalg.norm(theirs[:3] - ours[:3]) < 1e-3 and np.linalg.norm(theirs[3:] - ours[3:]) < 1e-5, time
    assert len(almanac.spk_summaries(-77)) == np.count_nonzero(
        np.diff([flight.t[0], *[b["time"] for b in flight.burns], flight.t[-1]])
    )
    handle = spice.dafopr(str(path))
    assert f"Link: {flight.link}" in spice.dafec(handle, 100, 300)[1]
    spice.dafcls(handle)


def test_shadows_are_those_that_spice_finds(loaded):
    flight, _, epoch, _ = loaded
    for body, radius in {10: 695_700.0, 399: 6378.1366, 301: 1737.4}.items():
        spice.pdpool(f"BODY{body}_RADII", [radius] * 3)
        # A sphere may be turned in any way.
        for name, first in {"POLE_RA": 0.0, "POLE_DEC": 90.0, "PM": 0.0}.items():
            spice.pdpool(f"BODY{body}_{name}", [first, 0.0, 0.0])
    window = spice.cell_double(2)
    spice.wninsd(epoch + flight.t[0], epoch + flight.t[-1], window)
    step = 60.0 if flight.info["center"] == "Moon" else 1800.0

    def covered(kind, front, back):
        behind = ("ELLIPSOID", "IAU_SUN") if back == "SUN" else ("POINT", " ")
        found = spice.gfoclt(kind, front, "ELLIPSOID", f"IAU_{front}", back, *behind, "NONE", "-77", step, window)
        return np.reshape(list(found), (-1, 2)) - epoch

    def assert_same(ours, theirs):
        np.testing.assert_allclose(np.reshape([shadow["times"] for shadow in ours], (-1, 2)), theirs, rtol=0, atol=0.1)

    assert_same(flight.info["out_of_sight"], covered("ANY", "MOON", "EARTH"))
    for body in ("Earth", "Moon"):
        own = [eclipse for eclipse in flight.info["eclipses"] if eclipse["body"] == body]
        assert_same(own, covered("ANY", body.upper(), "SUN"))
        assert_same([eclipse["total"] for eclipse in own if eclipse["total"]], covered("FULL", body.upper(), "SUN"))
    assert flight.info["eclipses"] or flight.info["out_of_sight"]


@pytest.mark.parametrize(
    ("name", "number", "frame", "correction"),
    [
        ("Sun", 10, "J2000", "CN"),
        ("Earth", 399, "ECLIPJ2000", "CN"),
        ("Earth-Moon Barycenter", 3, "ECLIPJ2000", "NONE"),
        ("Solar System Barycenter", 0, "J2000", "NONE"),
        ("Venus", 299, "J2000", "NONE"),
        ("Jupiter Barycenter", 5, "ECLIPJ2000", "NONE"),
    ],
)
def test_a_table_that_spice_makes_from_any_center_is_the_same_path(loaded, tmp_path, name, number, frame, correction):
    flight, _, epoch, _ = loaded
    # Light from the Sun left after the flight began.
    times = np.round(epoch + np.linspace(flight.t[0] + 700, min(flight.t[-1], flight.t[0] + 2e5), 9))
    rows = []
    for time in times:
        state, _ = spice.spkezr("-77", time, frame, correction, str(number))
        date = (J2000 + np.timedelta64(int(time), "s")).item().strftime("%Y-%b-%d %H:%M:%S")
        rows.append(f"{2451545 + time / 86400:.9f}, A.D. {date}.0000, " + "".join(f"{value:.15E}, " for value in state))
    head = [
        f"Center body name: {name} ({number})",
        "Output units    : KM-S",
        f"Output type     : {'GEOMETRIC' if correction == 'NONE' else 'LT CORRECTED'} cartesian states",
        f"Reference frame : {'ICRF' if frame == 'J2000' else 'Ecliptic of J2000.0'}",
        "*****\nJDTDB, Calendar Date (TDB), X, Y, Z, VX, VY, VZ,\n*****",
    ]
    (tmp_path / "table.txt").write_text("\n".join([*head, "$$SOE", *rows, "$$EOE"]))
    track = heteroclinic.track(
        tmp_path / "table.txt", system="earth-moon" if flight.info["center"] == "Moon" else "sun-earth"
    )
    start = (np.datetime64(track.info["epoch"]) - J2000) / np.timedelta64(1, "s") - epoch
    for t in track.t[[0, -1]]:
        miss = track.state_at(t, "inertial") - flight.state_at(start + t * track.info["time_unit_s"], "inertial")
        assert np.linalg.norm(miss[:3]) < (0.005 if number in (3, 10, 399) else 0.3)


def test_the_kernel_of_a_sparse_track_follows_its_flight(tmp_path):
    flight = heteroclinic.orbit("gateway").trajectory(model="ephemeris", epoch="2030-01-01", forces="full")
    head = "CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = MOON\nREF_FRAME = ICRF\nTIME_SYSTEM = TDB\nMETA_STOP\n"
    rows = [
        f"2030-01-{day + 1:02}T00:00 {' '.join(map(str, flight.state_at(86400 * day, 'inertial')))}\n"
        for day in range(12)
    ]
    (tmp_path / "daily.oem").write_text(head + "".join(rows))
    heteroclinic.track(tmp_path / "daily.oem").save(tmp_path / "daily.bsp", naif_id=-78)
    spice.furnsh(str(tmp_path / "daily.bsp"))
    almanac = Almanac(str(tmp_path / "daily.bsp"))
    epoch = (np.datetime64("2030-01-01") - J2000) / np.timedelta64(1, "s")
    for time in np.linspace(1, 11 * 86400 - 1, 400):
        of_anise = almanac.translate(
            Frame(-78, 1), Frame(301, 1), Epoch.from_et_seconds(epoch + time)
        ).cartesian_pos_vel()
        for theirs in (spice.spkgeo(-78, epoch + time, "J2000", 301)[0], of_anise):
            assert np.linalg.norm(theirs[:3] - flight.state_at(time, "inertial")[:3]) < 1e-3


def test_a_track_is_pickled_and_its_orbit_is_a_place(tmp_path):
    heteroclinic.orbit("gateway").trajectory(model="ephemeris", epoch="2030-01-01", turns=3).save(tmp_path / "g.oem")
    track = pickle.loads(pickle.dumps(heteroclinic.track(tmp_path / "g.oem", fly=True, frame="jpl")))
    assert track.info["largest_miss_km"] < 0.01 and np.allclose(track.jacobi, 3.0466, atol=0.02)
    assert 3000 < track.distance_km.min() < 3600 and list(track.to_pandas())[7:9] == ["jacobi", "distance_km"]
    assert track.place.startswith("L2:southern-halo") and heteroclinic.orbit(track.place)
    with pytest.raises(ValueError, match="format spk needs real dates"):
        heteroclinic.orbit("gateway").trajectory().save(tmp_path / "ideal.bsp")
