//! Chains: one ballistic trajectory from one orbit to another of the same energy, by way of further orbits.
//!
//! A free route changes an orbit's size, and another brings the craft back to the first point. For both to be one trajectory, the
//! second must leave the torus that the first reaches, at the very phase that the craft has come to. So the craft is followed by
//! its crossings of the plane z = 0: the return map leads from each to the next, and [`hops`] finds the routes that begin at one.
//!
//! [`reach`] spreads from the departure, a hop at a time. After each, [`joins`] looks for places where the craft comes next to a
//! route into the arrival, [`laying`] makes a guess of each, and [`closing`] closes its gaps.

mod closing;
mod hops;
mod joins;
mod laying;
mod problem;
mod reach;

pub(crate) use closing::{FlownChain, Stay};
pub(crate) use hops::{End, Necks};
pub(crate) use problem::Problem;
pub(crate) use reach::{Reach, Reached};

use crate::connection::Side;
use crate::error::Result;
use crate::progress::{Progress, Stage};

/// So many joins are tried for each number of hops.
const MOST_TRIES: usize = 12;
/// The end orbits must have their amplitudes to this share. Two tori are met far better, but a periodic orbit has so few routes that
/// none leads to a given orbit exactly.
const LARGEST_MISS: f64 = 5e-3;

pub(crate) enum Found<'a> {
    Chain(FlownChain),
    /// Where the departure does lead, and how many chains came near the arrival, but could not be closed or took too long.
    Nothing {
        reach: Reach<'a>,
        unclosed: usize,
    },
    /// No route leaves the departure, or none reaches the arrival.
    NoRoute(Side),
}

/// A quick chain among those with the fewest hops.
pub(crate) fn search<'a>(problem: &Problem<'a>, progress: &Progress) -> Result<Found<'a>> {
    let [departure, arrival] = problem.ends;
    // An orbit is its own image under time reversal, so the routes into it are the images of those out of it.
    let mut backward = Reach::new(problem.necks, arrival);
    backward.spread(progress)?;
    if backward.reached.is_empty() {
        return Ok(Found::NoRoute(Side::Arrival));
    }
    let mut reach = Reach::new(problem.necks, departure);
    let mut unclosed = 0;
    for hops in 1..=problem.most_hops {
        if reach.point() != arrival.point {
            for plan in joins::best(&reach, &backward, MOST_TRIES) {
                progress.report(Stage::Refine, hops as f64 / problem.most_hops as f64)?;
                match closing::close(problem, &plan).filter(|chain| chain.miss <= LARGEST_MISS) {
                    Some(chain) => return Ok(Found::Chain(chain)),
                    None => unclosed += 1,
                }
            }
        }
        reach.spread(progress)?;
        if reach.reached.is_empty() {
            return Ok(Found::NoRoute(Side::Departure));
        }
    }
    Ok(Found::Nothing { reach, unclosed })
}
