//! What is particular to a transfer in the real sky: what holds each node, which passes are low, and whether its ends are still
//! their orbits.

use super::corrector::Node;
use super::flight::{Itinerary, Part};
use super::placement::Placement;
use super::real_burns::{Anchor, LowPass, Replanning, STAY_WEIGHT, WAY_WEIGHT};
use super::real_nodes::Chain;
use super::real_turns::SAME_CURVE;
use crate::ephemeris::Sky;
use crate::model::{Scales, State};

/// Burns that add up to less, in local units, are left out: 0.5 m/s at the Moon. The real bodies change a flight by far more.
const NEARLY_FREE: f64 = 5e-4;
/// A pass within this many times the least distance may have to be held above that.
const LOW_PASS: f64 = 1.5;
/// The usual distance and speed around the libration points, at which a change counts as it is.
const USUAL_LENGTH: f64 = 0.15;
const USUAL_SPEED: f64 = 0.45;

/// Its coasts as times and local states. Those of one that is nearly free are joined into one.
pub(super) fn coasts_of(ideal: &Itinerary) -> Vec<Vec<(f64, State)>> {
    let cost: f64 = ideal.burns().iter().map(|burn| burn.size()).sum();
    if cost < NEARLY_FREE * ideal.model.system().scale() {
        vec![ideal.local_coasts().concat()]
    } else {
        ideal.local_coasts()
    }
}

fn stays(ideal: &Itinerary) -> impl Iterator<Item = &Part> {
    ideal.parts.iter().filter(|part| part.is_stay)
}

/// Whether a time is on a stay. The moment at which it meets the transfer is not, since a burn may be there.
fn is_on(ideal: &Itinerary, stay: &Part, time: f64) -> bool {
    ideal.part_at(time) == Some(stay)
}

/// On each stay, the time of the state that is nearest to the transfer. A node there keeps the craft from leaving early or arriving late.
pub(super) fn inner_ends(ideal: &Itinerary) -> Vec<f64> {
    let nearest = |stay: &Part| {
        let times = ideal.states().map(|(time, _)| time).filter(|&time| is_on(ideal, stay, time));
        times.min_by(|a, b| a.abs().total_cmp(&b.abs()))
    };
    stays(ideal).filter_map(nearest).collect()
}

pub(super) fn replanning<'a>(
    sky: &'a Sky,
    placement: Placement,
    ideal: &Itinerary,
    guess: &Chain,
) -> Replanning<'a> {
    let system = ideal.model.system();
    let field = system.field();
    let mut anchors = Vec::new();
    for (node, local) in guess.nodes.iter().zip(&guess.ideal_states) {
        let frame = placement.frame(sky, node.time);
        let scales = Scales::at(&field, local);
        let of_axis =
            |axis: usize| if axis < 3 { scales.length / USUAL_LENGTH } else { scales.speed() / USUAL_SPEED };
        anchors.push(Anchor {
            state: node.state,
            onward: frame.to_real(&(local + field.rate(local))) - frame.to_real(local),
            scales: State::from_fn(|axis, _| of_axis(axis)),
            weight: WAY_WEIGHT,
        });
    }
    for (stay, inner_end) in stays(ideal).zip(inner_ends(ideal)) {
        let own: Vec<usize> =
            (0..anchors.len()).filter(|&node| is_on(ideal, stay, guess.ideal_times[node])).collect();
        for &node in &own {
            let is_inner_end = guess.ideal_times[node] == inner_end;
            anchors[node].weight = 0.5 * STAY_WEIGHT / if is_inner_end { 1.0 } else { own.len() as f64 };
        }
    }
    Replanning { sky, anchors, keep_out: ideal.keep_out / system.scale() }
}

/// For each arc that comes low, about when it is lowest.
pub(super) fn low_passes(guess: &Chain, coasts: &[Vec<(f64, State)>], keep_out: f64) -> Vec<LowPass> {
    let pass = |arc: usize| {
        let [start, end] = [arc, arc + 1].map(|node| guess.ideal_times[node]);
        let own = coasts.iter().flatten().filter(|(time, _)| (start..=end).contains(time));
        let (time, lowest) = own.min_by(|a, b| a.1.xyz().norm().total_cmp(&b.1.xyz().norm()))?;
        let [first, last] = [arc, arc + 1].map(|node| guess.nodes[node].time);
        let time = first + (last - first) * (time - start) / (end - start);
        (lowest.xyz().norm() < LOW_PASS * keep_out && first < last).then_some(LowPass {
            arc,
            time,
            is_held: false,
        })
    };
    (0..guess.nodes.len() - 1).filter_map(pass).collect()
}

/// Whether the nodes of each stay are as near to its orbit as those of turns on that orbit alone must be.
pub(super) fn keeps_its_orbits(
    sky: &Sky,
    placement: Placement,
    ideal: &Itinerary,
    coasts: &[Vec<(f64, State)>],
    ideal_times: &[f64],
    nodes: &[Node],
) -> bool {
    stays(ideal).all(|stay| {
        let curve = || {
            coasts
                .iter()
                .flatten()
                .filter(|(time, _)| is_on(ideal, stay, *time))
                .map(|(_, state)| state.xyz())
        };
        let farthest = curve().map(|place| place.norm()).fold(0.0, f64::max);
        let own = nodes.iter().zip(ideal_times).filter(|(_, time)| is_on(ideal, stay, **time));
        own.map(|(node, _)| placement.frame(sky, node.time).to_local(&node.state).xyz())
            .all(|place| curve().any(|ideal| (ideal - place).norm() < SAME_CURVE * farthest))
    })
}
