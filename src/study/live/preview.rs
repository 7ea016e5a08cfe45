//! The connections that a picture shows, at one energy: found without tracing the whole set, or blended from two others.
//!
//! A request goes in. Only its planar connections and the ribs through them are traced, which is a fraction of the work.

use super::curve::PreviewCurve;
use crate::connection::surface::{Ribs, drawn};
use crate::connection::{Solution, paths};
use crate::error::{Error, Result};
use crate::progress::Progress;
use crate::scenario::{Request, Selector};
use crate::study::method;
use crate::study::store::SeriesStore;
use nalgebra::Vector4;
use rayon::prelude::*;

#[derive(Debug, Clone)]
pub(crate) struct Preview {
    pub energy: f64,
    /// None if there are no connections.
    kind: Option<Kind>,
    /// The highest connection, and then those on the ribs. Mirror images are left out.
    slots: Vec<Option<PreviewCurve>>,
}

/// The slots of two previews hold the same connections only if this is the same.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Kind {
    crossings: u32,
    /// Each formulation has its own ribs.
    has_series: bool,
}

type CurvePair<'a> = (&'a PreviewCurve, &'a PreviewCurve);

impl Preview {
    pub fn empty(energy: f64) -> Self {
        Self { energy, kind: None, slots: Vec::new() }
    }

    pub fn new(store: &mut SeriesStore, request: &Request, progress: &Progress) -> Result<Self> {
        if request.check_necks().is_err() {
            return Ok(Self::empty(request.energy));
        }
        let method::Poles { problem, poles, has_series } = match method::poles(store, request, progress) {
            Ok(found) if !found.poles.is_empty() => found,
            // The slider may run past the method's reach. It shows nothing there, and the refusal comes when it rests.
            Ok(_) | Err(Error::OutOfReach(_)) => return Ok(Self::empty(request.energy)),
            Err(error) => return Err(error),
        };
        let pieces = drawn::ribs_through(&problem, &poles, progress)?;
        let pieces: Vec<&Ribs> = pieces.iter().collect();
        let on_ribs = drawn::on_ribs(&problem, &pieces, progress)?;
        let highest = drawn::highest(&problem, &pieces);
        let highest = highest.map(|one| if one.last_crossing.z < 0.0 { one.mirrored() } else { one });

        let slots: Vec<Option<Solution>> = std::iter::once(highest).chain(on_ribs).collect();
        let curves_of = |some: &[Option<Solution>]| -> Vec<Option<PreviewCurve>> {
            let present: Vec<Solution> = some.iter().flatten().copied().collect();
            let mut paths = paths(&problem, &present);
            let mut curve =
                |solution: &Solution| Some(PreviewCurve::new(&problem.legs, solution, &paths.next()?));
            some.iter().map(|slot| curve(slot.as_ref()?)).collect()
        };
        Ok(Self {
            energy: request.energy,
            kind: Some(Kind { crossings: problem.legs.crossings, has_series }),
            slots: slots.par_chunks(16).flat_map_iter(curves_of).collect(),
        })
    }

    pub fn crossings(&self) -> Option<u32> {
        self.kind.map(|kind| kind.crossings)
    }

    /// How many slots hold a connection.
    pub(super) fn count(&self) -> usize {
        self.slots.iter().flatten().count()
    }

    /// The slots that it has in common with another, each with both its connections.
    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Option<CurvePair<'a>>> {
        let pairs = self.slots.iter().zip(&other.slots).filter(|_| self.kind == other.kind);
        pairs.map(|(own, others)| own.as_ref().zip(others.as_ref()))
    }

    /// For each slot, whether the two previews' connections there are within a distance of each other.
    pub(super) fn agreement(&self, other: &Self, distance: f64) -> Vec<bool> {
        self.pairs(other).map(|pair| pair.is_some_and(|(a, b)| a.distance_to(b) <= distance)).collect()
    }

    /// The preview at an energy between this one's and another's, with the slots that `is_wanted`.
    pub(super) fn toward(&self, other: &Self, energy: f64, is_wanted: impl Fn(usize) -> bool) -> Self {
        let share = (energy - self.energy) / (other.energy - self.energy);
        let blend = |(slot, pair): (usize, Option<CurvePair>)| {
            pair.filter(|_| is_wanted(slot)).map(|(own, others)| own.toward(others, share))
        };
        Self { energy, kind: self.kind, slots: self.pairs(other).enumerate().map(blend).collect() }
    }

    pub fn highest(&self) -> Option<&PreviewCurve> {
        self.slots.first()?.as_ref()
    }

    /// The connections on the ribs, each followed by its mirror image if it has one.
    pub fn curves(&self) -> Vec<PreviewCurve> {
        let mut curves = Vec::new();
        for curve in self.slots.iter().skip(1).flatten() {
            curves.push(curve.clone());
            if !curve.is_planar() {
                curves.push(curve.mirrored());
            }
        }
        curves
    }

    /// The one that a selector means, as nearly as these few can give it. Its key is in local units. The highest has a
    /// mirror image, and the one is taken whose last crossing is on the side of `z`.
    pub fn select(&self, selector: Selector, z: f64) -> Option<PreviewCurve> {
        let mut curves = self.curves();
        let least = |curves: Vec<PreviewCurve>, cost: &dyn Fn(&PreviewCurve) -> f64| {
            curves.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))
        };
        match selector {
            Selector::Closest => least(curves, &|curve| curve.min_distance),
            Selector::Near(key) => least(curves, &|curve| (curve.key - Vector4::from(key)).norm()),
            Selector::Planar(index) => {
                curves.retain(PreviewCurve::is_planar);
                curves.sort_by(|a, b| a.key.x.total_cmp(&b.key.x));
                curves.get(index % curves.len().max(1)).cloned()
            }
            Selector::Highest | Selector::Index(_) => {
                let highest = self.highest().cloned().or_else(|| least(curves, &|curve| -curve.max_z))?;
                Some(if highest.key.y * z < 0.0 { highest.mirrored() } else { highest })
            }
        }
    }
}
