//! Which vector unit runs.

use fearless_simd::Level;

/// Evaluates `$work` with `$simd` bound to the token of the current vector unit, in a function that
/// is compiled for that unit.
#[cfg(not(target_arch = "x86_64"))]
macro_rules! vectorised {
    ($simd:ident => $work:expr) => {
        fearless_simd::dispatch!($crate::lanes::level(), $simd => $work)
    };
}

/// As on other targets, but without SSE4.2. It adds nothing that floats need, and each unit costs
/// users a copy of every kernel to compile.
#[cfg(target_arch = "x86_64")]
macro_rules! vectorised {
    ($simd:ident => $work:expr) => {
        match $crate::lanes::level() {
            #[cfg(not(disable_dispatch_avx512))]
            fearless_simd::Level::Avx512($simd) => vectorised!(@on $simd, $work),
            #[cfg(not(disable_dispatch_avx2))]
            fearless_simd::Level::Avx2($simd) => vectorised!(@on $simd, $work),
            #[cfg(target_feature = "sse2")]
            level => {
                let $simd = level.as_sse2().expect("SSE2 is enabled");
                vectorised!(@on $simd, $work)
            }
            #[cfg(not(target_feature = "sse2"))]
            _ => {
                let $simd = fearless_simd::Fallback::new();
                $work
            }
        }
    };
    (@on $simd:ident, $work:expr) => {
        fearless_simd::Simd::vectorize($simd, #[inline(always)] || $work)
    };
}
pub(crate) use vectorised;

#[cfg(not(feature = "std"))]
#[inline(always)]
pub(crate) fn level() -> Level {
    allowed(Level::baseline())
}

/// The best unit up to `level` that no `--cfg disable_dispatch_…` rules out.
#[inline(always)]
fn allowed(level: Level) -> Level {
    fearless_simd::dispatch!(level, simd => fearless_simd::Simd::level(simd))
}

#[cfg(feature = "std")]
std::thread_local! {
    static FORCED: core::cell::Cell<Option<Level>> = const { core::cell::Cell::new(None) };
}

#[cfg(feature = "std")]
#[inline]
pub(crate) fn level() -> Level {
    FORCED.get().unwrap_or_else(|| allowed(Level::new()))
}

/// For tests: calls `test` with the name of each vector unit that this CPU has, while this thread
/// is held to that unit.
#[cfg(feature = "std")]
pub fn for_each_level(mut test: impl FnMut(&str)) {
    let best = allowed(Level::new());
    #[cfg(target_arch = "x86_64")]
    let levels = [
        ("SSE2", best.as_sse2().map(Level::Sse2)),
        ("AVX2", best.as_avx2().filter(|_| cfg!(not(disable_dispatch_avx2))).map(Level::Avx2)),
        ("AVX-512", best.as_avx512().map(Level::Avx512)),
    ];
    #[cfg(not(target_arch = "x86_64"))]
    let levels = [("baseline", Some(best))];
    for (name, level) in levels.into_iter().filter(|(_, level)| level.is_some()) {
        FORCED.set(level);
        test(name);
    }
    FORCED.set(None);
}
