//! The bookkeeping of a search for the border of fates: a line of states to try, and what is known along it so far.
//!
//! Each trial flies one state of the line, and its fate moves one side of the bracket. Fates only say which side a
//! state is on, so this is a bisection.

use crate::flow::Leeway;
use crate::model::{Field, State, from_velocities, to_velocities};

/// A border is sought up to this far from a state, which is about the width of a neck.
const FARTHEST: f64 = 0.1;
/// The steps toward it grow by this factor. Each doubling of it saves a widening and costs a halving later.
const WIDENING: f64 = 4.0;

/// A line of states that crosses the border.
#[derive(Debug, Clone, Copy)]
pub(crate) struct SearchLine {
    pub state: State,
    /// Toward the states that pass.
    pub direction: State,
    /// The crossings of the section that lie before the neck.
    pub crossings: u32,
    /// About how many times `direction` the border is away.
    pub reach: f64,
    /// Whether `state` itself passes, if that is known.
    pub passes: Option<bool>,
    /// If given, the line is bent to keep this energy. Beside the small body a straight one leaves it at once.
    pub energy: Option<f64>,
    /// For its trials.
    pub leeway: Leeway,
}

impl SearchLine {
    pub(super) fn at(&self, multiple: f64, field: &Field) -> State {
        let state = self.state + self.direction * multiple;
        let Some(energy) = self.energy else { return state };
        let mut moving = to_velocities(&state);
        let speed = (2.0 * (energy + field.potential(&state.xyz()))).sqrt();
        moving.fixed_rows_mut::<3>(3).set_magnitude(speed);
        from_velocities(&moving)
    }
}

/// Two multiples of a line's direction, between which the border lies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Bracket {
    /// The largest known to turn back, and the smallest known to pass. Each is infinite until there is one.
    turns_back: f64,
    passes: f64,
}

impl Bracket {
    /// What is known of a line before any trial.
    pub(super) fn new(line: &SearchLine) -> Self {
        let mut bracket = Self { turns_back: f64::NEG_INFINITY, passes: f64::INFINITY };
        if let Some(passes) = line.passes {
            bracket.learn(0.0, passes);
        }
        bracket
    }

    pub fn middle(self) -> f64 {
        0.5 * (self.turns_back + self.passes)
    }

    pub fn width(self) -> f64 {
        self.passes - self.turns_back
    }

    /// The border is no farther than this.
    pub fn bound(self) -> f64 {
        self.turns_back.abs().max(self.passes.abs())
    }

    pub(super) fn learn(&mut self, multiple: f64, passes: bool) {
        if passes {
            self.passes = multiple;
        } else {
            self.turns_back = multiple;
        }
    }

    /// The multiple to try next: farther out while one side is unknown, and then halfway. `None` if that is too far, or
    /// if rounding leaves nothing between the two sides.
    pub(super) fn next(self, reach: f64) -> Option<f64> {
        let multiple = match (self.turns_back.is_finite(), self.passes.is_finite()) {
            (false, false) => 0.0,
            (true, false) => reach.max(WIDENING * self.turns_back),
            (false, true) => (-reach).min(WIDENING * self.passes),
            (true, true) => self.middle(),
        };
        (multiple.abs() <= FARTHEST && multiple != self.turns_back && multiple != self.passes)
            .then_some(multiple)
    }
}
