//! One kernel for each method, within one tolerance.

use super::chart::Chart;
use super::kernel::{Kernel, Model};
use super::layer::Layer;
use super::region::Region;
use super::request::{ModelRequest, Space};
use super::{ecef, geodetic, height, normal};
use crate::Error;
use crate::plan::budget::{Budget, Tolerance};

#[derive(Clone, Copy)]
enum Planner {
    Plain(fn(&Region, Budget) -> Option<Kernel>),
    /// It works in either chart.
    Charted(fn(&Region, &dyn Chart, Budget) -> Option<Kernel>),
}

impl Planner {
    /// The cheapest kernel. `full` is the best that the type gives, so there no accuracy is traded.
    fn run(
        self,
        region: &Region,
        layer: Option<&Layer<'_>>,
        tolerance: Tolerance,
    ) -> Option<Kernel> {
        let budget = Budget { tolerance, negligible: region.precision.negligible() };
        match self {
            Self::Plain(plan) => plan(region, budget),
            Self::Charted(plan) => {
                let polar = plan(region, region, budget);
                let is_as_good = |thin: &Kernel| {
                    tolerance != Tolerance::Full
                        || polar.as_ref().is_none_or(|polar| thin.bound <= polar.bound)
                };
                let thin = layer.and_then(|layer| plan(region, layer, budget)).filter(is_as_good);
                polar.into_iter().chain(thin).min_by_key(|kernel| kernel.program.cost().time())
            }
        }
    }
}

/// The other kernels stay within this factor of the main one's bound, so that the model's bound is
/// not far above what a user of the main one sees.
const SPREAD: f64 = 1.25;

/// The main kernel first.
fn planners(space: Space) -> &'static [Planner] {
    use Planner::{Charted, Plain};
    match space {
        Space::Plane => &[Plain(normal::plan), Charted(height::plan)],
        Space::Solid => &[
            Charted(geodetic::plan),
            Plain(normal::plan),
            Charted(height::plan),
            Plain(ecef::plan),
        ],
    }
}

/// `too_deep` gives the error if the series converge too slowly for a tolerance.
pub(super) fn plan(
    request: &ModelRequest,
    too_deep: impl Fn(Tolerance) -> Error,
) -> Result<Model, Error> {
    let (kernels, max_error) = request.tolerance.meet(|tolerance| {
        let region = Region::new(request, tolerance)?.ok_or_else(|| too_deep(tolerance))?;
        Ok(kernels(&region, tolerance))
    })?;
    Ok(Model { kernels, max_error })
}

pub(super) fn kernels(region: &Region, tolerance: Tolerance) -> Option<(Vec<Kernel>, f64)> {
    let layer = Layer::new(region);
    let run = |planner: Planner, tolerance| planner.run(region, layer.as_ref(), tolerance);
    let (&main, others) = planners(region.space).split_first()?;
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
        let (fitted, all) =
            ([Root, ChebyshevTail, Rounding], [Root, ChebyshevTail, TaylorTail, Rounding]);
        let certificates: [&[Certificate]; 4] = [&all, &all, &fitted, &[TaylorTail, Rounding]];
        for (planner, certificates) in planners(Space::Solid).iter().zip(certificates) {
            for tolerance in TOLERANCES {
                for refused in certificates.iter().copied().map(Some).chain([None]) {
                    REFUSED.set(refused);
                    let region = Region::new(&near_the_ground(Space::Solid, tolerance), tolerance)
                        .unwrap()
                        .unwrap();
                    let kernel =
                        planner.run(&region, Some(&Layer::new(&region).unwrap()), tolerance);
                    assert_eq!(kernel.is_some(), refused.is_none(), "{refused:?}, {tolerance:?}");
                }
            }
        }
    }
}
