//! Rays on `Wgs84`, from 700 km up to a height of 10 km.

use p2e::Wgs84;
use p2e::prelude::*;
use p2e_oracle::Body;

use crate::case::Comparison::TimeOf;
use crate::case::{Case, POINTS, points};
use crate::{batches, one_point};

const HEIGHT: f64 = 10e3;
const COLUMNS: &str = "ray_at_height_columns";

pub fn cases() -> Vec<Case> {
    let frame = Wgs84.local_frame(Geodetic::from_degrees(40.0, 10.0, 700e3));
    let (origin, mut random) = (frame.origin, fastrand::Rng::with_seed(19));
    // Evenly over the disc of directions within so many degrees of straight down. The limb is at 64°.
    let mut within = |degrees: f64| -> Vec<_> {
        let direction = |_| {
            let look = p2e::Look::from_degrees(
                360.0 * random.f64(),
                degrees * random.f64().sqrt() - 90.0,
                1.0,
            );
            frame.for_vectors().ecef_from_look(look)
        };
        (0..POINTS).map(direction).collect()
    };
    let (hits, disc) = (within(45.0), within(70.0));
    let error = |point: [f64; 3]| Body::wgs84().truth(point).height_error(HEIGHT);
    let columns = |name, directions: &[[f64; 3]], may_miss: bool| {
        Case::columns(
            name,
            directions,
            move |directions, out| {
                Wgs84.ray_at_height_columns(origin, directions, HEIGHT, out).unwrap()
            },
            move |_, [x, y, z, _]| if may_miss && x.is_nan() { 0.0 } else { error([x, y, z]) },
        )
    };
    // Each ray has its origin beside it, so that no work is shared between the calls.
    let rays: Vec<_> = hits.iter().map(|&direction| (origin, direction, HEIGHT)).collect();
    let ray = |(origin, direction, height)| Wgs84.ray_at_height(origin, direction, height);
    let one = [
        Case::each("ray_at_height", &rays, ray, |_, hit| error(hit.unwrap().point)),
        Case::timed(
            "lowest_on_ray",
            &within(90.0)
                .into_iter()
                .filter(|&d| ray((origin, d, 0.0)).is_none())
                .collect::<Vec<_>>(),
            move |direction| Wgs84.lowest_on_ray(origin, direction),
        ),
        Case::timed("look", &hits, move |point| frame.look(point)),
    ];
    let mut cases = Vec::from(one.map(|case| case.compared(TimeOf(one_point::NVECTOR))));
    cases.push(columns(COLUMNS, &hits, false).compared(TimeOf(batches::WGS84)));
    cases.push(columns("the same, over the whole disc", &disc, true).compared(TimeOf(COLUMNS)));
    let look = move |xyz: [&[f64]; 3], out: [&mut [f64]; 3]| frame.look_columns(xyz, out).unwrap();
    let look = Case { error: None, ..Case::columns("look_columns", &points(), look, |_, _| 0.0) };
    cases.push(look.compared(TimeOf(batches::WGS84)));
    cases
}
