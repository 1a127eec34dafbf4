//! The three layouts of a `series!`.

use fearless_simd::Simd;

use super::LONG;
use super::layout::{Sink, Source, common_length, load_clamped, store_first};
use crate::LengthMismatch;
use crate::float::Float;
use crate::lanes::{Arithmetic, Array, Pack, vectorised};

/// The arithmetic that `series!` generates.
pub trait Polynomial<T, const I: usize, const O: usize> {
    /// How long it is.
    const OPERATIONS: usize;

    /// From sin ψ, cos ψ in the Fourier form, ϱ, and e² if it varies.
    fn evaluate<V: Arithmetic<Float = T>>(inputs: [V; I]) -> [V; O];
}

/// For `ty = T`.
#[inline(always)]
pub fn scalar<P: Polynomial<T, I, O>, T: Arithmetic<Float = T>, const I: usize, const O: usize>(
    _: P,
    inputs: [T; I],
) -> [T; O] {
    P::evaluate(inputs)
}

/// For `ty = [T; N]`.
#[inline(always)]
pub fn lanes<
    P: Polynomial<T, I, O>,
    T: Arithmetic<Float = T>,
    const I: usize,
    const O: usize,
    const N: usize,
>(
    _: P,
    inputs: [[T; N]; I],
) -> [[T; N]; O] {
    P::evaluate(inputs.map(Array)).map(|lanes| lanes.0)
}

/// For `ty = [T]`. The polynomial's inputs are the `columns`, then the `shared` numbers.
#[inline]
pub fn slices<P: Polynomial<T, I, O>, T: Float, const C: usize, const I: usize, const O: usize>(
    _: P,
    columns: [&[T]; C],
    shared: &[T],
    outputs: [&mut [T]; O],
) -> Result<(), LengthMismatch> {
    vectorised!(simd => {
        let mut outputs = outputs;
        let length = common_length(&columns, &outputs)?;
        let done = if const { P::OPERATIONS < LONG } { whole_packs::<P, _, _, C, I, O, 4>(simd, columns, shared, &mut outputs, length) } else { 0 };
        rest::<P, _, _, C, I, O>(simd, columns, shared, &mut outputs, done, length);
        Ok(())
    })
}

/// Returns how many points it has done.
#[inline(always)]
fn whole_packs<
    P: Polynomial<T, I, O>,
    S: Simd,
    T: Float,
    const C: usize,
    const I: usize,
    const O: usize,
    const N: usize,
>(
    simd: S,
    columns: [&[T]; C],
    shared: &[T],
    outputs: &mut [&mut [T]; O],
    length: usize,
) -> usize {
    let width = Pack::<S, T, N>::WIDTH;
    let mut start = 0;
    while length - start >= width {
        outputs.store(start, P::evaluate(joined(simd, columns.load::<S, N>(simd, start), shared)));
        start += width;
    }
    start
}

#[inline(always)]
fn rest<
    P: Polynomial<T, I, O>,
    S: Simd,
    T: Float,
    const C: usize,
    const I: usize,
    const O: usize,
>(
    simd: S,
    columns: [&[T]; C],
    shared: &[T],
    outputs: &mut [&mut [T]; O],
    mut start: usize,
    end: usize,
) {
    while start < end {
        let results = P::evaluate(joined(
            simd,
            load_clamped::<S, T, C, 1>(simd, &columns, start, end),
            shared,
        ));
        store_first(outputs, start, end, results);
        start += Pack::<S, T, 1>::WIDTH;
    }
}

#[inline(always)]
fn joined<S: Simd, T: Float, const C: usize, const I: usize, const N: usize>(
    simd: S,
    packs: [Pack<S, T, N>; C],
    shared: &[T],
) -> [Pack<S, T, N>; I] {
    let mut inputs = [packs[0]; I];
    for i in 1..I {
        inputs[i] = if i < C { packs[i] } else { Pack::filled(simd, shared[i - C]) };
    }
    inputs
}
