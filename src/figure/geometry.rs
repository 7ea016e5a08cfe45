//! Figures of the model itself.
//!
//! They show the libration points and the directions in which trajectories leave them, and need no series. The marks
//! for the small body and the points, which other figures share, are here too.

use super::job::FigureJob;
use super::sheet::{BLUE, GRAY, INK, Layer, Mark, PALE, Panel, RED, Sheet, Xy, number};
use crate::error::{Result, require};
use crate::model::{Eigenbasis, Point, State};
use crate::scenario::Request;
use std::f64::consts::TAU;

/// A local position's x and y in the frame that was asked for.
pub(super) fn xy(request: &Request, local: &State) -> Xy {
    let [x, y, ..] = request.in_frame(local);
    [x, y]
}

/// The small body to scale, in the plane of two axes.
pub(super) fn small_body(request: &Request, axes: [usize; 2]) -> Layer {
    let center = request.in_frame(&State::zeros());
    let [_, name] = request.system.body_names();
    Layer::new(Mark::Disk { radius: request.system.radius() }, GRAY, [axes.map(|axis| center[axis])])
        .named(format!("{name}, to scale"))
}

pub(super) fn point_markers(request: &Request) -> [Layer; 1] {
    let place = |point| xy(request, &State::ith(0, request.system.field().libration_x(point)));
    [Layer::new(Mark::Diamonds, INK, Point::BOTH.map(place)).named("L1 and L2")]
}

fn timeless(title: &str, request: &Request, panels: Vec<Panel>) -> Sheet {
    let subtitle = format!("{}, rotating frame", request.system.title());
    Sheet { subtitle, ..Sheet::new(title, request, panels) }
}

pub(super) fn libration_points(job: &mut FigureJob) -> Result<Sheet> {
    let request = &job.request;
    let system = &request.system;
    require!(!system.is_hill(), "Hill’s problem has only L1 and L2: the figure eigenvectors shows them");
    let [large_name, small_name] = request.system.body_names();
    let turned = |[x, y]: Xy| {
        let [x, y, ..] = request.scenario.frame.of_paper_state([x, y, 0.0, 0.0, 0.0, 0.0]);
        [x, y]
    };
    let points = system.libration_points().map(turned);
    let large = turned([system.mass_ratio(), 0.0]);
    let small = xy(request, &State::zeros());
    let outward = small[0].signum();
    let orbit =
        (0..=180).map(|i| (TAU * f64::from(i) / 180.0).sin_cos()).map(|(sin, cos)| [large[0] + cos, sin]);
    let offsets = [
        [-14.0 * outward, 17.0],
        [14.0 * outward, 17.0],
        [-22.0 * outward, 0.0],
        [0.0, 18.0 * points[3][1].signum()],
        [0.0, 18.0 * points[4][1].signum()],
    ];
    let panel = Panel::map("", "x", "y")
        .with([
            Layer::line(PALE, 1.5, orbit),
            Layer::line(GRAY, 1.0, [large, points[3], small, points[4], large]).faded(0.6),
            Layer::dots(BLUE, 11.0, [large]),
            Layer::dots(GRAY, 5.0, [small]),
            Layer::new(Mark::Diamonds, RED, points).named("libration points"),
            Layer::text(large_name, large, [-14.0 * outward, -24.0]),
            Layer::text(small_name, small, [10.0 * outward, -22.0]),
        ])
        .with((0..5).map(|i| Layer::text(format!("L{}", i + 1), points[i], offsets[i])));
    Ok(timeless("The five libration points", request, vec![panel]))
}

pub(super) fn eigenvectors(job: &mut FigureJob) -> Result<Sheet> {
    let request = &job.request;
    let panel = |point: Point| {
        let basis = Eigenbasis::new(&request.system.field(), point);
        let along =
            |column: usize, length: f64| xy(request, &(basis.origin + basis.vectors.column(column) * length));
        let arrow = |(column, name, meaning, color)| {
            let tip = along(column, 0.13);
            [
                Layer::line(color, 1.0, [along(column, -0.16), along(column, 0.0)]).faded(0.5),
                Layer::new(Mark::Arrow, color, [along(column, 0.0), tip]).named(format!("{name}, {meaning}")),
                Layer::text(name, tip, [0.0, 20.0 * tip[1].signum()]),
            ]
        };
        let marker = Layer::new(Mark::Diamonds, INK, [along(0, 0.0)]).named("libration point");
        Panel::map(format!("{point}, λ = {}", number(basis.exponent, 6)), "x", "y")
            .with([(4, "w₊", "unstable", RED), (5, "w₋", "stable", BLUE)].into_iter().flat_map(arrow))
            .with([small_body(request, [0, 1]), marker])
    };
    let title = "The hyperbolic eigenvectors: the same x component, opposite y";
    Ok(timeless(title, request, vec![panel(Point::L2), panel(Point::L1)]))
}
