//! What the keys set: the value of every one, as its own type.

use super::command::Command;
use crate::scenario::{
    EphemerisQuery, Export, JourneyQuery, MissionQuery, OrbitChoice, Property, RouteQuery, Scenario,
    Selector, TransferQuery,
};

#[derive(Debug, Clone, Default)]
pub(crate) struct Values {
    pub command: Command,
    pub scenario: Scenario,
    pub routes: RouteQuery,
    pub transfer: TransferQuery,
    pub journey: JourneyQuery,
    /// The limits on each of its legs are those of `transfer`.
    pub mission: MissionQuery,
    /// The most in a chain, whose ends and limits are those of `routes`.
    pub hops: Option<usize>,
    pub place: Option<OrbitChoice>,
    pub select: Option<Selector>,
    /// Whether the flight is wanted in the real sky.
    pub is_real: bool,
    pub sky: EphemerisQuery,
    /// Whether a track's first state is to be flown, with the forces of `sky`.
    pub flies_track: bool,
    /// Whether the area to mass is to be fitted to that track.
    pub fits_area_to_mass: bool,
    pub export: Export,
    pub color: Property,
    pub row: Option<usize>,
}
