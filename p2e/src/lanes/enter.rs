//! The ways into the current vector unit's code.

use super::{Element, Lanes, each};

/// Evaluates `$work` with `$simd` bound to the token of the widest unit.
macro_rules! vectorised {
    (|$simd:ident| $work:expr) => {
        $crate::lanes::unit::on_unit!(true, |$simd, _FUSED| $work)
    };
}
pub(crate) use vectorised;

/// Evaluates `$work` with `$pairs` bound to the numbers of `$point`, each in both lanes of a pair.
macro_rules! in_pairs {
    ($float:ty, $point:expr, |$pairs:ident| $work:expr) => {{
        let numbers = $crate::lanes::Scattered::new($point);
        $crate::lanes::unit::on_unit!(false, |simd, _FUSED| {
            let $pairs = numbers.spread($crate::lanes::zero_pair::<_, $float>(simd));
            $work
        })
    }};
}
pub(crate) use in_pairs;

/// As [`in_pairs`], in scalars that round as the unit does.
macro_rules! in_scalars {
    ($float:ty, $point:expr, |$scalars:ident| $work:expr) => {{
        let numbers = $crate::lanes::Scattered::new($point);
        $crate::lanes::unit::on_unit!(false, |simd, FUSED| {
            let $scalars = numbers.spread(<$float as $crate::lanes::Element>::zero::<FUSED>());
            $work
        })
    }};
}
pub(crate) use in_scalars;

#[inline(never)]
pub(crate) fn out_of_line<R>(work: impl FnOnce() -> R) -> R {
    work()
}

// Numbers reach another unit's code, and return from it, through memory. A load that is wider than
// the store before it must wait for all earlier work. These two types rule such loads out.

/// Arguments, each behind a reference of its own, so that each is loaded alone.
#[derive(Clone, Copy)]
pub(crate) struct Scattered<'a, T, const N: usize>([&'a T; N]);

impl<'a, T: Copy, const N: usize> Scattered<'a, T, N> {
    #[inline(always)]
    pub fn new(numbers: &'a [T; N]) -> Self {
        Self(each!(i < N => &numbers[i]))
    }

    #[inline(always)]
    pub fn spread<V: Lanes<Float = T>>(&self, lanes: V) -> [V; N] {
        each!(i < N => lanes.splat(*self.0[i]))
    }
}

/// Results, each stored as a whole vector of 128 bits.
pub struct Padded<T: Element, const N: usize>([T::Array128; N]);

impl<T: Element, const N: usize> Padded<T, N> {
    #[inline(always)]
    pub(crate) fn new<V: Lanes<Float = T>>(results: [V; N]) -> Self {
        Self(each!(i < N => results[i].padded()))
    }

    #[inline(always)]
    pub(crate) fn get(&self) -> [T; N] {
        each!(i < N => T::first_of(self.0[i]))
    }
}
