//! The three layouts of a `series!`.

use fearless_simd::Simd;

use crate::LengthMismatch;
use crate::lanes::{
    Arithmetic, Array, Float, LONG, Pack, each, firsts, in_scalars, spread, vectorised,
};
use crate::layout::{Sink, Source, common_length, load_clamped, store_first};

/// With this many vectors in flight, Horner's rule keeps the multipliers full.
const IN_FLIGHT: usize = 4;

/// Without the instruction, a fused multiply-add is a slow library call.
const IS_FUSED: bool =
    cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")));

/// The arithmetic that `series!` generates.
pub trait Polynomial<T, const I: usize, const O: usize> {
    /// Whether the crate that it is in is optimised.
    const IS_OPTIMISED: bool;
    /// How long it is.
    const OPERATIONS: usize;

    /// From sin ψ, cos ψ in the Fourier form, ϱ, and e² if it varies.
    fn evaluate<V: Arithmetic<Float = T>>(inputs: [V; I]) -> [V; O];
}

/// For `ty = T`.
#[inline(always)]
pub fn scalar<P: Polynomial<T, I, O>, T: Float, const I: usize, const O: usize>(
    _: P,
    inputs: [T; I],
) -> [T; O] {
    firsts(P::evaluate(spread(T::zero::<IS_FUSED>(), inputs)))
}

/// For `ty = [T; N]`.
#[inline(always)]
pub fn lanes<P: Polynomial<T, I, O>, T: Float, const I: usize, const O: usize, const N: usize>(
    _: P,
    inputs: [[T; N]; I],
) -> [[T; N]; O] {
    let arrays = inputs.map(|values| Array(values.map(|value| T::zero::<IS_FUSED>().splat(value))));
    P::evaluate(arrays).map(|lanes| lanes.0.map(Arithmetic::first))
}

/// For `ty = [T]`. The polynomial's inputs are the `columns`, then the `shared` numbers.
#[inline]
pub fn slices<P: Polynomial<T, I, O>, T: Float, const C: usize, const I: usize, const O: usize>(
    _: P,
    columns: [&[T]; C],
    shared: &[T],
    mut outputs: [&mut [T]; O],
) -> Result<(), LengthMismatch> {
    let length = common_length(&columns, &outputs)?;
    if const { P::IS_OPTIMISED } {
        vectorised!(|simd| in_packs::<P, _, T, C, I, O>(simd, columns, shared, outputs, length));
    } else {
        for index in 0..length {
            outputs.set(
                index,
                in_scalars!(T, columns.get(index), |point| firsts(P::evaluate(inputs(
                    point, shared
                )))),
            );
        }
    }
    Ok(())
}

#[inline(always)]
fn in_packs<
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
    mut outputs: [&mut [T]; O],
    length: usize,
) {
    let (columns, mut outputs, mut start) = (columns.prefix(length), outputs.prefix(length), 0);
    while const { P::OPERATIONS < LONG } && length - start >= Pack::<S, T, IN_FLIGHT>::WIDTH {
        let results = P::evaluate(inputs(columns.load::<S, IN_FLIGHT>(simd, start), shared));
        outputs.store::<S, IN_FLIGHT>(start, results);
        start += Pack::<S, T, IN_FLIGHT>::WIDTH;
    }
    for start in (start..length).step_by(Pack::<S, T, 1>::WIDTH) {
        let results =
            P::evaluate(inputs(load_clamped::<S, T, C, 1>(simd, &columns, start, length), shared));
        store_first::<S, T, O, 1>(&mut outputs, start, length, results);
    }
}

#[inline(always)]
fn inputs<V: Arithmetic, const C: usize, const I: usize>(
    columns: [V; C],
    shared: &[V::Float],
) -> [V; I] {
    each!(i < I => if i < C { columns[i] } else { columns[0].splat(shared[i - C]) })
}
