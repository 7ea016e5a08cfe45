//! What full forces need that depends only on the date: the planets, how the bodies are turned, and how their shapes pull on each other.
//!
//! Working all that out takes several times as long as the forces themselves. It changes slowly, so it is fitted by Chebyshev series for
//! each four days, when those are first needed.

use super::table::{self, Table};
use super::{poles, shapes};
use nalgebra::{Matrix3, SVector, Vector3};
use std::f64::consts::PI;
use std::sync::OnceLock;

const PIECE_S: f64 = 4.0 * 86_400.0;
const PIECES: usize = table::DAYS / 4;
/// The Moon turns by 0.9 radians in a piece, and so many terms hold its axes to 1e-9.
const TERMS: usize = 8;

/// Six vectors in a row.
type Values = SVector<f64, 18>;

static FITTED: [OnceLock<Box<[Values; TERMS]>>; PIECES] = [const { OnceLock::new() }; PIECES];

pub(super) struct Setting {
    /// Venus and Jupiter, from the Sun.
    pub planets: [Vector3<f64>; 2],
    pub earth_pole: Vector3<f64>,
    pub moon_axes: Matrix3<f64>,
    /// What both shapes add to the Moon's fall toward the Earth, for an Earth whose GM is 1.
    pub pull_on_moon: Vector3<f64>,
}

impl Setting {
    /// At TDB seconds since J2000.
    pub fn at(table: &Table, seconds: f64) -> Self {
        let place = (seconds - table::SPAN.start()) / PIECE_S;
        let piece = (place as usize).min(PIECES - 1);
        let terms = FITTED[piece].get_or_init(|| fit(table, table::SPAN.start() + piece as f64 * PIECE_S));
        let x = 2.0 * (place - piece as f64) - 1.0;
        let mut values = terms[0];
        let (mut chebyshev, mut before) = (x, 1.0);
        for term in &terms[1..] {
            values += term * chebyshev;
            (chebyshev, before) = (2.0 * x * chebyshev - before, chebyshev);
        }
        let [venus, jupiter, earth_pole, meridian, pole, pull_on_moon]: [Vector3<f64>; 6] =
            std::array::from_fn(|index| values.fixed_rows::<3>(3 * index).into());
        let moon_axes = Matrix3::from_columns(&[meridian, pole.cross(&meridian), pole]);
        Self { planets: [venus, jupiter], earth_pole, moon_axes, pull_on_moon }
    }
}

/// Through the values at Chebyshev's points.
fn fit(table: &Table, start: f64) -> Box<[Values; TERMS]> {
    let mut terms = [Values::zeros(); TERMS];
    for point in 0..TERMS {
        let angle = PI * (point as f64 + 0.5) / TERMS as f64;
        let values = worked_out(table, start + 0.5 * PIECE_S * (1.0 + angle.cos()));
        for (degree, term) in terms.iter_mut().enumerate() {
            *term +=
                values * ((degree as f64 * angle).cos() * if degree == 0 { 1.0 } else { 2.0 } / TERMS as f64);
        }
    }
    Box::new(terms)
}

fn worked_out(table: &Table, seconds: f64) -> Values {
    let (earth_pole, axes) = (poles::of_earth(seconds / 86_400.0), poles::moon_axes(seconds / 86_400.0));
    // The Moon is pulled by the Earth's shape, and pulled back by what its own does to the Earth.
    let moon = table.positions(seconds, 0.0).moon;
    let pull_on_moon = shapes::earth_pull(moon, earth_pole) - axes * shapes::moon_pull(axes.tr_mul(&-moon));
    let [meridian, pole] = [0, 2].map(|axis| axes.column(axis).into());
    let vectors =
        [table.venus(seconds, 0.0), table.jupiter(seconds, 0.0), earth_pole, meridian, pole, pull_on_moon];
    Values::from_iterator(vectors.iter().flatten().copied())
}
