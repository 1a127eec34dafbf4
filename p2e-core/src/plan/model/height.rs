//! The height or the distance alone.

use super::chart::Chart;
use super::kernel::{Kernel, kernel};
use super::region::Region;
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};

pub(super) fn plan(region: &Region, chart: &dyn Chart, budget: Budget) -> Option<Kernel> {
    let choice = budget.spend([chart.height_fit().errors()], |[h_terms]| {
        let graph = Graph::new(region.precision);
        let located = chart.height(&graph, h_terms);
        let height_error = located.height_error(chart.levers(), &Rounding::of(&graph));
        Draft {
            code: located.program(&[located.height]),
            bound: Box::new(move |[h_fit]| height_error(h_fit)),
        }
    })?;
    Some(kernel(region.space.range_key(), ["h"], choice))
}
