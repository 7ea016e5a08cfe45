//! What each subcommand does.
//!
//! Each checks its flags and opens its output first, so that a mistake costs no time. It then asks the library, and
//! writes data or a summary.

use crate::arguments::{Arguments, Command, Destination, OemFlags, ScenarioFlags};
use crate::cache::{self, Source};
use crate::context::{Context, tell};
use crate::meter::Meter;
use crate::output::Output;
use crate::{figures, input, summary, trajectory, transfer, unused};
use clap::CommandFactory;
use heteroclinic::{
    Error, Expansion, Export, Format, JourneyQuery, OrbitCatalog, Point, Progress, Property, RouteQuery,
    Scenario, Study, TableOptions,
};
use std::path::Path;

pub fn run(arguments: Arguments) -> Result<(), Error> {
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()
            .map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    }
    unused::warn(&arguments);
    let meter = Meter::new();
    let listener = |stage, fraction| meter.show(stage, fraction);
    let context = Context {
        source: Source::new(arguments.expansions),
        progress: Progress::default().with_listener(&listener),
        meter: &meter,
    };
    match arguments.command {
        Command::Connections { scenario, destination } => {
            connections(&context, &scenario.scenario()?, &destination)
        }
        Command::Routes { query, scenario, destination } => {
            let (scenario, mut query) = (scenario.scenario()?, query.query()?);
            query.longest_flight = scenario.longest_flight;
            routes(&context, &scenario, &query, &destination)
        }
        Command::Journey { query, labels, scenario, destination } => {
            journey(&context, &scenario.scenario()?, &query.query()?, &labels, &destination)
        }
        Command::Atlas { scenario, destination } => atlas(&context, &scenario.scenario()?, &destination),
        Command::Transfer { query, select, flight, scenario, destination } => {
            transfer::run(&context, &query, select.as_deref(), &flight, scenario.scenario()?, &destination)
        }
        Command::Trajectory { file, input, select, flight, scenario, destination } => {
            trajectory::run(&context, file.or(input).as_deref(), &scenario, &select, &flight, &destination)
        }
        Command::Import { file, row, columns, scenario, destination } => {
            import(&context, &file, row, columns.as_deref(), &scenario, &destination)
        }
        Command::Figure {
            name: Some(name),
            list: false,
            output: Some(output),
            input,
            format,
            color,
            scenario,
        } => match (name.as_str(), input) {
            ("all", None) => figures::draw_all(
                &context,
                &scenario.scenario()?,
                color_of(color)?,
                &output,
                format.as_deref().unwrap_or("svg"),
            ),
            ("all", Some(_)) => Err(Error::Input(
                "`figure all` draws the paper's own scenarios, so it takes no --input".into(),
            )),
            (name, input) => {
                figures::draw(&context, name, color_of(color)?, input.as_deref(), &scenario, &output)
            }
        },
        Command::Figure { .. } => figures::list(),
        Command::Expand { system, output } => expand(&context, &system.scenario()?, &output),
        Command::Completions { shell } => {
            // The generator would panic at a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "heteroclinic", &mut script);
            Output::Standard.write(|writer| writer.write_all(&script))
        }
    }
}

fn color_of(flag: Option<String>) -> Result<Property, Error> {
    flag.map_or(Ok(Property::default()), |text| text.parse())
}

/// Checks all that can be checked before computing, and opens the way out.
fn prepare(scenario: &Scenario, destination: &Destination) -> Result<(Export, Output), Error> {
    let export = destination.export(Format::Json)?;
    export.check_set(scenario)?;
    Ok((export, Output::open(destination.output.as_deref())?))
}

fn connections(context: &Context, scenario: &Scenario, destination: &Destination) -> Result<(), Error> {
    scenario.check()?;
    let ((export, output), system) = (prepare(scenario, destination)?, scenario.system()?);
    let mut answer = context.answer(scenario)?;
    if destination.wants_data() {
        answer.label(&context.progress)?;
    }
    let set = answer.set();
    context.finish(set);
    output.write(|writer| {
        if destination.wants_data() {
            export.write_set(set, writer)
        } else {
            summary::connections(writer, set, &system)
        }
    })
}

fn routes(
    context: &Context,
    scenario: &Scenario,
    query: &RouteQuery,
    destination: &Destination,
) -> Result<(), Error> {
    let mut study = Study::default();
    let ((export, output), system) = (prepare(scenario, destination)?, scenario.system()?);
    if !query.has_own_tube() {
        scenario.check()?;
        study = context.source.study(scenario, &context.progress)?;
    }
    let routes = study.routes(scenario, query, &context.progress)?;
    context.finish(&routes.set);
    output.write(|writer| {
        if destination.wants_data() {
            export.write_routes(&routes, writer)
        } else {
            summary::routes(writer, &routes, &system)
        }
    })
}

fn journey(
    context: &Context,
    scenario: &Scenario,
    query: &JourneyQuery,
    labels: &OemFlags,
    destination: &Destination,
) -> Result<(), Error> {
    query.check(scenario)?;
    let (export, system) = (labels.export(destination)?, scenario.system()?);
    export.check_trajectory(scenario)?;
    let output = Output::open(destination.output.as_deref())?;
    let journey = Study::default().journey(scenario, query, &context.progress)?;
    context.meter.clear();
    output.write(|writer| {
        if destination.wants_data() {
            export.write_journey(&journey, writer)
        } else {
            summary::journey(writer, &journey, &system)
        }
    })
}

fn atlas(context: &Context, scenario: &Scenario, destination: &Destination) -> Result<(), Error> {
    let system = scenario.system()?;
    if let Some(value) = scenario.energy.or(scenario.jacobi) {
        return Err(Error::Input(format!(
            "the atlas sweeps the energy, so it takes none: leave out {value}"
        )));
    }
    let mut open = scenario.clone();
    open.energy = Some(system.energy_at(Point::L2).next_up());
    open.check()?;
    let (export, output) = prepare(scenario, destination)?;
    let atlas = context.source.study(scenario, &context.progress)?.atlas(scenario, &context.progress)?;
    context.meter.clear();
    output.write(|writer| {
        if destination.wants_data() {
            export.write_atlas(&atlas, writer)
        } else {
            summary::atlas(writer, &atlas, &system)
        }
    })
}

fn import(
    context: &Context,
    file: &Path,
    row: Option<usize>,
    columns: Option<&str>,
    flags: &ScenarioFlags,
    destination: &Destination,
) -> Result<(), Error> {
    let mut options = TableOptions::default();
    options.scenario = flags.scenario()?;
    if let Some(columns) = columns {
        options.set("columns", columns)?;
    }
    let catalog = input::read(file, |bytes| OrbitCatalog::read_with(bytes, &options, &context.progress))?;
    let ((export, output), system) = (prepare(&catalog.scenario, destination)?, catalog.scenario.system()?);
    let Some(row) = row else {
        if export.format != Format::Json {
            return Err(Error::Input(
                "format csv is for the connections of one --row: the listing must be json".into(),
            ));
        }
        context.meter.clear();
        return output.write(|writer| {
            if destination.wants_data() {
                catalog.write_json(writer)
            } else {
                summary::catalog(writer, &catalog, &system)
            }
        });
    };
    let (orbit, scenario) = catalog.choose(row)?;
    if options.scenario.energy.or(options.scenario.jacobi).is_some() {
        return Err(Error::Input("the orbit sets the energy: leave out the flag for it".into()));
    }
    if let Some(size) = orbit.correction {
        tell("warning", &format!("the state in row {row} did not close, and was corrected by {size:.1e}"));
    }
    scenario.check()?;
    let set = context.answer(&scenario)?.nearest_to(orbit, &context.progress)?;
    context.finish(&set);
    output.write(|writer| {
        if destination.wants_data() {
            export.write_nearest(orbit, &set, writer)
        } else {
            summary::nearest(writer, &set, &system)
        }
    })
}

fn expand(context: &Context, scenario: &Scenario, folder: &Path) -> Result<(), Error> {
    let system = scenario.system()?;
    for point in [Point::L1, Point::L2] {
        let output = Output::open_in(folder, &cache::file_name(&system, point))?;
        let expansion = Expansion::compute(&system, point, scenario.order, &context.progress)?;
        output.write(|writer| writer.write_all(&expansion.to_bytes()))?;
    }
    Ok(())
}
