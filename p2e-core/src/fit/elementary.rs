//! Arctangent, sine and cosine on a short interval, by economising their Taylor series.

use super::chebyshev::{Kind, add_multiple, polynomials};
use crate::ball::Ball;
use crate::bound::{Bound, Certificate};

/// Polynomials in t² of 0, 1, 2, … terms. An odd function is t times its polynomial.
pub(crate) struct Elementary {
    polynomials: Vec<Vec<Ball>>,
    errors: Vec<Bound>,
}

impl Elementary {
    /// For |t| ≤ `limit` < 1.
    pub fn arctangent(limit: f64) -> Self {
        Self::new(limit, 1, 26, |power| Ball::from(power as f64))
    }

    pub fn sine(limit: f64) -> Self {
        Self::new(limit, 1, 12, factorial)
    }

    pub fn cosine(limit: f64) -> Self {
        Self::new(limit, 0, 12, factorial)
    }

    /// For Σ ±t^p / divisor(p) over p = `parity`, `parity` + 2, …, whose terms alternate and shrink.
    fn new(limit: f64, parity: usize, terms: usize, divisor: fn(usize) -> Ball) -> Self {
        let end = 2 * terms + parity;
        let mut taylor = vec![Ball::ZERO; end];
        for (i, power) in (parity..end).step_by(2).enumerate() {
            taylor[power] = Ball::from(if i % 2 == 0 { 1.0 } else { -1.0 }) / divisor(power);
        }
        let chebyshev = polynomials(Kind::First, Ball::ONE / Ball::from(limit), end);
        let mut error =
            Certificate::TaylorTail.grants((Ball::from(limit).pow(end) / divisor(end)).magnitude());
        let (mut polynomials, mut errors) =
            (vec![Vec::new(); terms + 1], vec![Bound::FAILED; terms + 1]);
        for count in (1..=terms).rev() {
            polynomials[count] =
                taylor.iter().skip(parity).step_by(2).take(count).copied().collect();
            errors[count] = error;
            let leading = 2 * (count - 1) + parity;
            let multiple = taylor[leading] / chebyshev[leading][leading];
            add_multiple(&mut taylor, -multiple, &chebyshev[leading]);
            error = error + multiple.magnitude();
        }
        Self { polynomials, errors }
    }

    /// The error for each number of terms.
    pub fn errors(&self) -> &[Bound] {
        &self.errors
    }

    pub fn powers(&self, terms: usize) -> &[Ball] {
        &self.polynomials[terms]
    }
}

fn factorial(n: usize) -> Ball {
    (1..=n).fold(Ball::ONE, |product, i| product * Ball::from(i as f64))
}
