//! Each method's name as a type, and its exact form. Signs and ties are settled here.

use core::ops::{Add, Div, Mul, Sub};

use fearless_simd::Simd;

use super::foot::{Foot, Real};
use super::{Meridian, Operation, forward};
use crate::batch::{load_clamped, store_first};
use crate::float::Float;
use crate::lanes::{Arithmetic, Lanes, Mask, vectorised};

macro_rules! operations {
    ($($name:ident: $inputs:literal => $outputs:literal, $function:ident;)*) => {$(
        /// The method of this name.
        #[derive(Clone, Copy, Debug)]
        pub struct $name;

        impl Operation<$inputs, $outputs> for $name {
            fn solve(meridian: &Meridian, points: &[[f64; $inputs]], mut results: &mut [[f64; $outputs]]) {
                vectorised!(simd => {
                    let mut start = 0;
                    // The solver is one long chain, so a batch gains from several vectors in flight.
                    while points.len() - start > 2 * Real::<_, 1>::width(simd) {
                        let point = load_clamped::<_, _, $inputs, 4>(simd, &points, start, points.len());
                        store_first(&mut results, start, points.len(), nan_unless_finite(point, $function(meridian, point)));
                        start = points.len().min(start + Real::<_, 4>::width(simd));
                    }
                    while start < points.len() {
                        let point = load_clamped::<_, _, $inputs, 1>(simd, &points, start, points.len());
                        store_first(&mut results, start, points.len(), nan_unless_finite(point, $function(meridian, point)));
                        start += Real::<_, 1>::width(simd);
                    }
                });
            }
        }
    )*};
}
operations! {
    Geodetic: 3 => 3, geodetic;
    Nvector: 3 => 4, nvector;
    Height: 3 => 1, distance;
    Nearest: 2 => 5, nearest;
    Distance: 2 => 1, distance;
}

/// The method of this name.
#[derive(Clone, Copy, Debug)]
pub struct Ecef;

impl Operation<3, 3> for Ecef {
    fn solve(meridian: &Meridian, points: &[[f64; 3]], results: &mut [[f64; 3]]) {
        for (&point, result) in points.iter().zip(results) {
            *result = forward::ecef(meridian, point);
        }
    }

    fn widen<T: Float>([lat, lon, height]: [T; 3]) -> [f64; 3] {
        [forward::widen_angle(lat), forward::widen_angle(lon), height.widen()]
    }
}

#[inline(always)]
fn geodetic<S: Simd, const N: usize>(
    meridian: &Meridian,
    point: [Real<S, N>; 3],
) -> [Real<S, N>; 3] {
    let (foot, [x, y]) = (Foot::new(meridian, point), azimuth(point));
    let arguments = [foot.normal[0], mirrored(foot.normal[1], point[2]), x, y];
    let [lat, lon] = p2e_macros::angles!(arguments);
    [lat, lon, foot.distance]
}

#[inline(always)]
fn nvector<S: Simd, const N: usize>(
    meridian: &Meridian,
    point: [Real<S, N>; 3],
) -> [Real<S, N>; 4] {
    let (foot, [x, y]) = (Foot::new(meridian, point), azimuth(point));
    // On the polar axis the longitude is 0.
    let x = x.splat(0.0).less(x.abs().max(y.abs())).select(x, x.splat(1.0));
    let across = foot.normal[0] / x.mul_add(x, y * y).sqrt();
    [x * across, y * across, mirrored(foot.normal[1], point[2]), foot.distance]
}

#[inline(always)]
fn distance<S: Simd, const N: usize, const D: usize>(
    meridian: &Meridian,
    point: [Real<S, N>; D],
) -> [Real<S, N>; 1] {
    [Foot::new(meridian, point).distance]
}

#[inline(always)]
fn nearest<S: Simd, const N: usize>(
    meridian: &Meridian,
    [u, v]: [Real<S, N>; 2],
) -> [Real<S, N>; 5] {
    let (Foot { parametric: [cos, sin], normal, distance }, [a, b]) =
        (Foot::new(meridian, [u, v]), meridian.axes());
    [
        mirrored(cos * u.splat(a), u),
        mirrored(sin * v.splat(b), v),
        mirrored(normal[0], u),
        mirrored(normal[1], v),
        distance,
    ]
}

/// x and y at a scale of their own, since they can be tiny beside z.
#[inline(always)]
fn azimuth<S: Simd, const N: usize>([x, y, _]: [Real<S, N>; 3]) -> [Real<S, N>; 2] {
    let (_, scale) = x.abs().max(y.abs()).power_of_two();
    [x * scale, y * scale]
}

/// `value`, on the side of `coordinate`. Either zero is a tie, which the positive side wins.
#[inline(always)]
fn mirrored<V: Lanes<Float = f64>>(value: V, coordinate: V) -> V {
    coordinate.less(value.splat(0.0)).select(-value, value)
}

#[inline(always)]
fn nan_unless_finite<V: Lanes<Float = f64>, const I: usize, const O: usize>(
    point: [V; I],
    mut results: [V; O],
) -> [V; O] {
    let infinity = point[0].splat(f64::INFINITY);
    let mut is_finite = point[0].abs().less(infinity);
    for coordinate in &point[1..] {
        is_finite = is_finite.and(coordinate.abs().less(infinity));
    }
    for result in &mut results {
        *result = is_finite.select(*result, result.splat(f64::NAN));
    }
    results
}
