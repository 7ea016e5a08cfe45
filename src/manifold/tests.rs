use super::solver::{FieldTerms, Parameterization, solve};
use super::style::mixed_uncoupling;
use super::*;
use crate::model::{Eigenbasis, Point, State, System};
use crate::progress::Progress;
use crate::series::{Coordinates, Homogeneous, Product, Region, Series, sum_of_products};
use crate::testing::{EXPANSIONS, assert_close, seeded};
use nalgebra::{Complex, ComplexField, Vector6};
use proptest::prelude::*;
use std::f64::consts::TAU;

/// The terms of each order at a point: the series along the ray through it.
fn along_ray(series: &Series, s: [f64; 5]) -> Vec<f64> {
    series.iter().map(|terms| terms.value_at(s)).collect()
}

/// The paper's equation 1, for complex states too.
fn vector_field(mu: f64, state: &Vector6<Complex<f64>>) -> Vector6<Complex<f64>> {
    let [x, y, z, px, py, pz] = (*state).into();
    let pull = |mass: f64, dx: Complex<f64>| mass * ComplexField::powf(dx * dx + y * y + z * z, -1.5);
    let (large, small) = (pull(1.0 - mu, x - mu), pull(mu, x - mu + 1.0));
    [
        px + y,
        py - x,
        pz,
        py - large * (x - mu) - small * (x - mu + 1.0),
        -px - (large + small) * y,
        -(large + small) * z,
    ]
    .into()
}

/// The orders of F(W(s)) are found apart from any series arithmetic: by Cauchy's formula, from its values on a
/// circle of complex multiples of s.
#[test]
fn the_invariance_equation_holds_at_every_order() {
    const CIRCLE: usize = 256;
    let system = System::EARTH_MOON;
    for (expansion, s) in
        EXPANSIONS.iter().zip([[0.039, -0.026, 0.032, 0.026, -1e-3], [-0.026, 0.039, 0.026, -0.039, 1e-3]])
    {
        let Parameterization { map, reduced_field } = &expansion.series;
        let basis = Eigenbasis::new(&system.field(), expansion.point);
        let w = map.each_ref().map(|series| along_ray(series, s));
        let f = reduced_field.each_ref().map(|series| along_ray(series, s));
        let dw = map.each_ref().map(|series| {
            [0, 1, 2, 3, 4]
                .map(|v| along_ray(&series[1..].iter().map(|terms| terms.derivative(v)).collect(), s))
        });
        let on_circle = |n: usize| ComplexField::exp(Complex::I * TAU * n as f64 / CIRCLE as f64);
        let field_at = |t: Complex<f64>| {
            let y =
                Vector6::from_fn(|i, _| w[i].iter().rev().fold(Complex::ZERO, |sum, term| sum * t + term));
            let state = State::from(system.to_paper(&basis.origin)).cast() + basis.vectors.cast() * y;
            basis.inverse.cast() * vector_field(system.mass_ratio(), &state)
        };
        let values: Vec<_> = (0..CIRCLE).map(|n| field_at(on_circle(n))).collect();
        for k in 1..=30 {
            let mut largest = 0.0_f64;
            for (i, dw) in dw.iter().enumerate() {
                let left = values
                    .iter()
                    .enumerate()
                    .map(|(n, value)| (value[i] * on_circle(n * k % CIRCLE).conj()).re)
                    .sum::<f64>()
                    / CIRCLE as f64;
                let right: f64 = (0..5)
                    .flat_map(|v| (1..=k).map(move |l| (v, l)))
                    .map(|(v, l)| dw[v][k - l] * f[v][l])
                    .sum();
                assert_close(left, right, 1e-15);
                largest = largest.max(right.abs());
            }
            assert!(largest > 1e-13, "order {k} is too small here to be tested: {largest:e}");
        }
    }
}

#[test]
fn the_submanifolds_and_the_uncoupling_are_exact() {
    for expansion in EXPANSIONS.iter() {
        for (component, series) in expansion.series.reduced_field.iter().enumerate() {
            for (degrees, _) in series.iter().flat_map(|terms| terms.blocks()) {
                let own_degree = [degrees.planar, degrees.vertical, degrees.fiber][component / 2];
                assert!(own_degree > 0, "f{component} leaves its submanifold through {degrees:?}");
                assert!(
                    component == 4 || degrees.fiber == 0,
                    "f{component} depends on s5 through {degrees:?}"
                );
            }
        }
    }
}

#[test]
fn lemma_1_gives_the_energy_to_second_order() {
    for expansion in EXPANSIONS.iter() {
        let Manifold { center, basis, field, .. } = Manifold::new(expansion, 30);
        let s = Coordinates::new(0.3, -0.5, 0.7, 0.4);
        let quadratic = 2.0 * basis.planar_frequency * s.xy().norm_squared()
            + 2.0 * basis.vertical_frequency * (s[2] * s[2] + s[3] * s[3]);
        // The two signs cancel the cubic terms.
        let mut mean = 0.0;
        center.within(Region { planar_radius: 1e-3, vertical_radius: 1e-3 }, 30, 0.0).evaluate(
            &[s * 1e-4, s * -1e-4],
            &mut |_, y| {
                mean += 0.5
                    * (field.energy(&basis.state(&State::from_column_slice(y)))
                        - field.energy(&basis.origin));
            },
        );
        assert_close(mean / 1e-8, quadratic, 1e-5);
    }
}

/// H = Σ ½ωᵢ(qᵢ² + pᵢ²) + λ y₅y₆ + y₅·c(q₁² + p₁²). The amplitude r² = y₁² + y₂² is constant, the planar
/// frequency is ω + 2c·y₅, and ẏ₆ = −λy₆ − c·r².
struct Toy;

const COUPLING: f64 = 0.4;

impl FieldTerms for Toy {
    fn next_order(&mut self, y: &[Series; 6]) -> [Homogeneous; 6] {
        let k = y[0].len();
        let c = COUPLING;
        let products =
            |factor: f64, a: usize, b: usize| (1..k).map(move |l| (factor, &y[a][l], &y[b][k - l]));
        let sum = |products: Vec<Product>| sum_of_products(k, &products);
        let none = || Homogeneous::zero(k);
        let drain = products(-c, 0, 0).chain(products(-c, 1, 1));
        [
            sum(products(2.0 * c, 4, 1).collect()),
            sum(products(-2.0 * c, 4, 0).collect()),
            none(),
            none(),
            none(),
            sum(drain.collect()),
        ]
    }
}

#[test]
fn the_solver_reproduces_a_manifold_known_in_closed_form() {
    let [planar, vertical, lambda, c] = [1.3, 0.7, 2.1, COUPLING];
    let eigenvalues = [
        -Complex::I * planar,
        Complex::I * planar,
        -Complex::I * vertical,
        Complex::I * vertical,
        lambda.into(),
        (-lambda).into(),
    ];
    let solution = solve(&eigenvalues, mixed_uncoupling, &mut Toy, 10, &Progress::default()).unwrap();

    // Along a fiber the phase lags by 2c·s₅/λ, and y₆ rests at −c·r²/λ.
    let s @ [s1, s2, s3, s4, s5] = [0.3, -0.2, 0.5, 0.1, 0.02];
    let (sin, cos) = (2.0 * c * s5 / lambda).sin_cos();
    let map = [s1 * cos + s2 * sin, s2 * cos - s1 * sin, s3, s4, s5, -c * (s1 * s1 + s2 * s2) / lambda];
    let reduced_field = [planar * s2, -planar * s1, vertical * s4, -vertical * s3, lambda * s5];
    for (series, expected) in solution.components().zip(map.into_iter().chain(reduced_field)) {
        assert_close(along_ray(series, s).iter().sum(), expected, 1e-15);
    }
}

fn small_expansion() -> Expansion {
    Expansion::compute(&System::with_mass_ratio(0.001).unwrap(), Point::L2, 5, &Progress::default()).unwrap()
}

#[test]
fn both_files_fit_in_fifteen_megabytes_and_read_back() {
    let files = EXPANSIONS.each_ref().map(Expansion::to_bytes);
    assert!(files[0].len() + files[1].len() <= 15_000_000);
    assert_eq!(Expansion::from_bytes(&files[0]).unwrap().series, EXPANSIONS[0].series);
}

#[test]
fn a_download_under_way_is_the_expansion_of_a_lower_order() {
    let mut reader = ExpansionReader::default();
    let mut orders = Vec::new();
    for piece in small_expansion().to_bytes().chunks(97) {
        reader.push(piece).unwrap();
        if let Some(partial) = reader.so_far().filter(|partial| orders.last() != Some(&partial.order())) {
            assert_eq!(
                *partial,
                Expansion::compute(&partial.system, Point::L2, partial.order(), &Progress::default())
                    .unwrap()
            );
            orders.push(partial.order());
        }
    }
    assert_eq!(orders, [2, 3, 4, 5]);
    assert_eq!(reader.finish().unwrap(), small_expansion());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn any_damage_to_a_file_is_an_error(place: prop::sample::Index, change in 1..=255_u8) {
        let mut bytes = small_expansion().to_bytes();
        let place = place.index(bytes.len());
        prop_assert!(Expansion::from_bytes(&bytes[..place]).unwrap_err().to_string().contains("cut off"));
        prop_assert!(Expansion::from_bytes(&[&bytes[..], &[change]].concat()).is_err());
        bytes[place] ^= change;
        prop_assert!(Expansion::from_bytes(&bytes).is_err());
    }
}
