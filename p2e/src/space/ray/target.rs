//! The height that rays look for, as their origin sees it.

use super::{Kernels, Scene};
use crate::exact::{method, solve_one};
use crate::lanes::Float;
use crate::routes::Model;
use crate::space::vector::{Vector, dot, is_finite, length, times, widened};

/// Where the origin is, against the height.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Above,
    At,
    Below,
}

/// What all rays from one origin to one height share.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(super) scene: Scene,
    /// As the caller measures it, and in the unit of the scene.
    pub given_height: f64,
    pub height: f64,
    pub(super) side: Side,
    pub is_finite: bool,
    /// The inverse squared axes of the *envelope*, an ellipsoid that just holds every point of the height.
    pub weights: Vector,
    /// A height this near counts as reached.
    pub tolerance: f64,
    /// After a step whose square is below this, the surface cannot have curved away by half of that.
    pub last_step_squared: f64,
}

impl Target {
    #[inline(always)]
    pub fn new<T: Float>(model: Model<'_, impl Kernels<T>>, origin: [T; 3], height: T) -> Self {
        let (given, shape) = (widened(origin), model.shape);
        let given_height = height.widen();
        let scene = Scene::new(given, shape.semi_axes(), given_height);
        let (height, [short, long]) = (given_height * scene.scale, scene.extremes());
        let tolerance = 4.0 * T::EPSILON.widen() * scene.size;
        let mean = 0.5 * (short + long);
        let weights = scene.axes.map(|axis| {
            // In any direction the envelope reaches at least as far as the body does, plus the height.
            let (share, square) = match height > 0.0 {
                true => (mean, (mean + height) * (axis * axis + height * mean)),
                false => (1.0, (axis + height) * (axis + height)),
            };
            const ROOM: f64 = 1.0 + 4.0 * f64::EPSILON;
            (share / (square * ROOM)).min(1.0 / (f64::EPSILON * f64::EPSILON))
        });

        let clearance = 8.0 * tolerance / (short + height.max(0.0));
        let inner_scale = || 1.0 + (height / short).min(height / long) - clearance;
        let side = if dot(times(weights, scene.origin), scene.origin) > 1.0 + clearance {
            Side::Above
        } else if length([0, 1, 2].map(|i| scene.origin[i] / scene.axes[i])) < inner_scale() {
            Side::Below
        } else {
            // A kernel's error could put the origin on the wrong side, and the answer across the body.
            // Three axes have no kernel but the solver.
            let own = match shape.is_of_revolution() {
                true => solve_one::<method::Height, f64, 3, 1>(shape, given)[0],
                false => model.one::<_, T, T, 3, 1>(method::Height, origin).widen(),
            };
            match own * scene.scale - height {
                above if above > tolerance => Side::Above,
                above if above < -tolerance => Side::Below,
                _ => Side::At,
            }
        };
        let last_step_squared = tolerance * (short * (short / long) + height);
        let is_finite = is_finite(given) && height.is_finite();
        Self { scene, given_height, height, side, is_finite, weights, tolerance, last_step_squared }
    }

    /// Any point near the height, away from the axes.
    #[inline(always)]
    pub fn some_point(&self) -> Vector {
        times(self.scene.axes.map(|axis| (axis + self.height) * self.scene.unit), [0.48, 0.6, 0.64])
    }
}
