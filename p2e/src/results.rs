//! What the methods return. The field names are also the `serde` format.

use crate::lanes::Float;

/// Geodetic coordinates: those of the nearest point of the surface, and the height above it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Geodetic<T = f64> {
    /// Latitude in radians, from −π/2 to π/2.
    pub lat: T,
    /// Longitude in radians, from −π to π. It is 0 on the polar axis.
    pub lon: T,
    /// Height in the unit of the axes. It is negative inside.
    pub height: T,
}

impl<T: Float> Geodetic<T> {
    /// From latitude and longitude in degrees.
    #[must_use]
    pub fn from_degrees(lat: T, lon: T, height: T) -> Self {
        let [lat, lon] = [lat, lon].map(|degrees| T::narrow(degrees.widen().to_radians()));
        Self { lat, lon, height }
    }

    /// Latitude in degrees.
    #[must_use]
    pub fn lat_degrees(self) -> T {
        T::narrow(self.lat.widen().to_degrees())
    }

    /// Longitude in degrees.
    #[must_use]
    pub fn lon_degrees(self) -> T {
        T::narrow(self.lon.widen().to_degrees())
    }
}

/// A position as a normal and a height. Unlike longitude, it has no singularity at the poles.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct NVector<T = f64> {
    /// The outward unit normal at the nearest point of the surface.
    pub n: [T; 3],
    /// Height in the unit of the axes. It is negative inside.
    pub height: T,
}

/// The nearest point of an ellipse.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Nearest<T = f64> {
    /// The point on the ellipse.
    pub point: [T; 2],
    /// The outward unit normal there.
    pub normal: [T; 2],
    /// The distance to it, negative inside.
    pub distance: T,
}

/// The signed distance from a point (u, v) to an ellipse with axes a and b, and its derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[repr(C)]
pub struct Gradient<T = f64> {
    /// The distance, negative inside.
    pub distance: T,
    /// Its derivative by u.
    pub du: T,
    /// Its derivative by v.
    pub dv: T,
    /// Its derivative by a.
    pub da: T,
    /// Its derivative by b.
    pub db: T,
}
