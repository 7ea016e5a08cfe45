//! The size and shape of a slice.
//!
//! Near the libration point the energy is a sum of squares, so the slice is close to an ellipsoid. Each direction on that
//! ellipsoid gives a point of the true slice, by a search along its ray. A few of those give a bound on the whole, and so
//! tell which terms of the series matter at this energy.

use crate::manifold::Manifold;
use crate::model::State;
use crate::series::{Coordinates, Evaluator, Region};
use std::f64::consts::{FRAC_PI_2, TAU};
use std::sync::Arc;

/// Terms that cannot add more than this anywhere on the slice are left out. The bound is generous, and
/// together they stay within rounding.
pub(crate) const NEGLIGIBLE: f64 = 1e-15;

/// What rounding may add to an energy.
const ENERGY_NOISE: f64 = 1e-14;

/// The outline of a slice is measured at this order, which stays tame at energies where higher ones diverge.
const OUTLINE_ORDER: usize = 10;
/// Covers the outline's error, and the parts of the slice between the directions that were measured.
const OUTLINE_MARGIN: f64 = 1.06;

/// The points of a center manifold that have one energy (equation 14).
#[derive(Clone)]
pub(crate) struct Slice {
    pub manifold: Arc<Manifold>,
    /// In local units.
    pub energy: f64,
    /// The ellipsoid of Lemma 1, which the slice is close to.
    pub linear: Region,
    /// An ellipsoid that holds the slice.
    pub bounds: Region,
}

impl Slice {
    /// The slice of the linearized flow. `None` at or below the point's own energy.
    fn linearized(manifold: &Arc<Manifold>, energy: f64) -> Option<Self> {
        let basis = &manifold.basis;
        let excess = Some(energy - manifold.field.energy(&basis.origin)).filter(|&excess| excess > 0.0)?;
        let radius = |frequency: f64| (excess / (2.0 * frequency)).sqrt();
        let linear = Region {
            planar_radius: radius(basis.planar_frequency),
            vertical_radius: radius(basis.vertical_frequency),
        };
        Some(Self { manifold: manifold.clone(), energy, linear, bounds: linear })
    }

    /// `None` at or below the point's own energy, and so far above it that the series show no closed slice.
    pub fn new(manifold: &Arc<Manifold>, energy: f64) -> Option<Self> {
        let mut slice = Self::linearized(manifold, energy)?;
        let linear = slice.linear;

        // The two symmetries make these directions stand for all.
        let angles = |count: usize, span: f64| (0..=count).map(move |i| span * i as f64 / count as f64);
        let tilts =
            angles(3, FRAC_PI_2).flat_map(|tilt| angles(2, FRAC_PI_2).map(move |phase| (tilt, phase)));
        let directions: Vec<Coordinates> = tilts
            .flat_map(|(tilt, vertical)| angles(6, 0.5 * TAU).map(move |planar| (tilt, planar, vertical)))
            .map(|(tilt, planar, vertical)| slice.direction(tilt, planar, vertical))
            .collect();
        let outline = slice.along_rays(
            &manifold.center.within(linear, OUTLINE_ORDER, 1e-6 * linear.planar_radius),
            &directions,
        );
        let stretch = outline
            .iter()
            .zip(&directions)
            .try_fold(0.0, |most: f64, (s, ray)| Some(most.max((*s)?.norm() / ray.norm())))?;
        slice.bounds = Region {
            planar_radius: linear.planar_radius * stretch * OUTLINE_MARGIN,
            vertical_radius: linear.vertical_radius * stretch * OUTLINE_MARGIN,
        };
        Some(slice)
    }

    /// The point of the linear ellipsoid with these phases; `tilt` runs from 0, planar, to π/2, vertical.
    pub fn direction(&self, tilt: f64, planar_phase: f64, vertical_phase: f64) -> Coordinates {
        let (planar, vertical) =
            (self.linear.planar_radius * tilt.cos(), self.linear.vertical_radius * tilt.sin());
        let ((s2, s1), (s4, s3)) = (planar_phase.sin_cos(), vertical_phase.sin_cos());
        Coordinates::new(planar * s1, planar * s2, vertical * s3, vertical * s4)
    }

    /// The center manifold, with the terms that matter on this slice.
    pub fn center(&self) -> Evaluator {
        self.manifold.center.within(self.bounds, self.manifold.order, NEGLIGIBLE)
    }

    /// The part of `bounds` where s₃ = s₄ = 0, in which few terms matter.
    pub fn planar_bounds(&self) -> Region {
        Region { vertical_radius: 0.0, ..self.bounds }
    }

    /// How far the energy of a point, given in the eigenbasis, lies above the slice's.
    pub fn energy_excess(&self, coordinates: &[f64]) -> f64 {
        self.manifold.field.energy(&self.manifold.basis.state(&State::from_column_slice(coordinates)))
            - self.energy
    }

    /// Where the ray through each point of the linear ellipsoid meets the slice, by the secant method.
    pub fn along_rays(&self, center: &Evaluator, rays: &[Coordinates]) -> Vec<Option<Coordinates>> {
        const ITERATIONS: usize = 20;
        let depth = -self.energy_excess(&[0.0; 6]);
        // Convergence is faster than linear, so after so short a step the error is near rounding. A slice that is
        // barely there cannot be found that well, and its linear ellipsoid may be all that rounding leaves.
        let last_step = (ENERGY_NOISE / depth).max(1e-8);
        // The root of the energy above the point's, as a share of the slice's, is nearly the ray's multiple.
        let mut searches =
            vec![Secant { previous: (0.0, 0.0), multiple: 1.0, is_done: last_step > 1e-3 }; rays.len()];
        for _ in 0..ITERATIONS {
            let open: Vec<usize> = (0..rays.len()).filter(|&i| !searches[i].is_done).collect();
            let points: Vec<Coordinates> = open.iter().map(|&i| rays[i] * searches[i].multiple).collect();
            center.evaluate(&points, &mut |i, values| {
                searches[open[i]].advance((1.0 + self.energy_excess(values) / depth).sqrt(), last_step)
            });
        }
        let found = |search: &Secant| search.is_done && (0.3..3.0).contains(&search.multiple);
        searches.iter().zip(rays).map(|(search, ray)| found(search).then(|| ray * search.multiple)).collect()
    }
}

/// The search for the multiple at which a function is 1.
#[derive(Clone)]
struct Secant {
    previous: (f64, f64),
    multiple: f64,
    is_done: bool,
}

impl Secant {
    fn advance(&mut self, value: f64, last_step: f64) {
        let (last_multiple, last_value) = std::mem::replace(&mut self.previous, (self.multiple, value));
        let step = (1.0 - value) * (self.multiple - last_multiple) / (value - last_value);
        self.multiple += step;
        self.is_done = step.abs() < last_step;
    }
}
