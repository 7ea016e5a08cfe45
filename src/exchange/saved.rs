//! Saved results, opened again.
//!
//! A set in JSON or CSV goes in. It comes out only if its parts agree with each other, so that a damaged file is not
//! flown.

use super::conventions::state_names;
use super::csv_out::{ENDS, KEPLER_COLUMNS};
use super::table::{Row, Table, at_line, decode, excerpt, json_in};
use crate::error::{Error, Result};
use crate::model::{Resonance, System};
use crate::scenario::{Connection, ConnectionSet, EndOrbit, KeplerOrbit, Scenario, Status};
use crate::text::word;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

/// A last crossing this far from the section or the energy, in local units, was altered or lost its digits.
const LARGEST_DEFECT: f64 = 1e-6;

/// A table is rounded if no state in it has this many digits, which a spreadsheet keeps unless it is told otherwise.
const FULL_DIGITS: usize = 14;
/// With fewer than this, a row is too far from its connection to be sure of finding the same one.
const LEAST_DIGITS: usize = 7;
/// Rounding to those moves the energy of a state beside the smallest named body by up to about this, in local units.
const LARGEST_ROUNDED_DEFECT: f64 = 1e-2;

impl ConnectionSet {
    /// Opens a saved set, JSON or CSV. If a spreadsheet has rounded it, [`Study::reopen`](crate::Study::reopen) restores its digits.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = decode(bytes)?;
        let mut set = json_in(&text).map_or_else(|| from_csv(&text), from_json)?;
        // Where no connection says whether it was polished, as in a table, the scenario does.
        if set.scenario.polish && !set.connections.iter().any(|connection| connection.polished) {
            for connection in &mut set.connections {
                connection.polished = true;
            }
        }
        set.check().map(|()| set).map_err(|cause| Error::File(format!("the result is altered: {cause}")))
    }

    /// Whether its parts agree with each other.
    fn check(&self) -> Result<(), String> {
        let request = self.request().map_err(|cause| cause.to_string())?;
        let system = &request.system;
        let is_near = |a: f64, b: f64| (a - b).abs() <= 1e-13 * a.abs();
        let stays_near = self.scenario.via.is_near();
        let agreements = [
            ("mass_ratio", is_near(self.mass_ratio, system.mass_ratio())),
            ("energy", is_near(self.energy, request.energy)),
            ("jacobi", is_near(self.jacobi, -2.0 * request.energy)),
            ("frame", self.frame == self.scenario.frame),
            ("way", self.connections.iter().all(|one| one.large_body_orbit.is_none() == stays_near)),
            ("direction", [self.from, self.to] == request.points()),
        ];
        if let Some((field, _)) = agreements.iter().find(|(_, agrees)| !agrees) {
            return Err(format!("its {field} is not its scenario's"));
        }
        let limit = if self.is_rounded { LARGEST_ROUNDED_DEFECT } else { LARGEST_DEFECT };
        let axis = request.legs().flow.section_axis;
        let is_off = |connection: &Connection| {
            let state = request.to_local(connection.last_crossing);
            let defects = [state[axis], system.field().energy(&state) - system.local_energy(request.energy)];
            !defects.iter().all(|defect| defect.abs() <= limit)
        };
        let Some(index) = self.connections.iter().position(is_off) else { return Ok(()) };
        Err(format!("connection {} is not on the section at its energy, as when digits are lost", index + 1))
    }
}

/// Whether a file is meant to be a saved set, and not one of JPL's.
pub(crate) fn looks_saved(bytes: &[u8]) -> bool {
    let start = super::table::bare(&decode(&bytes[..bytes.len().min(1 << 16)]).unwrap_or_default());
    // The files of the command `orbit` have a version too, but are tables of orbits.
    ["formatversion", "errorestimate"].iter().any(|name| start.contains(name))
        && !start.contains("bifurcation")
}

pub(super) fn check_version(version: f64) -> Result<()> {
    let own = ConnectionSet::FORMAT_VERSION;
    if version == f64::from(own) {
        return Ok(());
    }
    Err(Error::File(format!("the result has format version {version}, and this program reads version {own}")))
}

fn from_json(text: &str) -> Result<ConnectionSet> {
    #[derive(Deserialize)]
    struct Versioned {
        format_version: f64,
    }
    let mut set = serde_json::from_str::<ConnectionSet>(text);
    if set.as_ref().is_err_and(|cause| cause.to_string().contains("floating point"))
        && let Ok(mut value) = serde_json::from_str(text)
    {
        drop_needless_points(&mut value);
        set = serde_json::from_value(value);
    }
    // Another version may well have other fields, and is then the better thing to say.
    let version = set.as_ref().map_or_else(
        |_| Some(serde_json::from_str::<Versioned>(text).ok()?.format_version),
        |set| Some(set.format_version.into()),
    );
    version.map(check_version).transpose()?;
    set.map_err(|cause| {
        if text.contains("\"transfers\"") {
            let what = "the file holds transfers with burns, not a set: its link computes them again";
            return Error::File(what.into());
        }
        if text.contains("\"states\"") {
            return Error::File("the file is one trajectory: only a saved set can be opened".into());
        }
        let what = if cause.is_eof() { "is cut off" } else { "is no saved set, or is altered" };
        // The cause may quote any amount of the file.
        let line = cause.line();
        let cause = cause.to_string();
        let cause = excerpt(cause.split(" at line ").next().unwrap_or_default(), 150);
        let place = if line > 0 { format!("line {line}: ") } else { String::new() };
        Error::File(format!("the file {what}: {place}{cause}"))
    })
}

/// JSON has one kind of number, so 1.0 is as whole as 1, and some tools write it so.
pub(super) fn drop_needless_points(value: &mut Value) {
    let whole = value.as_f64().filter(|number| number.fract() == 0.0 && (0.0..1e15).contains(number));
    match (value, whole) {
        (Value::Array(items), _) => items.iter_mut().for_each(drop_needless_points),
        (Value::Object(fields), _) => fields.values_mut().for_each(drop_needless_points),
        (value, Some(number)) => *value = Value::from(number as u64),
        (_, None) => {}
    }
}

/// One of our own words, in any letter case.
fn named<T: DeserializeOwned>(row: &Row, column: usize) -> Result<T> {
    serde_json::from_value(word(row.text(column)).into())
        .map_err(|_| row.wrong(column, "one of the values that a result has there"))
}

fn numbers<const N: usize>(row: &Row, columns: &[usize]) -> Result<[f64; N]> {
    let mut values = [0.0; N];
    for (value, &column) in values.iter_mut().zip(columns) {
        *value = row.number(column)?;
    }
    Ok(values)
}

fn from_csv(text: &str) -> Result<ConnectionSet> {
    let table = Table::with_column(text, &["timeofflight", "errorestimate"]).ok_or_else(|| {
        let what = "the file is no saved set: it is not JSON, and no line is a header with time_of_flight";
        Error::File(what.into())
    })?;
    let columns =
        |names: &[&str]| -> Result<Vec<usize>> { names.iter().map(|name| table.column(name)).collect() };
    let facts = ["format_version", "crossings", "mass_ratio", "energy", "jacobi", "link", "status", "frame"];
    let facts = columns(&facts)?;
    let (crossings_column, planar) = (table.column("crossings")?, table.column("planar")?);
    let values = columns(&["time_of_flight", "min_distance", "max_z", "residual", "error_estimate"])?;
    let [departure, arrival] = ENDS.map(|end| {
        let names = ["s1", "s2", "s3", "s4", "x_amplitude", "y_amplitude", "z_amplitude", "family"];
        names.iter().map(|name| table.column(&format!("{end}_{name}"))).collect::<Result<Vec<usize>>>()
    });
    let ends = [departure?, arrival?];
    let rotations = ENDS.map(|end| table.column(&format!("{end}_rotation_number")).ok());

    let exact_column = table.column("exact").ok();
    let piece_column = table.column("piece").ok();
    let kepler_columns = columns(&KEPLER_COLUMNS).ok();

    let mut opened: Option<(ConnectionSet, System, Vec<usize>, Vec<String>)> = None;
    let mut digits = 0;
    table.for_each(&mut |row| {
        let texts = || facts.iter().map(|&column| row.text(column));
        let (set, system, state, first) = match &mut opened {
            Some(opened) => opened,
            None => {
                let (set, system) = head(row, &facts)?;
                let state = columns(&state_names(set.frame))?;
                opened.insert((set, system, state, texts().map(String::from).collect()))
            }
        };
        // Routes between two tori may differ in their crossings.
        let is_fixed = |index: usize| facts[index] != crossings_column || set.status != Status::Sampled;
        let differs = |(index, (text, first)): (usize, (&str, &String))| {
            is_fixed(index) && !text.eq_ignore_ascii_case(first)
        };
        if let Some(index) = texts().zip(first.iter()).enumerate().position(differs) {
            return Err(row.wrong(facts[index], "as in the first row: a file holds one set"));
        }
        let end = |side: usize| {
            let columns = &ends[side];
            let rotation = row.optional_number(rotations[side])?;
            let coordinates =
                (!row.text(columns[0]).is_empty()).then(|| numbers(row, columns)).transpose()?;
            let orbit = || {
                Ok(EndOrbit::sized(named(row, columns[7])?, numbers(row, &columns[4..])?, rotation, system))
            };
            Ok::<_, Error>((coordinates, (!row.text(columns[7]).is_empty()).then(orbit).transpose()?))
        };
        let (departure, departure_orbit) = end(0)?;
        let (arrival, arrival_orbit) = end(1)?;
        let [time_of_flight, min_distance, max_z, residual] = numbers(row, &values)?;
        let error_estimate = row.optional_number(Some(values[4]))?.unwrap_or(f64::INFINITY);
        digits = state.iter().map(|&column| significant_digits(row.text(column))).fold(digits, usize::max);
        let last_crossing: [f64; 6] = numbers(row, state)?;
        // Spreadsheets translate true and false, so any other word is read off the state.
        let planar =
            word(row.text(planar)).parse().unwrap_or(last_crossing[2] == 0.0 && last_crossing[5] == 0.0);
        let exact = exact_column.is_some_and(|column| word(row.text(column)) == "true");
        set.connections.push(Connection {
            planar,
            departure,
            arrival,
            last_crossing,
            time_of_flight,
            min_distance,
            max_z,
            residual,
            error_estimate,
            polished: exact && departure.is_some(),
            exact,
            departure_orbit,
            arrival_orbit,
            large_body_orbit: kepler_columns.as_ref().map(|all| kepler_orbit(row, all)).transpose()?,
            crossings: Some(row.number(crossings_column)? as u32),
            piece: row.optional_number(piece_column)?.map(|number| number as usize),
        });
        Ok(())
    })?;
    let Some((mut set, ..)) = opened else {
        return Err(Error::File("the table has no rows: an empty set opens only from JSON".into()));
    };
    if set.connections.iter().all(|one| one.crossings == Some(set.crossings)) {
        set.connections.iter_mut().for_each(|one| one.crossings = None);
    }
    if digits < FULL_DIGITS {
        mark_rounded(&mut set, digits)?;
    }
    Ok(set)
}

fn kepler_orbit(row: &Row, columns: &[usize]) -> Result<KeplerOrbit> {
    let [craft, body, semimajor_axis, eccentricity, inclination_deg] = numbers(row, columns)?;
    let resonance = Resonance::new(craft as u32, body as u32);
    Ok(KeplerOrbit { resonance, semimajor_axis, eccentricity, inclination_deg })
}

fn significant_digits(number: &str) -> usize {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.chars().filter(char::is_ascii_digit).skip_while(|&digit| digit == '0').count()
}

/// Takes the set's own facts from its link, which is text and so was spared. Its connections' errors are unknown.
fn mark_rounded(set: &mut ConnectionSet, digits: usize) -> Result<()> {
    if digits < LEAST_DIGITS {
        return Err(Error::File(format!(
            "the table's states have only {digits} digits, and need at least {LEAST_DIGITS}: save it again with more, or compute it from its link, {}",
            set.scenario.link()
        )));
    }
    let request = set.request().map_err(|cause| Error::File(format!("the result is altered: {cause}")))?;
    let unit = 10_f64.powi(1 - digits as i32);
    let own = [request.system.mass_ratio(), request.energy, -2.0 * request.energy];
    for (value, exact) in [&mut set.mass_ratio, &mut set.energy, &mut set.jacobi].into_iter().zip(own) {
        if (*value - exact).abs() <= 10.0 * unit {
            *value = exact;
        }
    }
    for connection in &mut set.connections {
        connection.residual = connection.residual.max(unit);
        connection.error_estimate = f64::INFINITY;
    }
    set.is_rounded = true;
    set.warnings.push(format!("The table was rounded to {digits} digits."));
    Ok(())
}

/// The set, still without connections, that a row says it belongs to.
fn head(row: &Row, facts: &[usize]) -> Result<(ConnectionSet, System)> {
    let [version, crossings, mass_ratio, energy, jacobi] = numbers(row, facts)?;
    check_version(version)?;
    let on_line = |cause: Error| at_line(row.line, cause);
    let (scenario, _) = Scenario::from_link(row.text(facts[5])).map_err(on_line)?;
    let system = scenario.system().map_err(on_line)?;
    let set = ConnectionSet {
        frame: named(row, facts[7])?,
        jacobi,
        status: named(row, facts[6])?,
        message: "The set was read from a table.".into(),
        ..ConnectionSet::empty(scenario, mass_ratio, energy, crossings as u32)
    };
    Ok((set, system))
}
