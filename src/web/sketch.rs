//! The pictures of the tour: each stage of the method, alone, as curves and dots in the scene.
//!
//! A sketch's name goes in, and it is computed from the last set's own problem. Its curves have points even in time, so that
//! the page can show them growing. Only the two tubes need no set, so that they can follow a moving slider.

use super::boundary::{Floats, OnProgress, from_js, positions, to_js, watched};
use super::diagram::{FlatTubes, MapView, Ring, SectionView, TUBE_PLACES, direct_problem};
use super::engine::Engine;
use crate::connection::series::search::newton_history;
use crate::connection::{Legs, Side, Tube, paths};
use crate::error::{Error, Result};
use crate::flow::{Flight, Outcome};
use crate::manifold::Branch;
use crate::model::State;
use crate::orbit::ORBIT_INTERVAL;
use crate::progress::{BATCH, Progress};
use crate::scenario::{Request, Scenario};
use crate::series::Coordinates;
use crate::slice::Mesher;
use crate::study::answer::SolvedSet;
use crate::study::maps;
use serde::Serialize;
use std::f64::consts::FRAC_PI_2;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// All of these were chosen by eye, to fill the scene without hiding it.
const TUBE_CURVES: usize = 48;
const POINTS_PER_CURVE: usize = 160;
const MESH_DOTS: usize = 1500;
const FLYING_DOTS: usize = 150;
/// Tilts run from 0 for the planar orbit to π/2 for the vertical one.
const TORUS_TILT: f64 = 0.75;
const TORUS_DURATION: f64 = 70.0;
const ORBIT_TILTS: [f64; 3] = [0.0, 1.0, FRAC_PI_2];
const ORBIT_DURATION: f64 = 22.0;
/// An eighth of the figure's own, which shows the valleys of the map of distances in under a second.
const MAP_POINTS: usize = 12_000;

#[derive(Default, Serialize, Tsify)]
pub struct Sketch {
    curves: Vec<SketchCurve>,
    /// x, y and z of the dots around the departure's point, and then of those around the arrival's.
    dots: Vec<Floats>,
    /// Newton's iterations, which are shown one at a time.
    frames: Vec<SketchFrame>,
    /// x, y and z along the routes in which two tubes meet.
    routes: Vec<Floats>,
    section: Option<SectionView>,
    rings: Vec<Ring>,
    /// An illustration for each ring from a pole to the equator.
    sections: Vec<SectionView>,
    /// Over the departure's portrait.
    map: Option<MapView>,
}

#[derive(Serialize, Tsify)]
struct SketchCurve {
    positions: Floats,
    /// 0 if it belongs to the departure, and 1 to the arrival.
    side: usize,
}

#[derive(Serialize, Tsify)]
struct SketchFrame {
    curves: Vec<SketchCurve>,
    residual: f64,
    /// x, y and z of the two legs' ends, and how far apart those are in words.
    ends: Floats,
    gap: String,
}

#[wasm_bindgen]
impl Engine {
    pub fn sketch(&mut self, name: &str, on_progress: &OnProgress) -> Result<Ts<Sketch>> {
        watched(on_progress, |progress| {
            let mut sketch = draw(self.answer()?, name, progress)?;
            if name == "orbits" {
                let scenario = self.answer()?.request.scenario.clone();
                let center = self.study.center_manifold(&scenario, scenario.from, progress)?;
                sketch.map = Some(maps::errors(&center, Branch::Unstable, progress)?.into());
            }
            to_js(&sketch)
        })
    }

    /// A scenario's two planar tubes up to their first crossing of the section, whether they meet there or not.
    pub fn tubes(&self, scenario: Ts<Scenario>) -> Result<Ts<Sketch>> {
        let request = Request::new(&from_js(scenario)?)?;
        let problem = direct_problem(&request)?;
        let flat = FlatTubes::new(&problem)?;
        let mut sketch = Sketch::default();
        for (side, tube) in Side::BOTH.into_iter().zip(&flat.tubes) {
            let drawn = tube.samples.iter().step_by(TUBE_PLACES / TUBE_CURVES);
            sketch.curves.extend(to_section(&problem.legs, side, drawn.filter_map(|sample| sample.start)));
        }
        sketch.routes = paths(&problem, &flat.routes).map(|path| positions(&path.samples(5))).collect();
        sketch.section = Some(SectionView::new(&request, &flat));
        to_js(&sketch)
    }
}

fn draw(answer: &SolvedSet, name: &str, progress: &Progress) -> Result<Sketch> {
    let mut sketch = Sketch::default();
    let legs = &answer.problem.legs;
    let sides = if ["torus", "tube"].contains(&name) { &Side::BOTH[..1] } else { &Side::BOTH[..] };
    match name {
        "newton" => return Ok(Sketch { frames: newton_frames(answer, progress)?, ..sketch }),
        "rings" => {
            let rings = Ring::all_of(answer, progress)?;
            return Ok(Sketch { rings, sections: SectionView::left_over(answer, progress)?, ..sketch });
        }
        "flying-mesh" => {
            let [departure, _] = maps::distances(answer, MAP_POINTS, progress)?;
            sketch.map = Some(departure.into());
        }
        _ => {}
    }
    for &side in sides {
        match name {
            "torus" => sketch.curves.extend(orbits(answer, side, &[TORUS_TILT], TORUS_DURATION)?),
            "orbits" => sketch.curves.extend(orbits(answer, side, &ORBIT_TILTS, ORBIT_DURATION)?),
            "tube" => {
                let problem = answer.problem.in_plane();
                let starts = Tube::new(&problem, side, TUBE_CURVES)?
                    .samples
                    .into_iter()
                    .filter_map(|sample| sample.start);
                sketch.curves.extend(to_section(legs, side, starts));
            }
            "mesh" => {
                let center = answer.require_series("a mesh")?.end(side).center();
                let states = center.states(&mesh(answer, side, MESH_DOTS, progress)?);
                sketch.dots.push(states.iter().flat_map(|state| [state.x, state.y, state.z]).collect());
            }
            "flying-mesh" => {
                let end = answer.require_series("a mesh")?.end(side);
                let places = mesh(answer, side, FLYING_DOTS, progress)?;
                let fibers = places.chunks(BATCH).flat_map(|batch| end.on_fibers(batch.iter().copied()));
                sketch.curves.extend(to_section(legs, side, fibers.map(|fiber| fiber.state)));
            }
            _ => return Err(Error::Input(format!("there is no sketch {name:?}"))),
        }
    }
    Ok(sketch)
}

fn orbits(answer: &SolvedSet, side: Side, tilts: &[f64], duration: f64) -> Result<Vec<SketchCurve>> {
    let end = answer.require_series("this picture")?.end(side);
    let rays: Vec<Coordinates> =
        tilts.iter().map(|&tilt| end.slice.direction(tilt, FRAC_PI_2, 0.0)).collect();
    let orbit = |start| SketchCurve {
        positions: positions(&end.center().orbit(start, duration, ORBIT_INTERVAL)),
        side: side as usize,
    };
    Ok(end.center().on_slice(&rays).into_iter().flatten().map(orbit).collect())
}

fn mesh(answer: &SolvedSet, side: Side, points: usize, progress: &Progress) -> Result<Vec<Coordinates>> {
    let mesher = Mesher::new(&answer.require_series("a mesh")?.end(side).slice);
    Ok(mesher.mesh(mesher.spacing_for(points), progress)?.iter().map(|point| point.coordinates).collect())
}

/// The trajectories from some fibers that reach their crossing of the section.
fn to_section(legs: &Legs, side: Side, fibers: impl Iterator<Item = State>) -> Vec<SketchCurve> {
    let mut flights: Vec<Flight> = fibers.map(|fiber| legs.toward_section(side, fiber)).collect();
    let flown = legs.flow.fly_dense(&mut flights);
    let arrived = flown.iter().zip(&flights).filter(|(_, flight)| flight.outcome == Outcome::Section);
    let curve = |(dense, flight): (&crate::flow::DenseFlight, &Flight)| {
        let times = (0..=POINTS_PER_CURVE).map(|i| flight.time * i as f64 / POINTS_PER_CURVE as f64);
        SketchCurve {
            positions: times.flat_map(|time| <[f64; 3]>::from(dense.state_at(time).xyz())).collect(),
            side: side as usize,
        }
    };
    arrived.map(curve).collect()
}

fn newton_frames(answer: &SolvedSet, progress: &Progress) -> Result<Vec<SketchFrame>> {
    let system = &answer.request.system;
    let mut frames = Vec::new();
    for step in newton_history(&answer.problem, answer.require_series("a mesh")?, progress)? {
        let mut curves = Vec::new();
        let mut ends = [nalgebra::Vector3::zeros(); 2];
        for (side, pieces) in step.pieces.iter().enumerate() {
            for samples in pieces.iter().map(|piece| piece.samples(5).collect::<Vec<_>>()) {
                ends[side] = samples[samples.len() - 1].1.xyz();
                curves.push(SketchCurve { positions: positions(&samples), side });
            }
        }
        let gap = (ends[1] - ends[0]).norm() * system.scale();
        let gap = match system.length_km() {
            Some(km) if gap * km < 1e-3 => "under 1 m".into(),
            Some(km) if gap * km < 1.0 => format!("{:.0} m", 1000.0 * gap * km),
            _ => system.spell_length(gap),
        };
        frames.push(SketchFrame {
            curves,
            residual: step.residual,
            ends: ends.iter().flatten().copied().collect(),
            gap,
        });
    }
    Ok(frames)
}
