//! What a file says of its orbits, gathered row by row, whichever kind of file the rows came from.

use super::columns::{Heading, Quantity, frame_of_momenta, is_physical};
use super::table::{Row, at_line, bare, repeated};
use crate::error::{Error, Result};
use crate::model::Frame;
use crate::study::listed::ListedOrbit;
use crate::text::{quoted, whole_number};

/// What six or seven bare columns are.
pub(super) const BARE_COLUMNS: [&str; 7] = ["x", "y", "z", "vx", "vy", "vz", "period"];
pub(super) const ASK_FOR_COLUMNS: &str = "name them, as in --columns x,z,vy,period";
const NO_Z: &str = "Where no value is named z, it is taken for 0.";

/// What a file says, before it is judged.
#[derive(Default)]
pub(super) struct Listing {
    pub mass_ratio: Option<f64>,
    /// The length in km, the time in seconds and the small body's radius in km.
    pub units: [Option<f64>; 3],
    pub orbits: Vec<ListedOrbit>,
    /// What was assumed in reading it.
    pub notes: Vec<String>,
}

impl Listing {
    pub fn add(&mut self, columns: &Columns, row: &Row) -> Result<()> {
        if let Some(column) = columns.place(Quantity::MassRatio)
            && let Some(own) = row.optional_number(Some(column))?
            && *self.mass_ratio.get_or_insert(own) != own
        {
            return Err(row.wrong(column, "the first row's mass ratio: a file holds one system"));
        }
        // A halo whose z has an unknown name may well close as some planar orbit.
        if columns.place(Quantity::State(2)).is_none() && !self.notes.iter().any(|note| note == NO_Z) {
            self.notes.push(NO_Z.into());
        }
        self.orbits.push(columns.orbit(row)?);
        Ok(())
    }

    /// Takes the mass ratio from all the places where a file states one.
    pub fn agree_on_mass_ratio(&mut self, stated: Vec<f64>) -> Result<()> {
        for value in stated {
            let first = *self.mass_ratio.get_or_insert(value);
            if value != first {
                return Err(Error::File(format!(
                    "it has the mass ratios {first} and {value}: a file holds one system"
                )));
            }
        }
        Ok(())
    }
}

pub(super) struct Columns {
    /// The quantity in each column that is used.
    quantities: Vec<(usize, Quantity)>,
    /// In a table of our own that has momenta, the column that names their frame.
    paper_frame: Option<usize>,
}

impl Columns {
    pub fn new(names: &[String], units: &[String], line: usize) -> Result<Self> {
        let paper_frame = frame_of_momenta(names);
        let understood = |(place, name): (usize, &String)| {
            let momentum =
                ["px", "py", "pz"].iter().position(|own| paper_frame.is_some() && bare(name) == *own);
            Some((place, Heading::read(momentum.map_or(name, |axis| BARE_COLUMNS[3 + axis]))?))
        };
        let mut headings: Vec<(usize, Heading)> = names.iter().enumerate().filter_map(understood).collect();
        for (place, heading) in &mut headings {
            heading.is_nondimensional &= !units.get(*place).is_some_and(|unit| is_physical(unit));
        }
        headings.sort_by_key(|(_, heading)| heading.is_letter);

        let mut columns = Self { quantities: Vec::new(), paper_frame };
        for &(place, Heading { quantity, is_letter, is_nondimensional }) in &headings {
            match columns.place(quantity) {
                _ if !is_nondimensional => {}
                None => columns.quantities.push((place, quantity)),
                Some(_) if is_letter => {}
                Some(other) => return Err(at_line(line, repeated([other, place], quantity.name()))),
            }
        }
        for &(place, Heading { quantity, .. }) in &headings {
            if matches!(quantity, Quantity::State(_)) && columns.place(quantity).is_none() {
                let name = quoted(&names[place]);
                let what = format!("column {name} has a physical unit, and states must be nondimensional");
                return Err(at_line(line, what));
            }
        }
        // The others are 0 where an orbit crosses y = 0 at right angles, and so are often left out.
        for needed in [Quantity::State(0), Quantity::State(4)] {
            if columns.place(needed).is_none() {
                return Err(at_line(line, format!("no column is {}: {ASK_FOR_COLUMNS}", needed.name())));
            }
        }
        Ok(columns)
    }

    fn place(&self, wanted: Quantity) -> Option<usize> {
        self.quantities.iter().find(|(_, quantity)| *quantity == wanted).map(|&(place, _)| place)
    }

    fn orbit(&self, row: &Row) -> Result<ListedOrbit> {
        let mut state = [0.0; 6];
        for (place, value) in state.iter_mut().enumerate() {
            if let Some(column) = self.place(Quantity::State(place)) {
                *value = row.number(column)?;
            }
        }
        if let Some(column) = self.paper_frame {
            if bare(row.text(column)) != "paper" {
                return Err(row.wrong(column, "paper, the only frame that has px, py and pz"));
            }
            state = Frame::Paper.convert(state, Frame::Jpl);
        }
        // An id is whole, so a point in it can only mark thousands, or come before zeros.
        let whole = |text: &str| {
            whole_number("", text, "").or_else(|_| whole_number("", &text.replace('.', ","), "")).ok()
        };
        Ok(ListedOrbit {
            id: self.place(Quantity::Id).and_then(|column| whole(row.text(column))),
            state,
            jacobi: row.optional_number(self.place(Quantity::Jacobi))?,
            period: row.optional_number(self.place(Quantity::Period))?,
        })
    }
}
