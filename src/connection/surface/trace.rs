//! Traces a surface through each of some connections: as a sphere if it will close, and otherwise as a mosaic.
//!
//! A set may have several pieces. Seeds are taken by rising time of flight, and each that lies on no piece so far
//! begins a new one.

use super::edge::Edge;
use super::extremes::reaches;
use super::membership::{are_on, claim};
use super::mosaic::Mosaic;
use super::net::Surface;
use super::ribs::{RIBS, Ribs, meridians_from, with_derivatives};
use super::sounded::{Sounded, sound};
use super::sphere::Sphere;
use super::walker::{Landing, Walker, surveys};
use crate::connection::problem::Problem;
use crate::connection::solution::Solution;
use crate::connection::strand::Shooting;
use crate::error::Result;
use crate::orbit::Tori;
use crate::progress::{Progress, Stage};
use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A piece may take so many steps: some thirty times what an ordinary one does. Without strands it gets fewer, and then those.
const MOST_STEPS: usize = 8000;
const MOST_PLAIN_STEPS: usize = 1500;
/// A piece with fewer vertices may be hemmed in by false edges, and is traced again with strands.
const FEWEST_PLAIN_VERTICES: usize = 30;
/// A connection that takes this much longer than the first piece's seed makes a turn more in a neck.
const LINGERING: f64 = 1.5;

/// How far a connection is from an edge.
type Margin<'a> = dyn Fn(&Solution) -> f64 + 'a;

/// The pieces of a set so far.
pub(crate) struct Tracer<'a> {
    pub problem: &'a Problem,
    /// Surfaces end where their connections take longer.
    pub longest_flight: f64,
    pub surfaces: Vec<Surface>,
    /// Whether each piece gets its ribs, even if it can be no sphere.
    pub wants_ribs: bool,
    shooting: OnceCell<Option<Arc<Shooting>>>,
}

impl<'a> Tracer<'a> {
    pub fn new(problem: &'a Problem, longest_flight: f64) -> Self {
        Self { problem, longest_flight, surfaces: Vec::new(), wants_ribs: false, shooting: OnceCell::new() }
    }

    /// Adds a surface through each seed that lies on none so far. Returns how many of the seeds did lie on one of those that were
    /// there before. `show` gets the finished pieces, and the connections so far of the one that is being traced.
    pub fn trace(
        &mut self,
        seeds: &[Solution],
        progress: &Progress,
        show: &mut dyn FnMut(&[Surface], &[Solution]),
    ) -> Result<usize> {
        let mut strays = seeds.to_vec();
        for surface in &mut self.surfaces {
            strays = claim(surface, self.problem, &strays, progress)?;
        }
        let on_known = seeds.len() - strays.len();
        strays.sort_by(|a, b| a.time_of_flight().total_cmp(&b.time_of_flight()));
        while let Some((seed, rest)) = strays.split_first().filter(|_| !self.has_given_up()) {
            let mut surface =
                self.through(seed, rest, progress, &mut |so_far| show(&self.surfaces, so_far))?;
            strays = claim(&mut surface, self.problem, rest, progress)?;
            self.add(surface, progress)?;
            if !strays.is_empty() {
                show(&self.surfaces, &[]);
            }
        }
        Ok(on_known)
    }

    /// Adds a surface as a piece of its own, unless it is a known one or crosses one. A seed is now and then not recognized on its
    /// piece, which is then traced again.
    fn add(&mut self, mut surface: Surface, progress: &Progress) -> Result<()> {
        const SAMPLES: usize = 4;
        let few: Vec<Solution> = surface
            .vertices
            .iter()
            .step_by(surface.vertices.len().div_ceil(SAMPLES).max(1))
            .copied()
            .collect();
        for known in &mut self.surfaces {
            if are_on(known, self.problem, &few, progress)?.iter().filter(|is_on| **is_on).count()
                > few.len() / 2
            {
                if known.is_partial() || !known.is_sphere() && !surface.is_partial() {
                    std::mem::swap(known, &mut surface);
                    known.ribs = surface.ribs;
                }
                known.add_poles(surface.poles);
                return Ok(());
            }
            if known.absorb(&surface) {
                return Ok(());
            }
        }
        self.surfaces.push(surface);
        Ok(())
    }

    /// Connections that are found from so many orbits among the `tori` of both ends, and owe nothing to what has been traced. `None` if
    /// there is no way to look for them.
    pub fn soundings(&self, tori: [&Tori; 2], fans: usize, progress: &Progress) -> Result<Option<Sounded>> {
        sound(&self.walker(true), &self.surfaces, tori, fans, progress)
    }

    /// Connections that were found by another `problem`, as this one's.
    pub fn adopt(
        &self,
        problem: &Problem,
        found: &[Solution],
        progress: &Progress,
    ) -> Result<Vec<Option<Solution>>> {
        let walker = self.walker(true);
        let Some(shooting) = &walker.shooting else { return Ok(vec![None; found.len()]) };
        let landings =
            progress.quiet().map_batches(Stage::Refine, found, Landing::Failed, |batch, landings| {
                walker.land(&surveys(shooting, shooting.close_along(problem, batch), landings), landings)
            })?;
        Ok(landings.into_iter().map(|landing| Some(landing.inside()?.solution)).collect())
    }

    /// Whether a piece was left unfinished. Each seed on the rest of it would begin another, and slower pieces are harder still.
    pub fn has_given_up(&self) -> bool {
        let is_unfinished = |surface: &Surface| {
            surface.triangles.is_empty() && surface.is_partial()
                || [Edge::Rounding, Edge::Unfinished].iter().any(|edge| surface.edges.contains(edge))
        };
        self.surfaces.iter().any(is_unfinished)
    }

    fn walker(&self, by_strands: bool) -> Walker {
        let shooting =
            || self.shooting.get_or_init(|| Shooting::new(self.problem.legs).map(Arc::new)).clone();
        let shooting = by_strands.then(shooting).flatten();
        Walker {
            problem: self.problem.clone(),
            shooting,
            longest_flight: self.longest_flight,
            lingers: false,
        }
    }

    /// The surface through `seed`. The distance to the `others` hints at its size.
    fn through(
        &self,
        seed: &Solution,
        others: &[Solution],
        progress: &Progress,
        show: &mut dyn FnMut(&[Solution]),
    ) -> Result<Surface> {
        progress.report(Stage::Trace, 0.0)?;
        let Problem { legs, formulation } = self.problem;
        let is_costly = formulation.tuning().is_costly;
        let is_alike = |other: &Solution| (other.time_of_flight() - seed.time_of_flight()).abs() < LINGERING;
        let lingers = legs.flow.via.is_near()
            && self.surfaces.first().is_some_and(|first| !is_alike(&first.vertices[0]));
        // A sphere has two poles. With series it costs little to try whether four make two.
        let other_poles = others.iter().filter(|other| other.is_planar() && is_alike(other)).count();
        let mut ribs = Ribs::default();
        let may_be_sphere = other_poles == 1 || other_poles % 2 == 1 && !is_costly;
        if seed.is_planar() && !lingers && (may_be_sphere || self.wants_ribs) {
            ribs = Ribs::from_pole(self.problem, seed, others, progress)?;
            if is_costly {
                let spatial =
                    ribs.knots().filter(|one| !one.is_planar()).flat_map(|one| [*one, one.mirrored()]);
                show(&[*seed].into_iter().chain(spatial).collect::<Vec<_>>());
            }
            if may_be_sphere && let Some(sphere) = self.sphere(&ribs, seed, others, progress)? {
                return Ok(self.with_hidden_edge(self.of_sphere(sphere, ribs)));
            }
        }
        // On a sensitive piece a step without strands strays and crashes, which looks like an edge. So they are only spared from a pole.
        if seed.is_planar() && !lingers && !is_costly {
            let surface = self.grown(self.walker(false), seed, &ribs, progress, show)?;
            if !surface.is_partial() && surface.vertices.len() >= FEWEST_PLAIN_VERTICES {
                return Ok(surface);
            }
        }
        self.grown(Walker { lingers: lingers && is_costly, ..self.walker(true) }, seed, &ribs, progress, show)
    }

    /// The sphere that the ribs span, or twice as many meridians, if it is within the longest flight.
    fn sphere(
        &self,
        ribs: &Ribs,
        pole: &Solution,
        others: &[Solution],
        progress: &Progress,
    ) -> Result<Option<Sphere>> {
        let is_in_time = |one: &Solution| one.time_of_flight() <= self.longest_flight;
        if ribs.common_end().is_none() || !ribs.knots().all(is_in_time) {
            return Ok(None);
        }
        if let Some(sphere) = Sphere::checked(self.problem, &ribs.meridians, progress)? {
            return Ok(Some(sphere));
        }
        let pole = with_derivatives(self.problem, pole);
        let more = Ribs { meridians: meridians_from(self.problem, &pole, others, 2 * RIBS, progress)? };
        if more.common_end().is_none() {
            return Ok(None);
        }
        Sphere::checked(self.problem, &more.meridians, progress)
    }

    fn of_sphere(&self, sphere: Sphere, ribs: Ribs) -> Surface {
        let (vertices, triangles) = sphere.triangulated();
        let (edges, longest_flight) = (BTreeSet::new(), self.longest_flight);
        Surface {
            poles: vertices[..2].to_vec(),
            vertices,
            triangles,
            edges,
            longest_flight,
            ribs,
            sphere: Some(sphere),
            mosaic: None,
        }
    }

    fn grown(
        &self,
        walker: Walker,
        seed: &Solution,
        ribs: &Ribs,
        progress: &Progress,
        show: &mut dyn FnMut(&[Solution]),
    ) -> Result<Surface> {
        let mut surface = Surface {
            vertices: vec![*seed],
            triangles: Vec::new(),
            poles: seed.is_planar().then_some(*seed).into_iter().collect(),
            edges: [Edge::Stuck].into(),
            longest_flight: self.longest_flight,
            ribs: ribs.clone(),
            sphere: None,
            mosaic: None,
        };
        let mut first = match walker.enter(&[*seed], progress)?.remove(0) {
            Landing::Inside(first) => *first,
            Landing::Beyond(_) | Landing::Unchecked | Landing::Failed => return Ok(surface),
        };
        first.solution = *seed;
        let most_steps = if walker.shooting.is_some() { MOST_STEPS } else { MOST_PLAIN_STEPS };
        let mosaic = Mosaic::grow(walker, first, most_steps, progress, show)?;
        surface.add_poles(mosaic.poles(progress)?);
        surface.set_mosaic(mosaic);
        Ok(self.with_hidden_edge(surface))
    }

    /// The keep-out sphere or the longest flight may take a bit that is too small for any step to meet.
    fn with_hidden_edge(&self, mut surface: Surface) -> Surface {
        let (keep_out, longest) = (self.problem.legs.flow.keep_out, self.longest_flight);
        let clearance = |one: &Solution| one.min_distance / keep_out - 1.0;
        let spare_time = |one: &Solution| longest - one.time_of_flight();
        let margins: [(Edge, &Margin); 2] = [(Edge::KeepOut, &clearance), (Edge::LongestFlight, &spare_time)];
        for (edge, margin) in margins {
            /// Between its vertices neither falls by more than this.
            const NEAR: f64 = 0.5;
            if !surface.edges.contains(&edge)
                && surface.vertices.iter().any(|vertex| margin(vertex) < NEAR)
                && reaches(&surface, self.problem, edge, margin)
            {
                surface.edges.insert(edge);
                if surface.is_sphere() {
                    surface.retain(|vertex| margin(vertex) >= 0.0);
                }
            }
        }
        surface
    }
}
