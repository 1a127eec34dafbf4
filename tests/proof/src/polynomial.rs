//! Polynomials in named variables, which may also have negative powers.

use std::collections::BTreeMap;
use std::ops::{Add, Mul, Sub};

use crate::interval::{Interval, operators};

/// The variables of a term. No power is 0.
pub type Powers = BTreeMap<char, i32>;

#[derive(Clone, Default, PartialEq)]
pub struct Polynomial(BTreeMap<Powers, Interval>);

pub fn variable(name: char) -> Polynomial {
    term(&[(name, 1)])
}

pub fn term(powers: &[(char, i32)]) -> Polynomial {
    Polynomial([(powers.iter().copied().collect(), 1.0.into())].into())
}

impl Polynomial {
    pub fn terms(&self) -> impl Iterator<Item = (&Powers, &Interval)> {
        self.0.iter()
    }

    pub fn coefficient(&self, powers: &[(char, i32)]) -> Interval {
        self.0.get(&powers.iter().copied().collect()).cloned().unwrap_or_default()
    }

    /// Whether it has no terms but these.
    pub fn has_only(&self, terms: &[&[(char, i32)]]) -> bool {
        self.0
            .keys()
            .all(|powers| terms.iter().any(|&term| *powers == term.iter().copied().collect()))
    }

    /// Its value, where all its variables are given.
    pub fn at(&self, point: &[(char, Interval)]) -> Interval {
        let value = point.iter().fold(self.clone(), |sum, (name, x)| sum.with(*name, 1, x));
        assert!(value.has_only(&[&[]]), "a value depends on more than it should");
        value.coefficient(&[])
    }

    /// With `replacement` for each factor `name` to the `power`.
    pub fn with(&self, name: char, power: i32, replacement: impl Into<Self>) -> Self {
        let mut by_count: Vec<Self> = Vec::new();
        for (powers, coefficient) in &self.0 {
            let count = (powers.get(&name).unwrap_or(&0) / power).max(0);
            by_count.resize(by_count.len().max(count as usize + 1), Self::default());
            let rest = joined(powers, &[(name, -count * power)].into());
            by_count[count as usize].add_term(rest, coefficient);
        }
        let replacement = replacement.into();
        by_count.into_iter().rev().fold(Self::default(), |sum, part| sum * &replacement + part)
    }

    /// Writes c₁ `first`² + c₂ `second`², where both c are positive, as c `sum`². Anything else stays.
    pub fn gathered(self, [first, second]: [char; 2], sum: char) -> Self {
        let [one, other] = [first, second].map(|name| self.coefficient(&[(name, 2)]));
        let is_such_a_sum = self.0.len() == 2 && one.is_positive() && other.is_positive();
        if is_such_a_sum { term(&[(sum, 2)]) * one.hull(other) } else { self }
    }

    /// The reciprocal of a single term.
    pub fn inverse(&self) -> Self {
        self.single(|power| -power, |coefficient| coefficient.pow(-1))
    }

    /// The root of a single term, whose variables are not negative.
    pub fn sqrt(&self) -> Self {
        assert!(self.0.keys().flat_map(Powers::values).all(|power| power % 2 == 0), "no square");
        self.single(|power| power / 2, Interval::sqrt)
    }

    /// Whether the two differ by no more than the last of a constant's 30 digits.
    pub fn is_close_to(&self, expected: impl Into<Self>) -> bool {
        let expected = expected.into();
        let size = expected.0.values().map(Interval::abs).fold(Interval::default(), Interval::max);
        (self - expected).0.values().all(|difference| difference.abs().is_at_most(&size * 1e-28))
    }

    fn single(&self, power: fn(i32) -> i32, value: fn(&Interval) -> Interval) -> Self {
        assert_eq!(self.0.len(), 1, "a divisor or a radicand is not what it should be");
        let changed = self.0.iter().map(|(powers, coefficient)| {
            (powers.iter().map(|(&name, &n)| (name, power(n))).collect(), value(coefficient))
        });
        Self(changed.collect())
    }

    fn add_term(&mut self, powers: Powers, coefficient: &Interval) {
        let sum = self.0.remove(&powers).unwrap_or_default() + coefficient;
        self.0.extend((!sum.is_zero()).then_some((powers, sum)));
    }

    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.clone();
        other.terms().for_each(|(powers, coefficient)| sum.add_term(powers.clone(), coefficient));
        sum
    }

    fn minus(&self, other: &Self) -> Self {
        self + other * -1.0
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = Self::default();
        for (first, x) in self.terms() {
            other.terms().for_each(|(second, y)| product.add_term(joined(first, second), &(x * y)));
        }
        product
    }
}
operators!(Polynomial: Add::add = plus, Sub::sub = minus, Mul::mul = times);

fn joined(first: &Powers, second: &Powers) -> Powers {
    let mut product = first.clone();
    second.iter().for_each(|(&name, power)| *product.entry(name).or_default() += power);
    product.retain(|_, power| *power != 0);
    product
}

impl<T: Into<Interval>> From<T> for Polynomial {
    fn from(value: T) -> Self {
        let mut constant = Self::default();
        constant.add_term(Powers::new(), &value.into());
        constant
    }
}

impl From<&Self> for Polynomial {
    fn from(value: &Self) -> Self {
        value.clone()
    }
}
