use heteroclinic::{
    Answer, Command, Connection, Error, Expansion, Export, Itinerary, Point, Progress, Scenario, Settings,
    Study, System,
};
use proptest::test_runner::{Config, RngSeed};
use serde_json::Value;
use std::sync::LazyLock;

static EARTH_MOON: LazyLock<Study> = LazyLock::new(|| {
    let mut study = Study::default();
    for point in [Point::L1, Point::L2] {
        study.insert(Expansion::compute(&System::EARTH_MOON, point, 30, &Progress::default()).unwrap());
    }
    study
});

/// A study that already holds the Earth–Moon expansions.
pub fn study() -> Study {
    EARTH_MOON.clone()
}

/// A scenario from keys and values: `energy -1.585 crossings 5`.
pub fn scenario(settings: &str) -> Scenario {
    let mut scenario = Scenario::default();
    settings
        .split(' ')
        .collect::<Vec<_>>()
        .chunks(2)
        .for_each(|pair| scenario.set(pair[0], pair[1]).unwrap());
    scenario
}

/// Settings from keys as a link has them: `jacobi=3.15&count=3`.
pub fn settings(command: Command, keys: &str) -> Settings {
    Settings::read(command, keys.split('&').map(|pair| pair.split_once('=').unwrap())).unwrap()
}

/// A flight's file.
pub fn json(flight: &Itinerary) -> Value {
    let mut bytes = Vec::new();
    Export::default().write_itinerary(flight, &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

pub fn attempt(scenario: &Scenario) -> Result<Answer, Error> {
    study().connections(scenario, &Progress::default())
}

/// The answer, every connection of which meets the tolerance.
pub fn answer(scenario: &Scenario) -> Answer {
    let answer = attempt(scenario).unwrap();
    assert!(answer.set().connections.iter().all(|connection| connection.residual <= 1e-10));
    answer
}

/// Property tests try the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1585),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Config::default()
    }
}

pub fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
}

/// How many of the connections are left when each must be farther than `gap` on the section from those before.
pub fn count_apart(connections: &[Connection], gap: f64) -> usize {
    let mut states: Vec<[f64; 6]> = connections.iter().map(|connection| connection.last_crossing).collect();
    states.sort_by(|a, b| a[5].total_cmp(&b[5]));
    let mut kept: Vec<[f64; 6]> = Vec::new();
    for state in states {
        if kept
            .iter()
            .rev()
            .take_while(|other| state[5] - other[5] <= gap)
            .all(|other| distance(other, &state) > gap)
        {
            kept.push(state);
        }
    }
    kept.len()
}

#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance:e} of {expected}");
}

/// The length of each month of a year of the Gregorian calendar.
pub fn month_lengths(year: i64) -> [i64; 12] {
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    [31, 28 + i64::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
}

/// From 2000-01-01 to a day, counted year by year and month by month.
pub fn days_since_2000(year: i64, month: usize, day: i64) -> i64 {
    let days_in = |years: std::ops::Range<i64>| years.flat_map(month_lengths).sum::<i64>();
    days_in(2000..year) - days_in(year..2000) + month_lengths(year)[..month - 1].iter().sum::<i64>() + day - 1
}

/// At a time, the polynomial through the `count` nearest rows. Each row begins with its time.
pub fn interpolated(rows: &[Vec<f64>], time: f64, count: usize) -> Vec<f64> {
    let count = count.min(rows.len());
    let first = rows.partition_point(|row| row[0] <= time).saturating_sub(count / 2).min(rows.len() - count);
    let near = &rows[first..first + count];
    let mut values = vec![0.0; rows[0].len()];
    for (index, row) in near.iter().enumerate() {
        let others = near.iter().enumerate().filter(|&(other, _)| other != index);
        let weight: f64 = others.map(|(_, other)| (time - other[0]) / (row[0] - other[0])).product();
        values.iter_mut().zip(row).for_each(|(value, own)| *value += weight * own);
    }
    values
}
