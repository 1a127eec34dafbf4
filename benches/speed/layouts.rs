//! The same points in rows, in the caller's own structs and in degrees, beside columns.

use p2e::prelude::*;
use p2e_oracle::{Body, worst};

use crate::batches::ECEF;
use crate::case::Comparison::TimeOf;
use crate::case::{Case, POINTS, geodetic_error, points, positions};
use crate::geodesy::{FULL, Full, MILLIMETRE, Millimetre, row_error};

pub fn cases() -> Vec<Case> {
    let points = points();
    vec![
        Case::rows(
            "rows, tol = 1e-3",
            &points,
            |points, out| Millimetre.geodetic_slice(points, out).unwrap(),
            row_error,
        )
        .compared(TimeOf(MILLIMETRE)),
        Case::rows(
            "rows, tol = full",
            &points,
            |points, out| Full.geodetic_slice(points, out).unwrap(),
            row_error,
        )
        .compared(TimeOf(FULL)),
        in_place("geodetic_iter in place, tol = full", &points).compared(TimeOf(FULL)),
        from_local_points().compared(TimeOf(FULL)),
        Case::columns(
            "geodetic_columns_degrees, tol = full",
            &points,
            |xyz, out| Full.geodetic_columns_degrees(xyz, out).unwrap(),
            |point, position| geodetic_error(point, in_radians(position)),
        )
        .compared(TimeOf(FULL)),
        Case::columns(
            "ecef_columns_degrees, tol = full",
            &positions()
                .iter()
                .map(|&[lat, lon, height]| [lat.to_degrees(), lon.to_degrees(), height])
                .collect::<Vec<_>>(),
            |positions, out| Full.ecef_columns_degrees(positions, out).unwrap(),
            |position, point| Body::wgs84().ecef_error(in_radians(position), point),
        )
        .compared(TimeOf(ECEF)),
    ]
}

fn in_radians([lat, lon, height]: [f64; 3]) -> [f64; 3] {
    [lat.to_radians(), lon.to_radians(), height]
}

/// Within some 30 km of a sensor.
fn from_local_points() -> Case {
    let frame = Full.local_frame(Geodetic::from_degrees(59.0, 18.0, 0.0));
    let local: Vec<_> =
        positions().iter().map(|&[north, east, up]| [1e4 * east, 1e4 * north, up / 10.0]).collect();
    let work = move |local: &[[f64; 3]], out: &mut [Geodetic]| {
        for (out, (_, g)) in
            out.iter_mut().zip(Full.geodetic_iter(local, |&&enu| frame.ecef_from_enu(enu)))
        {
            *out = g;
        }
    };
    Case::rows("geodetic_iter from local points, tol = full", &local, work, |enu, g| {
        row_error(frame.ecef_from_enu(enu), g)
    })
}

/// 32 bytes.
struct Return {
    position: [f64; 3],
    result: f64,
}

/// The result goes beside the position, so that every run has the same points.
pub fn in_place(name: &str, points: &[[f64; 3]]) -> Case {
    let cloud: Vec<_> = points.iter().map(|&position| Return { position, result: 0.0 }).collect();
    let work = |cloud: &mut Vec<Return>| {
        for (point, g) in Full.geodetic_iter(cloud, |point| point.position) {
            point.result = g.lat + g.lon + g.height;
        }
    };
    let error = |cloud: &Vec<Return>| {
        Some(worst(
            Full.geodetic_iter(cloud, |point| point.position)
                .take(POINTS)
                .map(|(point, g)| row_error(point.position, g)),
        ))
    };
    Case::new(name, points.len(), cloud, work, error)
}
