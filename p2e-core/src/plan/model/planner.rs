//! One kernel for each method, within one tolerance.

use super::chart::Chart;
use super::kernel::{Kernel, Plan};
use super::method::Method;
use super::region::Region;
use super::request::ModelRequest;
use super::thin::Thin;
use super::{ecef, geodetic, height, normal};
use crate::Error;
use crate::plan::budget::{Budget, Tolerance};

fn kernel(
    method: Method,
    region: &Region,
    thin: Option<&Thin<'_>>,
    tolerance: Tolerance,
) -> Option<Kernel> {
    let budget = Budget { tolerance, negligible: region.precision.negligible() };
    let in_either_chart = |plan: &dyn Fn(&dyn Chart) -> Option<Kernel>| {
        cheaper(plan(region), thin.and_then(|thin| plan(thin)), tolerance)
    };
    match method {
        Method::Geodetic => in_either_chart(&|chart| geodetic::plan(region, chart, budget)),
        Method::Height | Method::Distance => {
            in_either_chart(&|chart| height::plan(method, region, chart, budget))
        }
        Method::Nvector | Method::Nearest => normal::plan(method, region, budget),
        Method::Ecef => ecef::plan(region, budget),
    }
}

/// `full` is the best that the type gives, so there no accuracy is traded for speed.
fn cheaper(polar: Option<Kernel>, thin: Option<Kernel>, tolerance: Tolerance) -> Option<Kernel> {
    let thin = thin.filter(|thin| {
        tolerance != Tolerance::Full || polar.as_ref().is_none_or(|polar| thin.bound <= polar.bound)
    });
    polar.into_iter().chain(thin).min_by_key(|kernel| kernel.program.cost().time())
}

/// The other kernels stay within this factor of the main one's bound, so that the model's bound is
/// not far above what a user of the main one sees.
const SPREAD: f64 = 1.25;

/// `too_deep` gives the error if the series converge too slowly for a tolerance.
pub(super) fn plan(
    request: &ModelRequest,
    too_deep: impl Fn(Tolerance) -> Error,
) -> Result<Plan, Error> {
    let (kernels, max_error) = request.tolerance.meet(|tolerance| {
        let region = Region::new(request, tolerance)?.ok_or_else(|| too_deep(tolerance))?;
        Ok(kernels(&region, tolerance))
    })?;
    Ok(Plan { kernels, max_error })
}

pub(super) fn kernels(region: &Region, tolerance: Tolerance) -> Option<(Vec<Kernel>, f64)> {
    let thin = Thin::new(region);
    let run = |method, tolerance| kernel(method, region, thin.as_ref(), tolerance);
    let (&main, others) = Method::all(region.space).split_first()?;
    let mut kernels = vec![run(main, tolerance)?];
    let preferred = match tolerance {
        Tolerance::Within(limit) => Tolerance::Within(limit.min(SPREAD * kernels[0].bound)),
        Tolerance::Full => Tolerance::Full,
    };
    for &method in others {
        kernels.push(run(method, preferred).or_else(|| run(method, tolerance))?);
    }
    let bound = kernels.iter().map(|kernel| kernel.bound).max_by(f64::total_cmp)?;
    Some((kernels, bound))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bound::{Certificate, REFUSED};
    use crate::plan::Space;
    use crate::plan::tests::{TOLERANCES, near_the_ground};

    /// One planner that notices must not cover for another that does not.
    #[test]
    fn each_planner_fails_with_each_certificate_that_it_rests_on() {
        use Certificate::{ChebyshevTail, Root, Rounding, TaylorTail};
        let methods = [Space::Solid, Space::Plane]
            .into_iter()
            .flat_map(|space| Method::all(space).iter().map(move |&method| (space, method)));
        for (space, method) in methods {
            let certificates: &[Certificate] = match method {
                Method::Geodetic | Method::Nvector | Method::Nearest => {
                    &[Root, ChebyshevTail, TaylorTail, Rounding]
                }
                Method::Height | Method::Distance => &[Root, ChebyshevTail, Rounding],
                Method::Ecef => &[TaylorTail, Rounding],
            };
            for tolerance in TOLERANCES {
                for refused in certificates.iter().copied().map(Some).chain([None]) {
                    REFUSED.set(refused);
                    let region = Region::new(&near_the_ground(space, tolerance), tolerance)
                        .unwrap()
                        .unwrap();
                    let kernel =
                        kernel(method, &region, Some(&Thin::new(&region).unwrap()), tolerance);
                    assert_eq!(kernel.is_some(), refused.is_none(), "{refused:?}, {tolerance:?}");
                }
            }
        }
    }
}
