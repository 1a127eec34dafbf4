//! One native vector: numbers into and out of it, and masks as plain bits.
//!
//! With debug assertions, the library's own loads, stores and masks check that two addresses do not
//! overlap. That keeps every vector in memory, and takes three times as long. Plain assignments have
//! no such check, and in such a build the compiler vectorises the masks from their lanes.

use fearless_simd::prelude::*;

const MASKS_ARE_CHECKED: bool = cfg!(debug_assertions);

/// Runs `$work` for each lane of `V`.
macro_rules! for_each_lane {
    ($lane:ident => $work:expr) => {
        const { assert!(V::LEN <= 16) };
        super::unrolled!([0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15] $lane < V::LEN => $work)
    };
}

#[inline(always)]
pub fn from_fn<S: Simd, V: SimdBase<S>>(simd: S, value: impl Fn(usize) -> V::Element) -> V {
    let mut vector = V::splat(simd, Default::default());
    for_each_lane!(lane => vector[lane] = value(lane));
    vector
}

/// From the first values.
#[inline(always)]
pub fn load<S: Simd, V: SimdBase<S>>(simd: S, values: &[V::Element]) -> V {
    let mut vector = V::splat(simd, Default::default());
    copy::<S, V>(values, vector.as_mut_slice());
    vector
}

/// Copies as many values as `V` has lanes.
#[inline(always)]
pub fn copy<S: Simd, V: SimdBase<S>>(from: &[V::Element], to: &mut [V::Element]) {
    macro_rules! by_length {
        ($($length:literal)*) => {$(
            if const { V::LEN == $length } {
                to.as_chunks_mut::<$length>().0[0] = from.as_chunks().0[0];
            }
        )*};
    }
    by_length!(2 4 8 16 32 64);
}

/// For two types of one size, which the bounds cannot show. It costs nothing.
#[inline(always)]
fn recast<S: Simd, From: SimdBase<S>, To: SimdBase<S>>(vector: From) -> To {
    To::from_bytes(load::<S, To::ByteVector>(vector.token(), vector.to_bytes().as_slice()))
}

/// All ones in the lanes where `x` is less than `y`.
#[inline(always)]
pub fn less<S: Simd, V: SimdFloat<S>>(x: V, y: V) -> V::Bits {
    if const { MASKS_ARE_CHECKED } {
        let ones = from_fn::<S, V::Bits>(
            x.token(),
            #[inline(always)]
            |lane| (x[lane] < y[lane]).into(),
        );
        V::Bits::splat(x.token(), Default::default()) - ones
    } else {
        recast(x.simd_lt(y).to_vector())
    }
}

#[inline(always)]
pub fn select<S: Simd, V: SimdFloat<S>>(mask: V::Bits, if_set: V, otherwise: V) -> V {
    if const { MASKS_ARE_CHECKED } {
        V::from_bits(if_set.to_bits() & mask | otherwise.to_bits() & !mask)
    } else {
        V::Mask::from_vector(recast(mask)).select(if_set, otherwise)
    }
}

/// Lane i of the mask in bit i.
#[inline(always)]
pub fn bitmask<S: Simd, V: SimdFloat<S>>(mask: V::Bits) -> u64 {
    if const { MASKS_ARE_CHECKED } {
        let mut bits = 0;
        for_each_lane!(lane => bits |= u64::from(mask[lane] != Default::default()) << lane);
        bits
    } else {
        V::Mask::from_vector(recast(mask)).to_bitmask()
    }
}
