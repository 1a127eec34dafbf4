use crate::batch::{Kernel, Row, many, one};
use crate::exact::Meridian;
use crate::exact::operation as op;
use crate::float::Float;
use crate::{Gradient, LengthMismatch, Nearest};

/// The distance from a point (u, v) to an ellipse that has its axis a along u and b along v.
///
/// [`Ellipse`](crate::Ellipse) and the types that [`ellipse!`](crate::ellipse) declares implement
/// it. Other types are not meant to.
///
/// # Conventions
///
/// - The normal points outward, and the distance is negative inside.
/// - Of two equally near points, the one with the larger v wins, then the one with the larger u.
/// - A NaN or infinite coordinate gives NaN in every output of that point, and touches no other.
///
/// Batch calls use the widest vector unit, and do not allocate.
pub trait Proximity {
    /// `f64` or `f32`.
    type Float: Float;

    #[doc(hidden)]
    type Kernels: Kernel<op::Nearest, Self::Float, 2, 5> + Kernel<op::Distance, Self::Float, 2, 1>;

    #[doc(hidden)]
    fn meridian(&self) -> &Meridian;

    /// The nearest point of the ellipse, the normal there, and the distance.
    #[inline]
    #[must_use]
    fn nearest(&self, point: impl Into<[Self::Float; 2]>) -> Nearest<Self::Float> {
        Row::from_array(one::<Self::Kernels, op::Nearest, _, _, _>(self.meridian(), point.into()))
    }

    /// [`nearest`](Self::nearest) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn nearest_slice(
        &self,
        points: &[[Self::Float; 2]],
        out: &mut [Nearest<Self::Float>],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Nearest, _, _, _>(self.meridian(), points, out)
    }

    /// The signed distance, and nothing else.
    #[inline]
    #[must_use]
    fn distance(&self, point: impl Into<[Self::Float; 2]>) -> Self::Float {
        one::<Self::Kernels, op::Distance, _, _, _>(self.meridian(), point.into())[0]
    }

    /// [`distance`](Self::distance) for each row.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn distance_slice(
        &self,
        points: &[[Self::Float; 2]],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Distance, _, _, _>(self.meridian(), points, [out])
    }

    /// [`distance`](Self::distance) from `[u, v]`.
    ///
    /// # Errors
    ///
    /// If the slices differ in length. Nothing is written then.
    #[inline]
    fn distance_columns(
        &self,
        uv: [&[Self::Float]; 2],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        many::<Self::Kernels, op::Distance, _, _, _>(self.meridian(), uv, [out])
    }

    /// The signed distance, and its derivatives by the point and by the axes.
    ///
    /// Where two points are equally near, the derivatives are those of the one that wins.
    #[inline]
    #[must_use]
    fn distance_gradient(&self, point: impl Into<[Self::Float; 2]>) -> Gradient<Self::Float> {
        let Nearest { point, normal: [du, dv], distance } = self.nearest(point);
        // Stretching an axis moves the nearest point along it, and only the normal part counts.
        let axes = self.meridian().axes();
        let by_axis = |i: usize, normal: Self::Float| {
            Float::narrow(-normal.widen() * (point[i].widen() / axes[i]))
        };
        Gradient { distance, du, dv, da: by_axis(0, du), db: by_axis(1, dv) }
    }
}
