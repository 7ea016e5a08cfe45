//! Files that the visitor opens and saves.
//!
//! Bytes go in and bytes come out. They are read and written by the same code as the command line's, so a file from
//! either opens in the other.

use super::boundary::{Keys, OnProgress, Order, settings, to_js, watched};
use super::engine::Engine;
use super::picture::Picture;
use crate::error::{Error, Result};
use crate::exchange::{OrbitCatalog, TableOptions, Track, looks_saved};
use crate::keys::{Command, Settings};
use crate::progress::Progress;
use crate::scenario::{CatalogOrbit, ConnectionSet, Export, Scenario, Transfers};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// What a file turned out to be.
#[derive(Serialize, Tsify)]
pub struct Opened {
    /// Of a saved set's scenario or saved transfers, or of a catalog's system.
    link: String,
    orbits: Option<OrbitCounts>,
    /// What was assumed or changed in reading it.
    notes: Vec<String>,
}

/// Of a catalog.
#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct OrbitCounts {
    total: usize,
    for_routes: usize,
    for_transfers: usize,
    /// The place of the first orbit with free routes, or else of the first that serves for transfers.
    first: usize,
}

/// A saved set, with a scenario that a browser may be asked for.
fn saved_set(bytes: &[u8]) -> Result<ConnectionSet> {
    let mut set = ConnectionSet::read(bytes)?;
    if set.scenario.check().is_err() {
        set.scenario = Scenario { count: Scenario::default().count, mesh_points: None, ..set.scenario };
    }
    Ok(set)
}

/// The bytes of a file. Nothing but bad settings keeps one from being written to memory.
pub(super) fn written(
    settings: &Settings,
    write: impl FnOnce(&Export, &mut Vec<u8>) -> std::io::Result<()>,
) -> Result<Vec<u8>> {
    let export = Export { created_s: (js_sys::Date::now() / 1000.0) as i64, ..settings.export().clone() };
    let mut bytes = Vec::new();
    write(&export, &mut bytes).map(|()| bytes).map_err(|cause| Error::Input(cause.to_string()))
}

#[wasm_bindgen]
impl Engine {
    /// Reads a saved set or a table of orbits, and keeps the table. The options supply what a table leaves out.
    pub fn open(&mut self, bytes: &[u8], options: Ts<Keys>) -> Result<Ts<Opened>> {
        if Transfers::is_in(bytes) {
            return to_js(&Opened { link: Transfers::read(bytes)?.link, orbits: None, notes: Vec::new() });
        }
        if looks_saved(bytes) {
            return to_js(&Opened {
                link: saved_set(bytes)?.scenario.link(),
                orbits: None,
                notes: Vec::new(),
            });
        }
        let options = TableOptions::of(&settings(Command::Import, options)?)?;
        let OrbitCatalog { scenario, orbits, notes } =
            self.imported.insert(OrbitCatalog::read_with(bytes, &options, &Progress::default())?);
        let has_routes = |orbit: &&CatalogOrbit| orbit.reason.is_none();
        let has_transfers = |orbit: &&CatalogOrbit| orbit.transfer_reason.is_none();
        let first = orbits.iter().find(has_routes).or(orbits.iter().find(has_transfers));
        let counts = OrbitCounts {
            total: orbits.len(),
            for_routes: orbits.iter().filter(has_routes).count(),
            for_transfers: orbits.iter().filter(has_transfers).count(),
            first: first.map_or(0, |orbit| orbit.row - 1),
        };
        to_js(&Opened { link: scenario.link(), orbits: Some(counts), notes: notes.clone() })
    }

    /// Whether a file is a flown path, by its first bytes.
    #[wasm_bindgen(js_name = isTrack)]
    pub fn is_track(&self, bytes: &[u8]) -> bool {
        Track::is_in(bytes)
    }

    /// Reads a flown path and keeps it, for the command `track`. Gives the link of its system. The ephemeris must have been loaded.
    #[wasm_bindgen(js_name = openTrack)]
    pub fn open_track(&mut self, bytes: &[u8]) -> Result<String> {
        self.track.insert(Track::read(bytes)?).link()
    }

    /// Makes a saved set the last answer.
    pub fn reopen(&mut self, bytes: &[u8], on_progress: &OnProgress) -> Result<Ts<Picture>> {
        let answer = watched(on_progress, |progress| self.study.reopen(saved_set(bytes)?, progress))?;
        to_js(&Picture::new(self.answer.insert(answer.0))?)
    }

    /// The last answer as a file. The settings are `format`, `units` and `frame`.
    #[wasm_bindgen(js_name = setFile)]
    pub fn set_file(&mut self, options: Ts<Keys>) -> Result<Vec<u8>> {
        let settings = settings(Command::Connections, options)?;
        settings.export().check_set(&self.answer()?.set.scenario)?;
        let set = self.labeled(&Progress::default())?.set.clone().in_frame(settings.scenario().frame);
        written(&settings, |export, bytes| export.write_set(&set, bytes))
    }

    /// The routes between the orbits that an order chooses, as a file.
    #[wasm_bindgen(js_name = routesFile)]
    pub fn routes_file(&mut self, order: Ts<Order>, on_progress: &OnProgress) -> Result<Vec<u8>> {
        let (settings, _) = Order::read(order)?;
        let routes = watched(on_progress, |progress| {
            self.study.routes(settings.scenario(), settings.routes(), progress)
        })?;
        written(&settings, |export, bytes| export.write_routes(&routes, bytes))
    }
}
