//! Geodetic coordinates to ECEF, for any angles and any height.

use core::f64::consts::{FRAC_PI_2, TAU};

use super::meridian::Meridian;
use crate::lanes::{Element, Float, Lanes, firsts, spread};

/// For angles that have been through [`widen_angle`].
#[inline(always)]
pub(super) fn ecef<V: Lanes<Float = f64>>(
    meridian: &Meridian,
    [lat, lon, height]: [V; 3],
) -> [V; 3] {
    let ([sin_lat, cos_lat], [sin_lon, cos_lon]) = (sin_cos([lat]), sin_cos([lon]));
    // The parametric angle, from the ratio of the axes so that no length is squared.
    let ([a, b], [a_share, b_share]) = (meridian.axes(), meridian.shares());
    let (cos, sin) = (cos_lat * lat.splat(a_share), sin_lat * lat.splat(b_share));
    let length = cos.mul_add(cos, sin * sin).sqrt();
    let across = height.mul_add(cos_lat, lat.splat(a) * (cos / length));
    [across * cos_lon, across * sin_lon, height.mul_add(sin_lat, lat.splat(b) * (sin / length))]
}

#[inline(always)]
fn sin_cos<V: Lanes<Float = f64>>(angle: [V; 1]) -> [V; 2] {
    use crate::lanes::Mask as _;
    p2e_macros::sin_cos!(angle)
}

/// The sine and the cosine of any angle, with the same bits on every machine. At the type's own π/2
/// and π they are exact.
pub(crate) fn sine_and_cosine<T: Float>(angle: T) -> [f64; 2] {
    if angle.widen().is_finite() {
        firsts(sin_cos(spread(f64::zero::<false>(), [widen_angle(angle)])))
    } else {
        [f64::NAN; 2]
    }
}

/// The same angle within ±2π. The rounded π/2 and π of `T` stay what they stand for: otherwise a
/// pole in `f32` would land on the far side of the axis.
#[inline]
pub(super) fn widen_angle<T: Float>(angle: T) -> f64 {
    let (angle, quarter_turn) = (angle.widen(), T::FRAC_PI_2.widen());
    if angle.abs() > TAU {
        reduced(angle)
    } else if angle.abs() == quarter_turn || angle.abs() == 2.0 * quarter_turn {
        angle / quarter_turn * FRAC_PI_2
    } else {
        angle
    }
}

/// The library's sine and cosine reduce any angle exactly.
#[cold]
fn reduced(angle: f64) -> f64 {
    #[cfg(feature = "std")]
    return angle.sin().atan2(angle.cos());
    #[cfg(not(feature = "std"))]
    return libm::atan2(libm::sin(angle), libm::cos(angle));
}
