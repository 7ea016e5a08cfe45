//! The pieces of work that the benchmarks time, the same natively and in a browser. Not a stable interface.
//!
//! A workload is named by a string, so that one driver can ask either. The page's module is built without them.

use crate::connection::series::SeriesEnds;
use crate::connection::surface::membership::are_on;
use crate::connection::{Legs, SavedEnds, Side};
use crate::error::{Error, Result};
use crate::flow::{Flight, Tangents};
use crate::keys::{Command, Settings};
use crate::manifold::{Expansion, ReducedFlow};
use crate::model::{Point, State, System};
use crate::orbit::Neck;
use crate::progress::{BATCH, Progress, Stage};
use crate::scenario::{
    Connection, ConnectionSet, END_KEYS, EphemerisQuery, Request, RouteQuery, Routes, Scenario, Selector,
    Status, TransferQuery,
};
use crate::series::Region;
use crate::slice::Mesher;
use crate::study::answer::exact_problem;
use crate::study::answer::select::in_own_terms;
use crate::study::method::{Need, choose};
use crate::study::transfers::{self, Effort};
use crate::study::{Answer, Study};
use arrayvec::ArrayVec;
use std::sync::atomic::{AtomicBool, Ordering};

const SYSTEM: System = System::EARTH_MOON;
/// The paper's worked example.
const ENERGY: f64 = -1.585;
const MESH_POINTS: usize = 20_000;
/// The end states of this many flights are returned, to be held against a more precise integrator.
const CHECKED: usize = 128;

#[doc(hidden)]
pub struct Workloads {
    study: Study,
    legs: Legs,
    /// The fibers of L2's mesh that reach their third crossing of the section, and when.
    starts: Vec<(State, f64)>,
    answer: Option<Answer>,
}

impl Workloads {
    pub fn new(mut study: Study) -> Result<Self> {
        let progress = Progress::default();
        let request = Request::new(&Scenario { crossings: Some(5), ..Scenario::at_energy(ENERGY) })?;
        let legs = choose(&mut study.store, &request, Need::Set, &progress)?.problem.legs;
        let [from, to] = legs.points.map(|point| study.store.required_slice(&request, point, &progress));
        let ends = SeriesEnds::new(&from?, &to?);
        let side = Side::Departure;
        let mesher = Mesher::new(&ends.end(side).slice);
        let mut starts = Vec::new();
        for batch in mesher.mesh(mesher.spacing_for(MESH_POINTS), &progress)?.chunks(BATCH) {
            let places: Vec<_> = batch.iter().map(|point| point.coordinates).collect();
            let hits = ends.hits(&legs, side, &places);
            let fibers = ends.end(side).on_fibers(places);
            starts.extend(
                fibers.iter().zip(hits).filter_map(|(fiber, hit)| Some((fiber.state, hit?.leg.time))),
            );
        }
        Ok(Self { study, legs, starts, answer: None })
    }

    /// Does the work with this name. What the numbers that come back are depends on it.
    pub fn run(&mut self, name: &str, size: usize, energy: Option<f64>) -> Result<Vec<f64>> {
        let progress = Progress::default();
        let scenario = Scenario { count: size.max(1), ..Scenario::at_energy(energy.unwrap_or(ENERGY)) };
        let end_state = |flight: &Flight| SYSTEM.to_paper(&flight.state);
        let timed = |(state, time): (State, f64)| SYSTEM.to_paper(&state).into_iter().chain([time]);
        let largest_residual =
            |set: &ConnectionSet| set.connections.iter().map(|one| one.residual).fold(0.0, f64::max);
        match name {
            // The end states of the first flights; then also the columns of their transition matrices.
            "section" => Ok(self.fly(size, Tangents::None)?.iter().flat_map(end_state).collect()),
            "variational" => {
                let values =
                    |flight: &Flight| [end_state(flight)].into_iter().chain(flight.tangents.map(Into::into));
                Ok(self.fly(size, Tangents::Exact(6))?.iter().flat_map(values).flatten().collect())
            }
            // Each start, and the time that it takes.
            "section-starts" => Ok(self.starts.iter().take(size).copied().flat_map(timed).collect()),
            "connection-starts" => {
                let answer = self.study.connections(&scenario, &progress)?.0;
                let ends = answer.require_series("this workload")?;
                let side = Side::Departure;
                let start = |unknowns| ends.end(side).on_fibers([ends.leg(side, unknowns).s])[0].state;
                let starts = answer.solutions.iter().map(|one| (start(&one.unknowns), one.time_of_flight()));
                Ok(starts.flat_map(timed).collect())
            }
            // Their number, their largest residual, and whether the set is closed or cut.
            "connections" => {
                let set = self.study.connections(&scenario, &progress)?.into_set();
                let [closed, cut] =
                    [Status::Closed, Status::Cut].map(|status| f64::from(set.status == status));
                Ok(vec![set.connections.len() as f64, largest_residual(&set), closed, cut])
            }
            // How many connections have both their orbits labeled.
            "labeled" => {
                let mut answer = self.study.connections(&scenario, &progress)?;
                answer.label(&progress)?;
                Ok(vec![answer.set().connections.iter().filter(|one| !one.orbits().contains(&None)).count()
                    as f64])
            }
            // How many routes leave the halo of this energy, with their other orbits labeled.
            "halo-routes" => {
                let mut query = RouteQuery::default();
                query.set("departure", "northern-halo")?;
                Ok(vec![self.study.routes(&scenario, &query, &progress)?.set.connections.len() as f64])
            }
            // How many routes there are between two tori, with up to `size` crossings.
            _ if name.starts_with("routes ") => {
                let mut query = RouteQuery { most_crossings: Some(size), ..RouteQuery::default() };
                END_KEYS
                    .into_iter()
                    .zip(name.split(' ').skip(1))
                    .try_for_each(|(key, text)| query.set(key, text))?;
                Ok(vec![self.study.routes(&scenario, &query, &progress)?.set.connections.len() as f64])
            }
            // How many hops the chain between two places has.
            _ if name.starts_with("chain ") => {
                let ends = END_KEYS.into_iter().zip(name.split(' ').skip(1));
                let flight =
                    self.study.fly(&Settings::read_over(scenario, Command::Chain, ends)?, &progress)?;
                Ok(vec![flight.parts().iter().filter(|part| !part.is_stay).count() as f64])
            }
            // The cost in m/s of the mission through some stops. A new study has none of its legs at hand.
            _ if name.starts_with("mission ") => {
                let settings =
                    Settings::read(Command::Mission, name.split(' ').skip(1).map(|stops| ("stops", stops)))?;
                Ok(Study::default().fly(&settings, &progress)?.delta_v_m_s().into_iter().collect())
            }
            // The least cost between two places, which follow with the longest flight, for `size` burns. With 0 that is left out.
            _ if name.starts_with("transfer ") => {
                let mut query =
                    TransferQuery { burns: (size > 0).then_some(size), ..TransferQuery::default() };
                for (key, text) in
                    ["departure", "arrival", "longest-flight"].into_iter().zip(name.split(' ').skip(1))
                {
                    query.set(key, text)?;
                }
                Ok(vec![Self::least_cost(&scenario, &query, 1.0)?])
            }
            // How far the highest route moves in the real sky. The set is kept from the last time.
            "ephemeris" => {
                if self.answer.as_ref().is_none_or(|answer| answer.set().scenario.energy != scenario.energy) {
                    self.answer = Some(self.study.connections(&scenario, &progress)?);
                }
                let fly = |answer: &Answer| {
                    let query = EphemerisQuery::at("2030-01-01");
                    answer.ephemeris_flight(&answer.select(Selector::Highest)?, &query, &progress)
                };
                self.answer.iter().map(|answer| Ok(fly(answer)?.moved_km)).collect()
            }
            // How many connections of comet Oterma's inner or outer piece there are, and their largest residual.
            "interior" | "exterior" => {
                let resonance = if name == "interior" { "3:2" } else { "2:3" };
                let link = format!(
                    "system=sun-jupiter&jacobi=3.03&jacobi-convention=koon&via={name}&resonance={resonance}&count={size}"
                );
                let set = self.study.connections(&Scenario::from_link(&link)?.0, &progress)?.into_set();
                Ok(vec![set.connections.len() as f64, largest_residual(&set)])
            }
            // Of the set of a link: its connections, its pieces, its largest residual, and its status as a number.
            _ if name.starts_with("set ") => {
                let solved =
                    self.study.connections(&Scenario::from_link(&name["set ".len()..])?.0, &progress)?.0;
                let (set, pieces) = (&solved.set, solved.surfaces.len() as f64);
                Ok(vec![
                    set.connections.len() as f64,
                    pieces,
                    largest_residual(set),
                    f64::from(set.status as u8),
                ])
            }
            // The same, until it shows `size` connections. How many it then shows.
            _ if name.starts_with("first ") => {
                let (has_enough, mut shown) = (AtomicBool::new(false), 0);
                let scenario = Scenario::from_link(&name["first ".len()..])?.0;
                let ended = self.study.connections_in_stages(
                    &scenario,
                    &progress.cancelled_by(&has_enough),
                    &mut |early| {
                        shown = early.set().connections.len();
                        has_enough.store(shown >= size, Ordering::Relaxed);
                    },
                );
                ended
                    .map(drop)
                    .or_else(|error| if error == Error::Cancelled { Ok(()) } else { Err(error) })?;
                Ok(vec![shown as f64])
            }
            // How many orbits there are for a place, which may have its system after a space.
            _ if name.starts_with("orbit ") => {
                let mut words = name.split(' ').skip(1);
                let place = words.next().unwrap_or_default().parse()?;
                let scenario = Scenario { system: words.next().map(String::from), ..Scenario::default() };
                Ok(vec![self.study.orbits(&scenario, place, &progress)?.orbits.len() as f64])
            }
            "atlas" => Ok(vec![self.study.atlas(&Scenario::default(), &progress)?.families.len() as f64]),
            "mesh-L1" | "mesh-L2" => {
                let point = if name == "mesh-L1" { Point::L1 } else { Point::L2 };
                let slice = self.study.store.required_slice(&Request::new(&scenario)?, point, &progress)?;
                let mesher = Mesher::new(&slice);
                Ok(vec![mesher.mesh(mesher.spacing_for(size), &progress)?.len() as f64])
            }
            "expand" => Ok(vec![Expansion::compute(&SYSTEM, Point::L1, size, &progress)?.order() as f64]),
            _ => Err(Error::Input(format!("there is no workload {name:?}"))),
        }
    }

    /// Of a transfer, with a multiple of the usual samples. It is infinite if none is found.
    pub fn least_cost(scenario: &Scenario, query: &TransferQuery, density: f64) -> Result<f64> {
        let list = transfers::find(scenario, query, Effort { density, so_far: None }, &Progress::default())?;
        Ok(list.transfers.first().map_or(f64::INFINITY, |one| one.delta_v))
    }

    /// The routes between two tori, with a multiple of the usual trajectories.
    pub fn routes(
        study: &mut Study,
        scenario: &Scenario,
        query: &RouteQuery,
        density: f64,
    ) -> Result<Routes> {
        crate::study::route_search::between_tori(
            &mut study.store,
            scenario,
            query,
            density,
            &Progress::default(),
        )
    }

    /// For each of some connections that is within an answer's longest flight, whether it lies on one of its surfaces.
    pub fn lie_on(Answer(solved): &Answer, others: &[Connection]) -> Result<Vec<bool>> {
        let (progress, exact) = (Progress::default(), exact_problem(solved)?);
        let longest = solved.surfaces.first().map_or(f64::INFINITY, |surface| surface.longest_flight);
        let saved = |one: &Connection| SavedEnds {
            coordinates: None,
            last_crossing: solved.request.to_local(one.last_crossing),
        };
        let found: Vec<_> = exact
            .recover(&others.iter().map(saved).collect::<Vec<_>>(), &progress)?
            .into_iter()
            .flatten()
            .collect();
        let mut own: Vec<_> = in_own_terms(solved, exact, &found, &progress)?.into_iter().flatten().collect();
        own.retain(|one| one.time_of_flight() <= longest);
        let mut is_on = vec![false; own.len()];
        for surface in &solved.surfaces {
            for (anywhere, here) in is_on.iter_mut().zip(are_on(surface, &solved.problem, &own, &progress)?) {
                *anywhere |= here;
            }
        }
        Ok(is_on)
    }

    /// The top of a system's range, for the sweep.
    pub fn highest_energy(system: &System) -> f64 {
        system.energy_from_local(Neck::ceiling(system.field()))
    }

    /// For the meshing strategies: H(W(ŝ, 0)) − h on L1's manifold at an order, one point at a time, and the two
    /// radii of the slice's linear ellipsoid. It sums the terms that contain s₅ too unless `skips_fiber_terms`.
    pub fn energy_excess(
        &mut self,
        energy: f64,
        order: usize,
        skips_fiber_terms: bool,
    ) -> Result<(impl Fn([f64; 4]) -> f64 + use<>, [f64; 2])> {
        let progress = Progress::default();
        let request = Request::new(&Scenario::at_energy(energy))?;
        let slice = self.study.store.required_slice(&request, Point::L1, &progress)?;
        let everywhere = Region { planar_radius: 1.0, vertical_radius: 1.0 };
        let by_power =
            ReducedFlow::new(&*self.study.store.expansion(&SYSTEM, Point::L1, order, &progress)?, order).map;
        let powers = if skips_fiber_terms { 1 } else { usize::MAX };
        let parts: Vec<_> =
            by_power.iter().take(powers).map(|part| part.within(everywhere, order, 0.0)).collect();
        let radii = [slice.linear.planar_radius, slice.linear.vertical_radius];
        let excess = move |s: [f64; 4]| {
            let mut sum = State::zeros();
            for part in parts.iter().rev() {
                part.evaluate(&[s.into()], &mut |_, y| {
                    sum = sum * std::hint::black_box(0.0) + State::from_column_slice(y)
                });
            }
            slice.energy_excess(sum.as_slice())
        };
        Ok((excess, radii))
    }

    /// Flies the starts to the section, finding the crossing anew. Returns the first [`CHECKED`] flights.
    fn fly(&self, count: usize, tangents: Tangents) -> Result<Vec<Flight>> {
        let legs = &self.legs;
        let side = Side::Departure;
        let fly = |starts: &[(State, f64)]| {
            let flight = |&(state, _): &_| legs.toward_section(side, state).with_transition_matrix();
            let mut flights: ArrayVec<Flight, BATCH> = starts.iter().map(flight).collect();
            legs.flow.fly(&mut flights, tangents);
            flights
        };
        let (checked, rest) = self.starts[..count.clamp(CHECKED, self.starts.len())].split_at(CHECKED);
        let keep_ends = |batch: &[_], ends: &mut [State]| {
            for (end, flight) in ends.iter_mut().zip(&fly(batch)) {
                *end = flight.state;
            }
        };
        let ends = Progress::default().map_batches(Stage::Propagate, rest, State::zeros(), keep_ends)?;
        std::hint::black_box(ends);
        Ok(checked.chunks(BATCH).flat_map(fly).collect())
    }
}
