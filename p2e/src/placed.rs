use crate::exact::sine_and_cosine;
use crate::iter::BLOCK;
use crate::lanes::Float;
use crate::layout::{blocks, common_length};
use crate::model::Model;
use crate::{Gradient, LengthMismatch, Nearest, PlacedGradient, Proximity};

/// An ellipse with a centre and an angle, from [`placed`](Proximity::placed).
///
/// It has every method of [`Proximity`], in the coordinates of the outer frame. Ties are settled in
/// the ellipse's own frame. Moving a point there and back adds up to four roundings of its distance
/// from the centre, and one of the result.
///
/// ```
/// use p2e::prelude::*;
///
/// let upright = p2e::Ellipse::from_axes(3.0, 1.0)?.placed([10.0, -2.0], std::f64::consts::FRAC_PI_2);
/// assert_eq!(upright.nearest([10.0, 5.0]).point, [10.0, 1.0]);
/// assert_eq!(upright.distance_gradient([10.0, 5.0]).dangle, 0.0);
/// # Ok::<(), p2e::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Placed<E: Proximity> {
    ellipse: E,
    centre: [E::Float; 2],
    angle: E::Float,
    /// The direction of the axis a.
    heading: [E::Float; 2],
}

impl<T: Float, E: Proximity<Float = T>> Placed<E> {
    pub(crate) fn new(ellipse: E, centre: [T; 2], angle: T) -> Self {
        let [sin, cos] = sine_and_cosine(angle).map(T::narrow);
        Self { ellipse, centre, angle, heading: [cos, sin] }
    }

    /// The centre, in the outer frame.
    #[must_use]
    pub fn centre(&self) -> [T; 2] {
        self.centre
    }

    /// The angle from u to the axis a, counter-clockwise and in radians.
    #[must_use]
    pub fn angle(&self) -> T {
        self.angle
    }

    /// The signed distance, and its derivatives by the point, the axes and the angle.
    #[inline]
    #[must_use]
    pub fn distance_gradient(&self, point: impl Into<[T; 2]>) -> PlacedGradient<T> {
        let inner @ [u, v] = self.inward(point.into());
        let Gradient { distance, du, dv, da, db } = self.ellipse.distance_gradient(inner);
        let (dangle, [du, dv]) = (du * v - dv * u, self.turned([du, dv]));
        PlacedGradient { distance, du, dv, da, db, dangle }
    }

    #[inline]
    fn inward(&self, point: [T; 2]) -> [T; 2] {
        let ([cos, sin], u, v) =
            (self.heading, point[0] - self.centre[0], point[1] - self.centre[1]);
        [cos * u + sin * v, cos * v - sin * u]
    }

    #[inline]
    fn turned(&self, [u, v]: [T; 2]) -> [T; 2] {
        let [cos, sin] = self.heading;
        [cos * u - sin * v, sin * u + cos * v]
    }

    #[inline]
    fn outward(&self, Nearest { point, normal, distance }: Nearest<T>) -> Nearest<T> {
        let [u, v] = self.turned(point);
        Nearest {
            point: [u + self.centre[0], v + self.centre[1]],
            normal: self.turned(normal),
            distance,
        }
    }

    /// Runs `convert` on each block of the points, in the ellipse's frame.
    fn in_blocks<const O: usize>(
        &self,
        uv: [&[T]; 2],
        mut out: [&mut [T]; O],
        convert: impl Fn([&[T]; 2], [&mut [T]; O]) -> Result<(), LengthMismatch>,
    ) -> Result<(), LengthMismatch> {
        let [mut u, mut v] = [[T::default(); BLOCK]; 2];
        for block in blocks(common_length(&uv, &out)?, BLOCK) {
            for (i, index) in block.clone().enumerate() {
                [u[i], v[i]] = self.inward([uv[0][index], uv[1][index]]);
            }
            convert(
                [&u[..block.len()], &v[..block.len()]],
                out.each_mut().map(|column| &mut column[block.clone()]),
            )?;
        }
        Ok(())
    }
}

impl<T: Float, E: Proximity<Float = T>> Proximity for Placed<E> {
    type Float = T;
    type Kernels = E::Kernels;

    fn model(&self) -> Model<'_, E::Kernels> {
        self.ellipse.model()
    }

    #[inline]
    fn nearest(&self, point: impl Into<[T; 2]>) -> Nearest<T> {
        self.outward(self.ellipse.nearest(self.inward(point.into())))
    }

    fn nearest_slice(
        &self,
        points: &[[T; 2]],
        out: &mut [Nearest<T>],
    ) -> Result<(), LengthMismatch> {
        fill(out, self.nearest_iter(points, |&&point| point))
    }

    fn nearest_columns(&self, uv: [&[T]; 2], out: [&mut [T]; 5]) -> Result<(), LengthMismatch> {
        self.in_blocks(uv, out, |uv, [u, v, nu, nv, distance]| {
            self.ellipse.nearest_columns(uv, [u, v, nu, nv, distance])?;
            for i in 0..u.len() {
                let inner =
                    Nearest { point: [u[i], v[i]], normal: [nu[i], nv[i]], distance: distance[i] };
                Nearest { point: [u[i], v[i]], normal: [nu[i], nv[i]], .. } = self.outward(inner);
            }
            Ok(())
        })
    }

    #[inline]
    fn distance(&self, point: impl Into<[T; 2]>) -> T {
        self.ellipse.distance(self.inward(point.into()))
    }

    fn distance_slice(&self, points: &[[T; 2]], out: &mut [T]) -> Result<(), LengthMismatch> {
        fill(out, self.distance_iter(points, |&&point| point))
    }

    fn distance_columns(&self, uv: [&[T]; 2], out: &mut [T]) -> Result<(), LengthMismatch> {
        self.in_blocks(uv, [out], |uv, [out]| self.ellipse.distance_columns(uv, out))
    }

    #[inline]
    fn distance_gradient(&self, point: impl Into<[T; 2]>) -> Gradient<T> {
        let PlacedGradient { distance, du, dv, da, db, .. } = Self::distance_gradient(self, point);
        Gradient { distance, du, dv, da, db }
    }
}

fn fill<P, R>(
    out: &mut [R],
    results: impl ExactSizeIterator<Item = (P, R)>,
) -> Result<(), LengthMismatch> {
    if results.len() != out.len() {
        return Err(LengthMismatch { expected: results.len(), found: out.len() });
    }
    out.iter_mut().zip(results).for_each(|(out, (_, result))| *out = result);
    Ok(())
}
