//! What an `ellipsoid!` or an `ellipse!` gets.

use super::method::Method;
use crate::bound::Bound;
use crate::graph::Program;
use crate::plan::budget::Choice;

/// The code for one method.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// What it computes.
    pub method: Method,
    /// The code.
    pub program: Program,
    /// Each polynomial's name and number of terms.
    pub terms: Vec<(&'static str, usize)>,
    /// The proven bound on its position error.
    pub bound: f64,
    pub(super) worst_fit: Bound,
}

impl Kernel {
    pub(super) fn new<const N: usize>(
        method: Method,
        polynomials: [&'static str; N],
        Choice { code, terms, bound, worst_fit }: Choice<Program, N>,
    ) -> Self {
        Self {
            method,
            program: code,
            terms: polynomials.into_iter().zip(terms).collect(),
            bound,
            worst_fit,
        }
    }
}

/// The answer to a [`ModelRequest`](super::ModelRequest).
#[derive(Clone, Debug)]
pub struct Plan {
    /// One for each method.
    pub kernels: Vec<Kernel>,
    /// The proven bound for them all.
    pub max_error: f64,
}
