//! The portrait of a slice: its Poincaré map on s₄ = 0, which is the plane z = 0, seen in s₁ and s₂.
//!
//! Orbits are marked where they rise through the plane. One that sinks through it is the mirror image of one
//! that rises, and time reversal turns that back into the first, so every crossing gives a point.

use super::center_flow::{CenterFlow, RETURN_LIMIT};
use crate::error::Result;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;
use std::f64::consts::FRAC_PI_2;

/// Invariant curves between the vertical orbit and the rim.
const CURVES: usize = 16;

/// Invariant curves, as far as they have been followed.
pub(crate) struct Portrait {
    /// Of each curve, s₁ and s₂ at its crossings. Each point's image in the s₁ axis is on the portrait too: on the
    /// same curve, or around the other halo.
    pub curves: Vec<Vec<[f64; 2]>>,
    /// Where each orbit has got to, and whether it is now followed as its mirror image.
    ends: Vec<Option<(Coordinates, bool)>>,
}

/// Moves each point to its orbit's next crossing of the plane, mirrored so that it rises again.
fn cross_plane(flow: &CenterFlow, points: &[Coordinates]) -> Vec<Option<Coordinates>> {
    let mut flights: Vec<Flight> =
        flow.states(points).into_iter().map(|state| Flight::to_crossing(state, 1, RETURN_LIMIT)).collect();
    Flow::free(flow.slice.manifold.field, 2).fly(&mut flights, Tangents::None);
    let is_on_slice = |s: &Coordinates, flight: &Flight| {
        flight.outcome == Outcome::Section && s.norm() < 1.1 * flow.slice.bounds.vertical_radius
    };
    let sunk = flow.coordinates(flights.iter().map(|flight| flight.state));
    sunk.iter()
        .zip(&flights)
        .map(|(s, flight)| is_on_slice(s, flight).then(|| Coordinates::new(s[0], s[1], s[2].abs(), 0.0)))
        .collect()
}

impl Portrait {
    /// A portrait whose curves start along the ray through a halo's fixed point, so that they show its island.
    pub fn new(flow: &CenterFlow, halo: Option<Coordinates>) -> Self {
        let phase = halo.map_or(FRAC_PI_2, |s| s[1].atan2(s[0]));
        let ray = |i: usize| flow.slice.direction(((i as f64 + 0.8) / CURVES as f64).acos(), phase, 0.0);
        Self::starting_at(flow.on_slice(&(0..CURVES).map(ray).collect::<Vec<_>>()).into_iter().flatten())
    }

    pub fn starting_at(points: impl Iterator<Item = Coordinates>) -> Self {
        let (curves, ends) = points.map(|s| (vec![[s[0], s[1]]], Some((s, false)))).unzip();
        Self { curves, ends }
    }

    /// Follows every orbit through more crossings. One that leaves the series' domain is given up.
    pub fn extend(&mut self, flow: &CenterFlow, crossings: usize, progress: &Progress) -> Result<()> {
        let blank = (Vec::new(), None);
        let followed = progress.map_batches(Stage::Orbits, &self.ends, blank, |batch, followed| {
            for ((_, end), start) in followed.iter_mut().zip(batch) {
                *end = *start;
            }
            for _ in 0..crossings {
                let mut open: Vec<_> =
                    followed.iter_mut().filter_map(|(points, end)| Some(((*end)?, points, end))).collect();
                let starts: Vec<Coordinates> = open.iter().map(|&((s, _), ..)| s).collect();
                for (((_, was_mirrored), points, end), next) in
                    open.iter_mut().zip(cross_plane(flow, &starts))
                {
                    **end = next.map(|s| (s, !*was_mirrored));
                    points.extend(end.map(|(s, is_mirrored)| [s[0], if is_mirrored { -s[1] } else { s[1] }]));
                }
            }
        })?;
        for ((curve, end), (points, last)) in self.curves.iter_mut().zip(&mut self.ends).zip(followed) {
            curve.extend(points);
            *end = last;
        }
        Ok(())
    }
}
