//! From powers of sin²ψ to multiples of 2ψ.

use num_bigint::BigInt;

use super::Basis;
use super::integer::binomial;

/// Every [`weight`] is an integer once it is multiplied by 2 to this power.
pub(super) fn weight_shift(highest_power: usize) -> usize {
    2 * highest_power + 1
}

/// 2^`shift` times the coefficient of harmonic n in sin²ⁱψ, or in sin²ⁱψ sin ψ cos ψ for the sines.
pub(super) fn weight(basis: Basis, n: usize, i: usize, shift: usize) -> BigInt {
    // sin²ⁱψ = 4⁻ⁱ Σ (−1)ᵐ C(2i, i + m) cos 2mψ, over m from −i to i.
    let two_sided = |m: usize| binomial(2 * i, i + m) * if m.is_multiple_of(2) { 1 } else { -1 };
    let doubled = match (basis, n) {
        (Basis::Sines, 0) => 0,
        // sin ψ cos ψ · 2 cos 2mψ = (sin 2(m + 1)ψ − sin 2(m − 1)ψ) / 2.
        (Basis::Sines, _) => two_sided(n - 1) - two_sided(n + 1),
        (_, 0) => 2 * two_sided(0),
        _ => 4 * two_sided(n),
    };
    BigInt::from(doubled) << (shift - 2 * i - 1)
}
