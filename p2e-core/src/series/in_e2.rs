use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// The polynomial in e² that multiplies one function of ψ and one power of ϱ.
///
/// Its coefficients share a denominator, so that folding and rounding need no gcd.
#[derive(Clone, Debug)]
pub(crate) struct InE2 {
    pub(super) numerators: Vec<BigInt>,
    pub(super) denominator: BigInt,
}

impl InE2 {
    /// The coefficient of each power of e², not reduced.
    pub fn coefficients(&self) -> impl Iterator<Item = BigRational> {
        self.numerators
            .iter()
            .map(|numerator| BigRational::new_raw(numerator.clone(), self.denominator.clone()))
    }

    /// The value at `e2`, not reduced.
    pub fn fold(&self, e2: &BigRational) -> BigRational {
        let (mut sum, mut scale) = (BigInt::ZERO, BigInt::one());
        for numerator in self.numerators.iter().rev().skip_while(|numerator| numerator.is_zero()) {
            scale *= e2.denom();
            sum = sum * e2.numer() + numerator * &scale;
        }
        BigRational::new_raw(sum, scale * &self.denominator)
    }

    pub(super) fn scaled(&self, factor: i64) -> Self {
        self.with(self.numerators.iter().map(|numerator| numerator * factor))
    }

    pub(super) fn derivative(&self) -> Self {
        self.with(self.numerators.iter().enumerate().skip(1).map(|(l, numerator)| numerator * l))
    }

    pub(super) fn truncated(&self, highest: usize) -> Self {
        self.with(self.numerators.iter().take(highest.saturating_add(1)).cloned())
    }

    fn with(&self, numerators: impl Iterator<Item = BigInt>) -> Self {
        Self { numerators: numerators.collect(), denominator: self.denominator.clone() }
    }
}
