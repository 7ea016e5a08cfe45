//! The multiple-shooting system (equation 21) and its minimum-norm Newton step.
//!
//! Each leg has `NODES` free states between its fiber and the section. The paper's first and last state of a
//! leg are given outright by their equations, so they are substituted. The remaining blocks form a chain:
//! a node's correction is an affine function of its leg's five unknowns, carried from node to node as
//! tangent vectors. That leaves eight equations in ten unknowns, whatever the number of nodes.

use super::min_norm::{Equation, shortest_solution};
use super::{Problem, Side, Unknowns};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{State, to_velocities};
use crate::progress::BATCH;
use crate::series::Coordinates;
use arrayvec::ArrayVec;
use nalgebra::{Matrix6, SMatrix, SVector};

/// Legs are followed down to this share of the keep-out radius, so that iterates may stray inside and the
/// sphere's edge can be found from both sides.
const INNER_SHARE: f64 = 0.5;

/// The derivatives of the eight matching equations by the ten unknowns.
pub(super) type Jacobian = SMatrix<f64, 8, 10>;

/// All the unknowns of the system.
#[derive(Debug, Clone, Copy)]
pub(super) struct Iterate<const NODES: usize> {
    pub unknowns: Unknowns,
    /// Of each leg, equally spaced in time.
    pub nodes: [[State; NODES]; 2],
}

/// The system evaluated at an iterate.
#[derive(Debug, Clone, Copy)]
pub(super) struct Shot<const NODES: usize> {
    /// The gap between the legs' ends, then the departure's distance from the section and from the energy.
    /// With derivatives, it includes what closing the gaps at the nodes will add.
    pub defect: SVector<f64, 8>,
    /// The largest defect of any equation.
    pub residual: f64,
    pub jacobian: Option<Jacobian>,
    /// For each node: five columns that turn its leg's corrections into its own, and a constant one.
    pub node_maps: [[Matrix6<f64>; NODES]; 2],
    /// How the worse leg ended.
    pub outcome: Outcome,
    pub has_wanted_crossings: bool,
    pub times: [f64; 2],
    pub last_crossing: State,
    pub min_distance: f64,
    pub max_z: f64,
}

/// A leg flown to its end.
struct Leg<const NODES: usize> {
    flight: Flight,
    node_maps: [Matrix6<f64>; NODES],
    largest_gap: f64,
    outcome: Outcome,
}

impl Problem {
    /// Evaluates the equations at up to [`BATCH`] iterates, however the end conditions are stated. A residual below
    /// `target` need not be known more closely.
    pub(super) fn evaluate<const NODES: usize>(
        &self,
        iterates: &[Iterate<NODES>],
        with_derivatives: bool,
        target: f64,
        receive: &mut dyn FnMut(usize, Shot<NODES>),
    ) {
        match &self.necks {
            Some(necks) if NODES == 0 => self.weigh(necks, iterates, target, receive),
            _ => self.shoot(iterates, with_derivatives, receive),
        }
    }

    /// Evaluates the system at up to [`BATCH`] iterates.
    #[inline(never)]
    pub(super) fn shoot<const NODES: usize>(
        &self,
        iterates: &[Iterate<NODES>],
        with_derivatives: bool,
        receive: &mut dyn FnMut(usize, Shot<NODES>),
    ) {
        let [leaving, arriving] = Side::BOTH.map(|side| self.fly_legs(side, iterates, with_derivatives));
        for (index, legs) in leaving.iter().zip(&arriving).enumerate() {
            receive(index, self.join(&iterates[index].unknowns, legs.into(), with_derivatives));
        }
    }

    pub(super) fn inner_flow(&self) -> Flow {
        Flow { keep_out: INNER_SHARE * self.flow.keep_out, ..self.flow }
    }

    /// Flights at rest on the fibers of up to [`BATCH`] points.
    pub fn on_fibers(
        &self,
        side: Side,
        points: impl Iterator<Item = Coordinates>,
    ) -> ArrayVec<Flight, BATCH> {
        let mut flights = ArrayVec::new();
        let mut points: ArrayVec<Coordinates, BATCH> = points.collect();
        self.end(side).states(&mut points, |_, state| flights.push(Flight::new(state, 0.0)));
        flights
    }

    fn fly_legs<const NODES: usize>(
        &self,
        side: Side,
        iterates: &[Iterate<NODES>],
        with_derivatives: bool,
    ) -> ArrayVec<Leg<NODES>, BATCH> {
        let points = || iterates.iter().map(|iterate| self.coordinates(side, &iterate.unknowns));
        let mut flights = self.on_fibers(side, points());
        if with_derivatives {
            let mut points: ArrayVec<Coordinates, BATCH> = points().collect();
            self.end(side)
                .tangents(&mut points, |i, tangents| flights[i].tangents[..4].copy_from_slice(&tangents));
        }
        let blank = |&flight| Leg {
            flight,
            node_maps: [Matrix6::zeros(); NODES],
            largest_gap: 0.0,
            outcome: Outcome::Elapsed,
        };
        let mut legs: ArrayVec<Leg<NODES>, BATCH> = flights.iter().map(blank).collect();

        let share = 1.0 / (NODES + 1) as f64;
        for segment in 0..=NODES {
            for (flight, iterate) in flights.iter_mut().zip(iterates) {
                (flight.time, flight.end_time) = (0.0, side.time(&iterate.unknowns) * share);
            }
            // The tangents for the time and for the gaps are zero until the first node.
            let tangents = if with_derivatives {
                Tangents::Rough(if segment == 0 { 4 } else { 6 })
            } else {
                Tangents::None
            };
            self.inner_flow().fly(&mut flights, tangents);
            for ((flight, leg), iterate) in flights.iter_mut().zip(&mut legs).zip(iterates) {
                flight.tangents[4] += self.flow.field.rate(&flight.state) * share;
                if flight.outcome != Outcome::Elapsed {
                    leg.outcome = flight.outcome;
                }
                if let Some(node) = iterate.nodes[side as usize].get(segment) {
                    let gap = flight.state - node;
                    flight.crossings += u32::from((flight.state.x > 0.0) != (node.x > 0.0));
                    (flight.state, flight.tangents[5]) = (*node, flight.tangents[5] + gap);
                    leg.node_maps[segment] = Matrix6::from_columns(&flight.tangents);
                    leg.largest_gap = leg.largest_gap.max(gap.amax());
                }
                leg.flight = *flight;
            }
        }
        legs
    }

    fn join<const NODES: usize>(
        &self,
        unknowns: &Unknowns,
        legs: [&Leg<NODES>; 2],
        with_derivatives: bool,
    ) -> Shot<NODES> {
        let (field, weight) = (&self.flow.field, self.defect_weight);
        let [leaving, arriving] = legs.map(|leg| &leg.flight);
        let gradient = field.energy_gradient(&leaving.state);
        let equations = |gap: State, height: f64, energy: f64| {
            SVector::<f64, 8>::from_fn(|i, _| if i < 6 { gap[i] } else { [height, energy * weight][i - 6] })
                * weight
        };
        let of_departure = |tangent: &State| equations(*tangent, tangent.x, gradient.dot(tangent));
        let of_arrival = |tangent: &State| equations(-tangent, 0.0, 0.0);
        let excess = field.energy(&leaving.state) - self.energy();
        let defect = equations(leaving.state - arriving.state, leaving.state.x, excess);

        // A leg ends on the section only to within the defect, so it may or may not have made that crossing.
        let crossings = |side: Side| {
            let flight = &legs[side as usize].flight;
            let has_passed =
                (flight.state.x > 0.0) == (to_velocities(&flight.state)[3] * flight.end_time > 0.0);
            flight.crossings + u32::from(!has_passed)
        };
        let last_crossing = if self.leg_crossings(Side::Arrival) > 1 {
            arriving.first_crossing
        } else {
            let rate = field.rate(&arriving.state);
            let mut on_section = arriving.state - rate * (arriving.state.x / rate.x);
            on_section.x = 0.0;
            on_section
        };
        let column = |i: usize| {
            if i < 5 { of_departure(&leaving.tangents[i]) } else { of_arrival(&arriving.tangents[i - 5]) }
        };
        Shot {
            defect: defect + of_departure(&leaving.tangents[5]) + of_arrival(&arriving.tangents[5]),
            residual: defect.amax().max(weight * legs[0].largest_gap.max(legs[1].largest_gap)),
            jacobian: with_derivatives
                .then(|| Jacobian::from_columns(&std::array::from_fn::<_, 10, _>(column))),
            node_maps: legs.map(|leg| leg.node_maps),
            outcome: if legs[0].outcome == Outcome::Elapsed { legs[1].outcome } else { legs[0].outcome },
            has_wanted_crossings: Side::BOTH
                .into_iter()
                .all(|side| crossings(side) == self.leg_crossings(side)),
            times: Side::BOTH.map(|side| side.time(unknowns)),
            last_crossing,
            min_distance: leaving.min_distance.min(arriving.min_distance),
            max_z: leaving.max_z.max(arriving.max_z),
        }
    }
}

/// The matching equations, linearized: J·step = −defect.
pub(super) fn linearized<'a>(
    jacobian: &'a Jacobian,
    defect: &'a SVector<f64, 8>,
) -> impl Iterator<Item = Equation> + 'a {
    (0..8).map(|i| Equation { row: jacobian.row(i).transpose(), value: -defect[i] })
}

impl<const NODES: usize> Shot<NODES> {
    /// The correction of one component of a node, counted over both legs, as row · step + value.
    pub fn node_correction(&self, index: usize) -> Equation {
        let (side, node, component) =
            (Side::BOTH[index / 6 / NODES.max(1)], index / 6 % NODES.max(1), index % 6);
        let map = self.node_maps[side as usize][node].row(component);
        let mut row = Unknowns::zeros();
        row.fixed_rows_mut::<5>(side.first()).tr_copy_from(&map.fixed_columns::<5>(0));
        Equation { row, value: map[5] }
    }

    /// The Newton step of least norm in all the unknowns, nodes included, that meets the `conditions` too.
    pub fn step(&self, jacobian: &Jacobian, conditions: impl Iterator<Item = Equation>) -> Iterate<NODES> {
        let equations = linearized(jacobian, &self.defect).chain(conditions);
        let corrections = || (0..12 * NODES).map(|index| self.node_correction(index));
        let unknowns = if NODES == 0 {
            shortest_solution(equations)
        } else {
            // With M = I + Σ row·rowᵀ = LLᵀ, the squared norm is |Lᵀ(step − center)|² and a constant.
            let metric = corrections()
                .fold(SMatrix::<f64, 10, 10>::identity(), |sum, c| sum + c.row * c.row.transpose());
            let metric = nalgebra::Cholesky::new_unchecked(metric);
            let center = -metric.solve(&corrections().map(|c| c.row * c.value).sum::<Unknowns>());
            let lower = metric.l();
            let whitened = equations.map(|Equation { row, value }| Equation {
                row: lower.solve_lower_triangular_unchecked(&row),
                value: value - row.dot(&center),
            });
            center + lower.tr_solve_lower_triangular_unchecked(&shortest_solution(whitened))
        };
        let mut nodes = [[State::zeros(); NODES]; 2];
        for (component, correction) in
            nodes.as_flattened_mut().iter_mut().flat_map(|node| node.iter_mut()).zip(corrections())
        {
            *component = correction.row.dot(&unknowns) + correction.value;
        }
        Iterate { unknowns, nodes }
    }
}
