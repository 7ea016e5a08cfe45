//! The rows of an opened table of orbits, searched and sorted, a page at a time.

use super::boundary::{from_js, to_js};
use super::engine::Engine;
use crate::error::Result;
use crate::scenario::CatalogOrbit;
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

#[derive(Clone, Copy, Deserialize, Tsify)]
#[serde(rename_all = "kebab-case")]
enum OrbitColumn {
    Row,
    Jacobi,
    Period,
}

#[derive(Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
pub struct OrbitListing {
    /// Each of its words must begin a word or a number of the row.
    search: String,
    sort: OrbitColumn,
    is_descending: bool,
    /// The place of the first row to give among those that match, and how many to give.
    start: usize,
    count: usize,
}

#[derive(Serialize, Tsify)]
pub struct OrbitPage {
    /// How many rows match in all.
    matches: usize,
    orbits: Vec<CatalogOrbit>,
}

/// What a row says on the page, in lower case.
fn words_of(orbit: &CatalogOrbit) -> String {
    let point = orbit.point.map(|point| point.to_string()).unwrap_or_default();
    let free = orbit.reason.as_deref().unwrap_or("free routes");
    let burn = orbit.transfer_reason.as_deref().unwrap_or("leave reach burn");
    let name = orbit.name.as_deref().unwrap_or_default();
    let warnings = orbit.warnings.join(" ");
    format!("{} {:.6} {:.4} {point} {name} {free} {burn} {warnings}", orbit.row, orbit.jacobi, orbit.period)
        .to_lowercase()
}

#[wasm_bindgen]
impl Engine {
    /// Some orbits of the table that was last opened, if one was.
    pub fn orbits(&self, listing: Ts<OrbitListing>) -> Result<Option<Ts<OrbitPage>>> {
        let Some(catalog) = &self.imported else { return Ok(None) };
        let OrbitListing { search, sort, is_descending, start, count } = from_js(listing)?;
        let search = search.to_lowercase();
        let is_wanted = |orbit: &&CatalogOrbit| {
            let words = words_of(orbit);
            search.split_whitespace().all(|wanted| words.split(' ').any(|word| word.starts_with(wanted)))
        };
        let mut found: Vec<&CatalogOrbit> = catalog.orbits.iter().collect();
        if !search.is_empty() {
            found.retain(is_wanted);
        }
        let sign = if is_descending { -1.0 } else { 1.0 };
        let place = |orbit: &CatalogOrbit| {
            let value = match sort {
                OrbitColumn::Row => orbit.row as f64,
                OrbitColumn::Jacobi => orbit.jacobi,
                OrbitColumn::Period => orbit.period,
            };
            // What is unknown comes last either way.
            if value.is_nan() { f64::INFINITY } else { sign * value }
        };
        found.sort_by(|a, b| place(a).total_cmp(&place(b)));
        let orbits = found.iter().skip(start).take(count).map(|&orbit| orbit.clone()).collect();
        to_js(&OrbitPage { matches: found.len(), orbits }).map(Some)
    }
}
