//! The manual's recipe for a microcontroller, for `.ci/targets` to measure. `--cfg flash="…"` picks
//! what points outside the range get. With neither choice, it is an empty program.

#![no_std]
#![no_main]

#[cfg(flash = "exact")]
p2e::ellipsoid!(struct Earth, WGS84, height = -500..=9e3, tol = full, ty = f32);
#[cfg(flash = "nan")]
p2e::ellipsoid!(struct Earth, WGS84, height = -500..=9e3, tol = full, ty = f32, outside = nan);

#[cortex_m_rt::entry]
fn main() -> ! {
    #[cfg(any(flash = "exact", flash = "nan"))]
    core::hint::black_box(p2e::Geodesy::geodetic(&Earth, core::hint::black_box([0.0; 3])));
    semihosting::process::exit(0)
}
