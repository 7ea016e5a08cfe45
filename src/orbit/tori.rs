//! All the tori of a slice. They form one-parameter families, so a table by the second integral describes them.
//!
//! Short flights from all over the slice give the integral and each level's extent. After that, one flight to the
//! plane tells the torus of any point.

use super::integral::Integral;
use super::series_orbits::has_halos;
use super::torus::{Extent, OrbitFamily, Torus};
use crate::error::{Error, Result};
use crate::flow::{Flight, Flow, Outcome, Tangents};
use crate::model::State;
use crate::progress::{Progress, Stage};
use crate::series::Coordinates;
use crate::slice::{CenterFlow, RETURN_LIMIT, Slice};
use std::f64::consts::{FRAC_PI_2, PI, TAU};

/// Terms of the center manifold below this cannot change an amplitude's fifth digit.
const NEGLIGIBLE: f64 = 1e-8;
/// The series fail first beside the small body. A sample is left out where their last two orders move it this much:
/// orbits from the other samples pass there too.
const LARGEST_SHIFT: f64 = 1e-5;
/// The portrait is sampled on rays from the vertical orbit to the rim.
const RAYS: usize = 32;
const RAY_POINTS: usize = 20;
/// Every torus is highest on the curve where orbits cross y = 0 at right angles, so that is sampled finely.
const MIRROR_POINTS: usize = 160;
/// The tilt that stands for the rim: the vertical motion is linear there, but it still crosses the plane.
const RIM_TILT: f64 = 1e-5;
const ROWS: usize = 64;

/// An orbit's integral may change by this many times the usual drift.
const UNCERTAIN_DRIFTS: f64 = 3.0;
/// Within this of 1, the integral is the vertical orbit's own.
const VERTICAL: f64 = 1e-6;

/// Which torus a point is on.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Level {
    /// The second integral.
    pub value: f64,
    /// On a quasi-halo, whether it is the northern one.
    pub is_northern: bool,
}

pub(crate) struct Tori {
    flow: CenterFlow,
    integral: Integral,
    /// The integral at the halos, or 0 without them.
    lowest: f64,
    /// The sign of s₂ where the northern halo rises through the plane.
    north: f64,
    /// The amplitudes at [`row_share`]s of the way from the separatrix to the vertical orbit, and to the halos.
    tables: [Vec<[f64; 3]>; 2],
    planar: [f64; 3],
}

/// A point of the slice, its next crossing of the plane, and the orbit's extent on the way there.
#[derive(Clone, Copy)]
struct RayPoint {
    start: Coordinates,
    crossing: Coordinates,
    extent: Extent,
    height: f64,
}

/// Rows crowd at both ends, where amplitudes go as square roots.
fn row_share(row: usize) -> f64 {
    0.5 - 0.5 * (PI * row as f64 / ROWS as f64).cos()
}

fn tilt(index: usize, points: usize) -> f64 {
    (FRAC_PI_2 * index as f64 / (points - 1) as f64).max(RIM_TILT)
}

impl Tori {
    pub fn new(slice: &Slice, progress: &Progress) -> Result<Self> {
        let [flow, shorter] = [0, 2]
            .map(|dropped| CenterFlow::pruned(slice, (slice.manifold.order - dropped).max(1), NEGLIGIBLE));
        let spokes = |phases: &[f64], vertical: f64, points: usize| {
            let spoke =
                |&phase: &f64| (0..points).map(move |i| slice.direction(tilt(i, points), phase, vertical));
            let rays: Vec<Coordinates> = phases.iter().flat_map(spoke).collect();
            progress.quiet().map_batches(Stage::Orbits, &rays, None, |rays, samples| {
                sample([&flow, &shorter], rays, samples)
            })
        };
        let rays =
            spokes(&std::array::from_fn::<_, RAYS, _>(|i| TAU * i as f64 / RAYS as f64), 0.0, RAY_POINTS)?;
        let mirrors = spokes(&[0.0, PI], -FRAC_PI_2, MIRROR_POINTS)?;

        let steps: Vec<_> = rays.iter().flatten().map(|sample| [sample.start, sample.crossing]).collect();
        let anchor = |(i, sample): (usize, &Option<RayPoint>)| {
            Some(((*sample)?.start, tilt(i, RAY_POINTS).sin().powi(2)))
        };
        let far_side = if slice.manifold.point.side() > 0.0 { 0 } else { RAYS / 2 * RAY_POINTS };
        let rim: Vec<_> = rays
            .iter()
            .step_by(RAY_POINTS)
            .flatten()
            .flat_map(|sample| [sample.start, sample.crossing])
            .collect();
        let anchors: Vec<_> = rays[far_side..][..RAY_POINTS].iter().enumerate().filter_map(anchor).collect();
        let integral = Integral::fit(&steps, &rim, &anchors).ok_or_else(|| {
            Error::Failed(format!("the orbits around {} could not be told apart", slice.manifold.point))
        })?;

        let level = |sample: &RayPoint| integral.at(&sample.crossing);
        let halo = mirrors
            .iter()
            .flatten()
            .min_by(|a, b| level(a).total_cmp(&level(b)))
            .filter(|_| has_halos(&flow));
        let lowest = halo.map_or(0.0, |halo| level(halo).min(0.0));
        // A halo is northern if the higher of its two sides is above the plane, and these samples start there.
        let top = |spoke: &[Option<RayPoint>]| {
            spoke.iter().flatten().min_by(|a, b| level(a).total_cmp(&level(b))).copied()
        };
        let highest =
            mirrors.chunks(MIRROR_POINTS).filter_map(top).max_by(|a, b| a.height.total_cmp(&b.height));
        let north = highest.map_or(1.0, |halo| (halo.crossing[1] * halo.crossing[2]).signum());

        let [rays, mirrors] = [(rays, RAY_POINTS), (mirrors, MIRROR_POINTS)].map(|(samples, points)| {
            let spoke = |samples: &[Option<RayPoint>]| {
                let levels = samples.iter().enumerate().filter_map(|(i, sample)| {
                    let exact = [(0, 0.0), (points - 1, 1.0)].into_iter().find(|&(end, _)| end == i);
                    sample.map(|sample| {
                        (exact.map_or(level(&sample).max(lowest), |(_, value)| value), sample.extent)
                    })
                });
                levels.collect::<Vec<_>>()
            };
            samples.chunks(points).map(spoke).collect::<Vec<_>>()
        });
        let amplitudes = |level: f64| {
            let (mut extent, on_mirror) = (extent_at(&rays, level), extent_at(&mirrors, level));
            extent.widen(on_mirror);
            extent.0[3] = on_mirror.0[3];
            extent.amplitudes().map(|amplitude| amplitude.max(0.0))
        };
        let tables =
            [1.0, lowest].map(|end| (0..=ROWS).map(|row| amplitudes(end * row_share(row))).collect());
        let mut planar = Extent::EMPTY;
        for &(_, extent) in rays.iter().filter_map(|spoke| spoke.first()) {
            planar.widen(extent);
        }
        let [x, y, _] = planar.amplitudes();
        Ok(Self { flow, integral, lowest, north, tables, planar: [x, y, 0.0] })
    }

    /// The level of each point. `None` for a planar one, which never crosses the plane.
    pub fn levels(&self, points: &[Coordinates]) -> Vec<Option<Level>> {
        let mut flights = to_plane(&self.flow, points);
        Flow::free(self.flow.slice.manifold.field, 2).fly(&mut flights, Tangents::None);
        let crossings = self.flow.coordinates(flights.iter().map(|flight| flight.state));
        let level = |(s, flight): (&Coordinates, &Flight)| {
            let (value, is_northern) = (self.integral.at(s), self.north * s[1] * s[2] > 0.0);
            (flight.outcome == Outcome::Section).then_some(Level { value, is_northern })
        };
        crossings.iter().zip(&flights).map(level).collect()
    }

    /// The torus of each point.
    pub fn through(&self, points: &[Coordinates]) -> Vec<Option<Torus>> {
        let torus = |(s, level): (&Coordinates, Option<Level>)| match level {
            _ if s[2] == 0.0 && s[3] == 0.0 => Some(self.planar()),
            level => level.map(|level| self.torus(level)),
        };
        points.iter().zip(self.levels(points)).map(torus).collect()
    }

    /// Levels closer than this cannot be told apart.
    pub fn uncertainty(&self) -> f64 {
        UNCERTAIN_DRIFTS * self.integral.drift
    }

    pub fn planar(&self) -> Torus {
        Torus { family: OrbitFamily::PlanarLyapunov, amplitudes: self.planar }
    }

    pub fn vertical(&self) -> Torus {
        self.torus(Level { value: 1.0, is_northern: false })
    }

    pub fn torus(&self, Level { value, is_northern }: Level) -> Torus {
        let has_halos = self.lowest < 0.0;
        let family = if has_halos && value.abs() < self.uncertainty() {
            OrbitFamily::Irregular
        } else if has_halos && value < 0.0 {
            if is_northern { OrbitFamily::NorthernQuasiHalo } else { OrbitFamily::SouthernQuasiHalo }
        } else if value > 1.0 - VERTICAL {
            OrbitFamily::VerticalLyapunov
        } else {
            OrbitFamily::Lissajous
        };
        let (table, share) = if has_halos && value < 0.0 {
            (&self.tables[1], value / self.lowest)
        } else {
            (&self.tables[0], value)
        };
        let place = (1.0 - 2.0 * share.clamp(0.0, 1.0)).acos() / PI * ROWS as f64;
        let row = (place as usize).min(ROWS - 1);
        let between = |i: usize| table[row][i] + (place - row as f64) * (table[row + 1][i] - table[row][i]);
        Torus { family, amplitudes: std::array::from_fn(between) }
    }

    /// The levels at which a family of tori has its least and its greatest z amplitude, if it exists here.
    pub fn span(&self, family: OrbitFamily) -> Option<[Level; 2]> {
        let values = match family {
            OrbitFamily::Lissajous => [0.0, 1.0],
            OrbitFamily::NorthernQuasiHalo | OrbitFamily::SouthernQuasiHalo if self.lowest < 0.0 => {
                [self.lowest, 0.0]
            }
            _ => return None,
        };
        Some(values.map(|value| Level { value, is_northern: family == OrbitFamily::NorthernQuasiHalo }))
    }

    /// s₁ and s₂ of points all along a torus's curve in the portrait.
    #[cfg(target_arch = "wasm32")]
    pub fn contour(&self, level: Level) -> Vec<[f64; 2]> {
        const PARTS: usize = 48;
        let rim = self.flow.rim();
        let edges =
            rim.windows(2).flat_map(|pair| (0..4).map(|i| pair[0].lerp(&pair[1], f64::from(i) / 4.0)));
        let mut dots = Vec::new();
        for edge in
            edges.filter(|edge| level.value >= 0.0 || (self.north * edge[1] > 0.0) == level.is_northern)
        {
            let excess: [f64; PARTS + 1] =
                std::array::from_fn(|i| self.integral.at(&(edge * (i as f64 / PARTS as f64))) - level.value);
            let roots = (0..PARTS)
                .filter(|&i| excess[i] * excess[i + 1] < 0.0)
                .map(|i| i as f64 + excess[i] / (excess[i] - excess[i + 1]));
            dots.extend(roots.map(|place| <[f64; 2]>::from(edge.xy() * (place / PARTS as f64))));
        }
        dots
    }

    /// The level within a span that has a z amplitude, or comes nearest to it.
    pub fn level_with(&self, [mut low, mut high]: [Level; 2], z_amplitude: f64) -> Level {
        for _ in 0..50 {
            let middle = Level { value: 0.5 * (low.value + high.value), ..low };
            if self.torus(middle).amplitudes[2] < z_amplitude {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }
}

fn to_plane(flow: &CenterFlow, points: &[Coordinates]) -> Vec<Flight> {
    flow.states(points).into_iter().map(|state| Flight::to_crossing(state, 1, RETURN_LIMIT)).collect()
}

fn sample([flow, shorter]: [&CenterFlow; 2], rays: &[Coordinates], samples: &mut [Option<RayPoint>]) {
    let on_slice = flow.on_slice(rays);
    let points: Vec<Coordinates> =
        on_slice.iter().zip(rays).map(|(point, ray)| point.unwrap_or(*ray)).collect();
    let mut flights = to_plane(flow, &points);
    let is_sound = |(flight, rougher): (&Flight, State)| (flight.state - rougher).norm() < LARGEST_SHIFT;
    let are_sound: Vec<bool> = flights.iter().zip(shorter.states(&points)).map(is_sound).collect();
    // A state that rounding has left just below the plane would cross it at once.
    for (flight, ray) in flights.iter_mut().zip(rays) {
        if ray[3] == 0.0 {
            flight.state.z = 0.0;
        }
    }
    let heights: Vec<f64> = flights.iter().map(|flight| flight.state.z).collect();
    let mut extents = vec![Extent::EMPTY; rays.len()];
    Flow::free(flow.slice.manifold.field, 2)
        .fly_observed(&mut flights, &mut |i, step| _ = extents[i].cover(step));
    for (i, crossing) in flow.coordinates(flights.iter().map(|flight| flight.state)).into_iter().enumerate() {
        let sample = |start| RayPoint { start, crossing, extent: extents[i], height: heights[i] };
        samples[i] =
            on_slice[i].filter(|_| are_sound[i] && flights[i].outcome == Outcome::Section).map(sample);
    }
}

/// The extent of a torus: the widest of those at the places where spokes cross its level.
fn extent_at(spokes: &[Vec<(f64, Extent)>], level: f64) -> Extent {
    let mut widest = Extent::EMPTY;
    for pair in spokes.iter().flat_map(|spoke| spoke.windows(2)) {
        let [(from, Extent(before)), (to, Extent(after))] = [pair[0], pair[1]];
        if (from - level) * (to - level) <= 0.0 && from != to {
            let share = (level - from) / (to - from);
            let mut between: [f64; 4] = std::array::from_fn(|i| before[i] + share * (after[i] - before[i]));
            // Near the plane the integral goes as the square of the height.
            between[3] = (before[3].powi(2) + share * (after[3].powi(2) - before[3].powi(2))).sqrt();
            widest.widen(Extent(between));
        }
    }
    widest
}
