//! The series of one libration point.
//!
//! [`Expansion::compute`] takes a system, a point and an order. It finds the linear motion at the point, and has
//! the solver extend that order by order with the terms of gravity. The result depends on no energy.

use super::field_terms::Gravity;
use super::solver::{Parameterization, solve};
use super::style::mixed_uncoupling;
use crate::error::Result;
use crate::model::{Eigenbasis, Point, System};
use crate::progress::Progress;
use crate::series::MAX_ORDER;
use nalgebra::Complex;

/// The Taylor series of a point's center-unstable manifold, W, and of the flow on it, f.
///
/// Time reversal turns it into the center-stable manifold, so one expansion serves both.
#[derive(Debug, Clone, PartialEq)]
pub struct Expansion {
    pub(super) system: System,
    pub(super) point: Point,
    pub(super) series: Parameterization,
}

impl Expansion {
    /// The paper's order, and the one used unless another is asked for.
    pub const DEFAULT_ORDER: usize = 30;

    /// Computes the series up to `order`, from 2 to 40. The time grows as its seventh power.
    pub fn compute(system: &System, point: Point, order: usize, progress: &Progress) -> Result<Self> {
        Self::check_order(order)?;
        let field = system.field();
        let basis = Eigenbasis::new(&field, point);
        let (planar, vertical) = (Complex::I * basis.planar_frequency, Complex::I * basis.vertical_frequency);
        let eigenvalues =
            [-planar, planar, -vertical, vertical, basis.exponent.into(), (-basis.exponent).into()];
        let series =
            solve(&eigenvalues, mixed_uncoupling, &mut Gravity::new(&field, &basis), order, progress)?;
        Ok(Self { system: system.clone(), point, series })
    }

    pub(crate) fn check_order(order: usize) -> Result<()> {
        crate::text::check_range("order", order, Self::ORDERS)
    }

    /// The least and the greatest order.
    pub(crate) const ORDERS: [usize; 2] = [2, MAX_ORDER];

    /// The name of its file in a cache, or in a folder of expansions.
    pub fn file_name(system: &System, point: Point) -> String {
        format!("{}-{point}.hcx", system.key())
    }

    /// The libration point.
    pub fn point(&self) -> Point {
        self.point
    }

    /// The highest order held.
    pub fn order(&self) -> usize {
        self.series.order()
    }

    /// Whether this is the expansion of that point, up to that order or beyond.
    pub fn covers(&self, system: &System, point: Point, order: usize) -> bool {
        self.system.field() == system.field() && self.point == point && self.order() >= order
    }
}
