//! Tables of periodic orbits: the subcommand `import`, and a place that is given as `FILE:ROW`.

use crate::arguments::Invocation;
use crate::context::{Context, tell};
use crate::{input, summary};
use heteroclinic::{
    CatalogOrbit, Command, Error, Format, KeyGroup, OrbitCatalog, OrbitChoice, Point, Settings, TableOptions,
};
use std::path::{Path, PathBuf};

pub fn import(context: &mut Context) -> Result<(), Error> {
    let catalog = read(context, context.invocation.path("file").unwrap_or(Path::new("-")))?;
    let output = context.open(&catalog.scenario)?;
    let Some(row) = context.settings.row() else {
        if context.settings.export().format != Format::Json {
            return Err(Error::Input(
                "format csv is for the connections of one --row: the listing must be json".into(),
            ));
        }
        return match context.finish(&[]) {
            Some(_) => output.write(|out| catalog.write_json(out)),
            None => output.write(|out| summary::catalog(out, &catalog)),
        };
    };
    let (orbit, scenario) = catalog.choose(row)?;
    if context.settings.text("energy").or(context.settings.text("jacobi")).is_some() {
        return Err(Error::Input("the orbit sets the energy: leave out the flag for it".into()));
    }
    warn_of(orbit);
    scenario.check()?;
    let set =
        context.study.connections(&scenario, &context.progress)?.nearest_to(orbit, &context.progress)?;
    match context.finish(&set.warnings) {
        Some(export) => output.write(|out| export.write_nearest(orbit, &set, out)),
        None => output.write(|out| summary::nearest(out, &set)),
    }
}

fn read(context: &Context, file: &Path) -> Result<OrbitCatalog, Error> {
    let options = TableOptions::of(&context.settings)?;
    input::read(file, |bytes| OrbitCatalog::read_with(bytes, &options, &context.progress))
}

fn warn_of(CatalogOrbit { row, correction, warnings, .. }: &CatalogOrbit) {
    if let Some(size) = correction {
        tell("warning", &format!("the state in row {row} did not close, and was corrected by {size:.1e}"));
    }
    for clause in warnings {
        tell("warning", &format!("the orbit in row {row} is used, but {clause}"));
    }
}

/// A place that is a row of a table.
pub struct TableRow {
    key: &'static str,
    file: PathBuf,
    row: String,
}

/// Takes those places out of a command's keys, since the library reads no files.
pub fn take_rows(invocation: &mut Invocation) -> Vec<TableRow> {
    let mut rows = Vec::new();
    if matches!(invocation.command, Command::Orbit | Command::Transfer) {
        invocation.keys.retain(|(key, text)| {
            let found = file_and_row(text).filter(|_| ["place", "departure", "arrival"].contains(key));
            rows.extend(found.map(|(file, row)| TableRow { key, file: file.into(), row: row.into() }));
            found.is_none()
        });
    }
    rows
}

/// The parts of `FILE:ROW`. What begins with the name of a point, a family or a body is an orbit of that instead.
fn file_and_row(text: &str) -> Option<(&str, &str)> {
    let (first, _) = text.split_once(':')?;
    let (file, row) = text.rsplit_once(':')?;
    let is_row = row.trim().starts_with(|c: char| c.is_ascii_digit() || c == '-');
    let is_family =
        first.parse::<Point>().is_ok() || (first != file && !Path::new(file).exists() && first.len() == 2);
    let names_place =
        [first.into(), format!("{first}:185")].iter().any(|text| text.parse::<OrbitChoice>().is_ok());
    let is_place = names_place && !Path::new(file).is_file();
    (is_row && !is_family && !is_place).then(|| (file, row.trim()))
}

/// Puts each row's orbit among the settings. Its table's system becomes the scenario's, and must agree with any that this has.
pub fn look_up(context: &mut Context, rows: Vec<TableRow>) -> Result<(), Error> {
    for TableRow { key, file, row } in rows {
        let catalog = read(context, &file)?;
        let place = format!("row {row} of {}", file.display());
        let Some(orbit) = row.parse().ok().and_then(|row: usize| catalog.orbits.get(row.checked_sub(1)?))
        else {
            return Err(Error::Input(format!(
                "{place} is out of range: it must be from 1 to {}",
                catalog.orbits.len()
            )));
        };
        if orbit.period.is_nan() {
            return Err(Error::Input(format!("{place} has no period, and is on no periodic orbit")));
        }
        warn_of(orbit);

        // The table's scenario is the one that was asked for, in the table's system and with no energy.
        let asked = context.settings.scenario();
        let mut scenario = catalog.scenario.clone();
        scenario.energy = asked.energy;
        scenario.jacobi = asked.jacobi;
        scenario.jacobi_convention = asked.jacobi_convention;
        let is_scenarios =
            |name| Settings::keys().iter().any(|key| key.name == name && key.group == KeyGroup::Scenario);
        context.invocation.keys.retain(|&(name, _)| !is_scenarios(name));
        context.invocation.keys.push((key, OrbitChoice::from(orbit).to_string()));
        context.settings = context.invocation.settings_over(&scenario)?;
    }
    Ok(())
}
