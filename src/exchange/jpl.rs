//! A reply of the API of JPL's Three-Body Periodic Orbits catalog.
//!
//! Its JSON goes in, and a listing of states comes out, with the mass ratio and the units. A reply without orbits gives
//! the catalog's own reason.

use super::listing::Listing;
use super::table::{bare, excerpt};
use crate::error::{Error, Result};
use crate::study::listed::ListedOrbit;
use crate::text::{number, quoted};
use serde_json::Value;

const FIELDS: [&str; 8] = ["x", "y", "z", "vx", "vy", "vz", "jacobi", "period"];
/// A reason is passed on up to this length.
const LONGEST_REASON: usize = 200;

fn field<'a>(object: &'a Value, name: &str) -> Option<&'a Value> {
    object.as_object()?.iter().find(|(key, _)| bare(key) == bare(name)).map(|(_, value)| value)
}

/// The API gives some numbers as strings. `what` is what a message calls this one.
fn numeric(value: &Value, what: impl std::fmt::Display) -> Result<f64> {
    value.as_f64().or_else(|| number("", value.as_str()?, "").ok()).ok_or_else(|| {
        let given = quoted(value.to_string().trim_matches('"'));
        Error::File(format!("{what} is {given}, which is not a finite number"))
    })
}

/// Whether some JSON is meant to be a reply, even if it is cut off.
pub(super) fn is_reply(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("\"signature\"") || (text.contains("\"fields\"") && text.contains("\"data\""))
}

pub(super) fn read(text: &str) -> Result<Listing> {
    let reply: Value = serde_json::from_str(text).map_err(|cause| {
        let what = if cause.is_eof() { "cut off" } else { "not valid JSON" };
        Error::File(format!("the file is {what}: {cause}"))
    })?;
    let has_orbits = field(&reply, "data").and_then(Value::as_array).is_some_and(|data| !data.is_empty());
    let reason = ["warning", "message", "error"].iter().find_map(|name| field(&reply, name)?.as_str());
    if !has_orbits && let Some(reason) = reason {
        return Err(Error::File(format!("JPL's catalog says: {}", excerpt(reason, LONGEST_REASON))));
    }
    let lacks = |name: &str| {
        let own = "has no state, and no values named x and vy";
        Error::File(format!("the file is no reply of JPL's catalog, with its {name:?}, and {own}"))
    };
    let list = |name: &str| field(&reply, name).and_then(Value::as_array).ok_or_else(|| lacks(name));
    let data = list("data")?;
    let fields = list("fields")?;
    let column = |name: &&str| {
        let is_named = |field: &Value| field.as_str().map(bare).as_deref() == Some(name);
        fields.iter().position(is_named).ok_or_else(|| lacks(name))
    };
    let columns = FIELDS.iter().map(column).collect::<Result<Vec<usize>>>()?;
    let of_system = |name: &str| {
        let value = field(&reply, "system").and_then(|system| field(system, name));
        let read = |value| numeric(value, format_args!("the system's {name}"));
        value.filter(|value| !value.is_null()).map(read).transpose()
    };
    let width = fields.len();
    let row = |(cells, row): (&Value, usize)| {
        let cells = cells.as_array().filter(|cells| cells.len() == width).ok_or_else(|| {
            Error::File(format!("orbit {row} does not have {width} values, one for each field"))
        })?;
        let mut values = [0.0; 8];
        for (value, &column) in values.iter_mut().zip(&columns) {
            *value = numeric(&cells[column], format_args!("{} of orbit {row}", fields[column]))?;
        }
        let [state @ .., jacobi, period] = values;
        Ok(ListedOrbit { id: None, state, jacobi: Some(jacobi), period: Some(period) })
    };
    Ok(Listing {
        mass_ratio: of_system("mass_ratio")?,
        units: [of_system("lunit")?, of_system("tunit")?, of_system("radius_secondary")?],
        notes: Vec::new(),
        orbits: data.iter().zip(1..).map(row).collect::<Result<_>>()?,
    })
}
