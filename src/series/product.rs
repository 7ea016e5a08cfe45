//! Products of series, where nearly all the time of an expansion goes.
//!
//! One order of a product is a sum of products of lower orders. A list of those pairs goes in, each with a factor,
//! and the terms of their sum come out. Each block of the result is computed on its own, so blocks are spread over
//! threads.

use super::lanes::{Lanes, MAX_LANES, dispatch};
use super::{Degrees, Homogeneous, MAX_ORDER};
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

/// A factor and two sets of terms to multiply.
pub(crate) type Product<'a> = (f64, &'a Homogeneous, &'a Homogeneous);

/// Registers of output that gather terms at once, enough to hide the latency of an addition. More would waste
/// work on short blocks, which are padded to a whole run of them.
const ACCUMULATORS: usize = 4;

/// The largest block, with room for the padding before it and for a last run of registers after it.
const SCRATCH: usize = (MAX_ORDER / 2 + 1).pow(2) + MAX_ORDER + ACCUMULATORS * MAX_LANES;

/// The sum of products whose orders each add up to `order`, without the powers of s₅ that are dropped.
pub(crate) fn sum_of_products(order: usize, products: &[Product]) -> Homogeneous {
    let blocks: Vec<Degrees> = Degrees::of_order(order).collect();
    let sums = blocks.into_par_iter().with_max_len(4).map(|degrees| dispatch(BlockSum { degrees, products }));
    Homogeneous::from_blocks(order, sums.collect())
}

/// One block of a sum of products.
struct BlockSum<'a> {
    degrees: Degrees,
    products: &'a [Product<'a>],
}

impl WithSimd for BlockSum<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        let Degrees { planar, vertical, fiber } = self.degrees;
        let (mut sum, mut padded) = ([0.0; SCRATCH], [0.0; SCRATCH]);
        let mut is_zero = true;
        for &(factor, left, right) in self.products {
            for j in 0..=fiber.min(left.order()) {
                let rest = left.order() - j;
                for q in rest.saturating_sub(planar)..=vertical.min(rest) {
                    let a = Degrees { planar: rest - q, vertical: q, fiber: j };
                    let b = Degrees { planar: planar - a.planar, vertical: vertical - q, fiber: fiber - j };
                    let (a, b) = ((left.block(a), a.planar + 1), (right.block(b), b.planar + 1));
                    if !a.0.is_empty() && !b.0.is_empty() {
                        let (narrow, wide) = if a.1 <= b.1 { (a, b) } else { (b, a) };
                        add_convolution(simd, factor, narrow, wide, &mut padded, &mut sum);
                        is_zero = false;
                    }
                }
            }
        }
        if is_zero { Vec::new() } else { sum[..self.degrees.size()].to_vec() }
    }
}

/// Adds the product of two blocks, each given with the length of its rows, to `sum`.
///
/// With the wide block's rows padded to the length of the result's, each row of the narrow one is a short
/// filter run along one long array.
#[inline(always)]
fn add_convolution<S: Simd>(
    simd: S,
    factor: f64,
    (narrow, taps): (&[f64], usize),
    (wide, width): (&[f64], usize),
    padded: &mut [f64; SCRATCH],
    sum: &mut [f64; SCRATCH],
) {
    let lanes = Lanes::<S>::COUNT;
    let stride = width + taps - 1;
    let run = ACCUMULATORS * lanes;
    let length = wide.len() / width * stride;
    padded[..length + taps - 1 + run].fill(0.0);
    for (index, row) in wide.chunks_exact(width).enumerate() {
        padded[taps - 1 + index * stride..][..width].copy_from_slice(row);
    }
    for (index, filter) in narrow.chunks_exact(taps).enumerate() {
        for start in (0..length).step_by(run) {
            let mut gathered = [Lanes::splat(simd, 0.0); ACCUMULATORS];
            for (&tap, window) in filter.iter().rev().zip(padded[start..].windows(run)) {
                for (i, register) in gathered.iter_mut().enumerate() {
                    *register = register.plus_multiple(Lanes::load(simd, &window[i * lanes..]), tap);
                }
            }
            let output = &mut sum[index * stride + start..][..run];
            for (i, &register) in gathered.iter().enumerate() {
                Lanes::load(simd, &output[i * lanes..])
                    .plus_multiple(register, factor)
                    .store(&mut output[i * lanes..]);
            }
        }
    }
}
