//! The route for rows and columns.

use core::ops::Range;

use fearless_simd::Simd;

use super::outliers::Outliers;
use super::stages::{IN_FLIGHT, evaluate, nan_if_asked, pipelined};
use super::traits::Compiled;
use crate::exact::{Meridian, Method};
use crate::lanes::{Float, Mask, Pack, vectorised, width};
use crate::layout::{Sink, Source, load_clamped, store_first};

/// Fewer packs do not repay setting up the pipeline.
const FEWEST_PACKS: usize = 3;

/// Converts the first `length` points.
#[inline]
pub(crate) fn many<K, M, T, const I: usize, const O: usize>(
    kernel: &K,
    meridian: &Meridian,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    length: usize,
) where
    K: Compiled<M, T, I, O>,
    M: Method<I, O>,
    T: Float,
{
    if const { !K::PROFILE.uses_vectors() } {
        for index in 0..length {
            sink.set(index, kernel.one(meridian, &source.get(index)).get());
        }
        return;
    }
    let (mut queue, mut done) = (Outliers::new(), 0);
    while done < length {
        let (whole, outliers) = (&mut sink, &mut queue);
        done = vectorised!(|simd| {
            let (source, sink, range) = (source.prefix(length), whole.prefix(length), done..length);
            if const { K::PROFILE.unrolls(K::OPERATIONS) }
                && range.len() >= FEWEST_PACKS * width::<_, T, IN_FLIGHT>(simd)
            {
                pipelined(simd, kernel, source, sink, range, outliers)
            } else {
                in_turn(simd, kernel, source, sink, range, outliers)
            }
        });
        queue.solve::<M, T, I, O>(meridian, source, &mut sink);
    }
}

/// One vector after another. Stops when `outliers` fills up, and returns how far it came.
#[inline(always)]
fn in_turn<K, M, S, T, const I: usize, const O: usize>(
    simd: S,
    kernel: &K,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    Range { mut start, end }: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Compiled<M, T, I, O>,
    M: Method<I, O>,
    S: Simd,
    T: Float,
{
    while start < end && !outliers.is_full() {
        let points = load_clamped::<S, T, I, 1>(simd, &source, start, end);
        let (results, in_range) = evaluate(kernel, points);
        store_first::<S, T, O, 1>(
            &mut sink,
            start,
            end,
            nan_if_asked::<K, M, _, I, O>(results, in_range),
        );
        let count = Pack::<S, T, 1>::WIDTH.min(end - start);
        if K::SOLVES_OUTSIDE {
            outliers.note(start, count, in_range.bits());
        }
        start += count;
    }
    start
}
