//! Other systems, Hill's problem, and the atlas.

use crate::fates::assert_separates_fates;
use crate::support::{answer, assert_close, scenario, seeded, study};
use heteroclinic::{ConnectionSet, Expansion, Point, Progress, Property, Scenario, Status, Study, System};
use proptest::prelude::*;

/// The set a little above the birth of the family with the fewest crossings that is born within the usual range.
fn newborn(mut asked: Scenario) -> Option<ConnectionSet> {
    let (mut study, progress) = (Study::default(), Progress::default());
    let birth = *study.landmarks(&asked, &progress).unwrap().births.first()?;
    let scale = (asked.system().unwrap().mass_ratio() / 0.01215).powf(2.0 / 3.0);
    (asked.energy, asked.count) = (Some(birth.energy + 5e-5 * scale), 30);
    let set = study.connections(&asked, &progress).unwrap().into_set();
    assert!(matches!(set.status, Status::Closed | Status::Cut), "{asked:?}: {}", set.message);
    assert_separates_fates(&set, &set.connections[17]);
    Some(set)
}

#[test]
fn every_named_system_with_room_has_a_set() {
    for name in System::NAMED.iter().filter_map(System::name) {
        assert_eq!(newborn(scenario(&format!("system {name}"))).is_none(), name == "mars-phobos", "{name}");
    }
    let phobos = System::named("mars-phobos").unwrap().energy_at(Point::L2) + 1e-6;
    let set = answer(&scenario(&format!("system mars-phobos energy {phobos} order 12"))).into_set();
    assert!(set.status == Status::Empty && set.message.contains("inside the keep-out sphere"));
}

proptest! {
    #![proptest_config(seeded(5))]

    #[test]
    fn so_has_any_mass_ratio(exponent in -7.0..-1.0) {
        let asked = scenario(&format!("mass-ratio {}", 10.0_f64.powf(exponent)));
        prop_assert!(newborn(asked).is_some());
    }
}

#[test]
fn the_series_serve_even_two_nearly_equal_bodies() {
    let energy = System::with_mass_ratio(0.49).unwrap().energy_at(Point::L2) + 0.012;
    let set = answer(&scenario(&format!("mass-ratio 0.49 energy {energy} count 10"))).into_set();
    assert!(set.status == Status::Closed && set.connections[7].departure.is_some());
    assert_separates_fates(&set, &set.connections[7]);
}

#[test]
fn sun_mars_rescaled_is_hills_problem_to_first_order() {
    // Hill's own figures: the points at 3^(−1/3), with the Jacobi constant 3^(4/3).
    assert_close(System::HILL.libration_points()[0][0], 3.0_f64.powf(-1.0 / 3.0), 1e-15);
    assert_close(-2.0 * System::HILL.energy_at(Point::L2), 3.0_f64.powf(4.0 / 3.0), 1e-14);
    let hill = answer(&scenario("system hill energy -2 keep-out 1 count 10")).into_set();
    assert_eq!((hill.status, hill.crossings), (Status::Closed, 3));

    let gap = |mu: f64| {
        let size = mu.cbrt();
        let energy = -0.5 * (1.0 - mu) * (3.0 - mu) - 2.0 * size * size;
        let set =
            answer(&scenario(&format!("mass-ratio {mu} energy {energy} keep-out 1 count 10"))).into_set();
        let measures = |set: &ConnectionSet, size: f64| {
            let [a, b, highest] = [0, 1, set.highest().unwrap()].map(|index| &set.connections[index]);
            [a.last_crossing[1], a.last_crossing[3], b.last_crossing[1], b.min_distance, highest.max_z]
                .map(|value| value / size)
        };
        crate::support::distance(&measures(&set, size), &measures(&hill, 1.0)) / size
    };
    // The difference is a few times μ^⅓, and stays so when μ^⅓ is halved.
    let mars = System::named("sun-mars").unwrap().mass_ratio();
    let (at_mars, at_an_eighth) = (gap(mars), gap(mars / 8.0));
    assert!(at_mars < 5.0, "{at_mars}");
    assert_close(at_an_eighth / at_mars, 1.0, 0.05);

    let file = Expansion::compute(&System::HILL, Point::L1, 4, &Progress::default()).unwrap().to_bytes();
    assert!(Expansion::from_bytes(&file).unwrap().covers(&System::HILL, Point::L1, 4));
}

#[test]
fn a_bare_mass_ratio_takes_physical_units() {
    let named = answer(&scenario("energy -1.578 count 5")).into_set();
    let units = "length-km 389703.264829278 time-s 382981.289129055 radius-km 1737.1";
    let bare = answer(&scenario(&format!("energy -1.578 count 5 mass-ratio 0.01215058560962404 {units}")))
        .into_set();
    assert_eq!((named.status, named.connections), (Status::Cut, bare.connections));
    assert!(
        scenario("mass-ratio 0.01 radius-km 5").system().unwrap_err().to_string().contains("needs length-km")
    );
    assert!(scenario("time-s 0").system().unwrap_err().to_string().contains("time-s 0.0 is out of range"));
}

#[test]
fn the_atlas_has_the_births_and_the_references_within_its_ranges() {
    let atlas = study().atlas(&Scenario::default(), &Progress::default()).unwrap();
    assert_eq!(atlas.families.len(), 3);
    for (family, (crossings, born)) in
        atlas.families.iter().zip([(5, -1.586_068_8), (3, -1.584_536_5), (1, -1.576_003)])
    {
        assert_eq!((family.crossings, family.samples.len()), (crossings, 10));
        assert_close(family.born, born, 1e-6);
        for reference in
            crate::reference::group("paper").iter().filter(|reference| reference.crossings == crossings)
        {
            let [least, most] = family.range(Property::ClosestApproach).unwrap();
            assert!((least..most).contains(&reference.min_distance.unwrap()));
            assert!(reference.max_z.unwrap() < family.range(Property::ZAmplitude).unwrap()[1]);
        }
    }
    assert!((-1.56..-1.55).contains(&atlas.families[2].meets_keep_out.unwrap()));
    // The whole traced set is the other method.
    for sample in [&atlas.families[1].samples[4], &atlas.families[2].samples[7]] {
        let whole = answer(&scenario(&format!("energy {} count 500", sample.energy)));
        for property in [Property::TimeOfFlight, Property::ClosestApproach, Property::ZAmplitude] {
            let mut values: Vec<f64> = whole.set().connections.iter().map(|one| property.of(one)).collect();
            values.sort_by(f64::total_cmp);
            let [ours, theirs] = [sample.range(property), [values[0], values[values.len() - 1]]];
            (0..2).for_each(|end| assert_close(ours[end], theirs[end], 2e-3 * theirs[1]));
        }
    }
    let contact = atlas.families[1].meets_keep_out.unwrap();
    let status =
        |offset: f64| answer(&scenario(&format!("energy {} count 5", contact + offset))).set().status;
    assert_eq!([status(-2e-6), status(2e-6)], [Status::Closed, Status::Cut]);
}
