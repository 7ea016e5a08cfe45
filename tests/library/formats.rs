//! Stored data: a sample of each format as its first version wrote it, which must always open.

use crate::support::{assert_close, distance, seeded};
use heteroclinic::{
    ConnectionSet, Expansion, Export, Frame, Method, Point, Progress, Scenario, Study, System, Units,
};
use proptest::prelude::*;

#[test]
fn a_version_1_expansion_file_opens_and_gives_the_same_connections() {
    let stored =
        [&include_bytes!("../data/v1/earth-moon-L1.hcx")[..], include_bytes!("../data/v1/earth-moon-L2.hcx")];
    let (mut study, scenario) = (Study::default(), crate::support::scenario("energy -1.585 order 6 count 2"));
    stored.into_iter().for_each(|bytes| study.insert(Expansion::from_bytes(bytes).unwrap()));
    assert!(study.holds(&System::EARTH_MOON, Point::L1, 6) && study.holds(&System::EARTH_MOON, Point::L2, 6));
    let [read, computed] = [study, Study::default()]
        .map(|mut study| study.connections(&scenario, &Progress::default()).unwrap().into_set());
    assert_close(
        distance(&read.connections[0].last_crossing, &computed.connections[0].last_crossing),
        0.0,
        1e-9,
    );
}

#[test]
fn version_1_result_files_open_whole_and_give_trajectories() {
    for (stored, units) in [
        (include_str!("../data/v1/result.json"), Units::Nondimensional),
        (include_str!("../data/v1/past-series.json"), Units::Km),
    ] {
        let (set, mut written) = (ConnectionSet::read(stored.as_bytes()).unwrap(), Vec::new());
        let mut export = Export::default();
        export.units = units;
        export.write_set(&set, &mut written).unwrap();
        let [before, after] = [stored.as_bytes(), &written]
            .map(|bytes| serde_json::from_slice::<serde_json::Value>(bytes).unwrap());
        crate::pinned::assert_kept(&before, &after, "the file");

        let answer = crate::support::study().reopen(set, &Progress::default()).unwrap();
        for connection in &answer.set().connections {
            assert_close(
                answer.trajectory(connection).unwrap().transfer.last().unwrap().0,
                connection.time_of_flight,
                2e-4,
            );
        }
    }
    let [json, csv] =
        [&include_bytes!("../data/v1/past-series.json")[..], include_bytes!("../data/v1/past-series.csv")]
            .map(|bytes| ConnectionSet::read(bytes).unwrap());
    assert_eq!((json.connections, json.scenario), (csv.connections, csv.scenario));
}

#[test]
fn a_version_1_link_opens_and_keeps_its_defaults() {
    let (scenario, others) =
        Scenario::from_link("index.html#energy=-1.585&crossings=5&view=ends&select=closest").unwrap();
    assert_eq!(
        (scenario.energy, scenario.crossings, others),
        (Some(-1.585), Some(5), vec!["view".into(), "select".into()])
    );
    assert_eq!(
        (scenario.from, scenario.to, scenario.method, scenario.frame),
        (Point::L2, Point::L1, Method::Surface, Frame::Paper)
    );
    assert_eq!(
        (scenario.count, scenario.order, scenario.keep_out, scenario.system().unwrap()),
        (1000, 30, 2.0, System::EARTH_MOON)
    );
    assert_eq!(scenario.link(), "#energy=-1.585&crossings=5");
    assert_eq!(Scenario::from_link("# Energy = %E2%88%921,585 &CROSSINGS=5&v=1").unwrap().0, scenario);
    assert!(Scenario::from_link("#v=2").unwrap_err().to_string().contains("version \"2\""));
    assert!(Scenario::from_link(&"x".repeat(4001)).unwrap_err().to_string().contains("at most 4,000"));
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_link_reads_back_the_same(energy in -2.0..0.0, system in 0..System::NAMED.len(), count in 1..5_000_000_usize, xi in prop::option::of(1e-12..1.0), length_km in prop::option::of(1e-6..1e12), is_reversed: bool) {
        let mut scenario = Scenario::at_energy(energy);
        (scenario.system, scenario.count, scenario.match_tolerance) = (System::NAMED[system].name().map(String::from), count, xi);
        (scenario.length_km, scenario.polish) = (length_km, is_reversed);
        if is_reversed {
            (scenario.from, scenario.to, scenario.method) = (Point::L1, Point::L2, Method::Mesh);
        }
        prop_assert_eq!(Scenario::from_link(&scenario.link()).unwrap(), (scenario, Vec::new()));
    }

    #[test]
    fn any_text_is_read_or_refused_in_one_short_line(key in "energy|count|system|from|crossings|order", text in "\\PC{0,80}") {
        if let Err(error) = Scenario::from_link(&format!("#{key}={text}")).and_then(|(scenario, _)| scenario.check()) {
            prop_assert!(error.to_string().len() < 700 && !error.to_string().contains('\n'));
        }
    }
}
