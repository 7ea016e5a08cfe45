//! Planar connections: where the tubes of the two planar Lyapunov orbits meet on the section.
//!
//! They are the poles of the set of connections, and its tracing starts from them. Each tube cuts the section in a
//! curve. Segments of the two curves are halved wherever they might hide an intersection, so that a pair is found even
//! just after it is born. Newton's method then turns each intersection into a connection.

use super::guess::{Effort, Guess};
use super::problem::Problem;
use super::side::Side;
use super::solution::{Solution, merge_duplicates};
use super::tube::{Segment, Tube};
use super::unknowns::{Half, Unknowns, joined};
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// The phases that each tube starts with, and the rounds of halving. Set by trial: with these, the tests find each
/// family within 2e-6 of the energy of its birth.
const FIRST_SAMPLES: usize = 96;
const MAX_HALVINGS: usize = 14;
/// The rounds of halving that close in on where a tube is lost to the keep-out sphere or a neck: to 1e-4 of a turn.
const EDGE_HALVINGS: usize = 7;
/// A segment this close to its arc is halved no more. Newton's method converges in one step from there.
const STRAIGHT: f64 = 1e-8;
/// Two halvings shrink a bulge this much. A segment waits while the one that it may meet is that much coarser.
const FAR_COARSER: f64 = 16.0;

/// The connections between the planar orbits that clear the keep-out sphere, in the order of their last crossings along the section.
pub(crate) fn connections(problem: &Problem, progress: &Progress) -> Result<Vec<Solution>> {
    let problem = &problem.in_plane();
    let [leaving, arriving] = resolved_tubes(problem, progress)?.each_ref().map(Tube::segments);
    let guesses: Vec<Unknowns> =
        leaving.iter().flat_map(|a| arriving.iter().filter_map(|b| intersection(problem, a, b))).collect();
    let in_plane = |&guess: &Unknowns| Guess::planar(guess);
    let refined = problem.refine_all(&guesses, in_plane, Effort::TIGHT, Stage::Planar, progress)?;
    let mut solutions: Vec<Solution> =
        refined.into_iter().flatten().filter(|solution| problem.allows(solution)).collect();
    merge_duplicates(&mut solutions);
    solutions.sort_by(|a, b| a.key(&problem.legs).x.total_cmp(&b.key(&problem.legs).x));
    Ok(solutions)
}

/// Both tubes, finely sampled wherever they come near each other.
fn resolved_tubes<'a>(problem: &'a Problem, progress: &Progress) -> Result<[Tube<'a>; 2]> {
    let tube = |side| Tube::new(problem, side, FIRST_SAMPLES);
    let (departure, arrival) = rayon::join(|| tube(Side::Departure), || tube(Side::Arrival));
    let (mut departure, mut arrival) = (departure?, arrival?);
    for halving in 0..MAX_HALVINGS {
        progress.report(Stage::Planar, halving as f64 / MAX_HALVINGS as f64)?;
        let (leaving, arriving) = (departure.segments(), arrival.segments());
        let halve = |tube: &mut Tube, own, other| {
            let mut starts = doubtful(own, other);
            if halving < EDGE_HALVINGS {
                starts.extend(tube.edges());
            }
            tube.halve(&starts).map(|()| starts.len())
        };
        let (in_departure, in_arrival) = rayon::join(
            || halve(&mut departure, &leaving, &arriving),
            || halve(&mut arrival, &arriving, &leaving),
        );
        if in_departure? + in_arrival? == 0 {
            break;
        }
    }
    Ok([departure, arrival])
}

/// The segments that might meet one of the others, and are too curved beside it to tell.
fn doubtful(segments: &[Segment], others: &[Segment]) -> Vec<usize> {
    let is_doubtful = |a: &&Segment| {
        a.bulge > STRAIGHT && others.iter().any(|b| FAR_COARSER * a.bulge > b.bulge && a.may_meet(b))
    };
    segments.iter().filter(is_doubtful).map(|segment| segment.index).collect()
}

/// The unknowns where two segments cross, if they do.
fn intersection(problem: &Problem, leaving: &Segment, arriving: &Segment) -> Option<Unknowns> {
    let [along_leaving, along_arriving] = leaving.crossing(arriving)?;
    let within = |side: Side, segment: &Segment, fraction: f64| -> Option<Half> {
        let [before, after] =
            segment.hits.map(|hit| problem.formulation.planar_unknowns(&problem.legs, side, &hit));
        Some(before? + (after? - before?) * fraction)
    };
    let departure = within(Side::Departure, leaving, along_leaving)?;
    Some(joined([departure, within(Side::Arrival, arriving, along_arriving)?]))
}
