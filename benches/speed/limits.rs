//! What the hardware allows.

use std::hint::black_box;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};

use crate::case::{Case, POINTS, points};

pub const FLOOR: &str = "floor: ρ + z/ρ";
pub const FMA_PEAK: &str = "FMA peak: one multiply-add";

/// More independent chains than latency times pipes, and few enough for the registers.
const CHAINS: usize = 12;

pub fn cases() -> Vec<Case> {
    let floor = Case::columns(
        FLOOR,
        &points(),
        |xyz, [out]| dispatch!(Level::new(), simd => floor(simd, xyz, out)),
        |_, _| 0.0,
    );
    let count = 8 * CHAINS * POINTS;
    let peak = Case::new(
        FMA_PEAK,
        count,
        (),
        move |()| dispatch!(Level::new(), simd => multiply_adds(simd, count)),
        |()| None,
    );
    vec![Case { error: None, ..floor }, peak]
}

#[inline(always)]
fn floor<S: Simd>(simd: S, [x, y, z]: [&[f64]; 3], out: &mut [f64]) {
    let width = S::f64s::LEN;
    let inputs = x.chunks_exact(width).zip(y.chunks_exact(width)).zip(z.chunks_exact(width));
    for (((x, y), z), out) in inputs.zip(out.chunks_exact_mut(width)) {
        let (x, y, z) = (
            S::f64s::from_slice(simd, x),
            S::f64s::from_slice(simd, y),
            S::f64s::from_slice(simd, z),
        );
        let rho = z.mul_add(z, y.mul_add(y, x * x)).sqrt();
        (rho + z / rho).store_slice(out);
    }
}

#[inline(always)]
fn multiply_adds<S: Simd>(simd: S, count: usize) {
    let half = S::f64s::splat(simd, black_box(0.5));
    let mut chains = black_box([half; CHAINS]);
    for _ in 0..count / (CHAINS * S::f64s::LEN) {
        for chain in &mut chains {
            *chain = chain.mul_add(half, half);
        }
    }
    // A copy, so that the chains themselves need no address and stay in registers.
    black_box(chains.map(|chain| chain[0]));
}
