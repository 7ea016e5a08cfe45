//! Where the poles of the Earth and the Moon point, and how the Moon is turned, along the axes of the ICRF.
//!
//! Archinal and others, "Report of the IAU Working Group on Cartographic Coordinates and Rotational Elements: 2009", Celestial Mechanics
//! and Dynamical Astronomy 109 (2011), tables 1 and 2. The Earth's leaves out nutation, which is below 0.003°.

use nalgebra::{Matrix3, Vector3};

const DAYS_PER_CENTURY: f64 = 36_525.0;

/// The Moon's periodic terms, in degrees: the argument at J2000, its change in a day, the factor of its sine in the right ascension,
/// that of its cosine in the declination, and that of its sine in the prime meridian.
const MOON_TERMS: [[f64; 5]; 13] = [
    [125.045, -0.052_992_1, -3.8787, 1.5419, 3.5610],
    [250.089, -0.105_984_2, -0.1204, 0.0239, 0.1208],
    [260.008, 13.012_000_9, 0.0700, -0.0278, -0.0642],
    [176.625, 13.340_715_4, -0.0172, 0.0068, 0.0158],
    [357.529, 0.985_600_3, 0.0, 0.0, 0.0252],
    [311.589, 26.405_708_4, 0.0072, -0.0029, -0.0066],
    [134.963, 13.064_993_0, 0.0, 0.0009, -0.0047],
    [276.617, 0.328_714_6, 0.0, 0.0, -0.0046],
    [34.226, 1.748_487_7, 0.0, 0.0, 0.0028],
    [15.134, -0.158_976_3, -0.0052, 0.0008, 0.0052],
    [119.743, 0.003_609_6, 0.0, 0.0, 0.0040],
    [239.961, 0.164_357_3, 0.0, 0.0, 0.0019],
    [25.053, 12.959_008_8, 0.0043, -0.0009, -0.0044],
];

/// So many days after J2000.
pub(super) fn of_earth(days: f64) -> Vector3<f64> {
    let centuries = days / DAYS_PER_CENTURY;
    direction(-0.641 * centuries, 90.0 - 0.557 * centuries)
}

/// The Moon's own x, y and z as columns, so many days after J2000. The first points at its prime meridian, and the last is its pole.
pub(super) fn moon_axes(days: f64) -> Matrix3<f64> {
    let centuries = days / DAYS_PER_CENTURY;
    let mut ascension = 269.9949 + 0.0031 * centuries;
    let mut declination = 66.5392 + 0.0130 * centuries;
    let mut meridian = 38.3213 + 13.176_358_15 * days - 1.4e-12 * days * days;
    for [first, daily, in_ascension, in_declination, in_meridian] in MOON_TERMS {
        let (sin, cos) = (first + daily * days).to_radians().sin_cos();
        ascension += in_ascension * sin;
        declination += in_declination * cos;
        meridian += in_meridian * sin;
    }
    let pole = direction(ascension, declination);
    // The meridian's angle is counted from where the Moon's equator rises through the ICRF's.
    let node = Vector3::z().cross(&pole).normalize();
    let (sin, cos) = meridian.to_radians().sin_cos();
    let x = node * cos + pole.cross(&node) * sin;
    Matrix3::from_columns(&[x, pole.cross(&x), pole])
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
