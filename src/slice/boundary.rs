//! The outline of a slice, for drawing.
//!
//! Each s₁, s₂ and s₄ inside it has two values of s₃ at the slice's energy. The deformed ellipsoid on which those two meet
//! bounds the slice's shadow, and is given here as a stack of closed curves.

use super::center_flow::CenterFlow;
use crate::series::Coordinates;
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Enough to read as a solid in a figure.
const CIRCLES: usize = 13;
const AROUND: usize = 48;

/// Closed curves of constant tilt, from the lowest s₄ to the highest, all with the same number of points.
pub(crate) fn boundary(flow: &CenterFlow) -> Vec<Vec<Coordinates>> {
    let circle = |index: usize| {
        let tilt = PI * (index as f64 / (CIRCLES - 1) as f64 - 0.5);
        let ray = |i: usize| flow.slice.direction(tilt, TAU * i as f64 / AROUND as f64, FRAC_PI_2);
        outermost(flow, &(0..=AROUND).map(ray).collect::<Vec<_>>())
    };
    (0..CIRCLES).filter_map(circle).collect()
}

/// Leans each ray toward s₃ until its point of the slice is farthest out in the other three, by two
/// parabolas through three leans each.
fn outermost(flow: &CenterFlow, rays: &[Coordinates]) -> Option<Vec<Coordinates>> {
    let along_s3 = Coordinates::z() * flow.slice.linear.vertical_radius;
    let points = |leans: &[f64], extra: f64| {
        let leaning: Vec<Coordinates> =
            rays.iter().zip(leans).map(|(ray, lean)| ray + along_s3 * (lean + extra)).collect();
        flow.on_slice(&leaning).into_iter().collect::<Option<Vec<Coordinates>>>()
    };
    let mut leans = vec![0.0; rays.len()];
    for width in [0.1, 0.01] {
        let [below, at, above] = [points(&leans, -width)?, points(&leans, 0.0)?, points(&leans, width)?];
        for (i, lean) in leans.iter_mut().enumerate() {
            let [a, b, c] = [&below, &at, &above].map(|points| points[i].dot(&rays[i]));
            *lean += 0.5 * width * (a - c) / (a - 2.0 * b + c);
        }
    }
    points(&leans, 0.0)
}
