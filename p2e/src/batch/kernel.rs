//! Running the kernels of an `ellipsoid!` or an `ellipse!`.
//!
//! Every route uses the same operations, so a point's result does not depend on the route, on its
//! place in a batch, or on its neighbours.

use core::array::from_fn;

use fearless_simd::Simd;

use super::layout::{Sink, Source, common_length, load_clamped, store_first};
use super::outliers::{Outliers, solve_all, solve_one};
use crate::LengthMismatch;
use crate::exact::{Meridian, Operation};
use crate::float::Float;
use crate::lanes::{Arithmetic, Lanes, Mask, Pack, vectorised};

/// What happens to the points that a kernel does not cover.
#[derive(Clone, Copy, Debug)]
pub enum Outside {
    /// The exact solver takes them.
    Exact,
    /// They give NaN.
    Nan,
    /// It covers none, and the exact solver takes them all.
    Everything,
}

/// Generated code for the operation `Op`, in two stages: the divisions, then the polynomials.
pub trait Kernel<Op, T, const I: usize, const O: usize> {
    /// What the points outside its range get.
    const OUTSIDE: Outside;
    /// What the first stage hands to the second.
    type Carried<V: Copy>: Copy;

    /// The first stage.
    fn start<V: Lanes<Float = T>>(inputs: [V; I]) -> Self::Carried<V>;

    /// The results, and which of them are valid.
    fn finish<V: Lanes<Float = T>>(carried: Self::Carried<V>) -> ([V; O], V::Mask);
}

/// The kernels of a shape that is known only at run time.
#[derive(Clone, Copy, Debug)]
pub struct Unfitted;

impl<Op, T, const I: usize, const O: usize> Kernel<Op, T, I, O> for Unfitted {
    const OUTSIDE: Outside = Outside::Everything;
    type Carried<V: Copy> = V;

    fn start<V: Lanes<Float = T>>(inputs: [V; I]) -> V {
        inputs[0]
    }

    fn finish<V: Lanes<Float = T>>(carried: V) -> ([V; O], V::Mask) {
        ([carried; O], carried.less(carried))
    }
}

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
    vectorised!(simd => {
        let (results, valid) = finish::<K, Op, _, T, I, O, 1>(K::start(load_clamped(simd, &&[point][..], 0, 1)));
        if valid.is_some_and(|valid| !valid.all()) { solve_one::<Op, T, I, O>(meridian, point) } else { from_fn(|i| results[i].lane(0)) }
    })
}

#[inline]
pub(crate) fn many<K, Op, T, const I: usize, const O: usize>(
    meridian: &Meridian,
    source: impl Source<T, I>,
    sink: impl Sink<T, O>,
) -> Result<(), LengthMismatch>
where
    K: Kernel<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    if const { matches!(K::OUTSIDE, Outside::Everything) } {
        let (length, mut sink) = (common_length(&source, &sink)?, sink);
        solve_all::<Op, T, I, O>(meridian, source, &mut sink, length);
        return Ok(());
    }
    vectorised!(simd => run::<K, Op, _, T, I, O, { crate::batch::kernel::IN_FLIGHT }>(simd, meridian, source, sink))
}

pub const IN_FLIGHT: usize = 2;

#[inline(always)]
fn run<K, Op, S, T, const I: usize, const O: usize, const N: usize>(
    simd: S,
    meridian: &Meridian,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
) -> Result<(), LengthMismatch>
where
    K: Kernel<Op, T, I, O>,
    Op: Operation<I, O>,
    S: Simd,
    T: Float,
{
    let (length, width) = (common_length(&source, &sink)?, Pack::<S, T, N>::WIDTH);
    let mut outliers = Outliers::new();
    if length < width {
        let width = Pack::<S, T, 1>::WIDTH;
        let mut start = 0;
        while start < length {
            let (results, valid) = finish::<K, Op, S, T, I, O, 1>(K::start(load_clamped(
                simd, &source, start, length,
            )));
            store_first(&mut sink, start, length, results);
            if let Some(valid) = valid {
                outliers.note(start, width.min(length - start), valid.bits());
            }
            start += width;
        }
        outliers.solve::<Op, T, I, O>(meridian, source, &mut sink);
        return Ok(());
    }

    // The last pack overlaps the one before it, which is cheaper than a tail.
    let last = length - width;
    let mut start = 0;
    let mut carried = K::start(source.load::<S, N>(simd, 0));
    loop {
        // The divider works on the next pack while the multipliers finish this one.
        let next = last.min(start + width);
        let ahead = K::start(source.load::<S, N>(simd, next));
        let (results, valid) = finish::<K, Op, S, T, I, O, N>(carried);
        sink.store(start, results);
        if let Some(valid) = valid
            && !valid.all()
        {
            outliers.note(start, width, valid.bits());
            if outliers.is_nearly_full() {
                outliers.solve::<Op, T, I, O>(meridian, source, &mut sink);
            }
        }
        if start == last {
            outliers.solve::<Op, T, I, O>(meridian, source, &mut sink);
            return Ok(());
        }
        (start, carried) = (next, ahead);
    }
}

type Valid<S, T, const N: usize> = Option<<Pack<S, T, N> as Lanes>::Mask>;

/// The second stage. It gives a mask only if the lanes outside it are left to the exact solver.
#[inline(always)]
fn finish<K, Op, S, T, const I: usize, const O: usize, const N: usize>(
    carried: K::Carried<Pack<S, T, N>>,
) -> ([Pack<S, T, N>; O], Valid<S, T, N>)
where
    K: Kernel<Op, T, I, O>,
    S: Simd,
    T: Float,
{
    let (mut results, valid) = K::finish(carried);
    if const { !matches!(K::OUTSIDE, Outside::Nan) } {
        return (results, Some(valid));
    }
    for result in &mut results {
        *result = valid.select(*result, result.splat(T::narrow(f64::NAN)));
    }
    (results, None)
}
