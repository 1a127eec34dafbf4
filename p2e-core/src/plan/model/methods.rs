//! One kernel for each method, within one tolerance.

use super::kernel::{Kernel, Model};
use super::region::Region;
use super::request::{ModelRequest, Space};
use super::{ecef, geodetic, height, normal};
use crate::Error;
use crate::plan::budget::{Budget, Tolerance};

type Planner = fn(&Region, Space, Budget) -> Option<Kernel>;

/// The other kernels stay within this factor of the main one's bound, so that the model's bound is
/// not far above what a user of the main one sees.
const SPREAD: f64 = 1.25;

/// The main kernel first.
fn planners(space: Space) -> &'static [Planner] {
    match space {
        Space::Plane => &[normal::plan, height::plan],
        Space::Solid => &[geodetic::plan, normal::plan, height::plan, ecef::plan],
    }
}

/// `too_deep` gives the error if the series converge too slowly for a tolerance.
pub(super) fn plan(
    request: &ModelRequest,
    too_deep: impl Fn(Tolerance) -> Error,
) -> Result<Model, Error> {
    let (kernels, max_error) = request.tolerance.meet(|tolerance| {
        let region = Region::new(request, tolerance)?.ok_or_else(|| too_deep(tolerance))?;
        Ok(kernels(&region, request.space, tolerance))
    })?;
    Ok(Model { kernels, max_error })
}

fn kernels(region: &Region, space: Space, tolerance: Tolerance) -> Option<(Vec<Kernel>, f64)> {
    let negligible = region.precision.negligible();
    let run =
        |planner: Planner, tolerance| planner(region, space, Budget { tolerance, negligible });
    let (&main, others) = planners(space).split_first()?;
    let mut kernels = vec![run(main, tolerance)?];
    let preferred = match tolerance {
        Tolerance::Within(limit) => Tolerance::Within(limit.min(SPREAD * kernels[0].bound)),
        Tolerance::Full => Tolerance::Full,
    };
    for &planner in others {
        kernels.push(run(planner, preferred).or_else(|| run(planner, tolerance))?);
    }
    let bound = kernels.iter().map(|kernel| kernel.bound).max_by(f64::total_cmp)?;
    Some((kernels, bound))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::bound::{Certificate, REFUSED};
    use crate::plan::tests::{TOLERANCES, near_the_ground};

    /// One planner that notices must not cover for another that does not.
    #[test]
    fn each_planner_fails_with_each_certificate_that_it_rests_on() {
        use Certificate::{ChebyshevTail, Root, Rounding, TaylorTail};
        let cases: [(Planner, &[Certificate]); 4] = [
            (geodetic::plan, &[Root, ChebyshevTail, TaylorTail, Rounding]),
            (normal::plan, &[Root, ChebyshevTail, TaylorTail, Rounding]),
            (height::plan, &[Root, ChebyshevTail, Rounding]),
            (ecef::plan, &[TaylorTail, Rounding]),
        ];
        for (planner, certificates) in cases {
            for tolerance in TOLERANCES {
                let request = near_the_ground(Space::Solid, tolerance);
                for refused in certificates.iter().copied().map(Some).chain([None]) {
                    REFUSED.set(refused);
                    let region = Region::new(&request, tolerance).unwrap().unwrap();
                    let budget = Budget { tolerance, negligible: request.precision.negligible() };
                    let kernel = planner(&region, Space::Solid, budget);
                    assert_eq!(kernel.is_some(), refused.is_none(), "{refused:?}, {tolerance:?}");
                }
            }
        }
    }
}
