//! Running a [`Kernel`] over one point or many.
//!
//! Every route uses the same operations, so a point's result does not depend on the route, on its
//! place in a batch, or on its neighbours.

use core::array::from_fn;
use core::ops::Range;

use fearless_simd::Simd;

use super::layout::{Sink, Source, common_length, load_clamped, store_first};
use super::outliers::{Outliers, solve_all, solve_one};
use super::{Kernel, LONG, Outside};
use crate::LengthMismatch;
use crate::exact::{Meridian, Operation};
use crate::float::Float;
use crate::lanes::{Mask, Pack, vectorised};

/// Vectors in flight in each stage. More would spill, and fewer leave the multipliers waiting.
const IN_FLIGHT: usize = 2;
const STAGES: usize = 4;
/// Fewer packs do not repay setting up the pipeline.
const FEWEST_PACKS: usize = 3;

#[inline]
pub(crate) fn one<K, Op, T, const I: usize, const O: usize>(
    meridian: &Meridian,
    point: [T; I],
) -> [T; O]
where
    K: Kernel<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    if const { matches!(K::OUTSIDE, Outside::Everything) } {
        return solve_one::<Op, T, I, O>(meridian, point);
    }
    // In vector lanes even one point needs no branch, and gets the fused multiply-add.
    vectorised!(simd => match K::evaluate(load_clamped::<_, T, I, 1>(simd, &&[point][..], 0, 1)) {
        (_, Some(valid)) if !valid.all() => solve_one::<Op, T, I, O>(meridian, point),
        (results, _) => from_fn(|i| results[i].lane(0)),
    })
}

#[inline]
pub(crate) fn many<K, Op, T, const I: usize, const O: usize>(
    meridian: &Meridian,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
) -> Result<(), LengthMismatch>
where
    K: Kernel<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    let length = common_length(&source, &sink)?;
    if const { matches!(K::OUTSIDE, Outside::Everything) } {
        solve_all::<Op, T, I, O>(meridian, source, &mut sink, length);
        return Ok(());
    }
    let mut outliers = Outliers::new();
    let mut done = 0;
    while done < length {
        done = vectorised!(simd => {
            let (source, sink, range) = (source.prefix(length), sink.prefix(length), done..length);
            if const { K::OPERATIONS < LONG } && range.len() >= FEWEST_PACKS * Pack::<_, T, IN_FLIGHT>::width(simd) {
                pipelined::<K, Op, _, T, I, O>(simd, source, sink, range, &mut outliers)
            } else {
                in_turn::<K, Op, _, T, I, O>(simd, source, sink, range, &mut outliers)
            }
        });
        outliers.solve::<Op, T, I, O>(meridian, source, &mut sink);
    }
    Ok(())
}

/// One vector after another. Stops when `outliers` fills up, and returns how far it came.
#[inline(always)]
fn in_turn<K, Op, S, T, const I: usize, const O: usize>(
    simd: S,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    Range { mut start, end }: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Kernel<Op, T, I, O>,
    S: Simd,
    T: Float,
{
    while start < end && !outliers.is_full() {
        let (results, valid) = K::evaluate(load_clamped::<S, T, I, 1>(simd, &source, start, end));
        store_first(&mut sink, start, end, results);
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
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    range: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Kernel<Op, T, I, O>,
    S: Simd,
    T: Float,
{
    let width = Pack::<S, T, IN_FLIGHT>::WIDTH;
    let packs = range.len().div_ceil(width);
    // The last pack overlaps the one before it, which is cheaper than a tail.
    let start_of = |pack: usize| (range.start + pack * width).min(range.end - width);
    let mut ring = [K::slots(Pack::<S, T, IN_FLIGHT>::filled(simd, T::default())); STAGES];
    for step in 0..packs + STAGES - 1 {
        let pack_in = |stage: usize| Some(step.wrapping_sub(stage)).filter(|&pack| pack < packs);
        if let Some(pack) = pack_in(0) {
            K::start(source.load(simd, start_of(pack)), &mut ring[pack % STAGES]);
        }
        // Out of order, so that stages heavy on the divider alternate with those heavy on polynomials.
        if let Some(pack) = pack_in(2) {
            K::third(&mut ring[pack % STAGES]);
        }
        if let Some(pack) = pack_in(1) {
            K::second(&mut ring[pack % STAGES]);
        }
        let Some(pack) = pack_in(3) else { continue };
        let (results, valid) = K::results(&ring[pack % STAGES]);
        sink.store(start_of(pack), results);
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
