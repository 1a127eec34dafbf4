//! Batches: by accuracy, by method and by size.

use p2e::Wgs84;
use p2e::prelude::*;
use p2e_oracle::Body;

use crate::case::Comparison::{SpeedOver, TimeOf};
use crate::case::{Case, Group, POINTS, points, positions};
use crate::geodesy::{FULL, Full, Millimetre, OLSON_ON_ORBITS, OVER_OLSON, columns, curve, orbits};
use crate::limits::{self, FLOOR};

pub const WGS84: &str = "columns, Wgs84";
pub const ECEF: &str = "ecef_columns, tol = full";

pub fn by_accuracy() -> Vec<Case> {
    p2e::ellipsoid!(struct Single, WGS84, height = -5e3..=100e3, tol = full, ty = f32);
    let (points, mut cases) = (points(), curve(Group::Columns));
    let singles: Vec<_> = points.iter().map(|point| point.map(|x| x as f32)).collect();
    cases.extend([
        columns(WGS84, Wgs84, &points).compared(OVER_OLSON),
        columns("columns, f32, tol = full", Single, &singles).compared(TimeOf(FULL)),
        columns("columns, 1% out of range, tol = full", Full, &with_outliers(&points))
            .compared(TimeOf(FULL)),
    ]);
    cases.extend(orbits().map(|orbits| {
        columns("columns, Wgs84, orbits", Wgs84, &orbits).compared(SpeedOver(OLSON_ON_ORBITS))
    }));
    cases
}

pub fn by_method() -> Vec<Case> {
    let points = points();
    vec![
        limits::floor(),
        Case::columns(
            "height_columns, tol = 1e-3",
            &points,
            |xyz, [out]| Millimetre.height_columns(xyz, out).unwrap(),
            |point, [height]| Body::wgs84().truth(point).height_error(height),
        )
        .compared(TimeOf(FLOOR)),
        nvector("nvector_columns, tol = 1e-3", Millimetre, &points),
        nvector("nvector_columns, tol = full", Full, &points),
        Case::columns(
            ECEF,
            &positions(),
            |positions, out| Full.ecef_columns(positions, out).unwrap(),
            |position, point| Body::wgs84().ecef_error(position, point),
        )
        .compared(TimeOf(FLOOR)),
    ]
}

fn nvector(name: &str, model: impl Geodesy<Float = f64> + 'static, points: &[[f64; 3]]) -> Case {
    let error = |point, result| Body::wgs84().truth(point).nvector_error(result);
    Case::columns(name, points, move |xyz, out| model.nvector_columns(xyz, out).unwrap(), error)
        .compared(TimeOf(FLOOR))
}

fn with_outliers(points: &[[f64; 3]]) -> Vec<[f64; 3]> {
    let mut points = points.to_vec();
    points[..POINTS.div_ceil(100)].iter_mut().for_each(|point| *point = point.map(|x| 1.1 * x));
    fastrand::Rng::with_seed(8).shuffle(&mut points);
    points
}
