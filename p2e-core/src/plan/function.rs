//! The function of one `series!`.

use num_rational::BigRational;

use super::{Tolerance, fitted, truncated};
use crate::graph::{Expr, Graph, Program};
use crate::number::check_e2;
use crate::precision::Precision;
use crate::series::check_power;
use crate::{Error, Form, Orders, Quantity, Variable};

/// What the function returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    /// One series.
    Single(Quantity),
    /// [`Quantity::Sin`] and [`Quantity::Cos`] from one series for φ − ψ, through the given power of
    /// it. With a tolerance, the planner can choose the power.
    SinCos(Option<usize>),
}

/// Where the series is cut.
#[derive(Clone, Debug)]
pub enum Truncation {
    /// At these orders.
    Orders {
        /// The orders.
        orders: Orders,
        /// A constant e², or none if it is the last argument.
        e2: Option<BigRational>,
        /// The variable to differentiate by.
        derivative: Option<Variable>,
    },
    /// Where it is cheapest, within a tolerance.
    Tolerance {
        /// The error allowed.
        tolerance: Tolerance,
        /// The lowest and the highest ϱ.
        varrho: [BigRational; 2],
        /// e²
        e2: BigRational,
    },
}

/// A series to turn into code.
#[derive(Clone, Debug)]
pub struct SeriesRequest {
    /// What to compute.
    pub output: Output,
    /// The form, which fixes the arguments.
    pub form: Form,
    /// Where to cut.
    pub truncation: Truncation,
    /// The type to compute in.
    pub precision: Precision,
}

/// The answer to a [`SeriesRequest`].
#[derive(Clone, Debug)]
pub struct Function {
    /// From sin ψ, cos ψ in the Fourier form, ϱ, and e² if it varies.
    pub program: Program,
    /// The number of non-zero coefficients.
    pub terms: usize,
    /// The proven bound, if there was a tolerance.
    pub max_error: Option<f64>,
}

impl SeriesRequest {
    /// Computes the coefficients and the code.
    pub fn plan(&self) -> Result<Function, Error> {
        match self.output {
            Output::Single(quantity) => quantity.check(self.form)?,
            Output::SinCos(_) if self.form == Form::Fourier => return Err(Error::NoFourierForm),
            Output::SinCos(power) => check_power("j", power.unwrap_or(1))?,
        }
        match &self.truncation {
            Truncation::Orders { orders, e2, derivative } => {
                e2.iter().try_for_each(check_e2)?;
                truncated::plan(self, *orders, e2.as_ref(), *derivative)
            }
            Truncation::Tolerance { tolerance, varrho, e2 } => {
                check_e2(e2)?;
                fitted::plan(self, *tolerance, varrho, e2)
            }
        }
    }

    /// The series that the output is made from.
    pub(super) fn quantity(&self) -> Quantity {
        match self.output {
            Output::Single(quantity) => quantity,
            Output::SinCos(_) => Quantity::Phi,
        }
    }
}

/// The arguments of a function, but for a variable e².
pub(super) struct Arguments<'g> {
    pub sin: Expr<'g>,
    /// Only the Fourier form has it.
    pub cos: Option<Expr<'g>>,
    pub varrho: Expr<'g>,
    pub count: usize,
}

impl<'g> Arguments<'g> {
    pub fn new(graph: &'g Graph, form: Form) -> Self {
        let sine = |position| graph.input(position).within(-1.0, 1.0);
        let cos = (form == Form::Fourier).then(|| sine(1));
        let count = 2 + usize::from(cos.is_some());
        Self { sin: sine(0), cos, varrho: graph.input(count - 1), count }
    }
}
