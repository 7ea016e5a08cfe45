//! Python's keyword arguments on their way to the library, and files' bytes on their way back.
//!
//! Each argument is a key and its value as text, so the library checks it and words the refusal.

use crate::work::to_python;
use heteroclinic::{Command, Error, Export, Settings};
use pyo3::PyResult;
use std::io;

pub type Pairs = Vec<(String, String)>;

/// The bytes of a file. Nothing but bad options keeps one from being written to memory.
pub fn written(
    options: Pairs,
    write: impl FnOnce(&Export, &mut Vec<u8>) -> io::Result<()>,
) -> PyResult<Vec<u8>> {
    let settings = Settings::read(Command::Trajectory, options).map_err(to_python)?;
    let mut bytes = Vec::new();
    write(settings.export(), &mut bytes).map_err(|cause| to_python(Error::Input(cause.to_string())))?;
    Ok(bytes)
}
