//! Figures of trajectories.

use super::catalog::Commission;
use super::geometry::{point_markers, small_body, xy};
use super::sheet::{BLUE, GREEN, Layer, Mark, Panel, RED, Sheet, Xy, number};
use crate::connection::planar::Tube;
use crate::connection::{Problem, Side};
use crate::error::Result;
use crate::model::State;
use crate::progress::BATCH;
use crate::study::text::counted;
use crate::study::{Answer, ConnectionSet, Method, Request};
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

pub(super) fn tubes(commission: &mut Commission) -> Result<Sheet> {
    let answer = commission.answer(Method::Surface, 1)?;
    let (request, problem) = (&answer.request, &answer.problem.with_ends(|end| end.planar()));
    let on_section = |state: &State| [1, 4].map(|i| request.in_frame(state)[i]);
    let momentum = if request.scenario.frame == crate::model::Frame::Paper { "py" } else { "vy" };
    let (mut above, mut section) = (
        Panel::map("The tubes, up to the section", "x", "y"),
        Panel::chart("Their curves on the section", "y", momentum),
    );
    for side in Side::BOTH {
        let (tube, (color, name)) = (Tube::new(problem, side, ON_SECTION)?, leg_style(request, side));
        let strands = strands(problem, side, &tube)
            .into_iter()
            .map(|states| states.iter().map(|state| xy(request, state)).collect::<Vec<Xy>>());
        above.layers.extend(strands.map(|strand| Layer::line(color, 0.6, strand).faded(0.45).named(&name)));
        section.layers.push(Layer::dots(
            color,
            1.0,
            tube.samples.iter().filter_map(|sample| Some(on_section(&sample.hit?.state))),
        ));
    }
    let planar: Vec<_> = answer.solutions.iter().filter(|solution| solution.is_planar()).copied().collect();
    let meetings = problem.paths(&planar).map(|path| on_section(&path.state_at(path.meeting)));
    let section = section.with([Layer::new(Mark::Markers, GREEN, meetings).named("planar connections")]);
    let above = above.with([small_body(request, [0, 1])]).with(point_markers(request));
    Ok(Sheet::new(
        format!("The planar Lyapunov orbits' tubes, for {}", counted(problem.crossings as usize, "crossing")),
        request,
        vec![above, section],
    ))
}

/// Some of a tube's trajectories, each as far as it gets.
fn strands(problem: &Problem, side: Side, tube: &Tube) -> Vec<Vec<State>> {
    let mut flights = problem.toward_section(
        side,
        tube.samples.iter().step_by(ON_SECTION / DRAWN).filter_map(|sample| sample.coordinates),
    );
    problem
        .flow
        .trajectories(&mut flights)
        .iter()
        .map(|trajectory| trajectory.samples(2).map(|(_, state)| state).collect())
        .collect()
}

pub(super) fn closest(commission: &mut Commission) -> Result<Sheet> {
    let answer = commission.set(1)?;
    Ok(one_connection(&answer, "The connection that passes closest", ConnectionSet::closest))
}

pub(super) fn highest(commission: &mut Commission) -> Result<Sheet> {
    let answer = commission.set(1)?;
    Ok(one_connection(&answer, "The connection that rises highest", ConnectionSet::highest))
}

fn one_connection(answer: &Answer, title: &str, choose: fn(&ConnectionSet) -> Option<usize>) -> Sheet {
    let (request, index) = (&answer.request, choose(&answer.set).unwrap_or(0));
    let (solution, connection) = (answer.solutions[index], &answer.set.connections[index]);
    let meeting = Side::Departure.time(&solution.unknowns);
    let samples: Vec<(f64, State)> =
        answer.problem.paths(&[solution]).flat_map(|path| path.samples(4).collect::<Vec<_>>()).collect();
    let split = samples.partition_point(|&(time, _)| time < meeting - 1e-9);
    let view = |title: &str, axes: [usize; 2]| {
        let leg = |side: Side, samples: &[(f64, State)]| {
            let (color, name) = leg_style(request, side);
            Layer::line(
                color,
                1.8,
                samples.iter().map(|(_, state)| axes.map(|axis| request.in_frame(state)[axis])),
            )
            .named(name)
        };
        let [across, up] = axes.map(|axis| ["x", "y", "z"][axis]);
        Panel::map(title, across, up).with([
            leg(Side::Departure, &samples[..=split]),
            leg(Side::Arrival, &samples[split..]),
            small_body(request, axes),
        ])
    };
    let length = |value: f64| {
        request
            .system
            .length_km()
            .map_or_else(|| number(value, 6), |km| format!("{} km", number(value * km, 0)))
    };
    let mut sheet = Sheet::new(
        title,
        request,
        vec![view("From above", [0, 1]).with(point_markers(request)), view("Along the x axis", [1, 2])],
    );
    sheet.subtitle += &format!(
        "; closest approach {}, z amplitude {}",
        length(connection.min_distance),
        length(connection.max_z)
    );
    sheet
}
