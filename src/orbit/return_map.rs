//! The motion on one energy of a center manifold, as a map: from where an orbit crosses the plane z = 0 to where it next does.
//!
//! The map is smooth even where its orbits are chaotic, so a polynomial fits it, from a few hundred [arcs](super::arcs). One
//! step of that costs a thousandth of following the orbit, and has no saddle to fall off.

use super::arcs::{ARCS_PER_ORBIT, OrbitArc, arcs_from};
use super::births;
use super::continuation::Continuation;
use super::dome::{Dome, Place};
use super::neck::Neck;
use super::zernike::{DiskFunction, MAX_DEGREE, term_count};
use crate::error::{Error, Result};
use crate::flow::{Flight, Flow, Tangents};
use crate::model::{State, mirrored, reversed};
use crate::progress::{Progress, Stage};
use nalgebra::{SVector, Vector2};

/// The degree rises until the map misses its arcs by no more than this, as a root mean square on the unit dome.
const TOLERANCE: f64 = 2e-6;
/// A map that misses by more than this even at the highest degree is of no use.
const LARGEST_MISS: f64 = 1e-4;
const DEGREES: [usize; 5] = [10, 15, 20, 26, MAX_DEGREE];
/// Arcs for each term of the polynomial. Each also counts backward.
const ARCS_PER_TERM: f64 = 1.5;
/// Steps that spread any number of points evenly over a square: 1/ρ and 1/ρ², for the plastic number ρ.
pub(crate) const PLASTIC_STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
const RIM_POINTS: usize = 128;

pub(super) struct ReturnMap {
    pub neck: Neck,
    /// States all around the planar orbit.
    pub rim: Vec<State>,
    pub dome: Dome,
    /// The next place's first two coordinates, and its height for each unit of this one's, so that the rim stays the rim.
    onward: DiskFunction<3>,
    /// x, y, px and py, and pz for each unit of height.
    states: DiskFunction<5>,
    durations: DiskFunction<1>,
}

impl ReturnMap {
    pub fn new(neck: Neck, progress: &Progress) -> Result<Self> {
        let failed = || Error::Failed(format!("the orbits around {} could not be followed", neck.point));
        let field = neck.flow.field;
        let planar = neck.lyapunov;
        let energy = field.energy(&planar.state);
        let vertical = births::vertical(field, &neck.basis)
            .and_then(|first| {
                Continuation::after(first).until(|one| one.energy() >= energy)?.at_energy(energy)
            })
            .ok_or_else(failed)?
            .closed();
        // It starts above the plane, so it rose through that at its last crossing.
        let back = Flight::to_crossing(vertical.state, 1, -vertical.period);
        let mut middle = Flow::free(field, 2).flown(back, Tangents::None).state;
        middle.z = 0.0;
        let around = planar.turn(field);
        let on_rim = |share: f64| around.state_at(share * planar.period);
        let rim: Vec<State> = (0..=RIM_POINTS).map(|i| on_rim(i as f64 / RIM_POINTS as f64)).collect();
        let size = rim.iter().map(|state| state.y).fold(0.0, f64::max);
        let dome = Dome::new(&middle, &rim);

        // They crowd toward the rim, as a fit needs.
        let rough = |number: usize| {
            let [height, share] = PLASTIC_STEPS.map(|step| (0.5 + step * number as f64).fract());
            let height = height * height.sqrt();
            let mut state = middle.lerp(&on_rim(share), (1.0 - height * height).sqrt());
            state[5] = middle[5] * height;
            state
        };
        let mut arcs = Vec::new();
        let mut begun = 0;
        let mut best = None;
        for degree in DEGREES {
            let wanted = (ARCS_PER_TERM * term_count(degree) as f64) as usize / ARCS_PER_ORBIT;
            let starts: Vec<State> = (begun..wanted).map(rough).collect();
            let more = progress.quiet().map_batches(Stage::Orbits, &starts, Vec::new(), |batch, arcs| {
                arcs.clone_from_slice(&arcs_from(&neck, size, batch))
            })?;
            arcs.extend(more.into_iter().flatten());
            begun = wanted;
            let samples = samples(&dome, &arcs);
            let fit = DiskFunction::fit(degree, &samples).ok_or_else(failed)?;
            let onward = fit.components::<3>(0);
            let squares =
                samples.iter().map(|(point, values)| (onward.at(point) - values.xyz()).norm_squared());
            let miss = (squares.sum::<f64>() / samples.len() as f64).sqrt();

            best = (miss <= LARGEST_MISS).then_some(fit);
            if miss <= TOLERANCE {
                break;
            }
        }
        let fit = best.ok_or_else(failed)?;
        let durations = fit.components(8);
        Ok(Self { neck, rim, dome, onward: fit.components(0), states: fit.components(3), durations })
    }

    /// Where the orbit next crosses the plane. It sinks there, so this is its mirror image's place.
    pub fn next(&self, place: &Place) -> Place {
        let mut next = self.onward.at(&place.xy());
        next.z *= place.z;
        next.normalize()
    }

    /// How long it takes to get there.
    pub fn duration(&self, place: &Place) -> f64 {
        self.durations.at(&place.xy())[0]
    }

    /// The state that rises at a place.
    pub fn state(&self, place: &Place) -> State {
        let [x, y, px, py, climb] = self.states.at(&place.xy()).into();
        State::new(x, y, 0.0, px, py, climb * place.z)
    }
}

/// What the three functions are at the start of each arc, and of the same arc flown backward.
fn samples(dome: &Dome, arcs: &[OrbitArc]) -> Vec<(Vector2<f64>, SVector<f64, 9>)> {
    let backward = |&OrbitArc { ends: [start, end], duration }: &OrbitArc| OrbitArc {
        ends: [end, start].map(|state| mirrored(&reversed(&state))),
        duration,
    };
    let sample = |OrbitArc { ends: [start, end], duration }: OrbitArc| {
        let (from, to) = (dome.place(&start), dome.place(&end));
        let values =
            [to.x, to.y, to.z / from.z, start.x, start.y, start[3], start[4], start[5] / from.z, duration];
        (from.xy(), values.into())
    };
    arcs.iter().copied().chain(arcs.iter().map(backward)).map(sample).collect()
}
