//! The subcommand `trajectory`: one flight, from a set that is computed or saved, or from a saved list of transfers.
//!
//! Its flags are checked and its output opened first, so that a mistake costs no time.

use crate::arguments::{Destination, FlightFlags, ScenarioFlags};
use crate::context::{Context, tell};
use crate::input::{self, Saved};
use crate::output::Output;
use heteroclinic::{
    Connection, EphemerisFlight, EphemerisQuery, Error, Export, Format, Frame, Scenario, Selector, Transfers,
};
use std::path::Path;

/// A link finds its connection again to better than this.
const SAME_CONNECTION: f64 = 1e-5;

pub fn run(
    context: &Context,
    file: Option<&Path>,
    flags: &ScenarioFlags,
    select: &str,
    flight: &FlightFlags,
    destination: &Destination,
) -> Result<(), Error> {
    let way = WayOut::new(flight, destination)?;
    let saved = match file.map(|path| input::saved(path, flags)).transpose()? {
        Some(Saved::Transfers(list)) => {
            // The default selects the cheapest.
            let row = row_of(if select == "highest" { "1" } else { select })?;
            let output = way.open(&list.scenario)?;
            return way.write_transfer(context, &list, row, output);
        }
        Some(Saved::Set(set)) => Some(set),
        None => None,
    };
    let selector: Selector = select.parse()?;
    let scenario = saved.as_ref().map_or_else(|| flags.scenario(), |set| Ok(set.scenario.clone()))?;
    scenario.check()?;
    let output = way.open(&scenario)?;
    let answer = match saved {
        Some(set) => context.reopen(set)?.1,
        None => context.answer(&scenario)?,
    };
    let connection = answer.select(selector)?;
    warn_if_missed(&connection, selector, answer.set().frame);
    if scenario.polish && !connection.polished {
        tell("warning", "this connection could not be polished: see its error estimate");
    }
    context.finish(answer.set());
    if let Some(query) = &way.query {
        return way.write_real(
            context,
            &answer.ephemeris_flight(&connection, query, &context.progress)?,
            output,
        );
    }
    let trajectory = answer.trajectory(&connection)?;
    output.write(|writer| way.export.write_trajectory(answer.set(), &connection, &trajectory, writer))
}

/// In which model a flight is wanted, and how and where it is to be written.
pub struct WayOut<'a> {
    pub export: Export,
    /// `None` for the circular model.
    pub query: Option<EphemerisQuery>,
    destination: &'a Destination,
}

impl<'a> WayOut<'a> {
    pub fn new(flight: &FlightFlags, destination: &'a Destination) -> Result<Self, Error> {
        Ok(Self { export: flight.labels.export(destination)?, query: flight.ephemeris_query()?, destination })
    }

    /// Checks that a scenario's flights can be written as is asked, and opens the output.
    pub fn open(&self, scenario: &Scenario) -> Result<Output, Error> {
        if let Some(query) = &self.query {
            query.check(scenario)?;
        } else {
            let export = &self.export;
            export.check_trajectory(scenario)?;
            if export.format == Format::Oem
                && export.center_name.is_none()
                && scenario.system()?.name().is_none()
            {
                tell(
                    "warning",
                    "the small body has no name, so CENTER_NAME is a guess: set it with --center-name",
                );
            }
        }
        Output::open(self.destination.output.as_deref())
    }

    pub fn write_transfer(
        &self,
        context: &Context,
        list: &Transfers,
        row: usize,
        output: Output,
    ) -> Result<(), Error> {
        let transfer = list.row(row)?;
        match &self.query {
            Some(query) => {
                self.write_real(context, &list.ephemeris_flight(transfer, query, &context.progress)?, output)
            }
            None => output.write(|writer| self.export.write_transfer(list, transfer, writer)),
        }
    }

    fn write_real(&self, context: &Context, flight: &EphemerisFlight, output: Output) -> Result<(), Error> {
        context.meter.clear();
        tell("note", &flight.message());
        output.write(|writer| self.export.write_ephemeris_flight(flight, writer))
    }
}

/// The row of a list of transfers that `--select` names, counted from 1.
pub fn row_of(select: &str) -> Result<usize, Error> {
    match select.parse() {
        Ok(Selector::Index(index)) => Ok(index.saturating_add(1)),
        _ => Err(Error::Input(format!("select {select:?} is no transfer: it must be a row from 1"))),
    }
}

fn warn_if_missed(connection: &Connection, selector: Selector, frame: Frame) {
    let Selector::Near(wanted) = selector else { return };
    let misses = connection.key(frame).into_iter().zip(wanted).map(|(found, wanted)| (found - wanted).abs());
    let miss = misses.fold(0.0, f64::max);
    if miss > SAME_CONNECTION {
        tell("warning", &format!("the nearest connection is {miss:.1e} from the one asked for"));
    }
}
