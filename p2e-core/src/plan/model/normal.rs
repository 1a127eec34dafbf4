//! The unit normal: the n-vector in space, and the nearest point in the plane.
//!
//! One polynomial gives sin δ, with δ = φ − ψ. Since the normal has length 1, cos δ follows from it.

use super::chart::Located;
use super::foot::{Foot, FootError};
use super::kernel::Kernel;
use super::lever_arms::LeverArms;
use super::method::Method;
use super::polar::{Division, Polar};
use super::region::Region;
use crate::ball::Ball;
use crate::bound::{Bound, Certificate};
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};
use crate::plan::formula::polynomial::polynomial;

pub(super) fn plan(method: Method, region: &Region, budget: Budget) -> Option<Kernel> {
    let (arms, sin_errors) = (LeverArms::of(region), region.sin_delta().errors());
    // |sin δ|/ϱ is at most `exact`, and the polynomial may be `slack` beyond that.
    let exact = arms.excess / (2.0 * arms.a);
    let slack = exact / 8.0 + sin_errors.last()?.proven()?;
    let sin_squared_limit = (arms.varrho * (exact + slack)).powi(2);
    let (square_root, cos_errors) = square_root_series(sin_squared_limit);

    // Near a sphere, a fit can be negligible and still be further off than that.
    let sin_errors: Vec<_> =
        sin_errors.iter().map(|error| error.provided(error.is_within(slack))).collect();

    let errors = [&cos_errors[..], &sin_errors, region.height().errors()];
    let choice = budget.spend(errors, |[cos_terms, sin_terms, h_terms]| {
        let graph = Graph::new(region.precision);
        let mut polar = Polar::new(&graph, region, Division::ByRho, h_terms);
        let measures = polar.located.point.measures;
        polar.located.in_range = measures.off_axis(polar.located.in_range, polar.sin_squared);
        let Located { point, height, .. } = &polar.located;
        let fitted = polar
            .centred
            .polynomial(&region.sin_delta().powers(sin_terms), measures.a_unless_round());
        let ratio = polar.reciprocal * fitted;
        let (polar_part, equatorial_part) = (polar.cos_squared * ratio, polar.sin_squared * ratio);
        let sin_squared = (polar_part * equatorial_part).within(0.0, sin_squared_limit);
        let cos_delta = polynomial(sin_squared, &square_root[..cos_terms]);
        // cos φ/cos ψ and sin φ/sin ψ.
        let stretches = [cos_delta - equatorial_part, cos_delta + polar_part];
        let [across, along] = stretches.map(|stretch| stretch.restarted());
        let mut normal: Vec<_> =
            point.across.iter().map(|&x| x * (polar.reciprocal * across)).collect();
        normal.push(polar.sin * along);

        let foot = (method == Method::Nearest).then(|| Foot::new(measures, [normal[0], normal[1]]));

        let rounding = Rounding::of(&graph);
        let stretch_rounding = Bound::largest(stretches.map(|stretch| rounding.absolute(stretch)));
        let product_rounding = Bound::largest(normal.iter().map(|&n| rounding.relative(n)));
        let proof = Proof {
            arms,
            height_rounding: rounding.absolute(*height),
            normal_rounding: stretch_rounding
                + product_rounding * (1.0 + sin_squared_limit)
                + arms.underflow,
            foot: foot.as_ref().map(|foot| foot.error(region, &rounding)),
            sin_squared_limit,
        };
        let code = polar.located.program(
            &[foot.map_or(Vec::new(), |foot| foot.point.into()), normal, vec![*height]].concat(),
        );
        Draft::new(code, move |fits| proof.position_error(fits))
    })?;
    Some(Kernel::new(method, ["cos(φ − ψ)", "sin(φ − ψ)", "h"], choice))
}

/// What the bound needs to know of the code.
struct Proof {
    arms: LeverArms,
    height_rounding: Bound,
    normal_rounding: Bound,
    /// In the plane.
    foot: Option<FootError>,
    sin_squared_limit: f64,
}

impl Proof {
    /// Error proof, §7: an error in sin δ turns the normal, at right angles to the error of the
    /// height. The others may point anywhere.
    fn position_error(&self, [cos_fit, sin_fit, h_fit]: [Bound; 3]) -> Bound {
        let arms = self.arms;
        let up = arms.height_error(self.height_rounding, h_fit);
        // However deep the point is, the normal's lever arm counts as at least a.
        let arm = arms.angle(up).max(arms.a.into());
        let series_arm = arms.series(up).max((arms.a * arms.varrho).into());
        let least_cos = (1.0 - self.sin_squared_limit).sqrt();
        let turn = sin_fit / least_cos;
        let of_normal = up.hypot(series_arm * turn)
            + series_arm * (cos_fit / arms.varrho)
            + arm * self.normal_rounding;
        let normal_error = turn * arms.varrho + cos_fit + self.normal_rounding;
        self.foot.as_ref().map_or(of_normal, |foot| of_normal.max(foot.with(normal_error)))
    }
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
