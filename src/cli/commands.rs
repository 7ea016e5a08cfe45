//! What each subcommand does.
//!
//! Each checks its flags and opens its output first, so that a mistake costs no time. It then asks the library, and
//! writes data or a summary.

use crate::arguments::{Invocation, grammar};
use crate::context::{Context, tell, warn_of_unused};
use crate::input::{self, Saved};
use crate::meter::Meter;
use crate::output::Output;
use crate::{figures, summary, tables};
use clap::ArgMatches;
use heteroclinic::{
    Answer, Command, Error, Expansion, Format, Point, Progress, Scenario, Status, Study, Track,
};
use std::path::Path;

pub fn run(name: &str, matches: &ArgMatches) -> Result<(), Error> {
    if name == "completions" {
        return completions(matches);
    }
    if let Some(&threads) = matches.get_one::<u16>("threads") {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()
            .map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    }
    let meter = Meter::new();
    let listener = |stage, fraction| meter.show(stage, fraction);
    let mut invocation = Invocation::new(name.parse()?, matches);
    let rows = tables::take_rows(&mut invocation);
    let mut context = Context {
        settings: invocation.settings_over(&Scenario::default())?,
        invocation,
        study: Study::cached(),
        progress: Progress::default().with_listener(&listener),
        meter: &meter,
    };
    if let Some(folder) = context.invocation.path("expansions") {
        match why_no_series(&context) {
            Some(why) => warn_of_unused("expansions", why),
            None => context.study = Study::reading(folder),
        }
    }
    for (key, why) in context.settings.unused() {
        warn_of_unused(key, &why);
    }
    tables::look_up(&mut context, rows)?;

    let picture = context.invocation.path("output").filter(|path| figures::is_picture(path));
    match (context.invocation.command, picture) {
        (Command::Orbit, Some(path)) => figures::draw(&mut context, "family".parse()?, path),
        (Command::Track, _) => track(&context),
        _ if context.settings.asks_for_flight() => flight(&mut context),
        (Command::Connections, _) => connections(&mut context),
        (Command::Routes, _) => routes(&mut context),
        (Command::Orbit, _) => orbits(&context),
        (Command::Transfer, _) => transfers(&context),
        (Command::Atlas, _) => atlas(&mut context),
        (Command::Import, _) => tables::import(&mut context),
        (Command::Figure, _) => figures::run(&mut context),
        (Command::Expand, _) => expand(&context),
        (other, _) => Err(Error::Failed(format!("the command {other} is only the library's"))),
    }
}

fn why_no_series(Context { invocation, settings, .. }: &Context) -> Option<&'static str> {
    match invocation.command {
        Command::Expand => Some("expand computes them, and writes them to --output"),
        Command::Import if settings.row().is_none() => Some("a listing needs no series"),
        Command::Figure if invocation.matches.get_flag("list") => Some("nothing is computed"),
        Command::Orbit
        | Command::Transfer
        | Command::Chain
        | Command::Mission
        | Command::Journey
        | Command::Track => Some("this command needs no series"),
        Command::Figure => None,
        _ if settings.scenario().uses_series() => None,
        _ => Some("this set is found without series"),
    }
}

fn connections(context: &mut Context) -> Result<(), Error> {
    let scenario = context.settings.scenario();
    scenario.check()?;
    let output = context.open(scenario)?;
    let mut tell = |so_far: &Answer| {
        let set = so_far.set();
        context.meter.say(if set.status == Status::Partial { &set.message } else { "" })
    };
    let mut answer = context.study.connections_in_stages(scenario, &context.progress, &mut tell)?;
    if context.settings.asks_for_data() {
        answer.label(&context.progress)?;
    }
    let set = answer.set();
    match context.finish(&set.warnings) {
        Some(export) => output.write(|out| export.write_set(set, out)),
        None => output.write(|out| summary::connections(out, set)),
    }
}

fn routes(context: &mut Context) -> Result<(), Error> {
    let scenario = context.settings.scenario();
    let output = context.open(scenario)?;
    let routes = context.study.routes(scenario, context.settings.routes(), &context.progress)?;
    match context.finish(&routes.set.warnings) {
        Some(export) => output.write(|out| export.write_routes(&routes, out)),
        None => output.write(|out| summary::routes(out, &routes)),
    }
}

fn orbits(context: &Context) -> Result<(), Error> {
    let Context { settings, study, progress, .. } = context;
    let output = context.open(settings.scenario())?;
    let list = study.orbits(settings.scenario(), settings.place()?, progress)?;
    match context.finish(&list.warnings) {
        Some(export) => output.write(|out| export.write_orbits(&list, out)),
        None => output.write(|out| summary::orbits(out, &list)),
    }
}

fn transfers(context: &Context) -> Result<(), Error> {
    let Context { settings, study, progress, .. } = context;
    let output = context.open(settings.scenario())?;
    let list = study.transfers(settings.scenario(), settings.transfer(), progress)?;
    match context.finish(&list.warnings) {
        Some(export) => output.write(|out| export.write_transfers(&list, out)),
        None => output.write(|out| summary::transfers(out, &list)),
    }
}

/// Any kind of flight: computed, or taken from a saved set or list of transfers.
fn flight(context: &mut Context) -> Result<(), Error> {
    let file = context.invocation.path("file").or(context.invocation.path("input"));
    let saved = file.map(|path| input::saved(path, &context.invocation)).transpose()?;
    let scenario = saved.as_ref().map_or(context.settings.scenario(), Saved::scenario).clone();
    let output = context.open(&scenario)?;

    let Context { settings, study, progress, .. } = context;
    let flight = match saved {
        Some(Saved::Set(set)) => study.reopen(*set, progress)?.fly(settings, progress)?,
        Some(Saved::Transfers(list)) => list.fly(settings, progress)?,
        None => study.fly(settings, progress)?,
    };
    let mut warnings = flight.warnings().to_vec();
    let export = settings.export();
    let shortfall = flight.shortfall();
    // What a mission lacks is told last, as the error.
    warnings.retain(|warning| shortfall.as_ref().is_none_or(|shortfall| !warning.contains(shortfall)));
    if !flight.legs().is_empty() {
        context.meter.clear();
        if settings.asks_for_data() {
            tell("note", flight.to_string().trim_end());
        }
    } else if settings.sky().is_some() {
        context.meter.clear();
        tell("note", &flight.message());
    } else if export.format == Format::Oem
        && export.center_name.is_none()
        && scenario.system()?.name().is_none()
    {
        warnings
            .push("the small body has no name, so CENTER_NAME is a guess: set it with --center-name".into());
    }
    match context.finish(&warnings) {
        Some(export) => output.write(|out| export.write_itinerary(&flight, out))?,
        None => output.write(|out| write!(out, "{flight}"))?,
    }
    shortfall.map_or(Ok(()), |why| Err(Error::OutOfReach(why)))
}

fn track(context: &Context) -> Result<(), Error> {
    let Context { invocation, settings, progress, .. } = context;
    let output = context.open_output()?;
    let path = invocation.path("file").unwrap_or(Path::new("-"));
    let track = input::read(path, |bytes| Track::read(bytes)?.itinerary(settings, progress))?;
    match context.finish(track.warnings()) {
        Some(export) => {
            tell("note", &track.message());
            output.write(|out| export.write_itinerary(&track, out))
        }
        None => output.write(|out| write!(out, "{track}")),
    }
}

fn atlas(context: &mut Context) -> Result<(), Error> {
    let scenario = context.settings.scenario();
    if let Some(value) = scenario.energy.or(scenario.jacobi) {
        return Err(Error::Input(format!(
            "the atlas sweeps the energy, so it takes none: leave out {value}"
        )));
    }
    let output = context.open(scenario)?;
    let atlas = context.study.atlas(scenario, &context.progress)?;
    match context.finish(&[]) {
        Some(export) => output.write(|out| export.write_atlas(&atlas, out)),
        None => output.write(|out| summary::atlas(out, &atlas)),
    }
}

fn expand(Context { invocation, settings, progress, .. }: &Context) -> Result<(), Error> {
    let system = settings.scenario().system()?;
    let folder = invocation.path("output").unwrap_or(Path::new("."));
    for point in [Point::L1, Point::L2] {
        let output = Output::open_in(folder, &Expansion::file_name(&system, point))?;
        let expansion = Expansion::compute(&system, point, settings.scenario().order, progress)?;
        output.write(|writer| writer.write_all(&expansion.to_bytes()))?;
    }
    Ok(())
}

fn completions(matches: &ArgMatches) -> Result<(), Error> {
    for flag in ["threads", "expansions"].into_iter().filter(|flag| matches.contains_id(flag)) {
        warn_of_unused(flag, "nothing is computed");
    }
    // The generator would panic at a closed pipe.
    let mut script = Vec::new();
    if let Some(&shell) = matches.get_one::<clap_complete::Shell>("shell") {
        clap_complete::generate(shell, &mut grammar(), "heteroclinic", &mut script);
    }
    Output::Standard.write(|writer| writer.write_all(&script))
}
