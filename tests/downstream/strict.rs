//! The main job, from a crate that knows p2e by another name and allows no lint.

#![forbid(unsafe_code, missing_docs, clippy::all, clippy::approx_constant, clippy::pedantic)]
#![deny(warnings)]

use renamed::prelude::*;

macro_rules! model {
    ($name:ident, $range:expr, $ty:ty) => {
        renamed::ellipsoid!(pub struct $name, WGS84, height = $range, tol = full, ty = $ty);
    };
}

model!(Single, 0.0..=9e3, f32);
renamed::ellipsoid!(pub struct Flight, WGS84, height = -5e3..=100e3, tol = 1e-3);
renamed::ellipsoid!(pub struct Ball, a = 1, f = 0, height = 0..=1, tol = 1e-3, outside = nan);
renamed::ellipse!(pub struct Lens, a = 1.0, b = 0.98, distance = -0.2..=0.5, tol = 1e-9);
renamed::series!(pub fn offset = h, n = 6, k = 4, e2 = const 0.006_694_38, ty = [f64]);
renamed::series!(pub fn pair = sincos, n = 3, k = 3, j = 3, d = e2, ty = [f32; 4]);
renamed::series!(pub fn angle = phi, form = fourier, tol = 1e-9, varrho = 0..=1, e2 = const WGS84);
renamed::series!(pub fn any = sin, tol = 1e-6, varrho = 0..=1, e2 = -0.05..=0.05, ty = [f32]);
renamed::series!(pub fn nothing = h, n = 0, k = 0);

/// Converts a point 100 m above the north pole in several ways.
///
/// # Panics
///
/// If a result is wrong.
pub fn run() {
    let (a, z) = (6_378_137.0, 6_356_852.314_245);
    // Called at once, since rust-analyzer takes any variable that holds a function for unused.
    let h = renamed::series!(h, n = 6, k = 4, e2 = const WGS84)(1.0, a / z);
    let mut heights = [z - a + a * h, renamed::Wgs84.geodetic([0.0, 0.0, z]).height, 0.0];
    Flight.height_slice(&[[0.0, 0.0, z]], &mut heights[2..]).unwrap();
    assert!(heights.iter().all(|height| (height - 100.0).abs() < 1e-3), "{heights:?}");
    assert!((Lens.distance([1.25, 0.0]) - 0.25).abs() <= Lens::MAX_ERROR);
}
