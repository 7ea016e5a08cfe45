//! Reading the user's files.
//!
//! A path, or `-` for standard input, goes in. The library parses the bytes, and its complaints come back with the
//! file's name.

use crate::arguments::Invocation;
use heteroclinic::{ConnectionSet, Error, MAX_FILE_BYTES, Scenario, Transfers};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// What `parse` makes of a file, or of standard input for `-`. Its complaints get the file's name.
pub fn read<T>(path: &Path, parse: impl FnOnce(&[u8]) -> Result<T, Error>) -> Result<T, Error> {
    let named = |what: String| Error::File(format!("{}: {what}", path.display()));
    let bytes = contents(path).map_err(|cause| named(format!("cannot read it: {cause}")))?;
    parse(&bytes).map_err(|error| if let Error::File(what) = error { named(what) } else { error })
}

fn contents(path: &Path) -> io::Result<Vec<u8>> {
    let mut source: Box<dyn Read> = Box::new(io::stdin());
    if path.as_os_str() != "-" {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_FILE_BYTES {
            return Err(io::Error::other(format!(
                "it has {size} bytes, and the limit is {} GB",
                MAX_FILE_BYTES / 1_000_000_000
            )));
        }
        source = Box::new(file);
    }
    // A pipe or a device has no size, and may have no end.
    let mut bytes = Vec::new();
    source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes).map(|_| bytes)
}

/// What a file of results holds.
pub enum Saved {
    Set(Box<ConnectionSet>),
    Transfers(Box<Transfers>),
}

impl Saved {
    pub fn scenario(&self) -> &Scenario {
        match self {
            Self::Set(set) => &set.scenario,
            Self::Transfers(list) => &list.scenario,
        }
    }
}

/// A saved set or list of transfers, in the frame that the flags ask for.
pub fn saved(path: &Path, flags: &Invocation) -> Result<Saved, Error> {
    let parse = |bytes: &[u8]| {
        if Transfers::is_in(bytes) {
            Transfers::read(bytes).map(|list| Saved::Transfers(Box::new(list)))
        } else {
            ConnectionSet::read(bytes).map(|set| Saved::Set(Box::new(set)))
        }
    };
    match read(path, parse)? {
        Saved::Set(set) => as_asked(path, *set, flags).map(|set| Saved::Set(Box::new(set))),
        Saved::Transfers(list) => {
            let asked = flags.settings_over(&list.scenario)?.scenario().clone();
            let list = list.in_frame(asked.frame);
            if asked != list.scenario {
                return Err(has_own_scenario(path, &list.link, "--frame"));
            }
            Ok(Saved::Transfers(Box::new(list)))
        }
    }
}

pub fn saved_set(path: &Path, flags: &Invocation) -> Result<ConnectionSet, Error> {
    as_asked(path, read(path, ConnectionSet::read)?, flags)
}

/// A saved set in the frame that the flags ask for. They may change nothing else but its physical units.
fn as_asked(path: &Path, set: ConnectionSet, flags: &Invocation) -> Result<ConnectionSet, Error> {
    let asked = flags.settings_over(&set.scenario)?.scenario().clone();
    let mut allowed = set.scenario.clone();
    allowed.frame = asked.frame;
    allowed.length_km = asked.length_km;
    allowed.time_s = asked.time_s;
    // The default system may be named, and a system with its own mass ratio is.
    allowed.system = allowed.system()?.name().map(String::from).filter(|_| asked.system.is_some());
    if allowed != asked {
        return Err(has_own_scenario(path, &set.scenario.link(), "--frame, --length-km and --time-s"));
    }
    set.in_frame(asked.frame).with_units(asked.length_km, asked.time_s)
}

fn has_own_scenario(path: &Path, link: &str, flags: &str) -> Error {
    Error::Input(format!("{} has its own scenario, {link}: only {flags} can change it", path.display()))
}
