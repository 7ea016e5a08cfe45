//! Python's keyword arguments on their way to the library, and files' bytes on their way back.
//!
//! Each argument is a key and its value as text, so the library checks it and words the refusal.

use crate::work::to_python;
use heteroclinic::{EphemerisQuery, Error, Export, Scenario};
use pyo3::PyResult;
use std::io;

pub type Settings = Vec<(String, String)>;

pub fn read<T: Default>(
    settings: &Settings,
    set: fn(&mut T, &str, &str) -> Result<(), Error>,
) -> Result<T, Error> {
    let mut value = T::default();
    for (key, text) in settings {
        set(&mut value, key, text)?;
    }
    Ok(value)
}

pub fn scenario(settings: &Settings) -> Result<Scenario, Error> {
    // The points that it implies must not replace those that are given.
    let mut settings = settings.clone();
    settings.sort_by_key(|(key, _)| key != "via");
    read(&settings, Scenario::set)
}

/// `None` stands for the circular model.
pub fn sky(settings: Option<&Settings>) -> Result<Option<EphemerisQuery>, Error> {
    settings.map(|settings| read(settings, EphemerisQuery::set)).transpose()
}

/// The bytes of a file. Nothing but bad options keeps one from being written to memory.
pub fn written(
    options: &Settings,
    write: impl FnOnce(&Export, &mut Vec<u8>) -> io::Result<()>,
) -> PyResult<Vec<u8>> {
    let (export, mut bytes) = (read(options, Export::set).map_err(to_python)?, Vec::new());
    write(&export, &mut bytes).map_err(|cause| to_python(Error::Input(cause.to_string())))?;
    Ok(bytes)
}
