//! One point and rows on `Wgs84`. Its size, less that of an empty program, is what p2e adds.

use std::hint::black_box;

use p2e::Wgs84;
use p2e::prelude::*;

fn main() {
    black_box(Wgs84.geodetic(black_box([0.0; 3])));
    black_box(Wgs84.geodetic_slice(black_box(&[]), black_box(&mut [])).is_ok());
}
