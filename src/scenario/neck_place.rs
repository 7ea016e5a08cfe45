//! An orbit that stays in a neck, as people name it: a torus, or one of the periodic orbits among the tori.
//!
//! Text such as `L2:lissajous:18000:C=3.15` goes in, and the same text comes out again for a link. The point and the energy may be
//! left to the scenario.

use crate::error::{Error, Result, require};
use crate::model::Point;
use crate::orbit::OrbitFamily;
use crate::text::{choice, number, quantity, quoted};
use std::fmt;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct NeckPlace {
    pub point: Option<Point>,
    pub family: OrbitFamily,
    pub size: TorusSize,
    pub jacobi: Option<f64>,
}

/// What picks a torus out of its family at one energy.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum TorusSize {
    /// The largest |z|, in km if the system has them. A periodic orbit that is given no size has 0.
    Amplitude(f64),
    /// In radians.
    Rotation(f64),
}

impl NeckPlace {
    /// `key` is what messages call it.
    pub fn read(key: &str, text: &str) -> Result<Self> {
        let mut parts: Vec<&str> = text.split(':').map(str::trim).collect();
        let point = parts[0].parse().ok().filter(|_| parts.len() > 1);
        if point.is_some() {
            parts.remove(0);
        }
        let families: Vec<_> =
            OrbitFamily::NAMED.into_iter().filter(|&(_, one)| one != OrbitFamily::Irregular).collect();
        let family = choice(key, parts[0], &families)?;
        let (mut size, mut jacobi) = (None, None);
        for part in &parts[1..] {
            let (name, value) = part.split_once('=').unwrap_or(("", part));
            let was_given = match name.trim().to_lowercase().as_str() {
                "c" | "jacobi" => {
                    jacobi.replace(number(&format!("{key} Jacobi constant"), value, "3.15")?).is_some()
                }
                "rotation" if family.is_torus() => size
                    .replace(TorusSize::Rotation(number(&format!("{key} rotation number"), value, "0.3")?))
                    .is_some(),
                "" => {
                    let km = quantity(&format!("{key} amplitude"), value.trim_end_matches("km"), "12000")?;
                    size.replace(TorusSize::Amplitude(km)).is_some()
                }
                _ => {
                    return Err(Error::Input(format!(
                        "{key} size {} is unknown: it must be a z amplitude, or for a torus one such as rotation=0.3, and C=3.15 may follow",
                        quoted(part)
                    )));
                }
            };
            require!(
                !was_given,
                "{key} {} has two sizes or two energies: give it as in lissajous:12000:C=3.15",
                quoted(text)
            );
        }
        require!(
            size.is_some() || !family.is_torus(),
            "{key} {} lacks its z amplitude: give it as in lissajous:12000, or by its rotation number as in lissajous:rotation=0.3",
            quoted(text)
        );
        Ok(Self { point, family, size: size.unwrap_or(TorusSize::Amplitude(0.0)), jacobi })
    }

    /// Whether a text begins as the name of a torus does.
    pub fn names_torus(text: &str) -> bool {
        text.split(':')
            .take(2)
            .any(|part| choice("", part, &OrbitFamily::NAMED).is_ok_and(OrbitFamily::is_torus))
    }
}

impl fmt::Display for NeckPlace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = match self.size {
            TorusSize::Amplitude(0.0) if !self.family.is_torus() => None,
            TorusSize::Amplitude(km) => Some(km.to_string()),
            TorusSize::Rotation(angle) => Some(format!("rotation={angle}")),
        };
        let point = self.point.map(|point| point.to_string());
        let parts =
            [point, Some(self.family.key().into()), size, self.jacobi.map(|jacobi| format!("C={jacobi}"))];
        formatter.write_str(&parts.into_iter().flatten().collect::<Vec<_>>().join(":"))
    }
}
