//! What is said when there is no chain, or no route: how far the search looked, and what can be reached instead.

use crate::chain::{Problem, Reach, Reached};
use crate::model::{Point, System};
use crate::orbit::OrbitFamily;
use crate::text::{counted, listed};

/// Such as `with up to 5 crossings`.
pub(super) fn with_crossings(problem: &Problem) -> String {
    format!("with up to {}", counted(problem.necks.most_crossings as usize, "crossing"))
}

/// `unclosed` chains came near the arrival.
pub(super) fn no_chain(system: &System, problem: &Problem, unclosed: usize) -> String {
    let longest = Some(problem.longest_flight).filter(|longest| longest.is_finite());
    let within = longest.map(|longest| format!(" within {}", system.spell_time(longest))).unwrap_or_default();
    let near = if unclosed > 0 {
        format!(", though {} came near", counted(unclosed, "attempt"))
    } else {
        String::new()
    };
    let (hops, with) = (problem.most_hops, with_crossings(problem));
    format!("no chain of up to {hops} hops, each {with}, was found between these two orbits{within}{near}")
}

/// The z amplitudes that are reached around a point, family by family.
pub(super) fn reach_sentence(system: &System, reach: &Reach, point: Point, subject: &str) -> String {
    match spell_reached(system, reach.reached.iter().filter(|one| one.point == point)) {
        None => format!("{subject} were not found to reach any orbit around {point}."),
        Some(orbits) => format!("{subject} reach at least these around {point}: {orbits}."),
    }
}

/// Such as `Lissajous orbits of 3,000 to 9,000 km`. `None` if there are none.
pub(crate) fn spell_reached<'a>(
    system: &System,
    reached: impl Iterator<Item = &'a Reached> + Clone,
) -> Option<String> {
    let of_family = |family: OrbitFamily| {
        let own = reached.clone().filter(|one| one.tori[0].family == family);
        let mut ranges: Vec<[f64; 2]> = own.map(|one| one.heights).collect();
        ranges.sort_by(|a, b| a[0].total_cmp(&b[0]));
        ranges.dedup_by(|next, last| {
            let overlaps = next[0] <= last[1];
            if overlaps {
                last[1] = last[1].max(next[1]);
            }
            overlaps
        });
        let spell = |&[least, most]: &[f64; 2]| {
            let [least, most] = [least, most].map(|height| system.spell_length(height * system.scale()));
            if least == most { least } else { format!("{} to {most}", least.trim_end_matches(" km")) }
        };
        (!ranges.is_empty()).then(|| listed(&ranges.iter().map(spell).collect::<Vec<_>>()))
    };
    let [lissajous, northern, southern] =
        [OrbitFamily::Lissajous, OrbitFamily::NorthernQuasiHalo, OrbitFamily::SouthernQuasiHalo];
    let names = if of_family(northern) == of_family(southern) {
        vec![(lissajous, lissajous.to_string()), (northern, "quasi-halo".to_owned())]
    } else {
        [lissajous, northern, southern].map(|family| (family, family.to_string())).into()
    };
    let clause = |(family, name)| Some(format!("{name} orbits of {}", of_family(family)?));
    let families: Vec<String> = names.into_iter().filter_map(clause).collect();
    (!families.is_empty()).then(|| families.join("; "))
}
