//! Any number of connections, spread evenly over a traced surface.
//!
//! Places are laid out by area: on rings if the surface is a sphere, and otherwise in its triangles. The connection at each
//! is predicted from the net, and then checked against the equations. On a sphere, a fine enough net predicts so well that
//! the check is all the work.

use super::chart::{Chart, Ring};
use super::net::Surface;
use super::sphere::{MAX_ROWS, Sphere};
use crate::connection::guess::{Effort, Guess};
use crate::connection::problem::Problem;
use crate::connection::solution::{Solution, TOLERANCE};
use crate::connection::unknowns::{Unknowns, VERTICAL};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use rayon::prelude::*;
use std::borrow::Cow;
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// Steps of this share of a turn fill it most evenly.
pub(super) const GOLDEN: f64 = 0.618_033_988_749_894_9;
/// The two steps of the sequence that fills a square most evenly: 1/ρ and 1/ρ², for the plastic number ρ.
const PLASTIC: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// A node of the net costs about this many corrections of a predicted connection, since it takes a step more.
const NODE_COST: usize = 2;

/// Places on a surface, in an order in which the first few already cover it.
pub(crate) struct Places<'a> {
    surface: &'a Surface,
    count: usize,
    /// Steps of this size through the places visit each once.
    stride: usize,
    layout: Layout,
    /// How many connections a place gives: 2 if its mirror image is taken too, and the places cover half the surface.
    images: usize,
}

enum Layout {
    /// On a sphere, with the number of places before each ring and after the last. Each is predicted by
    /// interpolation; `are_accurate` if that will mostly meet the tolerance.
    Rings { rings: Vec<Ring>, starts: Vec<usize>, are_accurate: bool },
    /// On any net, with the area up to and including each triangle.
    Triangles { areas: Vec<f64> },
}

/// Weights for the unknowns under which the surface is about as wide as it is long. Even spacing means
/// even under these, so it does not depend on how time is weighed against amplitude.
fn rounding_weights(surface: &Surface) -> Unknowns {
    let extent = |i: usize| {
        let values = || surface.vertices.iter().map(|vertex| vertex.unknowns[i]);
        (values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)).powi(2)
    };
    let (all, vertical): (f64, f64) = ((0..10).map(extent).sum(), VERTICAL.map(extent).iter().sum());
    Unknowns::from_fn(|i, _| {
        if VERTICAL.contains(&i) { 0.5 * vertical } else { all - vertical }.sqrt().recip()
    })
}

impl<'a> Places<'a> {
    pub fn new(surface: &'a Surface, problem: &Problem, count: usize, progress: &Progress) -> Result<Self> {
        let weights = rounding_weights(surface);
        // A mirror image costs nothing.
        let images = if problem.formulation.tuning().is_costly { 2 } else { 1 };
        let count = if surface.triangles.is_empty() { 0 } else { count.div_ceil(images) };
        let layout = match &surface.sphere {
            Some(sphere) => {
                let (sphere, are_accurate) = fine_enough(problem, sphere, count, progress)?;
                let (rings, starts) = rings(&sphere.chart, &weights, count, images);
                Layout::Rings { rings, starts, are_accurate }
            }
            None => Layout::Triangles {
                areas: running_sum(
                    surface.triangles.iter().map(|triangle| surface.triangle_area(triangle, &weights)),
                ),
            },
        };
        let is_coprime = |&stride: &usize| greatest_common_divisor(stride, count) == 1;
        let stride = ((GOLDEN * count as f64) as usize..).find(is_coprime).unwrap_or(1);
        Ok(Self { surface, count, stride, layout, images })
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The connections at some of the places, each checked against the shooting equations and corrected if it
    /// misses them. Those that fail, or enter the keep-out sphere, are left out.
    pub fn connections(
        &self,
        problem: &Problem,
        range: Range<usize>,
        progress: &Progress,
    ) -> Result<Vec<Solution>> {
        let effort = if matches!(self.layout, Layout::Rings { are_accurate: true, .. }) {
            Effort::CHECK
        } else {
            Effort::CORRECT
        };
        let places: Vec<usize> =
            range.map(|turn| (turn as u64 * self.stride as u64 % self.count as u64) as usize).collect();
        let solutions = problem.refine_all(
            &places,
            |&place| Guess::new(self.predict(place)),
            effort,
            Stage::Sample,
            progress,
        )?;
        let allowed = solutions.into_iter().flatten().filter(|solution| problem.allows(solution));
        Ok(allowed
            .flat_map(|solution| [solution, solution.mirrored()].into_iter().take(self.images))
            .collect())
    }

    fn predict(&self, place: usize) -> Unknowns {
        match &self.layout {
            Layout::Rings { rings, starts, .. } => {
                let ring = starts.partition_point(|&start| start <= place) - 1;
                let turns = ((place - starts[ring]) as f64 + GOLDEN * (ring + 1) as f64)
                    / (starts[ring + 1] - starts[ring]) as f64;
                rings[ring].at(TAU * turns / self.images as f64)
            }
            Layout::Triangles { areas } => {
                let area = areas[areas.len() - 1] * (place as f64 + 0.5) / self.count as f64;
                let [u, v] = PLASTIC.map(|step| (0.5 + step * place as f64).fract());
                let weights =
                    if u + v <= 1.0 { [u, v, 1.0 - u - v] } else { [1.0 - u, 1.0 - v, u + v - 1.0] };
                self.surface.blend(&self.surface.triangles[areas.partition_point(|&sum| sum < area)], weights)
            }
        }
    }
}

/// Doubles a net while that costs less than correcting `count` predictions. True if they then need no correction.
fn fine_enough<'a>(
    problem: &Problem,
    sphere: &'a Sphere,
    count: usize,
    progress: &Progress,
) -> Result<(Cow<'a, Sphere>, bool)> {
    const TRIALS: usize = 32;
    let mut sphere = Cow::Borrowed(sphere);
    loop {
        let Chart { rows, columns, .. } = sphere.chart;
        let trial = |i: usize| {
            sphere.chart.ring(PI * (i as f64 + GOLDEN) / TRIALS as f64).at(TAU * GOLDEN * (i + 1) as f64)
        };
        let trials: Vec<_> = (0..TRIALS).map(trial).collect();
        let misses = progress.quiet().map_batches(Stage::Sample, &trials, false, |batch, misses| {
            for (miss, evaluation) in misses.iter_mut().zip(problem.evaluate(batch, TOLERANCE)) {
                *miss = !evaluation.is_ok_and(|evaluation| evaluation.residual <= TOLERANCE);
            }
        })?;
        let misses = misses.into_iter().filter(|&missed| missed).count();
        let pays = count * misses / TRIALS > NODE_COST * 3 * rows * columns && 2 * rows <= MAX_ROWS;
        if pays && let Some(finer) = sphere.doubled(problem, progress)? {
            sphere = Cow::Owned(finer);
        } else {
            return Ok((sphere, 2 * misses < TRIALS));
        }
    }
}

/// Rings equally far apart, and a share of the places for each in proportion to its length.
fn rings(chart: &Chart, weights: &Unknowns, count: usize, images: usize) -> (Vec<Ring>, Vec<usize>) {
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
    let girths: Vec<f64> = outlines
        .iter()
        .map(|half| 2.0 * half.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum::<f64>())
        .collect();
    let width = |band: usize| {
        (0..AROUND).map(|i| (outlines[band + 1][i] - outlines[band][i]).norm()).sum::<f64>() / AROUND as f64
    };
    let lengths = running_sum((0..BANDS).map(width));
    let area: f64 = (0..BANDS).map(|band| 0.5 * (girths[band] + girths[band + 1]) * width(band)).sum();

    let number = (lengths[BANDS - 1] * ((count * images) as f64 / area).sqrt()).ceil() as usize;
    let (thetas, girths): (Vec<f64>, Vec<f64>) = (0..number)
        .map(|ring| {
            let length = lengths[BANDS - 1] * (ring as f64 + 0.5) / number as f64;
            let band = lengths.partition_point(|&sum| sum < length);
            let fraction = 1.0 - (lengths[band] - length) / width(band);
            (
                PI * (band as f64 + fraction) / BANDS as f64,
                girths[band] + fraction * (girths[band + 1] - girths[band]),
            )
        })
        .unzip();
    let shares = running_sum(girths.into_iter());
    let starts = std::iter::once(0)
        .chain(shares.iter().map(|share| (share / shares[number - 1] * count as f64).round() as usize));
    (thetas.into_par_iter().map(|theta| chart.ring(theta)).collect(), starts.collect())
}

fn running_sum(terms: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sum = 0.0;
    terms
        .map(|term| {
            sum += term;
            sum
        })
        .collect()
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
