//! Makes one trajectory of a plan, and measures the orbits that it stays on.
//!
//! Left to itself the corrector would change the orbits at the ends, since that is the shortest step. So the first node and the
//! last may only slide on their tori, and along the direction that leaves them. A long slide takes them off, since the tori are
//! curved, so they are put back and the gaps are closed again.

use super::hops::{End, crossings_in_neck};
use super::joins::Plan;
use super::laying::{Laid, lay};
use super::problem::Problem;
use crate::connection::Side;
use crate::flow::{Flight, Flow, Tangents};
use crate::itinerary::circular::{ClosedFlight, EnergyLevel};
use crate::itinerary::corrector::{Give, Node};
use crate::model::{Point, State};
use crate::orbit::{FIBER_OFFSET, PlaneCrossing, Tori, Torus, unstable_directions};
use nalgebra::Matrix6;

/// The ends are put back at most so often, and not once they are this near to their tori in phase space.
const ROUNDS: usize = 5;
const ON_TORUS: f64 = 1e-5;
/// A stay is looked for up to this long before and after the time at which it was laid.
const MARGIN: f64 = 2.0;
/// An end gives way across its torus this much less readily than along it. A periodic orbit must give a little, since it has
/// too few routes to meet another exactly.
const STIFFNESS: f64 = 1e-6;

/// A ballistic trajectory. Its clock reads 0 when it leaves its first orbit.
pub(crate) struct FlownChain {
    flight: ClosedFlight,
    /// When it leaves its first orbit, on the flight's own clock.
    departure: f64,
    /// From the first orbit to the last. There is a route between each two.
    pub stays: Vec<Stay>,
    /// By what share the amplitudes of its end orbits differ from those that were asked for, at most.
    pub miss: f64,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Stay {
    pub point: Point,
    pub torus: Torus,
    /// Between these the craft is within about δ of the orbit.
    pub times: [f64; 2],
}

impl FlownChain {
    pub fn state_at(&self, time: f64) -> State {
        self.flight.state_at(time + self.departure)
    }

    /// Its least distance from the small body's center between two times.
    pub fn closest_approach(&self, times: [f64; 2]) -> f64 {
        self.flight.closest_approach(times.map(|time| time + self.departure))
    }

    /// The largest gap that is left.
    pub fn defect(&self) -> f64 {
        self.flight.defect
    }
}

/// `None` if the gaps do not close, or it takes too long.
pub(super) fn close(problem: &Problem, plan: &Plan) -> Option<FlownChain> {
    // A turn more than is wanted, so that the ends can slide and then be cut off.
    let Laid { nodes, stays: laid } = lay(problem.necks, problem.ends, plan, 2 * problem.turns + 2);
    let hops = laid.len() - 1;
    let flight = close_with_ends_held(problem, nodes)?;
    let span = [flight.nodes[0].time, flight.nodes[flight.nodes.len() - 1].time];
    let mut stays = Vec::new();
    let mut point = problem.ends[0].point;
    for [start, end] in laid {
        let around = [span[0].max(start - MARGIN), span[1].min(end + MARGIN)];
        stays.push(measure_stay(problem.necks.at(point), &flight, around)?);
        point = point.other();
    }
    let departure = stays[0].times[1];
    for stay in &mut stays {
        stay.times = stay.times.map(|time| time - departure);
    }
    let [before, after] = problem.ends.map(|End { point, torus }| {
        let tori = problem.necks.at(point);
        PlaneCrossing::of(tori, &torus).onward(tori).nth(2 * problem.turns).map_or(0.0, |last| last.time)
    });
    stays[0].times[0] = (-before).max(span[0] - departure);
    stays[hops].times[1] = (stays[hops].times[0] + after).min(span[1] - departure);
    let miss =
        miss(problem.ends[0].torus, stays[0].torus).max(miss(problem.ends[1].torus, stays[hops].torus));
    (stays[hops].times[0] <= problem.longest_flight).then_some(FlownChain { flight, departure, stays, miss })
}

fn close_with_ends_held(problem: &Problem, mut nodes: Vec<Node>) -> Option<ClosedFlight> {
    let neck = problem.necks.tori[0].neck();
    let field = neck.flow.field;
    let level =
        EnergyLevel::new(Flow::unbounded(field, problem.necks.keep_out), field.energy(&neck.lyapunov.state));
    let mut last_slide = f64::INFINITY;
    let mut closed = None;
    for _ in 0..ROUNDS {
        let [first, last] = Side::BOTH.map(|side| put_back(problem, side, &nodes));
        let slide = first.off_torus.max(last.off_torus);
        // Where the two orbits cannot both be met, it does not shrink.
        if closed.is_some() && (slide < ON_TORUS || slide > 0.7 * last_slide) {
            break;
        }
        last_slide = if closed.is_some() { slide } else { f64::INFINITY };
        nodes.retain(|node| first.node.time + 0.1 < node.time && node.time < last.node.time - 0.1);
        nodes.insert(0, first.node);
        nodes.push(last.node);
        let mut gives = Give::alike(nodes.len());
        gives[0].state = first.give;
        gives[nodes.len() - 1].state = last.give;
        nodes.clone_from(&closed.insert(level.close(nodes.clone(), &gives).ok()?).nodes);
    }
    closed
}

/// A node at one end that lies on the orbit that is wanted there.
struct HeldEnd {
    node: Node,
    give: Matrix6<f64>,
    /// How far from that orbit the flight was.
    off_torus: f64,
}

/// Takes the crossing of the plane that is nearest to one end of some nodes onto its orbit.
fn put_back(problem: &Problem, side: Side, nodes: &[Node]) -> HeldEnd {
    /// About half the time between two crossings.
    const FARTHEST: f64 = 0.9;
    let End { point, torus } = problem.ends[side as usize];
    let tori = problem.necks.at(point);
    let field = tori.neck().flow.field;
    let node = if side == Side::Departure { nodes[0] } else { nodes[nodes.len() - 1] };
    let way = if node.state.z * node.state[5] < 0.0 { FARTHEST } else { -FARTHEST };
    let duration = if node.state.z == 0.0 { 0.0 } else { way };
    let flown = Flow::free(field, 2).flown(Flight::to_crossing(node.state, 1, duration), Tangents::None);
    let crossing = PlaneCrossing::nearest(tori, &flown.state, node.time + flown.time).onto(tori, &torus);

    // The directions are found with time running away from the orbit.
    let outward = if side == Side::Departure { crossing } else { crossing.reversed() };
    let mut directions = unstable_directions(tori, &[outward]);
    directions.push(field.rate(&outward.state(tori)));
    if torus.family.is_torus() {
        directions.push(outward.along_torus(tori));
    }
    let units = directions.iter().filter_map(|direction| side.outward(direction).try_normalize(0.0));
    let state = crossing.state(tori);
    HeldEnd {
        node: Node { time: crossing.time, state, burn: None },
        give: units.fold(Matrix6::identity() * STIFFNESS, |give, unit| give + unit * unit.transpose()),
        off_torus: (state - flown.state).norm(),
    }
}

/// The orbit that a flight comes nearest to within a span of time, and when it is within δ of that.
fn measure_stay(tori: &Tori, flight: &ClosedFlight, span: [f64; 2]) -> Option<Stay> {
    let mut crossings = crossings_in_neck(tori, |time| flight.state_at(time), span);
    // Up to there an offset grows at about the libration point's own rate.
    crossings.retain(|&(_, offset)| offset < 8.0 * FIBER_OFFSET);
    let (nearest, _) = crossings.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let to_fiber = |offset: f64| (FIBER_OFFSET / offset).ln() / tori.neck().basis.exponent;
    let ((first, nearing), (last, leaving)) = (crossings[0], crossings[crossings.len() - 1]);
    let start = first.time - to_fiber(nearing);
    Some(Stay {
        point: tori.neck().point,
        torus: nearest.torus(tori),
        times: [start, start.max(last.time + to_fiber(leaving))],
    })
}

/// The largest share by which an amplitude differs. A periodic orbit is met by the tori around it.
fn miss(wanted: Torus, reached: Torus) -> f64 {
    if wanted.family.of_tori() != reached.family.of_tori() {
        return f64::INFINITY;
    }
    let [_, width, height] = wanted.amplitudes;
    // The vertical orbit is so narrow that its height is the measure.
    let sizes = [width.max(height), width.max(height), height];
    (0..3)
        .map(|axis| (reached.amplitudes[axis] - wanted.amplitudes[axis]).abs() / sizes[axis])
        .fold(0.0, f64::max)
}
