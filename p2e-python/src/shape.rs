//! A shape, from the numbers that stand for it.

use std::error::Error;

use p2e::prelude::*;
use p2e::{Ellipse, Ellipsoid, Placed, Triaxial, Wgs84};

/// A `Kind` of `_shape.py`, and the arguments of its constructor. In space the last says whether angles are in radians.
pub type Numbers = [f64; 6];

#[derive(PartialEq)]
#[expect(clippy::large_enum_variant, reason = "there is one at a time, on the stack")]
pub enum Shape {
    Wgs84(Wgs84, Angles),
    Ellipsoid(Ellipsoid, Angles),
    Triaxial(Triaxial, Angles),
    Ellipse(Ellipse),
    Placed(Placed<Ellipse>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Angles {
    Degrees,
    Radians,
}

impl Shape {
    pub fn new([kind, a, b, c, d, last]: Numbers) -> Result<Self, Box<dyn Error>> {
        let angles = if last == 0.0 { Angles::Degrees } else { Angles::Radians };
        let named = || Ellipsoid::names().nth(a as usize).unwrap_or_default().parse();
        Ok(match kind as u8 {
            0 => Self::Wgs84(Wgs84, angles),
            1 => Self::Ellipsoid(named()?, angles),
            2 => Self::Ellipsoid(Ellipsoid::from_axes(a, b)?, angles),
            3 => Self::Ellipsoid(Ellipsoid::from_flattening(a, b)?, angles),
            4 => Self::Ellipsoid(Ellipsoid::from_inverse_flattening(a, b)?, angles),
            5 => Self::Triaxial(Triaxial::from_axes(a, b, c)?, angles),
            6 => Self::Ellipse(Ellipse::from_axes(a, b)?),
            _ => Self::Placed(Ellipse::from_axes(a, b)?.placed([c, d], last)),
        })
    }

    pub fn axes(&self) -> Vec<f64> {
        match self {
            Self::Wgs84(model, _) => model.semi_axes().into(),
            Self::Ellipsoid(model, _) => model.semi_axes().into(),
            Self::Triaxial(model, _) => model.semi_axes().into(),
            Self::Ellipse(model) => model.axes().into(),
            Self::Placed(model) => model.axes().into(),
        }
    }
}
