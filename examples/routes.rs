//! Finds the free routes between two chosen orbits, and prints the quickest as a CCSDS OEM file.
//!
//! `cargo run --release --example routes > transfer.oem`

use heteroclinic::{Export, Format, OrbitFamily, Progress, RouteQuery, Scenario, Study};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let progress = Progress::default();
    let answer = Study::default().connections(&Scenario::at_energy(-1.575), &progress)?;

    // Orbits are named by their family and their z amplitude in km.
    let mut query = RouteQuery::default();
    query.departure = Some((OrbitFamily::NorthernQuasiHalo, 11_500.0));
    query.arrival = Some((OrbitFamily::SouthernQuasiHalo, 29_500.0));
    let routes = answer.routes(&query, &progress)?;
    eprintln!("{}", routes.set.message);

    let quickest = routes.set.connections.first().ok_or("there is no such route")?;
    let mut export = Export::default();
    (export.format, export.epoch) = (Format::Oem, Some("2030-01-01T00:00:00".into()));
    Ok(export.write_trajectory(&routes.set, quickest, &answer.trajectory(quickest)?, std::io::stdout())?)
}
