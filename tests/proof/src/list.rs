//! The programs that are checked.

use p2e::Wgs84;
use p2e::prelude::*;
use p2e_core::compiler::*;
use p2e_core::{BigRational, Form, Quantity, parse_decimal};

use crate::code::Code;
use crate::evaluation::witness;
use crate::interval::Interval;
use crate::model::{Model, assert_covers, confirm_kernel};
use crate::shape::Body;
use crate::{kernels, rounding};

pub fn number(text: &str) -> BigRational {
    parse_decimal(&text.replace(' ', "")).unwrap()
}

/// The shape with this a and 1/f, as the planner takes it and as the checks do.
fn shape(a: &str, inv_f: &str) -> (Shape, Body) {
    let f = Interval::from(&number(inv_f)).pow(-1);
    let body = Body { a: (&number(a)).into(), e2: (-&f + 2.0) * f, lowest_e2: None };
    (Shape::new(number(a), Flatness::InverseFlattening, number(inv_f)).unwrap(), body)
}

/// The outputs of a compiled method, for one point and for a batch of it.
macro_rules! results {
    ($model:ident.$one:ident.$many:ident($input:expr), $result:pat => $fields:expr) => {{
        let (input, batch) = ($input, $model.$many(0..99, |_| $input));
        let results = batch.map(|(_, result)| result).chain([$model.$one(input)]);
        results.map(|$result| $fields.map(Into::into).to_vec()).collect()
    }};
}

fn solid<T: p2e::Float + Into<f64>>(
    model: impl Geodesy<Float = T>,
    method: Method,
    p: &[T],
) -> Vec<Vec<f64>> {
    let (point, position) = ([p[0], p[1], p[2]], Geodetic { lat: p[0], lon: p[1], height: p[2] });
    match method {
        Method::Geodetic => {
            results!(model.geodetic.geodetic_iter(point), g => [g.lat, g.lon, g.height])
        }
        Method::Nvector => {
            results!(model.nvector.nvector_iter(point), v => [v.n[0], v.n[1], v.n[2], v.height])
        }
        Method::Height => results!(model.height.height_iter(point), height => [height]),
        Method::Ecef => results!(model.ecef.ecef_iter(position), point => point),
        Method::Nearest | Method::Distance => panic!("{method:?} is for the plane"),
    }
}

fn plane(model: impl Proximity<Float = f64>, method: Method, p: &[f64]) -> Vec<Vec<f64>> {
    let point = [p[0], p[1]];
    match method {
        Method::Nearest => {
            results!(model.nearest.nearest_iter(point), n => [n.point[0], n.point[1], n.normal[0], n.normal[1], n.distance])
        }
        Method::Distance => results!(model.distance.distance_iter(point), distance => [distance]),
        _ => panic!("{method:?} is for space"),
    }
}

/// Each row is declared with the real macro, and planned again from the same words.
macro_rules! models {
    ($($name:ident: $kind:ident, $a:literal, $inv_f:literal, $key:ident = $low:literal..=$high:literal, $tol:tt, $ty:ident;)*) => {$(
        pub mod $name {
            use super::*;

            p2e::$kind!(struct Compiled, a = $a, inv_f = $inv_f, $key = $low..=$high, tol = $tol, ty = $ty);

            pub fn model() -> Model {
                let (shape, body) = shape(stringify!($a), stringify!($inv_f));
                let request = ModelRequest {
                    space: models!($kind, Space::Solid, Space::Plane),
                    shape,
                    heights: [stringify!($low), stringify!($high)].map(number),
                    tolerance: stringify!($tol).parse().map_or(Tolerance::Full, Tolerance::Within),
                    precision: if size_of::<$ty>() == 4 { Precision::Single } else { Precision::Double },
                };
                Model::new(&request, body, Compiled::MAX_ERROR, |method, point| {
                    let point: Vec<_> = point.iter().map(|&x| x as $ty).collect();
                    models!($kind, solid, plane)(Compiled, method, &point)
                })
            }

            #[test]
            fn is_confirmed() {
                model().confirm();
            }
        }
    )*};
    (ellipsoid, $solid:expr, $plane:expr) => { $solid };
    (ellipse, $solid:expr, $plane:expr) => { $plane };
}

models! {
    millimetre: ellipsoid, 6378137, 298.257223563, height = -5e3..=100e3, 1e-3, f64;
    full_near_the_ground: ellipsoid, 6378137, 298.257223563, height = 0..=9e3, full, f64;
    single_precision: ellipsoid, 6378137, 298.257223563, height = -5e3..=100e3, full, f32;
    prolate: ellipsoid, 1000, -50, height = -100..=2000, 1e-6, f64;
    saturn: ellipsoid, 60268e3, 10.208, height = -1000e3..=5000e3, 1e-3, f64;
    lens: ellipse, 1, 50, distance = -0.2..=0.5, 1e-9, f64;
    thin_lens: ellipse, 1.9, 50, distance = -0.01..=0.01, full, f64;
}

#[test]
fn wgs84() {
    let heights = Wgs84.model().heights.map(|x| BigRational::from_float(x).unwrap());
    let request = ModelRequest {
        space: Space::Solid,
        shape: Shape::named("WGS84").unwrap(),
        heights,
        tolerance: Tolerance::Full,
        precision: Precision::Double,
    };
    let (_, body) = shape("6378137", "298.257223563");
    Model::new(&request, body, Wgs84::MAX_ERROR, |method, point| solid(Wgs84, method, point))
        .confirm();
}

#[test]
fn the_list_has_every_chart() {
    let charts = |model: Model| model.kernels.into_iter().map(|(_, code)| code.chart);
    assert!(charts(millimetre::model()).any(|chart| chart.contains_key("top")));
    assert!(
        charts(saturn::model())
            .any(|chart| chart.get("shear").is_some_and(|shear| shear[0] != 0.0))
    );
}

fn any_shape(highest_e2: Interval) -> Body {
    Body { a: 1.0.into(), e2: highest_e2, lowest_e2: Some(0.0.into()) }
}

/// As slices take it, with its table.
#[test]
fn a_series_for_a_range_of_e2() {
    let (varrho, e2) = (["0.1", "1.01"].map(number), ["0", "0.012"].map(number));
    let (body, range) = (any_shape((&e2[1]).into()), Interval::from(&varrho[0]).hull(&varrho[1]));
    let (tolerance, e2) = (Tolerance::Within(1e-13), Eccentricity::Range(e2));
    let request = SeriesRequest {
        output: Output::Single(Quantity::H),
        form: Form::SinPower,
        truncation: Truncation::Tolerance { tolerance, varrho, e2 },
        precision: Precision::Double,
    };
    let Function { program, max_error, .. } = request.plan().unwrap();
    let evidence = Evidence::take().into_iter().rfind(|draft| draft.program == program).unwrap();
    let Hoisted { table, programs } = Hoisted::new(&[program], 2);
    let code = Code::new(&programs[0], Some(&table), &evidence);
    assert_covers(
        max_error.unwrap(),
        &kernels::series_error(&code, &body, range),
        "the series' bound",
    );
    witness(&code, &[vec![0.0, 0.1, 0.0], vec![-0.3, 0.7, 0.004], vec![1.0, 1.01, 0.012]]);
    rounding::confirm(&code);
}

/// They have no `MAX_ERROR`. Each fit must be within a quarter of a rounding.
fn confirm_run_time_shape(space: Space) {
    // At full precision each method has one draft, which is its kernel before hoisting.
    let (AnyShape { table, kernels }, drafts) = (AnyShape::plan(space).unwrap(), Evidence::take());
    assert_eq!(drafts.len(), kernels.len());
    for (kernel, evidence) in kernels.iter().zip(drafts) {
        let code = Code::new(&kernel.program, Some(&table), &evidence);
        assert!(code.fits.iter().all(|&fit| fit <= code.unit_roundoff() / 4.0));
        confirm_kernel(kernel, &code, &any_shape(AnyShape::HIGHEST_E2.into()), [0.0, 1.0]);
    }
}

#[test]
fn the_run_time_ellipsoid() {
    confirm_run_time_shape(Space::Solid);
}

#[test]
fn the_run_time_ellipse() {
    confirm_run_time_shape(Space::Plane);
}
