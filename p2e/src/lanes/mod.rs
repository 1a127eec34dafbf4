//! The lane layer: what generated code computes with, whatever the type and the vector unit.

mod level;
mod pack;
mod plain;

use core::ops::{Add, Div, Mul, Neg, Sub};

#[cfg(feature = "std")]
pub use self::level::for_each_level;
pub(crate) use self::level::{level, vectorised};
pub use self::pack::Pack;
pub(crate) use self::plain::Array;

/// What a polynomial needs.
pub trait Arithmetic:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Neg<Output = Self>
{
    /// The type of one lane.
    type Float: Copy;

    /// `value` in every lane. `self` only shows that the vector unit exists.
    fn splat(self, value: Self::Float) -> Self;

    /// Fused only where that is fast.
    fn mul_add(self, factor: Self, addend: Self) -> Self;
}

/// What a whole kernel needs.
pub trait Lanes: Arithmetic + Div<Output = Self> {
    /// What a comparison gives.
    type Mask: Mask<Self>;

    /// Correctly rounded, as the operators are.
    fn sqrt(self) -> Self;
    /// Clears the sign bit.
    fn abs(self) -> Self;
    /// Unspecified for NaN.
    fn min(self, other: Self) -> Self;
    /// Unspecified for NaN.
    fn max(self, other: Self) -> Self;
    /// Takes the sign bit of `sign`.
    fn copysign(self, sign: Self) -> Self;
    /// False for NaN.
    fn less(self, other: Self) -> Self::Mask;
}

/// One truth value for each lane of `V`.
pub trait Mask<V>: Copy {
    /// Set where both are.
    fn and(self, other: Self) -> Self;
    /// Chooses in each lane, without a branch.
    fn select(self, if_set: V, otherwise: V) -> V;
    /// `value` where set, otherwise 0. It is cheaper than a selection.
    fn keep(self, value: V) -> V;
    /// 0 where set, otherwise `value`.
    fn clear(self, value: V) -> V;
    /// Whether every lane is set.
    fn all(self) -> bool;
    /// Lane i in bit i.
    fn bits(self) -> u64;
}
