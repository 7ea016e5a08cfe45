//! The `figure` subcommand.
//!
//! The library draws each figure as SVG. That is written as it is, or rendered to PNG here.

use crate::arguments::ScenarioFlags;
use crate::context::Context;
use crate::input;
use crate::output::Output;
use heteroclinic::{Error, Figure, Point, Property, Scenario};
use resvg::{tiny_skia, usvg};
use std::path::Path;

/// A PNG has this many pixels for each of the SVG's, which suits a slide or a printed page.
const PNG_DENSITY: f32 = 2.0;

pub fn list() -> Result<(), Error> {
    Output::Standard.write(|out| {
        Figure::ALL
            .iter()
            .chain(Figure::FURTHER)
            .try_for_each(|figure| writeln!(out, "{:<18}{}", figure.name(), figure.description()))
    })
}

pub fn draw(
    context: &Context,
    name: &str,
    color: Property,
    saved: Option<&Path>,
    flags: &ScenarioFlags,
    path: &Path,
) -> Result<(), Error> {
    let (figure, encode) = (name.parse::<Figure>()?.colored_by(color), encoder(path)?);
    let saved = saved.map(|path| input::saved_set(path, flags)).transpose()?;
    let scenario = saved.as_ref().map_or_else(|| flags.scenario(), |set| Ok(set.scenario.clone()))?;
    let (points, output) = (figure.check(&scenario)?, Output::open(Some(path))?);
    let svg = match saved {
        Some(set) => {
            let (mut study, answer) = context.reopen(set)?;
            figure.svg_of(&mut study, &answer, &context.progress)?
        }
        None => figure.svg(
            &mut context.source.study_of(&scenario, &points, &context.progress)?,
            &scenario,
            &context.progress,
        )?,
    };
    let bytes = encode(svg)?;
    output.write(|file| file.write_all(&bytes))
}

/// The paper's whole set, each figure at the energies that it has there.
pub fn draw_all(
    context: &Context,
    scenario: &Scenario,
    color: Property,
    folder: &Path,
    extension: &str,
) -> Result<(), Error> {
    if *scenario != Scenario::default() {
        return Err(Error::Input("`figure all` draws the paper's own scenarios, so it takes no scenario flags: name one figure to use them".into()));
    }
    let mut jobs = Vec::new();
    for figure in Figure::ALL {
        for scenario in figure.paper_scenarios() {
            let name = format!(
                "{}{}.{extension}",
                figure.name(),
                scenario.energy.map(|energy| format!("_h{energy}")).unwrap_or_default()
            );
            jobs.push((
                figure.colored_by(color),
                scenario,
                encoder(name.as_ref())?,
                Output::open_in(folder, &name)?,
            ));
        }
    }
    let mut study = context.source.study_of(scenario, &[Point::L1, Point::L2], &context.progress)?;
    for (figure, scenario, encode, output) in jobs {
        let bytes = encode(figure.svg(&mut study, &scenario, &context.progress)?)?;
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
