//! Batches from one point to more than the caches hold, at `tol = full`.

use std::hint::black_box;

use p2e::prelude::*;
use rayon::prelude::*;

use crate::case::Comparison::TimeOf;
use crate::case::{Case, POINTS, points};
use crate::geodesy::{Full, columns, row_error};
use crate::{layouts, one_point};

const MANY: usize = 10_000_000;
const IN_CACHE: &str = "columns in cache, for as long";

fn rows(points: &[[f64; 3]], out: &mut [Geodetic]) {
    Full.geodetic_slice(points, out).unwrap();
}

pub fn small() -> Vec<Case> {
    let case = |size: usize| {
        let in_batches = move |points: &[_], out: &mut [_]| {
            points
                .chunks(size)
                .zip(out.chunks_mut(size))
                .for_each(|(points, out)| rows(points, out))
        };
        Case::rows(&format!("batches of {size}"), &points(), in_batches, row_error)
    };
    [1, 2, 3, 4, 8, 16].map(|size| case(size).compared(TimeOf(one_point::FULL))).into()
}

pub fn large() -> Vec<Case> {
    let many: Vec<_> = points().into_iter().cycle().take(MANY).collect();
    let in_parallel = |points: &[_], out: &mut [_]| {
        let chunks = points.par_chunks(16_384).zip(out.par_chunks_mut(16_384));
        chunks.for_each(|(points, out)| rows(points, out));
    };
    // A short sample can fall between the machine's slow spells, and a long one cannot.
    let (mut short, repeats) = (columns(IN_CACHE, Full, &points()), MANY / POINTS);
    let run = Box::new(move || (0..repeats).for_each(|_| (short.run)()));
    let in_cache = Case { count: repeats * POINTS, run, ..columns(IN_CACHE, Full, &points()) };
    // Adding keeps the compiler from calling `memcpy`, whose stores can bypass the cache.
    let zero = black_box(0.0);
    let cases = [
        in_cache,
        Case::timed("10⁷, a plain copy", &many, move |point| point.map(|x| x + zero)),
        columns("10⁷ in columns", Full, &many),
        Case::rows("10⁷ in rows", &many, rows, row_error),
        layouts::in_place("10⁷ by geodetic_iter", &many),
        Case::rows("10⁷ in rows, with rayon", &many, in_parallel, row_error),
    ];
    cases.map(|case| case.compared(TimeOf(IN_CACHE))).into()
}
