//! Latitude, longitude and height to ECEF.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::kernel::{Kernel, kernel};
use super::levers::Levers;
use super::measures::Measures;
use super::region::Region;
use crate::ball::Ball;
use crate::bound::Bound;
use crate::graph::{Expr, Graph, Rounding};
use crate::plan::budget::{Budget, Draft};
use crate::plan::formula::angle::{SinCos, sine_and_cosine_fits};

/// The largest error in sin φ that the bound allows for.
const MAX_SINE_ERROR: f64 = 1e-3;

pub(super) fn plan(region: &Region, budget: Budget) -> Option<Kernel> {
    let [sine, cosine] = sine_and_cosine_fits();
    let (precision, levers, e2) = (region.precision, Levers::of(region), region.e2);
    let reach = 1.0 + MAX_SINE_ERROR;
    // Bounds the derivative of N, and of (1 − e²) N, by sin φ.
    let slope = e2.magnitude() * levers.a * reach * (1.0 - e2.value()).max(1.0)
        / (1.0 - e2.value() * reach * reach).min(1.0).powf(1.5);

    let ladders = [sine.errors(), cosine.errors(), sine.errors(), cosine.errors()];
    let choice =
        budget.spend(ladders, |[lat_sin_terms, lat_cos_terms, lon_sin_terms, lon_cos_terms]| {
            let graph = Graph::new(precision);
            let [low, high] =
                [-precision.above(-region.heights[0]), precision.above(region.heights[1])];
            let (lat, lon) = (graph.input(0).within(-2.0, 2.0), graph.input(1).within(-7.0, 7.0));
            let (height, measures) =
                (graph.input(2).within(low, high), Measures::new(&graph, region));
            let scale = measures.a.varying * measures.grow;
            let is_below = |value, limit: f64| Expr::less(value, graph.literal(limit));
            // A shape that varies leaves the poles to the exact solver, which puts them exactly at b.
            let steepest =
                if measures.e2.is_some() { FRAC_PI_2 } else { precision.above(FRAC_PI_2) };
            let in_range = (graph.literal(low) * scale)
                .less(height)
                .and(height.less(graph.literal(high) * scale))
                .and(is_below(lat.abs(), steepest))
                .and(is_below(lon.abs(), precision.above(TAU)));

            let lat = SinCos::of_latitude(
                lat,
                [sine.powers(lat_sin_terms), cosine.powers(lat_cos_terms)],
            );
            let lon = SinCos::of_longitude(
                lon,
                [sine.powers(lon_sin_terms), cosine.powers(lon_cos_terms)],
            );
            let sin = lat.sin.restarted().within(-reach, reach);
            let (a, one) = (graph.constant(region.a) * scale, graph.literal(1.0));
            let [minus_e2, polar_share] = match measures.e2 {
                Some(e2) => [-e2, one - e2],
                None => [-e2, Ball::ONE - e2].map(|value| graph.constant(value)),
            };
            let prime_vertical =
                if e2 == Ball::ZERO { a } else { a / (sin * sin).mul_add(minus_e2, one).sqrt() };
            let radii = [prime_vertical + height, prime_vertical.mul_add(polar_share, height)];
            let across = radii[0].restarted() * lat.cos.restarted();
            let position = [
                across * lon.cos.restarted(),
                across * lon.sin.restarted(),
                radii[1].restarted() * sin,
            ];

            let rounding = Rounding::of(&graph);
            let (lat_error, lon_error) = (lat.error(&rounding), lon.error(&rounding));
            let radius_rounding = rounding.absolute(radii[0]).max(rounding.absolute(radii[1]));
            let product_rounding =
                Bound::largest(position.map(|x| rounding.relative(x))) + levers.underflow;
            let bound = move |[lat_sin_fit, lat_cos_fit, lon_sin_fit, lon_cos_fit]: [Bound; 4]| {
                let (north, east) =
                    (lat_error(lat_sin_fit, lat_cos_fit), lon_error(lon_sin_fit, lon_cos_fit));
                let radius_error =
                    (radius_rounding + slope * north).provided(north.is_within(MAX_SINE_ERROR));
                let in_meridian = levers.angle(Bound::ZERO) * north + (north + 1.0) * radius_error;
                in_meridian + levers.angle(in_meridian) * (east + (east + 1.0) * product_rounding)
            };
            Draft {
                code: graph.program(measures.inputs, &[&position[..], &[in_range]].concat()),
                bound: Box::new(bound),
            }
        })?;
    Some(kernel(
        "ecef",
        ["sin for latitude", "cos for latitude", "sin for longitude", "cos for longitude"],
        choice,
    ))
}
