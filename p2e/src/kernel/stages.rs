//! The two ways to run a kernel's stages: one after another, or each on different points at once.

use core::ops::Range;

use fearless_simd::Simd;

use super::outliers::Outliers;
use super::traits::{Compiled, Kernel};
use crate::exact::Method;
use crate::lanes::{Element, Float, Lanes, Mask, Pack, each};
use crate::layout::{Sink, Source};

/// Vectors in flight in each stage. More would spill, and fewer leave the multipliers waiting.
pub(super) const IN_FLIGHT: usize = 2;
const MAX_STAGES: usize = 4;

/// Writes NaN over the lanes that are out of range, unless the exact solver is to take them.
#[inline(always)]
pub(super) fn nan_if_asked<K, M, V, const I: usize, const O: usize>(
    results: [V; O],
    in_range: V::Mask,
) -> [V; O]
where
    K: Compiled<M, V::Float, I, O>,
    M: Method<I, O>,
    V: Lanes<Float: Float>,
{
    if const { K::SOLVES_OUTSIDE } {
        return results;
    }
    let nan = results[0].splat(Element::narrow(f64::NAN));
    each!(i < O => in_range.select(results[i], nan))
}

/// All the stages in a row.
#[inline(always)]
pub(super) fn evaluate<K, M, V, const I: usize, const O: usize>(
    kernel: &K,
    inputs: [V; I],
) -> ([V; O], V::Mask)
where
    K: Kernel<M, V::Float, I, O>,
    M: Method<I, O>,
    V: Lanes<Float: Float>,
{
    const { assert!(K::STAGES <= MAX_STAGES) };
    let mut slots = K::slots(inputs[0]);
    kernel.start(inputs, &mut slots);
    kernel.advance::<1, V>(&mut slots);
    kernel.advance::<2, V>(&mut slots);
    kernel.finish(&slots)
}

/// Each stage works on a different pack. Nothing then waits for a square root or a division, and the
/// divider and the multipliers are busy at once. Stops when `outliers` fills up, and returns how far
/// it came.
#[inline(always)]
pub(super) fn pipelined<K, M, S, T, const I: usize, const O: usize>(
    simd: S,
    kernel: &K,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
    range: Range<usize>,
    outliers: &mut Outliers,
) -> usize
where
    K: Compiled<M, T, I, O>,
    M: Method<I, O>,
    S: Simd,
    T: Float,
{
    let width = Pack::<S, T, IN_FLIGHT>::WIDTH;
    let packs = range.len().div_ceil(width);
    // The last pack overlaps the one before it, which is cheaper than a tail.
    let start_of = |pack: usize| (range.start + pack * width).min(range.end - width);
    let mut ring = [K::slots(Pack::<S, T, IN_FLIGHT>::zero(simd)); MAX_STAGES];
    // A single stage keeps its slots in registers.
    let place = |pack: usize| if K::STAGES == 1 { 0 } else { pack % MAX_STAGES };
    for step in 0..packs + K::STAGES - 1 {
        let pack_in = |stage: usize| Some(step.wrapping_sub(stage)).filter(|&pack| pack < packs);
        if let Some(pack) = pack_in(0) {
            kernel.start(source.load::<S, IN_FLIGHT>(simd, start_of(pack)), &mut ring[place(pack)]);
        }
        // Out of order, so that stages heavy on the divider alternate with those heavy on polynomials.
        if let Some(pack) = pack_in(2) {
            kernel.advance::<2, _>(&mut ring[place(pack)]);
        }
        if let Some(pack) = pack_in(1) {
            kernel.advance::<1, _>(&mut ring[place(pack)]);
        }
        let Some(pack) = pack_in(K::STAGES - 1) else { continue };
        let (results, in_range) = kernel.finish(&ring[place(pack)]);
        sink.store::<S, IN_FLIGHT>(
            start_of(pack),
            nan_if_asked::<K, M, _, I, O>(results, in_range),
        );
        if K::SOLVES_OUTSIDE && !in_range.all() {
            outliers.note(start_of(pack), width, in_range.bits());
            if outliers.is_full() {
                return start_of(pack) + width;
            }
        }
    }
    range.end
}
