//! A target re-expanded in Chebyshev polynomials, with its smallest terms dropped.

use super::chebyshev::{Kind, Nodes, polynomials, to_powers, transposed};
use super::grid::Grid;
use crate::ball::Ball;
use crate::bound::Bound;

/// What the caller multiplies the polynomial by. Errors are those of the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    One,
    /// √(s (1 − s)) = sin ψ cos ψ, which turns Uₙ into half a sine: the paper's Fourier form.
    SinCos,
    /// (sin ψ cos ψ)²
    SinCosSquared,
}

impl Weight {
    /// The polynomials in 2s − 1 that stay level under this weight, and the level.
    fn basis(self) -> (Kind, f64) {
        match self {
            Self::One => (Kind::First, 1.0),
            Self::SinCos => (Kind::Second, 0.5),
            Self::SinCosSquared => (Kind::Second, 0.25),
        }
    }
}

/// Polynomials of 0, 1, 2, … terms for one target.
pub(crate) struct Economised {
    kind: Kind,
    /// Indexed by the degree in y, then in s.
    coefficients: Vec<Vec<Ball>>,
    /// The row that each further term goes to.
    growth: Vec<usize>,
    errors: Vec<Bound>,
}

impl Economised {
    /// `along` gives the function at one s in [0, 1], for each of several y in [−1, 1].
    pub(super) fn new(
        weight: Weight,
        grid: Grid,
        along: impl Fn(Ball, &[Ball]) -> Vec<Ball>,
    ) -> Self {
        let (kind, level) = weight.basis();
        let coefficients = expand(kind, grid, along);
        let uncertainty: Bound = coefficients.iter().flatten().map(|c| c.radius()).sum();
        let mut errors = vec![(grid.tail + uncertainty) * level];
        let mut growth = Vec::new();

        // The terms kept form a staircase, so that there are as many in powers as in this basis.
        let mut lengths = vec![grid.s_nodes; grid.y_nodes];
        let last = |lengths: &[usize], row: usize| {
            coefficients[row][lengths[row] - 1].centre().magnitude()
        };
        let size = |lengths: &[usize], row: usize| last(lengths, row).or_infinite();
        while let Some(row) =
            corners(&lengths).min_by(|&i, &j| size(&lengths, i).total_cmp(&size(&lengths, j)))
        {
            errors.push(errors[growth.len()] + last(&lengths, row) * level);
            growth.push(row);
            lengths[row] -= 1;
        }
        errors.reverse();
        growth.reverse();
        Self { kind, coefficients, growth, errors }
    }

    /// The error for each number of terms.
    pub fn errors(&self) -> &[Bound] {
        &self.errors
    }

    /// How many times its error the polynomial can be off by on the axes, without the weight sin ψ cos ψ.
    pub fn unweighted_peak(&self) -> f64 {
        // |Uₙ| ≤ n + 1
        2.0 * self.coefficients[0].len() as f64
    }

    /// The polynomial of `terms` terms, indexed by the power of the domain's y, then of s − ½.
    pub fn powers(&self, terms: usize) -> Vec<Vec<Ball>> {
        let mut rows = vec![Vec::new(); self.coefficients.len()];
        for &row in &self.growth[..terms] {
            let degree = rows[row].len();
            rows[row].push(self.coefficients[row][degree].centre());
        }
        let convert = |rows: Vec<Vec<Ball>>, kind, scale: f64| {
            let basis = polynomials(kind, scale.into(), rows.first().map_or(0, Vec::len));
            transposed(&rows.iter().map(|row| to_powers(row, &basis)).collect::<Vec<_>>())
        };
        convert(convert(rows, self.kind, 2.0), Kind::First, 1.0)
    }
}

/// The rows whose last term can go without leaving a hole.
fn corners(lengths: &[usize]) -> impl Iterator<Item = usize> {
    (0..lengths.len()).filter(|&row| lengths[row] > lengths.get(row + 1).copied().unwrap_or(0))
}

fn expand(kind: Kind, grid: Grid, along: impl Fn(Ball, &[Ball]) -> Vec<Ball>) -> Vec<Vec<Ball>> {
    let (s_nodes, y_nodes) = (Nodes::new(grid.s_nodes), Nodes::new(grid.y_nodes));
    let ys: Vec<_> = y_nodes.around(Ball::ZERO, 1.0).collect();
    let in_y = |s| y_nodes.interpolate(&along(s, &ys), Kind::First);
    let lines: Vec<_> = s_nodes.around(0.5.into(), 0.5).map(in_y).collect();
    transposed(&lines).iter().map(|values| s_nodes.interpolate(values, kind)).collect()
}
