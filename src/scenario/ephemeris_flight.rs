//! A route in the real sky. Here are the question and its answer, the contents of a file.
//!
//! Unlike everything else, the answer is in km and seconds, along axes that do not turn.

use super::result::extent;
use super::settings::Scenario;
use crate::ephemeris::forces::MOST_AREA_TO_MASS;
use crate::ephemeris::{Bodies, Date, Forces, TimeSystem, TypedDate, table};
use crate::error::{Error, Result, require};
use crate::itinerary::{Burn, Description, Itinerary, Model, RealPlane, shadows};
use crate::text::{amount, check_range, counted, quoted};
use serde::Serialize;
use serde_json::json;

const USUAL_TURNS: usize = 2;
/// So many turns take more than a year at the Moon, and fifteen around the Sun.
pub(crate) const MAX_TURNS: usize = 30;

/// When a route is to be flown among the real Sun, Earth and Moon.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct EphemerisQuery {
    /// When it leaves its departure's fiber, as people type it: `2030-01-31`, `31 Jan 2030 12:00 UTC`, `JD 2462532.5`.
    pub epoch: String,
    /// The clock of the answer's dates, and of the epoch unless that names its own.
    pub time_system: TimeSystem,
    /// How often it goes around the orbit at each end, from 0 to 30.
    pub turns: usize,
    /// What pulls and pushes the craft.
    pub forces: Forces,
    /// With full forces, the craft's area over its mass times its reflectivity, from 0 to 1 m²/kg.
    pub area_to_mass: f64,
}

impl Default for EphemerisQuery {
    fn default() -> Self {
        Self {
            epoch: String::new(),
            time_system: TimeSystem::default(),
            turns: USUAL_TURNS,
            forces: Forces::default(),
            area_to_mass: 0.0,
        }
    }
}

impl EphemerisQuery {
    /// At an epoch in TDB, with two turns at each end.
    pub fn at(epoch: &str) -> Self {
        Self { epoch: epoch.into(), ..Self::default() }
    }

    /// Whether a scenario's routes can be flown so. It takes no computing to tell.
    pub fn check(&self, scenario: &Scenario) -> Result<()> {
        Bodies::of(&scenario.system()?)?;
        check_range("turns", self.turns, [0, MAX_TURNS])?;
        check_area_to_mass(self.area_to_mass)?;
        require!(!self.epoch.is_empty(), "model ephemeris needs an epoch: give one such as 2030-01-31");
        let seconds = TypedDate::read(&self.epoch)?.real(self.time_system).seconds();
        if table::SPAN.contains(&seconds) { Ok(()) } else { Err(self.out_of_span()) }
    }

    /// The link of an ideal flight, made that of the real one that leaves at `epoch`.
    pub(crate) fn added_to(&self, ideal: &Itinerary, epoch: Date) -> String {
        let ideal_link = ideal.link();
        let view = if ideal_link.contains("view=") { "" } else { "&view=sky" };
        let mut link =
            format!("{ideal_link}{view}&model=ephemeris&epoch={}", epoch.spell_briefly(self.time_system));
        if self.time_system == TimeSystem::Utc {
            link += "&time-system=utc";
        }
        // A mission's own link has its turns.
        if self.turns != USUAL_TURNS && ideal.legs().is_empty() {
            link += &format!("&turns={}", self.turns);
        }
        if self.forces == Forces::Full {
            link += "&forces=full";
            if self.area_to_mass > 0.0 {
                link += &format!("&area-to-mass={}", self.area_to_mass);
            }
        }
        link
    }

    pub(crate) fn out_of_span(&self) -> Error {
        Error::Input(format!(
            "epoch {} is out of range: the whole flight, with its turns, must lie within 1995-01-01 to 2050-12-31",
            quoted(&self.epoch)
        ))
    }
}

pub(crate) fn check_area_to_mass(ratio: f64) -> Result<f64> {
    require!(
        (0.0..=MOST_AREA_TO_MASS).contains(&ratio),
        "area-to-mass {ratio} is out of range: it must be from 0 to {MOST_AREA_TO_MASS} m²/kg, and a small craft has about 0.02"
    );
    Ok(ratio)
}

/// One ballistic trajectory under the forces that were asked for, with the bodies at the places that JPL's DE421 gives.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct EphemerisFlight {
    /// The version of the file's format.
    pub format_version: u32,
    /// The body at the origin: `Moon` or `Earth`. The axes are the ICRF's.
    pub center: &'static str,
    /// The clock of the dates: `TDB` or `UTC`.
    pub time_system: String,
    /// When it begins its turns on the departure's orbit.
    pub start: String,
    /// When it leaves that orbit's fiber: the epoch.
    pub departure: String,
    /// When it first burns, if it does.
    pub burn: Option<String>,
    /// When it makes each of its burns.
    pub burn_dates: Vec<String>,
    /// When it reaches the arrival's fiber.
    pub arrival: String,
    /// When it ends its turns there.
    pub end: String,
    /// Around each orbit.
    pub turns: usize,
    /// The sum of its burns' sizes.
    pub delta_v_m_s: Option<f64>,
    /// The farthest that it ever is from where the ideal route is at that moment, as that was stretched and turned to fit the real bodies.
    pub moved_km: f64,
    /// The largest gap between two of the arcs that it is made of.
    pub position_defect_m: f64,
    /// The largest difference in velocity between two of the arcs that it is made of.
    pub velocity_defect_mm_s: f64,
    /// From the center.
    pub min_distance_km: f64,
    /// Of the section, by the whole flight. A route has as many as the ideal one.
    pub crossings: usize,
    /// For turns on one periodic orbit, the closest approach of each.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub closest_approaches_km: Vec<f64>,
    /// Each parking orbit and entry, as it is when the flight leaves or reaches it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub planes: Vec<RealPlane>,
    /// The link that computes it again.
    pub link: String,
    /// TDB seconds from the departure, and the position and the velocity in km and km/s. A burn lies between two segments.
    #[serde(skip)]
    pub segments: Vec<Vec<(f64, [f64; 6])>>,
    /// The rest of its itinerary.
    #[serde(skip)]
    pub(crate) without_coasts: Itinerary,
}

impl EphemerisFlight {
    pub(crate) const FORMAT_VERSION: u32 = 1;

    /// It as an itinerary, like any other flight.
    pub fn itinerary(&self) -> Result<Itinerary> {
        let mut itinerary = Itinerary { coasts: self.segments.clone(), ..self.without_coasts.clone() };
        if let Model::Ephemeris { clock, .. } = &mut itinerary.model {
            *clock = self.time_system.parse()?;
        }
        itinerary.description = Description {
            link: self.link.clone(),
            heading: format!("In the real sky, around the {}", self.center),
            story: self.message().split_inclusive(". ").map(|sentence| sentence.trim_end().into()).collect(),
            fields: json!(self),
            ..itinerary.description
        };
        Ok(itinerary)
    }

    /// What became of the route, in a few sentences.
    pub fn message(&self) -> String {
        let mut message = self.course_in_words();
        if let Model::Ephemeris { sky, clock } = &self.without_coasts.model {
            if sky.forces == Forces::Full {
                message += &match sky.area_to_mass {
                    0.0 => " Its forces are full but for sunlight, since no area to mass is given.".into(),
                    ratio => format!(" Its forces are full, with sunlight on {ratio} m²/kg."),
                };
            }
            let clock = self.time_system.parse().unwrap_or(*clock);
            message += &format!(" {}", shadows::tell(self.without_coasts.shadows(), sky, clock));
        }
        message
    }

    fn course_in_words(&self) -> String {
        let defects = format!(
            "Its arcs meet within {:.1e} m and {:.1e} mm/s.",
            self.position_defect_m, self.velocity_defect_mm_s
        );
        if let Some(range) = extent(self.closest_approaches_km.iter().copied()) {
            let [least, most] = range.map(amount);
            return format!(
                "It makes {} from {} to {}, {}, with no burn. It passes {} km from the {}'s center, and moved by up to {} km. {defects}",
                counted(self.turns, "turn"),
                minutes(&self.start),
                minutes(&self.end),
                self.time_system,
                if least == most { least } else { format!("{least} to {most}") },
                self.center,
                amount(self.moved_km),
            );
        }
        let burns = Itinerary { coasts: self.segments.clone(), ..self.without_coasts.clone() }.burns();
        let clause = |(burn, date): (&Burn, &String)| {
            format!(" burns {:.2} m/s on {},", 1e3 * burn.size(), minutes(date))
        };
        let burns: String = burns.iter().zip(&self.burn_dates).map(clause).collect();
        let has_stays = self.planes.is_empty() && self.without_coasts.legs().is_empty();
        let lasts = match has_stays || self.start != self.departure || self.end != self.arrival {
            true => format!(
                "With {} {} it lasts from {} to {}. ",
                counted(self.turns, "turn"),
                if has_stays { "at each end" } else { "on its orbit" },
                &self.start[..10],
                &self.end[..10]
            ),
            false => String::new(),
        };
        let plane = |plane: &RealPlane| {
            format!(
                "It {} the {} inclined {:.1} degrees to its equator, and {:.1} to the plane of the two bodies. ",
                if plane.is_arrival { "reaches" } else { "leaves" },
                plane.body,
                plane.equatorial_inclination_deg,
                plane.inclination_deg
            )
        };
        format!(
            "It leaves on {},{burns} and arrives on {}, {}. {lasts}{}It moved by up to {} km, and passes {} km from the {}'s center. {defects}",
            minutes(&self.departure),
            minutes(&self.arrival),
            self.time_system,
            self.planes.iter().map(plane).collect::<String>(),
            amount(self.moved_km),
            amount(self.min_distance_km),
            self.center,
        )
    }
}

/// A date to the minute.
fn minutes(date: &str) -> String {
    date[..16].replace('T', " ")
}
