use core::fmt::Debug;

use fearless_simd::prelude::*;

type NativeMask<S, T> = <<T as SimdFloatElement>::Native<S> as SimdBase<S>>::Mask;
type NativeBits<S, T> = <<T as SimdFloatElement>::Native<S> as SimdFloat<S>>::Bits;

/// `f64` or `f32`.
pub trait Float: SimdFloatElement + Copy + Default + Debug + PartialEq {
    const FRAC_PI_2: Self;

    fn widen(self) -> f64;
    fn narrow(value: f64) -> Self;
    /// All ones in the lanes that are set.
    fn mask_bits<S: Simd>(mask: NativeMask<S, Self>) -> NativeBits<S, Self>;
}

impl Float for f64 {
    const FRAC_PI_2: Self = core::f64::consts::FRAC_PI_2;

    #[inline(always)]
    fn widen(self) -> f64 {
        self
    }

    #[inline(always)]
    fn narrow(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn mask_bits<S: Simd>(mask: NativeMask<S, Self>) -> NativeBits<S, Self> {
        mask.to_vector().bitcast()
    }
}

impl Float for f32 {
    const FRAC_PI_2: Self = core::f32::consts::FRAC_PI_2;

    #[inline(always)]
    fn widen(self) -> f64 {
        self.into()
    }

    #[inline(always)]
    fn narrow(value: f64) -> Self {
        value as f32
    }

    #[inline(always)]
    fn mask_bits<S: Simd>(mask: NativeMask<S, Self>) -> NativeBits<S, Self> {
        mask.to_vector().bitcast()
    }
}
