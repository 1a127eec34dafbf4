//! The published coefficients, and the interface that serves them.

use std::collections::BTreeMap;

use p2e_core::{
    Basis, BigRational, Error, Form, Orders, Quantity, Series, Variable, parse_decimal,
};

fn fraction(text: &str) -> BigRational {
    text.parse().unwrap()
}

fn sin_power(quantity: Quantity, n: usize, k: usize) -> Series {
    Series::new(quantity, Form::SinPower, Orders { n, k, l: None }).unwrap()
}

fn terms(series: &Series) -> Vec<([usize; 3], BigRational)> {
    series.terms().map(|term| ([term.n, term.k, term.l], term.value)).collect()
}

#[test]
fn every_published_row_matches_and_there_is_no_other() {
    let mut tables = BTreeMap::<_, Vec<_>>::new();
    for line in include_str!("data/coefficients.csv").lines().skip(1) {
        let fields: Vec<_> = line.split(',').collect();
        let index = [1, 2, 3].map(|i| fields[i].parse::<usize>().unwrap());
        tables.entry(fields[0]).or_default().push((index, fraction(fields[4])));
    }
    assert_eq!(tables.len(), 12);
    for (name, mut expected) in tables {
        let quantity = match &name[2..] {
            "h" => Quantity::H,
            "phi" => Quantity::Phi,
            "sin" => Quantity::Sin,
            "cos" => Quantity::Cos,
            "phi_pow2" => Quantity::PhiPow(2),
            "phi_pow3" => Quantity::PhiPow(3),
            "cos_delta" => Quantity::CosDelta,
            "w" => Quantity::W,
            other => panic!("no quantity {other}"),
        };
        let (form, l) =
            if name.starts_with('c') { (Form::Fourier, Some(8)) } else { (Form::SinPower, None) };
        expected.sort();
        assert_eq!(
            terms(&Series::new(quantity, form, Orders { n: 8, k: 8, l }).unwrap()),
            expected,
            "{name}"
        );
    }
}

#[test]
fn low_orders_are_truncations_of_high_ones() {
    for quantity in [Quantity::H, Quantity::Phi, Quantity::Sin, Quantity::Cos] {
        for form in [Form::SinPower, Form::Fourier] {
            let long = Series::new(quantity, form, Orders { n: 8, k: 8, l: Some(8) }).unwrap();
            for (n, k, l) in [(0, 0, 0), (0, 3, 8), (3, 0, 8), (8, 8, 1), (2, 5, 4), (7, 1, 3)] {
                let orders = Orders { n, k, l: Some(l) };
                let expected: Vec<_> = terms(&long)
                    .into_iter()
                    .filter(|([i, j, m], _)| *i <= n && *j <= k && *m <= l)
                    .collect();
                assert_eq!(terms(&Series::new(quantity, form, orders).unwrap()), expected);
                assert_eq!(terms(&long.truncate(orders)), expected);
            }
        }
    }
}

#[test]
fn looking_up_and_folding() {
    // h = ½ e² s + ½ e⁴ ϱ s + (⅛ − ½ ϱ) e⁴ s² + e⁶ ϱ s² / 2 + …
    let h = sin_power(Quantity::H, 2, 1);
    assert_eq!(h.coefficient(2, 1, 2), fraction("-1/2"));
    assert_eq!(h.coefficient(2, 1, 1), fraction("0"));
    assert_eq!(h.coefficient(usize::MAX, 0, 0), fraction("0"));
    let expected =
        [["0", "0"], ["-1/6", "1/18"], ["1/72", "-2/27"]].map(|row| row.map(fraction).to_vec());
    assert_eq!(h.fold(&fraction("-1/3")).unwrap(), expected);
}

#[test]
fn derivatives_are_exact() {
    let derivative = |series: &Series, variable| series.derivative(variable).unwrap();
    let expected = |terms: &[([usize; 3], &str)]| {
        terms.iter().map(|&(index, value)| (index, fraction(value))).collect::<Vec<_>>()
    };
    // ½ e² sin²ψ + ½ e⁴ ϱ sin²ψ
    let h = sin_power(Quantity::H, 1, 1);
    let slope = derivative(&h, Variable::SinPsi);
    assert_eq!(
        (slope.basis(), terms(&slope)),
        (Basis::OddPowers, expected(&[([0, 0, 1], "1"), ([0, 1, 2], "1")]))
    );
    let curvature = derivative(&slope, Variable::SinPsi);
    assert_eq!((curvature.basis(), terms(&curvature)), (Basis::EvenPowers, terms(&slope)));
    assert_eq!(terms(&derivative(&h, Variable::Varrho)), expected(&[([1, 0, 2], "1/2")]));
    assert_eq!(
        terms(&derivative(&h, Variable::E2)),
        expected(&[([1, 0, 0], "1/2"), ([1, 1, 1], "1")])
    );
    assert_eq!(h.derivative(Variable::Psi).unwrap_err(), Error::NoSuchVariable);
}

#[test]
fn bad_requests_are_errors() {
    let error =
        |quantity, form, n, k, l| Series::new(quantity, form, Orders { n, k, l }).unwrap_err();
    assert_eq!(error(Quantity::H, Form::SinPower, 31, 1, None), Error::OrderTooHigh("n"));
    assert_eq!(error(Quantity::H, Form::SinPower, 1, usize::MAX, None), Error::OrderTooHigh("k"));
    assert_eq!(error(Quantity::H, Form::Fourier, 1, 1, Some(31)), Error::OrderTooHigh("l"));
    assert_eq!(error(Quantity::PhiPow(31), Form::SinPower, 1, 1, None), Error::OrderTooHigh("i"));
    assert_eq!(error(Quantity::PhiPow(0), Form::SinPower, 1, 1, None), Error::ZeroPower("i"));
    assert_eq!(error(Quantity::H, Form::Fourier, 1, 1, None), Error::FourierNeedsL);
    assert_eq!(error(Quantity::W, Form::Fourier, 1, 1, Some(1)), Error::NoFourierForm);

    let fold = |e2| sin_power(Quantity::H, 1, 1).fold(&parse_decimal(e2).unwrap()).unwrap_err();
    assert_eq!(
        [fold("1"), fold("-1")],
        [Error::EccentricityOutOfRange, Error::EccentricityOutOfRange]
    );
    assert_eq!(fold("1e-300"), Error::EccentricityTooLong);
    assert_eq!(p2e_core::convergence_radius(f64::NAN, 0.0), Err(Error::EccentricityOutOfRange));
}

#[test]
fn decimals_are_read_exactly() {
    for (text, value) in [
        ("0.1", "1/10"),
        ("-6_378.5e-2", "-12757/200"),
        ("+1E+3", "1000"),
        ("5.", "5"),
        (".5", "1/2"),
    ] {
        assert_eq!(parse_decimal(text), Ok(fraction(value)), "{text}");
    }
    for text in ["", "-", ".", "e5", "1e", "--1", "1.2.3", "0x10", "1 2", "١"] {
        assert_eq!(parse_decimal(text), Err(Error::NotDecimal), "{text}");
    }
    assert_eq!(parse_decimal("0,0067"), Err(Error::DecimalComma));
    assert_eq!(parse_decimal(&"9".repeat(5000)), Err(Error::TooManyDigits));
    for text in ["1e309", "1e-2147483648", "1e99999999999999999999"] {
        assert_eq!(parse_decimal(text), Err(Error::ExponentTooLarge), "{text}");
    }
}
