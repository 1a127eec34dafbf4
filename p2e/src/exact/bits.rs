//! Rough functions that come straight from the bits of a number.

use crate::lanes::Real;

const EXPONENT_SHIFT: u32 = f64::MANTISSA_DIGITS - 1;

/// The power of two at or just below a positive number, within the normal range, and its inverse.
#[inline(always)]
pub(super) fn power_of_two<V: Real>(value: V) -> (V, V) {
    let normal =
        value.max(value.splat(f64::MIN_POSITIVE)).min(value.splat(1.0 / f64::MIN_POSITIVE));
    let power = normal.map_bits(|bits| bits & (0x7ff << EXPONENT_SHIFT));
    (power, power.map_bits(|bits| (2046u64 << EXPONENT_SHIFT).wrapping_sub(bits)))
}

/// Between 0.93 and 1 times the cube root of a positive, normal number.
#[inline(always)]
pub(super) fn cube_root_from_below<V: Real>(value: V) -> V {
    // A third of the bits, with the exponent's bias put back.
    value.map_bits(|bits| bits / 3 + (682 << EXPONENT_SHIFT)) * value.splat(0.94)
}
