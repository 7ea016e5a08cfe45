//! Where along a family the stability of its orbits changes, and other families branch off.
//!
//! Each pair of multipliers λ and 1/λ has a sum s, and is on the unit circle while −2 ≤ s ≤ 2. Three functions of the two sums change
//! their signs where a pair leaves it: these are the lines of Broucke's diagram, "Stability of periodic orbits in the elliptic,
//! restricted three-body problem", AIAA Journal 7 (1969).

use super::closed::multiplier_sums;
use super::continuation::Segment;
use super::sizes::with_turns;
use super::symmetric::SymmetricOrbit;
use serde::Serialize;
use std::fmt;

/// A function below this, for each unit of the sums, may be only the error of the transition matrix.
const NOISE: f64 = 1e-5;

/// A member of a family at which two multipliers reach or leave the unit circle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Bifurcation {
    /// They pass through 1, and another family of the same period branches off.
    Branch,
    /// They pass through 1 where the energy turns back. Nothing branches off.
    Fold,
    /// They pass through −1, and a family of twice the period branches off.
    PeriodDoubling,
    /// The two pairs meet on the circle, and leave it as four complex multipliers.
    SecondaryHopf,
}

impl fmt::Display for Bifurcation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Branch => "branch",
            Self::Fold => "fold",
            Self::PeriodDoubling => "period doubling",
            Self::SecondaryHopf => "secondary Hopf",
        })
    }
}

impl Bifurcation {
    /// The function that changes its sign at this kind, for each unit of the sums.
    fn test(self, orbit: &SymmetricOrbit) -> f64 {
        let (sum, discriminant) = multiplier_sums(&orbit.monodromy());
        let product = 0.25 * (sum * sum - discriminant);
        let value = match self {
            Self::Branch | Self::Fold => product - 2.0 * sum + 4.0, // (s₁ − 2)(s₂ − 2)
            Self::PeriodDoubling => product + 2.0 * sum + 4.0,      // (s₁ + 2)(s₂ + 2)
            Self::SecondaryHopf => discriminant,                    // (s₁ − s₂)²
        };
        value / (1.0 + sum.abs())
    }
}

/// The bifurcations among members that are close together, by their kinds.
pub(crate) fn among(members: &[SymmetricOrbit]) -> Vec<(Bifurcation, SymmetricOrbit)> {
    let mut found = Vec::new();
    for kind in [Bifurcation::Branch, Bifurcation::PeriodDoubling, Bifurcation::SecondaryHopf] {
        // The pairs of a planar orbit, one in the plane and one across it, pass each other untouched.
        if kind == Bifurcation::SecondaryHopf && members.iter().all(|member| member.height == 0.0) {
            continue;
        }
        let clear = |orbit: &SymmetricOrbit| Some(kind.test(orbit)).filter(|value| value.abs() > NOISE);
        // Two of a kind that lie between the same two members have a turn between them.
        let members = with_turns(members, |orbit| clear(orbit).unwrap_or(0.0), Some(0.0));
        let signs: Vec<(usize, bool)> = members
            .iter()
            .enumerate()
            .filter_map(|(index, member)| Some((index, clear(member)? > 0.0)))
            .collect();
        for pair in signs.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let [(before, sign), (after, _)] = [pair[0], pair[1]];
            let next =
                (before..after).find(|&index| (kind.test(&members[index]) > 0.0) != sign).unwrap_or(after);
            let member =
                Segment([members[next - 1], members[next]]).root(|orbit| kind.test(orbit), 1e-3 * NOISE);
            let around = [before.saturating_sub(1), (after + 1).min(members.len() - 1)];
            let turns_back = gains_energy(&members[around[0]]) != gains_energy(&members[around[1]]);
            let (sum, _) = multiplier_sums(&member.monodromy());
            match kind {
                Bifurcation::Branch if turns_back => found.push((Bifurcation::Fold, member)),
                // Two real pairs that meet off the circle were unstable already.
                Bifurcation::SecondaryHopf if sum.abs() > 4.0 => {}
                _ => found.push((kind, member)),
            }
        }
    }
    found
}

fn gains_energy(orbit: &SymmetricOrbit) -> bool {
    let [start, _] = orbit.ends();
    let [change, _] = orbit.symmetry.ends(&orbit.tangent);
    orbit.field.energy_gradient(&start).dot(&change) > 0.0
}
