//! What follows from the normal at a point: the nearest point, its curvature, and how the coordinates change.
//!
//! A unit normal times the shares of the axes is at least 1e-30 long, so its square cannot underflow.

use crate::Geodetic;
use crate::exact::{Meridian, unit_of};
use crate::frame::directions;
use crate::lanes::{Float, sqrt};
use crate::layout::Row;
use crate::vector::{Vector, dot, is_finite, largest, length, times, widened};

/// The point of the surface that has this normal. The normal's length and the height play no part,
/// so it is on the surface however far away the point was.
#[inline]
pub(crate) fn point_with_normal(meridian: &Meridian, normal: Vector) -> Vector {
    let ([a, b, c], parametric @ [x, y, z]) =
        (meridian.semi_axes(), times(normal, meridian.semi_shares()));
    let length = length(parametric);
    [a * (x / length), b * (y / length), c * (z / length)]
}

/// Along a unit tangent t, the curvature is √(Σ a² n²) Σ t²/a².
#[inline]
pub(crate) fn curvature_radii<T: Float>(meridian: &Meridian, position: Geodetic<T>) -> [f64; 2] {
    let ([east, north, up], shares) = (directions(position), meridian.semi_shares());
    let longest = if is_finite(widened(position.to_array())) {
        largest(meridian.semi_axes())
    } else {
        f64::NAN
    };
    [north, east].map(|tangent| {
        let tangent = [0, 1, 2].map(|i| tangent[i] / shares[i]);
        longest / (length(times(up, shares)) * dot(tangent, tangent))
    })
}

/// The gradients of latitude, longitude and height, at a point with this normal.
#[inline]
pub(crate) fn jacobian(
    meridian: &Meridian,
    [x, y, z]: [f64; 3],
    normal: [f64; 3],
) -> [[f64; 3]; 3] {
    if normal[2].is_nan() {
        return [[f64::NAN; 3]; 3];
    }
    // A power of two keeps the squares in range.
    let (unit, scale) = unit_of(x.abs().max(y.abs()));
    let [x, y] = [x * scale, y * scale];
    let across = sqrt(x * x + y * y);
    let [cos_lon, sin_lon] = if across > 0.0 { [x / across, y / across] } else { [1.0, 0.0] };
    let (cos, sin) = (normal[0] * cos_lon + normal[1] * sin_lon, normal[2]);

    // M + h, the distance from the centre of curvature. Taken from the point, it cancels only there.
    let [a_share, b_share] = meridian.shares();
    let [a_part, b_part] = [a_share * cos, b_share * sin].map(|part| part * part);
    let steepness = a_part / (a_part + b_part);
    let radius = (across * cos * unit + z * sin)
        + meridian.focal() / sqrt(a_part + b_part) * (sin * sin - steepness);
    let tilt = sin / radius;
    [
        [-tilt * cos_lon, -tilt * sin_lon, cos / radius],
        if across > 0.0 {
            [-sin_lon / across * scale, cos_lon / across * scale, 0.0]
        } else {
            [f64::NAN; 3]
        },
        normal,
    ]
}
