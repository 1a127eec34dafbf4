//! Fitted polynomials as expressions.

use crate::ball::Ball;
use crate::fit::Domain;
use crate::graph::{Expr, Graph, estrin, horner};

/// Σ `coefficients[i]` · xⁱ
pub fn polynomial<'g>(x: Expr<'g>, coefficients: &[Ball]) -> Expr<'g> {
    horner(x, &constants(x.graph, coefficients, Ball::ONE))
}

/// The variables of an [`Economised`](crate::fit::Economised) polynomial.
#[derive(Clone, Copy)]
pub struct Centred<'g> {
    /// s − ½
    pub s: Expr<'g>,
    /// From −1 to 1 across the range.
    pub y: Expr<'g>,
}

impl<'g> Centred<'g> {
    /// From sin²ψ and `reciprocal` = ϱ/`unit`.
    pub fn new(domain: &Domain, s: Expr<'g>, reciprocal: Expr<'g>, unit: Ball) -> Self {
        let per_width = |length: Ball| s.graph.constant(length / Ball::from(domain.half_width));
        let s = s - s.graph.literal(0.5);
        let offset =
            s.mul_add(per_width((-domain.shear).into()), per_width((-domain.centre).into()));
        Self { s, y: reciprocal.mul_add(per_width(unit), offset).within(-1.0, 1.0) }
    }

    /// `scale` times the polynomial.
    pub fn polynomial(self, powers: &[Vec<Ball>], scale: Ball) -> Expr<'g> {
        let rows: Vec<_> =
            powers.iter().map(|row| estrin(self.s, &constants(self.s.graph, row, scale))).collect();
        horner(self.y, &rows)
    }
}

pub fn constants<'g>(graph: &'g Graph, coefficients: &[Ball], scale: Ball) -> Vec<Expr<'g>> {
    coefficients
        .iter()
        .map(|&c| graph.constant(if scale == Ball::ONE { c } else { c * scale }))
        .collect()
}
