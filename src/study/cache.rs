//! Expansions that are kept as files: in the user's cache, or in a folder that the user names.
//!
//! Computing a pair takes a second or two. This is the only file of the library that touches files, and is left out without
//! the feature `cache`.

use crate::error::{Error, Result};
use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::progress::Progress;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

#[derive(Clone, Default)]
pub(crate) enum SeriesSource {
    #[default]
    Computed,
    /// What is missing or damaged there is computed, and kept. Without a cache folder, everything is computed.
    Cache,
    /// Its files must be there and sound.
    Folder(PathBuf),
}

impl SeriesSource {
    pub fn expansion(
        &self,
        system: &System,
        point: Point,
        order: usize,
        progress: &Progress,
    ) -> Result<Expansion> {
        let name = Expansion::file_name(system, point);
        let cache = match self {
            Self::Folder(folder) => return read(&folder.join(name), system, point, order),
            Self::Cache => cache_folder(),
            Self::Computed => None,
        };
        let Some(folder) = cache else { return Expansion::compute(system, point, order, progress) };
        read(&folder.join(&name), system, point, order).or_else(|_| {
            let expansion = Expansion::compute(system, point, order, progress)?;
            // A cache that cannot be written only costs time.
            let _ = keep(&folder, &name, &expansion);
            Ok(expansion)
        })
    }
}

fn cache_folder() -> Option<PathBuf> {
    let named = env::var_os("HETEROCLINIC_CACHE").map(PathBuf::from);
    named.or_else(|| Some(dirs::cache_dir()?.join("heteroclinic")))
}

fn read(path: &Path, system: &System, point: Point, order: usize) -> Result<Expansion> {
    let problem = |what: String| {
        Error::File(format!("{}: {what}; `heteroclinic expand` writes a new one", path.display()))
    };
    let bytes = fs::read(path)
        .map_err(|cause| problem(format!("the expansion file is missing or unreadable ({cause})")))?;
    match Expansion::from_bytes(&bytes).map_err(|cause| problem(cause.to_string()))? {
        expansion if expansion.covers(system, point, order) => Ok(expansion),
        expansion if expansion.covers(system, point, 0) => Err(problem(format!(
            "the expansion file has order {}, and order {order} is asked for",
            expansion.order()
        ))),
        _ => Err(problem("the expansion file is of another system or point".into())),
    }
}

/// Whole or not at all, since another program may be reading it.
fn keep(folder: &Path, name: &str, expansion: &Expansion) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(&expansion.to_bytes())?;
    draft.persist(folder.join(name))?;
    Ok(())
}
