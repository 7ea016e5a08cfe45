//! Answers a query for routes that names a halo or the vertical orbit, or asks about an orbit from a table.
//!
//! Such an orbit has only a few routes. With an orbit chosen at the other end too, there is one only at particular energies.

use super::exact;
use super::routes::{self, admits, left_out_sentence, ranges};
use super::select::{self, ON_THE_SET};
use super::solved::SolvedSet;
use crate::connection::{Side, Solution};
use crate::error::{Error, Result, require};
use crate::orbit::{ClosedOrbit, OrbitFamily};
use crate::progress::Progress;
use crate::scenario::{
    CatalogOrbit, Connection, ConnectionSet, END_KEYS, EndOrbit, Request, RouteQuery, Routes, Scenario,
    Selector, Size, Status,
};
use crate::study::listed::ListedOrbit;
use crate::study::periodic;
use crate::study::tori::ROUNDING;
use crate::text::counted;

/// The scenario with the points and the energy that the query names. If that leaves it none, a halo with an amplitude sets it.
pub(crate) fn scenario_for(scenario: &Scenario, query: &RouteQuery) -> Result<Scenario> {
    let scenario = &query.placed_in(scenario)?;
    let is_sized_halo = |&(family, size): &(OrbitFamily, f64)| family.is_halo() && size > 0.0;
    let mut ends = Side::BOTH.into_iter().zip(query.ends());
    let sized = ends.find_map(|(side, end)| Some((side, end.filter(is_sized_halo)?)));
    let (Some((side, (family, size))), None) = (sized, scenario.energy.or(scenario.jacobi)) else {
        return Ok(scenario.clone());
    };
    let system = scenario.system()?;
    let point = [scenario.from, scenario.to][side as usize];
    let halo = periodic::first_of(scenario, END_KEYS[side as usize], point, family, Size::Amplitude(size))?;
    let energy = system.energy_from_local(system.field().energy(&halo.state));
    Ok(Scenario { energy: Some(energy), ..scenario.clone() })
}

/// The routes of the periodic orbit that a query names at one side; and the set that holds them, or else the nearest one.
pub(crate) fn find(
    base: &SolvedSet,
    query: &RouteQuery,
    (side, family, size): (Side, OrbitFamily, f64),
    progress: &Progress,
) -> Result<(Routes, SolvedSet)> {
    query.check()?;
    let other = side.other();
    let orbit = periodic_orbit(&base.request, side, family, size)?;
    let wanted = chosen_orbit(base, query, other, progress)?;
    let mut solved = exact::of_orbit(base, side, orbit, progress)?;
    let all = solved.solutions.len();
    solved.retain(|solution, _| admits(query, &base.request.system, solution));
    solved.set.message += &left_out_sentence(all - solved.solutions.len());

    let mut nearest = None;
    if let Some(wanted) = wanted.filter(|_| !solved.solutions.is_empty()) {
        let miss = |one: &Connection| {
            let Some(orbit) = one.orbits()[other as usize] else { return f64::INFINITY };
            let in_height = (orbit.amplitudes[2] / wanted.amplitudes[2] - 1.0).abs().min(1.0);
            in_height + f64::from(orbit.family != wanted.family)
        };
        let least = solved.set.connections.iter().map(miss).fold(f64::INFINITY, f64::min);
        solved.retain(|_, one| miss(one) <= least.max(ROUNDING));
        if least > ROUNDING {
            solved.truncate(1);
            nearest = solved.set.connections.first().cloned();
            solved.set.message = format!(
                "No free route joins these two orbits with {}: that takes a burn, another energy, or further orbits on the way, by the command chain.",
                counted(solved.set.crossings as usize, "crossing")
            );
        }
    }
    let mut set = solved.set.clone();
    if nearest.is_some() || set.connections.is_empty() {
        set.status = Status::Empty;
        set.connections.clear();
    }
    set.warnings.extend(query.unused());
    let own = exact::label(base, &orbit);
    let (departure_orbit, arrival_orbit) =
        if side == Side::Departure { (own, wanted) } else { (wanted, own) };
    let [departures, arrivals] = Side::BOTH.map(|side| ranges(&set.connections, side, false));
    Ok((Routes { departure_orbit, arrival_orbit, departures, arrivals, nearest, set }, solved))
}

/// The periodic orbit of the request's energy. A halo's amplitude, if it is given, must be that one's.
pub(crate) fn periodic_orbit(
    request: &Request,
    side: Side,
    family: OrbitFamily,
    size: f64,
) -> Result<ClosedOrbit> {
    let system = &request.system;
    let key = END_KEYS[side as usize];
    let orbit = periodic::at_energy(request, key, request.points()[side as usize], family)?;
    let height = orbit.state.z.abs() * system.scale();
    require!(
        !family.is_halo()
            || size == 0.0
            || (size / system.length_km().unwrap_or(1.0) / height - 1.0).abs() <= ROUNDING,
        "{key} amplitude {size} is not that of the {family} of this energy, {}: leave out the amplitude or the energy",
        system.spell_length(height)
    );
    Ok(orbit)
}

fn chosen_orbit(
    base: &SolvedSet,
    query: &RouteQuery,
    side: Side,
    progress: &Progress,
) -> Result<Option<EndOrbit>> {
    let Some((family, size)) = query.ends()[side as usize] else { return Ok(None) };
    if family.periodic().is_some() {
        return Ok(exact::label(base, &periodic_orbit(&base.request, side, family, size)?));
    }
    let tori = routes::choose(base, query, side, progress)?;
    Ok(tori.first().map(|&torus| EndOrbit::new(torus, &base.request.system)))
}

/// The exact routes of an orbit from a table, which has the set's energy. `None` if it is at neither end of the set.
pub(crate) fn of_listed(
    base: &SolvedSet,
    state: [f64; 6],
    period: f64,
    progress: &Progress,
) -> Result<Option<SolvedSet>> {
    /// A listed Jacobi constant may be rounded this much.
    const SAME_ENERGY: f64 = 1e-9;
    let request = &base.request;
    let orbit = periodic::through(&request.system, "orbit", &ListedOrbit::typed(state, Some(period)))?;
    let side =
        Side::BOTH.into_iter().find(|&side| request.points()[side as usize].side() * orbit.state.x > 0.0);
    let has_energy =
        (request.system.field().energy(&orbit.state) - request.local_energy()).abs() <= SAME_ENERGY;
    side.filter(|_| has_energy).map(|side| exact::of_orbit(base, side, orbit, progress)).transpose()
}

/// The exact routes of an orbit from a table, and after them the set's nearest connections if they have as many crossings.
pub(super) fn exact_and_nearest(
    base: &SolvedSet,
    orbit: &CatalogOrbit,
    progress: &Progress,
) -> Result<ConnectionSet> {
    let mut set = select::nearest_to_orbit(base, orbit, progress)?;
    let exact = match of_listed(base, orbit.state, orbit.period, progress) {
        Ok(Some(exact)) => exact.set,
        Err(Error::Cancelled) => return Err(Error::Cancelled),
        Ok(None) => return Ok(set),
        Err(error) => {
            set.warnings.push(format!("No exact routes were sought: {error}."));
            return Ok(set);
        }
    };
    if exact.connections.is_empty() {
        set.message = format!("{} {}", exact.message, set.message);
        return Ok(set);
    }
    let on_set = |one| with_coordinates(base, one).filter(|_| exact.crossings == set.crossings);
    let Some(first) = exact.connections.iter().map(on_set).collect::<Option<Vec<_>>>() else {
        return Ok(exact);
    };
    let others = counted(set.connections.len(), "connection");
    set.message = format!("{} The other {others} only come near it.", exact.message);
    set.connections.splice(0..0, first);
    Ok(set)
}

/// An exact route as a polished connection of a set, if it lies on that.
fn with_coordinates(base: &SolvedSet, exact: &Connection) -> Option<Connection> {
    let Connection { departure, arrival, .. } = base.describe(&on_set(base, exact)?);
    Some(Connection { departure, arrival, polished: departure.is_some(), ..exact.clone() })
}

/// The connection of a traced set that an exact route is.
pub(crate) fn on_set(base: &SolvedSet, exact: &Connection) -> Option<Solution> {
    let near = select::solution(base, Selector::Near(exact.key(base.set.frame))).ok()?;
    ((near.last_crossing - base.request.to_local(exact.last_crossing)).norm() < ON_THE_SET).then_some(near)
}
