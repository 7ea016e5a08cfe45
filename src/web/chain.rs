//! What the panel of chains shows besides the flight: both portraits, and in them what one, two and three hops can reach.
//!
//! It needs no set and no series.

use super::boundary::{Floats, OnProgress, Order, positions, to_js, watched};
use super::ends::{EndView, orbit_at};
use super::engine::Engine;
use super::selection::TORUS_DURATION;
use crate::chain::{End, Reach, Reached};
use crate::connection::Side;
use crate::error::Result;
use crate::model::Point;
use crate::orbit::{PlaneCrossing, Torus, picking};
use crate::progress::Progress;
use crate::study::chain::{self, words};
use crate::study::portrait::Portrait;
use crate::text::counted;
use serde::Serialize;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The portraits, from left to right.
const POINTS: [Point; 2] = [Point::L2, Point::L1];
/// Enough crossings for the slowest torus to come round.
const OUTLINE_CROSSINGS: usize = 800;

#[derive(Serialize, Tsify)]
pub struct ReachView {
    /// Around L2 and around L1.
    portraits: [ReachPortrait; 2],
    /// x, y and z along the departure.
    orbit: Option<Floats>,
    /// What each number of hops reaches, in words.
    sentences: Vec<String>,
    /// Why the departure is not shown, if it is given.
    refusal: Option<String>,
}

#[derive(Serialize, Tsify)]
struct ReachPortrait {
    point: Point,
    view: EndView,
    /// s₁ and s₂ around the departure and the arrival, where they lie at this point.
    ends: [Option<Floats>; 2],
    bands: Vec<Band>,
}

/// The tori between two outlines, which so many hops reach.
#[derive(Serialize, Tsify)]
struct Band {
    hops: usize,
    outlines: [Floats; 2],
}

impl ReachPortrait {
    fn new(side: usize, portrait: &Portrait, ends: [Option<End>; 2], reached: &[Reached]) -> Self {
        let point = POINTS[side];
        let outline = |torus: Torus| -> Floats {
            portrait
                .points(&picking::outline_of(&portrait.tori, &torus, OUTLINE_CROSSINGS))
                .into_iter()
                .flatten()
                .collect()
        };
        let own = reached.iter().filter(|one| one.point == point && one.tori[0].family.is_torus());
        Self {
            point,
            view: EndView::new(side, portrait),
            ends: ends.map(|end| end.filter(|end| end.point == point).map(|end| outline(end.torus))),
            bands: own.map(|one| Band { hops: one.hops, outlines: one.tori.map(outline) }).collect(),
        }
    }
}

#[wasm_bindgen]
impl Engine {
    /// What up to so many hops reach from the departure of an order for a chain. Either end may be left out.
    pub fn reach(
        &mut self,
        order: Ts<Order>,
        hops: usize,
        on_progress: &OnProgress,
    ) -> Result<Ts<ReachView>> {
        let (settings, _) = Order::read(order)?;
        let (request, query) = (chain::request_of(&settings)?, settings.routes());
        let tori = watched(on_progress, |progress| self.chains.tori(&request, progress))?;
        let [departure, arrival] = Side::BOTH.map(|side| {
            query.place(side).map(|_| chain::end(&request, &tori, query, side, &mut Vec::new())).transpose()
        });
        let refusal = departure.as_ref().err().map(ToString::to_string);
        let ends = [departure, arrival].map(|end| end.ok().flatten());

        let (mut reached, mut sentences, mut orbit) = (Vec::new(), Vec::new(), None);
        if let Some(start) = ends[0] {
            let mut reach = Reach::new(chain::necks(&request, &tori, query), start);
            for count in 1..=hops {
                watched(on_progress, |progress| reach.spread(progress))?;
                let own = reach.reached.iter().filter(|one| one.point == reach.point());
                let orbits =
                    words::spell_reached(&request.system, own).unwrap_or("no orbit was found".into());
                sentences.push(format!("{}, around {}: {orbits}.", counted(count, "hop"), reach.point()));
            }
            reached = reach.reached;
            let own = &tori[start.point as usize];
            orbit = Some(positions(
                &own.neck().orbit(PlaneCrossing::of(own, &start.torus).state(own), TORUS_DURATION),
            ));
        }
        let portraits = [0, 1].map(|side| {
            let portrait = Portrait::new(&request, tori[POINTS[side] as usize].clone(), None);
            ReachPortrait::new(side, &portrait, ends, &reached)
        });
        to_js(&ReachView { portraits, orbit, sentences, refusal })
    }

    /// The orbit through a point of the portrait of L2, 0, or of L1, 1, as a link spells it.
    #[wasm_bindgen(js_name = chainOrbitAt)]
    pub fn chain_orbit_at(
        &mut self,
        order: Ts<Order>,
        side: usize,
        s1: f64,
        s2: f64,
    ) -> Result<Option<String>> {
        let request = chain::request_of(&Order::read(order)?.0)?;
        let point = POINTS[side.min(1)];
        let tori = self.chains.tori(&request, &Progress::default())?;
        let orbit =
            orbit_at(&Portrait::new(&request, tori[point as usize].clone(), None), &request.system, [s1, s2]);
        Ok(orbit.filter(|text| text != "planar-lyapunov").map(|text| format!("{point}:{text}")))
    }
}
