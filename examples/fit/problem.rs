//! The least-squares problem: centre, axes and rotation.

use std::fmt;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{
    DVector, Dyn, Matrix2, OMatrix, Owned, Rotation2, RowVector5, U5, Vector2, Vector5,
};

use crate::distance::Distance;

/// An ellipse anywhere in the plane.
#[derive(Clone, Copy)]
pub struct Placed {
    pub centre: [f64; 2],
    pub a: f64,
    pub b: f64,
    /// From the x axis to the axis a.
    pub angle: f64,
}

impl Placed {
    /// The point at a parametric angle.
    pub fn at(&self, parameter: f64) -> [f64; 2] {
        let local = Vector2::new(self.a * parameter.cos(), self.b * parameter.sin());
        (Rotation2::new(self.angle) * local + Vector2::from(self.centre)).into()
    }

    pub fn to_vector(self) -> Vector5<f64> {
        Vector5::new(self.centre[0], self.centre[1], self.a, self.b, self.angle)
    }
}

impl fmt::Display for Placed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { centre: [x, y], a, b, angle } = self;
        write!(f, "centre ({x:7.4}, {y:7.4}), a {a:.4}, b {b:.4}, angle {angle:7.4}")
    }
}

pub fn fit(points: &[[f64; 2]], distance: Distance) -> Result<Placed, String> {
    let (problem, report) = LevenbergMarquardt::new().minimize(Problem {
        points,
        distance,
        ellipse: first_guess(points),
    });
    if report.termination.was_successful() {
        Ok(problem.ellipse)
    } else {
        Err(format!("the fit failed: {:?}", report.termination))
    }
}

/// A rough start: the mean, the direction of greatest spread, and the extent along and across it.
fn first_guess(points: &[[f64; 2]]) -> Placed {
    let centre =
        points.iter().copied().map(Vector2::from).sum::<Vector2<f64>>() / points.len() as f64;
    let offsets = || points.iter().map(|&point| Vector2::from(point) - centre);
    let spread: Matrix2<f64> = offsets().map(|offset| offset * offset.transpose()).sum();
    let angle = (2.0 * spread.m12).atan2(spread.m11 - spread.m22) / 2.0;
    let extent = offsets().fold(Vector2::zeros(), |extent, offset| {
        (Rotation2::new(-angle) * offset).abs().sup(&extent)
    });
    // Off on purpose, to show that the fit finds its way.
    Placed {
        centre: centre.add_scalar(0.1).into(),
        a: 1.1 * extent.x,
        b: 1.1 * extent.y,
        angle: angle + 0.2,
    }
}

struct Problem<'a> {
    points: &'a [[f64; 2]],
    distance: Distance,
    ellipse: Placed,
}

impl Problem<'_> {
    /// Each point's distance, and its derivatives by the five parameters.
    fn rows(&self) -> Option<(Vec<f64>, Vec<RowVector5<f64>>)> {
        let Placed { centre, a, b, angle } = self.ellipse;
        let rotation = Rotation2::new(angle);
        let row = |&point: &[f64; 2]| {
            let local = rotation.inverse() * (Vector2::from(point) - Vector2::from(centre));
            let g = (self.distance)(a, b, local.into())?;
            let normal = rotation * Vector2::new(g.du, g.dv);
            Some((
                g.distance,
                RowVector5::new(-normal.x, -normal.y, g.da, g.db, g.du * local.y - g.dv * local.x),
            ))
        };
        self.points.iter().map(row).collect()
    }
}

impl LeastSquaresProblem<f64, Dyn, U5> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, U5>;
    type ParameterStorage = Owned<f64, U5>;

    fn set_params(&mut self, parameters: &Vector5<f64>) {
        let [x, y, a, b, angle] = (*parameters).into();
        self.ellipse = Placed { centre: [x, y], a, b, angle };
    }

    fn params(&self) -> Vector5<f64> {
        self.ellipse.to_vector()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        Some(self.rows()?.0.into())
    }

    fn jacobian(&self) -> Option<OMatrix<f64, Dyn, U5>> {
        Some(OMatrix::<f64, Dyn, U5>::from_rows(&self.rows()?.1))
    }
}
