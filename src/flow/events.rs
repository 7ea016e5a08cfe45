//! What happens inside a step: crossings of the section, and extrema. Each is a root of one of the step's
//! polynomials, which are given as functions of the fraction of the step.

use super::Flight;
use super::taylor::ORDER;
use crate::series::univariate::{Bracket, evaluate, sign_changes};

pub(super) type StepPolynomial = [f64; ORDER + 1];

/// The crossings that a step makes.
#[derive(Default)]
pub(super) struct Crossings {
    pub count: u32,
    /// The fraction of the step at which a watched flight's very first crossing lies, if it is in this step.
    pub first: Option<f64>,
    /// The same for the crossing that ends the flight. Later ones are not counted.
    pub last: Option<f64>,
}

/// `height` is the distance above the section, and `sides` whether the step starts and ends above it.
pub(super) fn crossings(height: &StepPolynomial, sides: [bool; 2], flight: &Flight) -> Crossings {
    let mut found = Crossings::default();
    sign_changes(height, sides, &mut |bracket| {
        if found.last.is_none() {
            found.count += 1;
            let number = flight.crossings + found.count;
            let (is_first, is_last) =
                (flight.is_watched && number == 1, Some(number) == flight.final_crossing);
            let fraction = (is_first || is_last).then(|| bracket.root(height, 1e-9));
            found.first = found.first.or(fraction.filter(|_| is_first));
            found.last = fraction.filter(|_| is_last);
        }
    });
    found
}

/// The value at the turning point of a polynomial whose slope changes sign over the step.
pub(super) fn extremum(polynomial: &StepPolynomial) -> f64 {
    let slope: [f64; ORDER] = std::array::from_fn(|k| (k + 1) as f64 * polynomial[k + 1]);
    // The value is flat there, so a place good to 1e-8 gives it to rounding.
    let place = Bracket { interval: [0.0, 1.0], rises: slope[0] < 0.0 }.root(&slope, 1e-4);
    evaluate(polynomial, place).0
}
