//! What each subcommand does.

use crate::arguments::{Arguments, Command, Destination, ScenarioFlags};
use crate::cache::{self, Source};
use crate::meter::Meter;
use crate::output::Output;
use crate::{Context, figures, input, summary, tell};
use clap::CommandFactory;
use heteroclinic::{
    Answer, ConnectionSet, Error, Expansion, Export, Format, OrbitCatalog, Point, Progress, RouteQuery,
    Scenario, Selector, Study,
};
use std::path::Path;

/// A link finds its connection again to better than this.
const SAME_CONNECTION: f64 = 1e-5;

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
        Command::Routes { query, scenario, destination } => {
            context.routes(&scenario.scenario()?, &query.query()?, &destination)
        }
        Command::Atlas { scenario, destination } => context.atlas(&scenario.scenario()?, &destination),
        Command::Trajectory { file, input, select, epoch, scenario, destination } => {
            let mut export = destination.export(Format::Csv)?;
            epoch.iter().try_for_each(|text| export.set("epoch", text))?;
            if epoch.is_some() && export.format != Format::Oem {
                tell("warning", "--epoch is used only with --format oem");
            }
            context.trajectory(file.or(input).as_deref(), &scenario, select.parse()?, &export, &destination)
        }
        Command::Import { file, row, scenario, destination } => {
            context.import(&file, row, &scenario, &destination)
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
            ("all", None) => {
                figures::draw_all(&context, &scenario.scenario()?, color.parse()?, &output, &format)
            }
            ("all", Some(_)) => Err(Error::Input(
                "`figure all` draws the paper's own scenarios, so it takes no --input".into(),
            )),
            (name, input) => {
                figures::draw(&context, name, color.parse()?, input.as_deref(), &scenario, &output)
            }
        },
        Command::Figure { .. } => figures::list(),
        Command::Expand { system, output } => context.expand(&system.scenario()?, &output),
        Command::Completions { shell } => {
            // The generator would panic at a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "heteroclinic", &mut script);
            Output::Standard.write(|writer| writer.write_all(&script))
        }
    }
}

impl Context<'_> {
    /// Checks all that can be checked before computing, and opens the way out.
    fn prepare(scenario: &Scenario, destination: &Destination) -> Result<(Export, Output), Error> {
        let export = destination.export(Format::Json)?;
        export.check_set(scenario)?;
        Ok((export, Output::open(destination.output.as_deref())?))
    }

    fn answer(&self, scenario: &Scenario) -> Result<Answer, Error> {
        self.source.study(scenario, &self.progress)?.connections(scenario, &self.progress)
    }

    /// The answer behind a saved set, and the study that holds its series if it has any.
    pub fn reopen(&self, set: ConnectionSet) -> Result<(Study, Answer), Error> {
        let has_series = set.connections.iter().any(|connection| connection.departure.is_some());
        let mut study =
            if has_series { self.source.study(&set.scenario, &self.progress)? } else { Study::default() };
        let answer = study.reopen(set, &self.progress)?;
        Ok((study, answer))
    }

    fn finish(&self, set: &ConnectionSet) {
        self.meter.clear();
        set.warnings.iter().for_each(|warning| tell("warning", warning));
    }

    fn connections(&self, scenario: &Scenario, destination: &Destination) -> Result<(), Error> {
        scenario.check()?;
        let ((export, output), system) = (Self::prepare(scenario, destination)?, scenario.system()?);
        let mut answer = self.answer(scenario)?;
        if destination.wants_data() {
            answer.label(&self.progress)?;
        }
        let set = answer.set();
        self.finish(set);
        output.write(|writer| {
            if destination.wants_data() {
                export.write_set(set, writer)
            } else {
                summary::connections(writer, set, &system)
            }
        })
    }

    fn routes(
        &self,
        scenario: &Scenario,
        query: &RouteQuery,
        destination: &Destination,
    ) -> Result<(), Error> {
        scenario.check()?;
        let ((export, output), system) = (Self::prepare(scenario, destination)?, scenario.system()?);
        let routes = self.answer(scenario)?.routes(query, &self.progress)?;
        self.finish(&routes.set);
        output.write(|writer| {
            if destination.wants_data() {
                export.write_routes(&routes, writer)
            } else {
                summary::routes(writer, &routes, &system)
            }
        })
    }

    fn atlas(&self, scenario: &Scenario, destination: &Destination) -> Result<(), Error> {
        let system = scenario.system()?;
        if let Some(value) = scenario.energy.or(scenario.jacobi) {
            return Err(Error::Input(format!(
                "the atlas sweeps the energy, so it takes none: leave out {value}"
            )));
        }
        let mut open = scenario.clone();
        open.energy = Some(system.energy_at(Point::L2).next_up());
        open.check()?;
        let (export, output) = Self::prepare(scenario, destination)?;
        let atlas = self.source.study(scenario, &self.progress)?.atlas(scenario, &self.progress)?;
        self.meter.clear();
        output.write(|writer| {
            if destination.wants_data() {
                export.write_atlas(&atlas, writer)
            } else {
                summary::atlas(writer, &atlas, &system)
            }
        })
    }

    fn trajectory(
        &self,
        saved: Option<&Path>,
        flags: &ScenarioFlags,
        selector: Selector,
        export: &Export,
        destination: &Destination,
    ) -> Result<(), Error> {
        let saved = saved.map(|path| input::saved_set(path, flags)).transpose()?;
        let scenario = saved.as_ref().map_or_else(|| flags.scenario(), |set| Ok(set.scenario.clone()))?;
        scenario.check().and_then(|()| export.check_trajectory(&scenario))?;
        let output = Output::open(destination.output.as_deref())?;
        let answer = match saved {
            Some(set) => self.reopen(set)?.1,
            None => self.answer(&scenario)?,
        };
        let connection = answer.select(selector)?;
        if let Selector::Near(wanted) = selector {
            let [_, y, z, _, py, pz] = answer.set().frame.to_paper_state(connection.last_crossing);
            let miss = [y, z, py, pz]
                .iter()
                .zip(wanted)
                .map(|(found, wanted)| (found - wanted).abs())
                .fold(0.0, f64::max);
            if miss > SAME_CONNECTION {
                tell("warning", &format!("the nearest connection is {miss:.1e} from the one asked for"));
            }
        }
        let trajectory = answer.trajectory(&connection)?;
        self.finish(answer.set());
        output.write(|writer| export.write_trajectory(answer.set(), &connection, &trajectory, writer))
    }

    fn import(
        &self,
        file: &Path,
        row: Option<usize>,
        flags: &ScenarioFlags,
        destination: &Destination,
    ) -> Result<(), Error> {
        let catalog = input::read(file, |bytes| OrbitCatalog::read(bytes, &self.progress))?;
        let ((export, output), system) =
            (Self::prepare(&catalog.scenario, destination)?, catalog.scenario.system()?);
        let Some(row) = row else {
            if export.format != Format::Json {
                return Err(Error::Input(
                    "format csv is for the connections of one --row: the listing must be json".into(),
                ));
            }
            self.meter.clear();
            return output.write(|writer| {
                if destination.wants_data() {
                    catalog.write_json(writer)
                } else {
                    summary::catalog(writer, &catalog, &system)
                }
            });
        };
        let (orbit, given) = catalog.choose(row)?;
        let mut scenario = given.clone();
        flags.apply(&mut scenario)?;
        if (scenario.energy, scenario.jacobi, scenario.system()?.mass_ratio())
            != (None, given.jacobi, system.mass_ratio())
        {
            return Err(Error::Input(
                "the orbit sets the system and the energy: leave out the flags for them".into(),
            ));
        }
        scenario.check()?;
        let set = self.answer(&scenario)?.nearest_to(orbit, &self.progress)?;
        self.finish(&set);
        output.write(|writer| {
            if destination.wants_data() {
                export.write_nearest(orbit, &set, writer)
            } else {
                summary::nearest(writer, &set, &system)
            }
        })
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
