//! The pairs of facets, one of each cut, that meet.
//!
//! Two planes in four dimensions meet in a point. A pair's bends say how far the true meeting can be from that of its planes. So the
//! pair is apart, or it meets, or it must be halved before that can be told. This is the test of Krawczyk, Computing 4 (1969), with
//! estimates in the place of its bounds.

use super::cells::{CAUTION, Cell, Facet, Finding};
use super::cover::Cover;
use super::cut::Angles;
use crate::error::Result;
use crate::progress::{Progress, Stage};
use nalgebra::{Matrix4, Vector4};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use std::collections::BTreeMap;

/// A meeting is plain when it is known to this share of its cells. Newton's method then finds it.
const PLAIN: f64 = 0.7;
/// No more facets are halved once so many further trajectories have been flown. Tubes that meet at a narrow angle take a third of that.
const MOST_FLIGHTS: f64 = 64_000.0;

enum Verdict {
    Apart,
    Meet([Angles; 2]),
    /// The facet of this end should be halved along this axis.
    Unsure {
        end: usize,
        axis: usize,
    },
}

/// Guesses at the angles of both tubes where they meet.
pub(super) fn meetings(
    covers: &mut [Cover; 2],
    density: f64,
    progress: &Progress,
) -> Result<Vec<[Angles; 2]>> {
    let flights = |covers: &[Cover; 2]| (covers[0].flights() + covers[1].flights()) as f64;
    let most_flights = flights(covers) + MOST_FLIGHTS * density;
    let mut pairs = overlapping(&covers[0].facets, &covers[1].facets);
    let mut guesses = Vec::new();
    while !pairs.is_empty() {
        progress.report(Stage::Match, flights(covers) / most_flights)?;
        // For each end, the facets to halve, and along which axis.
        let mut to_halve: [BTreeMap<usize, usize>; 2] = Default::default();
        pairs.retain(|pair| match judge([&covers[0].facets[pair[0]], &covers[1].facets[pair[1]]]) {
            Verdict::Apart => false,
            Verdict::Meet(angles) => {
                guesses.push(angles);
                false
            }
            Verdict::Unsure { end, axis } => {
                to_halve[end].entry(pair[end]).or_insert(axis);
                true
            }
        });
        if flights(covers) > most_flights {
            for (cover, facets) in covers.iter_mut().zip(to_halve) {
                cover.given_up += facets.keys().map(|&index| cover.facets[index].cell.share()).sum::<f64>();
            }
            break;
        }
        let halves =
            [halve(&mut covers[0], &to_halve[0], progress)?, halve(&mut covers[1], &to_halve[1], progress)?];
        let mut finer = Vec::new();
        for pair in &pairs {
            let parts = |end: usize| {
                halves[end].get(&pair[end]).map_or(std::slice::from_ref(&pair[end]), Vec::as_slice)
            };
            let all = parts(0).iter().flat_map(|&first| parts(1).iter().map(move |&second| [first, second]));
            finer.extend(
                all.filter(|&[first, second]| overlap(&covers[0].facets[first], &covers[1].facets[second])),
            );
        }
        pairs = finer;
    }
    Ok(guesses)
}

fn overlap(first: &Facet, second: &Facet) -> bool {
    ((first.middle - second.middle).abs() - first.reach - second.reach).max() <= 0.0
}

/// The places in both lists of the facets whose boxes overlap.
fn overlapping(leaving: &[Facet], reaching: &[Facet]) -> Vec<[usize; 2]> {
    let bounds = |facet: &Facet| -> AABB<[f32; 4]> {
        AABB::from_corners(
            (facet.middle - facet.reach).cast().into(),
            (facet.middle + facet.reach).cast().into(),
        )
    };
    let entry = |(facet, index): (&Facet, u32)| GeomWithData::new(Rectangle::from_aabb(bounds(facet)), index);
    let tree = RTree::bulk_load(reaching.iter().zip(0..).map(entry).collect());
    let near = |(first, facet): (usize, &Facet)| {
        tree.locate_in_envelope_intersecting(&bounds(facet)).map(move |entry| [first, entry.data as usize])
    };
    leaving.iter().enumerate().flat_map(near).collect()
}

fn judge(facets: [&Facet; 2]) -> Verdict {
    let [first, second] = facets;
    let slopes =
        Matrix4::from_columns(&[first.slopes[0], first.slopes[1], -second.slopes[0], -second.slopes[1]]);
    let Some(inverse) = slopes.try_inverse() else { return Verdict::Apart };
    let meeting = inverse * (second.middle - first.middle);
    // By how much each term that the planes leave out can move that.
    let moves =
        facets.map(|facet| [facet.bends[0], facet.bends[1], facet.twist].map(|term| (inverse * term).abs()));
    let doubts = moves.map(|terms| terms.iter().sum::<Vector4<f64>>());
    let doubt = (doubts[0] + doubts[1]) * CAUTION;
    if (meeting.abs() - doubt).max() > 1.0 {
        return Verdict::Apart;
    }
    if doubt.max() < PLAIN {
        return Verdict::Meet([
            first.cell.angles(meeting.xy()),
            second.cell.angles(meeting.fixed_rows::<2>(2).into()),
        ]);
    }
    let end = usize::from(doubts[1].max() > doubts[0].max());
    let [along, across, twist] = moves[end].map(|term| term.max());
    Verdict::Unsure { end, axis: facets[end].worse_axis([along, across], twist) }
}

/// Adds the halves of some facets to their cover, and gives the places of each one's there. A half that turns out not to be smooth
/// is halved again a few times.
fn halve(
    cover: &mut Cover,
    axes: &BTreeMap<usize, usize>,
    progress: &Progress,
) -> Result<BTreeMap<usize, Vec<usize>>> {
    const TRIES: usize = 5;
    let mut parts: BTreeMap<usize, Vec<usize>> = axes.keys().map(|&index| (index, Vec::new())).collect();
    let mut open: Vec<(usize, Cell, usize)> =
        axes.iter().map(|(&index, &axis)| (index, cover.facets[index].cell, axis)).collect();
    for _ in 0..TRIES {
        let mut halves: Vec<(usize, Cell)> = Vec::new();
        for (index, cell, axis) in open.drain(..) {
            match cell.halves(axis) {
                Some(both) => halves.extend(both.map(|half| (index, half))),
                None => cover.given_up += cell.share(),
            }
        }
        let cells: Vec<Cell> = halves.iter().map(|&(_, cell)| cell).collect();
        for ((index, cell), finding) in halves.into_iter().zip(cover.look_at(&cells, progress)?) {
            match finding {
                Finding::Smooth(facet) => {
                    parts.entry(index).or_default().push(cover.facets.len());
                    cover.facets.push(facet);
                }
                Finding::Rough { axis, .. } => open.push((index, cell, axis)),
                Finding::Empty => {}
            }
        }
    }
    cover.given_up += open.iter().map(|(_, cell, _)| cell.share()).sum::<f64>();
    Ok(parts)
}
