//! The figure of a family of periodic orbits: its members from two sides, and their period and stability.
//!
//! A place with a size marks that member. One with none is the family alone.

use super::geometry::{point_markers, small_body};
use super::job::FigureJob;
use super::sheet::{BLUE, GREEN, INK, Layer, Mark, ORANGE, Panel, RED, Scale, Sheet};
use crate::error::{Error, Result};
use crate::orbit::{ClosedOrbit, Families};
use crate::scenario::{DescribedOrbit, OrbitChoice, Request};
use crate::study::{describe, members, periodic};

/// So many members are drawn in space.
const DRAWN: u32 = 24;

pub(super) fn family(job: &mut FigureJob) -> Result<Sheet> {
    let request = &job.request;
    let (system, scenario) = (&request.system, &request.scenario);
    let families = Families::new(system);
    let place = job.place.unwrap_or_else(|| OrbitChoice::usual(system));
    let (family, chosen) = match place.sizeless_family() {
        Some(name) => (members::family(&families, name)?, None),
        None => {
            let found = periodic::find(&families, scenario, "place", place)?;
            let no_family = || {
                Error::OutOfReach(
                    "the orbit is periodic, but on none of the families that are computed here".into(),
                )
            };
            (
                found.member.ok_or_else(no_family)?.0,
                Some((found.orbit, describe::one(system, scenario, &found, place))),
            )
        }
    };
    let rows = describe::list(system, scenario, family, &job.progress)?;
    let drawn: Vec<ClosedOrbit> = (0..DRAWN)
        .filter_map(|rib| Some(family.closed(&family.at((f64::from(rib) + 0.5) / f64::from(DRAWN))?)))
        .collect();
    let label = place.to_string();

    let in_space = |title: &str, axes: [usize; 2]| {
        let [across, up] = axes.map(|axis| ["x", "y", "z"][axis]);
        let line = |orbit: &ClosedOrbit, color, width| Layer::line(color, width, curve(request, orbit, axes));
        let panel = Panel::map(title, across, up)
            .with(drawn.iter().map(|orbit| line(orbit, BLUE, 0.8).faded(0.6).named("members")))
            .with(chosen.iter().map(|(orbit, _)| line(orbit, RED, 2.2).named(&label)))
            .with([small_body(request, axes)]);
        if axes == [0, 1] { panel.with(point_markers(request)) } else { panel }
    };
    let (days, period) = system.time_days().map_or((1.0, "period"), |days| (days, "period, days"));
    let (km, closest) =
        system.length_km().map_or((1.0, "closest approach"), |km| (km, "closest approach, km"));
    let chart = |title: &str, [across, up]: [&str; 2], dot: &dyn Fn(&DescribedOrbit) -> [f64; 2]| {
        let marked = rows.iter().filter(|row| row.bifurcation.is_some()).map(dot);
        let layers = [
            Layer::line(INK, 1.8, rows.iter().map(dot)),
            Layer::new(Mark::Markers, GREEN, [dot(&rows[0])]).named("first member"),
            Layer::new(Mark::Diamonds, ORANGE, marked).named("bifurcations"),
            Layer::new(Mark::Markers, RED, chosen.iter().map(|(_, orbit)| dot(orbit))),
        ];
        Panel::chart(title, across, up).with(layers.into_iter().filter(|layer| !layer.points.is_empty()))
    };
    let stability = chart("Stability", [period, "stability index"], &|row| {
        [row.period * days, row.stability_index.log10()]
    });
    let panels = vec![
        in_space("From above", [0, 1]),
        if family.name.family.is_planar() {
            chart("Closest approach", [period, closest], &|row| [row.period * days, row.min_distance * km])
        } else {
            in_space("From the side", [0, 2])
        },
        chart("Energy", [period, "Jacobi constant"], &|row| [row.period * days, row.jacobi]),
        Panel { y_scale: Scale::Logarithmic, ..stability },
    ];
    let subtitle = format!("{}. {}", system.title(), members::spell_edges(system, family));
    Ok(Sheet { subtitle, ..Sheet::new(format!("The {} orbits", family.name), request, panels) })
}

fn curve(request: &Request, orbit: &ClosedOrbit, axes: [usize; 2]) -> Vec<[f64; 2]> {
    let turn = orbit.turn(request.system.field());
    turn.samples(4).map(|(_, state)| axes.map(|axis| request.in_frame(&state)[axis])).collect()
}
