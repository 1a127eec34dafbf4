//! What follows from the normal at a point: the nearest point, and how the coordinates change.

use crate::exact::Meridian;

#[cfg(not(feature = "std"))]
use libm::hypot;

#[cfg(feature = "std")]
fn hypot(x: f64, y: f64) -> f64 {
    x.hypot(y)
}

/// The point of the surface that has this normal. The normal's length and the height play no part,
/// so it is on the surface however far away the point was.
pub(crate) fn point_with_normal(meridian: &Meridian, [x, y, z]: [f64; 3]) -> [f64; 3] {
    let ([a, b], [a_share, b_share]) = (meridian.axes(), meridian.shares());
    let parametric = [x * a_share, y * a_share, z * b_share];
    let length = hypot(hypot(parametric[0], parametric[1]), parametric[2]);
    [0, 1, 2].map(|i| [a, a, b][i] * (parametric[i] / length))
}

/// The gradients of latitude, longitude and height, at a point with this normal.
pub(crate) fn jacobian(
    meridian: &Meridian,
    [x, y, z]: [f64; 3],
    normal: [f64; 3],
) -> [[f64; 3]; 3] {
    let (across, cos, sin) = (hypot(x, y), hypot(normal[0], normal[1]), normal[2]);
    if sin.is_nan() {
        return [[f64::NAN; 3]; 3];
    }
    let [cos_lon, sin_lon] = if across > 0.0 { [x / across, y / across] } else { [1.0, 0.0] };
    // M + h, the distance from the centre of curvature. Taken from the point, it cancels only there.
    let [a_share, b_share] = meridian.shares();
    let support = hypot(a_share * cos, b_share * sin);
    let steepness = a_share * cos / support;
    let radius =
        (across * cos + z * sin) + meridian.focal() / support * (sin * sin - steepness * steepness);
    [
        [-sin * cos_lon, -sin * sin_lon, cos].map(|north| north / radius),
        if across > 0.0 { [-sin_lon / across, cos_lon / across, 0.0] } else { [f64::NAN; 3] },
        normal,
    ]
}
