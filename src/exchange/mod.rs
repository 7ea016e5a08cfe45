//! Files: results and trajectories on their way to other tools, and saved results, tables of orbits and flown paths on their way in.
//!
//! [`export`] is the way out. It gathers what every file must say about its numbers in [`conventions`], and hands that to the
//! writer of one format. On the way in, [`table`] decodes text however it was saved, for the reader of each kind of file.

mod catalog;
mod columns;
mod conventions;
mod csv_out;
mod export;
mod flight;
mod forces;
mod jpl;
mod json;
mod listing;
mod lists;
mod named;
mod oem;
mod oem_message;
mod orbit_file;
mod orbit_table;
mod orbits;
mod packed;
mod saved;
mod spk;
mod table;
mod track;
mod transfers;
mod tree;

pub use catalog::{OrbitCatalog, TableOptions};
pub use packed::Packed;
#[cfg(target_arch = "wasm32")]
pub(crate) use saved::looks_saved;
pub use table::MAX_FILE_BYTES;
pub use track::Track;
