//! One call a point, as the other libraries are called.

use p2e::Wgs84;

use crate::case::{Case, Group, points};
use crate::geodesy::{Full, OVER_OLSON, curve, one_point};

pub const WGS84: &str = "one point, Wgs84";

pub fn cases() -> Vec<Case> {
    let (points, mut cases) = (points(), curve(Group::OnePoint));
    let on_sse2 =
        Case { unit: Some("SSE2"), ..one_point("one point, tol = full, SSE2", Full, &points) };
    cases.extend([one_point(WGS84, Wgs84, &points), on_sse2].map(|case| case.compared(OVER_OLSON)));
    cases
}
