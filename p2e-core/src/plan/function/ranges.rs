//! The ranges of a `series!` with a tolerance: checking them, and finding ones that work.

use num_rational::BigRational;
use num_traits::Signed;

use super::fitted::{E2, Fit, MAX_VARRHO, Ranges};
use super::request::{Eccentricity, Function, SeriesRequest};
use crate::Error;
use crate::number::{check_e2, round_up, to_f64};
use crate::plan::budget::{Tolerance, last_working};

pub(super) fn plan(
    request: &SeriesRequest,
    tolerance: Tolerance,
    varrho: &[BigRational; 2],
    e2: &Eccentricity,
) -> Result<Function, Error> {
    let e2 = match e2 {
        Eccentricity::Constant(e2) => check_e2(e2).map(|()| E2::Constant(e2.into()))?,
        Eccentricity::Range([low, high]) if low > high => return Err(Error::EmptyRange("e2")),
        Eccentricity::Range(ends) => {
            E2::Between(ends.each_ref().map(|end| to_f64(end).clamp(-1.0, 1.0)))
        }
    };
    if matches!(e2, E2::Between([low, high]) if low == 1.0 || high == -1.0) {
        return Err(Error::EccentricityOutOfRange);
    }
    if varrho[0] > varrho[1] {
        return Err(Error::EmptyRange("varrho"));
    }
    if varrho[0].is_negative() {
        return Err(Error::NegativeVarrho);
    }
    let ranges = Ranges { varrho: varrho.each_ref().map(to_f64), e2 };
    plan_or(request, tolerance, ranges, |tolerance| {
        narrower_e2(request, tolerance, ranges)
            .unwrap_or_else(|| lower_varrho(request, tolerance, ranges))
    })
}

/// `too_wide` gives the error if the series converges too slowly for a tolerance.
fn plan_or(
    request: &SeriesRequest,
    tolerance: Tolerance,
    ranges: Ranges,
    too_wide: impl Fn(Tolerance) -> Error,
) -> Result<Function, Error> {
    let (function, bound) = tolerance.meet(|tolerance| {
        Fit::new(request, ranges, tolerance)
            .ok_or_else(|| too_wide(tolerance))?
            .cheapest(request, tolerance)
    })?;
    Ok(Function { max_error: Some(bound), ..function })
}

/// The error that names a part of the range of e², about its point nearest to 0, if any part works.
fn narrower_e2(request: &SeriesRequest, tolerance: Tolerance, ranges: Ranges) -> Option<Error> {
    let E2::Between([low, high]) = ranges.e2 else { return None };
    let nearest = 0f64.clamp(low, high);
    let up_to = |width: f64| {
        [
            round_up(nearest - width, 2).clamp(low, nearest),
            (-round_up(-nearest - width, 2)).clamp(nearest, high),
        ]
    };
    let with = |width| Ranges { e2: E2::Between(up_to(width)), ..ranges };
    let converges = |width| Fit::new(request, with(width), tolerance).is_some();
    let width = converges(0.0).then(|| last_working(0.0, 1.0, 16, converges))?;
    // Rounding grows with the range and can ask for less, which only a whole plan shows.
    let mut error = Error::TooEccentric;
    for width in [width, 0.7 * width, 0.3 * width] {
        match plan_or(request, tolerance, with(width), |_| Error::TooEccentric) {
            // Adding 0 turns −0 into 0.
            Ok(_) => return Some(Error::E2TooWide { works: up_to(width).map(|end| end + 0.0) }),
            Err(other) => error = other,
        }
    }
    Some(error)
}

fn lower_varrho(request: &SeriesRequest, tolerance: Tolerance, ranges: Ranges) -> Error {
    let [low, high] = ranges.varrho;
    let converges = |high: f64| {
        Fit::new(request, Ranges { varrho: [low.min(high), high], ..ranges }, tolerance).is_some()
    };
    match last_working(0.0, high.min(MAX_VARRHO), 48, converges) {
        0.0 => Error::TooEccentric,
        largest => Error::VarrhoTooLarge { largest: -round_up(-largest, 3) },
    }
}
