//! Rough functions that come straight from the bits of a number.

use crate::lanes::Real;

const EXPONENT_SHIFT: u32 = f64::MANTISSA_DIGITS - 1;
const LARGEST: f64 = 1.0 / f64::MIN_POSITIVE;

#[inline(always)]
const fn exponent(bits: u64) -> u64 {
    bits & (0x7ff << EXPONENT_SHIFT)
}

#[inline(always)]
const fn opposite_exponent(bits: u64) -> u64 {
    (2046u64 << EXPONENT_SHIFT).wrapping_sub(exponent(bits))
}

#[inline(always)]
fn map_bits<V: Real>(value: V, change: impl Fn(u64) -> u64) -> V {
    value.map(
        #[inline(always)]
        |lane| f64::from_bits(change(lane.to_bits())),
    )
}

/// The power of two at or just below a positive number, and its inverse, kept where both are normal.
#[inline(always)]
pub(crate) fn power_of_two<V: Real>(value: V) -> (V, V) {
    let normal = value.max(value.splat(f64::MIN_POSITIVE)).min(value.splat(LARGEST));
    (map_bits(normal, exponent), map_bits(normal, opposite_exponent))
}

/// The same for one number.
#[inline(always)]
pub(crate) const fn unit_of(value: f64) -> (f64, f64) {
    let bits = value.max(f64::MIN_POSITIVE).min(LARGEST).to_bits();
    (f64::from_bits(exponent(bits)), f64::from_bits(opposite_exponent(bits)))
}

/// Between 0.93 and 1 times the cube root of a positive, normal number.
#[inline(always)]
pub(super) fn cube_root_from_below<V: Real>(value: V) -> V {
    // A third of the bits, with the exponent's bias put back.
    map_bits(value, |bits| bits / 3 + (682 << EXPONENT_SHIFT)) * value.splat(0.94)
}
