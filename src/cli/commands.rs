//! What each subcommand does.

use crate::arguments::{Arguments, Command, Destination};
use crate::cache::{self, Source};
use crate::meter::Meter;
use crate::output::Output;
use crate::{Context, figures, summary, tell};
use heteroclinic::{Error, Expansion, Figure, Point, Progress, Scenario};
use std::path::Path;

pub fn run(arguments: Arguments) -> Result<(), Error> {
    if let Some(threads) = arguments.threads {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.into());
        pool.build_global()
            .map_err(|cause| Error::Failed(format!("cannot start {threads} threads: {cause}")))?;
    }
    let meter = Meter::new();
    let listener = |stage, fraction| meter.show(stage, fraction);
    let context = Context {
        source: Source::new(arguments.expansions),
        progress: Progress::default().with_listener(&listener),
        meter: &meter,
    };
    match arguments.command {
        Command::Connections { scenario, destination } => {
            context.connections(&scenario.scenario()?, &destination)
        }
        Command::Figure { name: Some(name), list: false, output: Some(output), format, color, scenario } => {
            match name.as_str() {
                "all" => figures::draw_all(&context, &scenario.scenario()?, color.parse()?, &output, &format),
                name => figures::draw(
                    &context,
                    name.parse::<Figure>()?.colored_by(color.parse()?),
                    &scenario.scenario()?,
                    &output,
                ),
            }
        }
        Command::Figure { .. } => figures::list(),
        Command::Expand { system, output } => context.expand(&system.scenario()?, &output),
    }
}

impl Context<'_> {
    fn connections(&self, scenario: &Scenario, destination: &Destination) -> Result<(), Error> {
        scenario.check()?;
        let output = Output::open(destination.output.as_deref())?;
        let set =
            self.source.study(scenario, &self.progress)?.connections(scenario, &self.progress)?.into_set();
        self.meter.clear();
        set.warnings.iter().for_each(|warning| tell("warning", warning));
        let system = scenario.system()?;
        match (destination.format, &destination.output) {
            (None, None) => output.write(|writer| summary::connections(writer, &set, &system)),
            _ => output.write(|writer| set.write_json(writer)),
        }
    }

    fn expand(&self, scenario: &Scenario, folder: &Path) -> Result<(), Error> {
        let system = scenario.system()?;
        for point in [Point::L1, Point::L2] {
            let output = Output::open_in(folder, &cache::file_name(&system, point))?;
            let expansion = Expansion::compute(&system, point, scenario.order, &self.progress)?;
            output.write(|writer| writer.write_all(&expansion.to_bytes()))?;
        }
        Ok(())
    }
}
