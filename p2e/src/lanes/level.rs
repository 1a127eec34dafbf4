//! Which vector unit runs.

use fearless_simd::Level;

/// Evaluates `$work` with `$simd` bound to the token of the current vector unit, in a function that
/// is compiled for that unit. `narrow` is for 128-bit vectors, to which AVX-512 adds nothing.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! vectorised {
    ($(narrow)? |$simd:ident| $work:expr) => {
        fearless_simd::dispatch!($crate::lanes::level(), $simd => $work)
    };
}

/// As on other targets, but without SSE4.2. It adds nothing that floats need, and each unit costs
/// users a copy of every kernel to compile.
#[cfg(target_arch = "x86_64")]
macro_rules! vectorised {
    (|$simd:ident| $work:expr) => {
        match $crate::lanes::level() {
            #[cfg(not(disable_dispatch_avx512))]
            fearless_simd::Level::Avx512($simd) => $crate::lanes::vectorised!(@on $simd, $work),
            level => $crate::lanes::vectorised!(@up_to_avx2 level, $simd, $work),
        }
    };
    (narrow |$simd:ident| $work:expr) => {{
        let level = $crate::lanes::level();
        $crate::lanes::vectorised!(@up_to_avx2 level, $simd, $work)
    }};
    (@up_to_avx2 $level:ident, $simd:ident, $work:expr) => {
        match $level.as_avx2() {
            #[cfg(not(disable_dispatch_avx2))]
            Some($simd) => $crate::lanes::vectorised!(@on $simd, $work),
            _ => {
                #[cfg(target_feature = "sse2")]
                let $simd = $level.as_sse2().expect("SSE2 is enabled");
                #[cfg(not(target_feature = "sse2"))]
                let $simd = fearless_simd::Fallback::new();
                $crate::lanes::vectorised!(@on $simd, $work)
            }
        }
    };
    (@on $simd:ident, $work:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] move || $work)
    };
}
pub(crate) use vectorised;

/// A number with room around it. Arguments reach another unit's code through memory, and one wide
/// load of two separate stores would wait for the whole of the call before.
#[derive(Clone, Copy)]
#[repr(align(16))]
pub(crate) struct Apart<T>(T);

impl<T: Copy> Apart<T> {
    #[inline(always)]
    pub fn all<const N: usize>(numbers: [T; N]) -> [Self; N] {
        super::each!(i < N => Self(numbers[i]))
    }

    #[inline(always)]
    pub fn together<const N: usize>(numbers: [Self; N]) -> [T; N] {
        super::each!(i < N => numbers[i].0)
    }
}

/// Evaluates `$work` with `$pairs` bound to the numbers of `$point`, each in both lanes of a pair.
macro_rules! in_pairs {
    ($float:ty, $point:expr, |$pairs:ident| $work:expr) => {{
        let apart = $crate::lanes::Apart::all($point);
        $crate::lanes::vectorised!(
            narrow | simd | {
                let $pairs = $crate::lanes::spread(
                    $crate::lanes::narrow::<_, $float>(simd),
                    $crate::lanes::Apart::together(apart),
                );
                $work
            }
        )
    }};
}
pub(crate) use in_pairs;

/// As [`in_pairs`], in the scalar lanes that round as the current vector unit does.
macro_rules! in_scalars {
    ($float:ty, $point:expr, |$scalars:ident| $work:expr) => {
        if $crate::lanes::is_fused() {
            let $scalars =
                $crate::lanes::spread(<$float as $crate::lanes::Scalars>::zero::<true>(), $point);
            $work
        } else {
            let $scalars =
                $crate::lanes::spread(<$float as $crate::lanes::Scalars>::zero::<false>(), $point);
            $work
        }
    };
}
pub(crate) use in_scalars;

#[inline(always)]
pub(crate) fn is_fused() -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return cfg!(not(disable_dispatch_avx2)) && level().as_avx2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return cfg!(any(
        all(target_arch = "aarch64", target_feature = "neon"),
        target_feature = "relaxed-simd"
    ));
}

/// The best unit up to `level` that no `--cfg disable_dispatch_…` rules out.
#[inline(always)]
fn allowed(level: Level) -> Level {
    fearless_simd::dispatch!(level, simd => fearless_simd::Simd::level(simd))
}

#[cfg(not(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64"))))]
#[inline(always)]
pub(crate) fn level() -> Level {
    allowed(Level::baseline())
}

#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
pub(crate) use self::detected::level;

/// Only x86 has units to choose from at run time.
#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
mod detected {
    use super::{Level, allowed};

    std::thread_local! {
        /// One load a call, and tests can change it.
        pub(super) static LEVEL: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) };
    }

    #[inline(always)]
    pub(crate) fn level() -> Level {
        LEVEL.get().unwrap_or_else(detect)
    }

    #[cold]
    fn detect() -> Level {
        let level = allowed(Level::new());
        LEVEL.set(Some(level));
        level
    }
}

/// For tests: calls `test` with the name of each vector unit that this CPU has, while this thread
/// is held to that unit.
#[cfg(feature = "std")]
pub fn for_each_level(mut test: impl FnMut(&str)) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let (before, best) = (detected::LEVEL.get(), allowed(Level::new()));
        let levels = [
            ("SSE2", best.as_sse2().map(Level::Sse2)),
            ("AVX2", best.as_avx2().filter(|_| cfg!(not(disable_dispatch_avx2))).map(Level::Avx2)),
            ("AVX-512", best.as_avx512().map(Level::Avx512)),
        ];
        for (name, level) in levels.into_iter().filter(|(_, level)| level.is_some()) {
            detected::LEVEL.set(level);
            test(name);
        }
        detected::LEVEL.set(before);
    }
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    test("baseline");
}
