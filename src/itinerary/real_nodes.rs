//! The nodes of a flight in the real sky: chosen among an ideal flight's states, and laid over the real bodies as a first guess.

use super::corrector::Node;
use super::placement::Placement;
use crate::ephemeris::Sky;
use crate::model::State;

/// Nodes, and the circular problem's time and local state of each.
#[derive(Default)]
pub(super) struct Chain {
    pub nodes: Vec<Node>,
    pub ideal_times: Vec<f64>,
    pub ideal_states: Vec<State>,
}

impl Chain {
    /// The ideal coasts' nodes, between a least and a widest spacing, stretched and turned to fit the real bodies. `None` if one lies
    /// outside the table of those. The samples at the times of some `marks` are nodes too.
    pub fn guess(
        sky: &Sky,
        placement: Placement,
        coasts: &[Vec<(f64, State)>],
        spacings: [f64; 2],
        marks: &[f64],
    ) -> Option<Self> {
        let mut guess = Self::default();
        for coast in coasts {
            // The end of the coast before gives way to this one's start, with the difference as a burn.
            let mut before_burn = guess.nodes.pop();
            guess.ideal_times.pop();
            guess.ideal_states.pop();
            for (ideal_time, local) in marked_nodes(coast, spacings, marks) {
                let time = placement.real_time(sky, ideal_time)?;
                let state = placement.frame(sky, time).to_real(&local);
                let burn = before_burn.take().map(|before| (state - before.state).fixed_rows::<3>(3).into());
                guess.nodes.push(Node { time, state, burn });
                guess.ideal_times.push(ideal_time);
                guess.ideal_states.push(local);
            }
        }
        Some(guess)
    }

    /// The nodes from one moment to another with any burns right at them, and their ideal times. Each moment is an ideal and a real
    /// time. `None` if the craft falls into a body.
    pub fn between(&self, sky: &Sky, ends: [(f64, f64); 2]) -> Option<(Vec<Node>, Vec<f64>)> {
        let first = self.nodes.partition_point(|node| node.time < ends[0].1).max(1);
        let last = self.nodes.partition_point(|node| node.time <= ends[1].1).max(1);
        let flown_to = |time: f64, from: &Node| {
            Some(Node { time, state: sky.coast(from.state, [from.time, time])?, burn: None })
        };
        let start = flown_to(ends[0].1, &self.nodes[first - 1])?;
        let end = flown_to(ends[1].1, &self.nodes[last - 1])?;
        Some((
            [&[start], &self.nodes[first..last], &[end]].concat(),
            [&[ends[0].0], &self.ideal_times[first..last], &[ends[1].0]].concat(),
        ))
    }
}

/// The spaced nodes of each stretch of a coast between marks.
fn marked_nodes(mut samples: &[(f64, State)], spacings: [f64; 2], marks: &[f64]) -> Vec<(f64, State)> {
    let mut nodes = Vec::new();
    for mark in marks {
        if let Some(index) = samples[..samples.len() - 1].iter().position(|(time, _)| time == mark) {
            nodes.extend(spaced_nodes(&samples[..=index], spacings));
            nodes.pop();
            samples = &samples[index..];
        }
    }
    [nodes, spaced_nodes(samples, spacings)].concat()
}

/// The first and the last of a coast's samples, and some between them.
fn spaced_nodes(samples: &[(f64, State)], [least_spacing, widest_spacing]: [f64; 2]) -> Vec<(f64, State)> {
    let last = samples[samples.len() - 1];
    let mut nodes = vec![samples[0]];
    loop {
        let previous = nodes[nodes.len() - 1].0;
        let later = &samples[samples.partition_point(|(time, _)| *time < previous + least_spacing)..];
        let within = later.partition_point(|(time, _)| *time < previous + widest_spacing).max(1);
        match later.iter().take(within).max_by(|a, b| a.1.xyz().norm().total_cmp(&b.1.xyz().norm())) {
            Some(next) if last.0 - previous > widest_spacing && last.0 - next.0 > 0.25 * least_spacing => {
                nodes.push(*next)
            }
            _ => break,
        }
    }
    nodes.push(last);
    nodes
}
