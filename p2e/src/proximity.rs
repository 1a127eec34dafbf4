use crate::exact::method;
use crate::kernel::Compiled;
use crate::lanes::{Element, Float};
use crate::model::Model;
use crate::{Converted, Gradient, LengthMismatch, Nearest, Placed};

/// The distance from a point (u, v) to an ellipse that has its axis a along u and b along v.
///
/// [`Ellipse`](crate::Ellipse) and the types that [`ellipse!`](crate::ellipse) declares implement
/// it, and so does [`Placed`]. Other types are not meant to.
///
/// # Conventions
///
/// - The normal points outward, and the distance is negative inside.
/// - Of two equally near points, the one with the larger v wins, then the one with the larger u.
/// - A NaN or infinite coordinate gives NaN in every output of that point, and touches no other.
/// - A distance too large for the type is infinite. The point and the normal are still right.
///
/// Batch calls use the widest vector unit, and do not allocate. If their slices differ in length,
/// they write nothing and return [`LengthMismatch`].
pub trait Proximity {
    /// `f64` or `f32`.
    type Float: Float;

    #[doc(hidden)]
    type Kernels: Compiled<method::Nearest, Self::Float, 2, 5>
        + Compiled<method::Distance, Self::Float, 2, 1>;

    #[doc(hidden)]
    fn model(&self) -> Model<'_, Self::Kernels>;

    /// The axes a and b.
    #[must_use]
    fn axes(&self) -> [Self::Float; 2] {
        self.model().meridian.axes().map(Element::narrow)
    }

    /// The ellipse about `centre`, with its axis a turned counter-clockwise from u by `angle`, in radians.
    #[must_use]
    fn placed(self, centre: impl Into<[Self::Float; 2]>, angle: Self::Float) -> Placed<Self>
    where
        Self: Sized,
    {
        Placed::new(self, centre.into(), angle)
    }

    /// The nearest point of the ellipse, the normal there, and the distance.
    #[inline]
    #[must_use]
    fn nearest(&self, point: impl Into<[Self::Float; 2]>) -> Nearest<Self::Float> {
        self.model().one(method::Nearest, point.into())
    }

    /// [`nearest`](Self::nearest) for each row.
    #[inline]
    fn nearest_slice(
        &self,
        points: &[[Self::Float; 2]],
        out: &mut [Nearest<Self::Float>],
    ) -> Result<(), LengthMismatch> {
        self.model().many(method::Nearest, points, out)
    }

    /// [`nearest`](Self::nearest) from `[u, v]` into the point's `[u, v]`, the normal's, and the distance.
    #[inline]
    fn nearest_columns(
        &self,
        uv: [&[Self::Float]; 2],
        out: [&mut [Self::Float]; 5],
    ) -> Result<(), LengthMismatch> {
        self.model().many(method::Nearest, uv, out)
    }

    /// [`nearest`](Self::nearest) for each item, in any layout.
    #[inline]
    fn nearest_iter<Items: IntoIterator, F: FnMut(&Items::Item) -> [Self::Float; 2]>(
        &self,
        items: Items,
        point_of: F,
    ) -> Converted<'_, Self, Items::IntoIter, F, Nearest<Self::Float>, Self::Float, 2, 5> {
        Converted::new(self, Self::nearest_columns, items.into_iter(), point_of)
    }

    /// The signed distance, and nothing else.
    #[inline]
    #[must_use]
    fn distance(&self, point: impl Into<[Self::Float; 2]>) -> Self::Float {
        self.model().one(method::Distance, point.into())
    }

    /// [`distance`](Self::distance) for each row.
    #[inline]
    fn distance_slice(
        &self,
        points: &[[Self::Float; 2]],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        self.model().many(method::Distance, points, out)
    }

    /// [`distance`](Self::distance) from `[u, v]`.
    #[inline]
    fn distance_columns(
        &self,
        uv: [&[Self::Float]; 2],
        out: &mut [Self::Float],
    ) -> Result<(), LengthMismatch> {
        self.model().many(method::Distance, uv, [out])
    }

    /// [`distance`](Self::distance) for each item, in any layout.
    #[inline]
    fn distance_iter<Items: IntoIterator, F: FnMut(&Items::Item) -> [Self::Float; 2]>(
        &self,
        items: Items,
        point_of: F,
    ) -> Converted<'_, Self, Items::IntoIter, F, Self::Float, Self::Float, 2, 1> {
        Converted::new(
            self,
            |model, points, [out]| model.distance_columns(points, out),
            items.into_iter(),
            point_of,
        )
    }

    /// The signed distance, and its derivatives by the point and by the axes.
    ///
    /// Where two points are equally near, the derivatives are those of the one that wins.
    #[inline]
    #[must_use]
    fn distance_gradient(&self, point: impl Into<[Self::Float; 2]>) -> Gradient<Self::Float> {
        let Nearest { point, normal: [du, dv], distance } = self.nearest(point);
        // Stretching an axis moves the nearest point along it, and only the normal part counts.
        let axes = self.model().meridian.axes();
        let by_axis = |i: usize, normal: Self::Float| {
            Element::narrow(-normal.widen() * (point[i].widen() / axes[i]))
        };
        Gradient { distance, du, dv, da: by_axis(0, du), db: by_axis(1, dv) }
    }
}
