//! Styles of parameterization: where each term of the cohomological equation goes.
//!
//! For each monomial the solver has one equation and two unknowns, a coefficient of the map W and one of the
//! reduced field f. A style says which of them is zero. A component and a monomial's exponents go in, and that
//! [`TermChoice`] comes out. Every style describes the same manifold, in other coordinates.

/// The paper's two choices for a term of a tangent component.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum TermChoice {
    /// Choice (a): the term joins the reduced field f, and W has none.
    ReducedField,
    /// Choice (b): the term is divided into W, and f has none. It must not be resonant.
    Parameterization,
}

/// Chooses for a component, from 0, and the exponents of a monomial in the complex variables.
pub(super) type Style = fn(usize, [usize; 5]) -> TermChoice;

/// The indices of the variables: s₁ and s₂, s₃ and s₄, and s₅.
const PLANAR: [usize; 2] = [0, 1];
const VERTICAL: [usize; 2] = [2, 3];
const FIBER: usize = 4;

/// The variables that vanish on the center manifold, on the planar orbits' manifold and on the vertical ones'.
const INVARIANT_SUBMANIFOLDS: [&[usize]; 3] = [&[FIBER], &VERTICAL, &PLANAR];

/// Keeps the three submanifolds invariant and s₅ out of the first four equations.
pub(super) fn mixed_uncoupling(component: usize, exponents: [usize; 5]) -> TermChoice {
    let leaves = |zeros: &&[usize]| zeros.contains(&component) && zeros.iter().all(|&i| exponents[i] == 0);
    let couples = component < FIBER && exponents[FIBER] > 0;
    if couples || INVARIANT_SUBMANIFOLDS.iter().any(leaves) {
        TermChoice::Parameterization
    } else {
        TermChoice::ReducedField
    }
}
