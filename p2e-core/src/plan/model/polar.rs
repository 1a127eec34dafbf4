//! What every kernel from Cartesian coordinates starts with: ρ, ψ, the height and the range check.

use super::region::Region;
use super::request::Space;
use crate::bound::Bound;
use crate::graph::{Expr, Graph, Pipeline, Rounding};
use crate::plan::formula::polynomial::Centred;

/// How 1/ρ comes about.
#[derive(Clone, Copy)]
pub(super) enum Division {
    /// The most accurate way.
    ByRho,
    /// As ρ/ρ². The division runs beside the square root, which shortens the wait for one point.
    BySquare,
}

pub(super) struct Polar<'g> {
    /// The coordinates across the polar axis.
    pub across: Vec<Expr<'g>>,
    /// The coordinate along it.
    pub along: Expr<'g>,
    /// The squared distance from the axis.
    pub across_squared: Expr<'g>,
    /// 1/ρ
    pub reciprocal: Expr<'g>,
    pub sin: Expr<'g>,
    pub sin_squared: Expr<'g>,
    pub cos_squared: Expr<'g>,
    pub centred: Centred<'g>,
    pub height: Expr<'g>,
    in_range: Expr<'g>,
}

impl<'g> Polar<'g> {
    pub fn new(
        graph: &'g Graph,
        region: &Region,
        space: Space,
        division: Division,
        height_terms: usize,
    ) -> Self {
        let [inner, outer] = region.proven_radii();
        let mut across: Vec<_> = (0..space.dimensions())
            .map(|position| graph.input(position).within(-outer, outer))
            .collect();
        let along = across.remove(space.dimensions() - 1);
        let across_squared = across
            .iter()
            .fold(graph.literal(0.0), |sum, &x| x.mul_add(x, sum))
            .within(0.0, outer * outer);
        let rho_squared = along.mul_add(along, across_squared).within(inner * inner, outer * outer);
        let rho = rho_squared.sqrt().by_stage(0);
        let one = graph.literal(1.0);
        let inverse = |value| (one / value).by_stage(1);
        let (reciprocal, sin_squared) = match division {
            Division::ByRho => (inverse(rho), (along * inverse(rho)).pow(2)),
            Division::BySquare => {
                (rho * inverse(rho_squared), along * along * inverse(rho_squared))
            }
        };
        let reciprocal = reciprocal.within(1.0 / outer, 1.0 / inner);
        let (sin, sin_squared) =
            ((along * reciprocal).within(-1.0, 1.0), sin_squared.within(0.0, 1.0));
        let cos_squared = one - sin_squared;
        let centred = Centred::new(&region.domain, sin_squared, reciprocal, region.a);
        let residual = centred.polynomial(&region.height().powers(height_terms), region.a);
        // The small correction comes last, where it costs no accuracy.
        let height = sin_squared.mul_add(
            cos_squared.mul_add(residual, graph.constant(region.bulge)),
            rho - graph.constant(region.a),
        );

        let [low, high] = region.guarded_radii().map(|radius| graph.literal(radius));
        let in_shell = low.less(rho).and(rho.less(high));
        let in_range = region
            .y_limit
            .map_or(in_shell, |limit| in_shell.and(centred.y.abs().less(graph.literal(limit))));
        Self {
            across,
            along,
            across_squared,
            reciprocal,
            sin,
            sin_squared,
            cos_squared,
            centred,
            height,
            in_range,
        }
    }

    /// The error of the height, from that of its polynomial.
    pub fn height_error(
        &self,
        region: &Region,
        rounding: &Rounding,
    ) -> impl Fn(Bound) -> Bound + use<> {
        let levers = region.levers();
        let fixed = rounding.absolute(self.height) + levers.angle(Bound::ZERO) * levers.underflow;
        move |approximation| fixed + approximation * levers.a
    }

    /// The kernel that returns `results`, then whether the point is in range.
    pub fn pipeline(&self, results: &[Expr<'g>]) -> Pipeline {
        self.along.graph.pipeline(self.across.len() + 1, &[results, &[self.in_range]].concat())
    }
}
