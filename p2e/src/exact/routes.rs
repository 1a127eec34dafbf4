//! The exact solver for any type and layout.

use super::method::{GROUP, Method};
use super::shape::Shape;
use crate::lanes::{Float, each, to_three, unrolled};
use crate::layout::{Sink, Source, blocks};

pub(crate) fn solve_all<M: Method<I, O>, T: Float, const I: usize, const O: usize>(
    shape: &Shape,
    source: impl Source<T, I>,
    sink: &mut impl Sink<T, O>,
    length: usize,
) {
    for group in blocks(length, GROUP) {
        solve_group::<M, T, I, O>(shape, source, sink, group);
    }
}

#[inline(never)]
pub(crate) fn solve_group<M: Method<I, O>, T: Float, const I: usize, const O: usize>(
    shape: &Shape,
    source: impl Source<T, I>,
    sink: &mut impl Sink<T, O>,
    indices: impl ExactSizeIterator<Item = usize> + Clone,
) {
    let (mut points, mut results) = ([[0.0; GROUP]; I], [[0.0; GROUP]; O]);
    for (lane, index) in (0..GROUP).zip(indices.clone()) {
        let point = M::widen(source.get(index));
        unrolled!(i < I => points[i][lane] = point[i]);
    }
    M::solve_columns(shape, indices.len(), &points, &mut results);
    for (lane, index) in (0..GROUP).zip(indices) {
        sink.set(index, each!(i < O => T::narrow(results[i][lane])));
    }
}

#[inline]
pub(crate) fn solve_one<M: Method<I, O>, T: Float, const I: usize, const O: usize>(
    shape: &Shape,
    point: [T; I],
) -> [T; O] {
    let [x, y, z] = to_three(M::widen(point));
    let results = M::solve(shape, x, y, z);
    each!(i < O => T::narrow(results[i]))
}
