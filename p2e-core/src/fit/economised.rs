//! A target re-expanded in Chebyshev polynomials, with its smallest terms dropped.

use super::chebyshev::{Kind, Nodes, polynomials, to_powers, transposed};
use super::ray::Ray;
use super::{Domain, Grid, Target};
use crate::ball::Ball;
use crate::bound::Bound;

/// What the caller multiplies the polynomial by. Errors are those of the product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Weight {
    One,
    /// sin ψ cos ψ, which turns Uₙ into half a sine: the paper's Fourier form.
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
    /// Indexed by the degree in ϱ, then in s.
    coefficients: Vec<Vec<Ball>>,
    /// The row that each further term goes to.
    growth: Vec<usize>,
    errors: Vec<Bound>,
}

impl Economised {
    pub fn new(domain: &Domain, target: Target, weight: Weight, grid: Grid) -> Self {
        let (kind, level) = weight.basis();
        let coefficients = expand(domain, target, kind, grid);
        let uncertainty: Bound = coefficients.iter().flatten().map(|c| c.radius()).sum();
        let mut errors = vec![(grid.tail + uncertainty) * level];
        let mut growth = Vec::new();

        // The terms kept form a staircase, so that there are as many in powers as in this basis.
        let mut lengths = vec![grid.s_nodes; grid.varrho_nodes];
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

fn expand(domain: &Domain, target: Target, kind: Kind, grid: Grid) -> Vec<Vec<Ball>> {
    let (s_nodes, varrho_nodes) = (Nodes::new(grid.s_nodes), Nodes::new(grid.varrho_nodes));
    let along_ray = |s| {
        let centre = Ball::from(domain.centre) + Ball::from(domain.shear) * (s - Ball::from(0.5));
        let ray = Ray::new(domain.e2, s, grid.order);
        let values: Vec<_> = varrho_nodes
            .around(centre, domain.half_width)
            .map(|varrho| ray.value(target, varrho))
            .collect();
        varrho_nodes.interpolate(&values, Kind::First)
    };
    let rays: Vec<_> = s_nodes.around(0.5.into(), 0.5).map(along_ray).collect();
    transposed(&rays).iter().map(|values| s_nodes.interpolate(values, kind)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::parse_decimal;
    use crate::precision::Precision;
    use crate::{Form, Orders, Quantity, Series};

    /// The exact series and the fit share no code, and at this order they differ by under 1e-22.
    #[test]
    fn fits_are_within_their_errors_of_the_exact_series() {
        let e2 = parse_decimal("0.005").unwrap();
        let domain = Domain::new(Ball::from(&e2), 0.25, 1.0);
        let horner = |x: Ball, coefficients: Vec<Ball>| {
            coefficients.into_iter().rev().fold(Ball::ZERO, |sum, c| sum * x + c)
        };
        let evaluate = |rows: &[Vec<Ball>], outer: Ball, inner: Ball| {
            horner(outer, rows.iter().map(|row| horner(inner, row.clone())).collect())
        };
        use Quantity::{Cos, CosDelta, H, Phi, PhiPow, Sin, W};
        for quantity in [H, Phi, Sin, Cos, PhiPow(2), CosDelta, W] {
            let series =
                Series::new(quantity, Form::SinPower, Orders { n: 14, k: 14, l: Some(14) })
                    .unwrap();
            let exact: Vec<Vec<Ball>> = series
                .fold(&e2)
                .unwrap()
                .iter()
                .map(|row| row.iter().map(Ball::from).collect())
                .collect();
            let target = Target::Paper(quantity);
            let fit = Economised::new(
                &domain,
                target,
                Weight::One,
                Grid::new(&domain, target, 1e-20, Precision::Double).unwrap(),
            );
            for terms in [0, 5, 20, 40] {
                let powers = fit.powers(terms);
                let points = (0..=20).flat_map(|i| {
                    (-4..=4).map(move |j| {
                        (Ball::from(f64::from(i) / 20.0), Ball::from(f64::from(j) / 4.0))
                    })
                });
                let errors = points.map(|(s, y)| {
                    let varrho = Ball::from(domain.centre) + Ball::from(domain.half_width) * y;
                    (evaluate(&powers, y, s - Ball::from(0.5)) - evaluate(&exact, s, varrho))
                        .magnitude()
                });
                let [worst, bound] = [Bound::largest(errors), fit.errors()[terms]]
                    .map(|error| error.proven().unwrap());
                assert!(
                    worst <= bound + 1e-22 && bound < 4.0 * worst,
                    "{quantity:?}, {terms} terms: seen {worst:e}, bound {bound:e}"
                );
            }
        }
    }
}
