//! The height or the distance alone.

use super::kernel::{Kernel, kernel};
use super::polar::{Division, Polar};
use super::region::Region;
use super::request::Space;
use crate::bound::Bound;
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};

pub(super) fn plan(region: &Region, space: Space, budget: Budget) -> Option<Kernel> {
    let choice = budget.spend([region.height().errors()], |[h_terms]| {
        let graph = Graph::new(region.precision);
        let polar = Polar::new(&graph, region, space, Division::ByRho, h_terms);
        let height_error = polar.height_error(region, &Rounding::of(&graph));
        Draft {
            code: polar.pipeline(&[polar.height]),
            bound: Box::new(move |[h_fit]: [Bound; 1]| height_error(h_fit)),
        }
    })?;
    Some(kernel(space.range_key(), ["h"], choice))
}
