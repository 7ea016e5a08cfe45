//! Transfers with a parking orbit or an entry at an end, held against a separate search, Kepler's laws and a separate integrator.

use crate::command_line::{assert_refused, run};
use crate::fates::Oracle;
use crate::support::{assert_close, distance, seeded, settings};
use heteroclinic::{Command, Export, Frame, Itinerary, OrbitChoice, Progress, Study, System, Transfers};
use nalgebra::Vector3;
use proptest::prelude::*;
use tempfile::TempDir;

const EARTH_KM: f64 = 6378.0;
const MOON_KM: f64 = 1737.1;

fn transfers(keys: &str) -> Transfers {
    let settings = settings(Command::Transfer, keys);
    Study::default().transfers(settings.scenario(), settings.transfer(), &Progress::default()).unwrap()
}

fn flight(list: &Transfers, row: usize) -> Itinerary {
    list.fly(&settings(Command::Transfer, &format!("select={row}")), &Progress::default()).unwrap()
}

fn least_m_s(keys: &str) -> f64 {
    transfers(keys).transfers[0].delta_v_m_s.unwrap()
}

/// How a state of the `paper` frame moves around one body.
pub struct Seen {
    pub radius_km: f64,
    /// As shares of the speed on a circle.
    pub speed: f64,
    pub climb: f64,
    pub inclination_deg: f64,
}

impl Seen {
    pub fn from(system: &System, is_large: bool, state: [f64; 6]) -> Self {
        let mu = system.mass_ratio();
        let (x, mass) = if is_large { (mu, 1.0 - mu) } else { (mu - 1.0, mu) };
        let position = Vector3::new(state[0] - x, state[1], state[2]);
        let velocity = Vector3::new(state[3], state[4] - x, state[5]) / (mass / position.norm()).sqrt();
        Self {
            radius_km: position.norm() * system.length_km().unwrap(),
            speed: velocity.norm(),
            climb: velocity.dot(&position.normalize()),
            inclination_deg: position.cross(&velocity).angle(&Vector3::z()).to_degrees(),
        }
    }

    #[track_caller]
    pub fn assert_circle(&self, radius_km: f64) {
        assert_close(self.radius_km, radius_km, 1e-3);
        assert_close(self.speed, 1.0, 1e-7);
        assert_close(self.climb, 0.0, 1e-7);
    }
}

/// Flies a flight of the `paper` frame from each row to the next, and sees that no burn moves the craft.
#[track_caller]
pub fn assert_flies(system: &System, flight: &Itinerary) {
    let oracle = Oracle { mu: system.mass_ratio() };
    for rows in flight.coasts().iter().flat_map(|coast| coast.windows(2)) {
        let miss = distance(&oracle.after(rows[0].1, rows[1].0 - rows[0].0), &rows[1].1);
        assert!(miss < 1e-8, "{} misses by {miss:e} at {}", flight.link(), rows[1].0);
    }
    assert!(flight.burns().iter().all(|burn| distance(&burn.before[..3], &burn.after[..3]) < 1e-12));
}

/// The bounds are the least that a separate, plain search found, with at most two burns.
#[test]
fn each_reference_cost_is_matched_or_beaten() {
    for (keys, most_m_s) in [
        ("departure=L2:northern-halo:8000&arrival=moon:100&burns=1", 635.949),
        ("departure=earth:185&arrival=L2:southern-halo:15250&burns=2", 3644.448),
        ("departure=earth:185&arrival=L1:northern-halo:20000&burns=2", 3652.182),
        ("departure=earth:185&arrival=L2:northern-halo:430000&system=sun-earth&burns=1", 3224.624),
    ] {
        assert!(least_m_s(keys) <= most_m_s, "{keys}");
    }
}

#[test]
fn a_tube_touches_a_low_orbit_in_the_plane_that_a_separate_search_found() {
    for (keys, m_s, inclination_deg) in [
        ("departure=L2:northern-halo:8000&arrival=moon:100", 635.948, 27.869),
        ("departure=earth:185&arrival=L2:northern-halo:430000&system=sun-earth", 3224.624, 33.393),
    ] {
        let list = transfers(&format!("{keys}&burns=1"));
        let is_theirs = |one: &&heteroclinic::Transfer| {
            let plane = one.arrival_plane.or(one.departure_plane).unwrap();
            (one.delta_v_m_s.unwrap() - m_s).abs() < 0.01
                && (plane.inclination_deg - inclination_deg).abs() < 0.05
        };
        assert!(list.transfers.iter().any(|one| is_theirs(&one)), "{keys}");
    }
}

#[test]
fn gateway_is_reached_in_a_week_and_left_for_the_pole_in_a_day() {
    let system = &System::EARTH_MOON;
    let out = flight(&transfers("departure=earth:185&arrival=gateway&longest-flight=7"), 1);
    assert!(out.delta_v_m_s().unwrap() <= 3600.0 && out.span()[1] * system.time_days().unwrap() <= 7.0);
    Seen::from(system, true, out.coasts()[0][0].1).assert_circle(EARTH_KM + 185.0);
    assert!(Seen::from(system, false, out.burns()[1].before).radius_km < 4000.0, "it burns at the Moon");

    let down = flight(&transfers("departure=gateway&arrival=moon:100:i=90&longest-flight=1"), 1);
    assert!(down.delta_v_m_s().unwrap() <= 760.0);
    let last = Seen::from(system, false, down.coasts().concat().last().unwrap().1);
    last.assert_circle(MOON_KM + 100.0);
    assert_close(last.inclination_deg, 90.0, 1e-6);
    assert_flies(system, &out);
    assert_flies(system, &down);
}

#[test]
fn two_circles_around_one_body_are_joined_as_hohmann_did() {
    for (keys, gm, radii) in [
        ("departure=earth:185&arrival=earth:35786", 398_600.44, [6563.0, 42_164.0]),
        ("departure=moon:2000&arrival=moon:100", 4902.8, [3737.1, 1837.1_f64]),
    ] {
        let axis = 0.5 * (radii[0] + radii[1]);
        let burn = |radius: f64| ((gm * (2.0 / radius - 1.0 / axis)).sqrt() - (gm / radius).sqrt()).abs();
        let ours = least_m_s(&format!("{keys}&longest-flight=1&burns=2"));
        assert_close(ours / (1e3 * (burn(radii[0]) + burn(radii[1]))), 1.0, 2e-3);
    }
}

#[test]
fn a_low_orbit_is_left_for_an_entry_by_one_burn_backward() {
    for (departure, radius) in [
        ("earth:400", 6778.0),
        ("earth:1000", 7378.0),
        ("earth:400:i=0", 6778.0),
        ("earth:400:i=51.6", 6778.0_f64),
    ] {
        let [circle, ellipse] =
            [1.0 / radius, 2.0 / radius - 2.0 / (radius + 6503.0)].map(|term| (398_600.44 * term).sqrt());
        let ours = least_m_s(&format!("departure={departure}&arrival=earth:entry&longest-flight=1"));
        assert_close(ours, 1e3 * (circle - ellipse), 0.1);
    }
}

/// The least of Hohmann's two burns over every split of the turn, by the law of cosines.
#[test]
fn a_change_of_plane_is_split_between_both_burns() {
    let (gm, [low, high], turn) = (398_600.44, [6563.0, 42_164.0_f64], 28.5_f64.to_radians());
    let burn = |radius: f64, angle: f64| {
        let [circle, ellipse] =
            [1.0 / radius, 2.0 / radius - 2.0 / (low + high)].map(|term| (gm * term).sqrt());
        (circle * circle + ellipse * ellipse - 2.0 * circle * ellipse * angle.cos()).sqrt()
    };
    let costs = (0..1000)
        .map(|step| turn * f64::from(step) / 1e3)
        .map(|first| burn(low, first) + burn(high, turn - first));
    let ours = least_m_s("departure=earth:185:i=28.5&arrival=earth:35786:i=0&longest-flight=1&burns=2");
    assert_close(ours, 1e3 * costs.fold(f64::INFINITY, f64::min), 1.0);
}

#[test]
fn an_entry_is_a_periapsis_with_no_burn_and_its_list_opens_again() {
    let system = &System::named("sun-earth").unwrap();
    let list = transfers("system=sun-earth&departure=L1:northern-halo:400000&arrival=earth:entry&burns=1");
    let free = flight(&list, 1);
    assert!(free.burns().is_empty() && list.transfers[0].burns.is_empty());
    let last = Seen::from(system, false, free.coasts()[0].last().unwrap().1);
    assert_close(last.radius_km, EARTH_KM + 125.0, 0.1);
    assert_close(last.climb, 0.0, 1e-3);
    assert_flies(system, &free);

    let mut bytes = Vec::new();
    Export::default().write_transfers(&list, &mut bytes).unwrap();
    assert_eq!(Transfers::read(&bytes).unwrap(), list);
}

#[test]
fn the_keep_out_sphere_holds_everywhere_but_at_the_end_that_was_asked_for() {
    let list = transfers(
        "departure=L1:northern-halo:20000&arrival=moon:50&least-altitude=8000&longest-flight=30&burns=2",
    );
    for row in 1..=list.transfers.len() {
        let rows = flight(&list, row).coasts().concat();
        let heights: Vec<f64> = rows
            .iter()
            .map(|row| Seen::from(&System::EARTH_MOON, false, row.1).radius_km - MOON_KM)
            .collect();
        let passes = heights.windows(3).filter(|three| three[1] < three[0] && three[1] < three[2]);
        assert!(passes.map(|three| three[1]).all(|height| height >= 8000.0 || (height - 50.0).abs() < 0.2));
    }
}

#[test]
fn a_bad_parking_orbit_is_refused_with_what_is_allowed() {
    let folder = TempDir::new().unwrap();
    for (ends, cause) in [
        (
            "earth:0 --arrival gateway",
            "departure altitude 0 is out of range: it must be above 0 and at most 159,",
        ),
        ("gateway --arrival moon:40000", "at most 27,"),
        ("gateway --arrival moon:100:i=181", "from 0 to 180 degrees"),
        ("gateway --arrival moon", "give its altitude in km as in moon:185"),
        ("gateway --arrival mars:100", "it must be around earth or moon"),
        ("earth:entry --arrival gateway", "can only be arrived at"),
        ("earth:185 --arrival dro:70000 --burns 1", "allow two with --burns 2"),
        ("moon:100 --arrival small:100", "the same parking orbit"),
        ("large:1 --arrival small:0.01 --system hill", "no large body"),
    ] {
        assert_refused(folder.path(), &format!("transfer --departure {ends}"), cause);
    }
    let summary =
        run(folder.path(), "transfer --departure gateway --arrival moon:100:i=90 --longest-flight 1").stdout;
    assert!(
        summary.contains("100.0 km above the Moon, inclined 90.0°") && summary.contains("90.0° at"),
        "{summary}"
    );
    for typed in ["Moon : 1,000 km : i = 28,5°", "moon:1000:inclination=28.5deg"] {
        assert_eq!(typed.parse::<OrbitChoice>().unwrap().to_string(), "moon:1000:i=28.5");
    }
}

proptest! {
    #![proptest_config(seeded(5))]

    /// Mirroring in y and reversing time turns a transfer into one the other way.
    #[test]
    fn every_row_is_on_its_circle_in_its_plane_in_any_system_and_either_way(
        name in prop::sample::select(vec!["earth-moon", "sun-earth", "saturn-titan", "jupiter-europa"]),
        share in 0.05..0.5,
        inclination in prop::option::of(5.0..175.0),
        is_large: bool,
    ) {
        let system = &System::named(name).unwrap();
        let is_large = is_large && name != "sun-earth";
        let km = system.length_km().unwrap();
        let surface = if is_large { [("earth-moon", 6378.0), ("saturn-titan", 60_268.0), ("jupiter-europa", 71_492.0)].iter().find(|own| own.0 == name).unwrap().1 } else { system.radius() * km };
        let plane = inclination.filter(|_| !is_large).map(|degrees: f64| format!(":i={degrees}")).unwrap_or_default();
        let parking = format!("{}:{}{plane}", if is_large { "large" } else { "small" }, share * surface);
        let halo = format!("L1:northern-halo:{}", 0.2 * km * system.mass_ratio().cbrt());
        let limits = format!("system={name}&burns=2&longest-flight={}", 3.0 * system.time_days().unwrap());
        let [there, back] = [[&parking, &halo], [&halo, &parking]].map(|[from, to]| transfers(&format!("departure={from}&arrival={to}&{limits}")));
        prop_assert!((there.transfers[0].delta_v / back.transfers[0].delta_v - 1.0).abs() < 1e-3);
        prop_assert_eq!(there.frame, Frame::Paper);
        for (one, row) in there.transfers.iter().zip(1..) {
            let flown = flight(&there, row);
            let first = Seen::from(system, is_large, flown.coasts()[0][0].1);
            first.assert_circle(surface * (1.0 + share));
            assert_close(first.inclination_deg, one.departure_plane.unwrap().inclination_deg, 1e-5);
            prop_assert!(plane.is_empty() || (first.inclination_deg - inclination.unwrap()).abs() < 1e-5);
            assert_flies(system, &flown);
        }
    }
}
