//! The paper's series in ϱ along one ray, summed with a certified error.
//!
//! Write tan φ = (1 + ε G) tan ψ with ε = e² ϱ. The latitude equation is then
//! G² (1 − s + (1 − e²) s Y) = Y with Y = (1 + ε G)², and its solution in powers of ε is the paper's
//! Lagrange reversion. At a fixed s nothing is truncated in n or l, which is what lets it reach
//! shapes as flat as Saturn.

use super::target::Target;
use crate::Quantity;
use crate::ball::Ball;
use crate::bound::Certificate;
use crate::shape::flattening;

pub(super) struct Ray {
    e2: Ball,
    /// sin²ψ
    s: Ball,
    /// The coefficients of G.
    series: Vec<Ball>,
}

impl Ray {
    pub fn new(e2: Ball, s: Ball, order: usize) -> Self {
        let polar = (Ball::ONE - e2) * s;
        let leading = Ball::ONE / (Ball::ONE - e2 * s);
        let (mut g, mut g2, mut y) = (vec![leading.sqrt()], vec![leading], vec![Ball::ONE]);
        // Only the centres matter here: `root` certifies the sum.
        for k in 1..=order {
            y.push(g[k - 1] + g[k - 1] + if k > 1 { g2[k - 2] } else { Ball::ZERO });
            let mixed: Ball = (1..=k).map(|j| y[j] * g2[k - j]).sum();
            g2.push(((y[k] - polar * mixed) * leading).centre());
            let inner: Ball = (1..k).map(|j| g[j] * g[k - j]).sum();
            g.push(((g2[k] - inner) / (g[0] + g[0])).centre());
        }
        Self { e2, s, series: g }
    }

    /// G, with a radius that covers the infinite tail.
    fn root(&self, epsilon: Ball) -> Ball {
        let g = self.series.iter().rev().fold(Ball::ZERO, |sum, &c| sum * epsilon + c).centre();
        let stretch = Ball::ONE + epsilon * g;
        let left_side = (Ball::ONE - self.s) * (g / stretch).square()
            + (Ball::ONE - self.e2) * self.s * g.square();
        let residual = (left_side - Ball::ONE).magnitude();
        // The left side grows at least as fast as G^(2/3) while 0 < 1 + ε G < 3.
        let is_certified =
            residual.is_within(1e-3) && g.value() > 0.0 && (0.01..2.9).contains(&stretch.value());
        g.widened(Certificate::Root.grants((residual * 2.0 * g.magnitude()).provided(is_certified)))
    }

    pub fn value(&self, target: Target, varrho: Ball) -> Ball {
        let (one, e2, s) = (Ball::ONE, self.e2, self.s);
        let sin_cos_squared = s * (one - s);
        let g = self.root(e2 * varrho);
        // tan δ and sin δ, over ϱ sin ψ cos ψ.
        let tan_delta = e2 * g / (one + s * e2 * varrho * g);
        let tan_squared = sin_cos_squared * (varrho * tan_delta).square();
        let cos_delta = one / (one + tan_squared).sqrt();
        let sin_delta = tan_delta * cos_delta;

        let delta = || tan_delta * arctangent_ratio(tan_squared);
        let versine_over_varrho =
            || sin_cos_squared * varrho * sin_delta.square() / (one + cos_delta);
        let sin = || varrho * ((one - s) * sin_delta - versine_over_varrho());
        let w = || -flattening(e2 * s * (one + sin()).square());
        let h = || -(versine_over_varrho() + w());
        match target {
            Target::Height => (h() - flattening(e2) * s) / sin_cos_squared,
            Target::Tangent => e2 * g,
            Target::SinDelta => sin_delta,
            Target::Paper(Quantity::H) => h(),
            Target::Paper(Quantity::Phi) => varrho * delta(),
            Target::Paper(Quantity::PhiPow(power)) => (varrho * delta()).pow(power),
            Target::Paper(Quantity::Sin) => sin(),
            Target::Paper(Quantity::Cos) => -varrho * (s * sin_delta + versine_over_varrho()),
            Target::Paper(Quantity::CosDelta) => -varrho * versine_over_varrho(),
            Target::Paper(Quantity::W) => w(),
        }
    }
}

/// atan(t)/t from t² < 1. The series alternates, so the first term left out bounds the rest.
fn arctangent_ratio(square: Ball) -> Ball {
    let (mut sum, mut power) = (Ball::ONE, -square);
    for odd in (3..400).step_by(2) {
        if power.magnitude().is_within(1e-30) {
            break;
        }
        sum = sum + power / Ball::from(f64::from(odd));
        power = -power * square;
    }
    let rest = power.magnitude().provided(square.magnitude().is_within(1.0));
    sum.widened(Certificate::ArctangentSum.grants(rest))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::convergence_radius;

    #[test]
    fn the_coefficients_grow_as_the_convergence_radius_says() {
        for (e2, degrees) in [0.0067, 0.5, -0.3]
            .into_iter()
            .flat_map(|e2| [5.0, 25.0, 45.0, 65.0, 85.0].map(|degrees| (e2, degrees)))
        {
            let psi = f64::to_radians(degrees);
            let series = Ray::new(e2.into(), psi.sin().powi(2).into(), 240).series;
            // Past a square-root branch point they go as k^(−3/2) times a power, and oscillate.
            let crest = |from: usize, growth: f64| {
                (from..from + 40)
                    .map(|k| series[k].value().abs() * (k as f64).powf(1.5) / growth.powi(k as i32))
                    .fold(0.0, f64::max)
            };
            let growth = (0..20).fold(1.0, |growth, _| {
                growth * (crest(200, growth) / crest(80, growth)).powf(1.0 / 120.0)
            });
            let (seen, formula) = (growth * f64::abs(e2), convergence_radius(e2, psi).unwrap());
            assert!(
                (seen / formula - 1.0).abs() < 1e-3,
                "e² = {e2} at {degrees}°: seen {seen}, formula {formula}"
            );
        }
    }
}
