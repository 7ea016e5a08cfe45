//! A whole family of periodic orbits: all its members that clear both bodies, from its birth until it meets one or ends.
//!
//! A system and a family's name go in. The family is kept as the members that the continuation stepped on, and any other is found
//! between two of them. A member's position runs from 0 to 1 along the family, about as evenly as its shape changes.

use super::births::{self, NotBorn};
use super::closed::ClosedOrbit;
use super::continuation::{Continuation, Segment};
use super::sizes::{self, Measure};
use super::symmetric::{SymmetricOrbit, TIME};
use super::torus::OrbitFamily;
use crate::model::{Eigenbasis, Point, State, System};
use nalgebra::Vector3;
use std::f64::consts::TAU;
use std::fmt;

/// No family is followed past two turns of the bodies. Only butterflies get there, long after they have left the small body.
pub(crate) const LONGEST_PERIOD: f64 = 2.0 * TAU;
/// Families that grow for ever in Hill's problem, and butterflies in any, are followed to this local distance: twenty times the points'.
pub(crate) const FARTHEST: f64 = 3.0;
/// Where two families cross, Newton's method cannot tell them apart, so one that ends on another is left this far before it.
const SHORT_OF_CROSSING: f64 = 2e-4;
/// A family that is born inside the small body and sinks to this share of its radius does not come out.
const SUNK: f64 = 0.3;
/// A halo is near-rectilinear if it passes within this local distance: 17,500 km at the Moon, about where it becomes stable.
const NEAR_RECTILINEAR: f64 = 0.045;
/// The longest families take about a hundred steps.
const MOST_STEPS: usize = 400;
/// An edge is found to this, in local units or in time.
const EDGE_TOLERANCE: f64 = 1e-9;

/// Which family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct FamilyName {
    pub family: OrbitFamily,
    /// The distant retrograde and prograde orbits belong to no point.
    pub point: Option<Point>,
}

impl FamilyName {
    pub fn at(point: Point, family: OrbitFamily) -> Self {
        Self { family, point: Some(point) }
    }

    /// All that there are, those of L1 and L2 first.
    pub fn all() -> impl Iterator<Item = Self> {
        let of_points = OrbitFamily::OF_POINTS
            .into_iter()
            .flat_map(|(_, family)| Point::BOTH.map(|point| Self::at(point, family)));
        of_points.chain(OrbitFamily::OF_SMALL_BODY.map(|(_, family)| Self { family, point: None }))
    }

    /// As a place is written, such as `L2:southern-halo` or `dro`.
    pub fn key(self) -> String {
        self.point.map(|point| format!("{point}:")).unwrap_or_default() + self.family.key()
    }
}

/// Such as `L2 southern halo`.
impl fmt::Display for FamilyName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.point {
            Some(point) => write!(formatter, "{point} {}", self.family),
            None => write!(formatter, "{}", self.family),
        }
    }
}

/// What a family begins or ends at.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Edge {
    /// As the first edge only: where [`births`] says.
    Birth,
    SmallBody,
    LargeBody,
    PlanarOrbit,
    VerticalOrbit,
    /// [`LONGEST_PERIOD`].
    LongestPeriod,
    /// [`FARTHEST`].
    Farthest,
    /// The continuation failed, so there may be more.
    Lost,
}

/// Why a system has no such family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum NoFamily {
    NotBorn(NotBorn),
    /// Each member that was found passes through the small body.
    InsideBody,
}

#[derive(Debug, Clone)]
pub(crate) struct Family {
    pub name: FamilyName,
    pub edges: [Edge; 2],
    /// At least two, from the first edge to the second. Those of a southern family are its northern mirror images.
    steps: Vec<SymmetricOrbit>,
    /// The position of each.
    positions: Vec<f64>,
}

/// How far an orbit is from each edge that its family can end at.
struct Margins {
    family: OrbitFamily,
    /// The local radii of the small and the large body. Hill's problem has no large one.
    small: f64,
    large: Option<f64>,
}

impl Margins {
    const ENDS: [Edge; 6] = [
        Edge::SmallBody,
        Edge::LargeBody,
        Edge::PlanarOrbit,
        Edge::VerticalOrbit,
        Edge::LongestPeriod,
        Edge::Farthest,
    ];

    /// It is negative past the edge.
    fn to(&self, edge: Edge, orbit: &SymmetricOrbit) -> f64 {
        let [first, second] = orbit.ends().map(|state| state.xyz());
        let large_body = Vector3::x() * orbit.field.far_x;
        let is_axial = self.family == OrbitFamily::Axial;
        let is_butterfly =
            matches!(self.family, OrbitFamily::NorthernButterfly | OrbitFamily::SouthernButterfly);
        match (edge, self.large) {
            (Edge::SmallBody, _) => orbit.closest - self.small - EDGE_TOLERANCE,
            // These families come nearest to the large body on a mirror.
            (Edge::LargeBody, Some(radius)) => {
                (first - large_body).norm().min((second - large_body).norm()) - radius
            }
            (Edge::PlanarOrbit, _) if !is_axial && !self.family.is_planar() => first.z - SHORT_OF_CROSSING,
            (Edge::VerticalOrbit, _) if is_axial => first.x - second.x - SHORT_OF_CROSSING,
            (Edge::LongestPeriod, _) => LONGEST_PERIOD - orbit.period(),
            (Edge::Farthest, _) if self.large.is_none() || is_butterfly => FARTHEST - first.norm(),
            _ => f64::INFINITY,
        }
    }

    /// The first edge that a segment goes past, and the member there.
    fn met_by(&self, mut segment: Segment) -> Option<(Edge, SymmetricOrbit)> {
        let mut met = None;
        for edge in Self::ENDS {
            let [before, after] = segment.0.each_ref().map(|end| self.to(edge, end));
            if before > 0.0 && after < 0.0 {
                segment.0[1] = segment.root(|orbit| self.to(edge, orbit), EDGE_TOLERANCE);
                met = Some((edge, segment.0[1]));
            }
        }
        met
    }
}

impl Family {
    pub fn follow(system: &System, name: FamilyName) -> Result<Self, NoFamily> {
        let local = |length: f64| length / system.scale();
        let large = (!system.is_hill()).then(|| local(system.large_radius()));
        let margins = Margins { family: name.family, small: local(system.radius()), large };
        let known = first_members(system, name, margins.small).map_err(NoFamily::NotBorn)?;
        let (first, last_known) = (known[0], known[known.len() - 1]);

        let mut later = known.into_iter().skip(1).chain(Continuation::after(last_known)).take(MOST_STEPS);
        let mut edges = [Edge::Birth, Edge::Lost];
        let mut steps = vec![first];
        if first.closest < margins.small {
            edges[0] = Edge::SmallBody;
            steps = emergence(first, &mut later, &margins)?.0.into();
        }
        for member in later {
            let segment = Segment([steps[steps.len() - 1], member]);
            let Some((edge, last)) = margins.met_by(segment) else {
                steps.push(member);
                continue;
            };
            // With a member just before the last, a size that turns back in the last step is seen to.
            steps.extend(Segment([segment.0[0], last]).at(0.95));
            steps.push(last);
            edges[1] = edge;
            break;
        }
        if steps.len() < 2 {
            return Err(NoFamily::NotBorn(NotBorn::NotFound));
        }
        Ok(Self { name, edges, positions: positions(&steps), steps })
    }

    /// The member at a position from 0 to 1.
    pub fn at(&self, position: f64) -> Option<SymmetricOrbit> {
        let next = self.positions.partition_point(|&own| own < position).clamp(1, self.steps.len() - 1);
        let [before, after] = [self.positions[next - 1], self.positions[next]];
        self.segment(next).at((position - before) / (after - before))
    }

    pub fn position_of(&self, member: &SymmetricOrbit) -> f64 {
        let next = self.step_after(member);
        let segment = self.segment(next);
        let share = (member.unknowns - segment.0[0].unknowns).norm() / segment.length();
        self.positions[next - 1] + share.min(1.0) * (self.positions[next] - self.positions[next - 1])
    }

    /// The members of a size, from the family's birth on.
    pub fn fitting(&self, measure: Measure, size: f64) -> Vec<SymmetricOrbit> {
        sizes::fitting(&self.steps, measure, size)
    }

    /// If the first member of a size is one that has nearly that size, how many others there are.
    pub fn others_after(&self, measure: Measure, size: f64, member: &SymmetricOrbit) -> Option<usize> {
        let segments = sizes::segments_with(&self.steps, measure, size);
        let (first, others) = segments.split_first()?;
        // Where two segments meet at a turn, each holds one of two members that are close together.
        let is_nearest = others.iter().all(|other| first.detour(member) < other.detour(member));
        (is_nearest && first.detour(member) < 0.1 * first.length()).then_some(others.len())
    }

    /// The least and the greatest size that any member has.
    pub fn range(&self, measure: Measure) -> [f64; 2] {
        sizes::range(&self.steps, measure)
    }

    /// About how fast a size changes with the position at a member, as a share of itself.
    pub fn slope(&self, measure: Measure, member: &SymmetricOrbit) -> f64 {
        let next = self.step_after(member);
        let [before, after] = self.segment(next).0.each_ref().map(|end| measure.of(end));
        ((after - before) / measure.of(member)).abs() / (self.positions[next] - self.positions[next - 1])
    }

    pub fn is_near_rectilinear(&self, member: &SymmetricOrbit) -> bool {
        self.name.family.is_halo()
            && member.closest < NEAR_RECTILINEAR
            && member.height > 3.0 * member.closest
    }

    /// The segment that ends at a step.
    fn segment(&self, next: usize) -> Segment {
        Segment([self.steps[next - 1], self.steps[next]])
    }

    fn step_after(&self, member: &SymmetricOrbit) -> usize {
        let detour = |&next: &usize| self.segment(next).detour(member);
        (1..self.steps.len()).min_by(|a, b| detour(a).total_cmp(&detour(b))).unwrap_or(1)
    }

    /// A member as an orbit of this family's own side of the plane.
    pub fn closed(&self, member: &SymmetricOrbit) -> ClosedOrbit {
        if self.name.family.is_southern() { member.closed().mirrored() } else { member.closed() }
    }

    /// The member that starts at a state on the first mirror and has a period, if there is one.
    pub(super) fn member_through(&self, start: &State, period: f64) -> Option<SymmetricOrbit> {
        /// A state that has been corrected is on its orbit to this share of its size. Other families are much farther off.
        const SAME_ORBIT: f64 = 1e-6;
        let symmetry = self.steps[0].symmetry;
        // The start and the period tell the members apart, so the state on the second mirror is left out.
        let seen = |orbit: &SymmetricOrbit| orbit.ends()[0].push(orbit.unknowns[TIME]);
        let wanted = start.push(period / symmetry.parts());
        let tolerance = SAME_ORBIT * wanted.amax().max(1.0);
        (1..self.steps.len()).find_map(|next| {
            let segment = self.segment(next);
            let [from, to] = segment.0.each_ref().map(seen);
            let along = (to - from).normalize();
            let ahead = |orbit: &SymmetricOrbit| (seen(orbit) - wanted).dot(&along);
            let is_beside = ahead(&segment.0[0]) <= tolerance && ahead(&segment.0[1]) >= -tolerance;
            if !is_beside || (wanted - from).norm() > 1.5 * (to - from).norm() {
                return None;
            }
            let member = segment.root(ahead, 1e-4 * tolerance);
            ((seen(&member) - wanted).amax() <= 2.0 * tolerance).then_some(member)
        })
    }
}

/// At least one.
fn first_members(system: &System, name: FamilyName, radius: f64) -> Result<Vec<SymmetricOrbit>, NotBorn> {
    use OrbitFamily::*;
    let field = system.field();
    let first = match (name.family, name.point) {
        (PlanarLyapunov, Some(point)) => births::planar(field, &Eigenbasis::new(&field, point)),
        (VerticalLyapunov, Some(point)) => births::vertical(field, &Eigenbasis::new(&field, point)),
        (NorthernHalo | SouthernHalo, Some(point)) => births::halo(field, point),
        (Axial, Some(point)) => births::axial(field, point),
        (NorthernButterfly | SouthernButterfly, Some(Point::L1)) => return Err(NotBorn::OnlyAtL2),
        (NorthernButterfly | SouthernButterfly, _) => {
            return births::butterfly(field, radius).ok_or(NotBorn::NotFound);
        }
        (DistantRetrograde, _) => births::retrograde(field, radius),
        (DistantPrograde, _) => return births::prograde(field).ok_or(NotBorn::NotFound),
        _ => None,
    };
    Ok(vec![first.ok_or(NotBorn::NotFound)?])
}

/// From the first member that clears the small body to the continuation's next.
fn emergence(
    first: SymmetricOrbit,
    later: impl Iterator<Item = SymmetricOrbit>,
    margins: &Margins,
) -> Result<Segment, NoFamily> {
    let margin = |orbit: &SymmetricOrbit| margins.to(Edge::SmallBody, orbit);
    let mut last = first;
    for member in later {
        let segment = Segment([last, member]);
        if margins.met_by(segment).is_some() || member.closest < last.closest.min(SUNK * margins.small) {
            return Err(NoFamily::InsideBody);
        }
        if margin(&member) > 0.0 {
            return Ok(Segment([segment.root(margin, EDGE_TOLERANCE), member]));
        }
        last = member;
    }
    Err(NoFamily::NotBorn(NotBorn::NotFound))
}

/// Each step counts by the shares by which it moves the two mirror points, the height and the period.
fn positions(steps: &[SymmetricOrbit]) -> Vec<f64> {
    let mut positions = vec![0.0];
    for pair in steps.windows(2) {
        let [before, after] = [pair[0], pair[1]];
        let places = |end: usize| [before, after].map(|orbit| orbit.ends()[end].xyz());
        let moved = |[from, to]: [Vector3<f64>; 2]| (to - from).norm() / (to + from).norm();
        let size = before.ends().iter().chain(&after.ends()).map(|end| end.xyz().norm()).sum::<f64>();
        let change = moved(places(0))
            + moved(places(1))
            + 2.0 * (after.height - before.height).abs() / size
            + (after.period() - before.period()).abs() / (after.period() + before.period());
        positions.push(positions[positions.len() - 1] + change);
    }
    let whole = positions[positions.len() - 1];
    positions.into_iter().map(|position| position / whole).collect()
}
