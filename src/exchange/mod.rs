//! Results and trajectories on their way to other tools; saved results and JPL's files on their way in.

mod catalog;
mod csv_out;
mod export;
mod jpl;
mod json;
mod link;
mod oem;
mod saved;
mod table;

pub use catalog::{CatalogOrbit, OrbitCatalog};
pub use export::{Export, Format, Units};
#[cfg(target_arch = "wasm32")]
pub(crate) use saved::looks_saved;
pub use table::MAX_FILE_BYTES;
