//! Azimuth, elevation and range.

use core::f64::consts::TAU;

use crate::LocalFrame;
use crate::exact::method::angles;
use crate::exact::sine_and_cosine;
use crate::lanes::{Element, Float, firsts, spread};
use crate::layout::{to_degrees, to_radians};
use crate::space::vector::{dot, is_finite, length, rescaled, widened};

/// In radians. It is below a rounding in `f32`, and takes in the roundings of `f64` a metre from the origin on the Earth.
const UNSEEN_TILT: f64 = 1.0 / (1 << 26) as f64;

/// Where a point is seen from the origin of a [`LocalFrame`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Look<T = f64> {
    /// In radians from north through east, from 0 to 2π.
    pub azimuth: T,
    /// In radians above the horizontal plane, from −π/2 to π/2.
    pub elevation: T,
    /// The distance, in the unit of the axes.
    pub range: T,
}

impl<T: Float> Look<T> {
    /// From azimuth and elevation in degrees.
    #[must_use]
    pub fn from_degrees(azimuth: T, elevation: T, range: T) -> Self {
        Self { azimuth: to_radians(azimuth), elevation: to_radians(elevation), range }
    }

    /// Azimuth in degrees.
    #[must_use]
    pub fn azimuth_degrees(self) -> T {
        to_degrees(self.azimuth)
    }

    /// Elevation in degrees.
    #[must_use]
    pub fn elevation_degrees(self) -> T {
        to_degrees(self.elevation)
    }
}

impl<T: Float> LocalFrame<T> {
    /// The azimuth, elevation and range of an ECEF point.
    ///
    /// The azimuth is 0 straight up or down, to within the roundings of the coordinates. The elevation is
    /// that of [`enu`](Self::enu), but such a point within 1.5e-8 of ±π/2 gets exactly that. At the origin
    /// both angles are 0. A number that is not finite gives NaN in every field.
    ///
    /// ```
    /// use p2e::prelude::*;
    ///
    /// let dish = p2e::Wgs84.local_frame(Geodetic::try_from_degrees(31.0, -92.0, 302.0)?);
    /// let look = dish.look(p2e::Wgs84.ecef(Geodetic::try_from_degrees(0.0, -75.0, 35_786e3)?));
    /// assert_eq!(format!("{:.2} {:.2}", look.azimuth_degrees(), look.elevation_degrees()), "149.28 49.43");
    /// # Ok::<(), p2e::PositionError>(())
    /// ```
    #[inline]
    #[must_use]
    pub fn look(&self, point: impl Into<[T; 3]>) -> Look<T> {
        let [point, origin] = [point.into(), self.origin].map(widened);
        let (offset, unit) = rescaled([0, 1, 2].map(|i| point[i] - origin[i]));
        let axes = [self.east, self.north, self.up].map(widened);
        let enu @ [east, north, up] = axes.map(|axis| dot(axis, offset));
        if !is_finite(enu) {
            let nan = T::narrow(f64::NAN);
            return Look { azimuth: nan, elevation: nan, range: nan };
        }
        let roundings =
            [0, 1, 2].map(|i| 4.0 * T::EPSILON.widen() * point[i].abs().max(origin[i].abs()));
        let is_noise = |i: usize| enu[i].abs() * unit <= dot(axes[i].map(f64::abs), roundings);
        let is_vertical = is_noise(0) && is_noise(1) && east.abs() + north.abs() < up.abs() / 8.0;

        let (across, range) = (length([east, north, 0.0]), length(offset));
        let across = if is_vertical && across < UNSEEN_TILT * up.abs() { 0.0 } else { across };
        let [east, north] = if is_vertical { [0.0; 2] } else { [east, north] };
        let arguments = [if range > 0.0 { across } else { 1.0 }, up, north, east];
        let [elevation, bearing] = firsts(angles(spread(f64::zero::<false>(), arguments)));
        let azimuth = T::narrow(if bearing < 0.0 { bearing + TAU } else { bearing.abs() });
        // Just west of north, it would round to a whole turn.
        let azimuth = if azimuth < T::narrow(TAU) { azimuth } else { T::default() };
        Look { azimuth, elevation: T::narrow(elevation), range: T::narrow(range * unit) }
    }

    /// The ECEF point at this azimuth, elevation and range.
    #[inline]
    #[must_use]
    pub fn ecef_from_look(&self, look: Look<T>) -> [T; 3] {
        let [[east, north], [up, across]] = [look.azimuth, look.elevation].map(sine_and_cosine);
        self.ecef_from_enu(
            [across * east, across * north, up].map(|x| T::narrow(x * look.range.widen())),
        )
    }
}
