//! The route for one point.

use super::stages::{evaluate, nan_if_asked};
use super::traits::Compiled;
use crate::exact::{Meridian, Method, solve_one};
use crate::lanes::{Float, Lanes, Mask, Padded, in_pairs, in_scalars};

/// The body of [`Compiled::one`].
#[inline(always)]
pub fn one<K, M, T, const I: usize, const O: usize>(
    kernel: &K,
    meridian: &Meridian,
    point: &[T; I],
) -> Padded<T, O>
where
    K: Compiled<M, T, I, O>,
    M: Method<I, O>,
    T: Float,
{
    if const { K::PROFILE.uses_pairs() } {
        in_pairs!(T, point, |pairs| or_exact::<K, M, _, I, O>(
            kernel.paired(pairs),
            meridian,
            point
        ))
    } else {
        in_scalars!(T, point, |scalars| or_exact::<K, M, _, I, O>(
            evaluate(kernel, scalars),
            meridian,
            point
        ))
    }
}

#[inline(always)]
fn or_exact<K, M, V, const I: usize, const O: usize>(
    (results, in_range): ([V; O], V::Mask),
    meridian: &Meridian,
    point: &[V::Float; I],
) -> Padded<V::Float, O>
where
    K: Compiled<M, V::Float, I, O>,
    M: Method<I, O>,
    V: Lanes<Float: Float>,
{
    if K::SOLVES_OUTSIDE && !in_range.all() {
        return solve_one::<M, _, I, O>(meridian, point);
    }
    Padded::new(nan_if_asked::<K, M, _, I, O>(results, in_range))
}
