//! The page's panel of periodic orbits: a family as curves and a chart, one of its members, and the place at each point of its slider.

use super::boundary::{Floats, Order, positions, to_js};
use super::engine::Engine;
use super::files::written;
use super::flight_view::FlightView;
use crate::error::{Error, Result};
use crate::keys::Settings;
use crate::model::System;
use crate::orbit::{ClosedOrbit, Families, Family, FamilyName, OrbitFamily};
use crate::progress::Progress;
use crate::scenario::{Chosen, OrbitChoice, Request};
use crate::study::{describe, members, periodic};
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// A place from the slider has so many digits, which is finer than a finger.
const SLIDER_DIGITS: usize = 5;
/// The slider stops at Gateway's orbit from this far on either side. Chosen by eye, as about a fingertip on a phone.
const SNAP: f64 = 0.012;
/// The scene holds the members that stay within this local distance, which all the Moon's halos do.
const NEAR: f64 = 0.29;

#[derive(Serialize, Tsify)]
pub struct FamilyView {
    /// As a place is written, such as `L2:southern-halo`.
    key: String,
    /// Where it begins and ends.
    message: String,
    members: Vec<ChartedMember>,
    /// The position of Gateway's orbit, if that is a member.
    gateway: Option<f64>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct ChartedMember {
    position: f64,
    /// In days, if the system has them.
    period: f64,
    stability: f64,
    bifurcation: Option<String>,
    curve: Floats,
    /// Whether it stays near the small body.
    is_near: bool,
}

#[derive(Serialize, Tsify)]
pub struct MemberView {
    /// The text that asks for it.
    place: String,
    name: String,
    /// The key of its family and its position in that, unless it is on none.
    family: Option<String>,
    position: Option<f64>,
    /// In days, if the system has them.
    period: f64,
    stability: f64,
    message: String,
    warnings: Vec<String>,
    /// Its measures, each with its label.
    facts: Vec<(&'static str, String)>,
    flight: FlightView,
}

pub(super) fn curve_of(system: &System, orbit: &ClosedOrbit) -> Floats {
    positions(&orbit.turn(system.field()).samples(4).collect::<Vec<_>>())
}

/// The family that the settings' place names.
fn named_family<'a>(families: &'a Families, settings: &Settings) -> Result<&'a Family> {
    match settings.place()?.0 {
        Chosen::Member { name, .. } => members::family(families, name),
        _ => Err(Error::Input("a state, a torus or a parking orbit names no family".into())),
    }
}

/// Where a family opens that is named with no size: at a member that looks like its name. Chosen by eye.
fn usual_position(name: FamilyName) -> f64 {
    match name.family {
        OrbitFamily::NorthernButterfly | OrbitFamily::SouthernButterfly => 0.09,
        OrbitFamily::DistantRetrograde => 0.7,
        _ => 0.2,
    }
}

fn gateway_position(families: &Families, settings: &Settings, name: FamilyName) -> Option<f64> {
    let gateway = OrbitChoice::usual(&families.system);
    if !families.system.is_earth_moon()
        || !matches!(gateway.0, Chosen::Member { name: own, .. } if own == name)
    {
        return None;
    }
    let (family, member) = periodic::find(families, settings.scenario(), "place", gateway).ok()?.member?;
    Some(family.position_of(&member))
}

fn place_at(families: &Families, settings: &Settings, position: f64) -> Result<OrbitChoice> {
    let family = named_family(families, settings)?;
    if gateway_position(families, settings, family.name).is_some_and(|own| (own - position).abs() < SNAP) {
        return Ok(OrbitChoice::usual(&families.system));
    }
    let member = family.at(position.clamp(describe::EDGE_MARGIN, 1.0 - describe::EDGE_MARGIN));
    let member = member.ok_or_else(|| Error::Failed("this member of the family did not close".into()))?;
    Ok(members::place(&families.system, settings.scenario(), family, &member, SLIDER_DIGITS))
}

#[wasm_bindgen]
impl Engine {
    /// An order's settings, and the families of its system, which are kept while that stays the same.
    fn with_families(&mut self, order: Ts<Order>) -> Result<(&Families, Settings)> {
        let (settings, _) = Order::read(order)?;
        let system = Request::timeless(settings.scenario())?.system;
        self.families.take_if(|kept| kept.system != system);
        Ok((self.families.get_or_insert_with(|| Families::new(&system)), settings))
    }

    pub fn family(&mut self, order: Ts<Order>) -> Result<Ts<FamilyView>> {
        let (families, settings) = self.with_families(order)?;
        let (system, family) = (&families.system, named_family(families, &settings)?);
        let charted = describe::rows(family).into_iter().map(|(member, bifurcation)| ChartedMember {
            position: family.position_of(&member),
            period: member.period() * system.time_days().unwrap_or(1.0),
            stability: member.stability().index(),
            bifurcation: bifurcation.map(|kind| kind.to_string()),
            curve: curve_of(system, &family.closed(&member)),
            is_near: member.closed().shape(system.field()).distances[1] < NEAR,
        });
        to_js(&FamilyView {
            key: family.name.key(),
            message: members::spell_edges(system, family),
            members: charted.collect(),
            gateway: gateway_position(families, &settings, family.name),
        })
    }

    /// The place of the member at a position of the family that an order names.
    #[wasm_bindgen(js_name = placeAt)]
    pub fn place_at(&mut self, order: Ts<Order>, position: f64) -> Result<String> {
        let (families, settings) = self.with_families(order)?;
        Ok(place_at(families, &settings, position)?.to_string())
    }

    /// The orbit that an order names. With no place it is the usual one, and with no size a usual member.
    pub fn member(&mut self, order: Ts<Order>) -> Result<Ts<MemberView>> {
        let (families, mut settings) = self.with_families(order)?;
        let system = &families.system;
        let mut place = *settings.values.place.get_or_insert(OrbitChoice::usual(system));
        if let Some(name) = describe::whole_family(settings.scenario(), place) {
            place = place_at(families, &settings, usual_position(name))?;
        }
        let found = periodic::find(families, settings.scenario(), "place", place)?;
        let orbit = describe::one(system, settings.scenario(), &found, place);
        let flight = describe::flown(system, &settings, place, &found, None)?;
        let size = if orbit.amplitudes[2] == 0.0 { "y amplitude" } else { "z amplitude" };
        let labels = ["Period", "Jacobi constant", "Stability index", size, "Closest", "Farthest"];
        to_js(&MemberView {
            place: place.to_string(),
            family: found.name().map(FamilyName::key),
            position: found.member.map(|(family, member)| family.position_of(&member)),
            period: orbit.period * system.time_days().unwrap_or(1.0),
            stability: orbit.stability_index,
            message: flight.message(),
            warnings: flight.warnings().to_vec(),
            facts: labels.into_iter().zip(system.spell_measures(&orbit)).collect(),
            flight: FlightView::new(&flight),
            name: orbit.name,
        })
    }

    /// The file of the orbit or the family that an order names.
    #[wasm_bindgen(js_name = orbitsFile)]
    pub fn orbits_file(&self, order: Ts<Order>) -> Result<Vec<u8>> {
        let (settings, _) = Order::read(order)?;
        let list = self.study.orbits(settings.scenario(), settings.place()?, &Progress::default())?;
        written(&settings, |export, bytes| export.write_orbits(&list, bytes))
    }
}
