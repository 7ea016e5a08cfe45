//! Carries routes into the real sky on many dates, and counts how many stay the same route.
//!
//! `cargo bench --bench sky`. It fails if fewer are flown than `docs/performance.md` reports: every try but one, which is
//! of a Sun–Earth route. The reason for each that is lost is listed below the table.

use heteroclinic::{EphemerisQuery, Error, Progress, Scenario, Selector, Study};
use std::process::ExitCode;
use std::time::Instant;

/// A link, and how many of its tries must work: of 180 at the Moon, and of 72 at the Earth.
const CASES: [(&str, usize); 8] = [
    ("jacobi=3.15", 180),
    ("jacobi=3.12", 180),
    ("energy=-1.5844", 180),
    ("energy=-1.582", 180),
    ("energy=-1.5855", 180),
    ("energy=-1.585", 180),
    ("system=sun-earth&energy=-1.50041", 71),
    ("system=sun-earth&energy=-1.50039", 72),
];
const ROUTES: [Selector; 6] = [
    Selector::Highest,
    Selector::Planar(0),
    Selector::Planar(1),
    Selector::Index(10),
    Selector::Index(11),
    Selector::Index(14),
];

/// Prints the case's row, and returns how many tries worked. The reasons for the others are added to `lost`.
fn try_case(study: &mut Study, case: &str, lost: &mut Vec<String>) -> Result<usize, Error> {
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
                Err(error) => lost.push(format!("- `{case}`, {selector:?}: {error}")),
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
    Ok(moves.len())
}

fn main() -> Result<ExitCode, Error> {
    println!("| Set | Crossings | Flown | Median move | Largest | Median time | Slowest |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    let (mut study, mut lost, mut holds) = (Study::default(), Vec::new(), true);
    for (case, least) in CASES {
        holds &= try_case(&mut study, case, &mut lost)? >= least;
    }
    if !lost.is_empty() {
        println!("\nNot flown:\n\n{}", lost.join("\n"));
    }
    Ok(if holds { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
