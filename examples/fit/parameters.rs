//! What is fitted.

use std::fmt;

use nalgebra::{Rotation2, Vector2, Vector5};

/// An ellipse anywhere in the plane.
#[derive(Clone, Copy)]
pub struct Parameters {
    pub centre: [f64; 2],
    pub a: f64,
    pub b: f64,
    /// From the x axis to the axis a.
    pub angle: f64,
}

impl Parameters {
    /// The point at a parametric angle.
    pub fn at(&self, parameter: f64) -> [f64; 2] {
        let local = Vector2::new(self.a * parameter.cos(), self.b * parameter.sin());
        (Rotation2::new(self.angle) * local + Vector2::from(self.centre)).into()
    }

    pub fn to_vector(self) -> Vector5<f64> {
        Vector5::new(self.centre[0], self.centre[1], self.a, self.b, self.angle)
    }
}

impl fmt::Display for Parameters {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { centre: [x, y], a, b, angle } = self;
        write!(f, "centre ({x:7.4}, {y:7.4}), a {a:.4}, b {b:.4}, angle {angle:7.4}")
    }
}
