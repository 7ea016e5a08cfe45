//! Results as bytes that lose nothing, on their way to another process. Python pickles them so.
//!
//! These are no files: only the version that packed them can unpack them.

use super::OrbitCatalog;
use crate::error::{Error, Result};
use crate::itinerary::Itinerary;
use crate::scenario::{ConnectionSet, Routes, Transfers};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// A result that can be sent to another process.
pub trait Packed: Sized {
    /// Its bytes.
    fn packed(&self) -> Result<Vec<u8>>;

    /// The result again.
    fn unpacked(bytes: &[u8]) -> Result<Self>;
}

fn pack(value: &impl Serialize) -> Result<Vec<u8>> {
    serde_json::to_vec(value).map_err(|cause| Error::Failed(format!("the result cannot be packed: {cause}")))
}

fn unpack<T: DeserializeOwned>(bytes: &[u8]) -> Result<T> {
    let advice = "the result was packed by another version, or is damaged: to keep one, save it as a file";
    serde_json::from_slice(bytes).map_err(|_| Error::File(advice.into()))
}

impl Packed for ConnectionSet {
    fn packed(&self) -> Result<Vec<u8>> {
        pack(self)
    }

    fn unpacked(bytes: &[u8]) -> Result<Self> {
        unpack(bytes)
    }
}

impl Packed for Transfers {
    fn packed(&self) -> Result<Vec<u8>> {
        pack(self)
    }

    fn unpacked(bytes: &[u8]) -> Result<Self> {
        unpack(bytes)
    }
}

impl Packed for Routes {
    fn packed(&self) -> Result<Vec<u8>> {
        let Self { departure_orbit, arrival_orbit, departures, arrivals, nearest, set } = self;
        pack(&(departure_orbit, arrival_orbit, departures, arrivals, nearest, set))
    }

    fn unpacked(bytes: &[u8]) -> Result<Self> {
        let (departure_orbit, arrival_orbit, departures, arrivals, nearest, set) = unpack(bytes)?;
        Ok(Self { departure_orbit, arrival_orbit, departures, arrivals, nearest, set })
    }
}

impl Packed for OrbitCatalog {
    fn packed(&self) -> Result<Vec<u8>> {
        let Self { scenario, orbits, notes } = self;
        pack(&(scenario, orbits, notes))
    }

    fn unpacked(bytes: &[u8]) -> Result<Self> {
        let (scenario, orbits, notes) = unpack(bytes)?;
        Ok(Self { scenario, orbits, notes })
    }
}

impl Packed for Itinerary {
    fn packed(&self) -> Result<Vec<u8>> {
        let Self { model, coasts, parts, keep_out, description } = self;
        pack(&(model, coasts, parts, keep_out, description))
    }

    fn unpacked(bytes: &[u8]) -> Result<Self> {
        let (model, coasts, parts, keep_out, description) = unpack(bytes)?;
        Ok(Self { model, coasts, parts, keep_out, description })
    }
}
