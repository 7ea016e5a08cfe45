//! The connections that a picture shows, at one energy: found without tracing the whole set, or blended from two others.
//!
//! A request goes in. Only its planar connections and the ribs through them are traced, which is a fraction of the work.

use super::strand::Strand;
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
pub(crate) struct Rung {
    pub energy: f64,
    /// None if there are no connections.
    kind: Option<Kind>,
    /// The highest connection, and then those on the ribs. Mirror images are left out.
    slots: Vec<Option<Strand>>,
}

/// The slots of two rungs hold the same connections only if this is the same.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Kind {
    crossings: u32,
    /// Each formulation has its own ribs.
    has_series: bool,
}

impl Rung {
    pub fn empty(energy: f64) -> Self {
        Self { energy, kind: None, slots: Vec::new() }
    }

    pub fn new(store: &mut SeriesStore, request: &Request, progress: &Progress) -> Result<Self> {
        let method::Poles { problem, poles, has_series } = match method::poles(store, request, progress) {
            Ok(found) if !found.poles.is_empty() => found,
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // A closed neck, or an energy out of reach, is an answer too.
            Ok(_) | Err(_) => return Ok(Self::empty(request.energy)),
        };
        let pieces = drawn::ribs_through(&problem, &poles, progress)?;
        let pieces: Vec<&Ribs> = pieces.iter().collect();
        let on_ribs = drawn::on_ribs(&problem, &pieces, progress)?;
        let highest = drawn::highest(&problem, &pieces);
        let highest = highest.map(|one| if one.last_crossing.z < 0.0 { one.mirrored() } else { one });

        let slots: Vec<Option<Solution>> = std::iter::once(highest).chain(on_ribs).collect();
        let strands_of = |some: &[Option<Solution>]| -> Vec<Option<Strand>> {
            let present: Vec<Solution> = some.iter().flatten().copied().collect();
            let mut paths = paths(&problem, &present);
            some.iter().map(|slot| Some(Strand::new(&problem.legs, slot.as_ref()?, &paths.next()?))).collect()
        };
        Ok(Self {
            energy: request.energy,
            kind: Some(Kind { crossings: problem.legs.crossings, has_series }),
            slots: slots.par_chunks(16).flat_map_iter(strands_of).collect(),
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
    fn pairs<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Option<(&'a Strand, &'a Strand)>> {
        let pairs = self.slots.iter().zip(&other.slots).filter(|_| self.kind == other.kind);
        pairs.map(|(own, others)| own.as_ref().zip(others.as_ref()))
    }

    /// For each slot, whether the two rungs' connections there are within a distance of each other.
    pub(super) fn agreement(&self, other: &Self, distance: f64) -> Vec<bool> {
        self.pairs(other).map(|pair| pair.is_some_and(|(a, b)| a.distance_to(b) <= distance)).collect()
    }

    /// The rung at an energy between this one's and another's, with the slots that `is_wanted`.
    pub(super) fn toward(&self, other: &Self, energy: f64, is_wanted: impl Fn(usize) -> bool) -> Self {
        let share = (energy - self.energy) / (other.energy - self.energy);
        let blend = |(slot, pair): (usize, Option<(&Strand, &Strand)>)| {
            pair.filter(|_| is_wanted(slot)).map(|(own, others)| own.toward(others, share))
        };
        Self { energy, kind: self.kind, slots: self.pairs(other).enumerate().map(blend).collect() }
    }

    pub fn highest(&self) -> Option<&Strand> {
        self.slots.first()?.as_ref()
    }

    /// The connections on the ribs, each followed by its mirror image if it has one.
    pub fn strands(&self) -> Vec<Strand> {
        let mut strands = Vec::new();
        for strand in self.slots.iter().skip(1).flatten() {
            strands.push(strand.clone());
            if !strand.is_planar() {
                strands.push(strand.mirrored());
            }
        }
        strands
    }

    /// The one that a selector means, as nearly as these few can give it. Its key is in local units. The highest has a
    /// mirror image, and the one is taken whose last crossing is on the side of `z`.
    pub fn select(&self, selector: Selector, z: f64) -> Option<Strand> {
        let mut strands = self.strands();
        let least = |strands: Vec<Strand>, cost: &dyn Fn(&Strand) -> f64| {
            strands.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))
        };
        match selector {
            Selector::Closest => least(strands, &|strand| strand.measures.y),
            Selector::Near(key) => least(strands, &|strand| (strand.key - Vector4::from(key)).norm()),
            Selector::Planar(index) => {
                strands.retain(Strand::is_planar);
                strands.sort_by(|a, b| a.key.x.total_cmp(&b.key.x));
                strands.get(index % strands.len().max(1)).cloned()
            }
            Selector::Highest | Selector::Index(_) => {
                let highest =
                    self.highest().cloned().or_else(|| least(strands, &|strand| -strand.measures.z))?;
                Some(if highest.key.y * z < 0.0 { highest.mirrored() } else { highest })
            }
        }
    }
}
