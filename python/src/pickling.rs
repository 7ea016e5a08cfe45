//! What lets `pickle` and `copy` take a result apart, as `multiprocessing` does to return one from a worker.
//!
//! Each class's constructor takes the bytes that its `__reduce__` gives.

use crate::work::to_python;
use heteroclinic::Packed;
use pyo3::PyTypeInfo;
use pyo3::prelude::*;
use pyo3::types::PyType;

/// A class, and the arguments that make an instance of it again.
pub type Reduced<'py, Arguments = (Vec<u8>,)> = PyResult<(Bound<'py, PyType>, Arguments)>;

pub fn reduced<'py, Class: PyTypeInfo>(python: Python<'py>, result: &impl Packed) -> Reduced<'py> {
    Ok((python.get_type::<Class>(), (result.packed().map_err(to_python)?,)))
}

pub fn unpacked<T: Packed>(bytes: &[u8]) -> PyResult<T> {
    T::unpacked(bytes).map_err(to_python)
}
