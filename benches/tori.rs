//! How complete the routes between two tori are, and how often a chain is found, between seeded pairs of orbits.
//!
//! `cargo bench --bench tori -- PART` runs one of `surface`, `denser`, `chains` and `published`.

mod random;

use heteroclinic::{
    Answer, Command, Connection, EndOrbit, Error, Progress, RouteQuery, Scenario, Settings, Status, Study,
    Workloads,
};
use random::Random;
use std::time::Instant;

/// Energies with closed default sets, in three systems and both directions.
const SCENARIOS: [&str; 10] = [
    "jacobi=3.17",
    "jacobi=3.165&from=L1&to=L2",
    "jacobi=3.162",
    "jacobi=3.15&from=L1&to=L2",
    "jacobi=3.144",
    "jacobi=3.135&from=L1&to=L2",
    "system=sun-earth&jacobi=3.00084",
    "system=sun-earth&jacobi=3.00078&from=L1&to=L2",
    "system=sun-jupiter&jacobi=3.034",
    "system=sun-jupiter&jacobi=3.03&from=L1&to=L2",
];
const PAIRS_OF_EACH: usize = 3;
const DENSER: f64 = 8.0;
/// A route that takes this much longer than the quickest with its crossings lingers in a neck: most of a turn.
const LINGERING: f64 = 2.0;

/// Owen and Baresi's cases: the scenario, the tori of L1 and L2, and their count.
const PUBLISHED: [(&str, [&str; 2], usize); 5] = [
    ("mass-ratio=0.012153643&jacobi=3.15", ["quasi-halo:rotation=0.2739", "quasi-halo:rotation=0.02163"], 4),
    ("mass-ratio=0.012153643&jacobi=3.15", ["lissajous:rotation=0.3226", "lissajous:rotation=0.3578"], 8),
    (SUN_EARTH, ["lissajous:rotation=0.4573", "lissajous:rotation=0.4608"], 8),
    (SUN_EARTH, ["quasi-halo:rotation=0.3745", "lissajous:rotation=0.4224"], 4),
    ("mass-ratio=7.807083e-5&jacobi=3.0066", ["any:rotation=0.1787", "any:rotation=0.0957"], 4),
];
const SUN_EARTH: &str = "mass-ratio=3.039548e-6&jacobi=3.00065";

fn scenario(link: &str) -> Result<Scenario, Error> {
    Ok(Scenario::from_link(&format!("#{link}&method=fates&count=200"))?.0)
}

fn labeled(link: &str) -> Result<Answer, Error> {
    let mut answer = Study::default().connections(&scenario(link)?, &Progress::default())?;
    answer.label(&Progress::default())?;
    Ok(answer)
}

fn place(orbit: EndOrbit) -> String {
    let family = orbit.family.to_string().to_lowercase().replace(' ', "-");
    format!("{family}:{}", orbit.amplitudes_km.unwrap_or(orbit.amplitudes)[2])
}

/// The tori at the two ends of a seeded connection.
fn pair(answer: &Answer, random: &mut Random) -> [String; 2] {
    let on_tori = |one: &Connection| {
        let ends = [one.departure_orbit?, one.arrival_orbit?];
        ends.iter().all(|end| end.rotation_number.is_some()).then(|| ends.map(place))
    };
    random.among(&answer.set().connections.iter().filter_map(on_tori).collect::<Vec<_>>()).clone()
}

fn query([departure, arrival]: &[String; 2], most_crossings: Option<usize>) -> Result<RouteQuery, Error> {
    let mut query = RouteQuery::default();
    query.set("departure", departure)?;
    query.set("arrival", arrival)?;
    query.most_crossings = most_crossings;
    Ok(query)
}

/// How far a route is on the section from the nearest of some others.
fn distance(route: &Connection, others: &[Connection]) -> f64 {
    let apart = |other: &Connection| {
        (0..6).map(|i| (route.last_crossing[i] - other.last_crossing[i]).abs()).fold(0.0, f64::max)
    };
    others.iter().map(apart).fold(f64::INFINITY, f64::min)
}

fn against_the_surface() -> Result<(), Error> {
    let (mut pairs, mut same, mut routes, mut farthest) = (0, 0, 0, 0.0_f64);
    let mut random = Random(1);
    for link in SCENARIOS {
        let answer = labeled(link)?;
        assert_eq!(answer.set().status, Status::Closed, "{link}");
        let own = scenario(&format!("{link}&crossings={}", answer.set().crossings))?;
        for _ in 0..PAIRS_OF_EACH {
            let ends = pair(&answer, &mut random);
            let traced = answer.routes(&query(&ends, None)?, &Progress::default())?.set.connections;
            let found =
                Workloads::routes(&mut Study::default(), &own, &query(&ends, None)?, 1.0)?.set.connections;
            let apart = traced.iter().map(|route| distance(route, &found)).fold(0.0, f64::max);
            pairs += 1;
            routes += traced.len();
            farthest = farthest.max(apart);
            if traced.len() == found.len() && apart < 1e-7 {
                same += 1;
            } else {
                eprintln!(
                    "{link} {ends:?}: {} on the surface, {} from the tubes, {apart:.1e} apart",
                    traced.len(),
                    found.len()
                );
            }
        }
    }
    println!(
        "| Pairs with the traced surface's routes, to 1e-7 | {same} of {pairs} | {routes} routes, {farthest:.1e} apart at most |"
    );
    Ok(())
}

fn against_a_denser_search() -> Result<(), Error> {
    // Of the direct routes and of those that linger: how many the usual search finds, and how many there are.
    let mut counts = [[0; 2]; 2];
    let mut random = Random(2);
    for link in SCENARIOS {
        let ends = pair(&labeled(link)?, &mut random);
        let search = |density: f64| -> Result<Vec<Connection>, Error> {
            Ok(Workloads::routes(&mut Study::default(), &scenario(link)?, &query(&ends, Some(5))?, density)?
                .set
                .connections)
        };
        let (usual, denser) = (search(1.0)?, search(DENSER)?);
        for route in &denser {
            let alike = denser.iter().filter(|other| other.crossings == route.crossings);
            let quickest = alike.map(|other| other.time_of_flight).fold(f64::INFINITY, f64::min);
            let [found, all] = &mut counts[usize::from(route.time_of_flight > quickest + LINGERING)];
            if distance(route, &usual) < 1e-5 {
                *found += 1;
            } else {
                let Connection { crossings, time_of_flight, min_distance, .. } = route;
                eprintln!(
                    "{link} {ends:?} misses {crossings:?} crossings in {time_of_flight:.2}, at {min_distance:.4}"
                );
            }
            *all += 1;
        }
    }
    for (kind, [found, all]) in ["Routes that do not linger", "Routes that do"].into_iter().zip(counts) {
        println!("| {kind}, of a search with {DENSER} times the trajectories | {found} of {all} | |");
    }
    Ok(())
}

fn chains() -> Result<(), Error> {
    let mut by_hops = [0; 7];
    let mut slowest = 0.0_f64;
    let mut random = Random(3);
    for link in SCENARIOS {
        let answer = labeled(link)?;
        let points = [answer.set().from, answer.set().to];
        for case in 0..PAIRS_OF_EACH + 1 {
            let [first, last] =
                [0, case % 2].map(|end| format!("{}:{}", points[end], pair(&answer, &mut random)[end]));
            let settings = Settings::read_over(
                scenario(link)?,
                Command::Chain,
                [("departure", &first), ("arrival", &last)],
            )?;
            let start = Instant::now();
            match Study::default().fly(&settings, &Progress::default()) {
                Ok(flight) => by_hops[flight.parts().iter().filter(|part| !part.is_stay).count()] += 1,
                Err(error) => {
                    by_hops[0] += 1;
                    eprintln!("{link} {first} {last}: {error}");
                }
            }
            slowest = slowest.max(start.elapsed().as_secs_f64());
        }
    }
    let all: usize = by_hops.iter().sum();
    println!(
        "| Chains found | {} of {all} | by hops from 1, {:?}; the slowest took {slowest:.1} s |",
        all - by_hops[0],
        &by_hops[1..]
    );
    Ok(())
}

fn published() -> Result<(), Error> {
    for (link, ends, count) in PUBLISHED {
        let families = |end: &str| match end.split_once(':') {
            Some(("quasi-halo", size)) => {
                vec![format!("northern-quasi-halo:{size}"), format!("southern-quasi-halo:{size}")]
            }
            Some(("any", size)) => ["lissajous", "northern-quasi-halo", "southern-quasi-halo"]
                .map(|family| format!("{family}:{size}"))
                .into(),
            _ => vec![end.to_owned()],
        };
        for first in families(ends[0]).into_iter().filter(|first| !first.starts_with("southern")) {
            for last in families(ends[1]) {
                let both = [first.clone(), last];
                let own = scenario(&format!("{link}&from=L1&to=L2"))?;
                let found = Workloads::routes(&mut Study::default(), &own, &query(&both, Some(7))?, 1.0);
                let words = found.map_or_else(|error| error.to_string(), |routes| routes.set.message);
                println!("| {link}, {} to {} | theirs: {count} | {words} |", both[0], both[1]);
            }
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let wanted: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with("--")).collect();
    let is_wanted = |part: &str| wanted.is_empty() || wanted.iter().any(|own| own == part);
    println!("| Check | Result | |\n| --- | --- | --- |");
    if is_wanted("surface") {
        against_the_surface()?;
    }
    if is_wanted("denser") {
        against_a_denser_search()?;
    }
    if is_wanted("chains") {
        chains()?;
    }
    if is_wanted("published") {
        published()?;
    }
    Ok(())
}
