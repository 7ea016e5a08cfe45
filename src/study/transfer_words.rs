//! What is said of a search for transfers: what it found, how far it looked, and whether more burns would do much better.

use crate::model::System;
use crate::text::{counted, grouped};
use crate::transfer::{End, Findings, FlownTransfer, Limit, Problem};

/// A share of a tube below this that could not be searched is worth no warning of its own.
const NEGLIGIBLE_SHARE: f64 = 1e-3;
/// Two burns are much cheaper than one at this share of the cost, and much quicker at this share of the time.
const MUCH_CHEAPER: f64 = 0.8;
const MUCH_QUICKER: f64 = 0.6;
/// A quicker transfer is worth a word if it costs up to this many times as much.
const AFFORDABLE: f64 = 1.25;
/// No saving below this is worth a word, in local units: 1 m/s at the Moon.
const LEAST_SAVING: f64 = 1e-3;

pub(super) struct Searched<'a> {
    pub system: &'a System,
    pub problem: &'a Problem,
    pub findings: &'a Findings,
    pub most_burns: usize,
    pub is_finished: bool,
}

impl Searched<'_> {
    pub fn message(&self) -> String {
        let Self { system, problem, findings, most_burns, is_finished } = *self;
        let within = format!(
            "within {}, and {}at least {} from the small body's center",
            system.spell_time(problem.longest_flight),
            if problem.lowest() < problem.keep_outs[0].radius { "on the way " } else { "" },
            system.spell_length(problem.keep_outs[0].radius * system.scale())
        );
        let Some(cheapest) = findings.trade.last() else { return self.why_none(&within) };
        let (rows, kind) = match most_burns {
            1 => (findings.minima.len(), String::new()),
            _ => (findings.trade.len(), format!(" with up to {most_burns} burns,")),
        };
        let claim = match (is_finished, most_burns == 1 && self.has_covered_tubes()) {
            (false, _) => "The cheapest so far",
            (true, false) => "The cheapest found",
            (true, true) => "The cheapest",
        };
        let mut message = format!(
            "{}{kind} {within}. {claim} takes {}.",
            counted(rows, "transfer"),
            cost_and_time(system, cheapest)
        );
        message += match cheapest.limit {
            None => "",
            Some(Limit::LongestFlight) => " It is no local minimum: a longer flight would cost less.",
            Some(Limit::LeastAltitude) => " It is no local minimum: a lower pass would cost less.",
            Some(Limit::DepartureOrbit) => {
                " It is no local minimum: it burns right at the orbit that it leaves."
            }
            Some(Limit::ArrivalOrbit) => {
                " It is no local minimum: it burns right at the orbit that it reaches."
            }
        };
        if most_burns == 1 && findings.tubes.has_more {
            message += " Costlier ones were left out.";
        }
        if findings.throws > 0 && is_finished && !cheapest.is_free() {
            message += &format!(" The search tried {}, so a cheaper one may exist.", self.throws());
        }
        message
    }

    /// A torus's tube is searched only along some of its orbits, and one to a parking orbit only along some of its trajectories.
    fn has_covered_tubes(&self) -> bool {
        self.findings.tubes.uncovered <= 0.0
            && !self.problem.ends.iter().any(End::is_torus)
            && self.findings.throws == 0
    }

    fn throws(&self) -> String {
        let plane = if self.problem.is_planar() { " in the plane" } else { "" };
        format!("{} flights{plane}", grouped(self.findings.throws))
    }

    fn why_none(&self, within: &str) -> String {
        match (self.most_burns, self.findings.tubes.meetings) {
            (1, 0) if self.findings.throws > 0 => format!(
                "No transfer with one burn was found {within}, after trying {}. More burns may give one.",
                self.throws()
            ),
            (1, 0) if !self.has_covered_tubes() => {
                format!("The parts of the two tubes that were searched share no position {within}.")
            }
            (1, 0) => {
                format!("The two tubes share no position {within}. A longer flight may bring them together.")
            }
            (1, count) => format!(
                "The two tubes come close at {} {within}, but no exact meeting was found there.",
                counted(count, "place")
            ),
            _ => format!(
                "No transfer was found {within}, after trying {}. A longer flight may give one.",
                self.throws()
            ),
        }
    }

    pub fn warning(&self) -> Option<String> {
        (self.most_burns == 1 && self.findings.tubes.uncovered > NEGLIGIBLE_SHARE).then(|| {
            format!(
                "Flybys stretch the late parts of a tube so much that {:.1}% of it was not searched. A shorter longest flight leaves out less.",
                100.0 * self.findings.tubes.uncovered
            )
        })
    }
}

fn cost_and_time(system: &System, one: &FlownTransfer) -> String {
    format!(
        "{} and {}",
        system.spell_speed(one.cost * system.scale()),
        system.spell_instant(one.time_of_flight)
    )
}

/// A sentence with a space before it, if the trade with two burns is much better than that with one. Both have the quickest first.
pub(super) fn advice(
    system: &System,
    with_one: &[FlownTransfer],
    with_two: &[FlownTransfer],
) -> Option<String> {
    let cheapest = with_two.last()?;
    let saves_much = |two: &FlownTransfer, one: &FlownTransfer| {
        two.cost < MUCH_CHEAPER * one.cost && two.cost < one.cost - LEAST_SAVING
    };
    let (how, example) = match with_one.last() {
        None => ("do", cheapest),
        Some(best) if saves_much(cheapest, best) => ("be much cheaper", cheapest),
        Some(best) => {
            let is_much_quicker = |two: &&FlownTransfer| {
                let mut as_quick =
                    with_one.iter().filter(|one| MUCH_QUICKER * one.time_of_flight < two.time_of_flight);
                two.cost < AFFORDABLE * best.cost && as_quick.all(|one| saves_much(two, one))
            };
            (
                "be much quicker",
                with_two
                    .iter()
                    .find(is_much_quicker)
                    .filter(|two| two.time_of_flight < MUCH_QUICKER * best.time_of_flight)?,
            )
        }
    };
    Some(format!(
        " Two burns would {how}, such as {}: allow them with --burns 2.",
        cost_and_time(system, example)
    ))
}
