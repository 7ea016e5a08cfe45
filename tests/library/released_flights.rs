//! What the release 0af2d40 added to the interface in `released.rs`, used as another crate would use it: transfers, journeys,
//! routes around the large body, and the real sky.
//!
//! A change that would break a user's program stops this file from compiling. Do not edit it to follow a change.

use crate::flight_files::sample;
use crate::released::{assert_fields, assert_traits, assert_types, assert_words};
use crate::support::{assert_close, distance};
use heteroclinic::{
    Answer, Burn, CatalogOrbit, Connection, ConnectionSet, EndOrbit, EphemerisFlight, EphemerisQuery, Error,
    Export, Figure, Format, Frame, JacobiConvention, Journey, JourneyPart, JourneyQuery, KeplerOrbit, Limit,
    OemVersion, OrbitCatalog, OrbitChoice, OrbitFamily, Piece, Point, Progress, Resonance, RouteQuery,
    Routes, Scenario, Selector, Stage, Status, Study, System, TableOptions, TimeSystem, Transfer,
    TransferOrbit, TransferQuery, Transfers, Via,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::fmt::{Debug, Display};
use std::io;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::str::FromStr;

type Result<T> = std::result::Result<T, Error>;
type State = [f64; 6];
type TimedStates = Vec<(f64, State)>;

#[test]
fn types_keep_their_traits() {
    assert_traits!(
        Burn, EphemerisFlight, EphemerisQuery, JacobiConvention, Journey, JourneyPart, JourneyQuery, KeplerOrbit,
        Limit, OemVersion, OrbitChoice, Piece, Resonance, TableOptions, TimeSystem, Transfer, TransferOrbit,
        TransferQuery, Transfers, Via
        => Debug + Clone + PartialEq + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe
    );
    assert_traits!(KeplerOrbit, OrbitChoice => Copy);
    assert_traits!(JacobiConvention, Limit, OemVersion, Resonance, TimeSystem, Via => Copy + Eq);
    assert_traits!(Resonance => Ord + Into<String> + TryFrom<String, Error = Error>);
    assert_traits!(
        EphemerisQuery, JacobiConvention, JourneyQuery, OemVersion, TableOptions, TimeSystem, TransferQuery, Via
        => Default
    );
    assert_traits!(
        Burn, JacobiConvention, KeplerOrbit, Limit, Piece, Resonance, Transfer, TransferOrbit, Transfers, Via
        => Serialize + DeserializeOwned
    );
    assert_traits!(EphemerisFlight, Journey, JourneyPart => Serialize);
    assert_traits!(OrbitChoice, Resonance, TimeSystem => FromStr<Err = Error> + Display);
    assert_traits!(Via => Display);
    assert_traits!(OrbitChoice => for<'a> From<&'a CatalogOrbit>);
}

#[test]
fn structs_keep_their_fields() {
    assert_fields!(Burn { after: State, before: State, time: f64 });
    assert_fields!(CatalogOrbit { correction: Option<f64> });
    assert_fields!(Connection { exact: bool, large_body_orbit: Option<KeplerOrbit>, polished: bool });
    assert_fields!(ConnectionSet { pieces: Vec<Piece>, resonances: Vec<Resonance> });
    assert_fields!(EndOrbit { rotation_number: Option<f64> });
    assert_fields!(EphemerisFlight {
        arrival: String,
        burn: Option<String>,
        center: &'static str,
        crossings: usize,
        delta_v_m_s: Option<f64>,
        departure: String,
        end: String,
        format_version: u32,
        link: String,
        min_distance_km: f64,
        moved_km: f64,
        position_defect_m: f64,
        segments: Vec<TimedStates>,
        start: String,
        time_system: String,
        turns: usize,
        velocity_defect_mm_s: f64,
    });
    assert_fields!(EphemerisQuery { epoch: String, time_system: TimeSystem, turns: usize });
    assert_fields!(Export {
        center_name: Option<String>,
        oem_version: OemVersion,
        time_system: TimeSystem,
    });
    assert_fields!(Journey {
        defect: f64,
        energy: f64,
        format_version: u32,
        frame: Frame,
        jacobi: f64,
        link: String,
        mass_ratio: f64,
        min_distance: f64,
        parts: [JourneyPart; 3],
        scenario: Scenario,
        semimajor_axes: Vec<f64>,
        states: TimedStates,
        turns: [usize; 2],
    });
    assert_fields!(JourneyPart { large_body_orbit: Option<KeplerOrbit>, times: [f64; 2], via: Via });
    assert_fields!(JourneyQuery {
        exterior: Option<Resonance>,
        interior: Option<Resonance>,
        turns: [usize; 2],
    });
    assert_fields!(KeplerOrbit {
        eccentricity: f64,
        inclination_deg: f64,
        resonance: Resonance,
        semimajor_axis: f64,
    });
    assert_fields!(OrbitCatalog { notes: Vec<String> });
    assert_fields!(Piece {
        eccentricity: [f64; 2],
        inclination_deg: [f64; 2],
        resonance: Resonance,
        semimajor_axis: [f64; 2],
        status: Status,
        time_of_flight: [f64; 2],
    });
    assert_fields!(Resonance { body: u32, craft: u32 });
    assert_fields!(Scenario {
        jacobi_convention: JacobiConvention,
        longest_flight: Option<f64>,
        resonance: Option<Resonance>,
        via: Via,
    });
    assert_fields!(TableOptions { columns: Option<Vec<String>>, scenario: Scenario });
    assert_fields!(Transfer {
        arrival_phase: f64,
        burn: Burn,
        delta_v: f64,
        delta_v_m_s: Option<f64>,
        departure_phase: f64,
        limit: Option<Limit>,
        max_z: f64,
        min_distance: f64,
        residual: f64,
        time_of_flight: f64,
    });
    assert_fields!(TransferOrbit {
        amplitudes: [f64; 3],
        family: Option<OrbitFamily>,
        jacobi: f64,
        period: f64,
        point: Point,
        stability_index: f64,
        state: State,
    });
    assert_fields!(TransferQuery {
        arrival: Option<OrbitChoice>,
        departure: Option<OrbitChoice>,
        least_altitude: Option<f64>,
        longest_flight: Option<f64>,
    });
    assert_fields!(Transfers {
        arrival_orbit: TransferOrbit,
        departure_orbit: TransferOrbit,
        format_version: u32,
        frame: Frame,
        least_distance: f64,
        link: String,
        longest_flight: f64,
        mass_ratio: f64,
        message: String,
        scenario: Scenario,
        transfers: Vec<Transfer>,
        warnings: Vec<String>,
    });
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn functions_keep_their_types() {
    assert_types! {
        Resonance::new => fn(u32, u32) -> Resonance;
        Via::point => fn(Via) -> Option<Point>;
        System::spell_periodic => fn(&System, &TransferOrbit) -> String;
        System::spell_speed => fn(&System, f64) -> String;
        Scenario::going => fn(Scenario, Via) -> Scenario;
        Scenario::uses_series => fn(&Scenario) -> bool;
        Connection::key => fn(&Connection, Frame) -> [f64; 4];
        RouteQuery::has_own_tube => fn(&RouteQuery) -> bool;
        Figure::uses => fn(&Figure, &str) -> bool;

        Study::routes => fn(&mut Study, &Scenario, &RouteQuery, &Progress) -> Result<Routes>;
        Study::transfers => fn(&Study, &Scenario, &TransferQuery, &Progress) -> Result<Transfers>;
        Study::journey => fn(&Study, &Scenario, &JourneyQuery, &Progress) -> Result<Journey>;

        TransferQuery::set => fn(&mut TransferQuery, &str, &str) -> Result<()>;
        TransferQuery::link => fn(&TransferQuery, &Scenario) -> String;
        Transfers::row => fn(&Transfers, usize) -> Result<&Transfer>;
        Transfers::legs => fn(&Transfers, &Transfer) -> Result<[TimedStates; 2]>;
        Transfers::spell => fn(&Transfers, &Transfer) -> Result<[String; 5]>;
        Transfers::in_frame => fn(Transfers, Frame) -> Transfers;
        Transfers::is_in => fn(&[u8]) -> bool;
        Transfers::read => fn(&[u8]) -> Result<Transfers>;

        JourneyQuery::set => fn(&mut JourneyQuery, &str, &str) -> Result<()>;
        JourneyQuery::check => fn(&JourneyQuery, &Scenario) -> Result<()>;
        Journey::in_frame => fn(Journey, Frame) -> Journey;
        Journey::story => fn(&Journey) -> Result<Vec<String>>;

        EphemerisQuery::at => fn(&str) -> EphemerisQuery;
        EphemerisQuery::set => fn(&mut EphemerisQuery, &str, &str) -> Result<()>;
        EphemerisQuery::check => fn(&EphemerisQuery, &Scenario) -> Result<()>;
        EphemerisFlight::message => fn(&EphemerisFlight) -> String;
        Answer::ephemeris_flight
            => fn(&Answer, &Connection, &EphemerisQuery, &Progress) -> Result<EphemerisFlight>;
        Transfers::ephemeris_flight
            => fn(&Transfers, &Transfer, &EphemerisQuery, &Progress) -> Result<EphemerisFlight>;

        Export::write_transfers => fn(&Export, &Transfers, io::Sink) -> io::Result<()>;
        Export::write_transfer => fn(&Export, &Transfers, &Transfer, io::Sink) -> io::Result<()>;
        Export::write_journey => fn(&Export, &Journey, io::Sink) -> io::Result<()>;
        Export::write_ephemeris_flight => fn(&Export, &EphemerisFlight, io::Sink) -> io::Result<()>;
        TableOptions::set => fn(&mut TableOptions, &str, &str) -> Result<()>;
        OrbitCatalog::read_with => fn(&[u8], &TableOptions, &Progress) -> Result<OrbitCatalog>;
    }
}

#[test]
fn enums_keep_their_variants_and_their_defaults() {
    assert_words(&[Via::Near, Via::Interior, Via::Exterior], "near interior exterior");
    assert_words(&[JacobiConvention::Jpl, JacobiConvention::Koon], "jpl koon");
    assert_words(
        &[Limit::LongestFlight, Limit::LeastAltitude, Limit::DepartureOrbit, Limit::ArrivalOrbit],
        "longest-flight least-altitude departure-orbit arrival-orbit",
    );
    assert_words(&[OrbitFamily::NorthernHalo, OrbitFamily::SouthernHalo], "northern-halo southern-halo");
    assert_words(&[Stage::Dates], "dates");
    assert_words(&[Resonance::new(6, 4)], "3:2");
    for (system, word) in [(TimeSystem::Tdb, "TDB"), (TimeSystem::Utc, "UTC")] {
        assert_eq!((system.to_string().as_str(), word.parse()), (word, Ok(system)));
    }
    assert_eq!((Via::default(), JacobiConvention::default()), (Via::Near, JacobiConvention::Jpl));
    assert_eq!((OemVersion::default(), TimeSystem::default()), (OemVersion::V2, TimeSystem::Tdb));
    assert_eq!((EphemerisQuery::default().turns, JourneyQuery::default().turns), (2, [1, 1]));
}

fn written(format: Format, write: impl Fn(&Export, &mut Vec<u8>) -> io::Result<()>) -> String {
    let (mut export, mut file) = (Export::default(), Vec::new());
    export.format = format;
    write(&export, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn a_program_finds_transfers_saves_them_and_flies_one_in_both_models() {
    let (scenario, progress, mut query) =
        (Scenario::default(), Progress::default(), TransferQuery::default());
    query.departure = Some("L2:northern-halo:15250".parse().unwrap());
    query.set("arrival", "L1:northern-halo:20000").unwrap();
    query.longest_flight = Some(25.0);
    let list = Study::default().transfers(&scenario, &query, &progress).unwrap();
    assert_eq!(list.link, format!("index.html{}", query.link(&scenario)));

    let cheapest = list.row(1).unwrap();
    assert!(cheapest.limit == Some(Limit::LongestFlight) && list.row(0).is_err());
    assert_eq!(list.spell(cheapest).unwrap()[..2], ["83.25 m/s", "25.00 days"]);
    assert_eq!(System::EARTH_MOON.spell_speed(cheapest.delta_v), "83.25 m/s");
    assert_eq!(
        System::EARTH_MOON.spell_periodic(&list.departure_orbit),
        "L2 northern halo orbit, z amplitude 15,250 km, C = 3.14551, stability index 539.9"
    );
    let [leaving, arriving] = list.legs(cheapest).unwrap();
    assert_close(distance(&leaving.last().unwrap().1, &cheapest.burn.before), 0.0, 1e-12);
    assert_close(distance(&arriving[0].1, &cheapest.burn.after), 0.0, 1e-12);
    assert_eq!(list.clone().in_frame(Frame::Jpl).transfers[0].burn.before[0], -cheapest.burn.before[0]);

    let file = written(Format::Json, |export, file| export.write_transfers(&list, file));
    assert!(Transfers::is_in(file.as_bytes()) && !Transfers::is_in(sample("set.json").as_bytes()));
    assert_eq!(Transfers::read(file.as_bytes()).unwrap(), list);
    let legs = written(Format::Oem, |export, file| export.write_transfer(&list, cheapest, file));
    assert_eq!(legs.matches("META_START").count(), 2);

    let real = list.ephemeris_flight(cheapest, &EphemerisQuery::at("2030-01-31"), &progress).unwrap();
    assert!(real.segments.len() == 2 && real.burn.is_some() && real.message().contains(" burns "));
}

#[test]
fn a_program_takes_a_halo_from_a_table_and_flies_its_route_in_the_real_sky() {
    let (progress, mut options) = (Progress::default(), TableOptions::default());
    options.set("columns", "x,z,vy,period").unwrap();
    options.set("system", "earth-moon").unwrap();
    // The samples' L2 halo, to five decimals.
    let table = OrbitCatalog::read_with(b"1.17932 0.03913 -0.16414 3.40293", &options, &progress).unwrap();
    let halo = &table.orbits[0];
    assert!(halo.point == Some(Point::L2) && halo.correction.is_some_and(|change| change < 1e-4));
    let choice = OrbitChoice::from(halo);
    assert_eq!(choice.to_string().parse(), Ok(choice));

    let (mut study, mut query) = (Study::default(), RouteQuery::default());
    assert!(!query.has_own_tube());
    query.departure = Some((OrbitFamily::NorthernHalo, 15_250.0));
    assert!(query.has_own_tube());
    let mut scenario = Scenario::default();
    scenario.set("method", "fates").unwrap();
    let set = study.routes(&scenario, &query, &progress).unwrap().set;
    assert_close(set.jacobi, halo.jacobi, 1e-4);
    assert!(set.connections.len() == 2 && set.connections.iter().all(|route| route.exact && !route.polished));
    let [_, y, z, _, py, pz] = set.connections[0].last_crossing;
    assert_eq!(set.connections[0].key(set.frame), [y, z, py, pz]);

    let mut when = EphemerisQuery::at("2030-01-31");
    when.set("time-system", "utc").unwrap();
    when.turns = 0;
    assert!(when.check(&set.scenario).is_ok() && EphemerisQuery::default().check(&set.scenario).is_err());
    let answer = study.reopen(set, &progress).unwrap();
    let real =
        answer.ephemeris_flight(&answer.select(Selector::Index(0)).unwrap(), &when, &progress).unwrap();
    assert_eq!((real.center, real.time_system.as_str(), real.crossings), ("Moon", "UTC", 1));
    assert!(real.message().starts_with("It leaves on 2030-01-31 00:00"));

    let (mut export, mut file) = (Export::default(), Vec::new());
    export.set("oem-version", "1.0").unwrap();
    assert_eq!(export.oem_version, OemVersion::V1);
    export.format = Format::Oem;
    export.write_ephemeris_flight(&real, &mut file).unwrap();
    assert!(file.starts_with(b"CCSDS_OEM_VERS = 1.0"));
}

#[test]
fn a_program_goes_around_the_large_body_and_makes_a_journey() {
    let near = Scenario::at_energy(-1.575);
    let inside = near.clone().going(Via::Interior);
    assert_eq!([Some(inside.from), Some(inside.to), Via::Interior.point()], [Some(Point::L1); 3]);
    assert!(near.uses_series() && !inside.uses_series() && inside.via.to_string() == "interior");

    let two_to_one = Resonance::try_from("4:2".to_string()).unwrap();
    assert_eq!((two_to_one.craft, two_to_one.body, String::from(two_to_one)), (2, 1, "2:1".into()));
    let set = ConnectionSet::read(sample("interior-set.json").as_bytes()).unwrap();
    assert_eq!((&set.resonances[..], set.pieces[0].status), (&[two_to_one][..], Status::Closed));
    assert_eq!(set.connections[0].large_body_orbit.unwrap().resonance, two_to_one);

    let mut query = JourneyQuery::default();
    query.set("interior", "2:1").unwrap();
    assert!(query.check(&near).is_ok() && query.check(&inside).is_err());
    let journey = Study::default().journey(&near, &query, &Progress::default()).unwrap();
    assert_eq!(journey.parts.each_ref().map(|part| part.via), [Via::Exterior, Via::Near, Via::Interior]);
    let story = journey.story().unwrap();
    assert!(story.len() == 5 && story[4].contains("2:1 resonance"), "{story:?}");
    let table = written(Format::Csv, |export, file| export.write_journey(&journey, file));
    assert_eq!([table.lines().count() - 1, journey.semimajor_axes.len()], [journey.states.len(); 2]);
    assert_eq!(journey.clone().in_frame(Frame::Jpl).states[0].1[0], -journey.states[0].1[0]);
}

#[test]
fn a_program_asks_which_settings_a_figure_uses() {
    let figure: Figure = "libration-points".parse().unwrap();
    assert!(figure.uses("system") && !figure.uses("count"));
}
