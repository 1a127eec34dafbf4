//! Rows to columns and back, within vectors.

use core::marker::PhantomData;

use fearless_simd::prelude::*;

use super::each::{MOST, each, unrolled};
use super::pack::Vectors;

/// One round interleaves the first half of all the numbers with the second, as in a perfect shuffle of
/// cards. After log₂ `WIDTH` rounds, `WIDTH` rows of any length have become columns:
///
/// ```text
/// x0 y0 z0 x1 y1 z1 | x2 y2 z2 x3 y3 z3
/// x0 x2 y0 y2 z0 z2 | x1 x3 y1 y3 z1 z3
/// x0 x1 x2 x3 y0 y1 | y2 y3 z0 z1 z2 z3
/// ```
impl<S: Simd, V: SimdFloat<S>, const N: usize> Vectors<S, V, N> {
    /// Narrower vectors are quicker to fill a number at a time.
    pub const SHUFFLES_PAY: bool = N == 2 && size_of::<V>() >= 64;

    /// From packs that hold the numbers of `WIDTH` rows in their order.
    #[inline(always)]
    pub fn rows_to_columns<const C: usize>(mut packs: [Self; C]) -> [Self; C] {
        unrolled!(round < MOST => if 1 << round < Self::WIDTH {
            packs = each!(pack < C => {
                let (upper, lower) = (packs[pack / 2].0[pack % 2], packs[(pack + C) / 2].0[(pack + C) % 2]);
                Self(each!(i < N => if i == 0 { upper.zip_low(lower) } else { upper.zip_high(lower) }), PhantomData)
            });
        });
        packs
    }

    #[inline(always)]
    pub fn columns_to_rows<const C: usize>(mut packs: [Self; C]) -> [Self; C] {
        unrolled!(round < MOST => if 1 << round < Self::WIDTH {
            packs = each!(pack < C => Self(each!(i < N => {
                let (place, Self(pair, _)) = (2 * pack + i, packs[(2 * pack + i) % C]);
                if place < C { pair[0].unzip_low(pair[N - 1]) } else { pair[0].unzip_high(pair[N - 1]) }
            }), PhantomData));
        });
        packs
    }
}

#[cfg(test)]
mod tests {
    use crate::lanes::unit::for_each_level;
    use crate::lanes::{Float, Pack, each, vectorised};

    fn check<S: fearless_simd::Simd, T: Float + From<u8>, const C: usize>(simd: S) {
        let width = Pack::<S, T, 2>::WIDTH;
        let numbered = |place: fn(usize, usize, usize) -> usize| each!(pack < C => Pack::<S, T, 2>::from_fn(simd, |lane| (place(pack, lane, width) as u8).into()));
        let rows = numbered(|pack, lane, width| pack * width + lane);
        let columns = numbered(|column, row, _| C * row + column);
        let pairs = [
            (Pack::<S, T, 2>::rows_to_columns(rows), columns),
            (Pack::<S, T, 2>::columns_to_rows(columns), rows),
        ];
        for (actual, expected) in pairs {
            assert!(
                (0..C * width)
                    .all(|i| actual[i / width].lane(i % width)
                        == expected[i / width].lane(i % width))
            );
        }
    }

    /// On every unit, since few machines have the one that uses it.
    #[test]
    fn rows_of_every_length_are_transposed() {
        for_each_level(|_| {
            vectorised!(|simd| {
                for check in [
                    check::<_, f64, 1>,
                    check::<_, f64, 2>,
                    check::<_, f64, 3>,
                    check::<_, f32, 3>,
                    check::<_, f32, 4>,
                    check::<_, f64, 5>,
                ] {
                    check(simd);
                }
            });
        });
    }
}
