use super::*;
use crate::progress::Progress;
use crate::testing::{SET, assert_close};

#[test]
fn a_spheres_triangles_fit_together() {
    let Surface { vertices, triangles, .. } = &SET.surfaces[0];
    let edges: std::collections::HashSet<[usize; 2]> =
        triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
    assert_eq!(edges.len(), 3 * triangles.len());
    assert!(edges.iter().all(|&[a, b]| edges.contains(&[b, a])));
    assert_eq!(vertices.len() + triangles.len() - edges.len() / 2, 2);
}

#[test]
fn a_spatial_connection_alone_seeds_its_whole_surface() {
    let problem = &SET.problem;
    let mut surfaces = Vec::new();
    assert_eq!(
        trace_all(problem, &mut surfaces, &SET.solutions[40..60], &Progress::default(), &mut |_| {}).unwrap(),
        0
    );
    assert_eq!(surfaces.len(), 1);
    assert_eq!(surfaces[0].closure, Closure::Closed);
    assert_close(surfaces[0].area() / SET.surfaces[0].area(), 1.0, 0.02);
}

#[test]
fn a_place_in_a_triangle_gives_a_connection_there() {
    let surface = &SET.surfaces[0];
    let found = extremes::in_triangle(surface, &SET.problem, 300, [0.2, 0.3, 0.5]).unwrap();
    let corners = surface.triangles[300].map(|corner| surface.vertices[corner].unknowns);
    assert!(
        (found.unknowns - surface.blend(&surface.triangles[300], [0.2, 0.3, 0.5])).norm()
            < 0.1 * (corners[0] - corners[1]).norm()
    );
    assert!(found.residual <= 1e-10);
}
