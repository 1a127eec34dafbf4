//! Several native vectors in flight, so that one's latency hides behind another's work.
//!
//! Everything here must inline into the function that enables the vector unit. That is why it uses
//! plain loops, not `array::map` or iterators with closures.

use core::ops::{Add, Div, Mul, Neg, Sub};

use fearless_simd::prelude::*;

use super::{Arithmetic, Lanes, Mask};
use crate::float::Float;

type Vector<S, T> = <T as SimdFloatElement>::Native<S>;

#[derive(Clone, Copy)]
pub struct Pack<S: Simd, T: Float, const N: usize>([Vector<S, T>; N]);

#[derive(Clone, Copy)]
pub struct PackMask<S: Simd, T: Float, const N: usize>([<Vector<S, T> as SimdBase<S>>::Mask; N]);

/// The array of `$value` for each `$i` below `N`.
macro_rules! each {
    ($i:ident => $value:expr) => {{
        let mut $i = 0;
        let mut values = [$value; N];
        while $i + 1 < N {
            $i += 1;
            values[$i] = $value;
        }
        values
    }};
}

impl<S: Simd, T: Float, const N: usize> Pack<S, T, N> {
    const VECTOR_WIDTH: usize = Vector::<S, T>::LEN;
    /// The number of lanes.
    pub const WIDTH: usize = N * Self::VECTOR_WIDTH;

    #[cfg_attr(optimised, inline(always))]
    pub fn filled(simd: S, value: T) -> Self {
        Self([Vector::<S, T>::splat(simd, value); N])
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn from_fn(simd: S, lane: impl Fn(usize) -> T) -> Self {
        Self(
            each!(i => Vector::<S, T>::from_fn(simd, #[cfg_attr(optimised, inline(always))] |j| lane(i * Self::VECTOR_WIDTH + j))),
        )
    }

    /// From the first [`Self::WIDTH`] values.
    #[cfg_attr(optimised, inline(always))]
    pub fn load(simd: S, values: &[T]) -> Self {
        let width = Self::VECTOR_WIDTH;
        Self(each!(i => Vector::<S, T>::from_slice(simd, &values[i * width..][..width])))
    }

    /// Into the first [`Self::WIDTH`] values.
    #[cfg_attr(optimised, inline(always))]
    pub fn store(self, values: &mut [T]) {
        let width = Self::VECTOR_WIDTH;
        for i in 0..N {
            self.0[i].store_slice(&mut values[i * width..][..width]);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn lane(&self, index: usize) -> T {
        self.0[index / Self::VECTOR_WIDTH][index % Self::VECTOR_WIDTH]
    }

    #[cfg_attr(optimised, inline(always))]
    pub fn simd(&self) -> S {
        self.0[0].token()
    }

    /// [`Self::WIDTH`], where the vector unit has no name.
    #[cfg_attr(optimised, inline(always))]
    pub fn width(_: S) -> usize {
        Self::WIDTH
    }
}

impl<S: Simd, const N: usize> Pack<S, f64, N> {
    const EXPONENT_SHIFT: u32 = f64::MANTISSA_DIGITS - 1;

    /// The power of two at or just below a positive number, within the normal range, and its inverse.
    #[cfg_attr(optimised, inline(always))]
    pub fn power_of_two(self) -> (Self, Self) {
        let normal =
            self.max(self.splat(f64::MIN_POSITIVE)).min(self.splat(1.0 / f64::MIN_POSITIVE));
        let exponents = each!(i => normal.0[i].to_bits() & (0x7ff << Self::EXPONENT_SHIFT));
        let two_biases = S::u64s::splat(self.simd(), 2046 << Self::EXPONENT_SHIFT);
        (
            Self(each!(i => exponents[i].bitcast())),
            Self(each!(i => (two_biases - exponents[i]).bitcast())),
        )
    }

    /// Between 0.93 and 1 times the cube root of a positive, normal number.
    #[cfg_attr(optimised, inline(always))]
    pub fn cube_root_from_below(self) -> Self {
        // A third of the bits, as x (1/4 + 1/16 + …), with the exponent's bias put back.
        let estimate = Self(each!(i => {
            let mut third = self.0[i].to_bits() >> 2;
            for shift in [2, 4, 8, 16] {
                third += third >> shift;
            }
            (third + (682 << Self::EXPONENT_SHIFT)).bitcast()
        }));
        estimate * self.splat(0.94)
    }
}

macro_rules! lanewise {
    ($method:ident($($other:ident),*)) => {
        #[cfg_attr(optimised, inline(always))]
        fn $method(self $(, $other: Self)*) -> Self {
            Self(each!(i => self.0[i].$method($($other.0[i]),*)))
        }
    };
}

macro_rules! operators {
    ($($trait:ident::$method:ident($($other:ident)?)),*) => {$(
        impl<S: Simd, T: Float, const N: usize> $trait for Pack<S, T, N> {
            type Output = Self;

            lanewise!($method($($other)?));
        }
    )*};
}
operators!(Add::add(other), Sub::sub(other), Mul::mul(other), Div::div(other), Neg::neg());

impl<S: Simd, T: Float, const N: usize> Arithmetic for Pack<S, T, N> {
    type Float = T;

    #[cfg_attr(optimised, inline(always))]
    fn splat(self, value: T) -> Self {
        Self::filled(self.simd(), value)
    }

    lanewise!(mul_add(factor, addend));
}

impl<S: Simd, T: Float, const N: usize> Lanes for Pack<S, T, N> {
    type Mask = PackMask<S, T, N>;

    lanewise!(sqrt());
    lanewise!(abs());
    lanewise!(min(other));
    lanewise!(max(other));
    lanewise!(copysign(sign));

    #[cfg_attr(optimised, inline(always))]
    fn less(self, other: Self) -> Self::Mask {
        PackMask(each!(i => self.0[i].simd_lt(other.0[i])))
    }
}

impl<S: Simd, T: Float, const N: usize> Mask<Pack<S, T, N>> for PackMask<S, T, N> {
    #[cfg_attr(optimised, inline(always))]
    fn and(self, other: Self) -> Self {
        Self(each!(i => self.0[i] & other.0[i]))
    }

    #[cfg_attr(optimised, inline(always))]
    fn select(self, if_set: Pack<S, T, N>, otherwise: Pack<S, T, N>) -> Pack<S, T, N> {
        Pack(each!(i => self.0[i].select(if_set.0[i], otherwise.0[i])))
    }

    #[cfg_attr(optimised, inline(always))]
    fn keep(self, value: Pack<S, T, N>) -> Pack<S, T, N> {
        Pack(each!(i => (value.0[i].to_bits() & T::mask_bits::<S>(self.0[i])).bitcast()))
    }

    #[cfg_attr(optimised, inline(always))]
    fn clear(self, value: Pack<S, T, N>) -> Pack<S, T, N> {
        Pack(each!(i => (value.0[i].to_bits() & !T::mask_bits::<S>(self.0[i])).bitcast()))
    }

    #[cfg_attr(optimised, inline(always))]
    fn all(self) -> bool {
        let mut all = self.0[0];
        for i in 1..N {
            all &= self.0[i];
        }
        all.all_true()
    }

    #[cfg_attr(optimised, inline(always))]
    fn bits(self) -> u64 {
        let mut bits = 0;
        for i in 0..N {
            bits |= self.0[i].to_bitmask() << (i * Pack::<S, T, N>::VECTOR_WIDTH);
        }
        bits
    }
}
