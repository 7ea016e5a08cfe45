use super::*;
use crate::manifold::Manifold;
use crate::model::Point;
use crate::model::System;
use crate::progress::Progress;
use crate::series::{Coordinates, Region};
use crate::testing::{EXPANSIONS, assert_close};

fn slice(point: Point, energy: f64) -> Slice {
    let manifold = std::sync::Arc::new(Manifold::new(&EXPANSIONS[point as usize], 30));
    Slice::new(&manifold, System::EARTH_MOON.local_energy(energy)).unwrap()
}

#[test]
fn a_mesh_lies_on_the_slice_with_both_roots_and_fills_it() {
    for (point, energy) in [(Point::L1, -1.586), (Point::L2, -1.585), (Point::L1, -1.575)] {
        let slice = slice(point, energy);
        let mesher = Mesher::new(&slice);
        let spacing = mesher.spacing_for(3000);
        let mesh = mesher.mesh(spacing, &Progress::default()).unwrap();
        assert_close(mesh.len() as f64, 3000.0, 200.0);

        // With no term dropped.
        let whole =
            slice.manifold.center.within(Region { planar_radius: 1.0, vertical_radius: 1.0 }, 30, 0.0);
        let points: Vec<Coordinates> = mesh.iter().map(|point| point.coordinates).collect();
        whole.evaluate(&points, &mut |_, y| assert_close(slice.energy_excess(y), 0.0, 1e-13));

        // Trying every node of a box around the slice finds what the outward walk does, twice each.
        let reach = (slice.bounds.vertical_radius / spacing) as i32 + 1;
        let range = || -reach..=reach;
        let every_node: Vec<Node> =
            range().flat_map(|i| range().flat_map(move |j| range().map(move |k| [i, j, k]))).collect();
        let by_trial = mesher.mesh_at(&every_node, spacing, &Progress::default()).unwrap();
        assert!(
            by_trial
                .chunks(2)
                .all(|roots| roots[0].node == roots[1].node
                    && roots[0].coordinates[2] > roots[1].coordinates[2])
        );
        let mut walked: Vec<Node> = mesh.iter().map(|point| point.node).collect();
        walked.sort_unstable();
        assert_eq!(walked, by_trial.iter().map(|point| point.node).collect::<Vec<Node>>());
    }
}

#[test]
fn coordinates_invert_the_parameterization() {
    let slice = slice(Point::L1, -1.58);
    let flow = CenterFlow::new(&slice);
    let s = slice.direction(0.9, 2.0, -1.0);
    assert_close((flow.coordinates(flow.states(&[s]).into_iter())[0] - s).amax(), 0.0, 1e-15);
}
