//! Single trajectories for a visitor to play with: one that is thrown from anywhere, and a route that is nudged.
//!
//! Each is flown until its fate is plain, and comes back with that in a sentence. Together they show the idea that the method rests on:
//! what enters a neck passes or turns back, and the routes are the border between the two.

use super::answer::SolvedSet;
use crate::error::{Result, require};
use crate::flow::{Flight, Flow, Outcome};
use crate::model::{Point, State, from_velocities, to_velocities};
use crate::scenario::{Connection, Request};
use nalgebra::Vector3;

/// A thrown craft is followed for about three turns of the small body, or until it is this far away in local units, out of the scene.
const THROW_DURATION: f64 = 18.0;
const OUT_OF_SIGHT: f64 = 0.45;
/// A craft is past a neck once it is within this share of the neck's distance from the small body, and a nudged one has left
/// by the neck at so many times that distance. No orbit around the point reaches either at the energies of the tour.
const INSIDE: f64 = 0.5;
const OUTSIDE: f64 = 2.4;
/// Rounding alone ends a stay in a neck sooner.
const LONGEST_STAY: f64 = 30.0;
/// In mm/s. Without physical units a nudge is in millionths of the local unit, which is about the same at the Moon.
const LARGEST_NUDGE: f64 = 1000.0;
const POINTS_PER_STEP: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    /// It has too little energy to be where it starts.
    Forbidden,
    Crash,
    /// It goes through this point's neck.
    Passes(Point),
    /// It stays on the side of the necks where it was.
    FallsBack,
}

pub(crate) struct Tossed {
    /// Times and local states.
    pub samples: Vec<(f64, State)>,
    pub fate: Fate,
}

impl Tossed {
    /// The time until its fate is plain.
    pub fn duration(&self) -> f64 {
        self.samples.last().zip(self.samples.first()).map_or(0.0, |(last, first)| last.0 - first.0)
    }
}

/// A craft of the request's energy, from a local place in the plane, in a direction given in degrees from +x.
pub(crate) fn throw(request: &Request, [x, y, direction]: [f64; 3]) -> Tossed {
    let field = request.system.field();
    let place = Vector3::new(x, y, 0.0);
    let flow = Flow { escape_radius: OUT_OF_SIGHT.max(1.1 * place.norm()), ..surface_flow(request) };
    let speed = (2.0 * (request.local_energy() + field.potential(&place))).sqrt();
    let (sin, cos) = direction.to_radians().sin_cos();
    if place.norm() <= flow.keep_out || !speed.is_finite() {
        let fate = if speed.is_nan() { Fate::Forbidden } else { Fate::Crash };
        return Tossed { samples: vec![(0.0, from_velocities(&State::new(x, y, 0.0, 0.0, 0.0, 0.0)))], fate };
    }
    let start = from_velocities(&State::new(x, y, 0.0, speed * cos, speed * sin, 0.0));
    let (samples, outcome) = fly(&flow, Flight::new(start, THROW_DURATION));

    let point_at = |state: &State| if state.x > 0.0 { Point::L1 } else { Point::L2 };
    let depth = |state: &State| state.xyz().norm() / field.libration_x(point_at(state)).abs();
    let was_inside = depth(&start) < 1.0 || samples.iter().any(|(_, state)| depth(state) < INSIDE);
    let fate = match (outcome, samples.last()) {
        (Outcome::Collision, _) => Fate::Crash,
        (Outcome::Escape, Some((_, end))) if was_inside => Fate::Passes(point_at(end)),
        _ if was_inside && depth(&start) >= 1.0 => Fate::Passes(point_at(&start)),
        _ => Fate::FallsBack,
    };
    Tossed { samples, fate }
}

/// A connection from its last crossing on, with its speed there changed by so many mm/s. Its times are the connection's own.
pub(crate) fn nudge(solved: &SolvedSet, connection: &Connection, time: f64, size: f64) -> Result<Tossed> {
    require!(
        size.abs() <= LARGEST_NUDGE,
        "nudge {size} is out of range: it must be from −{LARGEST_NUDGE} to {LARGEST_NUDGE}"
    );
    let request = &solved.request;
    let point = solved.set.to;
    let unit = request.system.speed_m_s().map_or(1e-6, |speed| 1e-3 / (speed * request.system.scale()));
    let mut motion = to_velocities(&request.to_local(connection.last_crossing));
    let mut velocity = motion.fixed_rows_mut::<3>(3);
    velocity *= 1.0 + size * unit / velocity.norm();
    let end_time = connection.time_of_flight + LONGEST_STAY;
    let (mut samples, outcome) =
        fly(&surface_flow(request), Flight::between(from_velocities(&motion), [time, end_time]));

    // The fate is known once the craft has been by the point, and is then well away on one side or the other.
    let point_x = request.system.field().libration_x(point);
    let is_by_point =
        |state: &State| state.x / point_x > INSIDE && state.xyz().norm() < 0.8 * OUTSIDE * point_x.abs();
    let is_outside = |state: &State| state.xyz().norm() > OUTSIDE * point_x.abs();
    let arrival = samples.iter().position(|(_, state)| is_by_point(state));
    let has_left = |(_, state): &(f64, State)| is_outside(state) || state.x / point_x < 0.0;
    let first = arrival.unwrap_or(0);
    let ends_outside = match samples[first..].iter().position(has_left) {
        Some(offset) => {
            samples.truncate(first + offset + 1);
            is_outside(&samples[first + offset].1)
        }
        None if outcome != Outcome::Collision => return Ok(Tossed { samples, fate: Fate::FallsBack }),
        None if arrival.is_none() => return Ok(Tossed { samples, fate: Fate::Crash }),
        // It has left the neck on the small body's side, whatever became of it there.
        None => false,
    };
    let passes = ends_outside == request.scenario.via.is_near();
    Ok(Tossed { samples, fate: if passes { Fate::Passes(point) } else { Fate::FallsBack } })
}

/// The flow that only the small body's surface stops.
fn surface_flow(request: &Request) -> Flow {
    Flow { escape_radius: f64::INFINITY, ..Flow::to_surface(&request.system) }
}

fn fly(flow: &Flow, flight: Flight) -> (Vec<(f64, State)>, Outcome) {
    let mut flights = [flight];
    let mut samples: Vec<(f64, State)> = flow.fly_dense(&mut flights)[0].samples(POINTS_PER_STEP).collect();
    // The last step may go on underground.
    if let Some(first) = samples.iter().position(|(_, state)| state.xyz().norm() < flow.keep_out) {
        samples.truncate(first + 1);
    }
    (samples, flights[0].outcome)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::connection::paths;
    use crate::scenario::Scenario;
    use crate::testing::{SET, assert_close};

    #[test]
    fn a_thrown_craft_has_the_energy_and_passes_only_open_necks() {
        let thrown =
            |energy: f64, launch| throw(&Request::new(&Scenario::at_energy(energy)).unwrap(), launch);
        assert_eq!(thrown(-1.585, [0.0, 0.2, 0.0]).fate, Fate::Forbidden);
        assert_eq!(thrown(-1.585, [0.01, 0.0, 180.0]).fate, Fate::Crash);
        // Between the two necks' energies, only L1's is open.
        let fates: Vec<Fate> =
            (0..72).map(|i| thrown(-1.587, [0.17, 0.0, 5.0 * f64::from(i)]).fate).collect();
        assert!(fates.contains(&Fate::Passes(Point::L1)) && fates.contains(&Fate::FallsBack));
        assert!(!fates.contains(&Fate::Passes(Point::L2)));
        let system = &SET.request.system;
        for (_, state) in thrown(-1.58, [0.1, 0.02, 40.0]).samples {
            assert_close(system.energy_from_local(system.field().energy(&state)), -1.58, 1e-12);
        }
    }

    #[test]
    fn a_tenth_of_the_nudge_delays_the_decision_by_a_tenfold_growth() {
        // L1's real eigenvalue in the Earth–Moon system. The orbits around it are a little less unstable.
        let tenfold = 10.0_f64.ln() / 2.932;
        let (connection, path) =
            (&SET.set.connections[0], paths(&SET.problem, &SET.solutions).next().unwrap());
        let wait = |size: f64| nudge(&SET, connection, path.meeting, size).unwrap().duration();
        for sign in [-1.0, 1.0] {
            assert_close((wait(0.01 * sign) - wait(10.0 * sign)) / 3.0, tenfold, 0.15);
        }
    }

    #[test]
    fn opposite_nudges_have_opposite_fates() {
        for (connection, path) in
            SET.set.connections.iter().zip(paths(&SET.problem, &SET.solutions)).step_by(200)
        {
            let fates = [-5.0, 5.0].map(|size| nudge(&SET, connection, path.meeting, size).unwrap().fate);
            assert!(
                fates.contains(&Fate::Passes(Point::L1)) && fates.contains(&Fate::FallsBack),
                "{fates:?}"
            );
        }
    }
}
