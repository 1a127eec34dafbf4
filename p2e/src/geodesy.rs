use crate::batch::{Kernel, Row, many, one};
use crate::exact::Meridian;
use crate::exact::operation as op;
use crate::float::Float;
use crate::{Geodetic, LengthMismatch, NVector};

/// Conversions between ECEF and geodetic coordinates, on an ellipsoid of revolution.
///
/// [`Wgs84`](crate::Wgs84), [`Ellipsoid`](crate::Ellipsoid) and the types that
/// [`ellipsoid!`](crate::ellipsoid) declares implement it. Other types are not meant to.
///
/// # Conventions
///
/// - Lengths are in the unit of the axes, and angles in radians.
/// - A result belongs to the nearest point of the surface. Of two equally near, the northern one
///   wins, so the centre of an oblate body has latitude π/2 and height −b.
/// - Height is negative inside. Longitude is `atan2(y, x)`, and 0 on the polar axis.
/// - A NaN or infinite coordinate gives NaN in every output of that point, and touches no other.
/// - One point, rows and columns give the same bits on one machine. Machines with and without a
///   fused multiply-add may differ in the last places.
///
/// Batch calls use the widest vector unit, and do not allocate.
///
/// ```
/// use p2e::prelude::*;
///
/// let (x, y, z) = ([6378137.0, 0.0], [0.0, 0.0], [0.0, 7e6]);
/// let (mut lat, mut lon, mut height) = ([0.0; 2], [0.0; 2], [0.0; 2]);
/// p2e::Wgs84.geodetic_columns([&x, &y, &z], [&mut lat, &mut lon, &mut height])?;
/// assert_eq!(lat, [0.0, std::f64::consts::FRAC_PI_2]);
/// # Ok::<(), LengthMismatch>(())
/// ```
pub trait Geodesy {
    /// `f64` or `f32`.
    type Float: Float;

    #[doc(hidden)]
    type Kernels: Kernel<op::Geodetic, Self::Float, 3, 3>
        + Kernel<op::Nvector, Self::Float, 3, 4>
        + Kernel<op::Height, Self::Float, 3, 1>
        + Kernel<op::Ecef, Self::Float, 3, 3>;

    #[doc(hidden)]
    fn meridian(&self) -> &Meridian;

    /// The latitude, longitude and height of an ECEF point.
    #[inline]
    #[must_use]
    fn geodetic(&self, point: impl Into<[Self::Float; 3]>) -> Geodetic<Self::Float> {
        Row::from_array(one::<Self::Kernels, op::Geodetic, _, _, _>(self.meridian(), point.into()))
    }

    /// [`geodetic`](Self::geodetic) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn geodetic_slice(
        &self,
        points: &[[Self::Float; 3]],
        out: &mut [Geodetic<Self::Float>],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Geodetic, _, _, _>(self.meridian(), points, out)
    }

    /// [`geodetic`](Self::geodetic) from `[x, y, z]` into `[lat, lon, height]`.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn geodetic_columns(
        &self,
        xyz: [&[Self::Float]; 3],
        out: [&mut [Self::Float]; 3],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Geodetic, _, _, _>(self.meridian(), xyz, out)
    }

    /// The unit normal and the height of an ECEF point. It is faster than the angles.
    #[inline]
    #[must_use]
    fn nvector(&self, point: impl Into<[Self::Float; 3]>) -> NVector<Self::Float> {
        Row::from_array(one::<Self::Kernels, op::Nvector, _, _, _>(self.meridian(), point.into()))
    }

    /// [`nvector`](Self::nvector) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn nvector_slice(
        &self,
        points: &[[Self::Float; 3]],
        out: &mut [NVector<Self::Float>],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Nvector, _, _, _>(self.meridian(), points, out)
    }

    /// [`nvector`](Self::nvector) from `[x, y, z]` into `[nx, ny, nz, height]`.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn nvector_columns(
        &self,
        xyz: [&[Self::Float]; 3],
        out: [&mut [Self::Float]; 4],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Nvector, _, _, _>(self.meridian(), xyz, out)
    }

    /// The height of an ECEF point, and nothing else.
    #[inline]
    #[must_use]
    fn height(&self, point: impl Into<[Self::Float; 3]>) -> Self::Float {
        one::<Self::Kernels, op::Height, _, _, _>(self.meridian(), point.into())[0]
    }

    /// [`height`](Self::height) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn height_slice(
        &self,
        points: &[[Self::Float; 3]],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Height, _, _, _>(self.meridian(), points, [out])
    }

    /// [`height`](Self::height) from `[x, y, z]`.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn height_columns(
        &self,
        xyz: [&[Self::Float]; 3],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Height, _, _, _>(self.meridian(), xyz, [out])
    }

    /// The ECEF point at a geodetic position.
    ///
    /// The type's own π/2 and π count as exact, so a pole lands on the axis. A latitude beyond
    /// ±π/2 or a longitude beyond ±2π counts as outside the range of an `ellipsoid!`.
    #[inline]
    #[must_use]
    fn ecef(&self, position: Geodetic<Self::Float>) -> [Self::Float; 3] {
        one::<Self::Kernels, op::Ecef, _, _, _>(self.meridian(), position.to_array())
    }

    /// [`ecef`](Self::ecef) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn ecef_slice(
        &self,
        positions: &[Geodetic<Self::Float>],
        out: &mut [[Self::Float; 3]],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Ecef, _, _, _>(self.meridian(), positions, out)
    }

    /// [`ecef`](Self::ecef) from `[lat, lon, height]` into `[x, y, z]`.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn ecef_columns(
        &self,
        positions: [&[Self::Float]; 3],
        out: [&mut [Self::Float]; 3],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Ecef, _, _, _>(self.meridian(), positions, out)
    }
}
