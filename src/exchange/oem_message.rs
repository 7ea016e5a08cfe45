//! What the OEM file of an itinerary holds: its comments, and its states along axes that do not turn.

use super::conventions::Physical;
use super::{forces, oem};
use crate::error::{Result, require};
use crate::itinerary::{Axes, Itinerary, Model};
use crate::model::System;
use crate::scenario::{Export, center_name};
use crate::text::{check_range, listed};

/// OEM wants dated states in axes that do not turn, so an ideal flight's turning frame is undone.
pub(super) fn oem_message(itinerary: &Itinerary, export: &Export) -> Result<oem::Message> {
    let Itinerary { model, coasts, description, .. } = itinerary;
    let name = description.name.clone();
    let is_uneven = description.tracked.is_some();
    let mut message = match model {
        Model::Ephemeris { sky, clock } => {
            let comments = forces::comments(itinerary, sky);
            let center = sky.bodies.center().to_uppercase();
            oem::Message {
                comments,
                name,
                center,
                epoch: sky.epoch,
                clock: *clock,
                segments: coasts.clone(),
                is_uneven,
            }
        }
        Model::Circular { system, .. } => {
            let unit = Physical::of(system, "format oem")?;
            // Readers refuse a name that is no real body's.
            let named = System::named_near(system.mass_ratio());
            let [large, small] = named.unwrap_or(&System::EARTH_MOON).body_names();
            let center = center_name(export.center_name.as_ref().unwrap_or(&small))?;
            let is_around_large = named.is_some() && center.eq_ignore_ascii_case(&large);
            let epoch = export.date()?;
            let starts_at_epoch = export.leg.is_none() && itinerary.span()[0] == 0.0;
            let start = if starts_at_epoch { "START_TIME".into() } else { epoch.spell(export.time_system) };
            let mut comments = ideal_comments(system, unit, &start, is_around_large);
            comments.push(description.comment.clone());
            if named.is_none() && export.center_name.is_none() {
                comments.push(
                    "CENTER_NAME is only a stand-in that readers know: the small body has no name.".into(),
                );
            }
            let dated = |&(time, state): &(f64, [f64; 6])| {
                let state = model.along(Axes::Inertial, (time, state));
                (
                    time * unit.seconds,
                    unit.state(if is_around_large { from_large_body(time, state) } else { state }),
                )
            };
            let segments = coasts.iter().map(|coast| coast.iter().map(dated).collect()).collect();
            oem::Message { comments, name, center, epoch, clock: export.time_system, segments, is_uneven }
        }
    };
    if let Some(leg) = export.leg {
        check_range("leg", leg, [1, coasts.len()])?;
        let takes_time = |leg: &usize| {
            let states = &message.segments[leg - 1];
            states[states.len() - 1].0 - states[0].0 >= 2e-6
        };
        let others: Vec<String> = (1..=coasts.len()).filter(takes_time).map(|leg| leg.to_string()).collect();
        require!(
            takes_time(&leg),
            "leg {leg} takes no time, since its burn is right at an orbit: take another. It counts the coasts before and after each burn, and those that take time are {}",
            if others.is_empty() { "none".into() } else { listed(&others) }
        );
        let alone = message.segments.swap_remove(leg - 1);
        message.segments = vec![alone];
        message.comments.push(format!("This file holds only segment {leg} of {}.", coasts.len()));
    }
    message.comments.push(format!("Link: {}", description.link));
    Ok(message)
}

/// A nondimensional state around the small body, as seen from the large one. That is a unit away, toward −x at time 0.
pub(super) fn from_large_body(time: f64, [x, y, z, vx, vy, vz]: [f64; 6]) -> [f64; 6] {
    let (sin, cos) = time.sin_cos();
    [x + cos, y + sin, z, vx - sin, vy + cos, vz]
}

fn ideal_comments(
    system: &System,
    Physical { km, seconds }: Physical,
    start: &str,
    is_around_large: bool,
) -> Vec<String> {
    let [large, small] = system.body_names().map(|name| name.to_uppercase());
    let origin = if is_around_large { &large } else { &small };
    let problem =
        if system.is_hill() { "Hill's problem" } else { "the circular restricted three-body problem" };
    vec![
        format!("This is no ephemeris trajectory: it solves {problem}."),
        "The bodies' idealized circular orbit lies in the xy plane of the frame, counterclockwise about +z."
            .into(),
        format!(
            "At {start} the line from {large} to {small} points along +x. That is not where they really are."
        ),
        format!("Origin: the center of {origin}. The axes do not rotate. Units: km and km/s."),
        format!(
            "Mass ratio {:?}, unit of length {km:?} km, unit of time {seconds:?} s.",
            system.mass_ratio()
        ),
    ]
}
