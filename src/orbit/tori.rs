//! All the tori of one energy of a center manifold, with no series.
//!
//! Lissajous tori surround the vertical orbit. Above some energy quasi-halo tori surround two halos, and a layer of
//! irregular orbits parts the two kinds. A state of the manifold goes in, and the torus through it comes out.

use super::closed::TIME_LIMIT;
use super::curve::{Middle, angle_between, is_in_island};
use super::dome::{Place, azimuth};
use super::neck::Neck;
use super::return_map::ReturnMap;
use super::torus::{OrbitFamily, Torus, TorusMeasure};
use super::torus_family::{Family, Member, spine};
use crate::error::{Error, Result};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::{Field, Point, State, is_planar};
use crate::progress::{Batch, Progress};
use crate::series::univariate::bisect;
use std::f64::consts::FRAC_PI_2;

/// Trials that fall toward the small body are given up this near it, in local units. No orbit of a neck comes so close.
const KEEP_OUT: f64 = 0.01;
/// An orbit this near the top of the dome is the vertical one.
const VERTICAL: f64 = 1e-3;
/// The chaotic layer between the families is exponentially thin in the halo's rotation number. Below this one, or where the
/// families' edges are this near on the spine, it is taken for a line.
const LEAST_CHAOTIC: f64 = 0.5;
const THIN_LAYER: f64 = 2e-3;

pub(crate) struct Tori {
    pub(super) map: ReturnMap,
    lissajous: Family,
    pub(super) islands: Option<Islands>,
}

/// The quasi-halo tori.
pub(super) struct Islands {
    pub family: Family,
    /// The sign of the azimuth at which the northern halo rises.
    pub north: f64,
}

impl Tori {
    /// At a local energy above the point's own.
    pub fn new(field: Field, point: Point, energy: f64, progress: &Progress) -> Result<Self> {
        let neck = Neck::new(field, point, energy, KEEP_OUT)
            .map_err(|_| Error::Failed(format!("the orbits around {point} have outgrown their neck")))?;
        let map = ReturnMap::new(neck, progress)?;
        let Some(halo) = halo_tilt(&map) else {
            let mut lissajous = Family::new(&map, Middle::Vertical, [0.0, FRAC_PI_2], progress)?;
            lissajous.end_at_rim(planar_amplitudes(&map));
            return Ok(Self { map, lissajous, islands: None });
        };
        let [outside, inside] = bisect([0.0, halo], 14, |tilt| is_in_island(&map, spine(&map, tilt)));
        let separatrix = 0.5 * (outside + inside);
        let lissajous = Family::new(&map, Middle::Vertical, [0.0, separatrix], progress)?;
        let place = spine(&map, halo);
        let middle =
            Middle::Halo { place, stretch: stretch(&map, &place, spine(&map, 0.5 * (halo + separatrix))) };
        let family = Family::new(&map, middle, [halo, separatrix], progress)?;
        let islands = Some(Islands { family, north: north(&map, &place) });
        Ok(Self { map, lissajous, islands })
    }

    pub fn neck(&self) -> &Neck {
        &self.map.neck
    }

    /// The tori through up to a batch of states of the center manifold. `None` where a state is too far off it.
    pub fn through(&self, states: &[State]) -> Batch<Option<Torus>> {
        let [behind, ahead] = [-TIME_LIMIT, TIME_LIMIT].map(|limit| {
            let flight =
                |state: &State| Flight::to_crossing(*state, 1, if is_planar(state) { 0.0 } else { limit });
            let mut flights: Batch<Flight> = states.iter().map(flight).collect();
            Flow::free(self.map.neck.flow.field, 2).fly(&mut flights, Tangents::None);
            flights
        });
        let found = |flight: &Flight| {
            (flight.outcome == Outcome::Section).then(|| (flight.time.abs(), self.at_crossing(&flight.state)))
        };
        let torus = |i: usize| match (found(&behind[i]), found(&ahead[i])) {
            _ if is_planar(&states[i]) => Some(self.planar()),
            (Some(last), Some(next)) => Some(blended(last, next)),
            (last, next) => last.or(next).map(|(_, torus)| torus),
        };
        (0..states.len()).map(torus).collect()
    }

    /// The torus through a state that is crossing the plane, upward or downward.
    pub fn at_crossing(&self, crossing: &State) -> Torus {
        self.at_place(&self.map.dome.place(crossing), crossing[5] > 0.0)
    }

    /// The torus that rises at a place of the dome, or whose mirror image does.
    pub(super) fn at_place(&self, place: &Place, is_rising: bool) -> Torus {
        if let Some(member) = self.lissajous.through(place) {
            let family =
                if member.tilt < VERTICAL { OrbitFamily::VerticalLyapunov } else { OrbitFamily::Lissajous };
            return torus(family, member);
        }
        let Some(Islands { family, north }) = &self.islands else { return self.planar() };
        let is_northern = (north * place.y > 0.0) == is_rising;
        let quasi_halo =
            if is_northern { OrbitFamily::NorthernQuasiHalo } else { OrbitFamily::SouthernQuasiHalo };
        let (inside, outside) = (family.edge(), self.lissajous.edge());
        match family.through(place) {
            Some(member) => torus(quasi_halo, member),
            None if family.core().rotation > LEAST_CHAOTIC && inside.tilt - outside.tilt > THIN_LAYER => {
                Torus { rotation: None, ..torus(OrbitFamily::Irregular, outside) }
            }
            // The rotation number falls to zero too steeply here to be told.
            None if is_in_island(&self.map, *place) => Torus { rotation: None, ..torus(quasi_halo, inside) },
            None => Torus { rotation: None, ..torus(OrbitFamily::Lissajous, outside) },
        }
    }

    pub fn planar(&self) -> Torus {
        let amplitudes = planar_amplitudes(&self.map);
        let level = self.lissajous.edge().tilt;
        Torus { family: OrbitFamily::PlanarLyapunov, amplitudes, rotation: None, level }
    }

    pub fn vertical(&self) -> Torus {
        torus(OrbitFamily::VerticalLyapunov, self.lissajous.core())
    }

    /// The northern or the southern halo, if there are halos at this energy.
    pub fn halo(&self, family: OrbitFamily) -> Option<Torus> {
        Some(Torus { rotation: None, ..torus(family, self.islands.as_ref()?.family.core()) })
    }

    pub(super) fn table(&self, family: OrbitFamily) -> Option<&Family> {
        match family {
            OrbitFamily::Lissajous => Some(&self.lissajous),
            OrbitFamily::NorthernQuasiHalo | OrbitFamily::SouthernQuasiHalo => {
                Some(&self.islands.as_ref()?.family)
            }
            _ => None,
        }
    }

    /// The least and the greatest of a measure over a family of tori, if it exists here.
    pub fn range(&self, family: OrbitFamily, measure: TorusMeasure) -> Option<[f64; 2]> {
        let values = self.table(family)?.members().map(|member| member.measure(measure));
        Some(values.fold([f64::MAX, 0.0], |[least, most], value| [least.min(value), most.max(value)]))
    }

    /// The tori of a family that have a value of a measure.
    pub fn with(&self, family: OrbitFamily, measure: TorusMeasure, value: f64) -> Vec<Torus> {
        let members = self.table(family).map(|table| table.with(measure, value)).unwrap_or_default();
        members.into_iter().map(|member| torus(family, member)).collect()
    }
}

fn torus(family: OrbitFamily, Member { tilt, amplitudes, rotation }: Member) -> Torus {
    Torus { family, amplitudes, rotation: Some(rotation).filter(|angle| angle.is_finite()), level: tilt }
}

/// Two crossings of one orbit, each with how far away in time it is, give tori that differ by the table's error. The nearer
/// counts more, so that the result does not jump as a state moves through the plane.
fn blended(first: (f64, Torus), second: (f64, Torus)) -> Torus {
    let ((soon, near), (late, far)) = if first.0 < second.0 { (first, second) } else { (second, first) };
    let share = if near.family == far.family { soon / (soon + late) } else { 0.0 };
    let between = |near: f64, far: f64| near + share * (far - near);
    Torus {
        family: near.family,
        amplitudes: std::array::from_fn(|i| between(near.amplitudes[i], far.amplitudes[i])),
        rotation: near.rotation.map(|angle| between(angle, far.rotation.unwrap_or(angle))),
        level: between(near.level, far.level),
    }
}

fn planar_amplitudes(map: &ReturnMap) -> [f64; 3] {
    let farthest = |along: fn(&State) -> f64| map.rim.iter().map(along).fold(f64::MIN, f64::max);
    [0.5 * (farthest(|state| state.x) + farthest(|state| -state.x)), farthest(|state| state.y), 0.0]
}

/// Where on the spine there is a halo: crossings drift one way around the dome above it, and the other way below it.
fn halo_tilt(map: &ReturnMap) -> Option<f64> {
    const LOOKS: usize = 24;
    let drift = |tilt: f64| {
        let place = spine(map, tilt);
        angle_between(azimuth(&place), azimuth(&map.next(&map.next(&place))))
    };
    let tilt = |look: usize| FRAC_PI_2 * look as f64 / LOOKS as f64;
    let at_top = drift(tilt(1));
    let is_past = |tilt: f64| drift(tilt) * at_top < 0.0;
    let past = (2..=LOOKS).find(|&look| is_past(tilt(look)))?;
    let [above, below] = bisect([tilt(past - 1), tilt(past)], 30, is_past);
    Some(0.5 * (above + below))
}

/// How much taller than wide the curve through `start` is around a halo, as [`Middle::Halo`] measures it.
fn stretch(map: &ReturnMap, halo: &Place, start: Place) -> f64 {
    const CROSSINGS: usize = 2000;
    let mut place = start;
    let mut wide = f64::MIN_POSITIVE;
    let mut tall = 0.0_f64;
    for _ in 0..CROSSINGS {
        place = map.next(&place);
        wide = wide.max((azimuth(&place).abs() - azimuth(halo)).abs());
        tall = tall.max((place.z * place.z - halo.z * halo.z).abs());
    }
    tall / wide
}

/// 1 if the halo that rises at a place goes farther above the plane than below it, and else −1.
fn north(map: &ReturnMap, halo: &Place) -> f64 {
    let arc = |way: f64| Flight {
        is_watched: true,
        ..Flight::to_crossing(map.state(halo), 1, way * map.neck.lyapunov.period)
    };
    let mut arcs = [1.0, -1.0].map(arc);
    Flow::free(map.neck.flow.field, 2).fly(&mut arcs, Tangents::None);
    (arcs[0].max_z - arcs[1].max_z).signum()
}
