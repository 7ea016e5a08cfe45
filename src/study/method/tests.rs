use super::poles;
use crate::connection::paths;
use crate::flow::{Flight, Flow, Tangents};
use crate::progress::Progress;
use crate::scenario::{Request, Scenario};
use crate::study::store::SeriesStore;

/// Its whole set is too tangled to trace in a test, so only the planar connections are sought.
#[test]
fn the_proved_passage_by_jupiter_is_found() {
    let data: serde_json::Value =
        serde_json::from_slice(&std::fs::read("tests/data/resonances.json").unwrap()).unwrap();
    let proved = ["x", "vx", "vy_sign"].map(|key| data["on_y_0"]["L1 to L2"][key].as_f64().unwrap());
    let link = "system=sun-jupiter&jacobi=3.03&jacobi-convention=koon&from=L1&to=L2&crossings=3&method=fates&frame=jpl";
    let request = Request::new(&Scenario::from_link(link).unwrap().0).unwrap();
    let found = poles(&mut SeriesStore::default(), &request, &Progress::default()).unwrap();

    let mut flights = Vec::new();
    for samples in paths(&found.problem, &found.poles).map(|path| path.samples(2)) {
        let before_axis = samples.windows(2).filter(|pair| pair[0].1.y * pair[1].1.y < 0.0);
        flights.extend(before_axis.map(|pair| Flight::to_crossing(pair[0].1, 1, 1.0)));
    }
    Flow::free(request.system.field(), 1).fly(&mut flights, Tangents::None);
    let is_proved = |flight: &Flight| {
        let [x, _, _, vx, vy, _] = request.in_frame(&flight.state);
        [x, vx, vy.signum()].iter().zip(proved).all(|(ours, theirs)| (ours - theirs).abs() < 1e-7)
    };
    assert!(flights.iter().any(is_proved));
}
