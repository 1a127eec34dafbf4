//! The same points in rows and in the caller's own structs, beside columns.

use p2e::prelude::*;
use p2e_oracle::worst;

use crate::case::Comparison::TimeOf;
use crate::case::{Case, points};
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
        in_place(&points).compared(TimeOf(FULL)),
    ]
}

/// 32 bytes.
struct Return {
    position: [f64; 3],
    result: f64,
}

/// The result goes beside the position, so that every run has the same points.
fn in_place(points: &[[f64; 3]]) -> Case {
    let cloud: Vec<_> = points.iter().map(|&position| Return { position, result: 0.0 }).collect();
    let work = |cloud: &mut Vec<Return>| {
        for (point, g) in Full.geodetic_iter(cloud, |point| point.position) {
            point.result = g.lat + g.lon + g.height;
        }
    };
    let error = |cloud: &Vec<Return>| {
        Some(worst(
            Full.geodetic_iter(cloud, |point| point.position)
                .map(|(point, g)| row_error(point.position, g)),
        ))
    };
    Case::new("geodetic_iter in place, tol = full", points.len(), cloud, work, error)
}
