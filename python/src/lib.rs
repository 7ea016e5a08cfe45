//! `heteroclinic._core`, the compiled part of the Python package. It uses only the library's public interface.
//!
//! Settings arrive as pairs of texts, which the library reads as it does flags. Results leave as arrays, or as the bytes of the
//! files that the library writes. `python/heteroclinic/` puts both into Python's terms, and `_core.pyi` has the types.

mod flights;
mod pickling;
mod sets;
mod settings;
mod work;

use pyo3::prelude::*;

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::flights::{Flight, TransferList, fly, open_transfers, orbits, track, transfers};
    #[pymodule_export]
    use super::sets::{Set, Table, connections, figure, open_set, open_table, routes};
}
