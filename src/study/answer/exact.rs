//! The exact routes of one periodic orbit: the few connections that leave it, or reach it, with any orbit at the other end.
//!
//! They are found along the orbit's own tube, so they need no traced set and no series.

use super::label::tori_at;
use super::polish::exact_problem;
use super::solved::SolvedSet;
use crate::connection::fates::from_orbit;
use crate::connection::{Care, ErrorModel, Legs, Side};
use crate::error::{Error, Result};
use crate::orbit::{ClosedOrbit, Families, Neck};
use crate::progress::Progress;
use crate::scenario::{END_KEYS, EndOrbit, Status};
use crate::study::periodic;
use crate::text::counted;

/// The routes of the orbit at one side of `base`'s problem, with its energy, as a set of their own without series. It has the
/// fewest crossings that give any, unless the scenario names a number.
pub(crate) fn of_orbit(
    base: &SolvedSet,
    side: Side,
    orbit: ClosedOrbit,
    progress: &Progress,
) -> Result<SolvedSet> {
    let request = &base.request;
    let problem = exact_problem(base)?;
    let Legs { flow, points, energy, .. } = problem.legs;
    let outward = ClosedOrbit { state: side.outward(&orbit.state), ..orbit };
    let tube = periodic::tube(&request.system, END_KEYS[side as usize], outward)?;
    let neck =
        Neck::new(flow.field, points[side.other() as usize], energy, problem.legs.inner_flow().keep_out)
            .map_err(|_| Error::Failed("the orbits at the other end have outgrown their neck".into()))?;
    let (crossings, found) =
        from_orbit::connections(problem, (side, &tube), &neck, &request.crossings(), progress)?;

    let mut solved = base.with_problem(problem.with_crossings(crossings));
    solved.errors = ErrorModel::new(&solved.problem, &found, progress)?;
    solved.add(&found);
    let tori = tori_at(&solved, side.other(), &found, Care::Exact, progress)?;
    let own = label(base, &orbit);
    for (connection, torus) in solved.set.connections.iter_mut().zip(tori) {
        let other = torus.map(|torus| EndOrbit::new(torus, &request.system));
        (connection.departure_orbit, connection.arrival_orbit) =
            if side == Side::Departure { (own, other) } else { (other, own) };
        connection.exact = true;
    }
    solved.set.status = if found.is_empty() { Status::Empty } else { Status::Sampled };
    solved.set.message = message(&solved, side);
    Ok(solved)
}

pub(super) fn label(solved: &SolvedSet, orbit: &ClosedOrbit) -> Option<EndOrbit> {
    let system = &solved.request.system;
    let shape = orbit.shape(solved.request.system.field());
    let amplitudes = shape.amplitudes.map(|amplitude| amplitude * system.scale());
    let family = Families::new(system).find(orbit)?.0.name.family;
    Some(EndOrbit::sized(family, amplitudes, None, system))
}

fn message(solved: &SolvedSet, side: Side) -> String {
    let count = solved.solutions.len();
    let crossings = solved.set.crossings;
    let way = match side {
        Side::Departure => format!("from this orbit to an orbit around {}", solved.set.to),
        Side::Arrival => format!("to this orbit from an orbit around {}", solved.set.from),
    };
    let is_first_try = crossings == solved.request.crossings()[0];
    let with = counted(crossings as usize, "crossing");
    if count == 0 {
        let up_to = if is_first_try { "" } else { "up to " };
        return format!("No free route with {up_to}{with} was found {way}.");
    }
    let fewer = if is_first_try { "" } else { " None was found with fewer." };
    format!("{} {way}, with {with}.{fewer}", counted(count, "exact route"))
}
