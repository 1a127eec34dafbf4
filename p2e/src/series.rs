//! The three layouts of a `series!`.

use fearless_simd::Simd;

use crate::LengthMismatch;
use crate::lanes::{
    Arithmetic, Array, Float, LONG, Pack, firsts, in_scalars, narrow, spread, vectorised,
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

    /// Computes the coefficients that depend on an e² which all points share.
    fn fold<V: Arithmetic<Float = T>>(e2: [V; 1]) -> Self;

    /// From sin ψ, cos ψ in the Fourier form, ϱ, and e² if it varies from point to point.
    fn evaluate<V: Arithmetic<Float = T>>(&self, inputs: [V; I]) -> [V; O];
}

/// For `ty = T`.
#[inline(always)]
pub fn scalar<P: Polynomial<T, I, O>, T: Float, const I: usize, const O: usize>(
    polynomial: &P,
    inputs: [T; I],
) -> [T; O] {
    firsts(polynomial.evaluate(spread(T::zero::<IS_FUSED>(), inputs)))
}

/// For `ty = [T; N]`.
#[inline(always)]
pub fn lanes<P: Polynomial<T, I, O>, T: Float, const I: usize, const O: usize, const N: usize>(
    polynomial: &P,
    inputs: [[T; N]; I],
) -> [[T; N]; O] {
    let arrays = inputs.map(|values| Array(values.map(|value| T::zero::<IS_FUSED>().splat(value))));
    polynomial.evaluate(arrays).map(|lanes| lanes.0.map(Arithmetic::first))
}

/// For `ty = [T]`. A series with a constant e² ignores `e2`.
#[inline]
pub fn slices<P: Polynomial<T, I, O>, T: Float, const I: usize, const O: usize>(
    columns: [&[T]; I],
    e2: T,
    mut outputs: [&mut [T]; O],
) -> Result<(), LengthMismatch> {
    let length = common_length(&columns, &outputs)?;
    if const { P::IS_OPTIMISED } {
        vectorised!(|simd| in_packs(
            simd,
            &P::fold(spread(narrow::<_, T>(simd), [e2])),
            columns,
            outputs,
            length
        ));
    } else {
        in_scalars!(T, [e2], |e2| {
            let polynomial = P::fold(e2);
            for index in 0..length {
                outputs.set(index, firsts(polynomial.evaluate(spread(e2[0], columns.get(index)))));
            }
        });
    }
    Ok(())
}

#[inline(always)]
fn in_packs<P: Polynomial<T, I, O>, S: Simd, T: Float, const I: usize, const O: usize>(
    simd: S,
    polynomial: &P,
    columns: [&[T]; I],
    mut outputs: [&mut [T]; O],
    length: usize,
) {
    let (columns, mut outputs, mut start) = (columns.prefix(length), outputs.prefix(length), 0);
    while const { P::OPERATIONS < LONG } && length - start >= Pack::<S, T, IN_FLIGHT>::WIDTH {
        outputs.store::<S, IN_FLIGHT>(
            start,
            polynomial.evaluate(columns.load::<S, IN_FLIGHT>(simd, start)),
        );
        start += Pack::<S, T, IN_FLIGHT>::WIDTH;
    }
    for start in (start..length).step_by(Pack::<S, T, 1>::WIDTH) {
        let results =
            polynomial.evaluate(load_clamped::<S, T, I, 1>(simd, &columns, start, length));
        store_first::<S, T, O, 1>(&mut outputs, start, length, results);
    }
}
