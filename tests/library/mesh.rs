//! The paper's mesh search.

use crate::support::{answer, count_apart, distance, scenario};
use crate::{fates, reference};
use heteroclinic::{Method, Status};

#[test]
fn it_covers_the_set_at_the_papers_nine_energies() {
    for reference in reference::group("paper") {
        let mut scenario = reference.scenario();
        scenario.method = Method::Mesh;
        let set = answer(&scenario).into_set();
        assert_eq!(set.status, Status::Sampled);
        reference.assert_planar(&set, 1e-6);

        let between_poles = distance(&reference.planar_last_crossing[0], &reference.planar_last_crossing[1]);
        assert!(count_apart(&set.connections[2..], 1e-3 * between_poles) >= 168);
        assert!(reference.shares_of_largest_z(&set).iter().all(|&share| share >= 0.8), "at {}", set.energy);
        fates::assert_separates_fates(&set, &set.connections[500]);

        let search = set.search.unwrap();
        assert_eq!((search.on_surface, search.further_surfaces), (search.found, 0));
        assert_eq!(set.connections.len(), search.found + 2);
        assert!(search.found + search.dropped <= search.guesses);
    }
}

#[test]
fn a_match_tolerance_decides_which_pairs_are_refined() {
    let guesses = |xi: &str| {
        answer(&scenario(&format!("energy -1.575 method mesh mesh-points 2000 match-tolerance {xi}")))
            .into_set()
            .search
            .unwrap()
            .guesses
    };
    let [none, few, many] = ["1e-9", "3e-3", "6e-3"].map(guesses);
    assert!(none == 0 && 0 < few && few < many, "{none} {few} {many}");
}

#[test]
fn an_energy_without_connections_is_an_ordinary_answer() {
    for method in ["mesh", "surface"] {
        let set =
            answer(&scenario(&format!("energy -1.5765 crossings 1 count 50 method {method}"))).into_set();
        assert_eq!((set.status, set.connections.len()), (Status::Empty, 0));
        assert!(set.message.starts_with("No connections with 1 crossing"));
    }
}
