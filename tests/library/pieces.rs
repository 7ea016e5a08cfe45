//! Sets with more than the fewest crossings: their pieces, their edges, and that none is missing.

use crate::fates::Oracle;
use crate::support::{answer, assert_close, count_apart, distance, scenario, study};
use crate::surface::KEEP_OUT;
use heteroclinic::{Answer, ConnectionSet, Export, Progress, RouteQuery, Status, System, Workloads};
use std::sync::LazyLock;

pub static TANGLED: LazyLock<Answer> =
    LazyLock::new(|| answer(&scenario("energy -1.575 crossings 3 count 100")));

fn pieces(set: &ConnectionSet) -> usize {
    set.connections.iter().filter_map(|one| one.piece).max().unwrap_or(1)
}

/// The least and the greatest time of flight, in days.
fn flights(set: &ConnectionSet, piece: Option<usize>) -> [f64; 2] {
    let own = set.connections.iter().filter(|one| piece.is_none() || one.piece == piece);
    let days = own.map(|one| one.time_of_flight * System::EARTH_MOON.time_days().unwrap());
    days.fold([f64::MAX, 0.0], |[least, most], days| [least.min(days), most.max(days)])
}

#[test]
fn neighboring_energies_have_the_same_pieces_and_name_their_edges() {
    let others =
        [3.1493, 3.1503].map(|jacobi| answer(&scenario(&format!("jacobi {jacobi} crossings 3 count 100"))));
    for set in [TANGLED.set(), others[0].set(), others[1].set()] {
        assert_eq!((set.status, pieces(set)), (Status::Cut, 3), "{}", set.message);
        for words in ["up to the keep-out sphere", "Flights longer than 46."] {
            assert!(set.message.contains(words), "{}", set.message);
        }
        assert!(set.connections.iter().all(|one| one.min_distance >= KEEP_OUT && one.residual <= 1e-10));
    }
}

#[test]
fn pieces_without_a_planar_connection_are_found_in_both_directions() {
    let [there, back] = ["from L2 to L1", "from L1 to L2"].map(|way| {
        answer(&scenario(&format!("jacobi 3.13 crossings 3 {way} count 600 longest-flight 42"))).into_set()
    });
    assert!(
        there.status == Status::Cut
            && pieces(&there) >= 3
            && there.connections.iter().filter(|one| one.planar).count() == 1,
        "{}",
        there.message
    );
    assert_eq!(pieces(&there), pieces(&back));
    // Time reversal turns each piece into one of the other direction.
    for piece in 1..=pieces(&there) {
        assert_close(flights(&there, Some(piece))[0], flights(&back, Some(piece))[0], 0.3);
    }
}

#[test]
fn a_piece_that_the_series_cannot_refine_is_found_without_them() {
    let [there, back] = ["from L2 to L1", "from L1 to L2"]
        .map(|way| answer(&scenario(&format!("jacobi 3.1397 crossings 3 {way} count 200"))).into_set());
    assert_eq!(pieces(&there), pieces(&back), "{}\n{}", there.message, back.message);
    assert!(!there.message.contains("could not be refined"), "{}", there.message);
}

#[test]
fn a_sensitive_piece_does_not_fall_into_crumbs() {
    for way in ["from L2 to L1", "from L1 to L2"] {
        let keys = format!("jacobi 3.1577 crossings 5 {way} count 200 longest-flight 42.5");
        let set = answer(&scenario(&keys)).into_set();
        for piece in 1..=pieces(&set) {
            let [least, most] = flights(&set, Some(piece));
            assert!(most - least > 0.05, "piece {piece} {way}: {}", set.message);
        }
    }
}

#[test]
fn the_routes_between_tori_and_those_of_the_mesh_search_lie_on_the_pieces() {
    let mut others = answer(&scenario("energy -1.575 crossings 3 method mesh mesh-points 3000 count 40"))
        .into_set()
        .connections;
    for [departure, arrival] in
        [["lissajous:18000", "lissajous:30000"], ["lissajous:25000", "northern-quasi-halo:28000"]]
    {
        let mut query = RouteQuery::default();
        query.set("departure", departure).unwrap();
        query.set("arrival", arrival).unwrap();
        others.extend(
            study().routes(&TANGLED.set().scenario, &query, &Progress::default()).unwrap().set.connections,
        );
    }
    let is_on = Workloads::lie_on(&TANGLED, &others).unwrap();
    assert!(is_on.len() >= 40 && !is_on.contains(&false), "{is_on:?}");
    // One piece alone does not hold them.
    let alone = answer(&scenario("energy -1.575 crossings 3 count 10 piece 2"));
    assert!(Workloads::lie_on(&alone, &others).unwrap().contains(&false));
}

#[test]
fn the_longest_flight_is_an_edge_that_can_be_lowered_and_raised() {
    let within = |days: f64| {
        answer(&scenario(&format!("jacobi 3.15 crossings 3 count 400 longest-flight {days}"))).into_set()
    };
    // The first is less than the planar connection takes.
    for (days, count) in [(26.5, 1), (41.5, 3)] {
        let set = within(days);
        assert!(set.message.contains("up to its longest flight") && pieces(&set) == count, "{}", set.message);
        assert!((days - 0.2..=days).contains(&flights(&set, None)[1]), "{:?}", flights(&set, None));
    }
    let raised = within(50.0);
    assert!(raised.status == Status::Cut && pieces(&raised) > 3, "{}", raised.message);
    assert!(flights(&raised, None)[1] > 48.0);
    let none = within(20.0);
    assert!(
        none.status == Status::Empty && none.message.contains("the quickest takes 25."),
        "{}",
        none.message
    );
}

#[test]
fn one_piece_is_kept_by_its_number_which_files_keep_too() {
    let second = answer(&scenario("energy -1.575 crossings 3 count 50 piece 2")).into_set();
    assert!(second.status == Status::Closed && second.connections.iter().all(|one| one.piece == Some(2)));
    for (own, whole) in flights(&second, None).into_iter().zip(flights(TANGLED.set(), Some(2))) {
        assert_close(own, whole, 0.3);
    }
    let refusal =
        crate::support::attempt(&scenario("energy -1.575 crossings 3 piece 4")).err().unwrap().to_string();
    assert!(refusal.contains("this set has 3 pieces"), "{refusal}");

    let (mut export, mut bytes) = (Export::default(), Vec::new());
    export.set("format", "csv").unwrap();
    export.write_set(TANGLED.set(), &mut bytes).unwrap();
    let numbers = |set: &ConnectionSet| set.connections.iter().map(|one| one.piece).collect::<Vec<_>>();
    assert_eq!(numbers(&ConnectionSet::read(&bytes).unwrap()), numbers(TANGLED.set()));
}

#[test]
fn pieces_are_shown_as_they_come_the_quickest_first() {
    let mut shown = Vec::new();
    let mut note = |early: &Answer| {
        shown.push((early.set().status, early.set().connections.len(), flights(early.set(), None)[1]))
    };
    study().connections_in_stages(&TANGLED.set().scenario, &Progress::default(), &mut note).unwrap();
    let (status, count, longest) = shown[0];
    assert!(status == Status::Partial && count >= 200 && longest < 30.0, "{shown:?}");
    assert!(
        shown.iter().any(|&(status, _, longest)| status == Status::Partial && longest > 39.0),
        "{shown:?}"
    );
}

#[test]
fn the_surface_beyond_a_graze_is_found_with_its_own_crossings() {
    let cap =
        answer(&scenario("system hill energy -1.17385 crossings 3 longest-flight 6 count 10")).into_set();
    assert!(cap.crossings == 3 && cap.message.contains("past which they have 1 crossing"), "{}", cap.message);
    let rest = answer(&scenario("system hill energy -1.17385 count 10")).into_set();
    assert!(rest.crossings == 1 && rest.connections.iter().all(|one| !one.planar));
    assert!(rest.status == Status::Cut && rest.message.contains("they have 3 crossings"), "{}", rest.message);
}

#[test]
fn connections_that_linger_are_true_ones_and_their_keys_find_them_again() {
    let answer = answer(&scenario("jacobi 3.165 crossings 5 count 12"));
    let (set, oracle) = (answer.set(), Oracle { mu: answer.set().mass_ratio });
    assert_eq!((set.status, set.crossings, pieces(set)), (Status::Cut, 5, 4), "{}", set.message);
    assert!(count_apart(&set.connections, 1e-6) >= 12 && set.connections.iter().any(|one| !one.planar));
    for connection in &set.connections {
        let ([x, y, z, px, py, pz], mu) = (connection.last_crossing, set.mass_ratio);
        let potential = (1.0 - mu) / (x - mu).hypot(y.hypot(z)) + mu / y.hypot(z);
        assert_close(x, mu - 1.0, 1e-12);
        assert_close(0.5 * (px * px + py * py + pz * pz) - x * py + y * px - potential, -1.5825, 1e-8);

        // So many flybys magnify a nudge too much to tell fates by, so each is followed from its one orbit to its other.
        let flight = answer.trajectory(connection).unwrap();
        for part in [&flight.departure_orbit, &flight.transfer, &flight.arrival_orbit] {
            for pair in part.windows(2) {
                assert_close(
                    distance(&oracle.after(pair[0].1, pair[1].0 - pair[0].0), &pair[1].1),
                    0.0,
                    1e-6,
                );
            }
        }
        assert_close(
            distance(&flight.transfer[0].1, &flight.departure_orbit.last().unwrap().1),
            1.5e-3,
            1e-3,
        );
        assert_close(distance(&flight.transfer.last().unwrap().1, &flight.arrival_orbit[0].1), 1.5e-3, 1e-3);
        let sides: Vec<f64> =
            flight.transfer.iter().map(|(_, state)| state[0] - x).filter(|side| side.abs() > 1e-9).collect();
        assert_eq!(sides.windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count(), 5);
        assert!(connection.min_distance >= KEEP_OUT);
    }
    let fewer = crate::support::answer(&scenario("jacobi 3.165 crossings 5 count 1"));
    for one in &set.connections {
        assert_close(
            distance(&fewer.nearest(one.key(set.frame)).unwrap().last_crossing, &one.last_crossing),
            0.0,
            1e-6,
        );
    }
}
