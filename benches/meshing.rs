//! The paper's four meshing strategies on L1's slice at h = −1.586, on one thread: its table 1.
//!
//! The first three evaluate the series one point at a time, as the paper does. The fourth is the library's.

use heteroclinic::{Error, Study, Workloads};
use std::f64::consts::PI;
use std::time::Instant;

const ENERGY: f64 = -1.586;
/// The paper's mesh has this many points.
const POINTS: usize = 12_155;
/// The box reaches this far beyond the linear ellipsoid: the paper's ε, in proportion.
const MARGIN: f64 = 1.12;
/// A node is given up after so many dyadic subdivisions of the range of s₃.
const DEPTH: u32 = 5;
/// The first strategy is timed on one node in this many, and scaled up.
const SAMPLING: usize = 17;

type Excess<'a> = &'a dyn Fn([f64; 4]) -> f64;

/// Tries every node of a box, bracketing s₃ with one series and polishing with the other. Returns the points found.
fn mesh_box(bracketing: Excess, polishing: Excess, [planar, vertical]: [f64; 2], sampling: usize) -> usize {
    let spacing = (8.0 / 3.0 * PI * planar * planar * vertical / POINTS as f64).cbrt();
    let range = |radius: f64| {
        let reach = (MARGIN * radius / spacing) as i32;
        (-reach..=reach).map(move |i| f64::from(i) * spacing)
    };
    let nodes = range(planar)
        .flat_map(|s1| range(planar).flat_map(move |s2| range(vertical).map(move |s4| [s1, s2, s4])));
    let limit = MARGIN * vertical;
    let roots = |[s1, s2, s4]: [f64; 3]| {
        let subdivisions = (1..=DEPTH)
            .flat_map(|depth| (1..1 << depth).step_by(2).map(move |i| f64::from(i) / f64::from(1 << depth)));
        let inside = subdivisions
            .map(|share| limit * (2.0 * share - 1.0))
            .find(|&s3| bracketing([s1, s2, s3, s4]) < 0.0);
        let polish = |start: f64, end: f64| {
            secant(|s3| polishing([s1, s2, s3, s4]), bisect(|s3| bracketing([s1, s2, s3, s4]), start, end))
        };
        inside.map_or(0, |inside| [limit, -limit].into_iter().filter(|&end| polish(inside, end)).count())
    };
    sampling * nodes.step_by(sampling).map(roots).sum::<usize>()
}

/// Narrows a bracket, which starts inside the slice and ends outside it.
fn bisect(excess: impl Fn(f64) -> f64, inside: f64, outside: f64) -> [f64; 2] {
    (0..DEPTH).fold([inside, outside], |[inside, outside], _| {
        let middle = 0.5 * (inside + outside);
        if excess(middle) < 0.0 { [middle, outside] } else { [inside, middle] }
    })
}

/// Whether the secant method reaches a root.
fn secant(excess: impl Fn(f64) -> f64, [first, mut x]: [f64; 2]) -> bool {
    let mut previous = (first, excess(first));
    (0..12).any(|_| {
        let value = excess(x);
        let (last_x, last_value) = std::mem::replace(&mut previous, (x, value));
        x -= value * (x - last_x) / (value - last_value);
        value.abs() < 1e-14
    })
}

fn main() -> Result<(), Error> {
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .build_global()
        .map_err(|cause| Error::Failed(cause.to_string()))?;
    let mut workloads = Workloads::new(Study::default())?;
    let (whole, radii) = workloads.energy_excess(ENERGY, 30, false)?;
    let (low, center, low_center) = (
        workloads.energy_excess(ENERGY, 4, false)?.0,
        workloads.energy_excess(ENERGY, 30, true)?.0,
        workloads.energy_excess(ENERGY, 4, true)?.0,
    );

    println!("| Strategy | Points | Seconds | The paper's seconds |\n| --- | --- | --- | --- |");
    let row = |name: &str, paper: &str, sampling: usize, mesh: &mut dyn FnMut() -> usize| {
        let start = Instant::now();
        let points = mesh();
        println!("| {name} | {points} | {:.3} | {paper} |", sampling as f64 * start.elapsed().as_secs_f64());
    };
    row("1: the whole series (from one node in 17)", "86,819", SAMPLING, &mut || {
        mesh_box(&whole, &whole, radii, SAMPLING)
    });
    row("2: bracketing at order 4", "526.36", 1, &mut || mesh_box(&low, &whole, radii, 1));
    row("3: and no terms in s₅", "164.15", 1, &mut || mesh_box(&low_center, &center, radii, 1));
    row("4: and outward, by partial sums", "94.409", 1, &mut || {
        workloads.run("mesh-L1", POINTS, Some(ENERGY)).map_or(0, |points| points[0] as usize)
    });
    Ok(())
}
