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
    let mut tracer = Tracer::new(problem, f64::INFINITY);
    assert_eq!(tracer.trace(&SET.solutions[40..60], &Progress::default(), &mut |_, _| {}).unwrap(), 0);
    let [surface] = &tracer.surfaces[..] else { panic!("{} pieces", tracer.surfaces.len()) };
    assert!(surface.edges.is_empty() && !surface.is_sphere());
    assert_close(surface.area() / SET.surfaces[0].area(), 1.0, 0.1);
    let is_known =
        |pole: &crate::connection::Solution| SET.surfaces[0].poles.iter().any(|own| own.is_same_as(pole));
    assert!(surface.poles.len() == 2 && surface.poles.iter().all(is_known));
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
