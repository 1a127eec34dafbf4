//! Two ways to the distance from an ellipse, with its derivatives.

use p2e::prelude::*;

/// From the axes a and b and a point in the ellipse's frame. Nothing if the axes will not do.
pub type Distance = fn(f64, f64, [f64; 2]) -> Option<Gradient>;

/// For any ellipse.
pub fn exactly(a: f64, b: f64, point: [f64; 2]) -> Option<Gradient> {
    Some(p2e::Ellipse::from_axes(a, b).ok()?.distance_gradient(point))
}

// Cutting by the power of e² keeps the series accurate for the largest e².
p2e::series!(fn offset = h, n = 12, k = 12, l = 12);
p2e::series!(fn offset_by_sin = h, n = 12, k = 12, l = 12, d = sin_psi);
p2e::series!(fn offset_by_varrho = h, n = 12, k = 12, l = 12, d = varrho);
p2e::series!(fn offset_by_e2 = h, n = 12, k = 12, l = 12, d = e2);

/// For an ellipse that is nearly a circle: ρ − a + a · offset(v/ρ, a/ρ, e²), and the chain rule.
pub fn by_series(a: f64, b: f64, [u, v]: [f64; 2]) -> Option<Gradient> {
    let rho = u.hypot(v);
    let (cos, sin, varrho, e2) = (u / rho, v / rho, a / rho, 1.0 - (b / a).powi(2));
    // Further in, the series converge slowly or not at all.
    if !(0.0..0.3).contains(&(e2.abs() * varrho)) {
        return None;
    }
    let [h, by_sin, by_varrho, by_e2] = [offset, offset_by_sin, offset_by_varrho, offset_by_e2]
        .map(|series| series(sin, varrho, e2));
    let (radial, angular) = (1.0 - varrho * varrho * by_varrho, varrho * cos * by_sin);
    Some(Gradient {
        distance: rho - a + a * h,
        du: radial * cos - angular * sin,
        dv: radial * sin + angular * cos,
        da: h - 1.0 + varrho * by_varrho + 2.0 * (1.0 - e2) * by_e2,
        db: -2.0 * b / a * by_e2,
    })
}
