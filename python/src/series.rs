//! Where the series come from: memory, the command line's cache, or else a second or two of computing.
//!
//! The cache is the folder `$HETEROCLINIC_CACHE`, or `heteroclinic` in the user's own. A scenario goes in, and a study that holds
//! its expansions comes out.

use heteroclinic::{Error, Expansion, Point, Progress, Scenario, Study, System};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fs};
use tempfile::NamedTempFile;

/// The study of the last call. Copies share their series.
static LAST: Mutex<Option<Study>> = Mutex::new(None);

/// With the expansions of a scenario's two points, if it uses any.
pub fn study(scenario: &Scenario, progress: &Progress) -> Result<Study, Error> {
    let points = [scenario.from, scenario.to];
    study_of(scenario, if scenario.uses_series() { &points } else { &[] }, progress)
}

pub fn study_of(scenario: &Scenario, points: &[Point], progress: &Progress) -> Result<Study, Error> {
    let last = || LAST.lock().unwrap_or_else(PoisonError::into_inner);
    let (system, mut study) = (scenario.system()?, last().clone().unwrap_or_default());
    for &point in points {
        if !study.holds(&system, point, scenario.order) {
            study.insert(expansion(&system, point, scenario.order, progress)?);
        }
    }
    *last() = Some(study.clone());
    Ok(study)
}

fn expansion(system: &System, point: Point, order: usize, progress: &Progress) -> Result<Expansion, Error> {
    let folder = env::var_os("HETEROCLINIC_CACHE")
        .map(PathBuf::from)
        .or_else(|| Some(dirs::cache_dir()?.join("heteroclinic")));
    let name = format!("{}-{point}.hcx", system.key());
    let kept =
        folder.as_ref().and_then(|folder| Expansion::from_bytes(&fs::read(folder.join(&name)).ok()?).ok());
    if let Some(expansion) = kept.filter(|expansion| expansion.covers(system, point, order)) {
        return Ok(expansion);
    }
    let expansion = Expansion::compute(system, point, order, progress)?;
    // A cache that cannot be written only costs time.
    let _ = folder.map(|folder| keep(&folder, &name, &expansion));
    Ok(expansion)
}

/// Whole or not at all, since another program may be reading it.
fn keep(folder: &Path, name: &str, expansion: &Expansion) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut draft = NamedTempFile::new_in(folder)?;
    draft.write_all(&expansion.to_bytes())?;
    draft.persist(folder.join(name))?;
    Ok(())
}
