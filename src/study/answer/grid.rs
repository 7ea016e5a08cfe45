//! The paper's regular grid of connections, over all the surfaces of a set. It needs s₁…s₄, and so the series.
//!
//! A spacing goes in, and the connections at its nodes come out.

use super::solved::SolvedSet;
use crate::connection::{Side, series};
use crate::error::{Result, require};
use crate::progress::Progress;
use crate::scenario::Connection;

/// The spacing at which a grid over the whole slice has a million nodes.
pub(crate) fn finest_spacing(solved: &SolvedSet, side: Side) -> Result<f64> {
    Ok(solved.require_series("a grid")?.end(side).unit() * solved.request.system.scale() / 500.0)
}

pub(crate) fn connections(
    solved: &SolvedSet,
    side: Side,
    spacing: f64,
    progress: &Progress,
) -> Result<Vec<Connection>> {
    let ends = solved.require_series("a grid")?;
    let finest = finest_spacing(solved, side)?;
    require!(
        spacing >= finest && spacing.is_finite(),
        "grid spacing {spacing} is out of range: it must be at least {finest:.2e} here"
    );
    let local_spacing = spacing / solved.request.system.scale();
    let mut connections = Vec::new();
    for surface in &solved.surfaces {
        let nodes = series::grid(&solved.problem, ends, surface.corners(), side, local_spacing, progress)?;
        connections.extend(nodes.iter().map(|solution| solved.describe(solution)));
    }
    Ok(connections)
}
