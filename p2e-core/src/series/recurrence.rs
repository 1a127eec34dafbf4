//! Every sin-power series, from the fact that a distance has a gradient of length 1.
//!
//! Entry k of a series here is k! times its coefficient of ϱᵏ. In s and q = e²/4 that is a polynomial
//! with integer coefficients, so no step needs a gcd. `docs/mathematics.md` has the formulas.

use num_bigint::BigInt;

use super::Quantity;
use super::integer::{IntegerPolynomial, Limits, Monomial, Sum, binomial};

/// The series of `quantity` through ϱ^`order`.
pub(super) fn expand(quantity: Quantity, order: usize, limits: Limits) -> Vec<IntegerPolynomial> {
    let uses_last_entry = matches!(quantity, Quantity::H | Quantity::W);
    let entries = order + usize::from(uses_last_entry);
    // One more power of s, which the derivative in `sin_delta` uses up.
    let g = distance(entries, Limits { n: limits.n + 1, ..limits });
    let sum = |parts: &[&IntegerPolynomial]| Sum::of(limits, parts);
    let constant =
        |k: usize, value: i64| IntegerPolynomial::constant(if k == 0 { value } else { 0 });
    let minus_s = |p: &IntegerPolynomial| p.times_s().scaled(-1);

    let entry = |k: usize| match quantity {
        Quantity::H => sum(&[&g[k], &constant(k, 1)]),
        Quantity::W => sum(&[&g[k].scaled(-(k as i128) - 1), &constant(k, -1)]),
        Quantity::CosDelta => sum(&[&cos_delta(&g, k), &constant(k, -1)]),
        Quantity::Cos => sum(&[&cos_delta(&g, k), &minus_s(&sin_delta(&g, k)), &constant(k, -1)]),
        Quantity::Sin => {
            let sin = sin_delta(&g, k);
            sum(&[&cos_delta(&g, k), &sin, &minus_s(&sin), &constant(k, -1)])
        }
        Quantity::Phi | Quantity::PhiPow(_) => delta(&g, k, limits),
    };
    let series: Vec<_> = (0..=order).map(entry).collect();
    match quantity {
        Quantity::PhiPow(exponent) => power(&series, exponent, limits),
        _ => series,
    }
}

/// G, the series of (h − ρ)/a: 2k Gₖ = Σ [i j Gᵢ Gⱼ + 4 s (1 − s) Gᵢ′ Gⱼ′] over i + j = k − 1.
fn distance(entries: usize, limits: Limits) -> Vec<IntegerPolynomial> {
    let mut g = vec![minus_square_root(limits)];
    let mut slopes = vec![g[0].derivative()];
    for k in 1..entries {
        let (mut radial, mut angular) = (Sum::new(limits), Sum::new(limits));
        for (i, j, weight) in unordered_pairs(k - 1) {
            radial.add_product(weight * (i * j) as i128, &g[i], &g[j]);
            angular.add_product(weight * 4, &slopes[i], &slopes[j]);
        }
        let angular = angular.finish().times_s();
        let twice = Sum::of(limits, &[&radial.finish(), &angular, &angular.times_s().scaled(-1)]);
        g.push(twice.halved());
        slopes.push(g[k].derivative());
    }
    g
}

/// G₀ = −√(1 − 4 q s), whose coefficients are twice the Catalan numbers.
fn minus_square_root(limits: Limits) -> IntegerPolynomial {
    let term = |n: usize| Monomial {
        n,
        l: n,
        value: BigInt::from(binomial(2 * n, n) / (2 * n as i128 - 1)),
    };
    IntegerPolynomial((0..=limits.n.min(limits.l)).map(term).collect())
}

/// Entry k of cos δ, where δ = φ − ψ.
fn cos_delta(g: &[IntegerPolynomial], k: usize) -> IntegerPolynomial {
    match k {
        0 => IntegerPolynomial::constant(1),
        _ => g[k - 1].scaled(-((k * (k - 1)) as i128)),
    }
}

/// Entry k of sin δ / (sin ψ cos ψ).
fn sin_delta(g: &[IntegerPolynomial], k: usize) -> IntegerPolynomial {
    match k {
        0 => IntegerPolynomial::default(),
        _ => g[k - 1].derivative().scaled(2 * k as i128),
    }
}

/// Entry k of δ / (sin ψ cos ψ), from dδ = cos δ d(sin δ) − sin δ d(cos δ).
fn delta(g: &[IntegerPolynomial], k: usize, limits: Limits) -> IntegerPolynomial {
    let mut sum = Sum::new(limits);
    for j in 1..=k {
        let weight = binomial(k - 1, j - 1) - binomial(k - 1, j);
        sum.add_product(weight, &sin_delta(g, j), &cos_delta(g, k - j));
    }
    sum.finish()
}

fn power(base: &[IntegerPolynomial], exponent: usize, limits: Limits) -> Vec<IntegerPolynomial> {
    if exponent == 1 {
        return base.to_vec();
    }
    let left =
        power(base, if exponent.is_multiple_of(2) { exponent / 2 } else { exponent - 1 }, limits);
    let entry = |k: usize| {
        let mut sum = Sum::new(limits);
        if exponent.is_multiple_of(2) {
            unordered_pairs(k)
                .for_each(|(i, j, weight)| sum.add_product(weight, &left[i], &left[j]));
        } else {
            (0..=k).for_each(|i| sum.add_product(binomial(k, i), &left[i], &base[k - i]));
        }
        sum.finish()
    };
    (0..base.len()).map(entry).collect()
}

/// Each i ≤ j with i + j = `total`, and the weight of that pair in a symmetric product.
fn unordered_pairs(total: usize) -> impl Iterator<Item = (usize, usize, i128)> {
    (0..=total / 2)
        .map(move |i| (i, total - i, binomial(total, i) * if 2 * i == total { 1 } else { 2 }))
}
