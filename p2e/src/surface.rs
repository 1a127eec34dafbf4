//! What follows from the normal at a point: the nearest point, and how the coordinates change.
//!
//! A unit normal times the shares of the axes is at least 1e-30 long, so its square cannot underflow.

use crate::exact::{Meridian, unit_of};
use crate::lanes::sqrt;

/// The point of the surface that has this normal. The normal's length and the height play no part,
/// so it is on the surface however far away the point was.
#[inline]
pub(crate) fn point_with_normal(meridian: &Meridian, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let ([a, b], [a_share, b_share]) = (meridian.axes(), meridian.shares());
    let [x, y, z] = [x * a_share, y * a_share, z * b_share];
    let length = sqrt(x * x + y * y + z * z);
    [a * (x / length), a * (y / length), b * (z / length)]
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
