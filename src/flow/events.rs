//! What happens inside a step: crossings of the section, and extrema.
//!
//! Steps are long, so looking only at their ends would miss a brief crossing or the closest approach. Each of those
//! is a root of one of the step's polynomials. A polynomial goes in, as a function of the fraction of the step, and
//! the crossings or the extreme value come out.

use super::Flight;
use super::taylor::ORDER;
use crate::series::univariate::{SignChange, evaluate, sign_changes};

pub(super) type StepPolynomial = [f64; ORDER + 1];

/// Newton's method leaves an error of about the square of its last step, so this places a crossing to rounding.
const CROSSING_LAST_STEP: f64 = 1e-9;

/// This places an extremum to 1e-8. The value is flat there, so that gives it to rounding.
const EXTREMUM_LAST_STEP: f64 = 1e-4;

/// The crossings that a step makes.
#[derive(Default)]
pub(super) struct Crossings {
    pub count: u32,
    /// The fraction of the step at which a watched flight's very first crossing lies, if it is in this step.
    pub first: Option<f64>,
    /// The fraction of the step at which the crossing that ends the flight lies. Later ones are not counted.
    pub last: Option<f64>,
}

/// `height` is the distance above the section, and `sides` whether the step starts and ends above it.
pub(super) fn crossings(height: &StepPolynomial, sides: [bool; 2], flight: &Flight) -> Crossings {
    let mut found = Crossings::default();
    sign_changes(height, sides, &mut |bracket| {
        if found.last.is_some() {
            return;
        }
        found.count += 1;
        let number = flight.crossings + found.count;
        let is_first = flight.is_watched && number == 1;
        let is_last = Some(number) == flight.final_crossing;
        if is_first || is_last {
            let fraction = bracket.root(height, CROSSING_LAST_STEP);
            if is_first {
                found.first = Some(fraction);
            }
            if is_last {
                found.last = Some(fraction);
            }
        }
    });
    found
}

/// The value at the turning point of a polynomial whose slope changes sign over the step.
pub(super) fn extremum(polynomial: &StepPolynomial) -> f64 {
    let slope: [f64; ORDER] = std::array::from_fn(|k| (k + 1) as f64 * polynomial[k + 1]);
    let place = SignChange { interval: [0.0, 1.0], rises: slope[0] < 0.0 }.root(&slope, EXTREMUM_LAST_STEP);
    let (value, _) = evaluate(polynomial, place);
    value
}
