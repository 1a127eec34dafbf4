//! Which code a call takes.

use super::code::Code;
use super::vector;
use crate::LengthMismatch;
use crate::exact::{Meridian, Operation, solve_one};
use crate::lanes::{Float, Lanes, Mask, firsts, in_pairs, in_scalars};
use crate::layout::{Sink, Source, common_length};

/// One point.
#[inline]
pub fn one<K, Op, T, const I: usize, const O: usize>(
    code: &K,
    meridian: &Meridian,
    point: [T; I],
) -> [T; O]
where
    K: Code<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    if const { K::IS_OPTIMISED } {
        in_pairs!(T, point, |point| or_exact::<Op, _, I, O>(
            K::settled(code.paired(point)),
            meridian,
            point
        ))
    } else {
        in_scalars!(T, point, |point| or_exact::<Op, _, I, O>(
            K::settled(code.evaluate(point)),
            meridian,
            point
        ))
    }
}

#[inline(always)]
fn or_exact<Op: Operation<I, O>, V: Lanes<Float: Float>, const I: usize, const O: usize>(
    (results, valid): ([V; O], Option<V::Mask>),
    meridian: &Meridian,
    point: [V; I],
) -> [V::Float; O] {
    match valid {
        Some(valid) if !valid.all() => solve_one::<Op, _, I, O>(meridian, firsts(point)),
        _ => firsts(results),
    }
}

/// Rows or columns.
#[inline]
pub fn many<K, Op, T, const I: usize, const O: usize>(
    code: &K,
    meridian: &Meridian,
    source: impl Source<T, I>,
    mut sink: impl Sink<T, O>,
) -> Result<(), LengthMismatch>
where
    K: Code<Op, T, I, O>,
    Op: Operation<I, O>,
    T: Float,
{
    let length = common_length(&source, &sink)?;
    if const { K::IS_OPTIMISED } {
        vector::run(code, meridian, source, sink, length);
    } else {
        for index in 0..length {
            sink.set(index, code.one(meridian, source.get(index)));
        }
    }
    Ok(())
}
