//! The subcommand `transfer`: the list of transfers between two orbits, or the flight of one of them.
//!
//! An orbit may be a row of a table, which then supplies the system too.

use crate::arguments::{Destination, FlightFlags, TransferFlags};
use crate::context::{Context, tell};
use crate::output::Output;
use crate::trajectory::{WayOut, row_of};
use crate::{input, summary};
use heteroclinic::{Error, Format, OrbitCatalog, OrbitChoice, Scenario, Study, TableOptions, TransferQuery};
use std::path::Path;

pub fn run(
    context: &Context,
    flags: &TransferFlags,
    select: Option<&str>,
    flight: &FlightFlags,
    mut scenario: Scenario,
    destination: &Destination,
) -> Result<(), Error> {
    let mut query = TransferQuery::default();
    flags.least_altitude.iter().try_for_each(|text| query.set("least-altitude", text))?;
    for (key, text) in [("departure", &flags.departure), ("arrival", &flags.arrival)] {
        match file_and_row(text) {
            Some((file, row)) => {
                query.set(key, &from_table(context, file, row, flags, &mut scenario)?.to_string())?
            }
            None => query.set(key, text)?,
        }
    }
    let way = WayOut::new(flight, destination)?;
    let is_one_flight = way.export.format == Format::Oem || way.query.is_some();
    let row = select.or(is_one_flight.then_some("1")).map(row_of).transpose()?;
    let export = destination.export(Format::Json)?;
    let output = match row {
        Some(_) => way.open(&scenario)?,
        None => export.check_set(&scenario).and_then(|()| Output::open(destination.output.as_deref()))?,
    };

    let list = Study::default().transfers(&scenario, &query, &context.progress)?;
    context.meter.clear();
    for warning in &list.warnings {
        tell("warning", warning);
    }
    let system = scenario.system()?;
    match row {
        Some(row) => way.write_transfer(context, &list, row, output),
        None if destination.wants_data() => output.write(|writer| export.write_transfers(&list, writer)),
        None => output.write(|writer| summary::transfers(writer, &list, &system)),
    }
}

/// The parts of `FILE:ROW`. What begins with a point's name is a family's orbit instead.
fn file_and_row(text: &str) -> Option<(&Path, &str)> {
    let (first, _) = text.split_once(':')?;
    let (file, row) = text.rsplit_once(':')?;
    let is_row = row.trim().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_family = first.parse::<heteroclinic::Point>().is_ok()
        || (first != file && !Path::new(file).exists() && first.len() == 2);
    (is_row && !is_family).then(|| (Path::new(file), row.trim()))
}

/// The orbit in a row. The table's system becomes the scenario's, and must agree with any that this has.
fn from_table(
    context: &Context,
    file: &Path,
    row: &str,
    flags: &TransferFlags,
    scenario: &mut Scenario,
) -> Result<OrbitChoice, Error> {
    let mut options = TableOptions::default();
    options.scenario = scenario.clone();
    flags.columns.iter().try_for_each(|text| options.set("columns", text))?;
    let catalog = input::read(file, |bytes| OrbitCatalog::read_with(bytes, &options, &context.progress))?;
    let count = catalog.orbits.len();
    let orbit = row.parse().ok().and_then(|row: usize| catalog.orbits.get(row.checked_sub(1)?));
    let orbit = orbit.ok_or_else(|| {
        Error::Input(format!("row {row} of {} is out of range: it must be from 1 to {count}", file.display()))
    })?;
    if orbit.period.is_nan() {
        return Err(Error::Input(format!(
            "row {row} of {} has no period, and is on no periodic orbit",
            file.display()
        )));
    }
    if let Some(size) = orbit.correction {
        tell("warning", &format!("the state in row {row} did not close, and was corrected by {size:.1e}"));
    }
    let own = catalog.scenario;
    (scenario.system, scenario.mass_ratio) = (own.system, own.mass_ratio);
    (scenario.length_km, scenario.time_s, scenario.radius_km) = (own.length_km, own.time_s, own.radius_km);
    Ok(OrbitChoice::from(orbit))
}
