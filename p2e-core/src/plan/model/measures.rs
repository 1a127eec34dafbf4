//! A shape's lengths in a graph: constants, or inputs if the shape is known only at run time.

use super::region::Region;
use crate::ball::Ball;
use crate::graph::{Expr, Graph};
use crate::plan::formula::polynomial::Factor;

/// How many inputs describe a shape that varies: e², a, a − b, `shrink` and `grow`.
const SHAPE_INPUTS: usize = 5;

#[derive(Clone, Copy)]
pub(super) struct Measures<'g> {
    /// Only if it varies.
    pub e2: Option<Expr<'g>>,
    pub a: Factor<'g>,
    /// a − b
    pub bulge: Expr<'g>,
    /// The power of two that takes the caller's lengths to these, so that no square overflows.
    pub shrink: Expr<'g>,
    /// Its inverse.
    pub grow: Expr<'g>,
    /// The inputs of a kernel, these included.
    pub inputs: usize,
}

impl<'g> Measures<'g> {
    pub fn new(graph: &'g Graph, region: &Region) -> Self {
        let (own, one) = (region.space.dimensions(), graph.literal(1.0));
        if !region.domain.e2_varies() {
            let (a, bulge) = (Factor::fixed(graph, region.a), graph.constant(region.bulge));
            return Self { e2: None, a, bulge, shrink: one, grow: one, inputs: own };
        }
        // The rounding is analysed for a = 1.
        let [e2, a, bulge, shrink, grow] =
            std::array::from_fn::<_, SHAPE_INPUTS, _>(|i| graph.input(own + i));
        Self {
            e2: Some(e2.within(0.0, region.e2.value())),
            a: Factor { fixed: Ball::ONE, varying: a.within(1.0, 1.0) },
            bulge: bulge.within(0.0, region.bulge.value()),
            shrink: shrink.within(1.0, 1.0),
            grow: grow.within(1.0, 1.0),
            inputs: own + SHAPE_INPUTS,
        }
    }

    /// a, as the factor of a series. A sphere's series are exactly 0, which no fit over e² gives.
    pub fn a_unless_round(self) -> Factor<'g> {
        let zero = self.bulge.graph.literal(0.0);
        let varying =
            self.e2.map_or(self.a.varying, |e2| zero.less(e2).select(self.a.varying, zero));
        Factor { varying, ..self.a }
    }

    /// `in_range`, but a shape that varies leaves the points where `size` is 0 to the exact solver,
    /// whose results on the axes are exact.
    pub fn off_axis(self, in_range: Expr<'g>, size: Expr<'g>) -> Expr<'g> {
        self.e2.map_or(in_range, |_| in_range.and(size.graph.literal(0.0).less(size)))
    }
}
