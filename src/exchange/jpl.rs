//! The two kinds of file from JPL's Three-Body Periodic Orbits catalog: its page's CSV and its API's JSON.
//!
//! Either is read into the same listing of states, with the mass ratio and the units if it has them.

use super::table::{Table, bare, decode, json_in};
use crate::error::{Error, Result};
use crate::text::{number, quoted, whole_number};
use serde_json::Value;

/// The names that each value goes by, the catalog's own first.
const COLUMNS: [&[&str]; 8] = [
    &["x0 (LU)", "x0", "x", "x (LU)"],
    &["y0 (LU)", "y0", "y", "y (LU)"],
    &["z0 (LU)", "z0", "z", "z (LU)"],
    &["vx0 (LU/TU)", "vx0", "vx", "vx (LU/TU)"],
    &["vy0 (LU/TU)", "vy0", "vy", "vy (LU/TU)"],
    &["vz0 (LU/TU)", "vz0", "vz", "vz (LU/TU)"],
    &["Jacobi constant (LU2/TU2)", "Jacobi constant (LU²/TU²)", "Jacobi constant", "jacobi"],
    &["Period (TU)", "period"],
];

/// What a file says, before it is judged.
#[derive(Default)]
pub(super) struct Listing {
    pub mass_ratio: Option<f64>,
    /// The length in km, the time in seconds and the small body's radius in km.
    pub units: [Option<f64>; 3],
    /// Each orbit's id, then its state, Jacobi constant and period.
    pub rows: Vec<(Option<usize>, [f64; 8])>,
}

pub(super) fn read(bytes: &[u8]) -> Result<Listing> {
    let text = decode(bytes)?;
    let listing = json_in(&text).map_or_else(|| from_csv(&text), from_api)?;
    if listing.rows.is_empty() { Err(Error::File("the file holds no orbits".into())) } else { Ok(listing) }
}

fn from_csv(text: &str) -> Result<Listing> {
    let marks: Vec<String> =
        COLUMNS[3..].iter().flat_map(|names| names.iter().map(|name| bare(name))).collect();
    let table = Table::with_column(text, &marks.iter().map(String::as_str).collect::<Vec<_>>()).ok_or_else(|| {
        Error::File("the file is not from JPL's catalog: it is not JSON, and no line is a header with \"vx0 (LU/TU)\"".into())
    })?;
    let columns = COLUMNS.iter().map(|names| table.column(names)).collect::<Result<Vec<usize>>>()?;
    let (id, mass_ratio) = (table.optional(&["Id"])?, table.optional(&["Mass ratio", "mu"])?);
    let mut listing = Listing::default();
    table.for_each(&mut |row| {
        let mut values = [0.0; 8];
        for (value, &column) in values.iter_mut().zip(&columns) {
            *value = row.number(column)?;
        }
        if let Some(column) = mass_ratio {
            let own = row.number(column)?;
            if *listing.mass_ratio.get_or_insert(own) != own {
                return Err(row.wrong(column, "the first row's mass ratio: a file holds one system"));
            }
        }
        // An id is whole, so a point in it can only mark thousands, or come before zeros.
        let whole = |text: &str| {
            whole_number("", text, "").or_else(|_| whole_number("", &text.replace('.', ","), "")).ok()
        };
        listing.rows.push((id.and_then(|column| whole(row.text(column))), values));
        Ok(())
    })?;
    Ok(listing)
}

fn field<'a>(object: &'a Value, name: &str) -> Option<&'a Value> {
    object.as_object()?.iter().find(|(key, _)| bare(key) == bare(name)).map(|(_, value)| value)
}

/// The API gives some numbers as strings.
fn numeric(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| number("", value.as_str()?, "").ok())
}

fn from_api(text: &str) -> Result<Listing> {
    let reply: Value = serde_json::from_str(text).map_err(|cause| {
        Error::File(format!(
            "the file is {}: {cause}",
            if cause.is_eof() { "cut off" } else { "not valid JSON" }
        ))
    })?;
    let lacks = |name: &str| {
        Error::File(format!("the file is no reply of JPL's catalog with orbits in it: it has no {name:?}"))
    };
    let list = |name: &str| field(&reply, name).and_then(Value::as_array).ok_or_else(|| lacks(name));
    let (data, fields) = (list("data")?, list("fields")?);
    let column = |names: &&[&str]| {
        let is_named = |field: &Value| names.iter().any(|name| field.as_str().map(bare) == Some(bare(name)));
        fields.iter().position(is_named).ok_or_else(|| lacks(names[names.len() - 1]))
    };
    let columns = COLUMNS.iter().map(column).collect::<Result<Vec<usize>>>()?;
    let of_system = |name: &str| {
        let value =
            field(&reply, "system").and_then(|system| field(system, name)).filter(|value| !value.is_null());
        value
            .map(|value| numeric(value).ok_or_else(|| not_a_number(value, &format!("the system's {name}"))))
            .transpose()
    };
    let row = |(index, cells): (usize, &Value)| {
        let cells = cells.as_array().filter(|cells| cells.len() == fields.len());
        let cells = cells.ok_or_else(|| {
            Error::File(format!(
                "orbit {} does not have {} values, one for each field",
                index + 1,
                fields.len()
            ))
        })?;
        let mut values = [0.0; 8];
        for (value, &column) in values.iter_mut().zip(&columns) {
            *value = numeric(&cells[column]).ok_or_else(|| {
                not_a_number(&cells[column], &format!("{} of orbit {}", fields[column], index + 1))
            })?;
        }
        Ok((None, values))
    };
    Ok(Listing {
        mass_ratio: of_system("mass_ratio")?,
        units: [of_system("lunit")?, of_system("tunit")?, of_system("radius_secondary")?],
        rows: data.iter().enumerate().map(row).collect::<Result<_>>()?,
    })
}

fn not_a_number(value: &Value, what: &str) -> Error {
    Error::File(format!(
        "{what} is {}, which is not a finite number",
        quoted(value.to_string().trim_matches('"'))
    ))
}
