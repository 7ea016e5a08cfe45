//! What a closed strand is: whether it belongs to the set, where it lies there, and how its neighbors differ.
//!
//! Nodes drift as a strand moves along its set, so they are laid afresh. The first and the last are put a fixed time from where the
//! trajectory leaves and enters its necks. Their linear coordinates and the time between them are its *place*. The set is about
//! as round in those as it is in s₁…s₄, however much its trajectories are stretched on the way.

use super::nodes::{Node, Strand};
use super::shooting::{ClosedStrand, Shooting};
use crate::connection::course::Course;
use crate::connection::side::Side;
use crate::connection::unknowns::{Unknowns, joined};
use crate::flow::{DenseFlight, Flight, Tangents};
use crate::model::State;
use crate::series::univariate::bisect;

/// From where a leg enters its neck to its last node. It is then about on its fiber, and clear of the section.
const TAIL: f64 = 3.0;
/// A course is known for this long beyond its first and its last node, which is enough to reach the fibers.
const MARGIN: f64 = 1.5;
/// A trajectory that crosses the section at this angle goes only a few km past it at the Moon.
const GRAZING: f64 = 0.01;
const HALVINGS: usize = 48;
/// The time between the necks counts this much in a place.
pub(crate) const TIME_WEIGHT: f64 = 0.3;

pub(crate) struct Surveyed {
    pub strand: Strand,
    pub place: Unknowns,
    /// Two changes of the strand along the set, and what they do to its place.
    pub tangents: [Strand; 2],
    pub slopes: [Unknowns; 2],
    pub course: Course,
    /// Whether it almost grazes the section.
    pub is_grazing: bool,
}

/// A strand of the set, or what else it is.
pub(crate) struct Finding {
    pub crossings: u32,
    pub is_clear: bool,
    pub surveyed: Option<Surveyed>,
}

/// Surveys up to a batch of strands.
pub(crate) fn survey(shooting: &Shooting, closed: &[ClosedStrand]) -> Vec<Finding> {
    let with_margins = |one: &ClosedStrand| {
        let [first, last] = one.strand.ends();
        let beyond = |node: Node, time: f64| Flight::between(node.state, [node.time, node.time + time]);
        [beyond(first, -MARGIN)]
            .into_iter()
            .chain(one.strand.flights())
            .chain([beyond(last, MARGIN)])
            .collect::<Vec<_>>()
    };
    let mut flights: Vec<Flight> = closed.iter().flat_map(with_margins).collect();
    let mut arcs = shooting.flow.fly_dense(&mut flights).into_iter();
    let mut flights = flights.into_iter();
    let mut findings = Vec::new();
    let mut layouts = Vec::new();
    for (index, one) in closed.iter().enumerate() {
        let count = one.strand.0.len() + 1;
        let own: Vec<Flight> = flights.by_ref().take(count).collect();
        let own_arcs = arcs.by_ref().take(count).collect();
        let is_clear = own.iter().all(|flight| flight.min_distance >= shooting.legs.flow.keep_out);
        let crossings = own.iter().map(|flight| flight.crossings).sum();
        findings.push(Finding { crossings, is_clear, surveyed: None });
        if is_clear && crossings == shooting.legs.crossings {
            layouts.extend(
                course(shooting, &one.strand, own_arcs).map(|course| (index, Layout::new(shooting, course))),
            );
        }
    }

    let to_all = |(index, layout): &(usize, Layout)| {
        layout.times().map(|time| carrying(shooting, &closed[*index], time)).collect::<Vec<_>>()
    };
    let mut flights: Vec<Flight> = layouts.iter().flat_map(to_all).collect();
    shooting.flow.fly(&mut flights, Tangents::Rough(2));
    let mut flights = flights.into_iter();
    for (index, layout) in layouts {
        let own: Vec<Flight> = flights.by_ref().take(layout.times().count()).collect();
        findings[index].surveyed = Some(layout.with_tangents(shooting, &own));
    }
    findings
}

/// `None` if it does not leave its necks, or two of its crossings are too close to tell.
fn course(shooting: &Shooting, strand: &Strand, arcs: Vec<DenseFlight>) -> Option<Course> {
    /// The looks at each step of the integrator. The second number is for crossings next to a graze.
    const LOOKS: [usize; 2] = [2, 64];
    let [first, last] = strand.ends();
    let starts = [first.time - MARGIN].into_iter().chain(strand.0.iter().map(|node| node.time)).collect();
    let course = Course { arcs, starts, crossings: Vec::new(), span: [0.0; 2], end: last.time + MARGIN };
    let flow = &shooting.flow;
    let on_section = |looks: usize| {
        let mut times = zeros(&course, looks, &|state| state[flow.section_axis]);
        times.retain(|&time| flow.has_section_at(course.state_at(time).x));
        (times.len() == shooting.legs.crossings as usize).then_some(times)
    };
    let crossings = LOOKS.into_iter().find_map(on_section)?;
    let gates = if flow.via.is_near() {
        crossings.clone()
    } else {
        zeros(&course, LOOKS[0], &|state| gate(shooting, state).0)
    };
    Some(Course { span: [gates.first()? - TAIL, gates.last()? + TAIL], crossings, ..course })
}

/// When a value changes its sign along a course, as far as so many looks at each step show.
fn zeros(course: &Course, per_step: usize, value: &dyn Fn(&State) -> f64) -> Vec<f64> {
    let mut looks: Vec<(f64, State)> = course.arcs[0].samples(1).rev().collect();
    looks.extend(course.arcs[1..].iter().flat_map(|arc| arc.samples(per_step).skip(1)));
    let changes = looks.windows(2).filter(|pair| (value(&pair[0].1) > 0.0) != (value(&pair[1].1) > 0.0));
    let zero = |pair: &[(f64, State)]| {
        let is_past = |time: f64| value(&course.state_at(time)) * value(&pair[1].1) > 0.0;
        bisect([pair[0].0, pair[1].0], HALVINGS, is_past)[0]
    };
    changes.map(zero).collect()
}

/// What is zero where a leg enters its neck, and its gradient: the section, or around the large body the neck's mouth.
fn gate(shooting: &Shooting, state: &State) -> (f64, State) {
    if shooting.flow.via.is_near() {
        return (state.x, State::x());
    }
    (state.xyz().norm() - shooting.mouth(), State::new(state.x, state.y, state.z, 0.0, 0.0, 0.0))
}

/// A flight from the nearest node that gives the state at a time, and how the tangents change it at that same time.
fn carrying(shooting: &Shooting, closed: &ClosedStrand, time: f64) -> Flight {
    let nodes = &closed.strand.0;
    let wait = |index: &usize| (nodes[*index].time - time).abs();
    let nearest = (0..nodes.len()).min_by(|a, b| wait(a).total_cmp(&wait(b))).unwrap_or(0);
    let mut flight =
        Flight { is_watched: false, ..Flight::between(nodes[nearest].state, [nodes[nearest].time, time]) };
    let motion = shooting.flow.field.rate(&flight.state);
    for (carried, tangent) in flight.tangents.iter_mut().zip(&closed.tangents) {
        *carried = tangent.0[nearest].state - motion * tangent.0[nearest].time;
    }
    flight
}

/// A course with its new nodes.
struct Layout {
    course: Course,
    strand: Strand,
}

impl Layout {
    fn new(shooting: &Shooting, course: Course) -> Self {
        let strand = shooting.along(|time| course.state_at(time), course.span);
        Self { course, strand }
    }

    /// Of its two gates, and then of its nodes.
    fn times(&self) -> impl Iterator<Item = f64> {
        let [start, end] = self.course.span;
        [start + TAIL, end - TAIL].into_iter().chain(self.strand.0.iter().map(|node| node.time))
    }

    /// `flights` have carried the old tangents to its [`Self::times`].
    fn with_tangents(self, shooting: &Shooting, flights: &[Flight]) -> Surveyed {
        let (gates, at_nodes) = flights.split_at(2);
        let ends = [&at_nodes[0], &at_nodes[at_nodes.len() - 1]];
        let motion = |flight: &Flight| shooting.flow.field.rate(&flight.state);
        // How much later a neighbor comes to the surface with this normal.
        let delay = |flight: &Flight, tangent: usize, normal: State| {
            -normal.dot(&flight.tangents[tangent]) / normal.dot(&motion(flight))
        };
        let later = |flight: &Flight, tangent: usize, time: f64| Node {
            time,
            state: flight.tangents[tangent] + motion(flight) * time,
        };
        let tangents = [0, 1].map(|tangent| {
            let across = |flight: &Flight| later(flight, tangent, delay(flight, tangent, motion(flight)));
            Strand(at_nodes.iter().map(across).collect())
        });
        let slopes = [0, 1].map(|tangent| {
            let with_gate = |end: usize| delay(&gates[end], tangent, gate(shooting, &gates[end].state).1);
            linear_place(shooting, [0, 1].map(|end| later(ends[end], tangent, with_gate(end))))
        });
        let from_point = |end: usize| Node {
            time: ends[end].time,
            state: ends[end].state - shooting.necks[end].basis.origin,
        };
        let place = linear_place(shooting, [0, 1].map(from_point));
        let strand =
            Strand(at_nodes.iter().map(|flight| Node { time: flight.time, state: flight.state }).collect());
        let is_grazing = self.course.flattest_crossing(&shooting.flow) < GRAZING;
        Surveyed { strand, place, tangents, slopes, course: self.course, is_grazing }
    }
}

/// The place of two ends, of which each is taken from its libration point; or how a change of them moves it.
fn linear_place(shooting: &Shooting, ends: [Node; 2]) -> Unknowns {
    joined(Side::BOTH.map(|side| {
        let basis = &shooting.necks[side as usize].basis;
        let excess = shooting.legs.energy - shooting.flow.field.energy(&basis.origin);
        let radius = (excess / (2.0 * basis.planar_frequency)).sqrt();
        let center = basis.inverse.fixed_rows::<4>(0) * ends[side as usize].state / radius;
        center.push(TIME_WEIGHT * (ends[1].time - ends[0].time))
    }))
}
