//! How often the search for transfers finds the cheapest, between seeded pairs of orbits.
//!
//! `cargo bench --bench transfers -- BURNS PAIRS FIRST_SEED` runs one part of it. Each pair is held against the best of its own search,
//! of the mirrored one in the other direction, of two with shorter limits, and of one with sixteen times the samples. The pairs that
//! fall short are listed below the table. The search was tuned on seeds from 1000 on.

mod random;

use heteroclinic::{DescribedOrbit, Error, Progress, Scenario, Study, TransferQuery, Workloads};
use random::Random;
use rayon::prelude::*;

const SYSTEMS: [&str; 3] = ["earth-moon", "sun-earth", "saturn-titan"];
const OF_POINTS: [&str; 5] =
    ["planar-lyapunov", "vertical-lyapunov", "northern-halo", "southern-halo", "axial"];
const OTHERS: [&str; 4] = ["L2:northern-butterfly", "L2:southern-butterfly", "dro", "dpo"];
/// Orbits stay within so many times L2's distance from the small body.
const FARTHEST: f64 = 3.0;
/// The longest flight lies between these nondimensional times: 15 and 45 days at the Moon.
const LIMITS: [f64; 2] = [3.4, 10.15];
/// The table has a column for each third of those.
const BANDS: usize = 3;
const SHORTER_SHARES: [f64; 2] = [0.9, 0.7];
const DENSER: f64 = 16.0;
/// Costs below this share of the speeds near the small body count as free: 1 mm/s at the Moon.
const FREE: f64 = 1e-6;

/// A system, and the members of each of its families that can be ends.
struct Choices {
    scenario: Scenario,
    families: Vec<Vec<DescribedOrbit>>,
}

impl Choices {
    fn of(system: &str, burns: usize) -> Result<Self, Error> {
        let (scenario, _) = Scenario::from_link(&format!("#system={system}&frame=jpl"))?;
        let system = scenario.system()?;
        let l2_distance = (system.libration_points()[1][0] + 1.0 - system.mass_ratio()).abs();
        // One burn needs tubes that a craft drifts along within the longest limit that can be asked for.
        let can_be_end = |orbit: &DescribedOrbit| {
            orbit.max_distance < FARTHEST * l2_distance && (burns > 1 || orbit.stability_index > 1.0)
        };
        let of_points =
            OF_POINTS.iter().flat_map(|family| ["L1", "L2"].map(|point| format!("{point}:{family}")));
        let mut families = Vec::new();
        for family in of_points.chain(OTHERS.map(String::from)) {
            let members = Study::default().orbits(&scenario, family.parse()?, &Progress::default())?.orbits;
            families.push(members.into_iter().filter(can_be_end).collect::<Vec<_>>());
        }
        families.retain(|members| !members.is_empty());
        Ok(Self { scenario, families })
    }
}

struct Outcome {
    band: usize,
    /// By what share the search's own cost is above the best. It is infinite if only another search found any.
    excess: f64,
    description: String,
}

/// The same orbit, or for an axial one its mirror image in z, by another state than the search would make of it.
fn mirrored_in_y(orbit: &DescribedOrbit) -> String {
    let [x, y, z, vx, vy, vz] = orbit.state;
    if orbit.place.contains("axial") {
        format!("{x}_{}_{z}_{}_{vy}_{}_{}", -y, -vx, -vz, orbit.period)
    } else {
        orbit.place.clone()
    }
}

/// Pairs are drawn until one has a transfer by any of the searches.
fn judge(choices: &Choices, burns: usize, seed: u64) -> Result<Outcome, Error> {
    let system = choices.scenario.system()?;
    let free = FREE * (system.mass_ratio() / 0.01215).cbrt();
    let mut random = Random(seed << 20);
    loop {
        let [from, to] = [(); 2].map(|()| {
            let family = random.among(&choices.families);
            random.among(family)
        });
        let share = random.share();
        let days = (LIMITS[0] + share * (LIMITS[1] - LIMITS[0])) * system.time_days().unwrap_or(1.0);
        let cost = |departure: &str, arrival: &str, days: f64, density: f64| {
            let mut query = TransferQuery::default();
            query.set("departure", departure)?;
            query.set("arrival", arrival)?;
            (query.burns, query.longest_flight) = (Some(burns), Some(days));
            Workloads::least_cost(&choices.scenario, &query, density)
        };
        let own = match cost(&from.place, &to.place, days, 1.0) {
            // An orbit has no tube for one burn.
            Err(Error::OutOfReach(_)) => continue,
            other => other?,
        };
        let other_way = cost(&mirrored_in_y(to), &mirrored_in_y(from), days, 1.0)?;
        let [shorter, shortest] = SHORTER_SHARES.map(|share| cost(&from.place, &to.place, share * days, 1.0));
        let (shorter, denser) = (shorter?.min(shortest?), cost(&from.place, &to.place, days, DENSER)?);
        let best = own.min(other_way).min(shorter).min(denser);
        if best.is_finite() {
            let [own_text, other_way, shorter, denser] =
                [own, other_way, shorter, denser].map(|cost| system.spell_speed(cost));
            let description = format!(
                "seed {seed}, {}, {} to {} within {days:.2} days: {own_text}; the other way {other_way}, shorter {shorter}, denser {denser}",
                system.key(),
                from.place,
                to.place
            );
            return Ok(Outcome {
                band: (share * BANDS as f64) as usize,
                excess: (own + free) / (best + free) - 1.0,
                description,
            });
        }
    }
}

fn main() -> Result<(), Error> {
    let numbers: Vec<u64> = std::env::args().filter_map(|argument| argument.parse().ok()).collect();
    let all_burns = numbers.first().map_or(vec![1, 2], |&burns| vec![burns as usize]);
    let (pairs, first) = (numbers.get(1).copied().unwrap_or(200), numbers.get(2).copied().unwrap_or(0));
    println!(
        "| Burns | Within | Pairs | Limits of 15 to 25 days | 25 to 35 | 35 to 45 | Within 10% | The worst |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    let mut short = Vec::new();
    for burns in all_burns {
        let choices: Vec<Choices> =
            SYSTEMS.iter().map(|system| Choices::of(system, burns)).collect::<Result<_, _>>()?;
        let judged = (first..first + pairs)
            .into_par_iter()
            .map(|seed| judge(&choices[seed as usize % SYSTEMS.len()], burns, seed));
        let outcomes: Vec<Outcome> = judged.collect::<Result<_, _>>()?;
        let tolerance = 0.01 * burns.min(2) as f64;
        let within = |tolerance: f64, band: Option<usize>| {
            let own = || outcomes.iter().filter(|one| band.is_none_or(|band| one.band == band));
            format!("{} of {}", own().filter(|one| one.excess <= tolerance).count(), own().count())
        };
        let bands: Vec<String> = (0..BANDS).map(|band| within(tolerance, Some(band))).collect();
        let worst = 100.0 * outcomes.iter().map(|one| one.excess).fold(0.0, f64::max);
        let [all, roughly] = [tolerance, 0.1].map(|tolerance| within(tolerance, None));
        println!(
            "| {burns} | {:.0}% | {all} | {} | {roughly} | {worst:.0}% more |",
            100.0 * tolerance,
            bands.join(" | ")
        );
        short.extend(
            outcomes
                .into_iter()
                .filter(|one| one.excess > tolerance)
                .map(|one| format!("- {burns}, {}", one.description)),
        );
    }
    println!("\n{}", short.join("\n"));
    Ok(())
}
