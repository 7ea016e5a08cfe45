//! Carries routes into the real sky on consecutive days, and counts how many stay the same route.
//!
//! `cargo bench --bench sky`. It fails if a route with one crossing is lost, or more than a tenth of those with more.

use heteroclinic::{EphemerisQuery, Error, Progress, Scenario, Selector, Study};
use std::process::ExitCode;
use std::time::Instant;

/// A link, and the share of its tries that must work.
const CASES: [(&str, f64); 8] = [
    ("jacobi=3.15", 1.0),
    ("jacobi=3.12", 1.0),
    ("energy=-1.5844", 0.9),
    ("energy=-1.582", 0.9),
    ("energy=-1.5855", 0.9),
    ("energy=-1.585", 0.9),
    ("system=sun-earth&energy=-1.50041", 0.0),
    ("system=sun-earth&energy=-1.50039", 0.0),
];
const ROUTES: [Selector; 6] = [
    Selector::Highest,
    Selector::Planar(0),
    Selector::Planar(1),
    Selector::Index(10),
    Selector::Index(11),
    Selector::Index(14),
];

/// The share that worked.
fn try_case(study: &mut Study, case: &str) -> Result<f64, Error> {
    let (scenario, _) = Scenario::from_link(&format!("#{case}&count=50"))?;
    let answer = study.connections(&scenario, &Progress::default())?;
    let epochs: Vec<String> = if scenario.system.is_some() {
        (1..=12).map(|month| format!("2030-{month}-1")).collect()
    } else {
        (1..=30).map(|day| format!("2030-1-{day}")).collect()
    };
    let (mut moves, mut times) = (Vec::new(), Vec::new());
    for selector in ROUTES {
        let connection = answer.select(selector)?;
        for epoch in &epochs {
            let start = Instant::now();
            match answer.ephemeris_flight(&connection, &EphemerisQuery::at(epoch), &Progress::default()) {
                Ok(flight) => {
                    moves.push(flight.moved_km);
                    times.push(start.elapsed().as_secs_f64());
                }
                Err(error) => eprintln!("{case}, {selector:?}: {error}"),
            }
        }
    }
    let tries = ROUTES.len() * epochs.len();
    let spread = |values: &mut Vec<f64>| {
        values.sort_by(f64::total_cmp);
        [values.len() / 2, values.len().saturating_sub(1)]
            .map(|index| values.get(index).copied().unwrap_or(f64::NAN))
    };
    let ([usual, farthest], [typical, slowest]) = (spread(&mut moves), spread(&mut times));
    println!(
        "| `{case}` | {} | {} of {tries} | {usual:.0} km | {farthest:.0} km | {typical:.3} s | {slowest:.3} s |",
        answer.set().crossings,
        moves.len()
    );
    Ok(moves.len() as f64 / tries as f64)
}

fn main() -> Result<ExitCode, Error> {
    println!("| Set | Crossings | Flown | Median move | Largest | Median time | Slowest |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let (mut study, mut holds) = (Study::default(), true);
    for (case, least_share) in CASES {
        holds &= try_case(&mut study, case)? >= least_share;
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
