//! Results in a few lines, for people.

use heteroclinic::{Connection, ConnectionSet, System};
use std::io::{self, Write};

pub fn connections(out: &mut dyn Write, set: &ConnectionSet, system: &System) -> io::Result<()> {
    let name = system.title();
    writeln!(out, "{name}, {} to {}, h = {}, C = {}", set.from, set.to, set.energy, set.jacobi)?;
    writeln!(out, "{}: {}", format!("{:?}", set.status).to_lowercase(), set.message)?;
    if set.connections.is_empty() {
        return Ok(());
    }

    let planar = set.connections.iter().filter(|connection| connection.planar).count();
    writeln!(out, "\n{:<18}{}, of which {planar} planar", "connections", set.connections.len())?;
    writeln!(out, "{:<18}{}", "crossings", set.crossings)?;
    let range = |property: fn(&Connection) -> f64| {
        set.connections
            .iter()
            .map(property)
            .fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
    };
    let (days, km) = ((system.time_days(), 2, "days"), (system.length_km(), 0, "km"));
    let rows = [
        ("time of flight", range(|c| c.time_of_flight), days),
        ("closest approach", range(|c| c.min_distance), km),
        ("largest |z|", range(|c| c.max_z), km),
    ];
    for (label, (low, high), (unit, decimals, symbol)) in rows {
        let physical =
            unit.map(|unit| format!("  ({:.decimals$} to {:.decimals$} {symbol})", low * unit, high * unit));
        writeln!(out, "{label:<18}{low:.6} to {high:.6}{}", physical.unwrap_or_default())?;
    }
    writeln!(out, "{:<18}at most {:.1e}", "residual", range(|c| c.residual).1)?;
    writeln!(out, "{:<18}at most {:.1e}", "error estimate", range(|c| c.error_estimate).1)
}
