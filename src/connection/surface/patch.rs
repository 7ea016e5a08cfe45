//! A surface of any shape: every arc in which it meets a fan of half-planes, found by spreading sideways from
//! arc to arc. It serves where the set is no whole sphere, as when the keep-out sphere cuts it, or it has more than two poles.
//!
//! Each knot of an arc gives a lead: a place where the surface should cross the next half-plane. A lead that no known arc
//! passes is corrected, and a new arc is traced both ways from it. When no leads are left, neighboring arcs are joined
//! by triangles.

use super::meridian::{Ending, HalfPlane, Knot, Meridian, trace};
use super::wedge::{Walk, WalkEnd, walk};
use crate::connection::guess::Guess;
use crate::connection::newton::Converged;
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::unknowns::{Unknowns, mirror, vertical_pair};
use crate::error::Result;
use crate::progress::{Progress, Stage};
use std::f64::consts::PI;

/// Half-planes over half a turn. The z symmetry gives the rest. With these, a lead misses by well under its slack.
pub(super) const PLANES: usize = 16;
const PHASE_STEP: f64 = PI / PLANES as f64;
/// A surface with more arcs than this in one half-plane is too tangled to follow.
const MAX_ARCS: usize = 6;
/// Short, since nothing is known yet of how an arc bends. Steps double from there.
const FIRST_STEP: f64 = 0.02;

/// Each arc is checked by as many walks as a sphere's first net has rows.
const WALKS_PER_ARC: usize = 12;

pub(super) struct Patch<'a> {
    problem: &'a Problem,
    /// For each half-plane, the knots of each arc.
    arcs: [Vec<Vec<Knot>>; PLANES],
    pub endings: Vec<Ending>,
    /// Whether it was checked to have no edge.
    pub is_closed: bool,
}

impl<'a> Patch<'a> {
    /// The surface through a connection. If that is a pole, `from_pole` may hold its meridians, already traced.
    pub fn through(
        problem: &'a Problem,
        seed: &Converged,
        from_pole: Vec<Meridian>,
        progress: &Progress,
    ) -> Result<Self> {
        let mut patch = Self { problem, arcs: Default::default(), endings: Vec::new(), is_closed: false };
        let mut fresh: Vec<(usize, Vec<Knot>)> = Vec::new();
        for (plane, meridian) in from_pole.into_iter().enumerate() {
            patch.endings.extend(meridian.ending);
            fresh.push((plane, meridian.knots));
        }
        let leads = if fresh.is_empty() { patch.leads_around(seed) } else { Vec::new() };
        patch.spread(fresh, leads, progress)?;
        patch.check(progress)?;
        Ok(patch)
    }

    /// Takes in the `fresh` arcs, and all that they and the `leads` lead to.
    fn spread(
        &mut self,
        mut fresh: Vec<(usize, Vec<Knot>)>,
        mut leads: Vec<Lead>,
        progress: &Progress,
    ) -> Result<()> {
        while !(fresh.is_empty() && leads.is_empty()) {
            progress.report(Stage::Trace, 0.5)?;
            for (plane, knots) in fresh {
                leads.extend(knots.iter().flat_map(|knot| [1, -1].map(|way| sideways(knot, plane, way))));
                self.arcs[plane].push(knots);
            }
            fresh = self.follow(&mut leads, progress)?;
        }
        Ok(())
    }

    /// Where no arc has been stopped, the surface may yet have an edge between them. So a walk is taken both ways from
    /// knots all along each, and must come to a known arc. One that does not is a lead to another, which is then checked too.
    fn check(&mut self, progress: &Progress) -> Result<()> {
        let mut checked = [0; PLANES];
        while self.endings.iter().all(|ending| matches!(ending, Ending::Pole | Ending::Loop)) {
            let mut walks = Vec::new();
            for (plane, arcs) in self.arcs.iter().enumerate() {
                let starts = arcs[checked[plane]..]
                    .iter()
                    .flat_map(|arc| arc.iter().step_by(arc.len().div_ceil(WALKS_PER_ARC)));
                for knot in starts.filter(|knot| !knot.solution.is_planar()) {
                    walks.extend([1, -1].map(|way| Walk::new(self.problem, knot, plane, way, PLANES)));
                }
                checked[plane] = arcs.len();
            }
            if walks.is_empty() {
                self.is_closed = checked.iter().any(|&arcs| arcs > 0);
                break;
            }
            let mut leads = Vec::new();
            for end in walk(self.problem, walks, progress)? {
                match end {
                    WalkEnd::Arrived { plane, place, slack } => leads.push(Lead::new(plane, place, slack)),
                    WalkEnd::Stopped(ending) => self.endings.push(ending),
                }
            }
            self.spread(Vec::new(), leads.clone(), progress)?;
            if leads.iter().any(|lead| !self.passes_near(lead.plane, &lead.place, lead.slack)) {
                break;
            }
        }
        Ok(())
    }

    fn plane(&self, index: usize) -> HalfPlane {
        HalfPlane::new(&self.problem.legs, PHASE_STEP * index as f64)
    }

    /// Leads into the half-planes on both sides of a spatial connection.
    fn leads_around(&self, seed: &Converged) -> Vec<Lead> {
        let [s3, s4] =
            vertical_pair(self.problem.legs.phase_side()).map(|place| seed.solution.unknowns[place]);
        let below = (s4.atan2(s3) / PHASE_STEP).floor() as isize;
        [below, below + 1].map(|plane| Lead::new(plane, seed.solution.unknowns, 0.0)).to_vec()
    }

    /// Traces a new arc in each half-plane where a lead finds one. Leads that may find yet another are kept.
    fn follow(&mut self, leads: &mut Vec<Lead>, progress: &Progress) -> Result<Vec<(usize, Vec<Knot>)>> {
        leads.retain(|lead| !self.passes_near(lead.plane, &lead.place, lead.slack));
        let guesses: Vec<Guess> = leads.iter().map(|lead| self.guess(lead)).collect();
        let results = self.problem.converge_all(&guesses, progress)?;

        let (mut planes, mut halves) = (Vec::new(), Vec::new());
        for (lead, found) in std::mem::take(leads).into_iter().zip(results) {
            let Some(knot) = found.ok().and_then(|found| self.new_knot(lead.plane, &found)) else { continue };
            if planes.contains(&lead.plane) {
                leads.push(Lead { place: *knot.place(), slack: 0.0, ..lead });
            } else if self.arcs[lead.plane].len() == MAX_ARCS {
                self.endings.push(Ending::Endless);
            } else {
                planes.push(lead.plane);
                let [mut back, forth] = [knot.turned_around(), knot]
                    .map(|knot| Meridian::starting_at(self.plane(lead.plane), knot, FIRST_STEP));
                if knot.solution.is_planar() {
                    back.ending = Some(Ending::Pole);
                }
                halves.extend([back, forth]);
            }
        }
        trace(self.problem, &mut halves, progress)?;
        self.endings.extend(halves.iter().filter_map(|half| half.ending));
        let join = |[back, forth]: &[Meridian; 2]| {
            let before = back.knots[1..].iter().rev().filter(|_| forth.ending != Some(Ending::Loop));
            before.map(Knot::turned_around).chain(forth.knots.iter().copied()).collect()
        };
        Ok(planes.into_iter().zip(halves.as_chunks().0.iter().map(join)).collect())
    }

    fn guess(&self, lead: &Lead) -> Guess {
        let plane = self.plane(lead.plane);
        if plane.amplitude(&lead.place) == 0.0 { Guess::planar(lead.place) } else { plane.guess(lead.place) }
    }

    /// The knot at a connection, if that belongs in the half-plane and on none of its arcs so far.
    fn new_knot(&self, index: usize, found: &Converged) -> Option<Knot> {
        let plane = self.plane(index);
        let place = &found.solution.unknowns;
        let is_outside = !self.problem.allows(&found.solution) || plane.amplitude(place) < 0.0;
        if is_outside || self.passes_near(index, place, 0.0) {
            return None;
        }
        if found.solution.is_planar() {
            return plane.knot_at_pole(found);
        }
        let [a, b] = found.tangent_plane()?;
        plane.knot(found, &(a * plane.normal.dot(&b) - b * plane.normal.dot(&a)))
    }

    fn passes_near(&self, plane: usize, place: &Unknowns, slack: f64) -> bool {
        self.arcs[plane].iter().any(|arc| nearest_knot(arc, place, slack).is_some())
    }

    /// Every knot, with the triangles that join the arcs of neighboring half-planes.
    pub fn triangulated(&self) -> (Vec<Solution>, Vec<[usize; 3]>) {
        let mut vertices: Vec<Solution> = Vec::new();
        let mut index_of = |knot: &Knot| {
            let known = || vertices.iter().position(|vertex| vertex.is_same_as(&knot.solution));
            knot.solution.is_planar().then(known).flatten().unwrap_or_else(|| {
                vertices.push(knot.solution);
                vertices.len() - 1
            })
        };
        let mut around: Vec<Vec<IndexedArc>> = Vec::new();
        for plane in 0..2 * PLANES {
            let indexed = |arc: &Vec<Knot>| {
                let knots: Vec<Knot> =
                    arc.iter().map(|knot| if plane < PLANES { *knot } else { knot.mirrored() }).collect();
                IndexedArc { indices: knots.iter().map(&mut index_of).collect(), knots }
            };
            around.push(self.arcs[plane % PLANES].iter().map(indexed).collect());
        }
        let neighbors = around.iter().zip(around.iter().cycle().skip(1));
        let pairs = neighbors
            .flat_map(|(these, next)| these.iter().flat_map(move |a| next.iter().map(move |b| (a, b))));
        (vertices, pairs.flat_map(|(a, b)| a.zip_with(b)).collect())
    }
}

/// Where the surface is expected to cross a half-plane.
#[derive(Clone, Copy)]
struct Lead {
    plane: usize,
    place: Unknowns,
    /// How far off the place may be.
    slack: f64,
}

impl Lead {
    /// The half-plane may be anywhere around the turn.
    fn new(plane: isize, place: Unknowns, slack: f64) -> Self {
        let is_mirrored = plane.div_euclid(PLANES as isize) % 2 != 0;
        let place = if is_mirrored { mirror(&place) } else { place };
        Self { plane: plane.rem_euclid(PLANES as isize) as usize, place, slack }
    }
}

/// Where a knot leads in the next half-plane or the one before, and how far off that may be.
fn beside(knot: &Knot, direction: isize) -> (Unknowns, f64) {
    let step = knot.sideways * (PHASE_STEP * direction as f64);
    (knot.place() + step, 0.4 * step.norm())
}

fn sideways(knot: &Knot, plane: usize, direction: isize) -> Lead {
    let (place, slack) = beside(knot, direction);
    Lead::new(plane as isize + direction, place, slack)
}

/// The knot of an arc that is nearest to a place, if the arc passes within `slack` of it.
fn nearest_knot(arc: &[Knot], place: &Unknowns, slack: f64) -> Option<usize> {
    let is_near = |from: &Knot, to: &Knot| {
        let chord = to.place() - from.place();
        let offset = place - from.place();
        let along = (offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        // An arc ends a little short of the keep-out sphere, hence the constant.
        (offset - chord * along).norm() <= slack + 0.15 * chord.norm() + 1e-3
    };
    let distance = |i: &usize| (arc[*i].place() - place).norm();
    let passes = (0..arc.len()).any(|i| is_near(&arc[i.saturating_sub(1)], &arc[i]));
    (0..arc.len()).filter(|_| passes).min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

/// An arc, with its knots' indices among the vertices.
struct IndexedArc {
    knots: Vec<Knot>,
    indices: Vec<usize>,
}

impl IndexedArc {
    /// The triangles between this arc and one in the next half-plane, over the stretch where they face each other.
    fn zip_with(&self, next: &Self) -> Vec<[usize; 3]> {
        let facing = |from: &[Knot], to: &[Knot], direction| -> Vec<(usize, usize)> {
            let partner = |knot| {
                Some(beside(knot, direction)).and_then(|(place, slack)| nearest_knot(to, &place, slack))
            };
            from.iter().enumerate().filter_map(|(i, knot)| Some((i, partner(knot)?))).collect()
        };
        let mut links = facing(&self.knots, &next.knots, 1);
        links.extend(facing(&next.knots, &self.knots, -1).into_iter().map(|(j, i)| (i, j)));
        let agreement: f64 =
            links.iter().map(|&(i, j)| self.knots[i].tangent.dot(&next.knots[j].tangent)).sum();
        let oriented = |j: usize| if agreement < 0.0 { next.knots.len() - 1 - j } else { j };
        for (_, j) in &mut links {
            *j = oriented(*j);
        }
        links.sort_unstable();

        let mut triangles = Vec::new();
        let Some(&(mut i, mut j)) = links.first() else { return triangles };
        let gap = |i: usize, j: usize| (self.knots[i].place() - next.knots[oriented(j)].place()).norm();
        for &(to_i, to_j) in &links {
            // Knots without a partner on both arcs lie beside a hole, which stays open.
            if to_i > i + 2 && to_j > j + 2 {
                (i, j) = (to_i, to_j);
            }
            while i < to_i || j < to_j {
                let (a, b) = (self.indices[i], next.indices[oriented(j)]);
                let c = if j >= to_j || (i < to_i && gap(i + 1, j) < gap(i, j + 1)) {
                    i += 1;
                    self.indices[i]
                } else {
                    j += 1;
                    next.indices[oriented(j)]
                };
                triangles.extend((a != b && b != c && a != c).then_some([a, c, b]));
            }
        }
        triangles
    }
}
