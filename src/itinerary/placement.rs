//! How a flight of the circular problem is laid over the real bodies, as a first guess: where each state goes, and when.

use crate::ephemeris::{Sky, TurningFrame};

/// The circular problem's clock is followed in steps of this length.
const CLOCK_STEP: f64 = 0.4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Placement {
    /// Lengths and the clock follow the bodies' distance, as the libration points do.
    Pulsating,
    /// They keep their averages, as an orbit close around the small body does.
    Steady,
    /// The axes turn evenly as well, for an orbit so close that it hardly feels the large body.
    Even,
}

impl Placement {
    pub fn frame(self, sky: &Sky, time: f64) -> TurningFrame {
        match self {
            Self::Pulsating => TurningFrame::at(sky, time),
            Self::Steady => TurningFrame::steady_at(sky, time),
            Self::Even => TurningFrame::even_at(sky, time),
        }
    }

    /// When the circular problem's clock reads `ideal`, if that is within the table. The midpoint rule is plenty for a guess.
    pub fn real_time(self, sky: &Sky, ideal: f64) -> Option<f64> {
        let steps = (ideal.abs() / CLOCK_STEP).ceil();
        let step = ideal / steps;
        let mut time = 0.0;
        for _ in 0..steps as usize {
            if !sky.covers(time) {
                return None;
            }
            let middle = time + 0.5 * step / self.frame(sky, time).clock_rate;
            time += step / self.frame(sky, middle).clock_rate;
        }
        Some(in_whole_seconds(sky, time)).filter(|&time| sky.covers(time))
    }
}

/// So that a file's dates are exact.
pub(super) fn in_whole_seconds(sky: &Sky, time: f64) -> f64 {
    (time * sky.seconds).round() / sky.seconds
}
