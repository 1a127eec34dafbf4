//! Arrays, which the compiler vectorises with the features enabled at compile time.

use core::array::from_fn;
use core::ops::{Add, Mul, Neg, Sub};

use super::Arithmetic;

#[derive(Clone, Copy)]
pub(crate) struct Array<T, const N: usize>(pub [T; N]);

macro_rules! operators {
    ($($trait:ident::$method:ident($($other:ident)?)),*) => {$(
        impl<T: Arithmetic, const N: usize> $trait for Array<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self $(, $other: Self)?) -> Self {
                Self(from_fn(|i| self.0[i].$method($($other.0[i])?)))
            }
        }
    )*};
}
operators!(Add::add(other), Sub::sub(other), Mul::mul(other), Neg::neg());

impl<T: Arithmetic, const N: usize> Arithmetic for Array<T, N> {
    type Float = T::Float;

    #[inline(always)]
    fn splat(self, value: T::Float) -> Self {
        Self(from_fn(|i| self.0[i].splat(value)))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(from_fn(|i| self.0[i].mul_add(factor.0[i], addend.0[i])))
    }

    #[inline(always)]
    fn first(self) -> T::Float {
        self.0[0].first()
    }
}
