//! What the unit tests share.

use crate::manifold::Expansion;
use crate::model::{Point, System};
use crate::progress::Progress;
use crate::study::Study;
use proptest::test_runner::{Config, RngSeed};
use std::sync::LazyLock;

/// The Earth–Moon expansions of L1 and L2, at order 30.
pub(crate) static EXPANSIONS: LazyLock<[Expansion; 2]> = LazyLock::new(|| {
    let compute = |point| Expansion::compute(&System::EARTH_MOON, point, 30, &Progress::default()).unwrap();
    Point::BOTH.map(compute)
});

pub(crate) fn study() -> Study {
    let mut study = Study::default();
    EXPANSIONS.iter().for_each(|expansion| study.insert(expansion.clone()));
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
