//! From a halo to an OEM file: its quickest free route, flown among the real Sun, Earth and Moon.
//!
//! `cargo run --release --example halo > halo.oem`

use heteroclinic::{EphemerisQuery, Export, Format, OrbitFamily, Progress, RouteQuery, Scenario, Study};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (mut study, progress) = (Study::default(), Progress::default());

    // The halo is named by its z amplitude in km, which sets the energy.
    let mut query = RouteQuery::default();
    query.departure = Some((OrbitFamily::NorthernHalo, 15_250.0));
    let routes = study.routes(&Scenario::default(), &query, &progress)?;
    eprintln!("{}", routes.set.message);

    let answer = study.reopen(routes.set, &progress)?;
    let quickest = answer.set().connections.first().ok_or("there is no such route")?;
    let flight = answer.ephemeris_flight(quickest, &EphemerisQuery::at("2030-01-31"), &progress)?;
    eprintln!("{}", flight.message());

    let mut export = Export::default();
    export.format = Format::Oem;
    Ok(export.write_ephemeris_flight(&flight, std::io::stdout())?)
}
