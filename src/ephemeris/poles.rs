//! Where the poles of the Earth and the Moon point, along the axes of the ICRF.
//!
//! Archinal and others, "Report of the IAU Working Group on Cartographic Coordinates and Rotational Elements: 2009", Celestial Mechanics
//! and Dynamical Astronomy 109 (2011), tables 1 and 2. The Earth's leaves out nutation, which is below 0.003°.

use nalgebra::Vector3;

const DAYS_PER_CENTURY: f64 = 36_525.0;

/// The Moon's periodic terms, in degrees: the argument at J2000, its change in a day, the factor of its sine in the right ascension,
/// and that of its cosine in the declination.
const MOON_TERMS: [[f64; 4]; 8] = [
    [125.045, -0.052_992_1, -3.8787, 1.5419],
    [250.089, -0.105_984_2, -0.1204, 0.0239],
    [260.008, 13.012_000_9, 0.0700, -0.0278],
    [176.625, 13.340_715_4, -0.0172, 0.0068],
    [311.589, 26.405_708_4, 0.0072, -0.0029],
    [134.963, 13.064_993_0, 0.0, 0.0009],
    [15.134, -0.158_976_3, -0.0052, 0.0008],
    [25.053, 12.959_008_8, 0.0043, -0.0009],
];

/// So many days after J2000.
pub(super) fn of_earth(days: f64) -> Vector3<f64> {
    let centuries = days / DAYS_PER_CENTURY;
    direction(-0.641 * centuries, 90.0 - 0.557 * centuries)
}

/// So many days after J2000.
pub(super) fn of_moon(days: f64) -> Vector3<f64> {
    let centuries = days / DAYS_PER_CENTURY;
    let (mut ascension, mut declination) = (269.9949 + 0.0031 * centuries, 66.5392 + 0.0130 * centuries);
    for [first, daily, in_ascension, in_declination] in MOON_TERMS {
        let (sin, cos) = (first + daily * days).to_radians().sin_cos();
        ascension += in_ascension * sin;
        declination += in_declination * cos;
    }
    direction(ascension, declination)
}

/// The Sun's does not move.
pub(super) fn of_sun() -> Vector3<f64> {
    direction(286.13, 63.87)
}

fn direction(ascension_deg: f64, declination_deg: f64) -> Vector3<f64> {
    let (sin, cos) = ascension_deg.to_radians().sin_cos();
    let (height, width) = declination_deg.to_radians().sin_cos();
    Vector3::new(width * cos, width * sin, height)
}
