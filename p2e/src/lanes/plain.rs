//! Scalars and arrays, which the compiler vectorises with the features enabled at compile time.

use core::array::from_fn;
use core::ops::{Add, Mul, Neg, Sub};

use super::Arithmetic;

macro_rules! scalar {
    ($($float:ty),*) => {$(
        impl Arithmetic for $float {
            type Float = Self;

            #[inline(always)]
            fn splat(self, value: Self) -> Self {
                value
            }

            #[inline(always)]
            fn mul_add(self, factor: Self, addend: Self) -> Self {
                // Without the instruction, `mul_add` is a slow library call.
                #[cfg(feature = "std")]
                if cfg!(any(target_feature = "fma", target_arch = "aarch64")) {
                    return <$float>::mul_add(self, factor, addend);
                }
                self * factor + addend
            }
        }
    )*};
}
scalar!(f32, f64);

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

impl<T: Arithmetic<Float = T>, const N: usize> Arithmetic for Array<T, N> {
    type Float = T;

    #[inline(always)]
    fn splat(self, value: T) -> Self {
        Self([value; N])
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, addend: Self) -> Self {
        Self(from_fn(|i| self.0[i].mul_add(factor.0[i], addend.0[i])))
    }
}
