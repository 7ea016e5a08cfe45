//! Figures of trajectories.
//!
//! One shows the planar tubes and where they meet, which is why there are connections at all. The others show a
//! single connection from above and from the front.

use super::geometry::{point_markers, small_body, xy};
use super::job::FigureJob;
use super::sheet::{BLUE, GREEN, Layer, Mark, Panel, RED, Sheet};
use crate::connection::{Problem, Side, Tube, paths};
use crate::error::Result;
use crate::model::State;
use crate::progress::BATCH;
use crate::scenario::{Method, Request, Selector};
use crate::study::answer::{SolvedSet, select};
use crate::text::counted;
use plotters::style::RGBColor;

/// Trajectories of a tube that are drawn, and those that make its curve on the section.
const DRAWN: usize = BATCH;
const ON_SECTION: usize = 40 * DRAWN;

fn leg_style(request: &Request, side: Side) -> (RGBColor, String) {
    match side {
        Side::Departure => (RED, format!("unstable manifold of {}", request.scenario.from)),
        Side::Arrival => (BLUE, format!("stable manifold of {}", request.scenario.to)),
    }
}

pub(super) fn tubes(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.answer(Method::Surface, 1)?;
    let request = &answer.request;
    let problem = &answer.problem.in_plane();
    let along = problem.legs.along_section();
    let on_section = |state: &State| [along, 3 + along].map(|i| request.in_frame(state)[i]);
    let position = ["x", "y"][along];
    let momentum =
        format!("{}{position}", if request.scenario.frame == crate::model::Frame::Paper { "p" } else { "v" });
    let mut above = Panel::map("The tubes, up to the section", "x", "y");
    let mut section = Panel::chart("Their curves on the section", position, &momentum);
    for side in Side::BOTH {
        let tube = Tube::new(problem, side, ON_SECTION)?;
        let (color, name) = leg_style(request, side);
        for states in tube_flights(problem, side, &tube) {
            let places = states.iter().map(|state| xy(request, state));
            above.layers.push(Layer::line(color, 0.6, places).faded(0.45).named(&name));
        }
        let hits = tube.samples.iter().filter_map(|sample| Some(on_section(&sample.hit?.state)));
        section.layers.push(Layer::dots(color, 1.0, hits));
    }
    let planar = answer.poles()?;
    let meetings = paths(problem, &planar).map(|path| on_section(&path.state_at(path.meeting)));
    let section = section.with([Layer::new(Mark::Markers, GREEN, meetings).named("planar connections")]);
    let above = above.with([small_body(request, [0, 1])]).with(point_markers(request));
    let crossings = counted(problem.legs.crossings as usize, "crossing");
    let title = format!("The planar Lyapunov orbits' tubes, for {crossings}");
    Ok(Sheet::new(title, request, vec![above, section]))
}

/// Some of a tube's trajectories, each as far as it gets.
fn tube_flights(problem: &Problem, side: Side, tube: &Tube) -> Vec<Vec<State>> {
    let starts = tube.samples.iter().step_by(ON_SECTION / DRAWN).filter_map(|sample| sample.start);
    let mut flights: Vec<_> = starts.map(|start| problem.legs.toward_section(side, start)).collect();
    let flown = problem.legs.flow.fly_dense(&mut flights);
    flown.iter().map(|trajectory| trajectory.samples(2).map(|(_, state)| state).collect()).collect()
}

pub(super) fn closest(job: &mut FigureJob) -> Result<Sheet> {
    one_connection(&job.set(1)?, "The connection that passes closest", Selector::Closest)
}

pub(super) fn highest(job: &mut FigureJob) -> Result<Sheet> {
    one_connection(&job.set(1)?, "The connection that rises highest", Selector::Highest)
}

fn one_connection(answer: &SolvedSet, title: &str, selector: Selector) -> Result<Sheet> {
    let request = &answer.request;
    let connection = select::connection(answer, selector)?;
    let solution = answer.solution_of(&connection)?;
    let meeting = solution.times[0];
    let samples: Vec<(f64, State)> =
        paths(&answer.problem, &[solution]).flat_map(|path| path.samples(4)).collect();
    let split = samples.partition_point(|&(time, _)| time < meeting - 1e-9);
    let view = |title: &str, axes: [usize; 2]| {
        let leg = |side: Side, samples: &[(f64, State)]| {
            let (color, name) = leg_style(request, side);
            let points = samples.iter().map(|(_, state)| axes.map(|axis| request.in_frame(state)[axis]));
            Layer::line(color, 1.8, points).named(name)
        };
        let [across, up] = axes.map(|axis| ["x", "y", "z"][axis]);
        let legs = [leg(Side::Departure, &samples[..=split]), leg(Side::Arrival, &samples[split..])];
        Panel::map(title, across, up).with(legs).with([small_body(request, axes)])
    };
    let views =
        vec![view("From above", [0, 1]).with(point_markers(request)), view("Along the x axis", [1, 2])];
    let mut sheet = Sheet::new(title, request, views);
    let length = |length| request.system.spell_length(length);
    let (closest, height) = (length(connection.min_distance), length(connection.max_z));
    sheet.subtitle += &format!("; closest approach {closest}, z amplitude {height}");
    Ok(sheet)
}
