//! What the unit tests share.
//!
//! The expansions and one set are computed once, on first use.

use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::scenario::Scenario;
use crate::study::Study;
use crate::study::answer::SolvedSet;
use proptest::test_runner::{Config, RngSeed};
use std::sync::LazyLock;

/// The Earth–Moon expansions of L1 and L2, at order 30.
pub(crate) static EXPANSIONS: LazyLock<[Expansion; 2]> = LazyLock::new(|| {
    let compute = |point| Expansion::compute(&System::EARTH_MOON, point, 30, &Progress::default()).unwrap();
    Point::BOTH.map(compute)
});

/// The paper's worked example.
pub(crate) static SET: LazyLock<SolvedSet> =
    LazyLock::new(|| study().connections(&Scenario::at_energy(-1.585), &Progress::default()).unwrap().0);

pub(crate) fn study() -> Study {
    let mut study = Study::default();
    for expansion in &*EXPANSIONS {
        study.insert(expansion.clone());
    }
    study
}

/// Property tests try the same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1585), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub(crate) fn assert_close(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not within {tolerance:e} of {expected}");
}
