//! Which vector unit runs. This is the one file that knows the target.

use fearless_simd::Level;

/// Evaluates `$work` in a function that is compiled for the current unit, with `$simd` bound to that
/// unit's token and `$fused` to whether it has a fused multiply-add. `$wide` is false for code on
/// 128 bits or fewer, to which AVX-512 adds nothing.
///
/// SSE4.2 is left out. It adds nothing that floats need, and each unit costs a copy of every kernel.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
macro_rules! on_unit {
    ($wide:literal, |$simd:ident, $fused:ident| $work:expr) => {{
        use $crate::lanes::unit::{ALLOWS_AVX2, ALLOWS_AVX512, compiled_for, level};
        let level = level();
        if const { $wide && ALLOWS_AVX512 }
            && let Some($simd) = level.as_avx512()
        {
            compiled_for!($simd, $fused = true, $work)
        } else if const { ALLOWS_AVX2 }
            && let Some($simd) = level.as_avx2()
        {
            compiled_for!($simd, $fused = true, $work)
        } else {
            // Out of line as the others are, which keeps this choice short and `Scattered` opaque.
            #[cfg(target_feature = "sse2")]
            let $simd = level.as_sse2().expect("SSE2 is enabled");
            #[cfg(not(target_feature = "sse2"))]
            let $simd = fearless_simd::Fallback::new();
            $crate::lanes::out_of_line(move || compiled_for!($simd, $fused = false, $work))
        }
    }};
}

/// Other targets have one unit, which is fixed at compile time.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
macro_rules! on_unit {
    ($wide:literal, |$simd:ident, $fused:ident| $work:expr) => {
        fearless_simd::dispatch!($crate::lanes::unit::level(), $simd => $crate::lanes::unit::compiled_for!(
            $simd,
            $fused = cfg!(any(all(target_arch = "aarch64", target_feature = "neon"), target_feature = "relaxed-simd")),
            $work
        ))
    };
}
pub(crate) use on_unit;

macro_rules! compiled_for {
    ($simd:ident, $fused:ident = $value:expr, $work:expr) => {{
        const $fused: bool = $value;
        fearless_simd::Simd::vectorize(
            $simd,
            #[inline(always)]
            move || $work,
        )
    }};
}
pub(crate) use compiled_for;

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub(crate) const ALLOWS_AVX2: bool = cfg!(not(disable_dispatch_avx2));
/// One point takes AVX2 on such a CPU, so without AVX2 its bits would differ from a batch's.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub(crate) const ALLOWS_AVX512: bool = ALLOWS_AVX2 && cfg!(not(disable_dispatch_avx512));

/// Whether code that is inlined into the caller can fuse. Without the instruction, that is a slow call.
pub(crate) const IS_BASELINE_FUSED: bool =
    cfg!(all(feature = "std", any(target_feature = "fma", target_arch = "aarch64")));

#[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
std::thread_local! {
    /// One load a call, and tests can change it.
    static LEVEL: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) };
}

/// What the CPU has. Only x86 with `std` finds that out at run time.
#[inline(always)]
pub(crate) fn level() -> Level {
    #[cfg(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64")))]
    {
        #[cold]
        fn detect() -> Level {
            LEVEL.set(Some(Level::new()));
            Level::new()
        }
        if let Some(level) = LEVEL.get() { level } else { detect() }
    }
    #[cfg(not(all(feature = "std", any(target_arch = "x86", target_arch = "x86_64"))))]
    Level::baseline()
}

/// Asks the CPU to bring `count` items from `start` on into its cache. They may be past the end.
#[inline(always)]
#[allow(
    unsafe_code,
    unused_unsafe,
    unused_variables,
    reason = "Rust 1.89 has no safe prefetch, and only x86-64 has any"
)]
pub(crate) fn prefetch<T>(items: &[T], start: usize, count: usize) {
    #[cfg(all(target_arch = "x86_64", target_feature = "sse"))]
    for line in 0..(count * size_of::<T>()).div_ceil(64) {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        let address = items.as_ptr().wrapping_add(start).wrapping_byte_add(64 * line);
        // SAFETY: SSE is enabled, and a prefetch neither faults nor reads, whatever the address.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(address.cast()) };
    }
}

/// For tests: calls `test` with the name of each vector unit that may run on this CPU, while this
/// thread is held to that unit.
#[cfg(feature = "std")]
pub fn for_each_level(mut test: impl FnMut(&str)) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        let (before, best) = (LEVEL.get(), Level::new());
        // The CPU's own level stands for the widest unit, so that the flags are what rules out more.
        let units = [
            ("SSE2", best.as_sse2().map(Level::Sse2)),
            ("AVX2", best.as_avx2().filter(|_| ALLOWS_AVX2).map(Level::Avx2)),
            ("AVX-512", best.as_avx512().filter(|_| ALLOWS_AVX512).map(Level::Avx512)),
        ];
        let count = units.iter().filter(|(_, level)| level.is_some()).count();
        for (i, (name, level)) in units.into_iter().take(count).enumerate() {
            LEVEL.set(if i + 1 == count { Some(best) } else { level });
            test(name);
        }
        LEVEL.set(before);
    }
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    test("baseline");
}
