//! ECEF to latitude, longitude and height.

use super::angle::{arctangent_fit, latitude, longitude, sector_error};
use super::budget::{Budget, Draft};
use super::model::{Kernel, Space, kernel};
use super::polar::Polar;
use super::region::Region;
use crate::graph::{Graph, Rounding};

pub(super) fn plan(region: &Region, space: Space, budget: Budget) -> Option<Kernel> {
    let arctangent = arctangent_fit();
    let ladders = [
        arctangent.errors(),
        arctangent.errors(),
        region.delta().errors(),
        region.height().errors(),
    ];
    let choice = budget.spend(&ladders, |terms| {
        let graph = Graph::new(region.precision);
        let polar = Polar::new(&graph, region, space, terms[3]);
        let p = polar.across_squared.sqrt().early();
        let cos = (p * polar.reciprocal).within(0.0, 1.0);
        let delta = (cos * polar.sin.abs() * polar.reciprocal)
            * polar.centred.polynomial(&region.delta().powers(terms[2]), region.a);
        let lat = latitude(
            p.restarted().within(0.0, f64::MAX),
            polar.along,
            arctangent.powers(terms[0]),
            delta,
        );
        let lon = longitude(polar.across[0], polar.across[1], arctangent.powers(terms[1]));

        let (rounding, levers) = (Rounding::of(&graph), region.levers());
        let height_error = polar.height_error(region, &rounding);
        // A relative error in p turns the angle of (p, z) by at most half as much.
        let lat_rounding = rounding.absolute(lat)
            + rounding.relative(p) / 2.0
            + sector_error(region.precision, 2)
            + levers.underflow;
        let lon_rounding = rounding.absolute(lon) + sector_error(region.precision, 4);
        let bound = move |errors: &[f64]| {
            let up = height_error(errors[3]);
            let north =
                levers.angle(up) * (lat_rounding + errors[0]) + levers.series(up) * errors[2];
            let east = levers.angle(up) * (lon_rounding + errors[1]);
            up.hypot(north).hypot(east)
        };
        Draft { code: polar.stages(&[lat, lon, polar.height]), bound: Box::new(bound) }
    })?;
    Some(kernel("geodetic", &["atan for latitude", "atan for longitude", "φ − ψ", "h"], choice))
}
