//! The loops that run a kernel's stages over a batch.

use core::ops::Range;

use fearless_simd::Simd;

use super::code::Code;
use super::outliers::Outliers;
use crate::exact::{Meridian, Operation};
use crate::lanes::{Float, LONG, Mask, Pack, vectorised, width};
use crate::layout::{Sink, Source, load_clamped, store_first};

/// Vectors in flight in each stage. More would spill, and fewer leave the multipliers waiting.
const IN_FLIGHT: usize = 2;
/// A power of two, and enough for one pack in each stage.
const RING: usize = 4;
/// Fewer packs do not repay setting up the pipeline.
const FEWEST_PACKS: usize = 3;

#[inline(always)]
pub(super) fn run<K, Op, T, const I: usize, const O: usize>(
    code: &K,
    meridian: &Meridian,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    length: usize,
) where
    K: Code<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    let mut queue = Outliers::new();
    let mut done = 0;
    while done < length {
        let (whole, outliers) = (&mut sink, &mut queue);
        done = vectorised!(|simd| {
            let (source, sink, range) = (source.prefix(length), whole.prefix(length), done..length);
            if const { K::OPERATIONS < LONG }
                && range.len() >= FEWEST_PACKS * width::<_, T, IN_FLIGHT>(simd)
            {
                pipelined(simd, code, source, sink, range, outliers)
            } else {
                in_turn(simd, code, source, sink, range, outliers)
            }
        });
        queue.solve::<Op, T, I, O>(meridian, source, &mut sink);
    }
}

/// One vector after another. Stops when `outliers` fills up, and returns how far it came.
#[inline(always)]
fn in_turn<K, Op, S, T, const I: usize, const O: usize>(
    simd: S,
    code: &K,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    Range { mut start, end }: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Code<Op, T, I, O>,
    Op: Operation<I, O>,
    S: Simd,
    T: Float,
{
    while start < end && !outliers.is_full() {
        let (results, valid) =
            K::settled(code.evaluate(load_clamped::<S, T, I, 1>(simd, &source, start, end)));
        store_first::<S, T, O, 1>(&mut sink, start, end, results);
        let count = Pack::<S, T, 1>::WIDTH.min(end - start);
        if let Some(valid) = valid {
            outliers.note(start, count, valid.bits());
        }
        start += count;
    }
    start
}

/// As [`in_turn`], but each stage works on a different pack. Nothing then waits for a square root or
/// a division, and the divider and the multipliers are busy at once.
#[inline(always)]
fn pipelined<K, Op, S, T, const I: usize, const O: usize>(
    simd: S,
    code: &K,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    range: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Code<Op, T, I, O>,
    Op: Operation<I, O>,
    S: Simd,
    T: Float,
{
    let width = Pack::<S, T, IN_FLIGHT>::WIDTH;
    let packs = range.len().div_ceil(width);
    // The last pack overlaps the one before it, which is cheaper than a tail.
    let start_of = |pack: usize| (range.start + pack * width).min(range.end - width);
    let mut ring = [K::slots(Pack::<S, T, IN_FLIGHT>::filled(simd, T::default())); RING];
    // A single stage keeps its slots in registers.
    let place = |pack: usize| if K::STAGES == 1 { 0 } else { pack % RING };
    for step in 0..packs + K::STAGES - 1 {
        let pack_in = |stage: usize| Some(step.wrapping_sub(stage)).filter(|&pack| pack < packs);
        if let Some(pack) = pack_in(0) {
            code.start(source.load::<S, IN_FLIGHT>(simd, start_of(pack)), &mut ring[place(pack)]);
        }
        // Out of order, so that stages heavy on the divider alternate with those heavy on polynomials.
        if let Some(pack) = pack_in(2) {
            code.third(&mut ring[place(pack)]);
        }
        if let Some(pack) = pack_in(1) {
            code.second(&mut ring[place(pack)]);
        }
        let Some(pack) = pack_in(K::STAGES - 1) else { continue };
        let (results, valid) = K::settled(code.last(&ring[place(pack)]));
        sink.store::<S, IN_FLIGHT>(start_of(pack), results);
        if let Some(valid) = valid
            && !valid.all()
        {
            outliers.note(start_of(pack), width, valid.bits());
            if outliers.is_full() {
                return start_of(pack) + width;
            }
        }
    }
    range.end
}
