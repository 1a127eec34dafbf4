//! ECEF to latitude, longitude and height.
//!
//! The latitude is the angle of (p, (1 + T) z), where one polynomial gives T = tan φ/tan ψ − 1.

use super::chart::Chart;
use super::kernel::{Kernel, kernel};
use super::region::Region;
use crate::bound::Bound;
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};
use crate::plan::formula::angle::{Sector, arctangent_fit, sector_error};

pub(super) fn plan(region: &Region, chart: &dyn Chart, budget: Budget) -> Option<Kernel> {
    let (arctangent, (tangent, t_scale)) = (arctangent_fit(), chart.tangent_fit());
    let ladders =
        [arctangent.errors(), arctangent.errors(), tangent.errors(), chart.height_fit().errors()];
    let choice = budget.spend(ladders, |[lat_terms, lon_terms, t_terms, h_terms]| {
        let graph = Graph::new(region.precision);
        let (located, [t, lifted]) = chart.height_and_tangent(&graph, [h_terms, t_terms]);
        let ([x, y], z) = ([0, 1].map(|i| located.point.given[i]), located.point.along);
        let lon = Sector::of_longitude(x, y).angle(arctangent.powers(lon_terms), y);
        let p = located.point.across_squared.sqrt();
        let lat = Sector::of_latitude(p.restarted().within(0.0, f64::MAX), lifted.restarted())
            .angle(arctangent.powers(lat_terms), z);

        let (rounding, levers, u) =
            (Rounding::of(&graph), chart.levers(), region.precision.unit_roundoff());
        let height_error = located.height_error(levers, &rounding);
        // `lifted` may take T through one more rounded product than `t` does.
        let t_rounding = rounding.absolute(t) + rounding.magnitude(t) * (2.0 * u);
        // A relative error in either leg turns the angle by at most half as much.
        let lat_rounding = rounding.absolute(lat)
            + (rounding.relative(p) + u) / 2.0
            + sector_error(region.precision, 2)
            + levers.underflow;
        let lon_rounding = rounding.absolute(lon) + sector_error(region.precision, 4);
        let (lowest_t, peak) =
            (region.e2.value().min(0.0) * levers.varrho, tangent.unweighted_peak());
        let bound = move |[lat_fit, lon_fit, t_fit, h_fit]: [Bound; 4]| {
            let up = height_error(h_fit);
            // |tan Δφ| ≤ |sin ψ cos ψ ΔT|/shrink², where `shrink` is below 1 + T, true or computed.
            let shrink = 1.0 + lowest_t - (t_fit * peak * t_scale + t_rounding).or_infinite();
            let [from_fit, from_rounding] =
                [t_fit * t_scale, t_rounding / 2.0].map(|error| error / shrink / shrink);
            let others = lat_rounding + lat_fit + from_rounding;
            // For the fit, the lever is ρ itself but for what the errors add to it.
            let added = up + (from_fit + others) * levers.curvature_slope;
            let north = levers.angle(up) * others + (added + levers.a / levers.varrho) * from_fit;
            let east = levers.angle(up) * (lon_rounding + lon_fit);
            up.hypot(north).hypot(east)
        };
        Draft { code: located.program(&[lat, lon, located.height]), bound: Box::new(bound) }
    })?;
    Some(kernel(
        "geodetic",
        ["atan for latitude", "atan for longitude", "tan φ/tan ψ", "h"],
        choice,
    ))
}
