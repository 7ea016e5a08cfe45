//! The `figure` subcommand.
//!
//! The library draws each figure as SVG. That is written as it is, or rendered to PNG here.

use crate::context::{Context, tell, warn_of_unused};
use crate::input;
use crate::output::Output;
use heteroclinic::{Command, Error, Figure, Scenario};
use resvg::{tiny_skia, usvg};
use std::path::Path;

/// A PNG has this many pixels for each of the SVG's, which suits a slide or a printed page.
const PNG_DENSITY: f32 = 2.0;

pub fn run(context: &mut Context) -> Result<(), Error> {
    let matches = context.invocation.matches;
    let format = matches.get_one::<String>("format").map(String::as_str);
    match (matches.get_one::<String>("name").map(String::as_str), context.invocation.path("output")) {
        (Some(name), Some(output)) if !matches.get_flag("list") => match name {
            "all" => draw_all(context, output, format.unwrap_or("svg")),
            _ => draw(context, name.parse()?, output),
        },
        (name, _) => list(context, name),
    }
}

/// Whether a file's name asks for a picture.
pub fn is_picture(path: &Path) -> bool {
    encoder(path).is_ok()
}

fn list(Context { invocation, .. }: &Context, name: Option<&str>) -> Result<(), Error> {
    let others = ["threads", "output", "input", "format"]
        .into_iter()
        .filter(|flag| invocation.matches.contains_id(flag));
    for flag in invocation.keys.iter().map(|&(key, _)| key).chain(others) {
        warn_of_unused(flag, "--list only names the figures");
    }
    if let Some(name) = name {
        tell("warning", &format!("the name {name:?} is ignored: --list names all the figures"));
    }
    let mut figures = Figure::ALL.iter().chain(Figure::FURTHER);
    Output::Standard
        .write(|out| figures.try_for_each(|one| writeln!(out, "{:<18}{}", one.name(), one.description())))
}

pub fn draw(context: &mut Context, figure: Figure, path: &Path) -> Result<(), Error> {
    let Context { invocation, settings, study, progress, .. } = context;
    for (key, _) in invocation.keys.iter().filter(|(key, _)| !figure.uses(key)) {
        warn_of_unused(key, &format!("the figure {} does not depend on it", figure.name()));
    }
    if invocation.command == Command::Figure && invocation.matches.contains_id("format") {
        warn_of_unused("format", "one figure takes its kind from the name of its file");
    }
    let figure = figure.colored_by(settings.color()).of_place(settings.place().ok());
    let encode = encoder(path)?;
    let saved = invocation.path("input").map(|path| input::saved_set(path, invocation)).transpose()?;
    figure.check(saved.as_ref().map_or(settings.scenario(), |set| &set.scenario))?;
    let output = Output::open(Some(path))?;
    let svg = match saved {
        Some(set) => {
            let answer = study.reopen(set, progress)?;
            figure.svg_of(study, &answer, progress)?
        }
        None => figure.svg(study, settings.scenario(), progress)?,
    };
    let bytes = encode(svg)?;
    output.write(|file| file.write_all(&bytes))
}

/// The paper's whole set, each figure at the energies that it has there.
fn draw_all(context: &mut Context, folder: &Path, extension: &str) -> Result<(), Error> {
    let refusal =
        |what| Error::Input(format!("`figure all` draws the paper's own scenarios, so it takes no {what}"));
    if context.invocation.path("input").is_some() {
        return Err(refusal("--input"));
    }
    if *context.settings.scenario() != Scenario::default() {
        return Err(refusal("scenario flags: name one figure to use them"));
    }
    let color = context.settings.color();
    let mut jobs = Vec::new();
    for figure in Figure::ALL {
        for scenario in figure.paper_scenarios() {
            let energy = scenario.energy.map(|energy| format!("_h{energy}")).unwrap_or_default();
            let name = format!("{}{energy}.{extension}", figure.name());
            let output = Output::open_in(folder, &name)?;
            jobs.push((figure.colored_by(color), scenario, encoder(name.as_ref())?, output));
        }
    }
    for (figure, scenario, encode, output) in jobs {
        let bytes = encode(figure.svg(&mut context.study, &scenario, &context.progress)?)?;
        output.write(|file| file.write_all(&bytes))?;
    }
    Ok(())
}

/// Turns an SVG into the contents of a file.
type Encoder = fn(String) -> Result<Vec<u8>, Error>;

fn encoder(path: &Path) -> Result<Encoder, Error> {
    match path.extension().and_then(|extension| extension.to_str()).map(str::to_lowercase).as_deref() {
        Some("svg") => Ok(|svg| Ok(svg.into_bytes())),
        Some("png") => {
            Ok(|svg| png(&svg).map_err(|cause| Error::Failed(format!("the PNG could not be made: {cause}"))))
        }
        _ => Err(Error::Input(format!(
            "cannot tell what kind of figure {} is: its name must end in .svg or .png",
            path.display()
        ))),
    }
}

fn png(svg: &str) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    let mut options = usvg::Options::default();
    options.fontdb_mut().load_font_data(Figure::font().to_vec());
    let tree = usvg::Tree::from_str(svg, &options)?;
    let size = tree.size().to_int_size().scale_by(PNG_DENSITY).ok_or("it has no size")?;
    let mut pixels = tiny_skia::Pixmap::new(size.width(), size.height()).ok_or("it is too large")?;
    resvg::render(&tree, tiny_skia::Transform::from_scale(PNG_DENSITY, PNG_DENSITY), &mut pixels.as_mut());
    Ok(pixels.encode_png()?)
}
