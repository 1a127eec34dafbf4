use crate::exact::Meridian;
use crate::kernel::Unfitted;
use crate::model::Model;
use crate::{Proximity, ShapeError};

/// An ellipse that is known only at run time, of any size and shape.
///
/// Every point takes the exact solver. Up to an axis ratio of 10⁶, tests hold the distance, the
/// nearest point, the normal and the gradient to 16 · `f64::EPSILON`, with lengths relative to
/// max(ρ, a, b). Beyond a ratio of 10³⁰, the normal is that of an ellipse with this ratio.
///
/// ```
/// use p2e::prelude::*;
///
/// let near = p2e::Ellipse::from_axes(4.0, 1.0)?.nearest([0.0, 3.0]);
/// assert_eq!((near.point, near.normal, near.distance), ([0.0, 1.0], [0.0, 1.0], 2.0));
/// # Ok::<(), p2e::ShapeError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ellipse(Meridian);

impl Ellipse {
    /// From the axis `a` along u and the axis `b` along v. Either may be the longer.
    ///
    /// # Errors
    ///
    /// Unless both are positive and finite.
    pub fn from_axes(a: f64, b: f64) -> Result<Self, ShapeError> {
        Meridian::from_axes(a, b).map(Self)
    }

    /// The axes a and b.
    #[must_use]
    pub fn axes(&self) -> [f64; 2] {
        self.0.axes()
    }
}

impl Proximity for Ellipse {
    type Float = f64;
    type Kernels = Unfitted;

    #[inline]
    fn model(&self) -> Model<'_, Unfitted> {
        Model { meridian: &self.0, kernels: None }
    }
}
