//! Truncated polynomials in s = sin²ψ and q = e²/4, with integer coefficients.

use num_bigint::BigInt;
use num_traits::Zero;

/// The highest powers of s and q that are kept.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub n: usize,
    pub l: usize,
}

/// `value` · sⁿ · qˡ
#[derive(Clone)]
pub(super) struct Monomial {
    pub n: usize,
    pub l: usize,
    pub value: BigInt,
}

/// The non-zero terms, in order of n.
#[derive(Clone, Default)]
pub(super) struct IntegerPolynomial(pub Vec<Monomial>);

impl IntegerPolynomial {
    pub fn constant(value: i64) -> Self {
        Self(vec![Monomial { n: 0, l: 0, value: value.into() }])
    }

    pub fn scaled(&self, factor: i128) -> Self {
        self.map(|term| (term.n, &term.value * factor))
    }

    pub fn times_s(&self) -> Self {
        self.map(|term| (term.n + 1, term.value.clone()))
    }

    /// d/ds
    pub fn derivative(&self) -> Self {
        self.map(|term| (term.n.saturating_sub(1), &term.value * term.n))
    }

    /// Half of a polynomial whose coefficients are all even.
    pub fn halved(&self) -> Self {
        self.map(|term| (term.n, &term.value / 2))
    }

    fn map(&self, power_and_value: impl Fn(&Monomial) -> (usize, BigInt)) -> Self {
        let terms = self.0.iter().map(|term| {
            let (n, value) = power_and_value(term);
            Monomial { n, l: term.l, value }
        });
        Self(terms.filter(|term| !term.value.is_zero()).collect())
    }
}

/// A running sum of polynomials and their products.
pub(super) struct Sum {
    limits: Limits,
    cells: Vec<BigInt>,
}

impl Sum {
    pub fn new(limits: Limits) -> Self {
        Self { limits, cells: vec![BigInt::ZERO; (limits.n + 1) * (limits.l + 1)] }
    }

    pub fn of(limits: Limits, parts: &[&IntegerPolynomial]) -> IntegerPolynomial {
        let mut sum = Self::new(limits);
        for part in parts {
            sum.add_product(1, &IntegerPolynomial::constant(1), part);
        }
        sum.finish()
    }

    pub fn add_product(
        &mut self,
        weight: i128,
        left: &IntegerPolynomial,
        right: &IntegerPolynomial,
    ) {
        let Limits { n: max_n, l: max_l } = self.limits;
        for x in &left.scaled(weight).0 {
            for y in &right.0 {
                let (n, l) = (x.n + y.n, x.l + y.l);
                if n > max_n {
                    break;
                }
                if l <= max_l {
                    self.cells[n * (max_l + 1) + l] += &x.value * &y.value;
                }
            }
        }
    }

    pub fn finish(self) -> IntegerPolynomial {
        let width = self.limits.l + 1;
        let terms = self.cells.into_iter().enumerate().filter(|(_, value)| !value.is_zero());
        IntegerPolynomial(
            terms.map(|(at, value)| Monomial { n: at / width, l: at % width, value }).collect(),
        )
    }
}

/// Exact for `n` up to 120.
pub(super) fn binomial(n: usize, k: usize) -> i128 {
    if k > n {
        return 0;
    }
    (0..k).fold(1, |product, i| product * (n - i) as i128 / (i + 1) as i128)
}
