use core::fmt::Debug;

use fearless_simd::prelude::*;
use fearless_simd::{f32x4, f64x2};

use super::scalar::Scalars;

/// `f64` or `f32`.
pub trait Float: Scalars + SimdFloatElement + Copy + Default + Debug + PartialEq {
    const FRAC_PI_2: Self;
    /// Adding this and taking it away again rounds to a whole number.
    const ROUNDER: Self;
    /// A vector of 128 bits.
    type Narrow<S: Simd>: SimdFloat<S, Element = Self>;

    fn widen(self) -> f64;
    fn narrow(value: f64) -> Self;
}

macro_rules! floats {
    ($($float:ident: $narrow:ident),*) => {$(
        impl Float for $float {
            const FRAC_PI_2: Self = core::$float::consts::FRAC_PI_2;
            const ROUNDER: Self = 1.5 / Self::EPSILON;
            type Narrow<S: Simd> = $narrow<S>;

            #[inline(always)]
            fn widen(self) -> f64 {
                self as f64
            }

            #[inline(always)]
            fn narrow(value: f64) -> Self {
                value as Self
            }
        }
    )*};
}
floats!(f64: f64x2, f32: f32x4);
