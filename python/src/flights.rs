//! Single flights of every kind, and the lists of transfers and of periodic orbits that some come from.
//!
//! None has more than some thousands of rows, so Python reads them from the JSON that the library writes.

use crate::pickling::{Reduced, reduced, unpacked};
use crate::settings::{Pairs, written};
use crate::work::{run, to_python};
use heteroclinic::{Axes, Command, Error, Frame, Itinerary, Settings, Track, Transfers};
use pyo3::prelude::*;

#[pyclass(frozen, module = "heteroclinic._core")]
pub struct Flight(pub Itinerary);

#[pymethods]
impl Flight {
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Self> {
        unpacked(bytes).map(Self)
    }

    fn __reduce__<'py>(&self, python: Python<'py>) -> Reduced<'py> {
        reduced::<Self>(python, &self.0)
    }

    fn write(&self, options: Pairs) -> PyResult<Vec<u8>> {
        written(options, |export, bytes| export.write_itinerary(&self.0, bytes))
    }

    fn message(&self) -> String {
        self.0.message()
    }

    /// `axes` is `paper`, `jpl` or `inertial`.
    fn state_at(&self, time: f64, axes: &str) -> PyResult<[f64; 6]> {
        let axes = match axes {
            "paper" => Axes::Turning(Frame::Paper),
            "jpl" => Axes::Turning(Frame::Jpl),
            _ => Axes::Inertial,
        };
        self.0.state_at(time, axes).map_err(to_python)
    }
}

/// The one flight that a command gives.
#[pyfunction]
pub fn fly(command: &str, keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
    run(report, |study, progress| study.fly(&Settings::read(command.parse()?, keys)?, progress).map(Flight))
}

/// The flown path in a file.
#[pyfunction]
pub fn track(bytes: &[u8], keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
    run(report, |_, progress| {
        let settings = Settings::read(Command::Track, keys)?;
        Track::read(bytes)?.itinerary(&settings, progress).map(Flight)
    })
}

/// The file of the orbit or the family that the keys name.
#[pyfunction]
pub fn orbits(keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Vec<u8>> {
    run(report, |study, progress| {
        let settings = Settings::read(Command::Orbit, keys)?;
        let list = study.orbits(settings.scenario(), settings.place()?, progress)?;
        let mut bytes = Vec::new();
        settings.export().write_orbits(&list, &mut bytes).map_err(|cause| Error::Input(cause.to_string()))?;
        Ok(bytes)
    })
}

#[pyclass(frozen, module = "heteroclinic._core")]
pub struct TransferList(Transfers);

#[pyfunction]
pub fn transfers(keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<TransferList> {
    run(report, |study, progress| {
        let settings = Settings::read(Command::Transfer, keys)?;
        study.transfers(settings.scenario(), settings.transfer(), progress).map(TransferList)
    })
}

/// `None` if the file holds something else.
#[pyfunction]
pub fn open_transfers(bytes: &[u8]) -> PyResult<Option<TransferList>> {
    Transfers::is_in(bytes).then(|| Transfers::read(bytes).map(TransferList).map_err(to_python)).transpose()
}

#[pymethods]
impl TransferList {
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Self> {
        unpacked(bytes).map(Self)
    }

    fn __reduce__<'py>(&self, python: Python<'py>) -> Reduced<'py> {
        reduced::<Self>(python, &self.0)
    }

    fn write(&self, options: Pairs) -> PyResult<Vec<u8>> {
        written(options, |export, bytes| export.write_transfers(&self.0, bytes))
    }

    fn flight(&self, keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
        run(report, |_, progress| self.0.fly(&Settings::read(Command::Transfer, keys)?, progress).map(Flight))
    }
}
