//! Periodic orbits that come from elsewhere, and whether connections can be found for them.
//!
//! Each is flown for its period. It must close, stay in one neck, and have an energy at which there can be
//! connections.

use crate::error::{Result, require};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Frame, Point, State, System};
use crate::orbit::Neck;
use crate::progress::{Progress, Stage};

/// A state and its listed Jacobi constant may differ by this, in local units, and its period may miss by this.
const ENERGY_TOLERANCE: f64 = 1e-6;
const CLOSING_TOLERANCE: f64 = 1e-3;
/// No orbit of a neck within reach takes longer.
const LONGEST_PERIOD: f64 = 20.0;
/// An orbit that comes nearer than this share of its point's distance belongs to the small body.
const HUGGING: f64 = 0.25;
/// States along an orbit, about 0.003 apart in phase space.
const STATES: usize = 1000;

/// An orbit in the `jpl` frame.
#[derive(Debug, Clone, Copy)]
pub(crate) struct ImportedOrbit {
    pub state: [f64; 6],
    pub jacobi: f64,
    pub period: f64,
}

fn local(system: &System, state: [f64; 6]) -> State {
    system.to_local(Frame::Jpl.to_paper_state(state))
}

pub(crate) fn jacobi_of(system: &System, state: [f64; 6]) -> f64 {
    -2.0 * system.energy_from_local(system.field().energy(&local(system, state)))
}

/// Local states at equal times around an orbit.
pub(crate) fn states(system: &System, state: [f64; 6], period: f64) -> Result<Vec<State>> {
    require!(
        period > 0.0 && period <= LONGEST_PERIOD,
        "the orbit's period {period} is out of range: it must be above 0 and at most {LONGEST_PERIOD}"
    );
    let mut flight = [Flight::new(local(system, state), period)];
    let trajectory = &Flow::new(system.field(), system.radius() / system.scale()).fly_dense(&mut flight)[0];
    require!(
        flight[0].outcome == Outcome::Elapsed,
        "the orbit does not stay near the small body for its period, or hits it"
    );
    Ok((0..=STATES).map(|i| trajectory.state_at(period * i as f64 / STATES as f64)).collect())
}

/// For each orbit, the point in whose neck it stays, and what puts it out of reach.
pub(crate) fn judge(
    system: &System,
    orbits: &[ImportedOrbit],
    progress: &Progress,
) -> Result<Vec<(Option<Point>, Option<String>)>> {
    let field = system.field();
    let reach = [system.energy_at(Point::L2), system.energy_from_local(Neck::ceiling(field))];
    let flow = Flow::new(field, HUGGING * field.libration_x(Point::L1));
    progress.map_batches(Stage::Orbits, orbits, (None, None), |batch, verdicts| {
        let flight = |orbit: &ImportedOrbit| {
            Flight::to_crossing(local(system, orbit.state), 1, orbit.period.clamp(0.0, LONGEST_PERIOD))
        };
        let mut flights: Vec<Flight> = batch.iter().map(flight).collect();
        flow.fly(&mut flights, Tangents::None);
        for ((verdict, orbit), flight) in verdicts.iter_mut().zip(batch).zip(&flights) {
            *verdict = verdict_on(system, reach, orbit, flight);
        }
    })
}

fn verdict_on(
    system: &System,
    reach: [f64; 2],
    orbit: &ImportedOrbit,
    flight: &Flight,
) -> (Option<Point>, Option<String>) {
    let (start, own, decimals) =
        (local(system, orbit.state), jacobi_of(system, orbit.state), system.energy_decimals(4));
    let agrees = (own - orbit.jacobi).abs() <= 2.0 * ENERGY_TOLERANCE * system.scale().powi(2);
    if !agrees {
        return (
            None,
            Some(format!(
                "its state has the Jacobi constant {own:.9}, not the one listed: digits were lost, or it is of another frame or system"
            )),
        );
    }
    let [_, small] = system.body_names();
    let shape = match flight.outcome {
        Outcome::Elapsed if orbit.period > 0.0 && (flight.state - start).norm() <= CLOSING_TOLERANCE => None,
        Outcome::Elapsed => Some("it does not close after its period".into()),
        Outcome::Escape => Some("it is too far from L1 and L2 to lie on their center manifolds".into()),
        Outcome::Section | Outcome::Collision => Some(format!(
            "it circles or hugs the small body ({small}), far outside the center manifolds of L1 and L2"
        )),
    };
    let [highest, lowest] = reach.map(|energy| -2.0 * energy);
    let energy = match orbit.jacobi {
        jacobi if jacobi >= highest => Some(format!(
            "its energy is below L2's own (C = {highest:.decimals$}), so that neck is closed and there are no connections"
        )),
        jacobi if jacobi < lowest => {
            Some(format!("its energy is too high: connections are found down to C = {lowest:.decimals$}"))
        }
        _ => None,
    };
    let point = shape.is_none().then_some(if start.x > 0.0 { Point::L1 } else { Point::L2 });
    (point, shape.into_iter().chain(energy).reduce(|shape, energy| format!("{shape}; and {energy}")))
}
