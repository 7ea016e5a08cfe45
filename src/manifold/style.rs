//! Styles of parameterization: where each term of the cohomological equation goes.

/// The paper's two choices for a term of a tangent component.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    /// Choice (a): the term joins the reduced field f, and W has none.
    ReducedField,
    /// Choice (b): the term is divided into W, and f has none. It must not be resonant.
    Parameterization,
}

/// Chooses for a component, from 0, and the exponents of a monomial in the complex variables.
pub(super) type Style = fn(usize, [usize; 5]) -> Choice;

/// The variables that vanish on the center manifold, on the planar orbits' manifold and on the vertical ones'.
const INVARIANT_SUBMANIFOLDS: [&[usize]; 3] = [&[4], &[2, 3], &[0, 1]];

/// Keeps the three submanifolds invariant and s₅ out of the first four equations.
pub(super) fn mixed_uncoupling(component: usize, exponents: [usize; 5]) -> Choice {
    let leaves = |zeros: &&[usize]| zeros.contains(&component) && zeros.iter().all(|&i| exponents[i] == 0);
    let couples = component < 4 && exponents[4] > 0;
    if couples || INVARIANT_SUBMANIFOLDS.iter().any(leaves) {
        Choice::Parameterization
    } else {
        Choice::ReducedField
    }
}
