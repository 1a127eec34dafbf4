//! ECEF to latitude, longitude and height.
//!
//! The latitude is the angle of (p, (1 + T) z), where one polynomial gives T = tan φ/tan ψ − 1.

use super::chart::Chart;
use super::kernel::Kernel;
use super::lever_arms::LeverArms;
use super::method::Method;
use super::region::Region;
use crate::bound::Bound;
use crate::graph::{Graph, Rounding};
use crate::plan::budget::{Budget, Draft};
use crate::plan::formula::angle::{Sector, arctangent_fit, sector_error};

pub(super) fn plan(region: &Region, chart: &dyn Chart, budget: Budget) -> Option<Kernel> {
    let (arctangent, (tangent, t_scale)) = (arctangent_fit(), chart.tangent_fit());
    let errors =
        [arctangent.errors(), arctangent.errors(), tangent.errors(), chart.height_fit().errors()];
    let choice = budget.spend(errors, |[lat_terms, lon_terms, t_terms, h_terms]| {
        let graph = Graph::new(region.precision);
        let (located, [t, lifted]) = chart.height_and_tangent(&graph, [h_terms, t_terms]);
        let ([x, y], z) = ([0, 1].map(|i| located.point.given[i]), located.point.along);
        let lon = Sector::of_longitude(x, y).angle((&arctangent, lon_terms), y);
        let p = located.point.across_squared.sqrt();
        let lat = Sector::of_latitude(p.restarted().within(0.0, f64::MAX), lifted.restarted())
            .angle((&arctangent, lat_terms), z);

        let (rounding, arms, u) =
            (Rounding::of(&graph), chart.lever_arms(), region.precision.unit_roundoff());
        let proof = Proof {
            arms,
            height_rounding: rounding.absolute(located.height),
            // A relative error in either leg turns the angle by at most half as much.
            lat_rounding: rounding.absolute(lat)
                + (rounding.relative(p) + u) / 2.0
                + sector_error(region.precision, 2)
                + arms.underflow,
            lon_rounding: rounding.absolute(lon) + sector_error(region.precision, 4),
            // `lifted` may take T through one more rounded product than `t` does.
            t_rounding: rounding.absolute(t) + rounding.magnitude(t) * (2.0 * u),
            lowest_t: region.e2.value().min(0.0) * arms.varrho,
            t_scale,
            t_peak: tangent.unweighted_peak(),
        };
        Draft::new(located.program(&[lat, lon, located.height]), move |fits| {
            proof.position_error(fits)
        })
    })?;
    let polynomials = ["atan for latitude", "atan for longitude", "tan φ/tan ψ", "h"];
    Some(Kernel::new(Method::Geodetic, polynomials, choice))
}

/// What the bound needs to know of the code.
struct Proof {
    arms: LeverArms,
    height_rounding: Bound,
    lat_rounding: Bound,
    lon_rounding: Bound,
    t_rounding: Bound,
    lowest_t: f64,
    /// The error of T's fit, times this, bounds sin ψ cos ψ ΔT.
    t_scale: f64,
    /// Times this as well, it bounds ΔT.
    t_peak: f64,
}

impl Proof {
    /// Error proof, §7: the errors up, north and east are at right angles.
    fn position_error(&self, [lat_fit, lon_fit, t_fit, h_fit]: [Bound; 4]) -> Bound {
        let arms = self.arms;
        let up = arms.height_error(self.height_rounding, h_fit);
        let [from_fit, from_rounding] = self.latitude_errors_from_t(t_fit);
        let others = self.lat_rounding + lat_fit + from_rounding;
        // For the fit, the lever arm is ρ itself but for what the errors add to it.
        let added = up + (from_fit + others) * arms.curvature_slope;
        let north = arms.angle(up) * others + (added + arms.a / arms.varrho) * from_fit;
        let east = arms.angle(up) * (self.lon_rounding + lon_fit);
        up.hypot(north).hypot(east)
    }

    /// §7: |tan Δφ| ≤ |sin ψ cos ψ ΔT|/least², where `least` is below 1 + T, true or computed.
    fn latitude_errors_from_t(&self, t_fit: Bound) -> [Bound; 2] {
        let t_error = t_fit * self.t_peak * self.t_scale + self.t_rounding;
        let least = 1.0 + self.lowest_t - t_error.or_infinite();
        [t_fit * self.t_scale, self.t_rounding / 2.0].map(|error| error / least / least)
    }
}
