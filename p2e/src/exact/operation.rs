//! Each method's name as a type, and its exact form. Signs and ties are settled here.

use core::ops::{Add, Div, Mul, Sub};

use fearless_simd::Simd;

use super::foot::{Foot, Real};
use super::{Meridian, Operation, forward};
use crate::batch::{Sink, Source};
use crate::float::Float;
use crate::lanes::{Arithmetic, Lanes, Mask, vectorised};

macro_rules! operations {
    ($($name:ident: $inputs:literal => $outputs:literal, $function:path $(, $widen:item)?;)*) => {$(
        /// The method of this name.
        #[derive(Clone, Copy, Debug)]
        pub struct $name;

        impl Operation<$inputs, $outputs> for $name {
            fn solve(meridian: &Meridian, count: usize, points: [&[f64]; $inputs], mut results: [&mut [f64]; $outputs]) {
                vectorised!(simd => {
                    // The solver is one long chain, so a batch gains from several vectors in flight.
                    if count > Real::<_, 1>::width(simd) {
                        for start in (0..count).step_by(Real::<_, 4>::width(simd)) {
                            let point = points.load::<_, 4>(simd, start);
                            results.store(start, nan_unless_finite(point, $function(meridian, point)));
                        }
                    } else {
                        let point = points.load::<_, 1>(simd, 0);
                        results.store(0, nan_unless_finite(point, $function(meridian, point)));
                    }
                });
            }

            $($widen)?
        }
    )*};
}
operations! {
    Geodetic: 3 => 3, geodetic;
    Nvector: 3 => 4, nvector;
    Height: 3 => 1, distance;
    Nearest: 2 => 5, nearest;
    Distance: 2 => 1, distance;
    Ecef: 3 => 3, forward::ecef,
        #[inline]
        fn widen<T: Float>([lat, lon, height]: [T; 3]) -> [f64; 3] {
            [forward::widen_angle(lat), forward::widen_angle(lon), height.widen()]
        };
}

#[cfg_attr(optimised, inline(always))]
fn geodetic<S: Simd, const N: usize>(
    meridian: &Meridian,
    point: [Real<S, N>; 3],
) -> [Real<S, N>; 3] {
    let (foot, [x, y]) = (Foot::new(meridian, point), azimuth(point));
    let arguments = [foot.normal[0], mirrored(foot.normal[1], point[2]), x, y];
    let [lat, lon] = p2e_macros::angles!(arguments);
    [lat, lon, foot.distance]
}

#[cfg_attr(optimised, inline(always))]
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

#[cfg_attr(optimised, inline(always))]
fn distance<S: Simd, const N: usize, const D: usize>(
    meridian: &Meridian,
    point: [Real<S, N>; D],
) -> [Real<S, N>; 1] {
    [Foot::new(meridian, point).distance]
}

#[cfg_attr(optimised, inline(always))]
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
#[cfg_attr(optimised, inline(always))]
fn azimuth<S: Simd, const N: usize>([x, y, _]: [Real<S, N>; 3]) -> [Real<S, N>; 2] {
    let (_, scale) = x.abs().max(y.abs()).power_of_two();
    [x * scale, y * scale]
}

/// `value`, on the side of `coordinate`. If that is zero and `value` is not, the positive side wins the tie.
#[cfg_attr(optimised, inline(always))]
fn mirrored<V: Lanes<Float = f64>>(value: V, coordinate: V) -> V {
    let zero = value.splat(0.0);
    // Adding 0 turns −0 into +0.
    value.copysign(zero.less(value).select(coordinate + zero, coordinate))
}

#[cfg_attr(optimised, inline(always))]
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
