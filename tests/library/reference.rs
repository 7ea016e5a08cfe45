//! Values computed with no series, in `tests/data/reference.json`.
//!
//! Planar Lyapunov orbits came from symmetric shooting and their tubes from monodromy eigenvectors, integrated
//! by heyoka 7.13 in long double. Spatial connections came from bisecting between trajectories that pass a neck
//! and those that turn back. `max_z` alone is from a separate order-30 computation, good to 3%.

use crate::support::{assert_close, distance};
use heteroclinic::{ConnectionSet, Point, Scenario, System};
use serde::Deserialize;

/// Four components are rounded to ten decimals.
const ROUNDING: f64 = 1e-10;

#[derive(Deserialize)]
pub struct Reference {
    group: String,
    mass_ratio: f64,
    pub energy: f64,
    from: Point,
    to: Point,
    pub crossings: u32,
    pub planar_last_crossing: Vec<[f64; 6]>,
    pub largest_z_at_last_crossing: Option<f64>,
    pub min_distance: Option<f64>,
    pub max_z: Option<f64>,
    #[serde(rename = "lyapunov_L1")]
    pub lyapunov_l1: Option<Lyapunov>,
    #[serde(rename = "lyapunov_L2")]
    pub lyapunov_l2: Option<Lyapunov>,
}

#[derive(Deserialize)]
pub struct Lyapunov {
    pub largest_x_on_axis: f64,
    pub period: f64,
}

pub fn group(name: &str) -> Vec<Reference> {
    let all: Vec<Reference> = serde_json::from_str(include_str!("../data/reference.json")).unwrap();
    let group: Vec<Reference> = all.into_iter().filter(|reference| reference.group == name).collect();
    assert!(!group.is_empty());
    group
}

impl Reference {
    /// It leaves the number of crossings to be found.
    pub fn scenario(&self) -> Scenario {
        let mut scenario = Scenario::at_energy(self.energy);
        scenario.system = System::NAMED
            .iter()
            .find(|system| system.mass_ratio() == self.mass_ratio)
            .unwrap()
            .name()
            .map(String::from);
        (scenario.from, scenario.to) = (self.from, self.to);
        scenario
    }

    /// The set has the same crossings and planar connections, and honest estimates of their errors.
    pub fn assert_planar(&self, set: &ConnectionSet, tolerance: f64) {
        let planar: Vec<_> = set.connections.iter().filter(|connection| connection.planar).collect();
        assert_eq!(
            (set.crossings, planar.len()),
            (self.crossings, self.planar_last_crossing.len()),
            "at {}",
            self.energy
        );
        for (connection, state) in planar.into_iter().zip(&self.planar_last_crossing) {
            let (error, estimate) = (distance(&connection.last_crossing, state), connection.error_estimate);
            assert_close(error, 0.0, tolerance);
            assert!(
                error <= estimate + ROUNDING && estimate <= (1000.0 * error).max(1e-9),
                "{estimate:e} for {error:e} at {}",
                self.energy
            );
        }
    }

    /// The set has the figures of its energy's row in `docs/validation.md`.
    pub fn assert_as_documented(&self, set: &ConnectionSet) {
        let page =
            std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/validation.md")).unwrap();
        let start = format!("| −{} |", -self.energy);
        let row = page.lines().find_map(|line| line.strip_prefix(&start)).unwrap();
        let cells: Vec<f64> = row.split('|').filter_map(|cell| cell.trim().parse().ok()).collect();
        let [crossings, error, estimate, min_distance, max_z] = cells[..] else { panic!("{row}") };
        let planar = set.connections.iter().filter(|connection| connection.planar);
        let (worst, its_estimate) = planar
            .zip(&self.planar_last_crossing)
            .map(|(one, state)| (distance(&one.last_crossing, state), one.error_estimate))
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .unwrap();
        assert_eq!(f64::from(set.crossings), crossings);
        assert_close(worst, error, 0.1 * error + 0.5 * ROUNDING);
        assert_close(its_estimate, estimate, 0.25 * estimate);
        assert_close(set.connections[set.closest().unwrap()].min_distance, min_distance, 1e-6);
        assert_close(set.connections[set.highest().unwrap()].max_z, max_z, 1e-4);
    }

    /// How much of the largest z the set reaches on the section, above the plane and below it.
    pub fn shares_of_largest_z(&self, set: &ConnectionSet) -> [f64; 2] {
        let reach = |sign: f64| {
            set.connections.iter().map(|connection| sign * connection.last_crossing[2]).fold(0.0, f64::max)
        };
        [1.0, -1.0].map(|sign| reach(sign) / self.largest_z_at_last_crossing.unwrap())
    }
}
