//! What `ellipsoid!` and `ellipse!` generate.

use crate::LengthMismatch;
use crate::exact::{Meridian, Operation};
use crate::lanes::{Float, Lanes, Mask, Pair, each};

/// What happens to the points that a kernel does not cover.
#[derive(Clone, Copy, Debug)]
pub enum Outside {
    /// The exact solver takes them.
    Exact,
    /// They give NaN.
    Nan,
}

/// The code for the operation `Op`: in stages for batches, and paired for one point.
pub trait Code<Op: Operation<I, O>, T: Float, const I: usize, const O: usize> {
    /// What the points outside its range get.
    const OUTSIDE: Outside;
    /// Whether the crate that it is in is optimised.
    const IS_OPTIMISED: bool;
    /// How long it is.
    const OPERATIONS: usize;
    /// How many stages it has, from 1 to 4.
    const STAGES: usize;
    /// An array of `V`, through which the stages pass values.
    type Slots<V: Copy>: Copy;

    /// Slots that hold nothing of use yet.
    fn slots<V: Copy>(filler: V) -> Self::Slots<V>;

    /// Puts the arguments in their slots, and runs the first of two or more stages.
    fn start<V: Lanes<Float = T>>(&self, inputs: [V; I], slots: &mut Self::Slots<V>);

    /// The second of three or more.
    #[inline(always)]
    fn second<V: Lanes<Float = T>>(&self, _slots: &mut Self::Slots<V>) {}

    /// The third of four.
    #[inline(always)]
    fn third<V: Lanes<Float = T>>(&self, _slots: &mut Self::Slots<V>) {}

    /// The last stage: the results, and which of them are in range.
    fn last<V: Lanes<Float = T>>(&self, slots: &Self::Slots<V>) -> ([V; O], V::Mask);

    /// All of it, for one point that is in both lanes.
    fn paired<V: Pair<Float = T>>(&self, inputs: [V; I]) -> ([V; O], V::Mask);

    /// [`routes::one`](super::routes::one). This and the next three are not generic, so that they can
    /// be compiled in the crate that [`Self::IS_OPTIMISED`] speaks of.
    fn one(&self, meridian: &Meridian, point: [T; I]) -> [T; O];

    /// [`routes::many`](super::routes::many) for rows.
    fn rows(
        &self,
        meridian: &Meridian,
        points: &[Op::Input<T>],
        out: &mut [Op::Output<T>],
    ) -> Result<(), LengthMismatch>;

    /// [`routes::many`](super::routes::many) for columns.
    fn columns(
        &self,
        meridian: &Meridian,
        points: [&[T]; I],
        out: [&mut [T]; O],
    ) -> Result<(), LengthMismatch>;

    /// The same with angles in degrees, for an operation that has any.
    fn columns_in_degrees(
        &self,
        meridian: &Meridian,
        points: [&[T]; I],
        out: [&mut [T]; O],
    ) -> Result<(), LengthMismatch> {
        self.columns(meridian, points, out)
    }

    /// All the stages in a row.
    #[inline(always)]
    fn evaluate<V: Lanes<Float = T>>(&self, inputs: [V; I]) -> ([V; O], V::Mask) {
        let mut slots = Self::slots(inputs[0]);
        self.start(inputs, &mut slots);
        self.second(&mut slots);
        self.third(&mut slots);
        self.last(&slots)
    }

    /// Keeps the mask only if the lanes outside it are left to the exact solver.
    #[inline(always)]
    fn settled<V: Lanes<Float = T>>(
        (results, valid): ([V; O], V::Mask),
    ) -> ([V; O], Option<V::Mask>) {
        if const { matches!(Self::OUTSIDE, Outside::Exact) } {
            return (results, Some(valid));
        }
        let nan = results[0].splat(T::narrow(f64::NAN));
        (each!(i < O => valid.select(results[i], nan)), None)
    }
}
