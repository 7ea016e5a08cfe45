//! One SIMD register of `f64`, with the usual operators, for whichever instruction set is in use.
//!
//! A register holds several numbers, its lanes, and one instruction works on all of them. Code written with
//! [`Lanes`] reads like arithmetic on one number, and serves several points or trajectories at once.
//!
//! A kernel implements [`pulp::WithSimd`] and is started by [`dispatch`], which picks AVX-512, AVX2, NEON or
//! simd128 at run time. Whatever handles [`Lanes`] must be `#[inline(always)]` and avoid closures: a
//! function left out of line is compiled without that instruction set and runs many times slower.
//! Arrays of them belong in a `#[repr(align(64))]` struct, or each load straddles two cache lines.

use pulp::{Simd, WithSimd};
use std::ops::{Add, Div, Mul, Sub};

/// The widest register, AVX-512's.
pub(crate) const MAX_LANES: usize = 8;

pub(crate) fn dispatch<K: WithSimd>(kernel: K) -> K::Output {
    pulp::Arch::new().dispatch(kernel)
}

#[derive(Clone, Copy)]
pub(crate) struct Lanes<S: Simd>(S, S::f64s);

impl<S: Simd> Lanes<S> {
    pub const COUNT: usize = size_of::<S::f64s>() / size_of::<f64>();

    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(simd, simd.splat_f64s(value))
    }

    /// The first `COUNT` values of a slice.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64]) -> Self {
        Self(simd, bytemuck::pod_read_unaligned(bytemuck::cast_slice(&values[..Self::COUNT])))
    }

    #[inline(always)]
    pub fn store(self, values: &mut [f64]) {
        values[..Self::COUNT].copy_from_slice(self.values());
    }

    #[inline(always)]
    pub fn values(&self) -> &[f64] {
        bytemuck::cast_slice(std::slice::from_ref(&self.1))
    }

    #[inline(always)]
    pub fn lane(&self, index: usize) -> f64 {
        self.values()[index]
    }

    #[inline(always)]
    pub fn set_lane(&mut self, index: usize, value: f64) {
        bytemuck::cast_slice_mut(std::slice::from_mut(&mut self.1))[index] = value;
    }

    #[inline(always)]
    pub fn constant(self, value: f64) -> Self {
        Self::splat(self.0, value)
    }

    /// `self + a·b`, fused where the processor can.
    #[inline(always)]
    pub fn plus_product(self, a: Self, b: Self) -> Self {
        Self(self.0, self.0.mul_add_e_f64s(a.1, b.1, self.1))
    }

    #[inline(always)]
    pub fn plus_multiple(self, a: Self, factor: f64) -> Self {
        self.plus_product(a, self.constant(factor))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self(self.0, self.0.abs_f64s(self.1))
    }

    #[inline(always)]
    pub fn sqrt(self) -> Self {
        Self(self.0, self.0.sqrt_f64s(self.1))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $instruction:ident),*) => {$(
        impl<S: Simd> $name for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0, self.0.$instruction(self.1, other.1))
            }
        }
        impl<S: Simd> $name<f64> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(self.constant(other))
            }
        }
    )*};
}
operators!(Add add add_f64s, Sub sub sub_f64s, Mul mul mul_f64s, Div div div_f64s);
