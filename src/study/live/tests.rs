use super::preview::Preview;
use super::{PreviewTable, SliderScale};
use crate::connection::surface::drawn;
use crate::progress::Progress;
use crate::scenario::{Request, Scenario, Selector};
use crate::study::store::SeriesStore;
use crate::testing::{SET, study};

/// 1% of the scene's width, in local units.
const ONE_PERCENT: f64 = 0.0043;
/// The share of the true curves that must be drawn at each energy once the table has been refined there a little more, and in all first pictures.
const LEAST_SHARE: f64 = 0.87;
const OVERALL_SHARE: f64 = 0.98;
const FURTHER_PREVIEWS: usize = 20;

fn table_of(link: &str) -> (PreviewTable, Request) {
    let request = Request::timeless(&Scenario::from_link(link).unwrap().0).unwrap();
    (PreviewTable::new(request.clone(), SliderScale::new(&request.system)), request)
}

fn predicted(table: &mut PreviewTable, store: &mut SeriesStore, energy: f64) -> Preview {
    loop {
        if let Some(preview) = table.predict(energy) {
            return preview;
        }
        assert!(table.refine(store, energy, &Progress::default()).unwrap());
    }
}

#[test]
fn most_true_curves_are_drawn_and_each_within_a_hundredth_of_the_scene() {
    let mut store = study().store;
    // Just after two births, in a cut set, on both sides of the hand-over, and in another system and direction.
    let earth_moon = [-1.58603, -1.58521, -1.58451, -1.57812, -1.57597, -1.5693, -1.5661, -1.5533];
    // Drawn by Python's `random.Random(1585).uniform(-1.586, -1.552)`.
    let random = [-1.56561, -1.55686, -1.55419, -1.56953, -1.57686, -1.55713];
    let (mut all_drawn, mut all_true) = (0, 0);
    for (link, energies) in
        [("", &earth_moon[..]), ("", &random), ("system=sun-jupiter&from=L1&to=L2&method=fates", &[-1.5163])]
    {
        let (mut table, request) = table_of(link);
        for &energy in energies {
            let guess = predicted(&mut table, &mut store, energy);
            let truth = Preview::new(&mut store, &request.at(guess.energy), &Progress::default()).unwrap();
            assert!((guess.energy - energy).abs() < 2e-5, "{energy}");
            assert_eq!(guess.crossings(), truth.crossings());
            let close = guess.agreement(&truth, ONE_PERCENT).into_iter().filter(|&is_close| is_close).count();
            assert_eq!(close, guess.count(), "{energy}");
            let mut drawn = close;
            for _ in 0..FURTHER_PREVIEWS {
                if (drawn as f64) < LEAST_SHARE * truth.count() as f64 {
                    table.refine(&mut store, energy, &Progress::default()).unwrap();
                    drawn = predicted(&mut table, &mut store, energy).count();
                }
            }
            assert!(
                drawn as f64 >= LEAST_SHARE * truth.count() as f64,
                "{energy}: {drawn} of {}",
                truth.count()
            );
            all_drawn += close;
            all_true += truth.count();
        }
    }
    assert!(all_drawn as f64 >= OVERALL_SHARE * all_true as f64, "{all_drawn} of {all_true}");
}

#[test]
fn nothing_is_predicted_where_there_are_no_routes() {
    let mut store = study().store;
    let (mut table, _) = table_of("crossings=1");
    // The family is born at −1.576003.
    for energy in [-1.59, -1.58, -1.57601, -1.54] {
        assert!(predicted(&mut table, &mut store, energy).curves().is_empty(), "{energy}");
    }
    assert!(predicted(&mut table, &mut store, -1.57595).curves().len() > 90);
}

#[test]
fn the_predicted_highest_and_closest_routes_are_the_reference_s() {
    let mut store = study().store;
    let (mut table, _) = table_of("");
    let preview = predicted(&mut table, &mut store, -1.574);
    assert!((preview.select(Selector::Highest, 1.0).unwrap().max_z - 0.0456).abs() < 1e-3);
    assert!((preview.select(Selector::Closest, 1.0).unwrap().min_distance - 0.043662).abs() < 1e-3);
}

#[test]
fn a_checked_set_is_drawn_by_the_same_connections_as_its_preview() {
    let pieces = [&SET.surfaces[0].ribs];
    let checked = drawn::on_ribs(&SET.problem, &pieces, &Progress::default()).unwrap();
    let preview = Preview::new(&mut study().store, &SET.request, &Progress::default()).unwrap();
    let keys: Vec<_> = preview.curves().iter().map(|curve| curve.key).collect();
    assert_eq!((checked.iter().flatten().count(), keys.len()), (58, 114));
    assert!(checked.iter().flatten().all(|one| keys.contains(&one.key(&SET.problem.legs))));
    assert!(drawn::off_ribs(&pieces, &SET.solutions).is_empty());
}
