use super::univariate::sign_changes;
use super::*;
use crate::testing::{assert_close, seeded};
use nalgebra::Complex;
use proptest::prelude::*;

/// Terms of one order with arbitrary coefficients, up to the third power of s₅.
fn terms(order: usize, seed: f64) -> Homogeneous {
    let block = |(number, degrees): (usize, Degrees)| {
        let size = if degrees.fiber <= 3 { degrees.size() } else { 0 };
        (0..size).map(|index| (seed + 7.1 * number as f64 + 1.3 * (index * index) as f64).sin()).collect()
    };
    Homogeneous::from_blocks(order, Degrees::of_order(order).enumerate().map(block).collect())
}

fn points() -> impl Strategy<Value = [f64; 5]> {
    prop::array::uniform5(-0.7..0.7)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_product_evaluates_to_the_product(a in 0..21_usize, b in 0..21_usize, seed in 0.0..9.0, s in points()) {
        let (left, right) = (terms(a, seed), terms(b, 2.0 * seed));
        assert_close(sum_of_products(a + b, &[(-2.0, &left, &right)]).value_at(s), -2.0 * left.value_at(s) * right.value_at(s), 1e-12);
    }

    #[test]
    fn derivatives_obey_eulers_identity(order in 1..20_usize, seed in 0.0..9.0, s in points()) {
        let terms = terms(order, seed);
        let radial: f64 = (0..5).map(|v| s[v] * terms.derivative(v).value_at(s)).sum();
        assert_close(radial, order as f64 * terms.value_at(s), 1e-12);
    }

    #[test]
    fn complex_monomials_give_the_same_values(planar in 0..9_usize, vertical in 0..9_usize, s in points()) {
        let degrees = Degrees { planar, vertical, fiber: 0 };
        let tables = ComplexMonomials::new(8);
        let real: Vec<Complex<f64>> = (0..degrees.size()).map(|index| (index as f64).cos().into()).collect();
        let value = |block: &[Complex<f64>], variables: [Complex<f64>; 4]| -> Complex<f64> {
            let monomial = |index| variables.iter().zip(degrees.exponents(index)).map(|(v, m)| v.powu(m as u32)).product::<Complex<f64>>();
            block.iter().enumerate().map(|(index, term)| term * monomial(index)).sum()
        };
        let (a, b) = (Complex::new(s[0], s[1]), Complex::new(s[2], s[3]));
        let mut block = real.clone();
        tables.to_complex(degrees, &mut block);
        prop_assert!((value(&block, [a, a.conj(), b, b.conj()]) - value(&real, [0, 1, 2, 3].map(|i| s[i].into()))).norm_sqr() < 1e-26);
        tables.to_real(degrees, &mut block);
        prop_assert!(block.iter().zip(&real).all(|(back, term)| (back - term).norm_sqr() < 1e-24));
    }

    #[test]
    fn the_evaluator_sums_the_series_in_every_lane(points in prop::collection::vec(points(), 1..12), s5 in -0.5..0.5_f64) {
        let components: Vec<Series> = (0..6).map(|i| (0..=9).map(|order| terms(order, f64::from(i))).collect()).collect();
        let polynomial = Polynomial::new(&components.iter().map(|series| &series[..]).collect::<Vec<_>>(), |j| s5.powi(j as i32));
        let everything = |polynomial: &Polynomial| polynomial.within(Region { planar_radius: 2.0, vertical_radius: 2.0 }, 9, 0.0);
        let places: Vec<Coordinates> = points.iter().map(|s| Coordinates::from_column_slice(&s[..4])).collect();
        let at = |s: &Coordinates| [s[0], s[1], s[2], s[3], s5];

        let evaluator = everything(&polynomial);
        evaluator.evaluate(&places, &mut |i, values| {
            let by_lines = evaluator.vertical_plane(places[i][0], places[i][1]).line(places[i][3])(places[i][2]);
            for (output, series) in components.iter().enumerate() {
                let expected = series.iter().map(|terms| terms.value_at(at(&places[i]))).sum();
                assert_close(values[output], expected, 1e-12);
                assert_close(by_lines[output], expected, 1e-12);
            }
        });
        everything(&polynomial.jacobian()).evaluate(&places, &mut |i, values| {
            for (index, &value) in values.iter().enumerate() {
                let derivatives = components[index % 6][1..].iter().map(|terms| terms.derivative(index / 6));
                assert_close(value, derivatives.map(|terms| terms.value_at(at(&places[i]))).sum(), 1e-11);
            }
        });
    }

    #[test]
    fn no_root_is_skipped_however_close(first in 0.05..0.4, gap in -6.0..-1.0_f64, last in 0.6..0.95) {
        let [a, b, c]: [f64; 3] = [first, first + 10_f64.powf(gap), last];
        let cubic = [-a * b * c, a * b + b * c + c * a, -(a + b + c), 1.0];
        let mut roots = Vec::new();
        sign_changes(&cubic, [false, true], &mut |bracket| roots.push(bracket.root(&cubic, 1e-12)));
        prop_assert_eq!(roots.len(), 3);
        for (found, root) in roots.into_iter().zip([a, b, c]) {
            assert_close(found, root, 1e-9);
        }
    }
}

impl Homogeneous {
    /// Term by term, in the plainest way.
    pub(crate) fn value_at(&self, s: [f64; 5]) -> f64 {
        let monomial =
            |exponents: [usize; 5]| s.iter().zip(exponents).map(|(s, m)| s.powi(m as i32)).product::<f64>();
        self.blocks()
            .flat_map(|(degrees, block)| {
                block.iter().enumerate().map(move |(i, term)| term * monomial(degrees.exponents(i)))
            })
            .sum()
    }
}
