//! The paper's own closed forms, which share nothing with the recurrence, through order 10.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use num_bigint::BigInt;
use num_traits::{One, Zero};
use p2e_core::{BigRational, Form, Orders, Quantity, Series};

const ORDER: i64 = 10;

/// The non-zero coefficients, by n, k and l.
type Table = BTreeMap<[i64; 3], BigRational>;

fn tabulate(
    highest_k: i64,
    highest_l: i64,
    coefficient: impl Fn(i64, i64, i64) -> BigRational,
) -> Table {
    let indices = (0..=ORDER)
        .flat_map(|n| (0..=highest_k).flat_map(move |k| (0..=highest_l).map(move |l| [n, k, l])));
    indices
        .map(|[n, k, l]| ([n, k, l], coefficient(n, k, l)))
        .filter(|(_, value)| !value.is_zero())
        .collect()
}

fn at(table: &Table, index: [i64; 3]) -> BigRational {
    table.get(&index).cloned().unwrap_or_default()
}

fn sign(power: i64) -> i128 {
    if power % 2 == 0 { 1 } else { -1 }
}

fn factorial(n: i64) -> BigInt {
    (1..=n).product()
}

fn binomial(n: i64, k: i64) -> i128 {
    if (0..=n).contains(&k) {
        (0..k).fold(1, |c, i| c * i128::from(n - i) / i128::from(i + 1))
    } else {
        0
    }
}

/// 2ⁿ times the rising factorial of `twice`/2.
fn rising_halves(twice: i64, n: i64) -> BigInt {
    (0..n).map(|i| twice + 2 * i).product()
}

/// The sum over r, m, p, q and t that d^φ and c^φ share. `rest` takes those and w, and gives its own
/// factor as an integer and a power of ½.
fn lagrange_sum(k: i64, l: i64, rest: impl Fn([i64; 5], i64) -> (i128, i64)) -> BigRational {
    let mut sum = BigRational::zero();
    for (r, m) in (0..k).flat_map(|r| (0..k - r).map(move |m| (r, m))) {
        for (p, q) in (0..=m / 2).flat_map(|p| (0..=r / 2).map(move |q| (p, q))) {
            for t in 0..=(l - k).min(r - q) {
                let s = l - k - t;
                let (own, halvings) = rest([r, m, p, q, t], m + r - q + s - p);
                if own != 0 {
                    let binomials =
                        binomial(r - q, t) * binomial(k - 1, m + r) * binomial(m + 1, 2 * p + 1);
                    let numerator = rising_halves(k, r - q)
                        * rising_halves(k + 2 * (r - q), s)
                        * binomials
                        * own;
                    let denominator =
                        factorial(q) * factorial(r - 2 * q) * factorial(s) * (m + 1 + r);
                    sum += BigRational::new(numerator, denominator << (halvings + r - q + s));
                }
            }
        }
    }
    sum
}

fn d_phi(n: i64, k: i64, l: i64) -> BigRational {
    lagrange_sum(k, l, |[r, _, p, q, _], w| {
        ((sign(n - l + k) * binomial(p, n - w)) << (r - 2 * q), 0)
    })
}

fn c_phi(n: i64, k: i64, l: i64) -> BigRational {
    lagrange_sum(k, l, |[r, m, p, _, t], w| {
        // Only j from 0 to w belongs to the power reduction.
        let part = |j_of: &dyn Fn(i64) -> i64| -> i128 {
            let terms = (0..=p).map(|i| (i, j_of(i))).filter(|(_, j)| (0..=w).contains(j));
            terms.map(|(i, j)| sign(j) * binomial(2 * p + 1, i) * binomial(2 * w + 1, j)).sum()
        };
        let parts =
            part(&|i| w + p - i + 1 - n) + part(&|i| w - p + i - n) - part(&|i| w - p + i + n);
        (sign(l - k) * parts, 2 * (m + l - k - t) + r + 1)
    })
}

/// The powers 0, 1, 2, … of a series, by Cauchy products, as far as they reach ϱ^`highest_k`.
fn powers(base: &Table, highest_k: i64) -> Vec<Table> {
    let next = |power: &Table| {
        let mut product = Table::new();
        for (([n, k, l], x), ([i, j, m], y)) in
            power.iter().flat_map(|x| base.iter().map(move |y| (x, y)))
        {
            if n + i <= ORDER && k + j <= highest_k {
                *product.entry([n + i, k + j, l + m]).or_default() += x * y;
            }
        }
        Some(product).filter(|product| !product.is_empty())
    };
    std::iter::successors(Some(Table::from([([0; 3], BigRational::one())])), next).collect()
}

/// One order further in ϱ, which d^h draws on.
static PHI_POWERS: LazyLock<Vec<Table>> =
    LazyLock::new(|| powers(&tabulate(ORDER + 1, 2 * ORDER + 1, d_phi), ORDER + 1));
static D_SIN: LazyLock<Table> = LazyLock::new(|| taylor(ORDER, |i| Some(((i + 1) / 2, i / 2))));

/// Σ (−1)^sines (φ − ψ)^i/i! over i ≥ 1, where `factors` gives the powers of cos²ψ and sin²ψ.
fn taylor(highest_k: i64, factors: fn(i64) -> Option<(i64, i64)>) -> Table {
    tabulate(highest_k, 2 * ORDER + 1, |n, k, l| {
        let powers = (1..=k).filter_map(|i| Some((i, factors(i)?)));
        let terms = powers.flat_map(|(i, (cosines, sines))| {
            (0..=cosines).map(move |j| {
                let weight =
                    BigRational::new((sign(sines + j) * binomial(cosines, j)).into(), factorial(i));
                weight * at(&PHI_POWERS[i as usize], [n - sines - j, k, l])
            })
        });
        terms.sum()
    })
}

fn assert_matches(quantity: Quantity, form: Form, expected: &Table) {
    let (order, is_fourier) = (ORDER as usize, form == Form::Fourier);
    let series =
        Series::new(quantity, form, Orders { n: order, k: order, l: is_fourier.then_some(order) })
            .unwrap();
    let actual: Table = series
        .terms()
        .map(|term| ([term.n, term.k, term.l].map(|i| i as i64), term.value))
        .collect();
    let expected: Table = expected
        .iter()
        .filter(|([_, k, _], _)| *k <= ORDER)
        .map(|(index, value)| (*index, value.clone()))
        .collect();
    assert!(expected.len() > 300);
    assert_eq!(actual, expected, "{quantity:?}, {form:?}");
}

fn assert_both_forms_match(quantity: Quantity, sin_power: &Table) {
    assert_matches(quantity, Form::SinPower, sin_power);
    let fourier = tabulate(ORDER, ORDER, |n, k, l| {
        let weight = |i: i64| {
            BigRational::new(
                (2 * sign(n) * binomial(2 * i, i - n)).into(),
                BigInt::one() << (2 * i + i64::from(n == 0)),
            )
        };
        (n..=l).map(|i| weight(i) * at(sin_power, [i, k, l])).sum()
    });
    assert_matches(quantity, Form::Fourier, &fourier);
}

#[test]
fn phi_and_its_powers() {
    assert_matches(Quantity::Phi, Form::SinPower, &PHI_POWERS[1]);
    assert_matches(Quantity::PhiPow(3), Form::SinPower, &PHI_POWERS[3]);
}

#[test]
fn phi_in_the_fourier_form() {
    let table =
        tabulate(ORDER, ORDER, |n, k, l| if n == 0 { BigRational::zero() } else { c_phi(n, k, l) });
    assert_matches(Quantity::Phi, Form::Fourier, &table);
}

#[test]
fn sin_and_cos() {
    assert_both_forms_match(Quantity::Sin, &D_SIN);
    assert_both_forms_match(Quantity::Cos, &taylor(ORDER, |i| Some((i / 2, (i + 1) / 2))));
}

#[test]
fn h_and_its_parts() {
    let cos_delta = taylor(ORDER + 1, |i| (i % 2 == 0).then_some((i / 2, i / 2)));
    let sin_powers = powers(&D_SIN, ORDER);
    let w = tabulate(ORDER, 2 * ORDER, |n, k, l| {
        let term = |i: i64| {
            let inner = (0..=k.min(2 * i)).map(|j| {
                at(&sin_powers[j as usize], [n - i, k, l - i]) * BigInt::from(binomial(2 * i, j))
            });
            // (−1)ⁱ C(½, i)
            BigRational::new(rising_halves(-1, i), factorial(i) << i) * inner.sum::<BigRational>()
        };
        (1..=n.min(l)).map(term).sum()
    });
    assert_matches(Quantity::CosDelta, Form::SinPower, &cos_delta);
    assert_matches(Quantity::W, Form::SinPower, &w);
    assert_both_forms_match(
        Quantity::H,
        &tabulate(ORDER, 2 * ORDER, |n, k, l| at(&cos_delta, [n, k + 1, l]) - at(&w, [n, k, l])),
    );
}
