//! Traces the set at energies over the whole range of each system, and counts how the tracing ended.
//!
//! `cargo bench --bench sweep -- [ENERGIES] [CASE…]`, where a case is a link such as `system=hill&from=L1&to=L2`.

use heteroclinic::{Error, Point, Progress, Scenario, Status, Study, System, Workloads};
use std::time::Instant;

const USUAL_ENERGIES: usize = 100;

/// Each named system in both directions, which must have no partial set; then those that are only reported.
fn usual_cases() -> Vec<String> {
    let names = System::NAMED.iter().filter_map(System::name).chain(["hill"]);
    let named = names.flat_map(|name| [format!("system={name}"), format!("system={name}&from=L1&to=L2")]);
    named
        .chain(["from=L1&to=L1", "from=L2&to=L2", "mass-ratio=0.1", "mass-ratio=0.4"].map(String::from))
        .collect()
}

fn sweep(study: &mut Study, case: &str, energies: usize) -> Result<(), Error> {
    let (mut scenario, _) = Scenario::from_link(&format!("#{case}&count=10"))?;
    let system = scenario.system()?;
    let opening = if scenario.from == scenario.to {
        system.energy_at(scenario.from)
    } else {
        system.energy_at(Point::L2)
    };
    let highest = Workloads::highest_energy(&system);
    let (mut statuses, mut times) = (Vec::new(), Vec::new());
    for index in 0..energies {
        let energy = opening + (highest - opening) * (index as f64 + 0.5) / energies as f64;
        scenario.energy = Some(energy);
        let start = Instant::now();
        let set = study.connections(&scenario, &Progress::default())?.into_set();
        times.push(start.elapsed().as_secs_f64());
        statuses.push(set.status);
        if set.status == Status::Partial {
            eprintln!(
                "{case}&energy={energy}: {} crossings, {:.1} s. {}",
                set.crossings, times[index], set.message
            );
        }
    }
    times.sort_by(f64::total_cmp);
    let [closed, cut, empty, partial] = [Status::Closed, Status::Cut, Status::Empty, Status::Partial]
        .map(|wanted| statuses.iter().filter(|&&status| status == wanted).count());
    println!(
        "| `{case}` | {closed} | {cut} | {empty} | {partial} | {:.2} s | {:.1} s |",
        times[energies / 2],
        times[energies - 1]
    );
    Ok(())
}

fn main() -> Result<(), Error> {
    let words: Vec<String> = std::env::args().skip(1).filter(|word| !word.starts_with("--")).collect();
    let energies =
        words.first().and_then(|word| word.parse().ok()).filter(|&count| count > 0).unwrap_or(USUAL_ENERGIES);
    let cases: Vec<String> = words.into_iter().filter(|word| word.contains('=')).collect();
    println!(
        "| Case | Closed | Cut | Empty | Partial | Median | Slowest |\n| --- | --- | --- | --- | --- | --- | --- |"
    );
    let mut study = Study::default();
    (if cases.is_empty() { usual_cases() } else { cases })
        .iter()
        .try_for_each(|case| sweep(&mut study, case, energies))
}
