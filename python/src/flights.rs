//! Single flights of every kind, and the lists of transfers that some come from.
//!
//! None has more than some thousands of rows, so Python reads them from the JSON that the library writes.

use crate::settings::{self, Settings, written};
use crate::work::{run, to_python};
use heteroclinic::{
    ConnectionSet, EphemerisFlight, Journey, JourneyQuery, Study, Trajectory, Transfer, TransferQuery,
    Transfers,
};
use pyo3::prelude::*;

pub enum Kind {
    /// The set holds only its connection.
    Route(Box<ConnectionSet>, Trajectory),
    Transfer(Box<(Transfers, Transfer)>),
    Real(Box<EphemerisFlight>),
    Journey(Box<Journey>),
}

#[pyclass(frozen)]
pub struct Flight(pub Kind);

#[pymethods]
impl Flight {
    fn write(&self, options: Settings) -> PyResult<Vec<u8>> {
        written(&options, |export, bytes| match &self.0 {
            Kind::Route(set, trajectory) => {
                export.write_trajectory(set, &set.connections[0], trajectory, bytes)
            }
            Kind::Transfer(both) => export.write_transfer(&both.0, &both.1, bytes),
            Kind::Real(flight) => export.write_ephemeris_flight(flight, bytes),
            Kind::Journey(journey) => export.write_journey(journey, bytes),
        })
    }

    /// What there is to say of it in words.
    fn message(&self) -> PyResult<String> {
        match &self.0 {
            Kind::Real(flight) => Ok(flight.message()),
            Kind::Journey(journey) => Ok(journey.story().map_err(to_python)?.join(" ")),
            Kind::Route(..) | Kind::Transfer(_) => Ok(String::new()),
        }
    }
}

#[pyfunction]
pub fn journey(scenario: Settings, query: Settings, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
    run(report, |progress| {
        let (scenario, query) = (settings::scenario(&scenario)?, settings::read(&query, JourneyQuery::set)?);
        Ok(Flight(Kind::Journey(Box::new(Study::default().journey(&scenario, &query, progress)?))))
    })
}

#[pyclass(frozen)]
pub struct TransferList(Transfers);

#[pyfunction]
pub fn transfers(scenario: Settings, query: Settings, report: &Bound<'_, PyAny>) -> PyResult<TransferList> {
    run(report, |progress| {
        let (scenario, query) = (settings::scenario(&scenario)?, settings::read(&query, TransferQuery::set)?);
        Study::default().transfers(&scenario, &query, progress).map(TransferList)
    })
}

/// `None` if the file holds something else.
#[pyfunction]
pub fn open_transfers(bytes: &[u8]) -> PyResult<Option<TransferList>> {
    Transfers::is_in(bytes).then(|| Transfers::read(bytes).map(TransferList).map_err(to_python)).transpose()
}

#[pymethods]
impl TransferList {
    fn write(&self, options: Settings) -> PyResult<Vec<u8>> {
        written(&options, |export, bytes| export.write_transfers(&self.0, bytes))
    }

    /// Rows are counted from 1.
    fn flight(&self, row: usize, sky: Option<Settings>, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
        run(report, |progress| {
            let (list, transfer) = (&self.0, self.0.row(row)?);
            Ok(Flight(match settings::sky(sky.as_ref())? {
                Some(query) => Kind::Real(Box::new(list.ephemeris_flight(transfer, &query, progress)?)),
                None => Kind::Transfer(Box::new((list.clone(), transfer.clone()))),
            }))
        })
    }
}
