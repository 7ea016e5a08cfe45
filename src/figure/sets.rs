//! Figures of the whole set, in the coordinates of its two ends.
//!
//! Each connection is a point s₁…s₄ at the orbit that it leaves, and another at the orbit that it reaches. These
//! drawers show those points over the portraits, on a grid, as a sphere, and inside the slice.

use super::job::FigureJob;
use super::sheet::{BLUE, GRAY, GREEN, INK, Layer, Mark, ORANGE, PURPLE, Panel, RED, Scale, Sheet, extent};
use super::solid::{Solid, Xyz};
use crate::connection::series::SeriesEnds;
use crate::connection::{Side, Solution};
use crate::error::{Error, Result};
use crate::model::Point;
use crate::orbit::PeriodicFamily;
use crate::scenario::{Connection, Method, Request, Scenario};
use crate::series::Coordinates;
use crate::slice::CenterFlow;
use crate::study::answer::{self, SolvedSet};
use crate::study::maps;
use crate::study::portrait::Portrait;

/// Enough connections to look like a surface.
const DENSE: usize = 3000;
/// The paper's low-resolution set has this many.
const LOW_RESOLUTION: usize = 168;
const PORTRAIT_CROSSINGS: usize = 260;
/// Nodes across the grid's longer side.
const GRID_NODES: f64 = 44.0;
const DISTANCE_MAP_POINTS: usize = 100_000;
const SUBSCRIPTED: [&str; 4] = ["s₁", "s₂", "s₃", "s₄"];

fn point_of(request: &Request, side: Side) -> Point {
    request.points()[side as usize]
}

fn title(request: &Request, side: Side) -> String {
    format!("{} {}", if side == Side::Departure { "Leaving" } else { "Reaching" }, point_of(request, side))
}

fn plane(request: &Request, side: Side, axes: [usize; 2]) -> Panel {
    Panel::map(title(request, side), SUBSCRIPTED[axes[0]], SUBSCRIPTED[axes[1]])
}

/// Some of the coordinates of connections at one end.
fn ends<'a, const N: usize>(
    connections: impl IntoIterator<Item = &'a Connection>,
    side: Side,
    axes: [usize; N],
) -> Vec<[f64; N]> {
    let at_end = |connection: &Connection| [connection.departure, connection.arrival][side as usize];
    connections.into_iter().filter_map(at_end).map(|s| axes.map(|axis| s[axis])).collect()
}

/// How widely one coordinate ranges over a set, at one end.
fn span(answer: &SolvedSet, side: Side, axis: usize) -> f64 {
    extent(ends(&answer.set.connections, side, [axis]).into_iter().flatten())
        .map_or(0.0, |[low, high]| high - low)
}

fn planar(answer: &SolvedSet) -> impl Iterator<Item = &Connection> {
    answer.set.connections.iter().filter(|connection| connection.planar)
}

fn rim(answer: &SolvedSet, series: &SeriesEnds, side: Side, axes: [usize; 2]) -> Layer {
    let rim = CenterFlow::new(&series.end(side).slice).rim();
    let scale = answer.request.system.scale();
    Layer::line(INK, 1.5, rim.iter().map(|s| axes.map(|axis| s[axis] * scale))).named("planar Lyapunov orbit")
}

pub(super) fn mesh_connections(job: &mut FigureJob) -> Result<Sheet> {
    let scenario = &mut job.request.scenario;
    if scenario.count == Scenario::default().count {
        scenario.count = LOW_RESOLUTION;
    }
    let answer = job.answer(Method::Mesh, 1)?;
    let series = answer.require_series("this figure")?;
    let panel = |axes, side| {
        let found = Layer::dots(PURPLE, 2.2, ends(&answer.set.connections, side, axes)).named("connections");
        plane(&answer.request, side, axes).with([rim(&answer, series, side, axes), found])
    };
    let panels =
        [[0, 1], [0, 3]].into_iter().flat_map(|axes| Side::BOTH.map(|side| panel(axes, side))).collect();
    let title = format!("{} connections from the mesh search", answer.set.connections.len());
    Ok(Sheet::new(title, &answer.request, panels))
}

pub(super) fn distance_map(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.answer(Method::Surface, 1)?;
    let request = &answer.request;
    let points = request.scenario.mesh_points.unwrap_or(DISTANCE_MAP_POINTS);
    let panel = |(side, map)| plane(request, side, [0, 1]).with(Layer::of_map(map));
    let panels = Side::BOTH.into_iter().zip(maps::distances(&answer, points, &job.progress)?).map(panel);
    let title = "The distance on the section to the other mesh; blank where none arrives";
    let sheet = Sheet::new(title, request, panels.collect());
    Ok(sheet.with_color_bar("d(ŝ), the least over s₃ and s₄", Scale::Logarithmic))
}

pub(super) fn portrait(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.request.check_necks().ok().map(|()| job.answer(Method::Surface, 1)).transpose()?;
    let mut panels = Vec::new();
    for side in Side::BOTH {
        let point = point_of(&job.request, side);
        let portrait = match &answer {
            Some(answer) => Portrait::of_set(answer, side, &job.progress)?,
            None if job.request.check_neck(point).is_ok() => {
                Portrait::alone(&mut job.study.store, &job.request, side, &job.progress)?
            }
            None => {
                panels.push(Panel::note(point.to_string(), "The neck is closed: there are no orbits here."));
                continue;
            }
        };
        let fixed_points = portrait.fixed_points();
        let fixed = |is_halo: bool| {
            let is_of_kind = move |family| (family != PeriodicFamily::VerticalLyapunov) == is_halo;
            fixed_points.iter().filter(move |(family, _)| is_of_kind(*family)).map(|(_, s)| [s[0], s[1]])
        };
        let caveat = if portrait.series.is_some() { "" } else { ", to first order" };
        let [across, up] = ["s₁", "s₂"].map(|name| format!("{name}{caveat}"));
        let mut panel = Panel::map(title(&job.request, side), &across, &up).with([
            Layer::dots(GRAY, 0.7, portrait.curves(PORTRAIT_CROSSINGS).concat()).named("tori, on s₄ = 0"),
            Layer::line(INK, 1.5, portrait.rim()).named("planar Lyapunov orbit"),
        ]);
        let mut markers = vec![
            Layer::new(Mark::Diamonds, INK, fixed(false)).named("vertical Lyapunov orbit"),
            Layer::new(Mark::Diamonds, GREEN, fixed(true)).named("halo orbits"),
        ];
        if let Some(answer @ SolvedSet { set, .. }) = &answer {
            let drawn = |solutions: &[Solution]| -> Vec<[f64; 2]> {
                let places = answer.problem.drawn_coordinates(solutions);
                places.iter().map(|both| (both[side as usize].xy() * portrait.scale).into()).collect()
            };
            let one = |index: Option<usize>| {
                Ok::<_, Error>(drawn(index.map(|index| answer.solution_at(index)).transpose()?.as_slice()))
            };
            if answer.surfaces.is_empty() {
                let listed = answer.listed(DENSE, &job.progress)?;
                panel.layers.push(Layer::dots(PURPLE, 1.6, drawn(&listed)).named("connections"));
            }
            for surface in &answer.surfaces {
                let places = drawn(&surface.vertices);
                let corners = surface.triangles.as_flattened().iter().map(|&corner| places[corner]);
                panel.layers.push(Layer::new(Mark::Triangles, PURPLE, corners).named("connections"));
            }
            markers.extend([
                Layer::dots(ORANGE, 6.5, drawn(&answer.poles()?)).named("planar connections"),
                Layer::dots(BLUE, 3.8, one(set.closest())?).named("closest"),
                Layer::new(Mark::Markers, RED, one(set.highest())?).named("highest"),
            ]);
        }
        panels.push(panel.with(markers));
    }
    Ok(Sheet::new("The connections over the portraits of both ends", &job.request, panels))
}

pub(super) fn grid(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.set(1)?;
    answer.require_series("this figure")?;
    let mut panels = Vec::new();
    for side in Side::BOTH {
        let span = |axis| span(&answer, side, axis);
        let spacing = (span(0).max(span(3)) / GRID_NODES).max(answer::grid::finest_spacing(&answer, side)?);
        // Of the two connections at a node, the one with the larger s₃ is drawn last.
        let mut nodes = match answer.surfaces.len() {
            0 => answer.set.connections.clone(),
            _ => answer::grid::connections(&answer, side, spacing, &job.progress)?,
        };
        nodes.sort_by(|a, b| {
            ends([a], side, [2]).partial_cmp(&ends([b], side, [2])).unwrap_or(std::cmp::Ordering::Equal)
        });
        let dots = ends(&nodes, side, [0, 3]).into_iter().zip(nodes.iter().map(|node| job.value(node)));
        let layer = Layer::colored(Mark::Dots { radius: 3.4 }, dots);
        panels.push(plane(&answer.request, side, [0, 3]).with([layer]));
    }
    let what =
        if answer.surfaces.is_empty() { "The saved connections" } else { "Connections on a regular grid" };
    Ok(job.colored_sheet(&format!("{what}, on the sheet of larger s₃"), panels))
}

/// Connections as dots in a box, the farthest drawn first.
fn cloud(job: &FigureJob, solid: &Solid, connections: &[Connection], places: &[Xyz], radius: f64) -> Layer {
    let mut dots: Vec<(Xyz, f64)> =
        places.iter().copied().zip(connections.iter().map(|connection| job.value(connection))).collect();
    dots.sort_by(|a, b| solid.depth(b.0).total_cmp(&solid.depth(a.0)));
    let projected = dots.into_iter().map(|(place, value)| (solid.project(place), value));
    Layer::colored(Mark::Dots { radius }, projected)
}

pub(super) fn sphere(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.set(DENSE)?;
    let connections = &answer.set.connections;
    let panel = |title: String, names, places: Vec<Xyz>, poles: Vec<Xyz>| {
        let solid = Solid::around(&places, false);
        let poles = Layer::new(Mark::Markers, RED, poles.into_iter().map(|pole| solid.project(pole)));
        let layers =
            [cloud(job, &solid, connections, &places, 2.0), poles.named("the poles: planar connections")];
        solid.panel(title, names).with(layers)
    };
    let at_end = |side: Side| {
        // The poles stand apart best along the planar coordinate that varies more.
        let axes = [2, 3, usize::from(span(&answer, side, 1) > span(&answer, side, 0))];
        let places = ends(connections, side, axes);
        let poles = ends(planar(&answer), side, axes);
        panel(title(&answer.request, side), axes.map(|axis| SUBSCRIPTED[axis]), places, poles)
    };
    let panels = if answer.series.is_some() {
        Side::BOTH.map(at_end).into()
    } else {
        // Without series there is no s, but the set is a sphere on the section too.
        let along = answer.problem.legs.along_section();
        let place = |connection: &Connection| [2, 5, along].map(|i| connection.last_crossing[i]);
        let places = connections.iter().map(place).collect();
        let poles = planar(&answer).map(place).collect();
        let names = ["z", "pz", ["x", "y"][along]];
        vec![panel("At the last crossing of the section".into(), names, places, poles)]
    };
    Ok(job.colored_sheet("The set of connections as a sphere", panels))
}

pub(super) fn slice(job: &mut FigureJob) -> Result<Sheet> {
    let answer = job.set_if_open(DENSE / 2)?;
    let connections = answer.as_ref().map_or(&[][..], |answer| &answer.set.connections);
    let mut panels = Vec::new();
    for side in Side::BOTH {
        let Some(center) = job.center(point_of(&job.request, side))? else { continue };
        let boundary = center.boundary();
        let request = &job.request;
        let to_local = |s| Coordinates::from(s) / center.scale();
        let local: Vec<_> = ends(connections, side, [0, 1, 2, 3]).into_iter().map(to_local).collect();
        let position = |state| [0, 1, 2].map(|axis| request.in_frame(state)[axis]);
        let states = center.flow.states(&local);
        let in_space: Vec<Xyz> = states.iter().map(position).collect();
        let view = |heading: &str, names, place: fn(&([f64; 4], [f64; 6])) -> Xyz, set: &[Xyz]| {
            let circles: Vec<Vec<Xyz>> =
                boundary.iter().map(|curve| curve.iter().map(place).collect()).collect();
            let meridians = (0..circles.first().map_or(0, Vec::len))
                .step_by(4)
                .map(|i| circles.iter().map(|circle| circle[i]).collect::<Vec<Xyz>>());
            let solid = Solid::around(&circles.concat(), true);
            let wire = |curve: Vec<Xyz>| {
                let places = curve.into_iter().map(|point| solid.project(point));
                Layer::line(GRAY, 0.8, places).faded(0.7).named("the slice's boundary")
            };
            let panel = solid.panel(format!("{}, {heading}", title(request, side)), names);
            let dots = cloud(job, &solid, connections, set, 1.4);
            panel.with(circles.iter().cloned().chain(meridians).map(wire)).with([dots])
        };
        let in_s = ends(connections, side, [0, 1, 3]);
        panels.push(view("in s", ["s₁", "s₂", "s₄"], |&([s1, s2, _, s4], _)| [s1, s2, s4], &in_s));
        let axes = ["x", "y", "z"];
        panels.push(view("in the rotating frame", axes, |&(_, [x, y, z, ..])| [x, y, z], &in_space));
    }
    Ok(job.colored_sheet("The slices, with the connections on them", panels))
}
