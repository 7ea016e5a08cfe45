//! Traces a set from its seeds, up to its longest flight, and checks by another way that no piece is missing.
//!
//! Beside a connection with fewer crossings there are others that linger in a neck for any number of turns. So most sets with more than
//! the fewest have no end, and the longest flight is one of their edges.

use super::early::Early;
use super::evidence::{Evidence, Tally};
use super::seed::Seeds;
use super::spread::Audience;
use crate::connection::surface::{Sounded, Surface, Tracer};
use crate::connection::{Problem, Side, Solution, paths};
use crate::error::{Error, Result, require};
use crate::progress::Progress;
use crate::scenario::Method;
use crate::study::answer::{Answer, SolvedSet};
use crate::text::counted;

/// Near the small body, flights may by default take this much longer than the quickest seed's: one more turn in a neck, which takes
/// about 3, and the spread of a piece.
const ONE_MORE_TURN: f64 = 4.0;
/// The connections of one piece differ by up to about this much in time.
const SPREAD_OF_FLIGHTS: f64 = 1.5;
/// Soundings are taken from so many orbits, and from the second number more if a set has several pieces: it then often has small ones
/// too. Around the large body each orbit meets a piece many times.
const FANS: [usize; 2] = [64, 128];
const FANS_AROUND: usize = 12;

/// Gives an answer its surfaces.
pub(super) fn trace(answer: &mut Answer, seeds: &Seeds, audience: &mut Audience) -> Result<Evidence> {
    let Audience { progress, coarser } = audience;
    let solved = &answer.0;
    let scenario = &solved.request.scenario;
    let quickest = least_flight(seeds.poles.iter().chain(seeds.others())).unwrap_or(0.0);
    let usual = if scenario.via.is_near() { quickest + ONE_MORE_TURN } else { f64::INFINITY };
    let longest_flight = solved.request.longest_flight().unwrap_or(usual);
    let mut evidence = Evidence { longest_flight, ..Evidence::default() };
    let mut tracer = Tracer::new(&solved.problem, longest_flight);
    // The page's slider shows the usual sets by their ribs, and the picture should not change when it comes to rest.
    tracer.wants_ribs =
        cfg!(target_arch = "wasm32") && scenario.via.is_near() && scenario.crossings.is_none();
    let mut early = Early::new(solved);
    let mut show = |finished: &[Surface], so_far: &[Solution]| {
        if let Some(coarser) = coarser {
            early.show(finished, so_far, coarser);
        }
    };
    let mut test = |tracer: &mut Tracer, connections: &[Solution]| -> Result<Tally> {
        let (in_time, late): (Vec<Solution>, Vec<Solution>) =
            connections.iter().partition(|one| one.time_of_flight() <= longest_flight);
        evidence.later_flight = least_flight(&late).into_iter().chain(evidence.later_flight).reduce(f64::min);
        let before = tracer.surfaces.len();
        let on_surface = tracer.trace(&in_time, progress, &mut show)?;
        Ok(Tally { tested: in_time.len(), on_surface, further_surfaces: tracer.surfaces.len() - before })
    };

    test(&mut tracer, &seeds.poles)?;
    if let Some((problem, spatial)) = beyond_cap(solved, &tracer.surfaces, progress)? {
        (answer.0.set.crossings, answer.0.problem) = (problem.legs.crossings, problem);
        return trace(answer, &Seeds { spatial, ..Seeds::default() }, audience);
    }
    let others = test(&mut tracer, seeds.others())?;
    if tracer.surfaces.is_empty() {
        test(&mut tracer, &quickest_beside(solved, seeds, quickest, progress)?)?;
    }
    // A sphere with the fewest crossings has never been found to have company, and is asked for at every move of the page's slider.
    let is_plain = matches!(&tracer.surfaces[..], [only] if only.is_sphere() && only.edges.is_empty())
        && scenario.via.is_near()
        && (scenario.crossings.is_none() || scenario.crossings == Some(1));
    let mut soundings = None;
    let mut unchecked = 0;
    if !is_plain
        && scenario.method != Method::Mesh
        && !tracer.has_given_up()
        && let Some(first) = sound(solved, &tracer, FANS[0], progress)?
    {
        let mut tally = test(&mut tracer, &first.found)?;
        tally.tested += first.known;
        unchecked += first.unchecked;
        if tracer.surfaces.len() > 1 && scenario.via.is_near() && !tracer.has_given_up() {
            let more = sound(solved, &tracer, FANS[1], progress)?.unwrap_or_default();
            let Tally { tested, further_surfaces, .. } = test(&mut tracer, &more.found)?;
            tally.tested += tested + more.known;
            tally.further_surfaces += further_surfaces;
            unchecked += more.unchecked;
        }
        soundings = Some(tally);
    }

    let mut surfaces = tracer.surfaces;
    surfaces.sort_by(|a, b| a.quickest_flight().total_cmp(&b.quickest_flight()));
    let pieces = surfaces.len();
    if let Some(piece) = scenario.piece.filter(|_| pieces > 0) {
        require!(piece <= pieces, "piece {piece} is out of range: this set has {}", counted(pieces, "piece"));
        surfaces = vec![surfaces.swap_remove(piece - 1)];
    }
    answer.0.surfaces = surfaces;
    Ok(Evidence { others, soundings, unchecked, pieces, ..evidence })
}

/// Where the planar connections swing across the section and back, only a cap around them has their crossings, and the rest of that
/// surface has fewer. If the fewest are wanted, this gives the problem of the rest, and some of its connections.
fn beyond_cap(
    solved: &SolvedSet,
    caps: &[Surface],
    progress: &Progress,
) -> Result<Option<(Problem, Vec<Solution>)>> {
    let scenario = &solved.request.scenario;
    let fewest = caps.iter().flat_map(Surface::crossings_beyond_grazes).min();
    let is_wanted = scenario.crossings.is_none() && scenario.via.is_near() && scenario.method != Method::Mesh;
    let Some(crossings) = fewest.filter(|&fewest| is_wanted && fewest < solved.problem.legs.crossings) else {
        return Ok(None);
    };
    let problem = solved.problem.with_crossings(crossings);
    let found = sound(solved, &Tracer::new(&problem, problem.legs.direct_flight()), FANS[0], progress)?;
    Ok(found.map(|sounded| sounded.found).filter(|found| !found.is_empty()).map(|found| (problem, found)))
}

fn least_flight<'a>(connections: impl IntoIterator<Item = &'a Solution>) -> Option<f64> {
    connections.into_iter().map(Solution::time_of_flight).reduce(f64::min)
}

/// Where all seeds take too long, the quickest connection of each piece that the first of them lie on.
fn quickest_beside(
    solved: &SolvedSet,
    seeds: &Seeds,
    quickest: f64,
    progress: &Progress,
) -> Result<Vec<Solution>> {
    let mut relaxed = Tracer::new(&solved.problem, quickest + SPREAD_OF_FLIGHTS);
    let all = seeds.poles.iter().chain(seeds.others());
    let first: Vec<Solution> =
        all.filter(|one| one.time_of_flight() <= relaxed.longest_flight).copied().collect();
    relaxed.trace(&first, progress, &mut |_, _| {})?;
    let quickest_of = |surface| crate::connection::surface::extremes::quickest(surface, &solved.problem);
    Ok(relaxed.surfaces.iter().filter_map(quickest_of).collect())
}

/// Where nothing else has given seeds, takes soundings for each number of crossings in turn, and leaves the set with the first that
/// has any. Returns whether they could be taken.
pub(super) fn sound_for_seeds(
    solved: &mut SolvedSet,
    seeds: &mut Seeds,
    progress: &Progress,
) -> Result<bool> {
    /// With more, a set that has no planar connection is too thin to be met.
    const MOST_CROSSINGS: u32 = 7;
    let numbers = solved.request.crossings();
    let longest_flight = solved.request.longest_flight().unwrap_or(f64::INFINITY);
    let mut is_sounded = false;
    for crossings in numbers.into_iter().filter(|&crossings| crossings <= MOST_CROSSINGS) {
        let problem = solved.problem.with_crossings(crossings);
        let direct =
            if problem.legs.flow.via.is_near() { problem.legs.direct_flight() } else { f64::INFINITY };
        let Some(Sounded { found, .. }) =
            sound(solved, &Tracer::new(&problem, longest_flight.min(direct)), FANS[0], progress)?
        else {
            break;
        };
        is_sounded = true;
        if !found.is_empty() {
            (solved.problem, solved.set.crossings) = (problem, crossings);
            (seeds.findings, seeds.spatial) = (None, found);
            break;
        }
    }
    Ok(is_sounded)
}

/// Connections that are found from orbits all over both ends' necks. `None` if those orbits cannot be followed.
fn sound(solved: &SolvedSet, tracer: &Tracer, fans: usize, progress: &Progress) -> Result<Option<Sounded>> {
    let fans = if solved.request.scenario.via.is_near() { fans } else { FANS_AROUND };
    let tori = match Side::BOTH.map(|side| solved.tori(side, progress)) {
        [Ok(departure), Ok(arrival)] => [departure, arrival],
        [Err(Error::Cancelled), _] | [_, Err(Error::Cancelled)] => return Err(Error::Cancelled),
        _ => return Ok(None),
    };
    let mut sounded = tracer.soundings([&tori[0], &tori[1]], fans, progress)?;
    if let (Some(Sounded { found, .. }), Some(resonance)) = (&mut sounded, solved.request.scenario.resonance)
    {
        let flown = found.iter().zip(paths(tracer.problem, found));
        let wanted = flown.filter(|(_, path)| path.resonance(&solved.problem.legs.flow.field) == resonance);
        *found = wanted.map(|(one, _)| *one).collect();
    }
    Ok(sounded)
}
