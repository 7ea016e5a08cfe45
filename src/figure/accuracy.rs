//! Figures of the error in the orbit.
//!
//! That error is how far the series' own prediction of a trajectory strays from the true one in about one period. It
//! is mapped over a slice, and charted against the energy for several orders.

use super::job::FigureJob;
use super::sheet::{BLUE, GRAY, GREEN, INK, Layer, ORANGE, PURPLE, Panel, RED, Scale, Sheet};
use crate::error::Result;
use crate::manifold::{Branch, Manifold, ReducedFlow};
use crate::model::Point;
use crate::progress::Stage;
use crate::slice::{CenterFlow, Slice};
use crate::study::maps;
use std::sync::Arc;

const ORDERS: [usize; 5] = [10, 15, 20, 25, 30];
const ENERGIES: usize = 10;
/// The charts end this far above L2's energy, in local units: at −1.573 for the Earth and the Moon. A higher energy that is
/// asked for takes its place.
const HIGHEST_EXCESS: f64 = 0.0131;

/// The paper's manifolds: the center-unstable one of L2, and the center-stable one of L1.
const MANIFOLDS: [(Point, Branch, &str); 2] =
    [(Point::L2, Branch::Unstable, "L2, center-unstable"), (Point::L1, Branch::Stable, "L1, center-stable")];

pub(super) fn error_map(job: &mut FigureJob) -> Result<Sheet> {
    let mut panels = Vec::new();
    for (point, branch, title) in MANIFOLDS {
        let Some(center) = job.center(point)? else { continue };
        let layers = Layer::of_map(maps::errors(&center, branch, &job.progress)?);
        panels.push(Panel::map(title, "s₁", "s₂").with(layers));
    }
    let sheet = Sheet::new("The error in the orbit on s₄ = 0, with |T| = 3", &job.request, panels);
    Ok(sheet.with_color_bar("error in the orbit", Scale::Logarithmic))
}

pub(super) fn error_by_order(job: &mut FigureJob) -> Result<Sheet> {
    let FigureJob { study, request, progress, .. } = job;
    let system = &request.system;
    let top = request.scenario.order;
    let mut orders: Vec<usize> = ORDERS.into_iter().filter(|&order| order < top).chain([top]).collect();
    orders.drain(..orders.len().saturating_sub(6));
    let usual = system.local_energy(system.energy_at(Point::L2)) + HIGHEST_EXCESS;
    let highest = usual.max(request.local_energy());

    let mut panels = Vec::new();
    for (point, _, title) in MANIFOLDS {
        let expansion = study.store.expansion(system, point, top, progress)?;
        let own = system.local_energy(system.energy_at(point));
        let mut panel = Panel::chart(title, "energy h", "largest error in the orbit");
        panel.y_scale = Scale::Logarithmic;
        for (&order, color) in orders.iter().zip([ORANGE, GREEN, BLUE, PURPLE, RED, INK]) {
            let manifold = Arc::new(Manifold::new(&expansion, order));
            let reduced = ReducedFlow::new(&expansion, order);
            let mut curve = Vec::new();
            for step in 1..=ENERGIES {
                let done = (order as f64 / top as f64).powi(4) * step as f64 / ENERGIES as f64;
                progress.report(Stage::Orbits, 0.5 * (panels.len() as f64 + done))?;
                let energy = own + (highest - own) * step as f64 / ENERGIES as f64;
                let Some(slice) = Slice::new(&manifold, energy) else { break };
                let error =
                    CenterFlow::new(&slice).largest_error(&reduced, 8, &progress.quiet())? * system.scale();
                curve.push([system.energy_from_local(energy), error.log10()]);
            }
            panel.layers.push(Layer::line(color, 2.0, curve.clone()).named(format!("order {order}")));
            panel.layers.push(Layer::dots(color, 2.5, curve));
        }
        let bound =
            [own, highest].map(|energy| [system.energy_from_local(energy), (1e-4 * system.scale()).log10()]);
        panels.push(panel.with([Layer::line(GRAY, 1.2, bound).named("the paper's bound")]));
    }
    let mut subtitle = format!("{}, |T| = 3, the largest of 104 points of each slice", system.title());
    if highest > usual {
        subtitle += ". A curve ends where its series no longer gives one";
    }
    Ok(Sheet { subtitle, ..Sheet::new("The error in the orbit, by energy and order", request, panels) })
}
