//! What a kernel from Cartesian coordinates starts with, whichever variables it is fitted in.

use super::lever_arms::LeverArms;
use super::measures::Measures;
use super::region::Region;
use crate::fit::Economised;
use crate::graph::{Expr, Graph, Program};

/// A choice of variables for the height and for T = tan φ/tan ψ − 1.
pub(super) trait Chart {
    fn lever_arms(&self) -> LeverArms;

    /// Its errors are parts of a.
    fn height_fit(&self) -> &Economised;

    /// The fit, and the factor by which its errors bound sin ψ cos ψ ΔT.
    fn tangent_fit(&self) -> (&Economised, f64);

    fn height<'g>(&self, graph: &'g Graph, terms: usize) -> Located<'g>;

    /// As [`Self::height`], and then T and (1 + T) z.
    fn height_and_tangent<'g>(
        &self,
        graph: &'g Graph,
        terms: [usize; 2],
    ) -> (Located<'g>, [Expr<'g>; 2]);
}

/// A kernel's arguments.
pub(super) struct Point<'g> {
    pub measures: Measures<'g>,
    /// The coordinates as they were passed. The rest are in the scale of `measures`.
    pub given: Vec<Expr<'g>>,
    /// The coordinates across the polar axis.
    pub across: Vec<Expr<'g>>,
    /// The coordinate along it.
    pub along: Expr<'g>,
    /// The squared distance from the axis.
    pub across_squared: Expr<'g>,
}

impl<'g> Point<'g> {
    /// No further than `outer` from the centre.
    pub fn new(graph: &'g Graph, region: &Region, outer: f64) -> Self {
        let (measures, count) = (Measures::new(graph, region), region.space.dimensions());
        let given: Vec<_> =
            (0..count).map(|position| graph.input(position).within(-outer, outer)).collect();
        let mut across: Vec<_> = given.iter().map(|&x| x * measures.shrink).collect();
        let along = across.remove(count - 1);
        let squares = across.iter().fold(graph.literal(0.0), |sum, &x| x.mul_add(x, sum));
        Self { measures, given, across, along, across_squared: squares.within(0.0, outer * outer) }
    }
}

pub(super) struct Located<'g> {
    pub point: Point<'g>,
    pub height: Expr<'g>,
    pub in_range: Expr<'g>,
}

impl<'g> Located<'g> {
    /// The kernel that returns `outputs`.
    pub fn program(&self, outputs: &[Expr<'g>]) -> Program {
        self.height.graph.program(self.point.measures.inputs, outputs, Some(self.in_range))
    }
}
