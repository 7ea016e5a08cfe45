//! Figures for choosing among connections: which orbits they join, and at which energies they exist.
//!
//! The paper has neither. The first is drawn from a labeled set, and the second from the atlas.

use super::job::FigureJob;
use super::sheet::{BLUE, GREEN, INK, Layer, Mark, ORANGE, PURPLE, Panel, RED, Sheet};
use crate::error::{Result, require};
use crate::orbit::OrbitFamily;
use crate::scenario::{AtlasFamily, AtlasSample, Connection, Property};
use crate::study::answer::label::label_all;
use crate::text::counted;

/// Enough connections to fill the region.
const DENSE: usize = 4000;

pub(super) fn amplitudes(job: &mut FigureJob) -> Result<Sheet> {
    let mut answer = job.set(DENSE)?;
    label_all(&mut answer, &job.progress)?;
    let (label, size) = job.axis(Property::ZAmplitude);
    let [from, to] = answer.request.points();
    let (across, up) = (format!("leaving {from}: {label}"), format!("reaching {to}: {label}"));
    let spatial = || answer.set.connections.iter().filter(|connection| !connection.planar);
    let place = |connection: &Connection| {
        let [departure, arrival] = connection.orbits();
        Some([departure?, arrival?].map(|orbit| orbit.amplitudes[2] * size))
    };
    let colored = spatial().filter_map(|connection| Some((place(connection)?, job.value(connection))));
    let by_property = Panel::chart("By the connection", &across, &up)
        .with([Layer::colored(Mark::Dots { radius: 2.0 }, colored)]);

    let kinds = |connection: &Connection| {
        connection.orbits().map(|orbit| match orbit.map(|orbit| orbit.family) {
            Some(OrbitFamily::Lissajous) => "Lissajous",
            Some(OrbitFamily::NorthernQuasiHalo | OrbitFamily::SouthernQuasiHalo) => "quasi-halo",
            _ => "",
        })
    };
    let pairs = ["Lissajous", "quasi-halo"].map(|from| ["Lissajous", "quasi-halo"].map(|to| [from, to]));
    let layers = pairs.as_flattened().iter().zip([BLUE, ORANGE, GREEN, RED]).map(|(pair, color)| {
        let dots = spatial().filter(|connection| kinds(connection) == *pair).filter_map(place);
        Layer::dots(color, 2.0, dots).named(pair.join(" to "))
    });
    let by_family = Panel::chart("By the orbits' families", &across, &up)
        .with(layers.filter(|layer| !layer.points.is_empty()));
    Ok(job.colored_sheet("The pairs of orbits that are joined for free", vec![by_property, by_family]))
}

pub(super) fn atlas(job: &mut FigureJob) -> Result<Sheet> {
    let atlas = job.study.atlas(&job.request.scenario, &job.progress)?;
    require!(
        !atlas.families.is_empty(),
        "there is nothing to draw: no family of connections clears the keep-out sphere"
    );
    let keep_out = job.request.keep_out() * job.request.system.scale();
    let panel = |(_, property): (&str, Property)| {
        let (label, size) = job.axis(property);
        let family = |(family, &color): (&AtlasFamily, _)| {
            let bound =
                |end: usize| move |sample: &AtlasSample| [sample.energy, sample.range(property)[end] * size];
            let (low, high) = (family.samples.iter().map(bound(0)), family.samples.iter().map(bound(1)));
            let outline: Vec<_> = low.clone().chain(high.rev()).chain(low.take(1)).collect();
            let contact = family.meets_keep_out.map(|energy| [energy, keep_out * size]);
            [
                Layer::line(color, 2.0, outline).named(counted(family.crossings as usize, "crossing")),
                Layer::new(Mark::Diamonds, INK, contact.filter(|_| property == Property::ClosestApproach))
                    .named("meets the keep-out sphere"),
            ]
        };
        let layers =
            atlas.families.iter().zip([BLUE, ORANGE, GREEN, PURPLE, RED].iter().cycle()).flat_map(family);
        Panel::chart("", "energy h", &label).with(layers.filter(|layer| !layer.points.is_empty()))
    };
    let request = &job.request;
    let subtitle = format!("{}, {} to {}", request.system.title(), atlas.from, atlas.to);
    let title = "The atlas: each family’s least and greatest values";
    Ok(Sheet { subtitle, ..Sheet::new(title, request, Property::NAMED.map(panel).into()) })
}
