//! The kernels of one `ellipsoid!` or `ellipse!`.

use num_rational::BigRational;

use super::budget::{Budget, Choice, Tolerance, last_working};
use super::region::Region;
use super::{ecef, geodetic, normal, polar};
use crate::Error;
use crate::graph::Pipeline;
use crate::number::{round_up, to_f64};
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
        self.attempt().map_err(|error| match error {
            Error::TooDeep { key, lowest } => self
                .confirm(lowest)
                .map_or_else(|other| other, |lowest| Error::TooDeep { key, lowest }),
            other => other,
        })
    }

    /// A height that is known to work, at or above one where the series converge fast enough.
    /// Rounding grows with depth, so it can ask for a higher one.
    fn confirm(&self, lowest: f64) -> Result<f64, Error> {
        let starting_at = |low: f64| {
            let low = BigRational::from_float(round_up(low, 3)).unwrap_or_default();
            Self { heights: [low.clone(), low.max(self.heights[1].clone())], ..self.clone() }
                .attempt()
        };
        if starting_at(lowest).is_ok() {
            return Ok(lowest);
        }
        starting_at(self.shallowest())?;
        // Halving in ϱ spends the few tries near the body, however high the range reaches.
        let a = self.shape.a().value();
        let [works, fails] = [self.shallowest(), lowest].map(|height| a / (a + height));
        let found = last_working(works, fails, 9, |varrho| starting_at(a / varrho - a).is_ok());
        Ok(round_up(if found == works { self.shallowest() } else { a / found - a }, 3))
    }

    /// Where the search for the lowest height that works sets out from.
    pub(super) fn shallowest(&self) -> f64 {
        to_f64(&self.heights[1]).clamp(0.0, 1e3 * self.shape.a().value())
    }

    fn attempt(&self) -> Result<Model, Error> {
        let (kernels, max_error) = self
            .tolerance
            .meet(|tolerance| Ok(self.kernels(&Region::new(self, tolerance)?, tolerance)))?;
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
