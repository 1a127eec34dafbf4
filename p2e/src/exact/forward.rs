//! Geodetic coordinates to ECEF, for any angles and any height.

use core::f64::consts::{FRAC_PI_2, PI};

use super::Meridian;
use crate::float::Float;

pub(super) fn ecef(meridian: &Meridian, [lat, lon, height]: [f64; 3]) -> [f64; 3] {
    if !(lat.is_finite() && lon.is_finite() && height.is_finite()) {
        return [f64::NAN; 3];
    }
    let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (sin_cos(lat), sin_cos(lon));
    let [a, b] = meridian.axes();
    // The parametric angle, from the ratio of the axes so that no length is squared.
    let [a_share, b_share] = meridian.oriented([1.0, meridian.ratio]);
    let (cos, sin) = (a_share * cos_lat, b_share * sin_lat);
    let length = math::sqrt(cos * cos + sin * sin);
    let across = a * (cos / length) + height * cos_lat;
    [across * cos_lon, across * sin_lon, b * (sin / length) + height * sin_lat]
}

/// The rounded π/2 and π stand for the true ones. Otherwise a pole would land beside the axis, and
/// in `f32` on its far side.
fn sin_cos(angle: f64) -> (f64, f64) {
    match angle.abs() {
        FRAC_PI_2 => (angle.signum(), 0.0),
        PI => (0f64.copysign(angle), -1.0),
        _ => math::sin_cos(angle),
    }
}

/// Keeps the rounded π/2 and π of `T` what they stand for.
pub(super) fn widen_angle<T: Float>(angle: T) -> f64 {
    let quarter_turns = angle.widen() / T::FRAC_PI_2.widen();
    let is_special =
        [1.0, 2.0].iter().any(|count| angle.widen().abs() == count * T::FRAC_PI_2.widen());
    if is_special { quarter_turns * FRAC_PI_2 } else { angle.widen() }
}

#[cfg(feature = "std")]
mod math {
    pub fn sqrt(value: f64) -> f64 {
        value.sqrt()
    }

    pub fn sin_cos(angle: f64) -> (f64, f64) {
        angle.sin_cos()
    }
}

#[cfg(not(feature = "std"))]
mod math {
    pub use libm::{sincos as sin_cos, sqrt};
}
