//! Sets of connections: computed, chosen by their orbits, found for a row of a table, or opened from a file.
//!
//! A set may have millions of rows, so its columns go straight into arrays.

use crate::flights::Flight;
use crate::pickling::{Reduced, reduced, unpacked};
use crate::settings::{Pairs, written};
use crate::work::{run, to_python};
use heteroclinic::{
    Answer, Command, Connection, ConnectionSet, EndOrbit, Error, Export, Figure, OrbitCatalog, OrbitChoice,
    Packed, Progress, Routes, Settings, Study, TableOptions,
};
use numpy::{IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use std::sync::OnceLock;

#[pyclass(frozen, module = "heteroclinic._core")]
pub struct Set {
    held: Held,
    /// If its connections were chosen by their orbits.
    routes: Option<Routes>,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each result, and Python keeps it on its heap")]
enum Held {
    Computed(Answer),
    /// It is opened as a saved set is, but only once a flight or a figure needs that.
    Unpickled(ConnectionSet, OnceLock<Answer>),
}

#[pyfunction]
pub fn connections(keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Set> {
    run(report, |study, progress| {
        let mut answer =
            study.connections(Settings::read(Command::Connections, keys)?.scenario(), progress)?;
        answer.label(progress)?;
        Ok(Set::computed(answer, None))
    })
}

#[pyfunction]
pub fn routes(keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Set> {
    run(report, |study, progress| {
        let settings = Settings::read(Command::Routes, keys)?;
        let routes = study.routes(settings.scenario(), settings.routes(), progress)?;
        Ok(Set::computed(study.reopen(routes.set.clone(), progress)?, Some(routes)))
    })
}

#[pyfunction]
pub fn open_set(bytes: &[u8], report: &Bound<'_, PyAny>) -> PyResult<Set> {
    run(report, |study, progress| {
        Ok(Set::computed(study.reopen(ConnectionSet::read(bytes)?, progress)?, None))
    })
}

fn named_figure(name: &str, keys: Pairs) -> Result<(Figure, Settings), Error> {
    let settings = Settings::read(Command::Figure, keys)?;
    Ok((name.parse::<Figure>()?.colored_by(settings.color()).of_place(settings.place().ok()), settings))
}

#[pyfunction]
pub fn figure(name: &str, keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<String> {
    run(report, |study, progress| {
        let (figure, settings) = named_figure(name, keys)?;
        figure.svg(study, settings.scenario(), progress)
    })
}

#[pymethods]
impl Set {
    #[new]
    fn new(set: &[u8], routes: Option<&[u8]>) -> PyResult<Self> {
        Ok(Self {
            held: Held::Unpickled(unpacked(set)?, OnceLock::new()),
            routes: routes.map(unpacked).transpose()?,
        })
    }

    fn __reduce__<'py>(&self, python: Python<'py>) -> Reduced<'py, (Vec<u8>, Option<Vec<u8>>)> {
        let (class, (set,)) = reduced::<Self>(python, self.set())?;
        Ok((class, (set, self.routes.as_ref().map(Routes::packed).transpose().map_err(to_python)?)))
    }

    /// It never changes, so a copy can share it, and keeps the traced surface that a pickle leaves out.
    fn __deepcopy__(this: Py<Self>, _memo: &Bound<'_, PyAny>) -> Py<Self> {
        this
    }

    /// Its JSON file without the connections.
    fn head(&self) -> PyResult<Vec<u8>> {
        let mut head = self.set().clone();
        head.connections.clear();
        written(Vec::new(), |export, bytes| self.write_as(export, &head, bytes))
    }

    fn write(&self, python: Python<'_>, options: Pairs) -> PyResult<Vec<u8>> {
        python.detach(|| written(options, |export, bytes| self.write_as(export, self.set(), bytes)))
    }

    /// What is not known is NaN, or an empty text.
    fn columns<'py>(&self, python: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let table = Columns { all: &self.set().connections, arrays: PyDict::new(python) };
        table.add_rows("last_crossing", |one| Some(one.last_crossing))?;
        table.add("time_of_flight", |one| Some(one.time_of_flight))?;
        table.add("min_distance", |one| Some(one.min_distance))?;
        table.add("max_z", |one| Some(one.max_z))?;
        table.add("residual", |one| Some(one.residual))?;
        table.add("error_estimate", |one| Some(one.error_estimate))?;
        table.add_rows("departure", |one| one.departure)?;
        table.add_rows("arrival", |one| one.arrival)?;
        table.add_orbits("departure", |one| one.departure_orbit)?;
        table.add_orbits("arrival", |one| one.arrival_orbit)?;
        table.add("semimajor_axis", |one| Some(one.large_body_orbit?.semimajor_axis))?;
        table.add("eccentricity", |one| Some(one.large_body_orbit?.eccentricity))?;
        table.add("inclination_deg", |one| Some(one.large_body_orbit?.inclination_deg))?;
        table.add_words("resonance", |one| Some(one.large_body_orbit?.resonance.to_string()))?;
        table.add("piece", |one| Some(one.piece? as f64))?;
        table.add_flags("planar", |one| one.planar)?;
        table.add_flags("exact", |one| one.exact)?;
        table.add_flags("polished", |one| one.polished)?;
        Ok(table.arrays)
    }

    fn flight(&self, keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Flight> {
        run(report, |study, progress| {
            self.answer(study, progress)?
                .fly(&Settings::read(Command::Trajectory, keys)?, progress)
                .map(Flight)
        })
    }

    fn figure(&self, name: &str, keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<String> {
        run(report, |study, progress| {
            let (figure, _) = named_figure(name, keys)?;
            let answer = self.answer(study, progress)?;
            figure.svg_of(study, answer, progress)
        })
    }
}

impl Set {
    fn computed(answer: Answer, routes: Option<Routes>) -> Self {
        Self { held: Held::Computed(answer), routes }
    }

    fn set(&self) -> &ConnectionSet {
        match &self.held {
            Held::Computed(answer) => answer.set(),
            Held::Unpickled(set, _) => set,
        }
    }

    fn answer(&self, study: &mut Study, progress: &Progress) -> Result<&Answer, Error> {
        match &self.held {
            Held::Computed(answer) => Ok(answer),
            Held::Unpickled(set, opened) => match opened.get() {
                Some(answer) => Ok(answer),
                None => study.reopen(set.clone(), progress).map(|answer| opened.get_or_init(|| answer)),
            },
        }
    }

    fn write_as(&self, export: &Export, set: &ConnectionSet, bytes: &mut Vec<u8>) -> std::io::Result<()> {
        let Some(mut routes) = self.routes.clone() else { return export.write_set(set, bytes) };
        routes.set = set.clone();
        export.write_routes(&routes, bytes)
    }
}

/// Arrays by name, with an entry for each connection.
struct Columns<'a, 'py> {
    all: &'a [Connection],
    arrays: Bound<'py, PyDict>,
}

impl Columns<'_, '_> {
    fn add(&self, name: &str, value: impl Fn(&Connection) -> Option<f64>) -> PyResult<()> {
        let values = self.all.iter().map(|one| value(one).unwrap_or(f64::NAN));
        self.arrays.set_item(name, PyArray1::from_iter(self.arrays.py(), values))
    }

    fn add_rows<const N: usize>(
        &self,
        name: &str,
        row: impl Fn(&Connection) -> Option<[f64; N]>,
    ) -> PyResult<()> {
        let values: Vec<f64> = self.all.iter().flat_map(|one| row(one).unwrap_or([f64::NAN; N])).collect();
        self.arrays.set_item(name, values.into_pyarray(self.arrays.py()).reshape([self.all.len(), N])?)
    }

    fn add_flags(&self, name: &str, flag: fn(&Connection) -> bool) -> PyResult<()> {
        self.arrays.set_item(name, PyArray1::from_iter(self.arrays.py(), self.all.iter().map(flag)))
    }

    /// As a list, which Python makes an array of.
    fn add_words(&self, name: &str, word: impl Fn(&Connection) -> Option<String>) -> PyResult<()> {
        self.arrays
            .set_item(name, self.all.iter().map(|one| word(one).unwrap_or_default()).collect::<Vec<_>>())
    }

    fn add_orbits(&self, end: &str, orbit: fn(&Connection) -> Option<EndOrbit>) -> PyResult<()> {
        let family =
            |one: &Connection| serde_json::to_value(orbit(one)?.family).ok()?.as_str().map(String::from);
        self.add_words(&format!("{end}_family"), family)?;
        self.add_rows(&format!("{end}_amplitudes"), |one| Some(orbit(one)?.amplitudes))?;
        self.add(&format!("{end}_rotation_number"), |one| orbit(one)?.rotation_number)
    }
}

/// A table of periodic orbits.
#[pyclass(frozen, module = "heteroclinic._core")]
pub struct Table(OrbitCatalog);

#[pyfunction]
pub fn open_table(bytes: &[u8], keys: Pairs, report: &Bound<'_, PyAny>) -> PyResult<Table> {
    run(report, |_, progress| {
        let options = TableOptions::of(&Settings::read(Command::Import, keys)?)?;
        OrbitCatalog::read_with(bytes, &options, progress).map(Table)
    })
}

#[pymethods]
impl Table {
    #[new]
    fn new(bytes: &[u8]) -> PyResult<Self> {
        unpacked(bytes).map(Self)
    }

    fn __reduce__<'py>(&self, python: Python<'py>) -> Reduced<'py> {
        reduced::<Self>(python, &self.0)
    }

    fn write(&self) -> PyResult<Vec<u8>> {
        written(Vec::new(), |_, bytes| self.0.write_json(bytes))
    }

    /// The link of its system.
    fn link(&self) -> String {
        self.0.scenario.link()
    }

    /// An orbit as `transfers` takes it, by its index from 0.
    fn orbit(&self, index: usize) -> PyResult<String> {
        let orbit = self.0.orbits.get(index).filter(|orbit| !orbit.period.is_nan());
        let refusal = || {
            to_python(Error::Input(format!("the orbit at index {index} has no period, and is not periodic")))
        };
        orbit.map(|orbit| OrbitChoice::from(orbit).to_string()).ok_or_else(refusal)
    }

    /// The exact routes of the orbit in a row, counted from 1, and the connections nearest to it.
    fn routes(&self, row: usize, report: &Bound<'_, PyAny>) -> PyResult<Set> {
        run(report, |study, progress| {
            let (orbit, scenario) = self.0.choose(row)?;
            let set = study.connections(&scenario, progress)?.nearest_to(orbit, progress)?;
            Ok(Set::computed(study.reopen(set, progress)?, None))
        })
    }
}
