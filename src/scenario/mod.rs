//! What is asked and what is answered, as plain data.
//!
//! A [`Scenario`] is a question as people put it, in flags or in a link, and a [`Request`] is one that has been checked.
//! The answers are a [`ConnectionSet`], [`Routes`], [`Transfers`], [`Orbits`], a [`Journey`], a [`Trajectory`] or an [`Atlas`]. Nothing here computes them.

mod around;
mod atlas;
mod described;
mod ephemeris_flight;
mod export;
mod journey;
mod mission;
mod neck_place;
mod orbit_choice;
mod orbits;
mod parking_place;
mod request;
mod result;
mod routes;
mod selector;
mod settings;
mod spelling;
mod status;
mod transfers;

pub use around::{KeplerOrbit, Piece};
pub use atlas::{Atlas, AtlasFamily, AtlasSample, Birth, Landmarks};
pub use described::{DescribedOrbit, Orbits};
pub use ephemeris_flight::{EphemerisFlight, EphemerisQuery};
pub(crate) use ephemeris_flight::{MAX_TURNS, check_area_to_mass};
pub use export::{Export, Format, OemVersion, Units};
pub(crate) use export::{JACOBI_CONVENTION, center_name, naif_id};
pub use journey::{Journey, JourneyPart, JourneyQuery};
pub(crate) use mission::{MissionQuery, Stop};
pub(crate) use neck_place::{NeckPlace, TorusSize};
pub use orbit_choice::OrbitChoice;
pub(crate) use orbit_choice::{Chosen, Size};
pub use orbits::{CatalogOrbit, PeriodicOrbit, Trajectory};
pub use parking_place::{ParkingOrbit, Plane};
pub(crate) use request::{COUNTS, MAX_MESH_POINTS, MESH_POINTS, Request};
pub(crate) use result::extent;
pub use result::{Connection, ConnectionSet, EndOrbit, Property, SearchReport};
pub(crate) use routes::{END_KEYS, HOPS};
pub use routes::{OrbitRange, RouteQuery, Routes};
pub use selector::Selector;
pub use settings::{JacobiConvention, Method, Scenario};
pub(crate) use settings::{PAPER_ENERGIES, POINTS};
pub use status::Status;
pub use transfers::{Transfer, TransferOrbit, TransferQuery, Transfers};
