//! The orbits of the last energy and the last chain, which are kept since each click asks about them again.

use crate::error::Result;
use crate::itinerary::Itinerary;
use crate::keys::Settings;
use crate::model::Field;
use crate::progress::Progress;
use crate::scenario::Request;
use crate::study::chain::{self, BothTori};

#[derive(Default)]
pub(super) struct ChainMemory {
    /// With their equations and their local energy.
    tori: Option<((Field, f64), BothTori)>,
    /// With all that it was asked by.
    flight: Option<(String, Itinerary)>,
}

impl ChainMemory {
    pub fn tori(&mut self, request: &Request, progress: &Progress) -> Result<BothTori> {
        let key = (request.system.field(), request.local_energy());
        match &self.tori {
            Some((kept, tori)) if *kept == key => Ok(tori.clone()),
            _ => Ok(self.tori.insert((key, chain::both_tori(request, progress)?)).1.clone()),
        }
    }

    /// The ideal flight of a chain, which each day of a month starts from.
    pub fn flight(
        &mut self,
        settings: &Settings,
        turns: Option<usize>,
        progress: &Progress,
    ) -> Result<Itinerary> {
        let key = format!(
            "{:?}",
            (settings.scenario(), settings.routes(), settings.values.hops, settings.text("turns"), turns)
        );
        if let Some((_, flight)) = self.flight.as_ref().filter(|(kept, _)| *kept == key) {
            return Ok(flight.clone());
        }
        let request = chain::request_of(settings)?;
        let flight =
            chain::flight_among(&request, &self.tori(&request, progress)?, settings, turns, progress)?;
        Ok(self.flight.insert((key, flight)).1.clone())
    }
}
