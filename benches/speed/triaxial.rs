//! Axes of 1, 0.95 and 0.9, beside an `Ellipsoid` with f = 0.1 and a textbook bisection.

use p2e::prelude::*;
use p2e::{Ellipsoid, Triaxial};
use p2e_oracle::{Body, Real, Solid, ThreeAxes, difference};

use crate::case::Comparison::TimeOf;
use crate::case::{Case, POINTS};

const AXES: [f64; 3] = [1.0, 0.95, 0.9];
const ONE_POINT: &str = "f = 0.1, one point";
const ROWS: &str = "f = 0.1, rows";

pub fn cases() -> Vec<Case> {
    let (body, [a, b, c]) = (ThreeAxes(AXES), AXES);
    let positions = Body::random_positions(-0.2..=0.5, POINTS, 9);
    let points: Vec<_> =
        positions.into_iter().map(|position| body.ecef(position).map(|x| x.0)).collect();
    let (model, flat) =
        (Triaxial::from_axes(a, b, c).unwrap(), Ellipsoid::from_flattening(a, 0.1).unwrap());
    let error = move |point: [f64; 3], g: Geodetic| {
        difference(g.height, body.normal_and_height(point.map(Real::from)).1)
    };
    let flat_rows = move |points: &[_], out: &mut [_]| flat.geodetic_slice(points, out).unwrap();
    vec![
        Case::timed(ONE_POINT, &points, move |point| flat.geodetic(point))
            .compared(TimeOf(ONE_POINT)),
        Case::each("Triaxial, one point", &points, move |point| model.geodetic(point), error)
            .compared(TimeOf(ONE_POINT)),
        Case::each("bisection on three axes", &points, bisect, error).compared(TimeOf(ONE_POINT)),
        Case { error: None, ..Case::rows(ROWS, &points, flat_rows, |_, _| 0.0) }
            .compared(TimeOf(ROWS)),
        Case::rows(
            "Triaxial, rows",
            &points,
            move |points, out| model.geodetic_slice(points, out).unwrap(),
            error,
        )
        .compared(TimeOf(ROWS)),
    ]
}

/// Finds the root s of Σ (a p/(s + a² − c²))² = 1, for a point with z ≠ 0.
fn bisect(point: [f64; 3]) -> Geodetic {
    let c = AXES[2];
    let outward = |s: f64| [0, 1, 2].map(|i| point[i] / (s + (AXES[i] * AXES[i] - c * c)));
    let squared = |vector: [f64; 3]| (0..3).map(|i| (AXES[i] * vector[i]).powi(2)).sum::<f64>();
    let (mut low, mut high) = (c * point[2].abs(), squared(point).sqrt());
    while high - low > 4.0 * f64::EPSILON * high {
        let middle = 0.5 * (low + high);
        *(if squared(outward(middle)) > 1.0 { &mut low } else { &mut high }) = middle;
    }
    let s = 0.5 * (low + high);
    let [x, y, z] = outward(s);
    let across = (x * x + y * y).sqrt();
    Geodetic {
        lat: z.atan2(across),
        lon: y.atan2(x),
        height: (s - c * c) * (across * across + z * z).sqrt(),
    }
}
