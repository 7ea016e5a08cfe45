//! What people call the columns of a table of orbits.
//!
//! A heading such as `xDot0`, `dy/dt` or `Period (TU)` goes in, and the quantity that it stands for comes out, with whether
//! its unit is one that can be used.

use super::table::bare;
use crate::error::{Error, Result};
use crate::text::quoted;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantity {
    /// x, y, z, vx, vy or vz, by its place in a state.
    State(usize),
    Jacobi,
    Period,
    MassRatio,
    Id,
}

const AXES: [&str; 3] = ["x", "y", "z"];
/// The ways to name a position and a velocity along the axis `*`. Any may be marked as the first, by `0` or `initial`.
const POSITIONS: [&str; 6] = ["*", "r*", "pos*", "*pos", "position*", "*position"];
const VELOCITIES: [&str; 12] =
    ["v*", "*dot", "dot*", "d*dt", "d*", "*d", "vel*", "*vel", "velocity*", "*velocity", "*v", "*prime"];
const JACOBI: [&str; 10] = [
    "jacobi",
    "jacobiconstant",
    "jacobiconst",
    "jacobivalue",
    "jacobiintegral",
    "jacobic",
    "jacobienergy",
    "jc",
    "cj",
    "cjacobi",
];
const PERIOD: [&str; 5] = ["period", "orbitperiod", "orbitalperiod", "tperiod", "periodt"];
const MASS_RATIO: [&str; 8] =
    ["massratio", "mu", "μ", "µ", "massparameter", "massparam", "mustar", "massratiomu"];
/// Single letters may mean other things, so they count only where no column has a plainer name.
const LETTERS: [(&str, Quantity); 7] = [
    ("t", Quantity::Period),
    ("tp", Quantity::Period),
    ("tf", Quantity::Period),
    ("p", Quantity::Period),
    ("time", Quantity::Period),
    ("c", Quantity::Jacobi),
    ("j", Quantity::Jacobi),
];
/// The units that mean nondimensional.
const PLAIN_UNITS: [&str; 17] = [
    "",
    "1",
    "lu",
    "tu",
    "du",
    "vu",
    "lutu",
    "dutu",
    "lu2tu2",
    "lu²tu²",
    "du2tu2",
    "nd",
    "ndim",
    "nondim",
    "nondimensional",
    "dimensionless",
    "adim",
];
const PHYSICAL_UNITS: [&str; 13] =
    ["km", "m", "au", "kms", "ms", "kmsec", "km2s2", "s", "sec", "days", "day", "d", "hours"];

/// A column that is understood.
#[derive(Debug, Clone, Copy)]
pub(super) struct Heading {
    pub quantity: Quantity,
    pub is_letter: bool,
    pub is_nondimensional: bool,
}

impl Quantity {
    /// As `--columns` and messages name it.
    pub fn name(self) -> &'static str {
        match self {
            Self::State(place) => ["x", "y", "z", "vx", "vy", "vz"][place],
            Self::Jacobi => "jacobi",
            Self::Period => "period",
            Self::MassRatio => "mass-ratio",
            Self::Id => "id",
        }
    }
}

impl Heading {
    pub fn read(text: &str) -> Option<Self> {
        // A dot above a letter, or a prime after it, is a rate.
        let text = text
            .replace(['\u{307}', '\'', '′'], "dot")
            .replace('ẋ', "xdot")
            .replace('ẏ', "ydot")
            .replace('ż', "zdot");
        let (name, unit) = text.split_once(['(', '[']).unwrap_or((&text, ""));
        let (name, unit) = (bare(name), bare(unit));
        if let Some(heading) = Self::named(&name, is_nondimensional(&unit) || unit == "0" || unit == "t0") {
            return Some(heading);
        }
        // The unit may also be the end of the name, as in x_km.
        let mut units = PLAIN_UNITS.iter().chain(&PHYSICAL_UNITS).filter(|unit| unit.len() > 1);
        units.find_map(|unit| Self::named(name.strip_suffix(unit)?, is_nondimensional(unit)))
    }

    fn named(name: &str, is_nondimensional: bool) -> Option<Self> {
        let name = name.replace("initial", "").replace(['0', '₀'], "");
        let plain = plain_quantity(&name);
        let letter = LETTERS.iter().find(|(letter, _)| *letter == name).map(|&(_, quantity)| quantity);
        Some(Self { quantity: plain.or(letter)?, is_letter: plain.is_none(), is_nondimensional })
    }
}

fn plain_quantity(name: &str) -> Option<Quantity> {
    for (place, axis) in AXES.into_iter().enumerate() {
        let is_among = |forms: &[&str]| forms.iter().any(|form| form.replace('*', axis) == name);
        if is_among(&POSITIONS) {
            return Some(Quantity::State(place));
        }
        if is_among(&VELOCITIES) {
            return Some(Quantity::State(place + 3));
        }
    }
    let others: [(&[&str], Quantity); 4] = [
        (&JACOBI, Quantity::Jacobi),
        (&PERIOD, Quantity::Period),
        (&MASS_RATIO, Quantity::MassRatio),
        (&["id"], Quantity::Id),
    ];
    others.into_iter().find(|(names, _)| names.contains(&name)).map(|(_, quantity)| quantity)
}

pub(super) fn is_nondimensional(unit: &str) -> bool {
    PLAIN_UNITS.contains(&bare(unit).as_str())
}

pub(super) fn is_physical(unit: &str) -> bool {
    PHYSICAL_UNITS.contains(&bare(unit).as_str())
}

/// The names in a list such as `x,z,vy,period`. One that is `skip` stands for a column that is not wanted.
pub(super) fn listed_names(text: &str) -> Result<Vec<String>> {
    let names: Vec<String> =
        text.split([',', ';', ' ', '\t']).filter(|name| !name.is_empty()).map(String::from).collect();
    match names
        .iter()
        .find(|name| Heading::read(name).is_none() && !["skip", "", "name"].contains(&bare(name).as_str()))
    {
        Some(name) => Err(Error::Input(format!(
            "column {} is unknown: each must be one of x, y, z, vx, vy, vz, period, jacobi, mass-ratio, id or skip",
            quoted(name)
        ))),
        None => Ok(names
            .into_iter()
            .map(|name| if bare(&name).is_empty() { "skip".into() } else { name })
            .collect()),
    }
}
