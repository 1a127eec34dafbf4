//! A series economised to a tolerance, over a range of ϱ.

use num_rational::BigRational;
use num_traits::Signed;

use super::arguments::Arguments;
use super::joint::Joint;
use super::request::{Function, Output, SeriesRequest};
use crate::ball::Ball;
use crate::bound::Bound;
use crate::fit::{Convergent, Domain, Target, Weight};
use crate::graph::{Graph, Rounding};
use crate::number::{round_up, to_f64};
use crate::plan::budget::{Budget, Draft, Tolerance, last_working};
use crate::plan::formula::polynomial::Centred;
use crate::{Error, Form, MAX_ORDER, Quantity};

/// Far beyond where any series of interest converges, and small enough for `f32`.
const MAX_VARRHO: f64 = 1e9;

pub(super) fn plan(
    request: &SeriesRequest,
    tolerance: Tolerance,
    varrho: &[BigRational; 2],
    e2: &BigRational,
) -> Result<Function, Error> {
    if varrho[0] > varrho[1] {
        return Err(Error::EmptyRange);
    }
    if varrho[0].is_negative() {
        return Err(Error::NegativeVarrho);
    }
    let (e2, [low, high]) = (Ball::from(e2), varrho.each_ref().map(to_f64));
    let (function, bound) = tolerance.meet(|tolerance| {
        let up_to = |high: f64| Fit::new(request, e2, [low.min(high), high], tolerance);
        let fit = up_to(high).ok_or_else(|| {
            match last_working(0.0, high.min(MAX_VARRHO), 48, |high| up_to(high).is_some()) {
                0.0 => Error::TooEccentric,
                largest => Error::VarrhoTooLarge { largest: -round_up(-largest, 3) },
            }
        })?;
        fit.cheapest(request, tolerance)
    })?;
    Ok(Function { max_error: Some(bound), ..function })
}

struct Fit {
    domain: Domain,
    series: Convergent,
    /// An error that rounding hides.
    negligible: f64,
}

impl Fit {
    fn new(
        request: &SeriesRequest,
        e2: Ball,
        [low, high]: [f64; 2],
        tolerance: Tolerance,
    ) -> Option<Self> {
        let u = request.precision.unit_roundoff();
        let domain = Domain::new(e2, low * (1.0 - u), high * (1.0 + u));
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

    fn cheapest(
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
            let value = Centred::new(&self.domain, sin * sin, varrho, Ball::ONE)
                .polynomial(&series.powers(terms), Ball::ONE);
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
            let code = Function { program: graph.program(count, &outputs), terms, max_error: None };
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
