//! Samples of a center manifold without series: arcs of its orbits, each from one crossing of the plane z = 0 to the next.
//!
//! A rough state between the vertical and the planar orbit is put on the border of fates, so that it stays in the neck.
//! As it is followed it sinks onto the center manifold, some forty times nearer with each crossing.

use super::bracket::SearchLine;
use super::closed::TIME_LIMIT;
use super::neck::Neck;
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{State, mirrored};
use crate::progress::Batch;

/// How closely the border is found at each crossing, as a share of the planar orbit's size.
const WIDTHS: [f64; 6] = [1e-3, 1e-5, 1e-6, 1e-7, 1e-7, 1e-7];
/// Rounding allows no less, however small that orbit is.
const NARROWEST: f64 = 1e-15;
/// The last so many arcs of each orbit are kept.
pub(super) const ARCS_PER_ORBIT: usize = 3;
/// About how much an error grows along an arc.
const GROWTH: f64 = 20.0;

#[derive(Debug, Clone, Copy)]
pub(super) struct OrbitArc {
    /// Both rise: where the orbit sinks through the plane, its mirror image is taken.
    pub ends: [State; 2],
    pub duration: f64,
}

/// The arcs of the orbits that start near up to a batch of rough states on the plane.
pub(super) fn arcs_from(neck: &Neck, size: f64, rough: &[State]) -> Batch<Vec<OrbitArc>> {
    let field = neck.flow.field;
    let energy = Some(field.energy(&neck.lyapunov.state));
    let mut arcs: Batch<Vec<OrbitArc>> = rough.iter().map(|_| Vec::new()).collect();
    let mut orbits: Batch<(usize, State)> = rough.iter().copied().enumerate().collect();
    let mut reach = 0.1 * size;
    for (hop, width) in WIDTHS.map(|share| (share * size).max(NARROWEST)).into_iter().enumerate() {
        let line = |&(_, state): &(usize, State)| SearchLine { energy, ..neck.unstable_line(state, reach) };
        let lines: Batch<_> = orbits.iter().map(line).collect();
        let brackets = neck.brackets(&lines, |bracket| bracket.width() <= width);
        let mut starts: Batch<(usize, State)> = Batch::new();
        for ((&(index, _), line), bracket) in orbits.iter().zip(&lines).zip(brackets) {
            starts.extend(bracket.map(|bracket| (index, line.at(bracket.middle(), &field))));
        }
        let mut flights: Batch<Flight> =
            starts.iter().map(|&(_, state)| Flight::to_crossing(state, 1, TIME_LIMIT)).collect();
        Flow::free(field, 2).fly(&mut flights, Tangents::None);

        orbits.clear();
        for (&(index, start), flight) in starts.iter().zip(&flights) {
            if flight.outcome == Outcome::Section {
                let mut end = mirrored(&flight.state);
                end.z = 0.0;
                orbits.push((index, end));
                if hop + ARCS_PER_ORBIT >= WIDTHS.len() {
                    arcs[index].push(OrbitArc { ends: [start, end], duration: flight.time });
                }
            }
        }
        reach = GROWTH * width;
    }
    arcs
}
