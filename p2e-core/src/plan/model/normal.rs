//! The unit normal: the n-vector in space, and the nearest point in the plane.
//!
//! One polynomial gives sin δ, with δ = φ − ψ. Since the normal has length 1, cos δ follows from it.

use super::chart::Located;
use super::kernel::{Kernel, kernel};
use super::levers::Levers;
use super::polar::{Division, Polar};
use super::region::Region;
use super::request::Space;
use crate::ball::Ball;
use crate::bound::{Bound, Certificate};
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};
use crate::plan::formula::polynomial::polynomial;

pub(super) fn plan(region: &Region, budget: Budget) -> Option<Kernel> {
    let (levers, sin_errors) = (Levers::of(region), region.sin_delta().errors());
    // |sin δ|/ϱ is at most `exact`, and the polynomial may be `slack` beyond that.
    let exact = levers.excess / (2.0 * levers.a);
    let slack = exact / 8.0 + sin_errors.last()?.proven()?;
    let sin_squared_limit = (levers.varrho * (exact + slack)).powi(2);
    let (square_root, cos_errors) = square_root_series(sin_squared_limit);

    let ladders = [&cos_errors, sin_errors, region.height().errors()];
    let choice = budget.spend(ladders, |[cos_terms, sin_terms, h_terms]| {
        let graph = Graph::new(region.precision);
        let mut polar = Polar::new(&graph, region, Division::ByRho, h_terms);
        let measures = polar.located.point.measures;
        polar.located.in_range = measures.off_axis(polar.located.in_range, polar.sin_squared);
        let Located { point, height, .. } = &polar.located;
        let ratio = polar.reciprocal
            * polar
                .centred
                .polynomial(&region.sin_delta().powers(sin_terms), measures.a_unless_round());
        let (polar_part, equatorial_part) = (polar.cos_squared * ratio, polar.sin_squared * ratio);
        let cos_delta = polynomial(
            (polar_part * equatorial_part).within(0.0, sin_squared_limit),
            &square_root[..cos_terms],
        );
        // cos φ/cos ψ and sin φ/sin ψ.
        let stretches = [cos_delta - equatorial_part, cos_delta + polar_part];
        let [across, along] = stretches.map(|stretch| stretch.restarted());
        let mut normal: Vec<_> =
            point.across.iter().map(|&x| x * (polar.reciprocal * across)).collect();
        normal.push(polar.sin * along);

        let rounding = Rounding::of(&graph);
        let height_error = polar.located.height_error(levers, &rounding);
        let stretch_rounding = Bound::largest(stretches.map(|stretch| rounding.absolute(stretch)));
        let product_rounding =
            Bound::largest(normal.iter().map(|&component| rounding.relative(component)));
        let normal_rounding =
            stretch_rounding + product_rounding * (1.0 + sin_squared_limit) + levers.underflow;

        let (foot, point_rounding) = match region.space {
            Space::Solid => (Vec::new(), 0.0),
            Space::Plane => {
                let step_back = |(&x, &n)| (-*height).mul_add(n, x);
                (
                    point.given.iter().zip(&normal).map(step_back).collect(),
                    2.0 * region.precision.unit_roundoff(),
                )
            }
        };
        let bound = move |[cos_fit, sin_fit, h_fit]: [Bound; 3]| {
            let up = height_error(h_fit);
            // An error in the normal counts at least a times, however deep the point is.
            let (lever, series_lever) = (
                levers.angle(up).max(levers.a.into()),
                levers.series(up).max((levers.a * levers.varrho).into()),
            );
            let turn =
                sin_fit.provided(sin_fit.is_within(slack)) / (1.0 - sin_squared_limit).sqrt();
            let length = cos_fit / levers.varrho;
            up.hypot(series_lever * turn)
                + series_lever * length
                + lever * normal_rounding
                + (lever + levers.excess) * point_rounding
        };
        Draft {
            code: polar.located.program(&[foot, normal, vec![*height]].concat()),
            bound: Box::new(bound),
        }
    })?;
    let name = if region.space == Space::Solid { "nvector" } else { "nearest" };
    Some(kernel(name, ["cos(φ − ψ)", "sin(φ − ψ)", "h"], choice))
}

/// The Taylor coefficients of √(1 − y), and the error up to y = `limit` for each number of terms.
fn square_root_series(limit: f64) -> (Vec<Ball>, Vec<Bound>) {
    let (mut coefficients, mut errors) = (vec![Ball::ONE], vec![Bound::FAILED]);
    for power in 1..64 {
        let next = coefficients[coefficients.len() - 1] * Ball::from(f64::from(2 * power - 3))
            / Ball::from(f64::from(2 * power));
        let tail = next.magnitude() * limit.powi(power) / (1.0 - limit);
        errors.push(Certificate::TaylorTail.grants(tail));
        coefficients.push(next);
    }
    (coefficients, errors)
}
