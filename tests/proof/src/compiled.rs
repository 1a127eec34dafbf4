//! Holds the code that `p2e` has compiled to the program that was checked, bit for bit.

use p2e::prelude::*;
use p2e_core::compiler::Method;

use crate::code::Code;
use crate::evaluation::computed_apart;

/// The outputs at one point, by each route.
pub type Routes = Vec<Vec<f64>>;

/// The tokens, the stages and the pairs must give the bits of the program, and NaN where its mask refuses.
pub fn assert_same(code: &Code, points: &[Vec<f64>], compiled: impl Fn(&[f64]) -> Routes) {
    let results: Vec<_> = points.iter().map(|point| (point, compiled(point))).collect();
    let agrees = |is_fused| {
        results.iter().all(|(point, routes)| {
            let values = computed_apart(code, point, is_fused);
            let is_refused = code.mask.is_some_and(|mask| values[mask] == 0.0);
            let is_same = |(&i, x): (&usize, &f64)| match is_refused {
                true => x.is_nan(),
                false => x.to_bits() == values[i].to_bits(),
            };
            routes.iter().all(|route| code.outputs.iter().zip(route).all(is_same))
        })
    };
    // A run-time shape never fuses its table.
    let machines = [[true, true], [true, false], [false, false]];
    assert!(machines.into_iter().any(agrees), "the compiled code is another program");
}

/// The outputs of a compiled method, for one point and for a batch of it.
macro_rules! results {
    ($model:ident.$one:ident.$many:ident($input:expr), $result:pat => $fields:expr) => {{
        let (input, batch) = ($input, $model.$many(0..99, |_| $input));
        let results = batch.map(|(_, result)| result).chain([$model.$one(input)]);
        results.map(|$result| $fields.map(Into::into).to_vec()).collect()
    }};
}

pub fn solid<T: p2e::Float + Into<f64>>(
    model: &impl Geodesy<Float = T>,
    method: Method,
    p: &[T],
) -> Routes {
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

pub fn plane<T: p2e::Float + Into<f64>>(
    model: &impl Proximity<Float = T>,
    method: Method,
    p: &[T],
) -> Routes {
    let point = [p[0], p[1]];
    match method {
        Method::Nearest => {
            results!(model.nearest.nearest_iter(point), n => [n.point[0], n.point[1], n.normal[0], n.normal[1], n.distance])
        }
        Method::Distance => results!(model.distance.distance_iter(point), distance => [distance]),
        _ => panic!("{method:?} is for space"),
    }
}
