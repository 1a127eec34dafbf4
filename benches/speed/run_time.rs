//! `Ellipsoid`, beside the same shape compiled in.

use std::hint::black_box;

use p2e::Ellipsoid;

use crate::case::Comparison::TimeOf;
use crate::case::{Case, POINTS, points};
use crate::geodesy::{columns, one_point};
use crate::{batches, one_point};

pub fn cases() -> Vec<Case> {
    let points = points();
    let [earth, flat] = [298.257223563, 10.0].map(|inv_f| {
        move || Ellipsoid::from_inverse_flattening(black_box(6378137.0), black_box(inv_f)).unwrap()
    });
    let constructing = |name, construct: Box<dyn Fn() -> Ellipsoid>| {
        let work = move |(): &mut ()| (0..POINTS).for_each(|_| _ = black_box(&construct()));
        Case::new(name, POINTS, (), work, |()| None).compared(TimeOf(one_point::WGS84))
    };
    // The cases judge errors on WGS 84, which this shape is not.
    let solved = |case: Case| Case { error: None, ..case };
    vec![
        columns("Ellipsoid, columns", earth(), &points).compared(TimeOf(batches::WGS84)),
        solved(columns("Ellipsoid with f = 0.1, columns", flat(), &points))
            .compared(TimeOf(batches::WGS84)),
        one_point("Ellipsoid, one point", earth(), &points).compared(TimeOf(one_point::WGS84)),
        solved(one_point("Ellipsoid with f = 0.1, one point", flat(), &points))
            .compared(TimeOf(one_point::WGS84)),
        constructing("constructing an Ellipsoid", Box::new(earth)),
        constructing("constructing one with f = 0.1", Box::new(flat)),
    ]
}
