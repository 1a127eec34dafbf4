//! What an `ellipsoid!` or an `ellipse!` gets.

use crate::graph::Program;
use crate::plan::budget::Choice;

/// The code for one method. Its last output is the mask of the points that are in range.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// The name of the method.
    pub name: &'static str,
    /// The code.
    pub program: Program,
    /// Each polynomial's name and number of terms.
    pub terms: Vec<(&'static str, usize)>,
    /// The proven bound on its position error.
    pub bound: f64,
}

pub(super) fn kernel<const N: usize>(
    name: &'static str,
    polynomials: [&'static str; N],
    choice: Choice<Program, N>,
) -> Kernel {
    Kernel {
        name,
        program: choice.code,
        terms: polynomials.into_iter().zip(choice.terms).collect(),
        bound: choice.bound,
    }
}

/// The answer to a [`ModelRequest`](super::ModelRequest).
#[derive(Clone, Debug)]
pub struct Model {
    /// One for each method.
    pub kernels: Vec<Kernel>,
    /// The proven bound for them all.
    pub max_error: f64,
}
