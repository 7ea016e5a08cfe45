//! What people call the columns of a table of orbits.
//!
//! A heading such as `xDot0`, `dy/dt` or `Period (TU)` goes in, and the quantity that it stands for comes out, with whether
//! its unit is one that can be used.

use super::table::bare;
use crate::error::{Result, require};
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
const POSITIONS: &str = "* r* pos* *pos position* *position";
const VELOCITIES: &str = "v* *dot dot* d*dt d* *d vel* *vel velocity* *velocity *v *prime";
const NAMES: [(&str, Quantity); 5] = [
    ("jacobi jacobiconstant jacobiconst jacobivalue jacobiintegral jacobic jacobienergy", Quantity::Jacobi),
    ("jc cj cjacobi", Quantity::Jacobi),
    ("period orbitperiod orbitalperiod tperiod periodt", Quantity::Period),
    ("massratio mu μ µ massparameter massparam mustar massratiomu", Quantity::MassRatio),
    ("id", Quantity::Id),
];
/// Single letters may mean other things, so they count only where no column has a plainer name.
const LETTERS: [(&str, Quantity); 2] = [("t tp tf p time", Quantity::Period), ("c j", Quantity::Jacobi)];
/// The units that mean nondimensional, as having none does.
const PLAIN_UNITS: &str =
    "1 lu tu du vu lutu dutu lu2tu2 lu²tu² du2tu2 nd ndim nondim nondimensional dimensionless adim";
const PHYSICAL_UNITS: &str = "km m au kms ms kmsec km2s2 s sec days day d hours";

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
        let mut units = PLAIN_UNITS.split(' ').chain(PHYSICAL_UNITS.split(' ')).filter(|unit| unit.len() > 1);
        units.find_map(|unit| Self::named(name.strip_suffix(unit)?, is_nondimensional(unit)))
    }

    fn named(name: &str, is_nondimensional: bool) -> Option<Self> {
        let name = name.replace("initial", "").replace(['0', '₀'], "");
        let plain = plain_quantity(&name);
        let letter = look_up(&LETTERS, &name);
        Some(Self { quantity: plain.or(letter)?, is_letter: plain.is_none(), is_nondimensional })
    }
}

/// Whether a list of words with spaces between them has this one.
fn is_among(words: &str, word: &str) -> bool {
    words.split(' ').any(|known| known == word)
}

/// The quantity that has this among its names.
fn look_up(table: &[(&str, Quantity)], name: &str) -> Option<Quantity> {
    table.iter().find(|(names, _)| is_among(names, name)).map(|&(_, quantity)| quantity)
}

fn plain_quantity(name: &str) -> Option<Quantity> {
    let state_forms = [POSITIONS, VELOCITIES].map(|forms| AXES.map(|axis| forms.replace('*', axis)));
    let place = state_forms.as_flattened().iter().position(|forms| is_among(forms, name));
    place.map(Quantity::State).or_else(|| look_up(&NAMES, name))
}

/// In a table of our own that has px, py and pz for its velocities, the column that names their frame.
pub(super) fn frame_of_momenta(names: &[String]) -> Option<usize> {
    let place = |wanted: &str| names.iter().position(|name| bare(name) == wanted);
    place("frame").filter(|_| place("py").is_some() && place("vy").is_none())
}

/// If a name is that of a whole position or velocity, what stands before the axis in the names of its components.
pub(super) fn vector_prefix(name: &str) -> Option<&'static str> {
    let vectors = [("r r0 pos position initialposition", ""), ("v v0 vel velocity initialvelocity", "v")];
    vectors.into_iter().find(|(names, _)| is_among(names, &bare(name))).map(|(_, prefix)| prefix)
}

pub(super) fn is_nondimensional(unit: &str) -> bool {
    bare(unit).is_empty() || is_among(PLAIN_UNITS, &bare(unit))
}

pub(super) fn is_physical(unit: &str) -> bool {
    is_among(PHYSICAL_UNITS, &bare(unit))
}

/// The names in a list such as `x,z,vy,period`. One that is `skip` stands for a column that is not wanted.
pub(super) fn listed_names(text: &str) -> Result<Vec<String>> {
    let checked = |name: &str| {
        require!(
            Heading::read(name).is_some() || ["skip", "", "name"].contains(&bare(name).as_str()),
            "column {} is unknown: each must be one of x, y, z, vx, vy, vz, period, jacobi, mass-ratio, id or skip",
            quoted(name)
        );
        Ok(if bare(name).is_empty() { "skip" } else { name }.into())
    };
    text.split([',', ';', ' ', '\t']).filter(|name| !name.is_empty()).map(checked).collect()
}
