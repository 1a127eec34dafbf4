//! What `ellipsoid!` and `ellipse!` generate.

use crate::float::Float;
use crate::lanes::{Lanes, Mask};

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

/// The code for the operation `Op`, in four stages that pass values through slots.
pub trait Kernel<Op, T: Float, const I: usize, const O: usize> {
    /// What the points outside its range get.
    const OUTSIDE: Outside;
    /// How long it is.
    const OPERATIONS: usize;
    /// An array of `V`.
    type Slots<V: Copy>: Copy;

    /// Slots that hold nothing of use yet.
    fn slots<V: Copy>(filler: V) -> Self::Slots<V>;

    /// Stage 0.
    fn start<V: Lanes<Float = T>>(inputs: [V; I], slots: &mut Self::Slots<V>);

    /// Stage 1.
    #[inline(always)]
    fn second<V: Lanes<Float = T>>(_slots: &mut Self::Slots<V>) {}

    /// Stage 2.
    #[inline(always)]
    fn third<V: Lanes<Float = T>>(_slots: &mut Self::Slots<V>) {}

    /// Stage 3: the results, and which of them are in range.
    fn finish<V: Lanes<Float = T>>(slots: &Self::Slots<V>) -> ([V; O], V::Mask);

    /// Stage 3, with a mask only if the lanes outside it are left to the exact solver.
    #[inline(always)]
    fn results<V: Lanes<Float = T>>(slots: &Self::Slots<V>) -> ([V; O], Option<V::Mask>) {
        let (mut results, valid) = Self::finish(slots);
        if const { !matches!(Self::OUTSIDE, Outside::Nan) } {
            return (results, Some(valid));
        }
        for result in &mut results {
            *result = valid.select(*result, result.splat(T::narrow(f64::NAN)));
        }
        (results, None)
    }

    /// All the stages in a row.
    #[inline(always)]
    fn evaluate<V: Lanes<Float = T>>(inputs: [V; I]) -> ([V; O], Option<V::Mask>) {
        let mut slots = Self::slots(inputs[0]);
        Self::start(inputs, &mut slots);
        Self::second(&mut slots);
        Self::third(&mut slots);
        Self::results(&slots)
    }
}

/// The kernels of a shape that is known only at run time.
#[derive(Clone, Copy, Debug)]
pub struct Unfitted;

impl<Op, T: Float, const I: usize, const O: usize> Kernel<Op, T, I, O> for Unfitted {
    const OUTSIDE: Outside = Outside::Everything;
    const OPERATIONS: usize = 0;
    type Slots<V: Copy> = V;

    fn slots<V: Copy>(filler: V) -> V {
        filler
    }

    fn start<V: Lanes<Float = T>>(_: [V; I], _: &mut V) {}

    fn finish<V: Lanes<Float = T>>(&filler: &V) -> ([V; O], V::Mask) {
        ([filler; O], filler.less(filler))
    }
}
