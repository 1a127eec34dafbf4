//! p2e's conversions on WGS 84.

use p2e::prelude::*;
use p2e::{Ellipsoid, Wgs84};
use p2e_oracle::Body;
use rayon::prelude::*;

use crate::case::Comparison::{SpeedOver, TimeOf};
use crate::case::{Case, Comparison, POINTS, geodetic_error, points, positions};
use crate::limits::FLOOR;

/// The start of the names of the cases that the plot joins into a curve.
pub const CURVE: &str = "geodetic_columns, tol = ";
pub const OLSON: &str = "dis-rs (Olson)";
pub const OLSON_ON_ORBITS: &str = "dis-rs (Olson), orbits";
pub const GEOGRAPHICLIB: &str = "GeographicLib";

const FULL: &str = "geodetic_columns, tol = full";
const OVER_OLSON: Comparison = SpeedOver(&[OLSON]);

macro_rules! model {
    ($($keys:tt)*) => {{
        p2e::ellipsoid!(struct Model, WGS84, height = -5e3..=100e3, $($keys)*);
        Model
    }};
}

macro_rules! curve {
    ($points:expr, $($tol:tt),*) => {
        [$(geodetic(&format!("{CURVE}{}", stringify!($tol)), model!(tol = $tol), $points).compared(OVER_OLSON)),*]
    };
}

pub fn cases() -> Vec<Case> {
    let (points, full) = (points(), model!(tol = full));
    let height_error = |point, [height]: [f64; 1]| Body::wgs84().truth(point).height_error(height);
    let ecef_error = |position, point| Body::wgs84().ecef_error(position, point);
    let run_time = Ellipsoid::from_inverse_flattening(6378137.0, 298.257223563).unwrap();
    let singles: Vec<_> = points.iter().map(|point| point.map(|x| x as f32)).collect();

    let mut cases = Vec::from(curve!(&points, 10, 0.1, 1e-3, 1e-5, 1e-7));
    cases.extend([
        geodetic(FULL, full, &points).compared(OVER_OLSON),
        geodetic("Wgs84 columns", Wgs84, &points).compared(OVER_OLSON),
        Case::each(
            "geodetic, one point a call, tol = full",
            &points,
            move |point| full.geodetic(point),
            row_error,
        )
        .compared(OVER_OLSON),
        Case::rows(
            "geodetic_slice, tol = full",
            &points,
            move |points, out| full.geodetic_slice(points, out).unwrap(),
            row_error,
        )
        .compared(TimeOf(FULL)),
        Case::rows(
            "geodetic_slice, tol = 1e-3",
            &points,
            |points, out| model!(tol = 1e-3).geodetic_slice(points, out).unwrap(),
            row_error,
        )
        .compared(TimeOf("geodetic_columns, tol = 1e-3")),
        Case::columns(
            "height_columns, tol = 1e-3",
            &points,
            |xyz, [out]| model!(tol = 1e-3).height_columns(xyz, out).unwrap(),
            height_error,
        )
        .compared(TimeOf(FLOOR)),
        nvector("nvector_columns, tol = 5e-3", model!(tol = 5e-3), &points),
        nvector("nvector_columns, tol = 1e-7", model!(tol = 1e-7), &points),
        geodetic("geodetic_columns, f32, tol = full", model!(tol = full, ty = f32), &singles)
            .compared(SpeedOver(&[FULL])),
        Case::columns(
            "ecef_columns, tol = full",
            &positions(),
            move |positions, out| full.ecef_columns(positions, out).unwrap(),
            ecef_error,
        )
        .compared(TimeOf(FULL)),
        geodetic("1% out of range, tol = full", full, &with_outliers(&points))
            .compared(TimeOf(FULL)),
        geodetic("run-time Ellipsoid, columns", run_time, &points)
            .compared(SpeedOver(&[GEOGRAPHICLIB])),
        Case::each(
            "run-time Ellipsoid, one point a call",
            &points,
            move |point| run_time.geodetic(point),
            row_error,
        )
        .compared(SpeedOver(&[GEOGRAPHICLIB])),
        Case::columns(
            "run-time Ellipsoid, ecef_columns",
            &positions(),
            move |positions, out| run_time.ecef_columns(positions, out).unwrap(),
            ecef_error,
        ),
    ]);
    cases.extend(orbits().map(|orbits| {
        geodetic("Wgs84 columns, orbits", Wgs84, &orbits).compared(SpeedOver(&[OLSON_ON_ORBITS]))
    }));
    cases.extend(sizes(full, &points));
    cases
}

/// Short batches, long ones, and threads.
fn sizes(
    model: impl Geodesy<Float = f64> + Copy + Sync + 'static,
    points: &[[f64; 3]],
) -> Vec<Case> {
    const ONE_THREAD: &str = "10⁷ rows, one thread, tol = full";
    let rows = move |points: &[_], out: &mut [_]| model.geodetic_slice(points, out).unwrap();
    let in_parallel = move |points: &[_], out: &mut [_]| {
        points
            .par_chunks(16_384)
            .zip(out.par_chunks_mut(16_384))
            .for_each(|(points, out)| rows(points, out))
    };
    let many = |count: usize| points.iter().copied().cycle().take(count).collect::<Vec<_>>();

    let mut cases = Vec::from([1, 2, 3, 4, 5, 8, 16].map(|size| {
        let in_batches = move |points: &[_], out: &mut [_]| {
            points
                .chunks(size)
                .zip(out.chunks_mut(size))
                .for_each(|(points, out)| rows(points, out))
        };
        Case::rows(&format!("batches of {size}, tol = full"), points, in_batches, row_error)
            .compared(OVER_OLSON)
    }));
    cases.extend([
        geodetic("10⁶ points, tol = full", model, &many(1_000_000)).compared(TimeOf(FULL)),
        geodetic("10⁷ points, tol = full", model, &many(10_000_000)).compared(TimeOf(FULL)),
        Case::rows(ONE_THREAD, &many(10_000_000), rows, row_error),
        Case::rows("10⁷ rows, rayon, tol = full", &many(10_000_000), in_parallel, row_error)
            .compared(SpeedOver(&[ONE_THREAD])),
    ]);
    cases
}

fn row_error(point: [f64; 3], g: Geodetic) -> f64 {
    geodetic_error(point, [g.lat, g.lon, g.height])
}

fn geodetic<M: Geodesy<Float: Into<f64> + 'static> + 'static>(
    name: &str,
    model: M,
    points: &[[M::Float; 3]],
) -> Case {
    Case::columns(
        name,
        points,
        move |xyz, out| model.geodetic_columns(xyz, out).unwrap(),
        geodetic_error,
    )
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

/// The x, y and z of the CSV file that `P2E_ORBITS` names, if it is set.
pub fn orbits() -> Option<Vec<[f64; 3]>> {
    #[derive(serde::Deserialize)]
    struct Position {
        x: f64,
        y: f64,
        z: f64,
    }
    let mut reader = csv::Reader::from_path(std::env::var_os("P2E_ORBITS")?)
        .expect("P2E_ORBITS names a readable file");
    Some(
        reader
            .deserialize()
            .map(|row| row.map(|Position { x, y, z }| [x, y, z]).expect("a row with x, y and z"))
            .collect(),
    )
}
