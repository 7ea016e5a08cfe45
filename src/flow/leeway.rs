//! Longer steps for a flight whose errors matter less and less.
//!
//! A trajectory beside a saddle is flown only to see which way it leaves. Its distance from the border grows exponentially,
//! so the later an error is made, the less it can change that. A [`Leeway`] lets the error of each step grow likewise.

use super::taylor::{ORDER, TOLERANCE};

/// A step's error grows with this power of its length.
const POWER: f64 = (ORDER - 1) as f64;
/// Steps this many times the usual have an error of 2e-7, and are about half of what the series converge for.
const LONGEST: f64 = 2.4;
/// With steps this many times the usual, rough tangents are still good to 1e-4.
const LONGEST_WITH_TANGENTS: f64 = 1.7;

/// By how much a flight's steps are lengthened.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Leeway {
    at_first: f64,
    /// From this time on it grows at this rate, up to the most.
    from: f64,
    rate: f64,
    most: f64,
}

impl Leeway {
    pub const NONE: Self = Self { at_first: 1.0, from: 0.0, rate: 0.0, most: 1.0 };
    /// Half the usual steps. The tolerance is on positions, so an orbit a thousand times smaller than the usual ones needs them.
    pub const CAREFUL: Self = Self { at_first: 0.5, most: 0.5, ..Self::NONE };

    /// Steps may at first make this `error`, if that is above the tolerance. From the time `from` on, it grows a little more
    /// slowly than a distance does at a saddle with this `exponent`.
    pub fn new(error: f64, from: f64, exponent: f64) -> Self {
        let at_first = (error / TOLERANCE).max(1.0).powf(POWER.recip());
        Self { at_first, from, rate: at_first * exponent / POWER, most: LONGEST }
    }

    pub fn with_tangents(self) -> Self {
        Self { most: LONGEST_WITH_TANGENTS, ..self }
    }

    #[inline(always)]
    pub(super) fn at(&self, time: f64) -> f64 {
        let grown =
            if time > self.from { self.at_first + self.rate * (time - self.from) } else { self.at_first };
        if grown < self.most { grown } else { self.most }
    }
}
