/// A number of about 32 digits.
pub type Real = qd::Quad;

/// Reads a decimal of moderate exponent.
pub fn decimal(text: &str) -> Real {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let places = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len());
    let shift = exponent.parse::<i32>().expect("an exponent") - places as i32;
    let ten = Real::from(10.0);
    let digits = mantissa.chars().filter_map(|digit| digit.to_digit(10));
    let whole = digits.fold(Real::ZERO, |sum, digit| sum * ten + Real::from(f64::from(digit)));
    let value =
        (0..shift.abs()).fold(whole, |value, _| if shift < 0 { value / ten } else { value * ten });
    if mantissa.starts_with('-') { -value } else { value }
}

/// |actual − expected|, which is infinite for NaN so that no maximum can pass over it.
pub fn difference(actual: f64, expected: Real) -> f64 {
    worst([(Real::from(actual) - expected).0.abs()])
}

/// The largest error, counting NaN as infinite.
pub fn worst(errors: impl IntoIterator<Item = f64>) -> f64 {
    errors
        .into_iter()
        .map(|error| if error.is_nan() { f64::INFINITY } else { error })
        .fold(0.0, f64::max)
}

/// For an angle of a few turns at most.
pub fn sin_cos(angle: Real) -> (Real, Real) {
    let quarter_turns = (angle.0 / std::f64::consts::FRAC_PI_2).round();
    let reduced = angle - Real::PI * Real::from(quarter_turns / 2.0);
    let square = reduced * reduced;
    let taylor = |offset: u32| {
        (1..=14u32).rev().fold(Real::ONE, |sum, i| {
            Real::ONE
                - sum * square / Real::from(f64::from((2 * i + offset) * (2 * i + offset - 1)))
        })
    };
    let (sin, cos) = (reduced * taylor(1), taylor(0));
    match (quarter_turns as i64).rem_euclid(4) {
        0 => (sin, cos),
        1 => (cos, -sin),
        2 => (-sin, -cos),
        _ => (-cos, sin),
    }
}

/// The angle of (x, y).
pub fn atan2(y: Real, x: Real) -> Real {
    let guess = Real::from(y.0.atan2(x.0));
    let (sin, cos) = sin_cos(guess);
    guess + (y * cos - x * sin) / (x * cos + y * sin)
}

/// A power of two that brings `largest` near 1.
pub(crate) fn scale_for(largest: f64) -> Real {
    Real::from(2f64.powi(-(largest.log2().clamp(-1000.0, 1000.0) as i32)))
}

pub(crate) fn hypot(x: Real, y: Real) -> Real {
    let scale = scale_for(x.0.abs().max(y.0.abs()));
    let (x, y) = (x * scale, y * scale);
    (x * x + y * y).sqrt() / scale
}

pub(crate) fn norm([x, y, z]: [Real; 3]) -> Real {
    hypot(hypot(x, y), z)
}
