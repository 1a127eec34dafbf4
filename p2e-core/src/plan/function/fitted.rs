//! A series economised to a tolerance, over a range of ϱ and perhaps one of e².

use super::arguments::Arguments;
use super::joint::Joint;
use super::request::{Function, Output, SeriesRequest};
use crate::ball::Ball;
use crate::bound::Bound;
use crate::fit::{Convergent, Domain, Target, Weight};
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft, Tolerance};
use crate::plan::formula::polynomial::{Centred, Factor};
use crate::{Error, Form, MAX_ORDER, Quantity};

/// Far beyond where any series of interest converges, and small enough for `f32`.
pub(super) const MAX_VARRHO: f64 = 1e9;

/// The arguments to cover.
#[derive(Clone, Copy)]
pub(super) struct Ranges {
    pub varrho: [f64; 2],
    pub e2: E2,
}

#[derive(Clone, Copy)]
pub(super) enum E2 {
    Constant(Ball),
    Between([f64; 2]),
}

pub(super) struct Fit {
    domain: Domain,
    series: Convergent,
    /// An error that rounding hides.
    negligible: f64,
}

impl Fit {
    /// Nothing if the series converges too slowly.
    pub fn new(
        request: &SeriesRequest,
        Ranges { varrho: [low, high], e2 }: Ranges,
        tolerance: Tolerance,
    ) -> Option<Self> {
        // The ends count too once they are rounded to the type.
        let u = request.precision.unit_roundoff();
        let domain = |e2| Domain::new(e2, low * (1.0 - u), high * (1.0 + u));
        let domain = match e2 {
            E2::Constant(e2) => domain(e2),
            E2::Between([low, high]) => {
                domain(Ball::ZERO).with_e2([low - u * low.abs(), high + u * high.abs()])
            }
        };
        let epsilon = domain.largest_e2() * domain.highest();
        // The leading term. It only decides how fine the fit gets, not what is proven.
        let size = match request.quantity() {
            Quantity::H | Quantity::W => domain.largest_e2() / 2.0,
            Quantity::CosDelta => epsilon * epsilon / 8.0,
            Quantity::PhiPow(power) => epsilon.powi(power as i32),
            _ => epsilon,
        };
        let negligible = (u * size / 4.0).max(1e-30);
        let needed = match tolerance {
            Tolerance::Within(limit) => limit.min(1e-3).max(4.0 * negligible),
            Tolerance::Full => 4.0 * negligible,
        };
        let series =
            Convergent::new(domain, Target::Paper(request.quantity()), needed, request.precision)?;
        (high <= MAX_VARRHO).then_some(Self { domain, series, negligible })
    }

    pub fn cheapest(
        &self,
        request: &SeriesRequest,
        tolerance: Tolerance,
    ) -> Result<Option<(Function, f64)>, Error> {
        let is_angle = request.form == Form::Fourier && request.quantity() == Quantity::Phi;
        let weight = if is_angle { Weight::SinCos } else { Weight::One };
        let series = self.series.fit(weight);
        let errors = series.errors();
        // The error without any term bounds the series, and every polynomial fitted to it.
        let remainders: Vec<_> =
            (0..=MAX_ORDER).map(|power| Joint::remainder(errors[0], power)).collect();

        let budget = Budget { tolerance, negligible: self.negligible };
        let draft = |terms: usize, power: Option<usize>| {
            let graph = Graph::new(request.precision);
            let Arguments { sin, cos, varrho, count } = Arguments::new(&graph, request.form);
            let varrho =
                varrho.within(self.domain.centre - self.domain.half_width, self.domain.highest());
            let (one, largest) = (Factor::fixed(&graph, Ball::ONE), self.domain.largest_e2());
            let e2 = self.domain.e2_varies().then(|| graph.input(count).within(-largest, largest));
            let value = Centred::new(&self.domain, sin * sin, varrho, one, e2)
                .polynomial(&series.powers(terms), one);
            // `gain` is how much an error in the series can grow on its way to the result.
            let (outputs, gain, remainder) = match (power, cos) {
                (Some(power), _) => {
                    (Joint::new(sin * sin, value, power).values().into(), 1.12, remainders[power])
                }
                // A rounded (cos ψ, sin ψ) is not quite on the circle.
                (_, Some(cos)) if is_angle => (
                    vec![value * (sin * cos)],
                    1.0,
                    errors[0] * (4.0 * request.precision.unit_roundoff()),
                ),
                _ => (vec![value], 1.0, Bound::ZERO),
            };
            let rounding = Rounding::of(&graph);
            let fixed =
                remainder + Bound::largest(outputs.iter().map(|&output| rounding.absolute(output)));
            let code = Function {
                program: graph.program(count + usize::from(e2.is_some()), &outputs),
                terms,
                max_error: None,
            };
            Draft { code, bound: Box::new(move |[error]| fixed + error * gain) }
        };
        let with_power = |power| {
            budget
                .spend([errors], |[terms]| draft(terms, power))
                .map(|choice| (choice.code, choice.bound))
        };

        let Output::SinCos(given) = request.output else { return Ok(with_power(None)) };
        let allowed = match tolerance {
            Tolerance::Within(limit) => (limit / 2.0).max(self.negligible),
            Tolerance::Full => self.negligible,
        };
        let needed =
            remainders.partition_point(|remainder| !remainder.is_within(allowed)).min(MAX_ORDER);
        match given.map(|power| (power, with_power(Some(power)))) {
            None => Ok(with_power(Some(needed))),
            Some((power, None)) if power < needed && remainders[needed].is_within(allowed) => {
                Err(Error::PowerTooLow { needed })
            }
            Some((_, found)) => Ok(found),
        }
    }
}
