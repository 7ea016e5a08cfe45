//! Solves the invariance equation G(W(s)) = DW(s) f(s) (equation 6) order by order, for a five-dimensional manifold
//! of a center × center × saddle point of any vector field.
//!
//! The equation says that moving the coordinates s by ṡ = f(s), and mapping them to a state by W, gives a true
//! solution of the vector field G. Once the lower orders of W and f are known, the next order appears in it only
//! linearly, so each coefficient takes one division. The eigenvalues at the point and a source of G's terms go in,
//! and W and f come out.
//!
//! The paper follows chapter 2 of Haro, Canadell, Figueras, Luque and Mondelo, The Parameterization Method for Invariant
//! Manifolds (Springer, 2016).

use super::style::{Style, TermChoice};
use crate::error::{Error, Result};
use crate::progress::{Progress, Stage};
use crate::series::{ComplexMonomials, Degrees, Homogeneous, Product, Series, sum_of_products};
use nalgebra::Complex;
use rayon::prelude::*;
use std::mem::take;

/// A divisor smaller than this is a resonance, to rounding: a divisor is a sum of up to 40 eigenvalues of about 2,
/// so its own error is about a hundredth of this.
const RESONANCE: f64 = 1e-12;

/// The index of y₆, the one direction that the manifold is not tangent to. f has no such component.
const NORMAL_COMPONENT: usize = 5;

/// The eigenvalues of the complex coordinates y₁ + iy₂, y₁ − iy₂, y₃ + iy₄, y₃ − iy₄, y₅ and y₆. The manifold is
/// tangent to the first five.
pub(super) type Eigenvalues = [Complex<f64>; 6];

/// A vector field in the real coordinates y, in which its linear part has the [`Eigenvalues`].
pub(super) trait FieldTerms {
    /// The terms of order k of G(W), given W's six components below order k. Called for k = 2, 3, … in turn.
    fn next_order(&mut self, lower: &[Series; 6]) -> [Homogeneous; 6];
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Parameterization {
    /// W, in the coordinates y.
    pub map: [Series; 6],
    /// f, with ṡ = f(s).
    pub reduced_field: [Series; 5],
}

impl Parameterization {
    /// Order 0, which is zero.
    pub(super) fn constant() -> Self {
        let zero = || vec![Homogeneous::zero(0)];
        Self { map: std::array::from_fn(|_| zero()), reduced_field: std::array::from_fn(|_| zero()) }
    }

    pub(super) fn order(&self) -> usize {
        self.map[0].len() - 1
    }

    pub(super) fn components(&self) -> impl Iterator<Item = &Series> {
        self.map.iter().chain(&self.reduced_field)
    }

    pub(super) fn components_mut(&mut self) -> impl Iterator<Item = &mut Series> {
        self.map.iter_mut().chain(&mut self.reduced_field)
    }

    /// Orders 0 and 1 (equation 7).
    fn linear(eigenvalues: &Eigenvalues) -> Self {
        let mut linear = Self::constant();
        let term = |coefficient, variable| {
            Homogeneous::monomial(coefficient, std::array::from_fn(|i| usize::from(i == variable)))
        };
        for (i, eigenvalue) in eigenvalues[..5].iter().enumerate() {
            let mut rate = term(eigenvalue.re, i);
            // An oscillation turns each of its two variables toward the other.
            if i < 4 {
                let partner = i ^ 1;
                rate.add_multiple(-eigenvalue.im, &term(1.0, partner));
            }
            linear.map[i].push(term(1.0, i));
            linear.reduced_field[i].push(rate);
        }
        linear.map[NORMAL_COMPONENT].push(Homogeneous::zero(1));
        linear
    }
}

pub(super) fn solve(
    eigenvalues: &Eigenvalues,
    style: Style,
    field: &mut impl FieldTerms,
    order: usize,
    progress: &Progress,
) -> Result<Parameterization> {
    let equation = Cohomological { eigenvalues, style, monomials: ComplexMonomials::new(order) };
    let mut solution = Parameterization::linear(eigenvalues);
    // gradients[l][i][v] is the derivative of W's component i, at order l + 1, by variable v.
    let mut gradients: Vec<Vec<[Homogeneous; 5]>> = Vec::new();
    for k in 2..=order {
        // The work so far grows about as the seventh power of the order.
        progress.report(Stage::Expand, ((k - 1) as f64 / order as f64).powi(7))?;
        gradients
            .push(solution.map.par_iter().map(|w| std::array::from_fn(|v| w[k - 1].derivative(v))).collect());

        // R = [G(W_<k)]_k − Σ DW_(k−l+1) f_l.
        let mut right = field.next_order(&solution.map);
        right.par_iter_mut().enumerate().for_each(|(i, right)| {
            let pairs = (2..k).flat_map(|l| (0..5).map(move |v| (l, v)));
            let products: Vec<Product> =
                pairs.map(|(l, v)| (1.0, &gradients[k - l][i][v], &solution.reduced_field[v][l])).collect();
            right.add_multiple(-1.0, &sum_of_products(k, &products));
        });

        let (map, reduced_field) = equation.solve(k, &right)?;
        for (series, terms) in solution.map.iter_mut().zip(map) {
            series.push(terms);
        }
        for (series, terms) in solution.reduced_field.iter_mut().zip(reduced_field) {
            series.push(terms);
        }
    }
    progress.report(Stage::Expand, 1.0)?;
    Ok(solution)
}

/// (⟨λ, m⟩ − λᵢ) Wᵢ + fᵢ = Rᵢ for each monomial m (equation 8), with no f in the normal component.
struct Cohomological<'a> {
    eigenvalues: &'a Eigenvalues,
    style: Style,
    monomials: ComplexMonomials,
}

/// The real and the imaginary part of a block; empty where it is zero.
type Parts = [Vec<f64>; 2];

impl Cohomological<'_> {
    /// The terms of W and of f at one order.
    fn solve(&self, order: usize, right: &[Homogeneous; 6]) -> Result<(Vec<Homogeneous>, Vec<Homogeneous>)> {
        let blocks: Vec<Degrees> = Degrees::of_order(order).collect();
        let (mut map, mut reduced_field) = (Vec::new(), Vec::new());
        // A pair of real components is one complex one, and its conjugate needs no solving.
        for components in [0..2, 2..4, 4..5, 5..6] {
            let solve =
                |&degrees: &Degrees| self.solve_block(components.start, degrees, &right[components.clone()]);
            let mut solved = blocks.par_iter().map(solve).collect::<Result<Vec<_>>>()?;
            for part in 0..components.len() {
                let (w, f) = solved.iter_mut().map(|[w, f]| (take(&mut w[part]), take(&mut f[part]))).unzip();
                map.push(Homogeneous::from_blocks(order, w));
                reduced_field.push(Homogeneous::from_blocks(order, f));
            }
        }
        Ok((map, reduced_field))
    }

    fn solve_block(&self, component: usize, degrees: Degrees, right: &[Homogeneous]) -> Result<[Parts; 2]> {
        let parts: [&[f64]; 2] =
            std::array::from_fn(|i| right.get(i).map_or(&[][..], |terms| terms.block(degrees)));
        let goes_to_map = |index| {
            component == NORMAL_COMPONENT
                || (self.style)(component, degrees.exponents(index)) == TermChoice::Parameterization
        };
        if parts.iter().all(|part| part.is_empty()) || !(0..degrees.size()).any(goes_to_map) {
            return Ok([Parts::default(), parts.map(<[f64]>::to_vec)]);
        }

        let entry = |part: &[f64], index| part.get(index).copied().unwrap_or(0.0);
        let mut f: Vec<Complex<f64>> =
            (0..degrees.size()).map(|i| Complex::new(entry(parts[0], i), entry(parts[1], i))).collect();
        self.monomials.to_complex(degrees, &mut f);
        let mut w = vec![Complex::ZERO; f.len()];
        for index in (0..w.len()).filter(|&index| goes_to_map(index)) {
            let exponents = degrees.exponents(index);
            let rate: Complex<f64> =
                self.eigenvalues.iter().zip(exponents).map(|(lambda, m)| lambda * m as f64).sum();
            let divisor = rate - self.eigenvalues[component];
            if divisor.norm_sqr() < RESONANCE * RESONANCE {
                return Err(Error::Failed(format!(
                    "the term with exponents {exponents:?} is resonant, so the series does not exist"
                )));
            }
            w[index] = take(&mut f[index]) / divisor;
        }
        Ok([w, f].map(|block| self.real_parts(degrees, block)))
    }

    fn real_parts(&self, degrees: Degrees, mut block: Vec<Complex<f64>>) -> Parts {
        if block.iter().all(|&term| term == Complex::ZERO) {
            return Parts::default();
        }
        self.monomials.to_real(degrees, &mut block);
        [block.iter().map(|term| term.re).collect(), block.iter().map(|term| term.im).collect()]
    }
}
