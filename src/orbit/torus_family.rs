//! A family of tori, nested around a periodic orbit, as a table.
//!
//! A few dozen of its [`InvariantCurve`]s are followed and measured, from the middle to the edge. Any other torus lies between two of
//! them, and has amplitudes in proportion.

use super::curve::{InvariantCurve, Middle};
use super::dome::{Place, azimuth, place_at, reflected};
use super::return_map::ReturnMap;
use super::torus::{Extent, TorusMeasure};
use crate::error::Result;
use crate::flow::{Flight, Flow};
use crate::progress::{Progress, Stage};
use crate::series::univariate::bisect;
use nalgebra::Matrix2;
use rayon::prelude::*;
use std::f64::consts::{FRAC_PI_2, PI};

const CURVES: usize = 32;
/// Tori of one height that are this near each other differ only by the error of measuring them.
const SAME_TILT: f64 = 0.01;
/// The edge is sought by halving the gap beyond the last curve so many times.
const EDGE_HALVINGS: usize = 5;
/// A torus is measured along arcs from so many places on its curve. They miss its extent by 0.2% at most.
const MEASURED: usize = 32;
/// A measured arc is flown this share of the way to the next crossing and to the last. Beyond the middle, errors only grow.
const ARC_SHARE: f64 = 0.52;

/// What is known of a torus.
#[derive(Debug, Clone, Copy)]
pub(super) struct Member {
    /// Where it crosses the [`spine`].
    pub tilt: f64,
    pub amplitudes: [f64; 3],
    pub rotation: f64,
}

impl Member {
    pub fn measure(&self, measure: TorusMeasure) -> f64 {
        match measure {
            TorusMeasure::Height => self.amplitudes[2],
            TorusMeasure::Rotation => self.rotation,
        }
    }

    fn toward(&self, other: &Self, share: f64) -> Self {
        let between = |from: f64, to: f64| from + share * (to - from);
        Self {
            tilt: between(self.tilt, other.tilt),
            amplitudes: std::array::from_fn(|i| between(self.amplitudes[i], other.amplitudes[i])),
            rotation: between(self.rotation, other.rotation),
        }
    }
}

pub(super) struct Family {
    pub middle: Middle,
    /// From the middle outward.
    rows: Vec<(InvariantCurve, Member)>,
}

/// The place at a tilt whose arc is symmetric in y. Those places run from the top of the dome through a halo to the rim, and
/// cross every torus.
pub(super) fn spine(map: &ReturnMap, tilt: f64) -> Place {
    const ITERATIONS: usize = 10;
    let mut around = FRAC_PI_2;
    // An arc flown backward starts on the other side of the spine.
    for _ in 0..ITERATIONS {
        around = 0.5 * (around + azimuth(&reflected(&map.next(&place_at(tilt, around)))).abs());
    }
    place_at(tilt, around)
}

impl Family {
    /// The tori that cross the spine between the tilts of their middle and their edge.
    pub fn new(map: &ReturnMap, middle: Middle, tilts: [f64; 2], progress: &Progress) -> Result<Self> {
        let [inner, outer] = tilts;
        let row_at = |tilt: f64| {
            let start = spine(map, tilt);
            let (curve, crossings) = InvariantCurve::through(map, &middle, start)?;
            let amplitudes = measure(map, &[start, map.next(&start)], &evenly_spaced(&middle, &crossings));
            let rotation = curve.rotation;
            Some((curve, Member { tilt, amplitudes, rotation }))
        };
        // They crowd at both ends, where shapes change fastest.
        let tilt = |i: usize| inner + (outer - inner) * (0.5 - 0.5 * (PI * i as f64 / CURVES as f64).cos());
        progress.quiet().report(Stage::Orbits, 0.0)?;
        let tried: Vec<_> = (1..CURVES).into_par_iter().map(|i| row_at(tilt(i))).collect();
        let last = tried.iter().rposition(Option::is_some).map_or(0, |index| index + 1);
        let mut rows: Vec<(InvariantCurve, Member)> = tried.into_iter().flatten().collect();

        bisect([tilt(last), tilt(last + 1)], EDGE_HALVINGS, |tilt| {
            let Some(row) = row_at(tilt) else { return true };
            rows.push(row);
            false
        });

        let center = spine(map, inner);
        let rotation = rotation_around(map, &center);
        let amplitudes = measure(map, &[center, map.next(&center)], &[]);
        rows.insert(0, (InvariantCurve::circle(0.0, rotation), Member { tilt: inner, amplitudes, rotation }));
        Ok(Self { middle, rows })
    }

    /// Lets the family run on to the rim, as it does where there are no halos.
    pub fn end_at_rim(&mut self, amplitudes: [f64; 3]) {
        let rotation = self.edge().rotation;
        let rim = Member { tilt: FRAC_PI_2, amplitudes, rotation };
        self.rows.push((InvariantCurve::circle(FRAC_PI_2, rotation), rim));
    }

    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.rows.iter().map(|(_, member)| member)
    }

    /// The periodic orbit in its middle.
    pub fn core(&self) -> Member {
        self.rows[0].1
    }

    /// Its outermost torus.
    pub fn edge(&self) -> Member {
        self.rows[self.rows.len() - 1].1
    }

    /// The torus through a place, if that is within the family.
    pub fn through(&self, place: &Place) -> Option<Member> {
        let (direction, radius) = self.middle.polar(place);
        let next = self.rows.partition_point(|(curve, _)| curve.radius(direction) < radius).max(1);
        let ((inner_curve, inner), (outer_curve, outer)) = (&self.rows[next - 1], self.rows.get(next)?);
        let (least, most) = (inner_curve.radius(direction), outer_curve.radius(direction));
        Some(inner.toward(outer, ((radius - least) / (most - least)).clamp(0.0, 1.0)))
    }

    /// The member of the table that is nearest to a tilt and has a curve, and its crossings by rising direction.
    pub fn nearest_curve(&self, map: &ReturnMap, tilt: f64) -> Option<(Member, Vec<(f64, Place)>)> {
        let between_ends = self.members().skip(1).filter(|member| member.tilt < FRAC_PI_2);
        let nearest = *between_ends.min_by(|a, b| (a.tilt - tilt).abs().total_cmp(&(b.tilt - tilt).abs()))?;
        let (_, crossings) = InvariantCurve::through(map, &self.middle, spine(map, nearest.tilt))?;
        Some((nearest, crossings))
    }

    /// The tori that have a value of a measure. At high energies the Lissajous tori first grow taller and then shorter, so there may be two.
    pub fn with(&self, measure: TorusMeasure, value: f64) -> Vec<Member> {
        let within = |pair: &[(InvariantCurve, Member)]| {
            let (inner, outer) = (pair[0].1, pair[1].1);
            let share = (value - inner.measure(measure)) / (outer.measure(measure) - inner.measure(measure));
            (0.0..=1.0).contains(&share).then(|| inner.toward(&outer, share))
        };
        let mut members: Vec<Member> = self.rows.windows(2).filter_map(within).collect();
        members.dedup_by(|next, last| (next.tilt - last.tilt).abs() < SAME_TILT);
        members
    }
}

/// The rotation number next to a periodic orbit: the angle of the eigenvalues of a whole turn's map.
fn rotation_around(map: &ReturnMap, center: &Place) -> f64 {
    const STEP: f64 = 1e-4;
    let across = center.cross(&Place::x()).normalize();
    let axes = [across, center.cross(&across)];
    let turned = |offset: Place| map.next(&map.next(&(center + offset).normalize()));
    let slopes = axes.map(|axis| (turned(axis * STEP) - turned(-axis * STEP)) / (2.0 * STEP));
    let derivative = Matrix2::from_fn(|row, column| axes[row].dot(&slopes[column]));
    let real = 0.5 * derivative.trace();
    (derivative.determinant() - real * real).sqrt().atan2(real)
}

/// Some of a curve's crossings, at even steps of their direction. Half of a symmetric curve is enough.
fn evenly_spaced(middle: &Middle, crossings: &[(f64, Place)]) -> Vec<Place> {
    let first = if matches!(middle, Middle::Vertical) { 0.0 } else { -PI };
    let nearest = |i: usize| {
        let wanted = first + (PI - first) * i as f64 / MEASURED as f64;
        crossings[crossings.partition_point(|&(direction, _)| direction < wanted).min(crossings.len() - 1)].1
    };
    (0..=MEASURED).map(nearest).collect()
}

/// The amplitudes of the orbits through places, on the spine and elsewhere.
fn measure(map: &ReturnMap, on_spine: &[Place], others: &[Place]) -> [f64; 3] {
    let both_ways = |place: &Place| {
        let state = map.state(place);
        let times = [map.duration(place), -map.duration(&reflected(place))];
        times.map(|time| Flight { is_watched: false, ..Flight::new(state, ARC_SHARE * time) })
    };
    let mut flights: Vec<Flight> = on_spine.iter().chain(others).flat_map(both_ways).collect();
    let mut extent = Extent::EMPTY;
    Flow::free(map.neck.flow.field, 2).fly_observed(&mut flights, &mut |_, step| extent.cover(step));
    extent.amplitudes()
}
