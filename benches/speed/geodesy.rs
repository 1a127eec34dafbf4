//! The models on WGS 84, and the ways to time one.

use p2e::prelude::*;

use crate::case::Comparison::SpeedOver;
use crate::case::{Case, Comparison, Group, geodetic_error, points};

pub const OLSON: &str = "dis-rs (Olson)";
pub const OLSON_ON_ORBITS: &str = "dis-rs (Olson), orbits";
pub const OLSON_ON_THE_TRACK: &str = "dis-rs (Olson), track";
pub const OLSON_IN_A_CHAIN: &str = "dis-rs (Olson), chain";
pub const OVER_OLSON: Comparison = SpeedOver(OLSON);
pub const FULL: &str = "columns, tol = full";
pub const MILLIMETRE: &str = "columns, tol = 1e-3";

macro_rules! models {
    ($($name:ident: $tol:tt),*) => {
        $(p2e::ellipsoid!(pub struct $name, WGS84, height = -5e3..=100e3, tol = $tol);)*

        /// A case at each tolerance, for the plot.
        pub fn curve(group: Group) -> Vec<Case> {
            let points = points();
            let cases = [$((stringify!($tol), match group {
                Group::OnePoint => one_point(concat!("one point, tol = ", stringify!($tol)), $name, &points),
                _ => columns(concat!("columns, tol = ", stringify!($tol)), $name, &points),
            })),*];
            cases.map(|(tol, case)| case.compared(OVER_OLSON).plotted(group, tol)).into()
        }
    };
}
models!(Coarse: 10, Millimetre: 1e-3, Fine: 1e-6, Full: full);

pub fn row_error(point: [f64; 3], g: Geodetic) -> f64 {
    geodetic_error(point, [g.lat, g.lon, g.height])
}

pub fn one_point(
    name: &str,
    model: impl Geodesy<Float = f64> + 'static,
    points: &[[f64; 3]],
) -> Case {
    Case::each(name, points, move |point| model.geodetic(point), row_error)
}

pub fn columns<M: Geodesy<Float: Into<f64> + 'static> + 'static>(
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
