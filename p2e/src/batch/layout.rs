//! Reading and writing points, as rows or as columns.

use core::array::from_fn;

use fearless_simd::Simd;

use super::Row;
use crate::LengthMismatch;
use crate::float::Float;
use crate::lanes::Pack;

/// Points of `I` numbers to read.
pub(crate) trait Source<T: Float, const I: usize>: Copy {
    fn lengths(&self) -> impl Iterator<Item = usize>;
    /// The first `length` points. Seeing one length for all columns, the compiler checks it once.
    fn prefix(&self, length: usize) -> Self;
    fn get(&self, index: usize) -> [T; I];
    fn load<S: Simd, const N: usize>(&self, simd: S, start: usize) -> [Pack<S, T, N>; I];
}

/// Room for points of `O` numbers.
pub(crate) trait Sink<T: Float, const O: usize> {
    fn lengths(&self) -> impl Iterator<Item = usize>;
    /// As [`Source::prefix`].
    fn prefix(&mut self, length: usize) -> impl Sink<T, O>;
    fn set(&mut self, index: usize, values: [T; O]);
    fn store<S: Simd, const N: usize>(&mut self, start: usize, packs: [Pack<S, T, N>; O]);
}

impl<T: Float, const I: usize> Source<T, I> for [&[T]; I] {
    #[cfg_attr(optimised, inline(always))]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.iter().map(|column| column.len())
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefix(&self, length: usize) -> Self {
        from_fn(|column| &self[column][..length])
    }

    #[cfg_attr(optimised, inline(always))]
    fn get(&self, index: usize) -> [T; I] {
        from_fn(|column| self[column][index])
    }

    #[cfg_attr(optimised, inline(always))]
    fn load<S: Simd, const N: usize>(&self, simd: S, start: usize) -> [Pack<S, T, N>; I] {
        let mut packs = [Pack::filled(simd, T::default()); I];
        for column in 0..I {
            packs[column] = Pack::load(simd, &self[column][start..][..Pack::<S, T, N>::WIDTH]);
        }
        packs
    }
}

impl<T: Float, const O: usize> Sink<T, O> for [&mut [T]; O] {
    #[cfg_attr(optimised, inline(always))]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.iter().map(|column| column.len())
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefix(&mut self, length: usize) -> impl Sink<T, O> {
        self.each_mut().map(|column| &mut column[..length])
    }

    #[cfg_attr(optimised, inline(always))]
    fn set(&mut self, index: usize, values: [T; O]) {
        for (column, value) in self.iter_mut().zip(values) {
            column[index] = value;
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn store<S: Simd, const N: usize>(&mut self, start: usize, packs: [Pack<S, T, N>; O]) {
        for column in 0..O {
            packs[column].store(&mut self[column][start..][..Pack::<S, T, N>::WIDTH]);
        }
    }
}

impl<T: Float, R: Row<T, I>, const I: usize> Source<T, I> for &[R] {
    #[cfg_attr(optimised, inline(always))]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        [self.len()].into_iter()
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefix(&self, length: usize) -> Self {
        &self[..length]
    }

    #[cfg_attr(optimised, inline(always))]
    fn get(&self, index: usize) -> [T; I] {
        self[index].to_array()
    }

    #[cfg_attr(optimised, inline(always))]
    fn load<S: Simd, const N: usize>(&self, simd: S, start: usize) -> [Pack<S, T, N>; I] {
        let width = Pack::<S, T, N>::WIDTH;
        load_clamped(simd, &&self[start..][..width], 0, width)
    }
}

impl<T: Float, R: Row<T, O>, const O: usize> Sink<T, O> for &mut [R] {
    #[cfg_attr(optimised, inline(always))]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        [self.len()].into_iter()
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefix(&mut self, length: usize) -> impl Sink<T, O> {
        &mut self[..length]
    }

    #[cfg_attr(optimised, inline(always))]
    fn set(&mut self, index: usize, values: [T; O]) {
        self[index] = R::from_array(values);
    }

    #[cfg_attr(optimised, inline(always))]
    fn store<S: Simd, const N: usize>(&mut self, start: usize, packs: [Pack<S, T, N>; O]) {
        let width = Pack::<S, T, N>::WIDTH;
        store_first(&mut &mut self[start..][..width], 0, width, packs);
    }
}

/// The points from `start` on. Lanes past `end` repeat the last one.
#[cfg_attr(optimised, inline(always))]
pub(super) fn load_clamped<S: Simd, T: Float, const I: usize, const N: usize>(
    simd: S,
    source: &impl Source<T, I>,
    start: usize,
    end: usize,
) -> [Pack<S, T, N>; I] {
    let mut packs = [Pack::filled(simd, T::default()); I];
    for (column, pack) in packs.iter_mut().enumerate() {
        *pack = Pack::from_fn(
            simd,
            #[cfg_attr(optimised, inline(always))]
            |lane| source.get((start + lane).min(end - 1))[column],
        );
    }
    packs
}

/// Writes the lanes to the points from `start` on, but not past `end`.
#[cfg_attr(optimised, inline(always))]
pub(super) fn store_first<S: Simd, T: Float, const O: usize, const N: usize>(
    sink: &mut impl Sink<T, O>,
    start: usize,
    end: usize,
    packs: [Pack<S, T, N>; O],
) {
    for lane in 0..Pack::<S, T, N>::WIDTH.min(end - start) {
        sink.set(start + lane, from_fn(|column| packs[column].lane(lane)));
    }
}

/// The length that all the slices share.
#[cfg_attr(optimised, inline(always))]
pub(super) fn common_length<T: Float, const I: usize, const O: usize>(
    source: &impl Source<T, I>,
    sink: &impl Sink<T, O>,
) -> Result<usize, LengthMismatch> {
    let expected = source.lengths().next().unwrap_or(0);
    let differs = |&length: &usize| length != expected;
    match source.lengths().find(differs).or_else(|| sink.lengths().find(differs)) {
        Some(found) => Err(LengthMismatch { expected, found }),
        None => Ok(expected),
    }
}
