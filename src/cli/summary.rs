//! Results in a few lines, for people.
//!
//! They are what a command prints when no file or format is asked for. Programs should read the data instead.

use heteroclinic::{
    Atlas, CatalogOrbit, Connection, ConnectionSet, DescribedOrbit, OrbitCatalog, Orbits, Property, Routes,
    Scenario, System, Transfer, Transfers,
};
use std::io::{self, Write};

fn system_of(scenario: &Scenario) -> io::Result<System> {
    scenario.system().map_err(io::Error::other)
}

fn heading(out: &mut dyn Write, set: &ConnectionSet) -> io::Result<()> {
    writeln!(out, "{}", set.heading().map_err(io::Error::other)?)
}

pub fn connections(out: &mut dyn Write, set: &ConnectionSet) -> io::Result<()> {
    let system = system_of(&set.scenario)?;
    heading(out, set)?;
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
    let rows = [
        ("time of flight", range(|c| c.time_of_flight), (system.time_days(), 2, "days")),
        ("closest approach", range(|c| c.min_distance), (system.length_km(), 0, "km from the center")),
        ("largest |z|", range(|c| c.max_z), (system.length_km(), 0, "km")),
    ];
    for (label, (low, high), (unit, decimals, symbol)) in rows {
        let physical =
            unit.map(|unit| format!("  ({:.decimals$} to {:.decimals$} {symbol})", low * unit, high * unit));
        writeln!(out, "{label:<18}{low:.6} to {high:.6}{}", physical.unwrap_or_default())?;
    }
    writeln!(out, "{:<18}at most {:.1e}", "residual", range(|c| c.residual).1)?;
    let unknown = set.connections.iter().filter(|one| !one.error_estimate.is_finite()).count();
    if unknown > 0 {
        writeln!(out, "{:<18}unknown for {unknown} of them", "error estimate")?;
    } else {
        let (_, error) = range(|c| c.error_estimate);
        // One digit is all that an estimate has.
        let meters =
            system.length_km().and_then(|km| format!("{:.0e}", 1000.0 * km * error).parse::<f64>().ok());
        let physical = meters.map(|meters| format!("  (about {meters} m)")).unwrap_or_default();
        writeln!(out, "{:<18}at most {error:.1e}{physical}", "error estimate")?;
    }
    pieces(out, set)
}

/// Only a set around the large body lists any.
fn pieces(out: &mut dyn Write, set: &ConnectionSet) -> io::Result<()> {
    if set.pieces.is_empty() {
        return Ok(());
    }
    writeln!(out)?;
    let mut row = |[number, name, status, size, shape, tilt, time]: [&str; 7]| {
        writeln!(out, "{number:<7}{name:<11}{status:<9}{size:<18}{shape:<18}{tilt:<16}{time}")
    };
    row(["piece", "resonance", "status", "semimajor axis", "eccentricity", "inclination", "time of flight"])?;
    let range = |[least, most]: [f64; 2], decimals: usize| format!("{least:.decimals$} to {most:.decimals$}");
    for (piece, number) in set.pieces.iter().zip(set.scenario.piece.unwrap_or(1)..) {
        row([
            &number.to_string(),
            &piece.resonance.to_string(),
            &format!("{:?}", piece.status).to_lowercase(),
            &range(piece.semimajor_axis, 4),
            &range(piece.eccentricity, 4),
            &format!("{}°", range(piece.inclination_deg, 2)),
            &range(piece.time_of_flight, 3),
        ])?;
    }
    Ok(())
}

fn table(out: &mut dyn Write, connections: &[Connection], system: &System) -> io::Result<()> {
    let Some(first) = connections.first() else { return Ok(()) };
    let are_mixed = connections.iter().any(|one| one.crossings != first.crossings);
    let mut row = |[number, time, distance, leaves, reaches, note]: [&str; 6]| {
        let line = format!("{number:>3}  {time:>14}  {distance:>16}  {leaves:<33} {reaches:<33} {note}");
        writeln!(out, "{}", line.trim_end())
    };
    let last_heading = if are_mixed { "crossings" } else { "" };
    row(["", "time of flight", "closest approach", "leaves (z amplitude)", "reaches", last_heading])?;
    connections.iter().zip(1..).try_for_each(|(one, number)| {
        let [time, distance, leaves, reaches] = system.spell_route(one);
        let note = match one.crossings.filter(|_| are_mixed) {
            Some(crossings) => crossings.to_string(),
            None if one.exact => "exact".into(),
            None => String::new(),
        };
        row([&number.to_string(), &time, &distance, &leaves, &reaches, &note])
    })
}

pub fn routes(out: &mut dyn Write, routes: &Routes) -> io::Result<()> {
    let system = &system_of(&routes.set.scenario)?;
    heading(out, &routes.set)?;
    writeln!(out, "{}\n", routes.set.message)?;
    if let Some(nearest) = &routes.nearest {
        writeln!(out, "The nearest pair of orbits that has one:")?;
        return table(out, std::slice::from_ref(nearest), system);
    }
    let are_few = routes.set.connections.iter().any(|one| one.exact);
    if are_few || (routes.departure_orbit.is_some() && routes.arrival_orbit.is_some()) {
        return table(out, &routes.set.connections, system);
    }
    for (verb, chosen, ranges) in [
        ("leaves", routes.departure_orbit, &routes.departures),
        ("reaches", routes.arrival_orbit, &routes.arrivals),
    ] {
        for range in ranges {
            let [least, most] = range.z_amplitude.map(|size| system.spell_length(size));
            let sizes = if chosen.is_some() || least == most { least } else { format!("{least} to {most}") };
            writeln!(out, "{verb:<9}{:<21}z amplitude {sizes}", range.family)?;
        }
    }
    Ok(())
}

pub fn nearest(out: &mut dyn Write, set: &ConnectionSet) -> io::Result<()> {
    heading(out, set)?;
    writeln!(out, "{}\n", set.message)?;
    table(out, &set.connections, &system_of(&set.scenario)?)
}

pub fn orbits(out: &mut dyn Write, list: &Orbits) -> io::Result<()> {
    let system = system_of(&list.scenario)?;
    writeln!(out, "{}\n{}\n", system.heading(""), list.message)?;
    match &list.orbits[..] {
        [orbit] => one_orbit(out, &system, list, orbit),
        members => family(out, &system, members),
    }
}

fn one_orbit(out: &mut dyn Write, system: &System, list: &Orbits, orbit: &DescribedOrbit) -> io::Result<()> {
    let mut row = |label: &str, value: String| writeln!(out, "{label:<18}{value}");
    let with_km = |length: f64| match system.length_km() {
        Some(_) => format!("{length:.9}  ({})", system.spell_length(length)),
        None => format!("{length:.9}"),
    };
    let days = system.time_days().map(|_| format!("  ({})", system.spell_time(orbit.period)));
    row("place", orbit.place.clone())?;
    row("period", format!("{:.9}{}", orbit.period, days.unwrap_or_default()))?;
    row("Jacobi constant", format!("{:.9}", orbit.jacobi))?;
    row("stability index", format!("{:.6}", orbit.stability_index))?;
    for (axis, amplitude) in ["x", "y", "z"].into_iter().zip(orbit.amplitudes) {
        row(&format!("{axis} amplitude"), with_km(amplitude))?;
    }
    row("closest approach", with_km(orbit.min_distance))?;
    row("farthest", with_km(orbit.max_distance))?;
    let frame = format!("{:?}", list.frame).to_lowercase();
    row(&format!("state ({frame})"), orbit.state.map(|value| format!("{value:.12}")).join(" "))
}

/// Some of its members, and all its bifurcations.
fn family(out: &mut dyn Write, system: &System, members: &[DescribedOrbit]) -> io::Result<()> {
    const EVERY: usize = 6;
    let mut row = |number: &str, [period, jacobi, index, size, closest, farthest]: [&str; 6], mark: &str| {
        let line = format!(
            "{number:>3}  {period:>12}  {jacobi:>12}  {index:>9}  {size:>14}  {closest:>14}  {farthest:>14}  {mark}"
        );
        writeln!(out, "{}", line.trim_end())
    };
    let size = if members.iter().all(|one| one.amplitudes[2] == 0.0) { "y amplitude" } else { "z amplitude" };
    row("row", ["period", "Jacobi", "stability", size, "closest", "farthest"], "bifurcation")?;
    for (index, one) in members.iter().enumerate() {
        if index % EVERY == 0 || index + 1 == members.len() || one.bifurcation.is_some() {
            let mark = one.bifurcation.map(|kind| kind.to_string()).unwrap_or_default();
            row(&(index + 1).to_string(), system.spell_measures(one).each_ref().map(String::as_str), &mark)?;
        }
    }
    writeln!(out, "All {} rows, with their states, are in the data, with --output.", members.len())
}

pub fn transfers(out: &mut dyn Write, list: &Transfers) -> io::Result<()> {
    const ROWS: usize = 20;
    let system = system_of(&list.scenario)?;
    writeln!(out, "{}", system.heading(""))?;
    for (verb, orbit) in [("from", &list.departure_orbit), ("to", &list.arrival_orbit)] {
        writeln!(out, "{verb:<6}{}", system.spell_periodic(orbit))?;
    }
    writeln!(out, "{}", list.message)?;
    if list.transfers.is_empty() {
        return Ok(());
    }
    writeln!(out)?;
    let has_planes = list.departure_orbit.parking.is_some() || list.arrival_orbit.parking.is_some();
    if has_planes || list.transfers.iter().any(|one| one.burns.len() > 1) {
        return burns_table(out, list, if has_planes { "inclination at node" } else { "" });
    }
    single_burns_table(out, list, &list.transfers[..list.transfers.len().min(ROWS)])?;
    if list.transfers.len() > ROWS {
        writeln!(out, "The other {} are in the data, with --output.", list.transfers.len() - ROWS)?;
    }
    if list.trade.len() > 1 && !list.trade.iter().rev().eq(&list.transfers) {
        writeln!(out, "\nThe least cost for each time of flight:")?;
        single_burns_table(out, list, &list.trade)?;
    }
    Ok(())
}

fn single_burns_table(out: &mut dyn Write, list: &Transfers, some: &[Transfer]) -> io::Result<()> {
    let mut row = |[number, cost, time, when, place, closest]: [&str; 6]| {
        writeln!(out, "{number:>3}  {cost:>12}  {time:>14}  {when:>12}  {place:>20}  {closest:>16}")
    };
    row(["", "burn", "time of flight", "burns after", "from the small body", "closest approach"])?;
    for one in some {
        let [cost, time, when, place, closest] = list.spell(one).map_err(io::Error::other)?;
        row([&list.row_of(one).unwrap_or_default().to_string(), &cost, &time, &when, &place, &closest])?;
    }
    Ok(())
}

/// With a line for each burn. The last column has the planes of any parking orbits.
fn burns_table(out: &mut dyn Write, list: &Transfers, planes_title: &str) -> io::Result<()> {
    let mut row = |[number, cost, time, closest, planes]: [&str; 5], [size, when, place]: [&str; 3]| {
        let line = format!(
            "{number:>3}  {cost:>11}  {time:>14}  {closest:>16}  {size:>11}  {when:>12}  {place:>19}  {planes}"
        );
        writeln!(out, "{}", line.trim_end())
    };
    row(
        ["", "cost", "time of flight", "closest approach", planes_title],
        ["burn", "after", "from the small body"],
    )?;
    for (one, number) in list.transfers.iter().zip(1..) {
        let [cost, time, _, _, closest] = list.spell(one).map_err(io::Error::other)?;
        let whole = [number.to_string(), cost, time, closest, list.spell_planes(one)];
        if one.burns.is_empty() {
            row(whole.each_ref().map(String::as_str), ["none", "", ""])?;
        }
        for (index, burn) in one.burns.iter().enumerate() {
            let cells = list.spell_burn(burn).map_err(io::Error::other)?;
            row(
                whole.each_ref().map(|cell| if index == 0 { cell.as_str() } else { "" }),
                cells.each_ref().map(String::as_str),
            )?;
        }
    }
    Ok(())
}

pub fn atlas(out: &mut dyn Write, atlas: &Atlas) -> io::Result<()> {
    let system = &system_of(&atlas.scenario)?;
    writeln!(out, "{}", system.heading(&format!(", {} to {}", atlas.from, atlas.to)))?;
    if atlas.families.is_empty() {
        let radii = atlas.scenario.keep_out;
        return writeln!(
            out,
            "No family of connections clears the keep-out sphere of {radii} radii at any energy within reach."
        );
    }
    let energy = |h: f64| format!("h = {h:.10}, C = {:.10}", -2.0 * h);
    for family in &atlas.families {
        writeln!(out, "\n{:<20}{}\n{:<20}{}", "crossings", family.crossings, "born", energy(family.born))?;
        let meets = family.meets_keep_out.map_or_else(|| "not while it can be followed".into(), energy);
        writeln!(out, "{:<20}{meets}", "meets the keep-out")?;
        if let Some(last) = family.samples.last() {
            writeln!(out, "{:<20}{}", "ranges up to", energy(last.energy))?;
        }
        let rows = [
            ("time of flight", Property::TimeOfFlight, System::spell_time as fn(&System, f64) -> String),
            ("closest approach", Property::ClosestApproach, System::spell_length),
            ("z amplitude", Property::ZAmplitude, System::spell_length),
        ];
        for (label, property, spell) in rows {
            let Some([least, most]) = family.range(property) else { continue };
            writeln!(out, "{label:<20}{} to {}", spell(system, least), spell(system, most))?;
        }
    }
    Ok(())
}

pub fn catalog(out: &mut dyn Write, catalog: &OrbitCatalog) -> io::Result<()> {
    let system = system_of(&catalog.scenario)?;
    writeln!(out, "{}: {}", system.title(), reach(&catalog.orbits))?;
    writeln!(out, "{}\n", catalog.notes.join(" "))?;
    writeln!(out, "{:>6}  {:>6}  {:>13}  {:>10}", "row", "id", "Jacobi", "period")?;
    for orbit in &catalog.orbits {
        let id = orbit.id.map(|id| id.to_string()).unwrap_or_default();
        let period = if orbit.period.is_nan() { "unknown".into() } else { format!("{:.6}", orbit.period) };
        let mut clauses: Vec<String> = orbit.name.iter().cloned().chain([uses(orbit)]).collect();
        clauses.extend(orbit.correction.map(|size| format!("corrected by {size:.1e}")));
        clauses.extend(orbit.warnings.iter().map(|clause| format!("warning: {clause}")));
        let CatalogOrbit { row, jacobi, .. } = orbit;
        writeln!(out, "{row:>6}  {id:>6}  {jacobi:>13.10}  {period:>10}  {}", clauses.join("; "))?;
    }
    Ok(())
}

/// How many of a table's orbits serve for what, and how to take one.
fn reach(orbits: &[CatalogOrbit]) -> String {
    let total = orbits.len();
    let for_routes = orbits.iter().filter(|orbit| orbit.reason.is_none()).count();
    let for_transfers = orbits.iter().filter(|orbit| orbit.transfer_reason.is_none()).count();
    match (for_routes, for_transfers) {
        (0, 0) => format!("0 of {total} orbits within reach."),
        (0, _) => format!(
            "{for_transfers} of {total} orbits within reach of transfers, and none of free routes. Give one to transfer as FILE:ROW."
        ),
        _ => format!(
            "{for_routes} of {total} orbits within reach of free routes, and {for_transfers} of transfers. Choose one with --row, or give it to transfer as FILE:ROW."
        ),
    }
}

/// What one orbit serves for, and why not for more.
fn uses(orbit: &CatalogOrbit) -> String {
    let around = orbit.point.map(|point| format!("around {point}")).unwrap_or_default();
    match (&orbit.reason, &orbit.transfer_reason) {
        (None, None) => format!("free routes and transfers, {around}"),
        (None, Some(why)) => format!("free routes, {around}; no transfers, since {why}"),
        (Some(why), None) => format!("transfers; no free routes, since {why}"),
        (Some(why), Some(same)) if why.starts_with(same) => format!("out of reach, since {same}"),
        (Some(why), Some(other)) => format!("no free routes, since {why}; no transfers, since {other}"),
    }
}
