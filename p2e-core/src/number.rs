//! Exact decimals, with limits that keep the arithmetic on them short.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use crate::Error;
use crate::limits::{MAX_DIGITS, MAX_EXPONENT};

/// Room for any one literal: [`MAX_DIGITS`] digits shifted by [`MAX_EXPONENT`] places.
const MAX_BITS: u64 = 1400;
/// e² is raised to the 60th power, so it gets less room.
const MAX_E2_BITS: u64 = 400;

/// Reads a decimal such as `-6_378.137e3` as the exact fraction that it spells.
///
/// # Errors
///
/// Anything but a decimal of at most 100 digits, with an exponent within ±308.
pub fn parse_decimal(text: &str) -> Result<BigRational, Error> {
    if text.contains(',') {
        return Err(Error::DecimalComma);
    }
    let text = text.replace('_', "");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) =
        without_sign(mantissa).split_once('.').unwrap_or((without_sign(mantissa), ""));
    let digits = format!("{whole}{fraction}");
    if !is_digits(&digits) || !is_digits(without_sign(exponent)) {
        return Err(Error::NotDecimal);
    }
    if digits.len() > MAX_DIGITS {
        return Err(Error::TooManyDigits);
    }
    let exponent = exponent.parse().ok().filter(|e| (-MAX_EXPONENT..=MAX_EXPONENT).contains(e));
    let shift = exponent.ok_or(Error::ExponentTooLarge)? - fraction.len() as i32;
    let digits: BigInt = digits.parse().map_err(|_| Error::NotDecimal)?;
    let magnitude = BigRational::from(digits) * integer(10).pow(shift);
    Ok(if mantissa.starts_with('-') { -magnitude } else { magnitude })
}

fn without_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The result of arithmetic on literals, unless it outgrows the longest of them.
pub fn check_digits(result: BigRational) -> Result<BigRational, Error> {
    if bits(&result) > MAX_BITS { Err(Error::TooManyDigits) } else { Ok(result) }
}

/// Checks that a constant e² can be folded into a series.
pub(crate) fn check_e2(e2: &BigRational) -> Result<(), Error> {
    if e2.abs() >= BigRational::one() {
        Err(Error::EccentricityOutOfRange)
    } else if bits(e2) > MAX_E2_BITS {
        Err(Error::EccentricityTooLong)
    } else {
        Ok(())
    }
}

fn bits(value: &BigRational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

pub(crate) fn integer(value: i64) -> BigRational {
    BigRational::from_integer(value.into())
}

/// The nearest `f64`, infinite if there is none.
pub(crate) fn to_f64(value: &BigRational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// The least number of `digits` significant digits that is not below `value`.
pub(crate) fn round_up(value: f64, digits: usize) -> f64 {
    let nearest = |x: f64| format!("{x:.*e}", digits - 1).parse().unwrap_or(x);
    let rounded = nearest(value);
    if rounded >= value {
        return rounded;
    }
    let last_place = 10f64.powf(value.abs().log10().floor() + 1.0 - digits as f64);
    nearest(rounded + last_place)
}
