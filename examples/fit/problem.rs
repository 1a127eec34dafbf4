//! The least-squares problem: centre, axes and rotation.

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{
    DVector, Dyn, Matrix2, OMatrix, Owned, Rotation2, RowVector5, U5, Vector2, Vector5,
};

use crate::distance::Distance;
use crate::parameters::Parameters;

pub fn fit(points: &[[f64; 2]], distance: Distance) -> Result<Parameters, String> {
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
fn first_guess(points: &[[f64; 2]]) -> Parameters {
    let centre =
        points.iter().copied().map(Vector2::from).sum::<Vector2<f64>>() / points.len() as f64;
    let offsets = || points.iter().map(|&point| Vector2::from(point) - centre);
    let spread: Matrix2<f64> = offsets().map(|offset| offset * offset.transpose()).sum();
    let angle = (2.0 * spread.m12).atan2(spread.m11 - spread.m22) / 2.0;
    let extent = offsets().fold(Vector2::zeros(), |extent, offset| {
        (Rotation2::new(-angle) * offset).abs().sup(&extent)
    });
    // Off on purpose, to show that the fit finds its way.
    Parameters {
        centre: centre.add_scalar(0.1).into(),
        a: 1.1 * extent.x,
        b: 1.1 * extent.y,
        angle: angle + 0.2,
    }
}

struct Problem<'a> {
    points: &'a [[f64; 2]],
    distance: Distance,
    ellipse: Parameters,
}

impl LeastSquaresProblem<f64, Dyn, U5> for Problem<'_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, U5>;
    type ParameterStorage = Owned<f64, U5>;

    fn set_params(&mut self, parameters: &Vector5<f64>) {
        let [x, y, a, b, angle] = (*parameters).into();
        self.ellipse = Parameters { centre: [x, y], a, b, angle };
    }

    fn params(&self) -> Vector5<f64> {
        self.ellipse.to_vector()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let gradients = (self.distance)(self.ellipse, self.points)?;
        Some(DVector::from_iterator(gradients.len(), gradients.iter().map(|g| g.distance)))
    }

    fn jacobian(&self) -> Option<OMatrix<f64, Dyn, U5>> {
        let gradients = (self.distance)(self.ellipse, self.points)?;
        let rows: Vec<_> =
            gradients.iter().map(|g| RowVector5::new(-g.du, -g.dv, g.da, g.db, g.dangle)).collect();
        Some(OMatrix::<f64, Dyn, U5>::from_rows(&rows))
    }
}
