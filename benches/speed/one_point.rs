//! One call a point, as the other libraries are called.

use p2e::prelude::*;
use p2e::{Geodetic, Wgs84};

use crate::case::Comparison::{SpeedOver, TimeOf};
use crate::case::{Case, Group, points, positions, track};
use crate::geodesy::{
    Full, Millimetre, OLSON_IN_A_CHAIN, OLSON_ON_THE_TRACK, OVER_OLSON, curve, one_point,
};

pub const WGS84: &str = "one point, Wgs84";
pub const FULL: &str = "one point, tol = full";
pub const NVECTOR: &str = "nvector";

pub fn cases() -> Vec<Case> {
    let (points, track, mut cases) = (points(), track(), curve(Group::OnePoint));
    let on_sse2 =
        Case { unit: Some("SSE2"), ..one_point("one point, tol = full, SSE2", Full, &points) };
    cases.extend([one_point(WGS84, Wgs84, &points), on_sse2].map(|case| case.compared(OVER_OLSON)));
    let on_the_track = [
        one_point("track, tol = 1e-3", Millimetre, &track),
        one_point("track, tol = full", Full, &track),
        one_point("track, Wgs84", Wgs84, &track),
    ];
    cases.extend(on_the_track.map(|case| case.compared(SpeedOver(OLSON_ON_THE_TRACK))));
    let chain = Case::chain("chain, Wgs84", |point| {
        let g = Wgs84.geodetic(point);
        [g.lat, g.lon, g.height]
    });
    cases.push(chain.compared(SpeedOver(OLSON_IN_A_CHAIN)));
    cases
}

/// The other calls of `Wgs84`.
pub fn others() -> Vec<Case> {
    let points = points();
    let positions: Vec<_> =
        positions().into_iter().map(|[lat, lon, height]| Geodetic { lat, lon, height }).collect();
    let frame = Wgs84.local_frame(positions[0]);
    let cases = [
        Case::timed(NVECTOR, &points, |point| Wgs84.nvector(point)),
        Case::timed("height", &points, |point| Wgs84.height(point)),
        Case::timed("surface", &points, |point| Wgs84.surface(point)),
        Case::timed("geodetic_jacobian", &points, |point| Wgs84.geodetic_jacobian(point)),
        Case::timed("ecef", &positions, |g| Wgs84.ecef(g)),
        Case::timed("local_frame", &positions, |g| Some(Wgs84.local_frame(g))),
        Case::timed("enu", &points, move |point| frame.enu(point)),
        Case::timed("try_from_degrees", &positions, |g| {
            Geodetic::try_from_degrees(g.lat, g.lon, g.height).ok()
        }),
    ];
    cases.map(|case| case.compared(TimeOf(NVECTOR))).into()
}
