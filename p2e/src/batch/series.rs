//! The three layouts of a `series!`.

use fearless_simd::Simd;

use super::LONG;
use super::layout::{Sink, Source, common_length, load_clamped, store_first};
use crate::LengthMismatch;
use crate::float::Float;
use crate::lanes::{Arithmetic, Array, Pack, vectorised};

/// With this many vectors in flight, Horner's rule keeps the multipliers full.
const IN_FLIGHT: usize = 4;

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
        let mut batch = Batch { columns, shared, outputs };
        let length = common_length(&columns, &batch.outputs)?;
        let whole = if const { P::OPERATIONS < LONG } { batch.whole_packs::<P, _, I>(simd, length) } else { 0 };
        for start in (whole..length).step_by(Pack::<_, T, 1>::width(simd)) {
            let results = P::evaluate(batch.inputs::<_, I, 1>(load_clamped(simd, &columns, start, length)));
            store_first(&mut batch.outputs, start, length, results);
        }
        Ok(())
    })
}

struct Batch<'a, 'b, T, const C: usize, const O: usize> {
    columns: [&'a [T]; C],
    shared: &'a [T],
    outputs: [&'b mut [T]; O],
}

impl<T: Float, const C: usize, const O: usize> Batch<'_, '_, T, C, O> {
    /// Returns how many points it has done.
    #[inline(always)]
    fn whole_packs<P: Polynomial<T, I, O>, S: Simd, const I: usize>(
        &mut self,
        simd: S,
        length: usize,
    ) -> usize {
        let width = Pack::<S, T, IN_FLIGHT>::WIDTH;
        let mut start = 0;
        while length - start >= width {
            let results =
                P::evaluate(self.inputs::<S, I, IN_FLIGHT>(self.columns.load(simd, start)));
            self.outputs.store(start, results);
            start += width;
        }
        start
    }

    #[inline(always)]
    fn inputs<S: Simd, const I: usize, const N: usize>(
        &self,
        packs: [Pack<S, T, N>; C],
    ) -> [Pack<S, T, N>; I] {
        let mut inputs = [packs[0]; I];
        for (i, input) in inputs.iter_mut().enumerate() {
            *input = if i < C { packs[i] } else { input.splat(self.shared[i - C]) };
        }
        inputs
    }
}
