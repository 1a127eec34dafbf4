//! Handing points to the exact solver, in groups so that its lanes are full.

use super::layout::{Sink, Source};
use crate::exact::{Meridian, Operation};
use crate::float::Float;

/// How many points the solver gets at a time. No pack is wider.
const GROUP: usize = 32;

/// The indices of the points that a kernel has left.
pub(super) struct Outliers {
    indices: [usize; 2 * GROUP],
    count: usize,
}

impl Outliers {
    #[inline(always)]
    pub fn new() -> Self {
        Self { indices: [0; 2 * GROUP], count: 0 }
    }

    /// Adds each of the `width` points from `start` on whose bit in `valid` is clear.
    #[inline(always)]
    pub fn note(&mut self, start: usize, width: usize, valid: u64) {
        let mut outside = !valid & ((1 << width) - 1);
        while outside != 0 {
            self.indices[self.count] = start + outside.trailing_zeros() as usize;
            self.count += 1;
            outside &= outside - 1;
        }
    }

    /// Until then, there is room for another pack.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.count >= GROUP
    }

    #[inline(always)]
    pub fn solve<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
        &mut self,
        meridian: &Meridian,
        source: impl Source<T, I>,
        sink: &mut impl Sink<T, O>,
    ) {
        for indices in self.indices[..self.count].chunks(GROUP) {
            solve_group::<Op, T, I, O>(meridian, source, sink, indices.iter().copied());
        }
        self.count = 0;
    }
}

pub(super) fn solve_all<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
    meridian: &Meridian,
    source: impl Source<T, I>,
    sink: &mut impl Sink<T, O>,
    length: usize,
) {
    for start in (0..length).step_by(GROUP) {
        solve_group::<Op, T, I, O>(meridian, source, sink, start..length.min(start + GROUP));
    }
}

#[inline(never)]
fn solve_group<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
    meridian: &Meridian,
    source: impl Source<T, I>,
    sink: &mut impl Sink<T, O>,
    indices: impl ExactSizeIterator<Item = usize> + Clone,
) {
    let (mut points, mut results, count) = ([[0.0; I]; GROUP], [[0.0; O]; GROUP], indices.len());
    for (point, index) in points.iter_mut().zip(indices.clone()) {
        *point = Op::widen(source.get(index));
    }
    Op::solve(meridian, &points[..count], &mut results[..count]);
    for (result, index) in results.iter().zip(indices) {
        sink.set(index, result.map(T::narrow));
    }
}

#[inline(never)]
pub(super) fn solve_one<Op: Operation<I, O>, T: Float, const I: usize, const O: usize>(
    meridian: &Meridian,
    point: [T; I],
) -> [T; O] {
    let mut results = [[0.0; O]];
    Op::solve(meridian, &[Op::widen(point)], &mut results);
    results[0].map(T::narrow)
}
