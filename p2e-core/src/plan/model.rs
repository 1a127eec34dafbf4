//! The kernels of one `ellipsoid!` or `ellipse!`.

use num_rational::BigRational;

use super::budget::{Budget, Choice, Tolerance};
use super::region::Region;
use super::{depth, ecef, geodetic, normal, polar};
use crate::Error;
use crate::graph::Pipeline;
use crate::precision::Precision;
use crate::shape::Shape;

/// Whether the shape is an ellipse or an ellipsoid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Space {
    /// Points (u, v).
    Plane,
    /// Points (x, y, z).
    Solid,
}

type Planner = fn(&Region, Space, Budget) -> Option<Kernel>;

impl Space {
    /// What the signed distance is called.
    pub fn range_key(self) -> &'static str {
        match self {
            Self::Plane => "distance",
            Self::Solid => "height",
        }
    }

    pub(super) fn dimensions(self) -> usize {
        match self {
            Self::Plane => 2,
            Self::Solid => 3,
        }
    }

    /// The main kernel, and the others.
    fn planners(self) -> (Planner, &'static [Planner]) {
        match self {
            Self::Plane => (normal::plan, &[polar::height]),
            Self::Solid => (geodetic::plan, &[normal::plan, polar::height, ecef::plan]),
        }
    }
}

/// A shape, a range of heights and a tolerance.
#[derive(Clone, Debug)]
pub struct ModelRequest {
    /// The plane or space.
    pub space: Space,
    /// The axes.
    pub shape: Shape,
    /// The lowest and the highest height.
    pub heights: [BigRational; 2],
    /// The position error allowed.
    pub tolerance: Tolerance,
    /// The type to compute in.
    pub precision: Precision,
}

/// The code for one method. Its last output is the mask of the points that are in range.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// The name of the method.
    pub name: &'static str,
    /// The code.
    pub pipeline: Pipeline,
    /// Each polynomial's name and number of terms.
    pub terms: Vec<(&'static str, usize)>,
    /// The proven bound on its position error.
    pub bound: f64,
}

pub(super) fn kernel<const N: usize>(
    name: &'static str,
    polynomials: [&'static str; N],
    choice: Choice<Pipeline, N>,
) -> Kernel {
    Kernel {
        name,
        pipeline: choice.code,
        terms: polynomials.into_iter().zip(choice.terms).collect(),
        bound: choice.bound,
    }
}

/// The answer to a [`ModelRequest`].
#[derive(Clone, Debug)]
pub struct Model {
    /// One for each method.
    pub kernels: Vec<Kernel>,
    /// The proven bound for them all.
    pub max_error: f64,
}

impl ModelRequest {
    /// The other kernels stay within this factor of the main one's bound, so that the model's
    /// bound is not far above what a user of the main one sees.
    const SPREAD: f64 = 1.25;

    /// Finds the cheapest kernels that meet the request.
    pub fn plan(&self) -> Result<Model, Error> {
        self.plan_or(|tolerance| depth::too_deep(self, tolerance))
    }

    /// `too_deep` gives the error if the series converge too slowly for a tolerance.
    pub(super) fn plan_or(&self, too_deep: impl Fn(Tolerance) -> Error) -> Result<Model, Error> {
        let (kernels, max_error) = self.tolerance.meet(|tolerance| {
            let region = Region::new(self, tolerance)?.ok_or_else(|| too_deep(tolerance))?;
            Ok(self.kernels(&region, tolerance))
        })?;
        Ok(Model { kernels, max_error })
    }

    fn kernels(&self, region: &Region, tolerance: Tolerance) -> Option<(Vec<Kernel>, f64)> {
        let negligible = negligible(self.precision);
        let run = |planner: Planner, tolerance| {
            planner(region, self.space, Budget { tolerance, negligible })
        };
        let (main, others) = self.space.planners();
        let mut kernels = vec![run(main, tolerance)?];
        let preferred = match tolerance {
            Tolerance::Within(limit) => {
                Tolerance::Within(limit.min(Self::SPREAD * kernels[0].bound))
            }
            Tolerance::Full => Tolerance::Full,
        };
        for &planner in others {
            kernels.push(run(planner, preferred).or_else(|| run(planner, tolerance))?);
        }
        let bound = kernels.iter().map(|kernel| kernel.bound).fold(0.0, f64::max);
        Some((kernels, bound))
    }
}

/// An approximation error, as an angle, that rounding hides.
pub(super) fn negligible(precision: Precision) -> f64 {
    precision.unit_roundoff() / 4.0
}
