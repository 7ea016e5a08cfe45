//! Whether sets with two more crossings than the fewest are traced whole, over the Earth–Moon energies.
//!
//! Each is held against two searches that have no part in tracing it: the routes between seeded pairs of tori, and the mesh search
//! where the series serve. `cargo bench --bench whole -- 5` takes five energies, and lists them.

mod random;

use heteroclinic::{
    Answer, Connection, EndOrbit, Error, Method, Progress, RouteQuery, Scenario, Status, Study, Workloads,
};
use random::Random;
use std::time::Instant;

const JACOBI: [f64; 2] = [3.171, 3.10];
const ENERGIES: usize = 40;
const PAIRS: usize = 2;

/// The routes between tori that the departure of one seeded connection and the arrival of another lie on.
fn routes(study: &mut Study, answer: &Answer, random: &mut Random) -> Result<Vec<Connection>, Error> {
    let connections = &answer.set().connections;
    let mut query = RouteQuery::default();
    let ends: [fn(&Connection) -> Option<EndOrbit>; 2] = [|one| one.departure_orbit, |one| one.arrival_orbit];
    for (key, end) in ["departure", "arrival"].into_iter().zip(ends) {
        let tori: Vec<EndOrbit> =
            connections.iter().filter_map(end).filter(|orbit| orbit.rotation_number.is_some()).collect();
        let orbit = random.among(&tori);
        let family = orbit.family.to_string().to_lowercase().replace(' ', "-");
        query.set(key, &format!("{family}:{}", orbit.amplitudes_km.unwrap_or_default()[2]))?;
    }
    Ok(Workloads::routes(study, &answer.set().scenario, &query, 1.0)?.set.connections)
}

fn main() -> Result<(), Error> {
    let count = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(ENERGIES);
    let (mut study, progress, mut random) = (Study::default(), Progress::default(), Random(1));
    let mut statuses = Vec::new();
    let mut slowest = (0.0, 0.0);
    let mut checks: [Vec<bool>; 2] = Default::default();
    for index in 0..count {
        let jacobi = JACOBI[0] + (JACOBI[1] - JACOBI[0]) * (index as f64 + 0.5) / count as f64;
        let mut scenario = Scenario::at_energy(-0.5 * jacobi);
        scenario.crossings = Some(study.connections(&scenario, &progress)?.set().crossings as usize + 2);
        let start = Instant::now();
        let mut answer = study.connections(&scenario, &progress)?;
        let seconds = start.elapsed().as_secs_f64();
        slowest = if seconds > slowest.0 { (seconds, jacobi) } else { slowest };
        statuses.push(answer.set().status);
        if answer.set().status == Status::Empty {
            eprintln!("C = {jacobi:.4}: {}", answer.set().message);
            continue;
        }

        answer.label(&progress)?;
        let between_tori =
            (0..PAIRS).flat_map(|_| routes(&mut study, &answer, &mut random).unwrap_or_default()).collect();
        (scenario.method, scenario.count) = (Method::Mesh, 200);
        let by_mesh = study
            .connections(&scenario, &progress)
            .map(|mesh| mesh.into_set().connections)
            .unwrap_or_default();
        let found: [Vec<Connection>; 2] = [between_tori, by_mesh];
        let own = [Workloads::lie_on(&answer, &found[0])?, Workloads::lie_on(&answer, &found[1])?];
        let off = own.each_ref().map(|all| all.iter().filter(|is_on| !**is_on).count());
        if count < ENERGIES || off != [0, 0] || answer.set().status == Status::Partial {
            let tested = own.each_ref().map(Vec::len);
            eprintln!(
                "C = {jacobi:.4}, {seconds:.1} s, {off:?} of {tested:?} off it: {}",
                answer.set().message
            );
        }
        checks.iter_mut().zip(own).for_each(|(all, own)| all.extend(own));
    }

    println!(
        "| Energies | Closed | Cut | Empty | Partial | The slowest | Routes between tori on a piece | Of the mesh search |"
    );
    println!("| --- | --- | --- | --- | --- | --- | --- | --- |");
    let [closed, cut, empty, partial] = [Status::Closed, Status::Cut, Status::Empty, Status::Partial]
        .map(|status| statuses.iter().filter(|&&own| own == status).count());
    let [routes, mesh] =
        checks.map(|all| format!("{} of {}", all.iter().filter(|is_on| **is_on).count(), all.len()));
    println!(
        "| {count} | {closed} | {cut} | {empty} | {partial} | {:.1} s, at C = {:.4} | {routes} | {mesh} |",
        slowest.0, slowest.1
    );
    Ok(())
}
