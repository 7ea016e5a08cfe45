//! Any number of connections, spread evenly over a traced surface.
//!
//! Places are laid out by area: on rings if the surface is a sphere, and otherwise in its triangles. The connection at each
//! is predicted from the net, and then checked against the equations. On a sphere, a fine enough net predicts so well that
//! the check is all the work. The places cover half of a surface, and the z symmetry gives the other half for nothing.

use super::chart::{Chart, Ring};
use super::net::Surface;
use super::sphere::{MAX_ROWS, Sphere};
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::{Solution, TOLERANCE};
use crate::connection::unknowns::{Unknowns, VERTICAL};
use crate::error::Result;
use crate::model::greatest_common_divisor;
use crate::orbit::PLASTIC_STEPS;
use crate::progress::{Progress, Stage};
use nalgebra::Vector2;
use rayon::prelude::*;
use std::borrow::Cow;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Steps of this share of a turn fill it most evenly.
pub(super) const GOLDEN: f64 = 0.618_033_988_749_894_9;

/// A node of the net costs about this many corrections of a predicted connection, since it takes a step more.
const NODE_COST: usize = 2;

/// Places on a surface, in an order in which the first few already cover it.
pub(crate) struct Places<'a> {
    surface: &'a Surface,
    count: usize,
    /// Steps of this size through the places visit each once.
    stride: usize,
    /// How far the places are moved, as a share of their spacing.
    shift: f64,
    layout: SampleLayout,
}

enum SampleLayout {
    /// On a sphere, with the number of places before each ring and after the last. Each is predicted by
    /// interpolation; `are_accurate` if that will mostly meet the tolerance. The legs' `times` are interpolated too, where
    /// that is as accurate as a search for them.
    Rings { rings: Vec<Ring>, times: Option<Vec<Ring<2>>>, starts: Vec<usize>, are_accurate: bool },
    /// On any net, with the area up to and including each triangle.
    Triangles { areas: Vec<f64> },
}

/// Weights for the unknowns under which the surface is about as wide as it is long. Even spacing means
/// even under these, so it does not depend on how time is weighed against amplitude.
fn rounding_weights(surface: &Surface) -> Unknowns {
    let extent = |i: usize| {
        let values = || (0..surface.vertices.len()).map(|vertex| surface.place(vertex)[i]);
        (values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)).powi(2)
    };
    let (all, vertical): (f64, f64) = ((0..10).map(extent).sum(), VERTICAL.map(extent).iter().sum());
    Unknowns::from_fn(|i, _| {
        if VERTICAL.contains(&i) { 0.5 * vertical } else { all - vertical }.sqrt().recip()
    })
}

impl<'a> Places<'a> {
    /// Those of different `round`s do not coincide.
    pub fn new(
        surface: &'a Surface,
        problem: &Problem,
        count: usize,
        round: usize,
        progress: &Progress,
    ) -> Result<Self> {
        let weights = rounding_weights(surface);
        let count = if surface.triangles.is_empty() { 0 } else { count.div_ceil(2) };
        let layout = match &surface.sphere {
            Some(sphere) => {
                let (sphere, accuracy) = fine_enough(problem, sphere, count, progress)?;
                let (thetas, starts) = rings(&sphere.chart, &weights, count);
                let times = accuracy.has_times.then(|| sphere.times());
                SampleLayout::Rings {
                    rings: thetas.par_iter().map(|&theta| sphere.chart.ring(theta)).collect(),
                    times: times.map(|chart| thetas.iter().map(|&theta| chart.ring(theta)).collect()),
                    starts,
                    are_accurate: accuracy.has_unknowns,
                }
            }
            None => {
                let areas =
                    surface.triangles.iter().map(|triangle| surface.triangle_area(triangle, &weights));
                SampleLayout::Triangles { areas: running_sum(areas) }
            }
        };
        let is_coprime = |&stride: &usize| greatest_common_divisor(stride as u32, count as u32) == 1;
        let stride = ((GOLDEN * count as f64) as usize..).find(is_coprime).unwrap_or(1);
        Ok(Self { surface, count, stride, shift: (GOLDEN * round as f64).fract(), layout })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn interpolates_times(&self) -> bool {
        matches!(self.layout, SampleLayout::Rings { times: Some(_), .. })
    }

    /// The connections at some of the places and their mirror images, each checked against the shooting equations and corrected if it
    /// misses them. Those that fail, or enter the keep-out sphere, are left out.
    pub fn connections(
        &self,
        problem: &Problem,
        range: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Solution>> {
        let places = range.map(|turn| (turn as u64 * self.stride as u64 % self.count as u64) as usize);
        let solutions = match &self.layout {
            SampleLayout::Rings { rings, times, starts, are_accurate } => {
                let guess = |&place: &usize| on_rings(rings, times.as_deref(), starts, place, self.shift);
                let effort = if *are_accurate { Effort::CHECK } else { Effort::CORRECT };
                problem.refine_all(&places.collect::<Vec<_>>(), guess, effort, Stage::Sample, progress)?
            }
            SampleLayout::Triangles { areas } => {
                let places: Vec<_> =
                    places.map(|place| in_triangles(areas, place, self.count, self.shift)).collect();
                self.surface.in_triangles(problem, &places, progress)?
            }
        };
        let allowed =
            solutions.into_iter().flatten().filter(|solution| self.surface.allows(problem, solution));
        Ok(allowed.flat_map(|solution| [solution, solution.mirrored()]).collect())
    }
}

fn on_rings(rings: &[Ring], times: Option<&[Ring<2>]>, starts: &[usize], place: usize, shift: f64) -> Guess {
    let ring = starts.partition_point(|&start| start <= place) - 1;
    let turns = ((place - starts[ring]) as f64 + GOLDEN * (ring + 1) as f64 + shift)
        / (starts[ring + 1] - starts[ring]) as f64;
    let mut guess = Guess::new(rings[ring].at(PI * turns));
    guess.times = times.map(|times| times[ring].at(PI * turns).into());
    guess
}

/// The triangle of one of so many places, and the weights of its corners.
fn in_triangles(areas: &[f64], place: usize, count: usize, shift: f64) -> (usize, [f64; 3]) {
    let area = areas[areas.len() - 1] * (place as f64 + 0.5) / count as f64;
    let [u, v] = PLASTIC_STEPS.map(|step| (0.5 + step * (place as f64 + shift)).fract());
    let weights = if u + v <= 1.0 { [u, v, 1.0 - u - v] } else { [1.0 - u, 1.0 - v, u + v - 1.0] };
    (areas.partition_point(|&sum| sum < area), weights)
}

/// What a net predicts well enough to need no correction.
struct Accuracy {
    has_unknowns: bool,
    has_times: bool,
}

/// Doubles a net while that costs less than correcting `count` predictions.
fn fine_enough<'a>(
    problem: &Problem,
    sphere: &'a Sphere,
    count: usize,
    progress: &Progress,
) -> Result<(Cow<'a, Sphere>, Accuracy)> {
    const TRIALS: usize = 32;
    let angles_of = |i: usize| (PI * (i as f64 + GOLDEN) / TRIALS as f64, TAU * GOLDEN * (i + 1) as f64);
    let angles: Vec<(f64, f64)> = (0..TRIALS).map(angles_of).collect();
    let mut sphere = Cow::Borrowed(sphere);
    loop {
        let Chart { rows, columns, .. } = sphere.chart;
        let trials: Vec<_> = angles.iter().map(|&(theta, phi)| sphere.chart.ring(theta).at(phi)).collect();
        let times = progress.quiet().map_batches(Stage::Sample, &trials, None, |batch, times| {
            for (slot, evaluation) in times.iter_mut().zip(problem.evaluate(batch, TOLERANCE)) {
                *slot = evaluation.ok().and_then(|passed| Some(passed.measures?.ok()?.times));
            }
        })?;
        let misses = times.iter().filter(|times| times.is_none()).count();
        let pays = count * misses / TRIALS > NODE_COST * 3 * rows * columns && 2 * rows <= MAX_ROWS;
        if pays && let Some(finer) = sphere.doubled(problem, progress)? {
            sphere = Cow::Owned(finer);
            continue;
        }
        let has_unknowns = 2 * misses < TRIALS;
        let has_times = problem.formulation.tuning().timing_error.is_some_and(|error| {
            let chart = sphere.times();
            let is_met = |(&(theta, phi), found): (&(f64, f64), &Option<[f64; 2]>)| {
                found.is_none_or(|found| (chart.ring(theta).at(phi) - Vector2::from(found)).amax() <= error)
            };
            has_unknowns && angles.iter().zip(&times).all(is_met)
        });
        return Ok((sphere, Accuracy { has_unknowns, has_times }));
    }
}

/// The θ of rings equally far apart, and a share of the places for each in proportion to its length.
fn rings(chart: &Chart, weights: &Unknowns, count: usize) -> (Vec<f64>, Vec<usize>) {
    const BANDS: usize = 48;
    const AROUND: usize = 16;
    let outline = |theta: f64| {
        let ring = chart.ring(theta);
        std::array::from_fn::<Unknowns, { AROUND + 1 }, _>(|i| {
            ring.at(PI * i as f64 / AROUND as f64).component_mul(weights)
        })
    };
    let outlines: Vec<_> =
        (0..BANDS + 1).into_par_iter().map(|band| outline(PI * band as f64 / BANDS as f64)).collect();
    let length = |half: &[Unknowns]| half.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>();
    let girths: Vec<f64> = outlines.iter().map(|half| 2.0 * length(half)).collect();
    let width = |band: usize| {
        (0..AROUND).map(|i| (outlines[band + 1][i] - outlines[band][i]).norm()).sum::<f64>() / AROUND as f64
    };
    let lengths = running_sum((0..BANDS).map(width));
    let area: f64 = (0..BANDS).map(|band| 0.5 * (girths[band] + girths[band + 1]) * width(band)).sum();

    let number = (lengths[BANDS - 1] * ((2 * count) as f64 / area).sqrt()).ceil() as usize;
    let (thetas, girths): (Vec<f64>, Vec<f64>) = (0..number)
        .map(|ring| {
            let length = lengths[BANDS - 1] * (ring as f64 + 0.5) / number as f64;
            let band = lengths.partition_point(|&sum| sum < length);
            let fraction = 1.0 - (lengths[band] - length) / width(band);
            let theta = PI * (band as f64 + fraction) / BANDS as f64;
            (theta, girths[band] + fraction * (girths[band + 1] - girths[band]))
        })
        .unzip();
    let shares = running_sum(girths.into_iter());
    let starts = std::iter::once(0)
        .chain(shares.iter().map(|share| (share / shares[number - 1] * count as f64).round() as usize));
    (thetas, starts.collect())
}

fn running_sum(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    let add = |term| {
        sum += term;
        sum
    };
    terms.map(add).collect()
}
