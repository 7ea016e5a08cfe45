//! Warns of each flag that a command accepts but has no use for.
//!
//! The commands share their flags, and scripts that pass one too many must keep working. So nothing here is an error. The
//! library warns of settings that other settings make idle; these are the ones that the command does.

use crate::arguments::{Arguments, Command, Destination, FlightFlags, ScenarioFlags};
use crate::context::tell;
use heteroclinic::{Figure, Format, Method, Selector};

const SYSTEM: [&str; 2] = ["system", "mass-ratio"];
const UNITS: [&str; 3] = ["length-km", "time-s", "radius-km"];
const MESH: [&str; 2] = ["mesh-points", "match-tolerance"];

/// The flags that were given, by their keys.
struct Given(Vec<String>);

impl Given {
    fn new(flags: &ScenarioFlags) -> Self {
        Self(flags.given())
    }

    fn with<T>(mut self, key: &str, value: &Option<T>) -> Self {
        self.0.extend(value.as_ref().map(|_| key.to_owned()));
        self
    }

    fn warn_unless(&self, is_used: impl Fn(&str) -> bool, why: &str) {
        for key in self.0.iter().filter(|key| !is_used(key)) {
            tell("warning", &format!("--{key} is ignored: {why}"));
        }
    }

    fn warn_of(&self, keys: &[&str], why: &str) {
        self.warn_unless(|key| !keys.contains(&key), why);
    }
}

pub fn warn(arguments: &Arguments) {
    let global =
        Given(Vec::new()).with("threads", &arguments.threads).with("expansions", &arguments.expansions);
    let no_series = |why: &str| global.warn_of(&["expansions"], why);
    match &arguments.command {
        Command::Connections { scenario, .. }
        | Command::Routes { scenario, .. }
        | Command::Trajectory { scenario, .. }
            if method(scenario) == Method::Fates =>
        {
            no_series("method fates uses no series")
        }
        Command::Import { row: None, .. } => no_series("a listing needs no series"),
        Command::Journey { .. } => no_series("journeys need no series"),
        Command::Transfer { .. } => no_series("transfers need no series"),
        Command::Expand { .. } => no_series("expand computes them, and writes them to --output"),
        Command::Completions { .. } | Command::Figure { list: true, .. } => {
            global.warn_unless(|_| false, "nothing is computed")
        }
        _ => {}
    }
    warn_for(&arguments.command);
}

fn warn_for(command: &Command) {
    match command {
        Command::Connections { scenario, destination }
        | Command::Import { row: Some(_), scenario, destination, .. } => {
            warn_for_summary(scenario, destination);
        }
        Command::Routes { query, scenario, destination } => {
            warn_for_summary(scenario, destination);
            if query.query().is_ok_and(|query| query.departure.is_some() || query.arrival.is_some()) {
                Given::new(scenario)
                    .warn_of(&["count"], "the chosen orbits decide how many routes there are");
            }
        }
        Command::Journey { labels, scenario, destination, .. } => {
            let of_sets = ["method", "count", "order", "polish", "longest-flight", MESH[0], MESH[1]];
            Given::new(scenario).warn_of(&of_sets, "a journey joins the quickest planar routes");
            warn_for_summary(scenario, destination);
            warn_for_flight(
                &FlightFlags { model: None, turns: None, labels: labels.clone() },
                scenario,
                destination,
            );
        }
        Command::Atlas { scenario, destination } => warn_for_atlas(scenario, destination),
        Command::Transfer { query, select, flight, scenario, destination } => {
            let is_used = |key: &str| {
                SYSTEM.contains(&key)
                    || UNITS.contains(&key)
                    || ["energy", "jacobi", "jacobi-convention", "keep-out", "longest-flight", "frame"]
                        .contains(&key)
            };
            let given = Given::new(scenario);
            given.warn_unless(is_used, "transfers need no set of connections");
            if query.least_altitude.is_some() {
                given.warn_of(&["keep-out"], "--least-altitude takes its place");
            }
            if select.is_none() {
                warn_for_summary(scenario, destination);
            }
            warn_for_flight(flight, scenario, destination);
        }
        Command::Trajectory { select, flight, scenario, destination, file, input } => {
            warn_for_flight(flight, scenario, destination);
            let given = Given::new(scenario);
            let is_by_row = matches!(select.parse(), Ok(Selector::Index(_)));
            if !is_by_row && method(scenario) != Method::Mesh && file.is_none() && input.is_none() {
                given.warn_of(&["count"], "the selected connection is found on the whole set");
            }
        }
        Command::Import { row: None, scenario, destination, .. } => {
            let is_used =
                |key: &str| SYSTEM.contains(&key) || ["from", "to", "length-km", "radius-km"].contains(&key);
            let given = Given::new(scenario).with("units", &destination.units);
            given.warn_unless(
                |key| is_used(key) || key == "jacobi-convention",
                "it is for the connections of one --row",
            );
            given.warn_of(&["jacobi-convention"], "either convention is recognized in a table");
        }
        Command::Figure { name, list, output, input, format, color, scenario } => {
            let given = Given::new(scenario).with("color", color);
            if *list {
                let given = given.with("output", output).with("input", input).with("format", format);
                given.warn_unless(|_| false, "--list only names the figures");
                if let Some(name) = name {
                    tell("warning", &format!("the name {name:?} is ignored: --list names all the figures"));
                }
            } else if let Some(figure) = name.as_ref().and_then(|name| name.parse::<Figure>().ok()) {
                given.warn_unless(
                    |key| figure.uses(key),
                    &format!("the figure {} does not depend on it", figure.name()),
                );
                given
                    .with("format", format)
                    .warn_of(&["format"], "one figure takes its kind from the name of its file");
            }
        }
        Command::Expand { system, .. } => {
            Given(system.given()).warn_of(&UNITS, "expansions are nondimensional");
        }
        Command::Completions { .. } => {}
    }
}

fn method(flags: &ScenarioFlags) -> Method {
    flags.scenario().map(|scenario| scenario.method).unwrap_or_default()
}

fn warn_for_flight(flight: &FlightFlags, scenario: &ScenarioFlags, destination: &Destination) {
    let given = Given::new(scenario)
        .with("units", &destination.units)
        .with("epoch", &flight.labels.epoch)
        .with("center-name", &flight.labels.center_name)
        .with("turns", &flight.turns)
        .with("oem-version", &flight.labels.oem_version)
        .with("time-system", &flight.labels.time_system);
    let is_oem = destination.export(Format::Csv).is_ok_and(|export| export.format == Format::Oem);
    if !is_oem {
        given.warn_of(&["oem-version"], "it is used only with --format oem");
    }
    if !matches!(flight.ephemeris_query(), Ok(None)) {
        return given.warn_of(
            &["frame", "units", "center-name"],
            "an ephemeris trajectory is always in the ICRF and in km, around its real center",
        );
    }
    given.warn_of(&["turns"], "it is used only with --model ephemeris");
    if is_oem {
        given.warn_of(&["frame", "units"], "an OEM file is always inertial and in km");
    } else {
        given.warn_of(&["epoch", "center-name", "time-system"], "it is used only with --format oem");
    }
}

fn warn_for_summary(flags: &ScenarioFlags, destination: &Destination) {
    if !destination.wants_data() {
        let given = Given::new(flags).with("units", &destination.units);
        given.warn_of(&["frame", "units"], "it is for data, so give --output or --format too");
    }
}

fn warn_for_atlas(flags: &ScenarioFlags, destination: &Destination) {
    let given = Given::new(flags).with("units", &destination.units);
    given.warn_of(
        &["count", "polish", "frame", "jacobi-convention"],
        "the atlas has only the ranges of whole sets",
    );
    given.warn_of(&MESH, "the atlas traces its sets");
    if method(flags) == Method::Mesh {
        given.warn_of(&["method"], "the atlas traces its sets");
    }
    if !destination.export(Format::Json).is_ok_and(|export| export.format == Format::Csv) {
        given.warn_of(&["units"], "only the atlas's CSV has other units");
    }
}
