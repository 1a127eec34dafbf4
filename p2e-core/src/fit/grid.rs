//! How many Chebyshev nodes pin an analytic function down.

use crate::bound::{Bound, Certificate};
use crate::precision::Precision;

/// Where to sample a function of s and y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub s_nodes: usize,
    pub y_nodes: usize,
    /// A bound on the error of interpolating at these nodes.
    pub tail: Bound,
}

/// A function is at most `size` while each variable, on its own, stays inside its Bernstein ellipse.
pub(super) struct Reach {
    pub size: Bound,
    /// For s and y. One of 1 or less says nothing about its variable.
    pub ellipses: [f64; 2],
}

impl Grid {
    /// Bounds the Lebesgue constant, 1 + (2/π) ln n, for up to 100 nodes.
    const LEBESGUE: f64 = 4.0;

    /// The part of `tolerance` that is left to the tail.
    pub fn tail_for(tolerance: f64) -> f64 {
        tolerance / 128.0
    }

    /// The fewest nodes that any of `reaches` allows, unless convergence is too slow.
    pub fn new(
        reaches: impl Iterator<Item = Reach>,
        tolerance: f64,
        precision: Precision,
    ) -> Option<Self> {
        // With more nodes, the polynomial would lose to cancellation what it gains in degree.
        let max_nodes = match precision {
            Precision::Single => 30,
            Precision::Double => 58,
        };
        let tail = Self::tail_for(tolerance);
        let shares = [tail / 2.0, tail / (2.0 * Self::LEBESGUE)];
        let counts = reaches.fold([usize::MAX; 2], |fewest, reach| {
            [0, 1].map(|i| fewest[i].min(nodes(reach.size, reach.ellipses[i], shares[i])))
        });
        let ([s_nodes, y_nodes], tail) = (counts, Certificate::ChebyshevTail.grants(tail.into()));
        counts.iter().all(|&count| count <= max_nodes).then_some(Self { s_nodes, y_nodes, tail })
    }
}

/// The Bernstein ellipse that fits in a disc which reaches `clearance` past an interval.
pub(super) fn ellipse_within(clearance: f64, half_width: f64) -> f64 {
    (1.0 + clearance / half_width).acosh().exp()
}

/// Interpolation at n + 1 nodes is within 4 M r⁻ⁿ/(r − 1) of a function that M bounds inside the
/// Bernstein ellipse r.
fn nodes(size: Bound, ellipse: f64, error: f64) -> usize {
    match (size * 4.001 / ((ellipse - 1.0) * error)).proven() {
        Some(ratio) => ((ratio.ln() / ellipse.ln()).ceil().max(1.0) + 1.0) as usize,
        None => usize::MAX,
    }
}
