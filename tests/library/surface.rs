//! The traced set.

use crate::fates::{Oracle, assert_separates_fates};
use crate::reference;
use crate::support::{answer, assert_close, count_apart, distance, scenario, seeded, study};
use heteroclinic::{Error, Progress, Stage, Status};
use proptest::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

/// Two radii of the Moon, in JPL's unit of length.
pub const KEEP_OUT: f64 = 2.0 * 1737.1 / 389_703.264_829_278;

#[test]
fn it_closes_and_matches_the_references_at_the_papers_nine_energies() {
    for reference in reference::group("paper") {
        let mut scenario = reference.scenario();
        scenario.count = 3000;
        let set = answer(&scenario).into_set();
        assert_eq!((set.status, set.connections.len()), (Status::Closed, 3000));
        reference.assert_planar(&set, 1e-6);
        reference.shares_of_largest_z(&set).into_iter().for_each(|share| assert_close(share, 1.0, 0.01));

        let [closest, highest] = [set.closest(), set.highest()].map(|index| &set.connections[index.unwrap()]);
        assert!(closest.planar);
        assert_close(closest.min_distance, reference.min_distance.unwrap(), 1e-6);
        assert_close(highest.max_z / reference.max_z.unwrap(), 1.0, 0.03);
        set.connections.iter().step_by(499).for_each(|connection| assert_separates_fates(&set, connection));
        reference.assert_as_documented(&set);
    }
}

#[test]
fn it_gives_the_papers_45390_connections_evenly_spread() {
    let set = answer(&scenario("energy -1.585 count 45390")).into_set();
    assert_eq!(count_apart(&set.connections, 1e-7), 45_390);

    // On a round sphere, 1 − √(1 − a²) of the area lies within a share a of the largest amplitude.
    let amplitudes: Vec<f64> = set
        .connections
        .iter()
        .map(|connection| distance(&connection.departure.unwrap()[2..], &[0.0; 2]))
        .collect();
    let largest = amplitudes.iter().copied().fold(0.0, f64::max);
    for some in [&amplitudes[..], &amplitudes[..500]] {
        let near_poles = some.iter().filter(|&&amplitude| amplitude < 0.5 * largest).count();
        assert_close(near_poles as f64 / some.len() as f64, 1.0 - 0.75_f64.sqrt(), 0.04);
    }

    // Optimizing over a coarse net beats every one of them.
    let coarse = answer(&scenario("energy -1.585 count 5")).into_set();
    assert!(set.connections.iter().all(|connection| connection.max_z <= coarse.connections[coarse.highest().unwrap()].max_z + 1e-10));
}

#[test]
fn each_family_is_born_as_a_tiny_sphere() {
    for (crossings, birth) in [(5, -1.586_068_8), (3, -1.584_536_5), (1, -1.576_003)] {
        let at = |offset: f64| {
            answer(&scenario(&format!("energy {} crossings {crossings} count 50", birth + offset))).into_set()
        };
        assert_eq!(at(-2e-6).status, Status::Empty);
        let born = at(2e-6);
        assert_eq!(born.status, Status::Closed);
        assert!(born.connections.iter().all(|connection| connection.max_z < 2e-3));
    }
}

#[test]
fn the_keep_out_sphere_cuts_a_set_from_its_surviving_pole() {
    let set = answer(&scenario("energy -1.578 crossings 3")).into_set();
    assert_eq!(
        (set.status, set.connections.iter().filter(|connection| connection.planar).count()),
        (Status::Cut, 1)
    );
    assert!(set.connections.len() >= 1000);
    assert_close(set.connections[set.closest().unwrap()].min_distance / KEEP_OUT, 1.000_5, 5e-4);
    set.connections.iter().step_by(199).for_each(|connection| assert_separates_fates(&set, connection));

    // Without the sphere the same set closes, and dips to 0.99 radii.
    let whole = answer(&scenario("energy -1.578 crossings 3 keep-out 0.5")).into_set();
    assert_eq!(whole.status, Status::Closed);
    assert_close(2.0 * whole.connections[whole.closest().unwrap()].min_distance / KEEP_OUT, 0.99, 0.01);
}

#[test]
fn a_surface_that_is_no_plain_sphere_is_checked_to_close() {
    for settings in ["system sun-earth energy -1.500433", "system sun-mars energy -1.500098431"] {
        let set = answer(&scenario(&format!("{settings} count 50"))).into_set();
        assert_eq!(
            (set.status, set.connections.iter().filter(|one| one.planar).count()),
            (Status::Closed, 4)
        );
        assert_separates_fates(&set, &set.connections[30]);
    }
    // One piece of this meets the keep-out sphere, and the other has four poles.
    assert_eq!(answer(&scenario("energy -1.575 from L1 to L1 count 10")).set().status, Status::Cut);
}

#[test]
fn a_piece_that_skims_the_planet_is_traced_whole() {
    let set = answer(&scenario("system sun-jupiter energy -1.516716258562 count 10")).into_set();
    assert_eq!((set.status, set.connections.iter().filter(|one| one.planar).count()), (Status::Closed, 4));
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    for settings in [
        "energy -1.585 count 6000",
        "energy -1.579 count 300",
        "energy -1.566 count 100",
        "jacobi 3.15 from L2 to L2 count 50",
        "energy -1.5844 method mesh mesh-points 3000 count 100",
    ] {
        let on = |threads| {
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| answer(&scenario(settings)).into_set())
        };
        let alone = on(1);
        assert!(alone == on(2) && alone == on(5));
    }
}

#[test]
fn a_stored_selection_is_found_again_at_any_resolution() {
    let (fine, coarse) = (answer(&scenario("energy -1.5755")), answer(&scenario("energy -1.5755 count 3")));
    for connection in fine.set().connections.iter().step_by(111) {
        let [_, y, z, _, py, pz] = connection.last_crossing;
        let found = coarse.nearest([y, z, py, pz]).unwrap();
        assert_close(distance(&found.last_crossing, &connection.last_crossing), 0.0, 1e-8);
        assert_eq!(found.planar, connection.planar);
    }
}

#[test]
fn a_trajectory_solves_the_equations_and_has_the_stated_properties() {
    let answer = answer(&scenario("energy -1.5843 count 20"));
    let (set, connection) = (answer.set(), &answer.set().connections[11]);
    let (trajectory, oracle) = (answer.trajectory(connection).unwrap(), Oracle { mu: set.mass_ratio });
    for part in [&trajectory.transfer, &trajectory.departure_orbit, &trajectory.arrival_orbit] {
        for pair in part.windows(2) {
            assert_close(distance(&oracle.after(pair[0].1, pair[1].0 - pair[0].0), &pair[1].1), 0.0, 1e-8);
        }
    }
    let [(start, leaves), (end, arrives)] = [trajectory.transfer[0], *trajectory.transfer.last().unwrap()];
    assert_close(end - start, connection.time_of_flight, 1e-9);
    // Each end is a fiber's length from its orbit.
    assert_close(distance(&leaves, &trajectory.departure_orbit.last().unwrap().1), 1.5e-3, 1e-3);
    assert_close(distance(&arrives, &trajectory.arrival_orbit[0].1), 1.5e-3, 1e-3);

    let heights = trajectory
        .transfer
        .iter()
        .map(|(_, state)| state[0] - set.mass_ratio + 1.0)
        .filter(|height| height.abs() > 1e-9)
        .collect::<Vec<_>>();
    assert_eq!(heights.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count(), 3);
    let nearest = trajectory
        .transfer
        .iter()
        .map(|(_, state)| distance(&state[..3], &[set.mass_ratio - 1.0, 0.0, 0.0]))
        .fold(1.0, f64::min);
    assert!(connection.min_distance <= nearest && nearest < 1.001 * connection.min_distance);
}

#[test]
fn the_regular_grid_holds_s1_and_s4_on_its_nodes() {
    let (answer, progress) = (answer(&scenario("energy -1.585 count 3")), Progress::default());
    for (is_departure, spacing) in [(true, 1e-3), (false, 5e-4)] {
        let grid = if is_departure {
            answer.departure_grid(spacing, &progress)
        } else {
            answer.arrival_grid(spacing, &progress)
        }
        .unwrap();
        assert!(grid.len() > 200 && count_apart(&grid, 1e-8) == grid.len());
        for connection in grid {
            let [s1, _, _, s4] = if is_departure { connection.departure } else { connection.arrival }
                .unwrap()
                .map(|s| s / spacing);
            assert_close((s1 - s1.round()).abs() + (s4 - s4.round()).abs(), 0.0, 1e-9);
            assert!(connection.residual <= 1e-10);
        }
    }
}

#[test]
fn answers_come_coarse_first_and_can_be_cancelled() {
    let (asked, mut sizes) = (scenario("energy -1.5844 count 20000"), Vec::new());
    study()
        .connections_in_stages(&asked, &Progress::default(), &mut |coarse| {
            sizes.push(coarse.set().connections.len())
        })
        .unwrap();
    assert!(sizes.len() >= 3 && sizes.is_sorted() && sizes[0] < 1000);

    let flag = AtomicBool::new(false);
    let listener = |stage, _| flag.store(stage == Stage::Trace, Ordering::Relaxed);
    let result =
        study().connections(&asked, &Progress::default().with_listener(&listener).cancelled_by(&flag));
    assert_eq!(result.err(), Some(Error::Cancelled));
}

#[test]
fn a_low_order_gets_a_warning_where_the_usual_one_would_be_set_aside() {
    let set = answer(&scenario("energy -1.575 order 10 count 10")).into_set();
    assert!(set.warnings[0].starts_with("Order 10 is too low"));
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn any_energy_in_the_papers_range_ends_closed_or_cut(energy in -1.58606..-1.574) {
        let set = answer(&scenario(&format!("energy {energy} count 100"))).into_set();
        prop_assert!(matches!(set.status, Status::Closed | Status::Cut) && set.connections.len() >= 100, "{}", set.message);
        assert_separates_fates(&set, &set.connections[57]);
    }
}

#[test]
fn other_systems_and_directions_match_their_references() {
    for (group, status) in
        [("reverse", Status::Closed), ("other-system", Status::Closed), ("homoclinic", Status::Cut)]
    {
        for reference in reference::group(group) {
            let set = answer(&reference.scenario()).into_set();
            assert_eq!(set.status, status);
            reference.assert_planar(&set, 1e-6);
            if reference.largest_z_at_last_crossing.is_some() {
                reference
                    .shares_of_largest_z(&set)
                    .into_iter()
                    .for_each(|share| assert_close(share, 1.0, 0.01));
            }
            assert_separates_fates(&set, &set.connections[77]);
        }
    }
}

#[test]
fn a_neck_that_has_barely_opened_has_no_connections() {
    for excess in [1e-15, 1e-12, 5e-10] {
        let energy = heteroclinic::System::EARTH_MOON.energy_at(heteroclinic::Point::L2) + excess;
        assert_eq!(answer(&scenario(&format!("energy {energy} crossings 5"))).set().status, Status::Empty);
    }
}

/// The figures of `docs/teaching.md` and `docs/first-steps.md` that no command there prints.
#[test]
fn the_exercises_have_the_answers_that_are_given() {
    let (set, system) =
        (answer(&scenario("energy -1.585 count 3")).into_set(), heteroclinic::System::EARTH_MOON);
    assert_eq!(system.spell_length(set.connections[set.closest().unwrap()].min_distance), "5,372 km");
    for connection in &set.connections {
        assert_close(connection.time_of_flight * system.time_days().unwrap(), 32.0, 1.0);
    }
    assert_close(system.energy_at(heteroclinic::Point::L1), -1.594_17, 5e-6);
}
