//! All three macros in a static library with no standard library and no allocator.

#![no_std]

use p2e::prelude::*;

p2e::series!(fn offset = h, n = 6, k = 4, e2 = const 0.0199, ty = [f64]);
p2e::ellipsoid!(struct Planet, a = 100, b = 99, height = -1..=10, tol = 1e-6);
p2e::ellipse!(struct Section, a = 100, b = 99, distance = -1..=10, tol = 1e-6);

unsafe extern "C" {
    safe fn abort() -> !;
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}

/// Returns 0 if every way finds that a point is 2 above the pole.
#[unsafe(no_mangle)]
pub extern "C" fn main() -> i32 {
    let (z, mut series) = (core::hint::black_box(101.0), [0.0]);
    offset(&[1.0], &[100.0 / z], &mut series).unwrap();
    // Out of range, so this takes the exact solver and the sine from `libm`.
    let far = Planet.geodetic(Planet.ecef(Geodetic { lat: 1.0, lon: 20.0, height: z }));
    let heights = [
        z - 100.0 + 100.0 * series[0],
        Planet.height([0.0, 0.0, z]),
        Section.distance([0.0, z]),
        far.height - 99.0,
    ];
    heights.iter().any(|height| !(1.9999..2.0001).contains(height)).into()
}
