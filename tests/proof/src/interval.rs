//! Real numbers, each held between two multiples of 2⁻¹²⁰⁰. Every float is such a multiple.

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Float, Signed, ToPrimitive, Zero};
use p2e_core::BigRational;

const PLACES: usize = 1200;

#[derive(Clone, Default, PartialEq)]
pub struct Interval {
    low: BigInt,
    high: BigInt,
}

impl Interval {
    pub fn pi() -> Self {
        Self::decimal("3.14159265358979323846264338327950288419716939937510")
            + Self::from(0.0).hull(1e-50)
    }

    /// Such as `-1.5e3`. The planner's reader is under test, so it is not used.
    pub fn decimal(text: &str) -> Self {
        let (digits, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let digits: BigInt = format!("{whole}{fraction}").parse().unwrap();
        let exponent = exponent.parse::<i32>().unwrap() - fraction.len() as i32;
        Self::from(&(BigRational::from_integer(10.into()).pow(exponent) * digits))
    }

    /// The least interval that holds both.
    pub fn hull(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn max(self, other: impl Into<Self>) -> Self {
        let other = other.into();
        Self { low: self.low.max(other.low), high: self.high.max(other.high) }
    }

    pub fn min(self, other: impl Into<Self>) -> Self {
        -(-self).max(-other.into())
    }

    pub fn low(&self) -> Self {
        Self { low: self.low.clone(), high: self.low.clone() }
    }

    pub fn high(&self) -> Self {
        -(-self).low()
    }

    pub fn abs(&self) -> Self {
        self.clone().max(-self).max(0.0)
    }

    pub fn sqrt(&self) -> Self {
        assert!(!self.low.is_negative(), "the square root of {self}");
        let [low, high] = [&self.low, &self.high].map(|end| (end << PLACES).sqrt());
        let is_exact = &high * &high == &self.high << PLACES;
        Self { low, high: high + u8::from(!is_exact) }
    }

    pub fn hypot(&self, other: &Self) -> Self {
        (self.abs().pow(2) + other.abs().pow(2)).sqrt()
    }

    pub fn pow(&self, exponent: i32) -> Self {
        let power = (0..exponent.abs()).fold(Self::from(1.0), |power, _| power * self);
        if exponent < 0 { Self::from(1.0) / power } else { power }
    }

    pub fn is_zero(&self) -> bool {
        self.low.is_zero() && self.high.is_zero()
    }

    /// For certain, as the next two are.
    pub fn is_positive(&self) -> bool {
        self.low.is_positive()
    }

    pub fn is_at_most(&self, other: impl Into<Self>) -> bool {
        self.high <= other.into().low
    }

    pub fn is_within(&self, [low, high]: [f64; 2]) -> bool {
        (low == f64::NEG_INFINITY || (-self).is_at_most(-low))
            && (high == f64::INFINITY || self.is_at_most(high))
    }

    /// The ends as multiples of 2^−`places`, rounded outward.
    pub fn ends(&self, places: usize) -> [BigInt; 2] {
        [&self.low >> (PLACES - places), -(-&self.high >> (PLACES - places))]
    }

    /// The `f64` nearest to the upper end.
    pub fn rounded(&self) -> f64 {
        BigRational::new_raw(self.high.clone(), BigInt::from(1) << PLACES).to_f64().unwrap()
    }

    /// From the least to the greatest of these fractions.
    fn spanning(fractions: [(BigInt, &BigInt); 4]) -> Self {
        let each = fractions.map(|(above, below)| Self {
            low: above.div_floor(below),
            high: above.div_ceil(below),
        });
        each.into_iter().reduce(Self::hull).unwrap()
    }

    fn plus(&self, other: &Self) -> Self {
        Self { low: &self.low + &other.low, high: &self.high + &other.high }
    }

    fn minus(&self, other: &Self) -> Self {
        self.plus(&-other)
    }

    fn times(&self, other: &Self) -> Self {
        let mut corners = self.corners(other).map(|(x, y)| x * y);
        corners.sort();
        Self { low: &corners[0] >> PLACES, high: -(-&corners[3] >> PLACES) }
    }

    fn over(&self, other: &Self) -> Self {
        assert!(other.abs().is_positive(), "a division by {other}");
        Self::spanning(self.corners(other).map(|(x, y)| (x << PLACES, y)))
    }

    fn corners<'a>(&'a self, other: &'a Self) -> [(&'a BigInt, &'a BigInt); 4] {
        let Self { low, high } = self;
        [(low, &other.low), (low, &other.high), (high, &other.low), (high, &other.high)]
    }
}

impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        assert!(value.is_finite(), "a bound is missing");
        let (mantissa, exponent, sign) = value.integer_decode();
        let exact = (BigInt::from(mantissa) * sign) << (PLACES as i64 + i64::from(exponent));
        Self { low: exact.clone(), high: exact }
    }
}

/// The sum of the two.
impl From<[f64; 2]> for Interval {
    fn from([high, low]: [f64; 2]) -> Self {
        Self::from(high) + low
    }
}

impl From<&BigRational> for Interval {
    fn from(value: &BigRational) -> Self {
        let scaled = value.numer() << PLACES;
        Self { low: scaled.div_floor(value.denom()), high: scaled.div_ceil(value.denom()) }
    }
}

impl From<&Self> for Interval {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}

impl Neg for &Interval {
    type Output = Interval;

    fn neg(self) -> Interval {
        Interval { low: -&self.high, high: -&self.low }
    }
}

impl Neg for Interval {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

/// An operator for values and references, whose right side is anything that converts.
macro_rules! operators {
    ($type:ident: $($trait:ident::$name:ident = $method:ident),*) => {$(
        impl<T: Into<$type>> $trait<T> for &$type {
            type Output = $type;

            fn $name(self, other: T) -> $type {
                self.$method(&other.into())
            }
        }

        impl<T: Into<$type>> $trait<T> for $type {
            type Output = Self;

            fn $name(self, other: T) -> Self {
                self.$method(&other.into())
            }
        }
    )*};
}
pub(crate) use operators;
operators!(Interval: Add::add = plus, Sub::sub = minus, Mul::mul = times, Div::div = over);

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:e}", self.rounded())
    }
}
