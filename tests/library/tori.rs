//! Tori as places: the routes between two of them, from their tubes alone, and transfers.

use crate::fates::Oracle;
use crate::neck_keeping::{followed, followed_back};
use crate::support::{answer, assert_close, distance, json, scenario, seeded, settings, study};
use heteroclinic::{
    Command, Connection, ConnectionSet, Error, Export, Progress, RouteQuery, Routes, Status, System,
    Transfers,
};
use proptest::prelude::*;

const KM: f64 = 389_703.264_829_278;

fn routes(keys: &str) -> Result<Routes, Error> {
    let settings = settings(Command::Routes, keys);
    study().routes(settings.scenario(), settings.routes(), &Progress::default())
}

fn transfers(keys: &str) -> Transfers {
    let settings = settings(Command::Transfer, keys);
    study().transfers(settings.scenario(), settings.transfer(), &Progress::default()).unwrap()
}

fn nearest(route: &Connection, others: &[Connection]) -> f64 {
    others
        .iter()
        .map(|other| distance(&route.last_crossing, &other.last_crossing))
        .fold(f64::INFINITY, f64::min)
}

#[test]
fn routes_that_the_fewest_crossings_lack_are_found_with_more() {
    let found = routes("jacobi=3.13&departure=northern-quasi-halo:37500&arrival=northern-quasi-halo:39500")
        .unwrap()
        .set;
    assert!(found.crossings == 3 && found.message.contains("None was found with fewer"), "{}", found.message);
    for km in [26_686.0, 28_013.0] {
        assert!(found.connections.iter().any(|route| (route.min_distance * KM - km).abs() < 1.0), "{km}");
    }
}

proptest! {
    #![proptest_config(seeded(4))]

    #[test]
    fn the_tubes_give_the_routes_of_the_traced_surface(jacobi in 3.139..3.151, row in 0..40_usize, is_outward: bool) {
        let points = if is_outward { "from L1 to L2" } else { "from L2 to L1" };
        let scenario = scenario(&format!("jacobi {jacobi} {points} method fates count 40"));
        let mut traced = answer(&scenario);
        traced.label(&Progress::default()).unwrap();
        let connection = &traced.set().connections[row];
        let ends = [connection.departure_orbit.unwrap(), connection.arrival_orbit.unwrap()];
        prop_assume!(ends.iter().all(|end| end.rotation_number.is_some()));
        let mut query = RouteQuery::default();
        [query.departure, query.arrival] = ends.map(|end| Some((end.family, end.amplitudes[2] * KM)));

        let on_surface = traced.routes(&query, &Progress::default()).unwrap().set.connections;
        let from_tubes = study().routes(&scenario, &query, &Progress::default()).unwrap().set.connections;
        prop_assert_eq!((traced.set().status, on_surface.len()), (Status::Closed, from_tubes.len()));
        prop_assert!(!on_surface.is_empty() && on_surface.iter().all(|route| nearest(route, &from_tubes) < 1e-7));
    }
}

#[test]
fn the_other_direction_has_the_same_routes_backward() {
    let ends = ["L2:lissajous:22638", "L1:southern-quasi-halo:18725"];
    let [there, back] = [[0, 1], [1, 0]].map(|[from, to]| {
        routes(&format!("departure={}:C=3.16&arrival={}&most-crossings=5", ends[from], ends[to])).unwrap().set
    });
    assert!(there.message.contains("none with 1, 2 with 3 and 4 with 5"), "{}", there.message);
    assert_eq!(there.connections.len(), back.connections.len());
    for (route, image) in there.connections.iter().zip(&back.connections) {
        assert_eq!(route.crossings, image.crossings);
        assert_close(route.min_distance, image.min_distance, 1e-6);
        assert_close(route.time_of_flight, image.time_of_flight, 1e-3);
    }
}

#[test]
fn routes_with_several_numbers_of_crossings_are_saved_and_flown() {
    let found =
        routes("jacobi=3.15&departure=lissajous:18000&arrival=lissajous:30000&most-crossings=3").unwrap();
    let mu = found.set.mass_ratio;
    for format in ["json", "csv"] {
        let (mut export, mut bytes) = (Export::default(), Vec::new());
        export.set("format", format).unwrap();
        export.write_routes(&found, &mut bytes).unwrap();
        let opened = study().reopen(ConnectionSet::read(&bytes).unwrap(), &Progress::default()).unwrap();
        for (row, crossings) in [(1, 1), (9, 3)] {
            let flight = opened
                .fly(&settings(Command::Trajectory, &format!("select={row}")), &Progress::default())
                .unwrap();
            let states = &flight.coasts()[0];
            let changes = states
                .windows(2)
                .filter(|pair| (pair[0].1[0] + 1.0 - mu > 0.0) != (pair[1].1[0] + 1.0 - mu > 0.0));
            assert_eq!((changes.count(), &json(&flight)["crossings"]), (crossings, &crossings.into()));
            assert!(flight.link().contains(&format!("crossings={crossings}")));
        }
    }
}

#[test]
fn a_torus_is_the_same_by_its_rotation_number() {
    let by_height = routes("jacobi=3.15&departure=lissajous:18000&arrival=lissajous:30000").unwrap();
    let rotation = by_height.departure_orbit.unwrap().rotation_number.unwrap();
    let by_rotation =
        routes(&format!("jacobi=3.15&departure=lissajous:rotation={rotation}&arrival=lissajous:30000"))
            .unwrap();
    assert_eq!(by_rotation.set.connections.len(), 8);
    assert!(
        by_height.set.connections.iter().all(|route| nearest(route, &by_rotation.set.connections) < 1e-6)
    );
    assert!(by_height.set.connections.iter().all(|route| route.departure.is_some() && route.polished));
}

#[test]
fn none_says_how_far_it_looked_and_what_can_be_reached() {
    let none =
        routes("jacobi=3.165&departure=lissajous:5000&arrival=lissajous:24000&most-crossings=5").unwrap();
    assert!(none.set.status == Status::Empty && none.nearest.is_some());
    for words in ["No route with up to 5 crossings", "reach at least these around L1", "The command chain"] {
        assert!(none.set.message.contains(words), "{}", none.set.message);
    }
    for (keys, cause) in [
        ("departure=lissajous:rotation=3&arrival=lissajous:30000", "rotation number 3"),
        ("departure=lissajous:18000:C=3.16&arrival=lissajous:30000", "keeps its energy"),
        ("departure=L2:lissajous:18000&arrival=L2:lissajous:15000&most-crossings=1", "has at least 2"),
    ] {
        let message = routes(&format!("jacobi=3.15&{keys}")).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_halo_has_routes_with_several_numbers_of_crossings() {
    let fewest = routes("departure=northern-halo:15250").unwrap().set.connections;
    let all = routes("departure=northern-halo:15250&most-crossings=3").unwrap().set.connections;
    let with = |crossings: u32| all.iter().filter(|route| route.crossings == Some(crossings)).count();
    assert!(with(1) == fewest.len() && with(3) > 0 && fewest.iter().all(|route| nearest(route, &all) < 1e-9));
}

#[test]
fn a_torus_is_described_as_a_separate_integrator_finds_it() {
    let place = "L1:southern-quasi-halo:30000:C=3.14".parse().unwrap();
    let orbit = study().orbits(&Default::default(), place, &Progress::default()).unwrap().orbits.remove(0);
    let (amplitudes, lean) = followed(System::EARTH_MOON.mass_ratio(), orbit.state, 60.0);
    assert!(lean < -0.03 && orbit.rotation_number.is_some());
    for (seen, said) in amplitudes.into_iter().zip(orbit.amplitudes) {
        assert_close(seen / said, 1.0, 5e-3);
    }
}

#[test]
fn a_transfer_leaves_one_torus_and_settles_on_another() {
    let ends = ["L2:lissajous:12000:C=3.16", "L1:northern-quasi-halo:25000:C=3.15"];
    let [there, back] = [[0, 1], [1, 0]].map(|[from, to]| {
        transfers(&format!("departure={}&arrival={}&burns=1&longest-flight=28", ends[from], ends[to]))
    });
    let best = &there.transfers[0];
    assert_close(best.delta_v / back.transfers[0].delta_v, 1.0, 0.01);

    // From its burn each way, and on past its fibers until it is all but on the tori.
    let oracle = Oracle { mu: there.mass_ratio };
    let leaves = oracle.after(best.burn.before, -best.burn.time - 1.3);
    let settles = oracle.after(best.burn.after, best.time_of_flight - best.burn.time + 1.3);
    assert_close(followed_back(oracle.mu, leaves, 100.0).0[2] * KM / 12_000.0, 1.0, 0.01);
    assert_close(followed(oracle.mu, settles, 100.0).0[2] * KM / 25_000.0, 1.0, 0.01);

    let mut bytes = Vec::new();
    Export::default().write_transfers(&there, &mut bytes).unwrap();
    let in_sky = settings(Command::Transfer, "model=ephemeris&epoch=2030-01-31&frame=jpl");
    let real = Transfers::read(&bytes).unwrap().fly(&in_sky, &Progress::default()).unwrap();
    assert_close(real.delta_v_m_s().unwrap(), best.delta_v_m_s.unwrap(), 25.0);
}

#[test]
fn between_tori_of_one_energy_the_cheapest_transfer_is_a_free_route() {
    let ends = "jacobi=3.15&departure=L2:lissajous:18000&arrival=L1:lissajous:30000";
    let best = transfers(&format!("{ends}&burns=1&longest-flight=24")).transfers.remove(0);
    let free = routes(ends).unwrap().set.connections;
    assert!(
        best.delta_v < 1e-7
            && free.iter().any(|route| (route.min_distance / best.min_distance - 1.0).abs() < 2e-3)
    );
}
