//! What the Earth's and the Moon's gravity add to that of a point mass: the Earth's J₂, and the Moon's harmonics to degree 8.
//!
//! A place from the body's center goes in, in km, and an acceleration comes out, in km/s² for a GM of 1. The Moon's follows
//! Montenbruck and Gill, Satellite Orbits (2000), sections 3.2.4 and 3.2.5.

use nalgebra::Vector3;
use std::sync::LazyLock;

/// The Earth's J₂, as in DE421.
pub(crate) const EARTH_J2: f64 = 1.082_625_305e-3;
/// The radius that the Earth's J₂ is for.
pub(crate) const EARTH_J2_RADIUS_KM: f64 = 6378.1363;

const DEGREE: usize = 8;
/// The radius that the Moon's harmonics are for.
pub(crate) const MOON_HARMONICS_RADIUS_KM: f64 = 1738.0;

/// The degree, the order, and the fully normalized C and S in millionths. They are of GRGM660PRIM, which NASA's Goddard Space Flight
/// Center made from the GRAIL mission: Lemoine and others, Journal of Geophysical Research: Planets 118 (2013).
#[allow(clippy::approx_constant, reason = "they are measured")]
const MOON_HARMONICS: [(usize, usize, f64, f64); 42] = [
    (2, 0, -90.882924, 0.000000),
    (2, 1, 0.000085, 0.000977),
    (2, 2, 34.670944, -0.000241),
    (3, 0, -3.197404, 0.000000),
    (3, 1, 26.367949, 5.454562),
    (3, 2, 14.171538, 4.877944),
    (3, 3, 12.275202, -1.774375),
    (4, 0, 3.234792, 0.000000),
    (4, 1, -6.013461, 1.664333),
    (4, 2, -7.116174, -6.777023),
    (4, 3, -1.349917, -13.444991),
    (4, 4, -6.006912, 3.926611),
    (5, 0, -0.223782, 0.000000),
    (5, 1, -1.011612, -4.118903),
    (5, 2, 4.399535, 1.057104),
    (5, 3, 0.466194, 8.698872),
    (5, 4, 2.754200, 0.067624),
    (5, 5, 3.110730, -2.754543),
    (6, 0, 3.818419, 0.000000),
    (6, 1, 1.528277, -2.599593),
    (6, 2, -4.397301, -2.167687),
    (6, 3, -3.317542, -3.427410),
    (6, 4, 0.341221, -4.058019),
    (6, 5, 1.454374, -10.341804),
    (6, 6, -4.684241, 7.229854),
    (7, 0, 5.593388, 0.000000),
    (7, 1, 7.471692, -0.119748),
    (7, 2, -0.650123, 2.411101),
    (7, 3, 0.599428, 2.357327),
    (7, 4, -0.843695, 0.756515),
    (7, 5, -0.206828, 1.069309),
    (7, 6, -1.065305, 1.100428),
    (7, 7, -1.820265, -1.599997),
    (8, 0, 2.346830, 0.000000),
    (8, 1, 0.004174, 1.098029),
    (8, 2, 3.009322, 1.930566),
    (8, 3, -1.889048, 0.954483),
    (8, 4, 3.408697, -0.528249),
    (8, 5, -1.248044, 2.918571),
    (8, 6, -1.660439, -2.114663),
    (8, 7, -1.509654, 3.268852),
    (8, 8, -2.485605, 2.116427),
];

/// C and S without their normalization, by degree and order.
static COEFFICIENTS: LazyLock<[[[f64; 2]; DEGREE + 1]; DEGREE + 1]> = LazyLock::new(|| {
    let mut coefficients = [[[0.0; 2]; DEGREE + 1]; DEGREE + 1];
    for (n, m, c, s) in MOON_HARMONICS {
        let factorials: f64 = (n - m + 1..=n + m).map(|factor| factor as f64).product();
        let twice = if m == 0 { 1.0 } else { 2.0 };
        let normalization = (twice * (2 * n + 1) as f64 / factorials).sqrt();
        coefficients[n][m] = [c, s].map(|millionths| 1e-6 * millionths * normalization);
    }
    coefficients
});

/// The place and the pole may be along any axes.
pub(super) fn earth_pull(place: Vector3<f64>, pole: Vector3<f64>) -> Vector3<f64> {
    let square = place.norm_squared();
    let height = place.dot(&pole);
    let strength = 1.5 * EARTH_J2 * EARTH_J2_RADIUS_KM.powi(2) / (square * square * square.sqrt());
    (place * (5.0 * height * height / square - 1.0) - pole * (2.0 * height)) * strength
}

/// Along the Moon's own axes. Equation 3.33.
pub(super) fn moon_pull(place: Vector3<f64>) -> Vector3<f64> {
    let (solid, coefficients) = (solid_harmonics(place / MOON_HARMONICS_RADIUS_KM), &*COEFFICIENTS);
    let mut pull = Vector3::zeros();
    for n in 2..=DEGREE {
        let next = &solid[n + 1];
        let [zonal, _] = coefficients[n][0];
        pull -= Vector3::new(next[1][0], next[1][1], (n + 1) as f64 * next[0][0]) * zonal;
        for m in 1..=n {
            let [c, s] = coefficients[n][m];
            let ([v_below, w_below], [v, w], [v_above, w_above]) = (next[m - 1], next[m], next[m + 1]);
            let factor = ((n - m + 2) * (n - m + 1)) as f64;
            pull.x += 0.5 * (factor * (c * v_below + s * w_below) - c * v_above - s * w_above);
            pull.y += 0.5 * (factor * (s * v_below - c * w_below) - c * w_above + s * v_above);
            pull.z -= (n - m + 1) as f64 * (c * v + s * w);
        }
    }
    pull / MOON_HARMONICS_RADIUS_KM.powi(2)
}

/// V and W by degree and order, at a place in radii. Equations 3.29 to 3.31.
fn solid_harmonics(place: Vector3<f64>) -> [[[f64; 2]; DEGREE + 2]; DEGREE + 2] {
    let inverse_square = place.norm_squared().recip();
    let [x, y, z] = (place * inverse_square).into();
    let mut solid = [[[0.0; 2]; DEGREE + 2]; DEGREE + 2];
    solid[0][0] = [inverse_square.sqrt(), 0.0];
    for n in 1..=DEGREE + 1 {
        let odd = (2 * n - 1) as f64;
        for m in 0..n {
            let last = solid[n - 1][m];
            let before = if n > 1 { solid[n - 2][m] } else { [0.0; 2] };
            let [of_last, of_before] = [odd * z, (n + m - 1) as f64 * inverse_square];
            let share = ((n - m) as f64).recip();
            solid[n][m] = [0, 1].map(|part| (of_last * last[part] - of_before * before[part]) * share);
        }
        let [v, w] = solid[n - 1][n - 1];
        solid[n][n] = [odd * (x * v - y * w), odd * (x * w + y * v)];
    }
    solid
}
