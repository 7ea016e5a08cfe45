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

/// A degree's pull is left out below about this in km/s², which no step of the integrator would notice.
const NEGLIGIBLE: f64 = 1e-17;
/// No degree pulls harder than this at the Moon's surface, in km/s².
const STRONGEST_DEGREE: f64 = 1e-6;

/// One solid harmonic V + iW, of a degree n and an order m.
#[derive(Clone, Copy, Default)]
struct Harmonic {
    /// The factors of the two below it in its recurrence, equation 3.30.
    of_last: f64,
    of_before: f64,
    /// What its V and its W add to the pull.
    pulls: [Vector3<f64>; 2],
}

/// By order and degree. Those of each degree give the pull of the one below, by equation 3.33.
static HARMONICS: LazyLock<[[Harmonic; DEGREE + 2]; DEGREE + 2]> = LazyLock::new(|| {
    let mut all = [[Harmonic::default(); DEGREE + 2]; DEGREE + 2];
    for (m, column) in all.iter_mut().enumerate() {
        for (n, harmonic) in column.iter_mut().enumerate().skip(m + 1) {
            harmonic.of_last = (2 * n - 1) as f64 / (n - m) as f64;
            harmonic.of_before = (n + m - 1) as f64 / (n - m) as f64;
        }
    }
    for (n, m, c, s) in MOON_HARMONICS {
        let factorials: f64 = (n - m + 1..=n + m).map(|factor| factor as f64).product();
        let twice = if m == 0 { 1.0 } else { 2.0 };
        let unit = 1e-6 * (twice * (2 * n + 1) as f64 / factorials).sqrt() / MOON_HARMONICS_RADIUS_KM.powi(2);
        let mut add = |order: usize, factor: f64, of_v: [f64; 3], of_w: [f64; 3]| {
            let [v, w] = &mut all[order][n + 1].pulls;
            *v += Vector3::from(of_v) * factor * unit;
            *w += Vector3::from(of_w) * factor * unit;
        };
        add(m, (n - m + 1) as f64, [0.0, 0.0, -c], [0.0, 0.0, -s]);
        add(m + 1, twice.recip(), [-c, s, 0.0], [-s, -c, 0.0]);
        if m > 0 {
            add(m - 1, 0.5 * ((n - m + 2) * (n - m + 1)) as f64, [c, s, 0.0], [s, -c, 0.0]);
        }
    }
    all
});

/// The place and the pole may be along any axes.
pub(super) fn earth_pull(place: Vector3<f64>, pole: Vector3<f64>) -> Vector3<f64> {
    let square = place.norm_squared();
    let height = place.dot(&pole);
    let strength = 1.5 * EARTH_J2 * EARTH_J2_RADIUS_KM.powi(2) / (square * square * square.sqrt());
    (place * (5.0 * height * height / square - 1.0) - pole * (2.0 * height)) * strength
}

/// Along the Moon's own axes. Within an order all the solid harmonics are real multiples of the first, so only those multiples are recurred.
pub(super) fn moon_pull(place: Vector3<f64>) -> Vector3<f64> {
    let inverse_square = MOON_HARMONICS_RADIUS_KM.powi(2) / place.norm_squared();
    let nearness = inverse_square.sqrt();
    let [x, y, z] = (place * (inverse_square / MOON_HARMONICS_RADIUS_KM)).into();
    let mut degree = 2;
    let mut next_strength = STRONGEST_DEGREE * nearness.powi(5);
    while degree < DEGREE && next_strength > NEGLIGIBLE {
        degree += 1;
        next_strength *= nearness;
    }

    let mut pull = Vector3::zeros();
    let (mut v, mut w) = (nearness, 0.0);
    for (m, column) in HARMONICS[..degree + 2].iter().enumerate() {
        let (mut multiple, mut before) = (1.0, 0.0);
        let [mut of_v, mut of_w] = column[m].pulls;
        for harmonic in &column[m + 1..degree + 2] {
            let next = harmonic.of_last * z * multiple - harmonic.of_before * inverse_square * before;
            before = std::mem::replace(&mut multiple, next);
            of_v += harmonic.pulls[0] * multiple;
            of_w += harmonic.pulls[1] * multiple;
        }
        pull += of_v * v + of_w * w;
        // Equation 3.29.
        let odd = (2 * m + 1) as f64;
        (v, w) = (odd * (x * v - y * w), odd * (x * w + y * v));
    }
    pull
}
