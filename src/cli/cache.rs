//! Where expansions come from: a folder that the user names, or the user's cache.
//!
//! Computing a pair takes a second or two, so each is kept as a file. A scenario goes in, and a study that holds its
//! expansions comes out.

use crate::output::Output;
use heteroclinic::{Error, Expansion, Point, Progress, Scenario, Study, System};
use std::path::{Path, PathBuf};
use std::{env, fs};

pub enum Source {
    /// Its files must be there and sound.
    Folder(PathBuf),
    /// What is missing or damaged there is computed. Without a cache folder, everything is.
    Cache(Option<PathBuf>),
}

pub fn file_name(system: &System, point: Point) -> String {
    format!("{}-{point}.hcx", system.key())
}

impl Source {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let cache = env::var_os("HETEROCLINIC_CACHE")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::cache_dir()?.join("heteroclinic")));
        folder.map_or(Self::Cache(cache), Self::Folder)
    }

    /// A study that holds the expansions of a scenario's two points.
    pub fn study(&self, scenario: &Scenario, progress: &Progress) -> Result<Study, Error> {
        let points = [scenario.from, scenario.to];
        self.study_of(scenario, if scenario.uses_series() { &points } else { &[] }, progress)
    }

    pub fn study_of(
        &self,
        scenario: &Scenario,
        points: &[Point],
        progress: &Progress,
    ) -> Result<Study, Error> {
        let (system, mut study) = (scenario.system()?, Study::default());
        for &point in points {
            if !study.holds(&system, point, scenario.order) {
                study.insert(self.expansion(&system, point, scenario.order, progress)?);
            }
        }
        Ok(study)
    }

    fn expansion(
        &self,
        system: &System,
        point: Point,
        order: usize,
        progress: &Progress,
    ) -> Result<Expansion, Error> {
        let name = file_name(system, point);
        match self {
            Self::Folder(folder) => read(&folder.join(name), system, point, order),
            Self::Cache(None) => Expansion::compute(system, point, order, progress),
            Self::Cache(Some(folder)) => read(&folder.join(&name), system, point, order).or_else(|_| {
                let expansion = Expansion::compute(system, point, order, progress)?;
                // A cache that cannot be written only costs time.
                let _ = Output::open_in(folder, &name)
                    .and_then(|file| file.write(|writer| writer.write_all(&expansion.to_bytes())));
                Ok(expansion)
            }),
        }
    }
}

fn read(path: &Path, system: &System, point: Point, order: usize) -> Result<Expansion, Error> {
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
