//! What `Ellipsoid` and `Ellipse` share: a shape, with kernels if it is nearly round.

use core::fmt;

use crate::exact::{Measures, Shape};
use crate::lanes::{Element, Lanes};
use crate::routes::Model;

pub mod solid {
    p2e_macros::solid_kernels!();
}

pub mod plane {
    p2e_macros::plane_kernels!();
}

/// Kernels that hold one shape's coefficients.
pub trait Table {
    const HIGHEST_E2: f64;

    /// `lanes` only says what type to compute in.
    fn fold<V: Lanes<Float = f64>>(lanes: V, measures: Measures) -> Self;
}

#[derive(Clone, Copy)]
pub(crate) struct RunTime<K> {
    shape: Shape,
    kernels: Option<K>,
}

impl<K: Table> RunTime<K> {
    #[inline(always)]
    pub fn new(shape: Shape) -> Self {
        match shape.measures(K::HIGHEST_E2) {
            Some(measures) => Self { shape, kernels: Some(Self::folded(measures)) },
            None => Self { shape, kernels: None },
        }
    }

    /// Never fused, so that a table is the same on every machine.
    #[inline(never)]
    fn folded(measures: Measures) -> K {
        K::fold(f64::zero::<false>(), measures)
    }

    #[inline(always)]
    pub fn model(&self) -> Model<'_, K> {
        Model::at_run_time(&self.shape, self.kernels.as_ref())
    }

    /// As a struct of this name that has the axes alone.
    pub fn describe(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [a, b] = self.shape.axes();
        f.debug_struct(name).field("a", &a).field("b", &b).finish()
    }
}

/// The kernels follow from the shape.
impl<K> PartialEq for RunTime<K> {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape
    }
}
