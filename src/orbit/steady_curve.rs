//! A torus's curve of crossings, with an angle along it in which the return map is a steady turning.
//!
//! The curve c and the rotation number ρ solve F(c(θ)) = c(θ + ρ), where F is a whole turn of the [map](super::return_map). That is
//! asked at evenly spaced angles, between which c is a trigonometric polynomial, and solved by Newton's method. See Castellà and
//! Jorba, "On the vertical families of two-dimensional tori near the triangular points of the bicircular problem", Celestial
//! Mechanics and Dynamical Astronomy 76 (2000).
//!
//! Inside a resonance there is no such curve. The equations are solved by least squares, and then give one that the orbits stay near.

use super::curve::angle_between;
use super::dome::Place;
use super::fourier::MOST_ORBITS;
use super::return_map::ReturnMap;
use super::torus_family::{Family, spine};
use nalgebra::{DMatrix, DVector, Matrix2, Vector2};
use std::f64::consts::TAU;

/// The numbers of points that are tried in turn. They are odd, so that each harmonic has both its sine and its cosine.
const POINTS: [usize; 3] = [33, 65, MOST_ORBITS];
/// A curve whose highest harmonics are below this is as good as the map.
const NEGLIGIBLE: f64 = 3e-7;
const ITERATIONS: usize = 12;
/// Newton's method has converged when no point moves by more than this.
const LAST_STEP: f64 = 1e-7;
/// A harmonic that the rotation nearly repeats is all but free, and this keeps it where it is. It is about the map's own error.
const DAMPING: f64 = 1e-3;
const PROBE: f64 = 1e-6;

pub(super) struct SteadyCurve {
    /// At even steps of the angle, from the spine.
    pub places: Vec<Place>,
    /// The angle by which a turn advances. It may be negative.
    pub rotation: f64,
    /// The mean time of a turn.
    pub period: f64,
    /// By how much the orbit is late at each place, against one whose turns all take the mean time.
    pub delays: Vec<f64>,
}

/// The dome seen from below, which keeps angles, and unlike a view from above does not squeeze the rim.
fn flat(place: &Place) -> Vector2<f64> {
    place.xy() / (1.0 + place.z)
}

fn raised(flat: &Vector2<f64>) -> Place {
    (2.0 * flat).push(1.0 - flat.norm_squared()) / (1.0 + flat.norm_squared())
}

impl SteadyCurve {
    /// The curve of a family that crosses the spine at a tilt.
    pub fn new(map: &ReturnMap, family: &Family, tilt: f64) -> Option<Self> {
        let anchor = flat(&spine(map, tilt));
        let (mut points, mut rotation) = first_guess(map, family, tilt)?;
        for count in POINTS {
            let known = points.len();
            let at = |i: usize| {
                weights(known, TAU * i as f64 / count as f64).zip(&points).map(|(w, p)| p * w).sum()
            };
            points = (0..count).map(at).collect();
            for _ in 0..ITERATIONS {
                if newton_step(map, anchor, &mut points, &mut rotation)? < LAST_STEP {
                    break;
                }
            }
            if highest_harmonics(&points) < NEGLIGIBLE {
                break;
            }
        }
        let places: Vec<Place> = points.iter().map(raised).collect();
        let turn_time = |place: &Place| map.duration(place) + map.duration(&map.next(place));
        let times = DVector::from_vec(places.iter().map(turn_time).collect());
        let period = times.mean();
        // Each turn adds to the delay what it takes longer than the mean.
        let advance = shift(places.len(), rotation) - DMatrix::identity(places.len(), places.len());
        let delays = least_squares(&advance, &times.add_scalar(-period), DAMPING)?;
        Some(Self { places, rotation, period, delays: delays.iter().copied().collect() })
    }
}

/// The nearest curve of the family's table, stretched to the right size. An orbit's crossings are spread evenly in the angle, so
/// their ranks around the curve give that.
fn first_guess(map: &ReturnMap, family: &Family, tilt: f64) -> Option<(Vec<Vector2<f64>>, f64)> {
    let (known, crossings) = family.nearest_curve(map, tilt)?;
    let start = spine(map, known.tilt);
    let direction = |place: &Place| family.middle.polar(place).0;
    let first = crossings.partition_point(|&(own, _)| own < direction(&start));
    let middle = flat(&spine(map, family.core().tilt));
    let stretch = (flat(&spine(map, tilt)) - middle).norm() / (flat(&start) - middle).norm();
    let point = |i: usize| {
        let (_, place) = crossings[(first + i * crossings.len() / POINTS[0]) % crossings.len()];
        middle + (flat(&place) - middle) * stretch
    };
    let way = angle_between(direction(&start), direction(&map.next(&map.next(&start))));
    Some(((0..POINTS[0]).map(point).collect(), known.rotation.copysign(way)))
}

/// What each of so many evenly spaced values counts in their trigonometric polynomial at an angle: Dirichlet's kernel.
fn weights(count: usize, angle: f64) -> impl Iterator<Item = f64> {
    (0..count).map(move |i| {
        let half = 0.5 * (angle - TAU * i as f64 / count as f64);
        if half.sin().abs() < 1e-9 { 1.0 } else { (count as f64 * half).sin() / (count as f64 * half.sin()) }
    })
}

/// The matrix that takes evenly spaced values to those an angle further on.
fn shift(count: usize, angle: f64) -> DMatrix<f64> {
    let first_row: Vec<f64> = weights(count, angle).collect();
    DMatrix::from_fn(count, count, |row, column| first_row[(column + count - row) % count])
}

/// Moves the points and the rotation number toward a solution that begins at `anchor`. Returns the largest move.
fn newton_step(
    map: &ReturnMap,
    anchor: Vector2<f64>,
    points: &mut [Vector2<f64>],
    rotation: &mut f64,
) -> Option<f64> {
    let count = points.len();
    let turned = |point: Vector2<f64>| flat(&map.next(&map.next(&raised(&point))));
    let (shifted, farther) = (shift(count, *rotation), shift(count, *rotation + PROBE));
    let mut slopes = DMatrix::zeros(2 * count + 2, 2 * count + 1);
    let mut misses = DVector::zeros(2 * count + 2);
    for (i, &point) in points.iter().enumerate() {
        let image = turned(point);
        let derivative =
            [Vector2::x(), Vector2::y()].map(|axis| (turned(point + axis * PROBE) - image) / PROBE);
        let mut miss = image;
        let mut by_rotation = Vector2::zeros();
        for (j, other) in points.iter().enumerate() {
            miss -= other * shifted[(i, j)];
            by_rotation -= other * (farther[(i, j)] - shifted[(i, j)]) / PROBE;
            let own = if i == j { Matrix2::from_columns(&derivative) } else { Matrix2::zeros() };
            slopes
                .fixed_view_mut::<2, 2>(2 * i, 2 * j)
                .copy_from(&(own - Matrix2::identity() * shifted[(i, j)]));
        }
        slopes.fixed_view_mut::<2, 1>(2 * i, 2 * count).copy_from(&by_rotation);
        misses.fixed_rows_mut::<2>(2 * i).copy_from(&miss);
    }
    slopes.fixed_view_mut::<2, 2>(2 * count, 0).fill_with_identity();
    misses.fixed_rows_mut::<2>(2 * count).copy_from(&(points[0] - anchor));

    // A small curve's points move little with the rotation number, which must not be damped for that.
    let size = slopes.column(2 * count).norm();
    slopes.column_mut(2 * count).unscale_mut(size);
    let step = least_squares(&slopes, &misses, DAMPING + misses.amax())?;
    for (i, point) in points.iter_mut().enumerate() {
        *point -= step.fixed_rows::<2>(2 * i);
    }
    *rotation -= step[2 * count] / size;
    Some(step.amax()).filter(|largest| largest.is_finite())
}

fn least_squares(matrix: &DMatrix<f64>, values: &DVector<f64>, damping: f64) -> Option<DVector<f64>> {
    let transposed = matrix.transpose();
    let normal = &transposed * matrix + DMatrix::identity(matrix.ncols(), matrix.ncols()) * damping.powi(2);
    Some(normal.cholesky()?.solve(&(transposed * values)))
}

/// The largest amplitude among the last few harmonics.
fn highest_harmonics(points: &[Vector2<f64>]) -> f64 {
    const FEW: usize = 4;
    let count = points.len();
    let amplitude = |harmonic: usize| {
        let part = |wave: fn(f64) -> f64| {
            let terms =
                points.iter().enumerate().map(|(i, p)| p * wave(TAU * (harmonic * i) as f64 / count as f64));
            terms.sum::<Vector2<f64>>().norm()
        };
        2.0 * part(f64::cos).hypot(part(f64::sin)) / count as f64
    };
    (count / 2 + 1 - FEW..=count / 2).map(amplitude).fold(0.0, f64::max)
}
