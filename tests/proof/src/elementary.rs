//! Sollya's `supnorm` proves the error of each fit in one variable.

use crate::interval::Interval;
use crate::polynomial::Polynomial;
use crate::tool::{literal, run};

/// Confirms that a polynomial in t is within `claim` of `function` over `range`, and returns that bound.
pub fn confirm(polynomial: &Polynomial, function: &str, range: [f64; 2], claim: f64) -> Interval {
    /// With |t| ≤ 1, what this drops is below any claim by 60 digits.
    const PLACES: usize = 300;

    // A claim can be attained, and Sollya finds the error only to 24 bits.
    let claim = claim * (1.0 + 2e-7);
    let mut sum = "0".to_owned();
    for (powers, coefficient) in polynomial.terms() {
        assert!(
            powers.keys().all(|&name| name == 't'),
            "the fit of {function} has other variables"
        );
        let ([low, high], power) = (coefficient.ends(PLACES), powers.get(&'t').unwrap_or(&0));
        assert!(high - &low <= 2.into(), "a coefficient of {function} is uncertain");
        sum += &format!(" + ({low}b-{PLACES}) * x^{power}");
    }
    let ([low, high], limit) = (range.map(literal), literal(claim));
    let script = format!(
        "prec = 400!; verbosity = 0!;
        error_of_fit = supnorm({sum}, {function}, [{low}; {high}], absolute, 1b-24);
        print(sup(error_of_fit) + 1b-280 <= {limit}); quit;"
    );
    let printed = run("sollya", &[], &script);
    assert!(
        printed.trim() == "true",
        "sollya does not confirm {claim:e} for {function}: {printed}"
    );
    claim.into()
}
