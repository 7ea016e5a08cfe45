//! What a file of the real sky says of its forces, so that another tool can fly it.

use crate::ephemeris::disks::{EARTH_RADIUS_KM, MOON_RADIUS_KM, SUN_RADIUS_KM};
use crate::ephemeris::forces::{AU_KM, GM_EARTH, GM_JUPITER, GM_MOON, GM_SUN, GM_VENUS, SUNLIGHT};
use crate::ephemeris::shapes::{EARTH_J2, EARTH_J2_RADIUS_KM, MOON_HARMONICS_RADIUS_KM};
use crate::ephemeris::{Forces, Sky};
use crate::itinerary::Itinerary;
use serde_json::{Value, json};

const POINTS: &str =
    "the Sun, the Earth and the Moon as point masses, at the positions of JPL's ephemeris DE421";
const FULL: &str = "the Sun, the Earth, the Moon, Venus and Jupiter at the positions of JPL's ephemeris DE421, with the Earth's J2, \
                    the Moon's gravity to degree 8, and the pressure of sunlight with both bodies' shadows";

pub(super) fn fields(sky: &Sky) -> Value {
    let mut fields =
        json!({ "forces": POINTS, "gm_km3_s2": { "sun": GM_SUN, "earth": GM_EARTH, "moon": GM_MOON } });
    if sky.forces == Forces::Full {
        fields["forces"] = json!(FULL);
        fields["gm_km3_s2"]["venus"] = json!(GM_VENUS);
        fields["gm_km3_s2"]["jupiter"] = json!(GM_JUPITER);
        fields["area_to_mass_m2_kg"] = json!(sky.area_to_mass);
        fields["force_model"] = json!(details(sky));
    }
    fields
}

/// The comments of an OEM file or a kernel: the forces, and what happens on the flight.
pub(super) fn comments(itinerary: &Itinerary, sky: &Sky) -> Vec<String> {
    let masses = format!("GM in km**3/s**2: Sun {GM_SUN}, Earth {GM_EARTH}, Moon {GM_MOON}.");
    let mut comments = match sky.forces {
        _ if itinerary.description.tracked.is_some() => {
            vec!["This path was read from another file, and obeys no force model of ours.".into()]
        }
        Forces::Points => vec![
            format!("Force model: {POINTS}."),
            masses,
            "Left out: the planets, the shapes of the bodies, the pressure of sunlight, relativity.".into(),
        ],
        Forces::Full => [vec![format!("Force model: {FULL}."), masses], details(sky)].concat(),
    };
    comments.extend(itinerary.description.story.clone());
    comments
}

fn details(sky: &Sky) -> Vec<String> {
    vec![
        format!("Point masses, with GM in km**3/s**2: Venus {GM_VENUS}, Jupiter with its moons {GM_JUPITER}."),
        format!("The Earth's J2 is {EARTH_J2:e} at {EARTH_J2_RADIUS_KM} km, about the pole of date of IAU_EARTH (IAU 2009)."),
        format!(
            "The Moon's field is NASA Goddard's GRGM660PRIM to degree and order 8 at {MOON_HARMONICS_RADIUS_KM} km, along the axes of IAU_MOON (IAU 2009, all 13 terms)."
        ),
        "The center's own fall includes the pull between each body's shape and the other body.".into(),
        format!(
            "Sunlight is {SUNLIGHT:e} N/m**2 at {AU_KM} km, on a sphere whose area to mass, with its reflectivity, is {} m**2/kg.",
            sky.area_to_mass
        ),
        format!(
            "It is dimmed by the share of the Sun's disk that is covered, with no light time. Radii in km: Sun {SUN_RADIUS_KM}, Earth {EARTH_RADIUS_KM}, Moon {MOON_RADIUS_KM}."
        ),
        "Left out: the other planets, the rest of both bodies' gravity, tides, the air, light from the bodies, relativity.".into(),
    ]
}
