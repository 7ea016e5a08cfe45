//! How well missions are built: `cargo bench --bench missions -- PART COUNT FIRST_SEED` runs one of three parts.
//!
//! `dates` flies each preset in the real sky on days in a row, or for `genesis` in each month of a year. `parking` holds the cheapest
//! transfer between a seeded orbit and a seeded parking orbit against a search with eight times the samples. `seeded` builds seeded
//! missions, and flies each on a seeded date. The search was tuned on seeds from 1000 on.

mod random;

use heteroclinic::{
    Command, Error, Itinerary, Progress, Scenario, Settings, Study, TransferQuery, Workloads,
};
use random::Random;

const DENSER: f64 = 8.0;

fn fly(study: &mut Study, keys: &[(&str, &str)]) -> Result<Itinerary, Error> {
    study.fly(&Settings::read(Command::Mission, keys.iter().copied())?, &Progress::default())
}

fn on_date(study: &mut Study, keys: &[(&str, &str)], epoch: &str) -> Result<Itinerary, Error> {
    fly(study, &[keys, &[("model", "ephemeris"), ("epoch", epoch)]].concat())
}

fn dates(count: u64, year: u64) -> Result<(), Error> {
    println!(
        "| Preset | Ideal, m/s | Dates that work | Least, m/s | Median | Most |\n| --- | --- | --- | --- | --- | --- |"
    );
    for preset in ["artemis", "gateway", "genesis"] {
        let epochs: Vec<String> = match preset {
            "genesis" => (1..=12).map(|month| format!("{year}-{month:02}-08")).collect(),
            _ => (1..=count.min(31)).map(|day| format!("{year}-01-{day:02}")).collect(),
        };
        let (study, keys) = (&mut Study::default(), [("stops", preset)]);
        let ideal = fly(study, &keys)?.delta_v_m_s().unwrap_or_default();
        let flown =
            epochs.iter().map(|epoch| on_date(study, &keys, epoch).inspect_err(|error| eprintln!("{error}")));
        let mut costs: Vec<f64> = flown.filter_map(|flight| flight.ok()?.delta_v_m_s()).collect();
        costs.sort_by(f64::total_cmp);
        let [least, median, most] = [0, costs.len() / 2, costs.len().saturating_sub(1)]
            .map(|index| costs.get(index).copied().unwrap_or(f64::NAN));
        println!(
            "| {preset} | {ideal:.0} | {} of {} | {least:.0} | {median:.0} | {most:.0} |",
            costs.len(),
            epochs.len()
        );
    }
    Ok(())
}

fn between(random: &mut Random, least: f64, most: f64) -> f64 {
    (least + random.share() * (most - least)).round()
}

/// An orbit of the Earth–Moon system.
fn orbit(random: &mut Random) -> String {
    let point = random.among(&["L1", "L2"]);
    let jacobi = between(random, 3130.0, 3160.0) / 1000.0;
    match between(random, -0.49, 6.49) as u32 {
        0 => format!("{point}:planar-lyapunov:C={jacobi}"),
        1 => format!("{point}:vertical-lyapunov:C={jacobi}"),
        2 => format!("dro:{}", between(random, 15_000.0, 80_000.0)),
        3 => format!("L2:southern-halo:closest={}", between(random, 2500.0, 12_000.0)),
        4 => format!("L2:lissajous:{}:C=3.15", between(random, 14_000.0, 22_000.0)),
        _ => format!("{point}:northern-halo:{}", between(random, 5000.0, 50_000.0)),
    }
}

fn parking_orbit(random: &mut Random, body: &str) -> String {
    let altitude = (100.0 * 100_f64.powf(random.share().powi(3))).round();
    let plane =
        if random.share() < 0.4 { format!(":i={}", between(random, 10.0, 120.0)) } else { String::new() };
    format!("{body}:{altitude}{plane}")
}

fn parking(count: u64, first: u64) -> Result<(), Error> {
    let (scenario, mut excesses) = (Scenario::default(), Vec::new());
    let m_s = scenario
        .system()
        .map(|system| system.length_km().unwrap_or(1.0) / system.time_days().unwrap_or(1.0) / 86.4)?;
    for seed in first..first + count {
        let random = &mut Random(seed << 20);
        let mut ends = [parking_orbit(random, ["earth", "moon"][seed as usize % 2]), orbit(random)];
        ends.rotate_left(seed as usize / 2 % 2);
        let mut query = TransferQuery::default();
        query.set("departure", &ends[0])?;
        query.set("arrival", &ends[1])?;
        let days = between(random, 5.0, 60.0);
        query.longest_flight = Some(days);
        let [own, denser] = [1.0, DENSER].map(|density| Workloads::least_cost(&scenario, &query, density));
        let (own, denser) = (own? * m_s, denser? * m_s);
        if own > 1.01 * denser {
            eprintln!(
                "seed {seed}, {} to {} within {days} days: {own:.1} m/s, and denser {denser:.1}",
                ends[0], ends[1]
            );
        }
        excesses.push(own / own.min(denser) - 1.0);
    }
    let within = |share: f64| excesses.iter().filter(|&&excess| excess <= share).count();
    let worst = 100.0 * excesses.iter().copied().fold(0.0, f64::max);
    println!(
        "Of {count} pairs, {} are within 1% of the denser search and {} within 3%. The worst costs {worst:.1}% more.",
        within(0.01),
        within(0.03)
    );
    Ok(())
}

fn seeded(count: u64, first: u64) -> Result<(), Error> {
    let (mut built, mut dated) = (0, 0);
    for seed in first..first + count {
        let random = &mut Random(seed << 20);
        let stops = match seed % 4 {
            0 => vec![parking_orbit(random, "earth"), orbit(random), parking_orbit(random, "moon")],
            1 => vec![orbit(random), orbit(random), "earth:entry".into()],
            2 => vec![parking_orbit(random, "earth"), parking_orbit(random, "moon"), orbit(random)],
            _ => {
                let halo = format!("L1:southern-halo:{}", between(random, 20_000.0, 35_000.0));
                vec![parking_orbit(random, "moon"), "L2".into(), halo, "earth:entry".into()]
            }
        };
        let (stops, days) = (stops.join("~"), between(random, 25.0, 60.0).to_string());
        let epoch = format!("{}-{:02}-15", between(random, 2000.0, 2045.0), between(random, 1.0, 12.0));
        let (study, keys) = (&mut Study::default(), [("stops", stops.as_str()), ("longest-flight", &days)]);
        let whole = |flight: Itinerary| flight.shortfall().map_or(Ok(()), |why| Err(Error::OutOfReach(why)));
        let is_built = fly(study, &keys).and_then(whole).inspect(|()| built += 1);
        match is_built.and_then(|()| on_date(study, &keys, &epoch)) {
            Ok(_) => dated += 1,
            Err(error) => eprintln!("seed {seed}, {stops} within {days} days: {error}"),
        }
    }
    println!("Of {count} missions, {built} are built whole, and {dated} fly on their date.");
    Ok(())
}

fn main() -> Result<(), Error> {
    let arguments: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let number = |index: usize| arguments.get(index).and_then(|text| text.parse().ok());
    let is_wanted = |part: &str| arguments.first().is_none_or(|first| first == part);
    if is_wanted("dates") {
        dates(number(1).unwrap_or(30), number(2).unwrap_or(2030))?;
    }
    if is_wanted("parking") {
        parking(number(1).unwrap_or(40), number(2).unwrap_or(0))?;
    }
    if is_wanted("seeded") {
        seeded(number(1).unwrap_or(40), number(2).unwrap_or(0))?;
    }
    Ok(())
}
