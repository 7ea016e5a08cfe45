//! The public interface of version 0.1.0, used as another crate would use it.
//!
//! Each signature, field, variant and trait is named here with its type, so a change that would break a user's
//! program stops this file from compiling. Add to it when the interface grows; do not edit it to follow a change.

use crate::support::{assert_close, distance, study};
use heteroclinic::{
    Answer, Atlas, AtlasFamily, AtlasSample, Birth, CatalogOrbit, CenterManifold, Connection, ConnectionSet,
    EndOrbit, Error, Expansion, ExpansionReader, Export, Figure, Format, Frame, Landmarks, MAX_FILE_BYTES,
    Method, OrbitCatalog, OrbitFamily, OrbitRange, PeriodicFamily, PeriodicOrbit, Point, Progress, Property,
    RouteQuery, Routes, Scenario, SearchReport, Selector, Stage, Status, Study, System, Trajectory, Units,
};
use serde::Serialize;
use serde::de::DeserializeOwned;
use std::cell::RefCell;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::io;
use std::str::FromStr;
use std::sync::LazyLock;
use std::sync::atomic::AtomicBool;

type Result<T> = std::result::Result<T, Error>;
type State = [f64; 6];
type TimedStates = Vec<(f64, State)>;

/// Compiles only if each of the types has all of the traits.
macro_rules! assert_traits {
    ($($kind:ty),+ => $($traits:tt)+) => {{
        fn has_traits<T: $($traits)+>() {}
        $(has_traits::<$kind>();)+
    }};
}

/// Compiles only if the type has these public fields, of exactly these types.
macro_rules! assert_fields {
    ($kind:ty { $($field:ident: $field_type:ty),+ $(,)? }) => {
        $(let _: fn($kind) -> $field_type = |value| value.$field;)+
    };
}

/// Compiles only if each function or constant has the type beside it.
macro_rules! assert_types {
    ($($item:path => $item_type:ty;)+) => {
        $(let _: $item_type = $item;)+
    };
}

pub(crate) use {assert_fields, assert_traits, assert_types};

static ANSWER: LazyLock<Answer> = LazyLock::new(|| {
    let mut scenario = Scenario::at_energy(-1.585);
    scenario.count = 8;
    let mut answer = study().connections(&scenario, &Progress::default()).unwrap();
    answer.label(&Progress::default()).unwrap();
    answer
});

#[test]
fn types_keep_their_traits() {
    assert_traits!(
        Atlas, AtlasFamily, AtlasSample, Birth, CatalogOrbit, Connection, ConnectionSet, EndOrbit, Error,
        Expansion, Export, Format, Frame, Landmarks, Method, OrbitCatalog, OrbitFamily, OrbitRange,
        PeriodicFamily, PeriodicOrbit, Point, Property, RouteQuery, Routes, Scenario, SearchReport, Selector,
        Stage, Status, System, Trajectory, Units
        => Debug + Clone + PartialEq + Send + Sync
    );
    assert_traits!(Answer, CenterManifold, ExpansionReader, Figure, Study => Send + Sync);
    assert_traits!(Answer, Study => Clone);
    assert_traits!(ExpansionReader, Figure => Debug);
    assert_traits!(Birth, EndOrbit, Figure, Progress<'static>, Selector => Copy);
    assert_traits!(
        Format, Frame, Method, OrbitFamily, PeriodicFamily, Point, Property, Stage, Status, Units => Copy + Eq
    );
    assert_traits!(SearchReport => Eq);
    assert_traits!(Point => Hash);
    assert_traits!(
        ExpansionReader, Export, Format, Frame, Method, Progress<'static>, Property, RouteQuery, Scenario, Study,
        Units
        => Default
    );
    assert_traits!(
        Connection, ConnectionSet, EndOrbit, Frame, Method, OrbitFamily, PeriodicFamily, Point, Property,
        Scenario, SearchReport, Status
        => Serialize + DeserializeOwned
    );
    assert_traits!(
        Atlas, AtlasFamily, AtlasSample, Birth, CatalogOrbit, Landmarks, OrbitRange, PeriodicOrbit, Routes, Stage
        => Serialize
    );
    assert_traits!(Selector => DeserializeOwned);
    assert_traits!(Figure, Point, Property, Selector => FromStr<Err = Error>);
    assert_traits!(OrbitFamily, Point => Display);
    assert_traits!(Error => std::error::Error);
}

#[test]
fn structs_keep_their_fields() {
    assert_fields!(Scenario {
        energy: Option<f64>,
        jacobi: Option<f64>,
        system: Option<String>,
        mass_ratio: Option<f64>,
        length_km: Option<f64>,
        time_s: Option<f64>,
        radius_km: Option<f64>,
        from: Point,
        to: Point,
        crossings: Option<usize>,
        method: Method,
        count: usize,
        order: usize,
        keep_out: f64,
        mesh_points: Option<usize>,
        match_tolerance: Option<f64>,
        polish: bool,
        frame: Frame,
    });
    assert_fields!(ConnectionSet {
        format_version: u32,
        frame: Frame,
        mass_ratio: f64,
        energy: f64,
        jacobi: f64,
        from: Point,
        to: Point,
        crossings: u32,
        status: Status,
        message: String,
        warnings: Vec<String>,
        scenario: Scenario,
        search: Option<SearchReport>,
        connections: Vec<Connection>,
    });
    assert_fields!(Connection {
        planar: bool,
        departure: Option<[f64; 4]>,
        arrival: Option<[f64; 4]>,
        last_crossing: State,
        time_of_flight: f64,
        min_distance: f64,
        max_z: f64,
        residual: f64,
        error_estimate: f64,
        departure_orbit: Option<EndOrbit>,
        arrival_orbit: Option<EndOrbit>,
    });
    assert_fields!(EndOrbit { family: OrbitFamily, amplitudes: [f64; 3], amplitudes_km: Option<[f64; 3]> });
    assert_fields!(SearchReport {
        mesh_points: [usize; 2],
        guesses: usize,
        dropped: usize,
        found: usize,
        on_surface: usize,
        further_surfaces: usize,
    });
    assert_fields!(Trajectory {
        transfer: TimedStates,
        departure_orbit: TimedStates,
        arrival_orbit: TimedStates
    });
    assert_fields!(RouteQuery {
        departure: Option<(OrbitFamily, f64)>,
        arrival: Option<(OrbitFamily, f64)>,
        least_altitude: Option<f64>,
        longest_flight: Option<f64>,
    });
    assert_fields!(Routes {
        departure_orbit: Option<EndOrbit>,
        arrival_orbit: Option<EndOrbit>,
        departures: Vec<OrbitRange>,
        arrivals: Vec<OrbitRange>,
        nearest: Option<Connection>,
        set: ConnectionSet,
    });
    assert_fields!(OrbitRange { family: OrbitFamily, z_amplitude: [f64; 2] });
    assert_fields!(PeriodicOrbit {
        family: PeriodicFamily,
        state: State,
        period: f64,
        stability: [f64; 2],
        fixed_point: Option<[f64; 2]>,
    });
    assert_fields!(Atlas { mass_ratio: f64, from: Point, to: Point, scenario: Scenario, families: Vec<AtlasFamily> });
    assert_fields!(AtlasFamily { crossings: u32, born: f64, meets_keep_out: Option<f64>, samples: Vec<AtlasSample> });
    assert_fields!(AtlasSample {
        energy: f64,
        status: Status,
        time_of_flight: [f64; 2],
        min_distance: [f64; 2],
        max_z: [f64; 2],
    });
    assert_fields!(Landmarks { halos: Vec<(Point, f64)>, births: Vec<Birth> });
    assert_fields!(Birth { crossings: u32, energy: f64 });
    assert_fields!(Export { format: Format, units: Units, epoch: Option<String>, created_s: i64 });
    assert_fields!(OrbitCatalog { scenario: Scenario, orbits: Vec<CatalogOrbit> });
    assert_fields!(CatalogOrbit {
        row: usize,
        id: Option<usize>,
        state: State,
        jacobi: f64,
        period: f64,
        point: Option<Point>,
        reason: Option<String>,
    });
}

#[test]
#[allow(clippy::type_complexity, reason = "the types are what is tested")]
fn functions_and_constants_keep_their_types() {
    assert_types! {
        MAX_FILE_BYTES => u64;
        Stage::label => fn(Stage) -> &'static str;
        Progress::with_listener => fn(Progress<'static>, &'static dyn Fn(Stage, f64)) -> Progress<'static>;
        Progress::cancelled_by => fn(Progress<'static>, &'static AtomicBool) -> Progress<'static>;
        Frame::of_paper_state => fn(Frame, State) -> State;
        Frame::to_paper_state => fn(Frame, State) -> State;

        System::EARTH_MOON => System;
        System::HILL => System;
        System::NAMED => &'static [System];
        System::named => fn(&str) -> Result<System>;
        System::with_mass_ratio => fn(f64) -> Result<System>;
        System::name => fn(&System) -> Option<&'static str>;
        System::title => fn(&System) -> String;
        System::key => fn(&System) -> String;
        System::body_names => fn(&System) -> [String; 2];
        System::mass_ratio => fn(&System) -> f64;
        System::length_km => fn(&System) -> Option<f64>;
        System::time_days => fn(&System) -> Option<f64>;
        System::radius => fn(&System) -> f64;
        System::libration_points => fn(&System) -> [[f64; 2]; 5];
        System::energy_at => fn(&System, Point) -> f64;
        System::spell_length => fn(&System, f64) -> String;
        System::spell_time => fn(&System, f64) -> String;
        System::spell_orbit => fn(&System, &EndOrbit) -> String;

        Expansion::DEFAULT_ORDER => usize;
        Expansion::compute => fn(&System, Point, usize, &Progress) -> Result<Expansion>;
        Expansion::point => fn(&Expansion) -> Point;
        Expansion::order => fn(&Expansion) -> usize;
        Expansion::covers => fn(&Expansion, &System, Point, usize) -> bool;
        Expansion::to_bytes => fn(&Expansion) -> Vec<u8>;
        Expansion::from_bytes => fn(&[u8]) -> Result<Expansion>;
        ExpansionReader::push => fn(&mut ExpansionReader, &[u8]) -> Result<()>;
        ExpansionReader::so_far => fn(&ExpansionReader) -> Option<&Expansion>;
        ExpansionReader::finish => fn(ExpansionReader) -> Result<Expansion>;

        Scenario::at_energy => fn(f64) -> Scenario;
        Scenario::set => fn(&mut Scenario, &str, &str) -> Result<()>;
        Scenario::system => fn(&Scenario) -> Result<System>;
        Scenario::check => fn(&Scenario) -> Result<()>;
        Scenario::link => fn(&Scenario) -> String;
        Scenario::from_link => fn(&str) -> Result<(Scenario, Vec<String>)>;

        Study::insert => fn(&mut Study, Expansion);
        Study::holds => fn(&Study, &System, Point, usize) -> bool;
        Study::connections => fn(&mut Study, &Scenario, &Progress) -> Result<Answer>;
        Study::connections_in_stages
            => fn(&mut Study, &Scenario, &Progress, &mut dyn FnMut(&Answer)) -> Result<Answer>;
        Study::reopen => fn(&mut Study, ConnectionSet, &Progress) -> Result<Answer>;
        Study::center_manifold => fn(&mut Study, &Scenario, Point, &Progress) -> Result<CenterManifold>;
        Study::atlas => fn(&mut Study, &Scenario, &Progress) -> Result<Atlas>;
        Study::landmarks => fn(&mut Study, &Scenario, &Progress) -> Result<Landmarks>;

        Answer::set => fn(&Answer) -> &ConnectionSet;
        Answer::into_set => fn(Answer) -> ConnectionSet;
        Answer::departure_grid => fn(&Answer, f64, &Progress) -> Result<Vec<Connection>>;
        Answer::arrival_grid => fn(&Answer, f64, &Progress) -> Result<Vec<Connection>>;
        Answer::trajectory => fn(&Answer, &Connection) -> Result<Trajectory>;
        Answer::label => fn(&mut Answer, &Progress) -> Result<()>;
        Answer::routes => fn(&Answer, &RouteQuery, &Progress) -> Result<Routes>;
        Answer::select => fn(&Answer, Selector) -> Result<Connection>;
        Answer::nearest => fn(&Answer, [f64; 4]) -> Option<Connection>;
        Answer::nearest_to => fn(&Answer, &CatalogOrbit, &Progress) -> Result<ConnectionSet>;

        ConnectionSet::closest => fn(&ConnectionSet) -> Option<usize>;
        ConnectionSet::highest => fn(&ConnectionSet) -> Option<usize>;
        ConnectionSet::in_frame => fn(ConnectionSet, Frame) -> ConnectionSet;
        ConnectionSet::with_units => fn(ConnectionSet, Option<f64>, Option<f64>) -> Result<ConnectionSet>;
        ConnectionSet::write_json => fn(&ConnectionSet, io::Sink) -> io::Result<()>;
        ConnectionSet::read => fn(&[u8]) -> Result<ConnectionSet>;
        Property::of => fn(Property, &Connection) -> f64;
        RouteQuery::set => fn(&mut RouteQuery, &str, &str) -> Result<()>;
        AtlasFamily::range => fn(&AtlasFamily, Property) -> Option<[f64; 2]>;
        AtlasSample::range => fn(&AtlasSample, Property) -> [f64; 2];

        CenterManifold::periodic_orbits => fn(&CenterManifold) -> Vec<PeriodicOrbit>;
        CenterManifold::portrait => fn(&CenterManifold, usize, &Progress) -> Result<Vec<Vec<[f64; 2]>>>;
        CenterManifold::orbit => fn(&CenterManifold, [f64; 2], f64) -> Result<TimedStates>;
        CenterManifold::boundary => fn(&CenterManifold) -> Vec<Vec<([f64; 4], State)>>;
        CenterManifold::orbit_errors => fn(&CenterManifold, &[[f64; 4]], &Progress) -> Result<Vec<f64>>;
        CenterManifold::largest_orbit_error => fn(&CenterManifold, &Progress) -> Result<f64>;

        Export::set => fn(&mut Export, &str, &str) -> Result<()>;
        Export::check_set => fn(&Export, &Scenario) -> Result<()>;
        Export::check_trajectory => fn(&Export, &Scenario) -> Result<()>;
        Export::write_set => fn(&Export, &ConnectionSet, io::Sink) -> io::Result<()>;
        Export::write_routes => fn(&Export, &Routes, io::Sink) -> io::Result<()>;
        Export::write_atlas => fn(&Export, &Atlas, io::Sink) -> io::Result<()>;
        Export::write_nearest => fn(&Export, &CatalogOrbit, &ConnectionSet, io::Sink) -> io::Result<()>;
        Export::write_trajectory
            => fn(&Export, &ConnectionSet, &Connection, &Trajectory, io::Sink) -> io::Result<()>;
        OrbitCatalog::read => fn(&[u8], &Progress) -> Result<OrbitCatalog>;
        OrbitCatalog::choose => fn(&OrbitCatalog, usize) -> Result<(&CatalogOrbit, Scenario)>;
        OrbitCatalog::write_json => fn(&OrbitCatalog, io::Sink) -> io::Result<()>;

        Figure::ALL => &'static [Figure];
        Figure::FURTHER => &'static [Figure];
        Figure::name => fn(&Figure) -> &'static str;
        Figure::description => fn(&Figure) -> &'static str;
        Figure::colored_by => fn(Figure, Property) -> Figure;
        Figure::paper_scenarios => fn(&Figure) -> Vec<Scenario>;
        Figure::check => fn(&Figure, &Scenario) -> Result<Vec<Point>>;
        Figure::svg => fn(&Figure, &mut Study, &Scenario, &Progress) -> Result<String>;
        Figure::svg_of => fn(&Figure, &mut Study, &Answer, &Progress) -> Result<String>;
        Figure::font => fn() -> &'static [u8];
    }
}

/// Asserts the words that stand for some variants in a file, given with spaces between them.
#[track_caller]
pub fn assert_words<T: Serialize>(variants: &[T], words: &str) {
    assert_eq!(serde_json::json!(variants), serde_json::json!(words.split(' ').collect::<Vec<_>>()));
}

#[test]
fn three_enums_can_be_matched_without_a_wildcard() {
    for point in [Point::L1, Point::L2] {
        let word = match point {
            Point::L1 => "L1",
            Point::L2 => "L2",
        };
        assert_words(&[point], word);
        assert_eq!(point.to_string(), word);
        assert_eq!(word.parse(), Ok(point));
    }
    for frame in [Frame::Paper, Frame::Jpl] {
        let word = match frame {
            Frame::Paper => "paper",
            Frame::Jpl => "jpl",
        };
        assert_words(&[frame], word);
    }
    for status in [Status::Closed, Status::Cut, Status::Partial, Status::Sampled, Status::Empty] {
        let word = match status {
            Status::Closed => "closed",
            Status::Cut => "cut",
            Status::Partial => "partial",
            Status::Sampled => "sampled",
            Status::Empty => "empty",
        };
        assert_words(&[status], word);
    }
}

#[test]
fn the_other_enums_keep_their_variants() {
    assert_words(&[Method::Surface, Method::Mesh, Method::Fates], "surface mesh fates");
    assert_words(
        &[Property::TimeOfFlight, Property::ClosestApproach, Property::ZAmplitude],
        "time-of-flight closest-approach z-amplitude",
    );
    {
        use OrbitFamily::*;
        assert_words(
            &[PlanarLyapunov, VerticalLyapunov, Lissajous, NorthernQuasiHalo, SouthernQuasiHalo, Irregular],
            "planar-lyapunov vertical-lyapunov lissajous northern-quasi-halo southern-quasi-halo irregular",
        );
    }
    {
        use PeriodicFamily::*;
        assert_words(
            &[PlanarLyapunov, VerticalLyapunov, NorthernHalo, SouthernHalo],
            "planar-lyapunov vertical-lyapunov northern-halo southern-halo",
        );
    }
    {
        use Stage::*;
        assert_words(
            &[Expand, Planar, Mesh, Propagate, Match, Refine, Trace, Sample, Orbits],
            "expand planar mesh propagate match refine trace sample orbits",
        );
    }

    let with_message: [fn(String) -> Error; 4] =
        [Error::Input, Error::OutOfReach, Error::File, Error::Failed];
    for variant in with_message {
        assert_eq!(variant("why".into()).to_string(), "why");
    }
    let json = r#"["closest", "highest", {"planar": 1}, {"index": 2}, {"near": [1, 2, 3, 4]}]"#;
    let expected = [
        Selector::Closest,
        Selector::Highest,
        Selector::Planar(1_usize),
        Selector::Index(2_usize),
        Selector::Near([1.0_f64, 2.0, 3.0, 4.0]),
    ];
    assert_eq!(serde_json::from_str::<Vec<Selector>>(json).unwrap(), expected);
    assert_eq!((Format::default(), Units::default()), (Format::Json, Units::Nondimensional));
    assert_eq!((Method::default(), Frame::default()), (Method::Surface, Frame::Paper));
    assert_eq!(Property::default(), Property::ZAmplitude);
}

#[test]
fn a_program_expands_a_system_listens_and_cancels() {
    let system = System::named("earth-moon").unwrap();
    assert_eq!(system, System::EARTH_MOON);
    assert_eq!((system.title(), system.key()), ("Earth–Moon".into(), "earth-moon".into()));
    assert_close(system.energy_at(Point::L2), -1.586_080, 1e-6);
    assert!(matches!(System::with_mass_ratio(0.7), Err(Error::Input(_))));

    let stages = RefCell::new(Vec::new());
    let listener = |stage: Stage, _: f64| stages.borrow_mut().push(stage);
    let expansion =
        Expansion::compute(&system, Point::L1, 4, &Progress::default().with_listener(&listener)).unwrap();
    assert_eq!(stages.borrow().last(), Some(&Stage::Expand));
    assert_eq!(Expansion::from_bytes(&expansion.to_bytes()).unwrap().to_bytes(), expansion.to_bytes());

    let mut study = Study::default();
    study.insert(expansion);
    assert!(study.holds(&system, Point::L1, 4) && !study.holds(&system, Point::L2, 4));

    let flag = AtomicBool::new(true);
    let cancelled = Expansion::compute(&system, Point::L1, 4, &Progress::default().cancelled_by(&flag));
    assert_eq!(cancelled, Err(Error::Cancelled));
}

#[test]
fn a_program_computes_a_set_saves_it_and_reopens_it() {
    let set = ANSWER.set();
    assert_eq!((set.status, set.crossings, set.from, set.to), (Status::Closed, 5, Point::L2, Point::L1));
    assert!(set.connections.len() >= 8);
    assert_eq!(Scenario::from_link(&set.scenario.link()).unwrap().0.energy, Some(-1.585));

    let mut file = Vec::new();
    set.write_json(&mut file).unwrap();
    let reopened = study().reopen(ConnectionSet::read(&file).unwrap(), &Progress::default()).unwrap();
    assert_eq!(reopened.into_set().connections, set.connections);

    let in_jpl = set.clone().in_frame(Frame::Jpl);
    let converted_back = Frame::Jpl.to_paper_state(in_jpl.connections[0].last_crossing);
    assert_close(distance(&converted_back, &set.connections[0].last_crossing), 0.0, 1e-14);
}

#[test]
fn a_program_writes_the_highest_trajectory_in_each_format() {
    let highest = ANSWER.select("highest".parse().unwrap()).unwrap();
    assert_close(Property::ZAmplitude.of(&highest), 0.0263, 2e-4);
    let trajectory = ANSWER.trajectory(&highest).unwrap();

    for (format, units, expected) in [
        (Format::Json, Units::Nondimensional, "\"states\""),
        (Format::Csv, Units::Km, "km"),
        (Format::Oem, Units::Km, "CCSDS_OEM_VERS"),
    ] {
        let mut export = Export::default();
        export.format = format;
        export.units = units;
        export.epoch = (format == Format::Oem).then(|| "2030-01-01T00:00:00".into());
        let mut file = Vec::new();
        export.write_trajectory(ANSWER.set(), &highest, &trajectory, &mut file).unwrap();
        assert!(String::from_utf8(file).unwrap().contains(expected), "{format:?}");
    }
}

#[test]
fn a_program_looks_at_orbits_routes_and_figures() {
    let progress = Progress::default();
    let center = study().center_manifold(&ANSWER.set().scenario, Point::L2, &progress).unwrap();
    let families: Vec<_> = center.periodic_orbits().iter().map(|orbit| orbit.family).collect();
    assert_eq!(families, [PeriodicFamily::PlanarLyapunov, PeriodicFamily::VerticalLyapunov]);

    let routes = ANSWER.routes(&RouteQuery::default(), &progress).unwrap().set.connections;
    assert!(!routes.is_empty() && routes.is_sorted_by_key(|route| route.time_of_flight));

    let figure: Figure = "libration-points".parse().unwrap();
    assert!(figure.svg(&mut Study::default(), &Scenario::default(), &progress).unwrap().contains("Moon"));
}
