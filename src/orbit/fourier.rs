//! A smooth function on a torus, as a Fourier series in its two angles.
//!
//! One angle goes round once in each turn of the orbit, and the other by the rotation number. A [`Ray`] names a point by where its
//! orbit began and by the time since, so that values can be given, and derivatives taken, along the orbits themselves.

use super::tube::Ray;
use arrayvec::ArrayVec;
use nalgebra::{Complex, SVector};
use std::f64::consts::TAU;

/// The most orbits, and the most times, of a grid.
pub(super) const MOST_ORBITS: usize = 129;

/// How an orbit winds around its torus.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Winding {
    /// The mean time of a turn.
    pub period: f64,
    /// The angle by which it moves across the torus in that time.
    pub rotation: f64,
}

impl Winding {
    /// A ray's angle along the torus, and its angle across.
    pub fn angles(&self, ray: Ray) -> [f64; 2] {
        let turns = ray.phase / self.period;
        [TAU * turns, ray.across + self.rotation * turns]
    }

    /// The ray of a side that has these angles.
    pub fn ray(&self, side: f64, [along, across]: [f64; 2]) -> Ray {
        let turns = along / TAU;
        Ray { side, phase: turns * self.period, across: across - self.rotation * turns }
    }

    fn frequency(&self, [along, across]: [i32; 2]) -> f64 {
        (TAU * f64::from(along) + self.rotation * f64::from(across)) / self.period
    }
}

#[derive(Clone, Copy)]
struct Term<const N: usize> {
    /// Along the torus, from 0; and across it, of either sign.
    harmonics: [i32; 2],
    cosine: SVector<f64, N>,
    sine: SVector<f64, N>,
}

#[derive(Clone)]
pub(super) struct TorusFunction<const N: usize> {
    winding: Winding,
    terms: Vec<Term<N>>,
    highest: [i32; 2],
}

/// The rays at which a function is to be given: for each of so many orbits in turn, so many times of its first turn. Both are odd.
pub(super) fn grid(winding: Winding, orbits: usize, times: usize) -> Vec<Ray> {
    let ray = |index: usize| Ray {
        side: 0.0,
        phase: winding.period * (index % times) as f64 / times as f64,
        across: TAU * (index / times) as f64 / orbits as f64,
    };
    (0..orbits * times).map(ray).collect()
}

impl<const N: usize> TorusFunction<N> {
    /// From its values on a [`grid`] with so many times. Terms below `negligible` are left out.
    pub fn fit(winding: Winding, values: &[SVector<f64, N>], times: usize, negligible: f64) -> Self {
        let orbits = values.len() / times;
        let wave = |harmonic: i32, index: usize, count: usize| {
            (TAU * f64::from(harmonic) * index as f64 / count as f64).sin_cos()
        };
        let waves_along: Vec<(f64, f64)> = (0..times).map(|index| wave(1, index, times)).collect();
        let mut terms = Vec::new();
        for across in -(orbits as i32 / 2)..=orbits as i32 / 2 {
            // For each time, the sums over the orbits with this harmonic's cosine and its sine.
            let mut sums = vec![[SVector::<f64, N>::zeros(); 2]; times];
            for (orbit, row) in values.chunks(times).enumerate() {
                let (sin, cos) = wave(across, orbit, orbits);
                for (sum, value) in sums.iter_mut().zip(row) {
                    sum[0] += value * cos;
                    sum[1] += value * sin;
                }
            }
            // By each time the orbits have moved across the torus.
            for (time, sum) in sums.iter_mut().enumerate() {
                let moved = winding.rotation * f64::from(across) * time as f64 / times as f64;
                *sum = turned(*sum, moved.sin_cos());
            }
            for along in usize::from(across < 0)..=times / 2 {
                let weight = if along == 0 && across == 0 { 1.0 } else { 2.0 } / values.len() as f64;
                let mut term = Term {
                    harmonics: [along as i32, across],
                    cosine: SVector::zeros(),
                    sine: SVector::zeros(),
                };
                for (time, sum) in sums.iter().enumerate() {
                    let [cosine, sine] = turned(*sum, waves_along[along * time % times]);
                    term.cosine += cosine * weight;
                    term.sine += sine * weight;
                }
                if term.cosine.amax().max(term.sine.amax()) > negligible {
                    terms.push(term);
                }
            }
        }
        let highest =
            [0, 1].map(|angle| terms.iter().map(|term| term.harmonics[angle].abs()).max().unwrap_or(0));
        Self { winding, terms, highest }
    }

    pub fn at(&self, ray: Ray) -> SVector<f64, N> {
        let mut sum = SVector::zeros();
        self.for_each_wave(ray, |term, wave| sum += term.cosine * wave.re + term.sine * wave.im);
        sum
    }

    /// Its derivatives by a ray's phase and by its angle across, and those of both in turn.
    pub fn derivatives(&self, ray: Ray) -> ([SVector<f64, N>; 2], [[SVector<f64, N>; 2]; 2]) {
        let mut slopes = [SVector::zeros(); 2];
        let mut bends = [slopes; 2];
        self.for_each_wave(ray, |term, wave| {
            let rates = [self.winding.frequency(term.harmonics), f64::from(term.harmonics[1])];
            let value = term.cosine * wave.re + term.sine * wave.im;
            let slope = term.sine * wave.re - term.cosine * wave.im;
            for (first, rate) in rates.into_iter().enumerate() {
                slopes[first] += slope * rate;
                bends[first][0] -= value * (rate * rates[0]);
                bends[first][1] -= value * (rate * rates[1]);
            }
        });
        (slopes, bends)
    }

    pub fn mean(&self) -> SVector<f64, N> {
        self.terms.iter().filter(|term| term.harmonics == [0, 0]).map(|term| term.cosine).sum()
    }

    /// The integral along the orbits of those of its terms that swing at least once in two turns.
    pub fn integral_of_quick_part(&self) -> Self {
        let integral = |term: &Term<N>| {
            let frequency = self.winding.frequency(term.harmonics);
            let is_quick = frequency.abs() * self.winding.period > 0.5 * TAU;
            is_quick.then(|| Term { cosine: -term.sine / frequency, sine: term.cosine / frequency, ..*term })
        };
        Self { terms: self.terms.iter().filter_map(integral).collect(), ..*self }
    }

    /// Of the terms that swing once in a turn, the harmonic across of the one that is largest in a component.
    pub fn main_harmonic_across(&self, component: usize) -> i32 {
        let size = |term: &Term<N>| term.cosine[component].hypot(term.sine[component]);
        let once = self.terms.iter().filter(|term| term.harmonics[0] == 1);
        once.max_by(|a, b| size(a).total_cmp(&size(b))).map_or(0, |term| term.harmonics[1])
    }

    /// Visits each term with the cosine and the sine of its angle at a ray, as one complex number.
    fn for_each_wave(&self, ray: Ray, mut visit: impl FnMut(&Term<N>, Complex<f64>)) {
        let powers = |angle: f64, from: i32, to: i32| -> ArrayVec<Complex<f64>, MOST_ORBITS> {
            let unit = |angle: f64| Complex::new(angle.cos(), angle.sin());
            let (first, step) = (unit(angle * f64::from(from)), unit(angle));
            std::iter::successors(Some(first), |last| Some(last * step))
                .take((to - from + 1) as usize)
                .collect()
        };
        let [along, across] = self.winding.angles(ray);
        let along = powers(along, 0, self.highest[0]);
        let across = powers(across, -self.highest[1], self.highest[1]);
        for term in &self.terms {
            visit(
                term,
                along[term.harmonics[0] as usize] * across[(term.harmonics[1] + self.highest[1]) as usize],
            );
        }
    }
}

/// Sums with the cosine and the sine of some angles, as they are when one more angle is added to all of those.
fn turned<const N: usize>(
    [cosine, sine]: [SVector<f64, N>; 2],
    (sin, cos): (f64, f64),
) -> [SVector<f64, N>; 2] {
    [cosine * cos - sine * sin, sine * cos + cosine * sin]
}
