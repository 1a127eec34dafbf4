//! Columns of latitude, longitude and height with the angles in degrees.
//!
//! With these factors, 90° and the type's own π/2 turn into each other exactly.

use fearless_simd::Simd;

use super::batch::{Sink, Source};
use crate::lanes::{Arithmetic, Float, Lanes, Mask, Pack, firsts, spread};

/// To read or to write. The conversions see radians.
#[derive(Clone, Copy)]
pub struct Degrees<Columns>(pub Columns);

#[inline(always)]
fn to_degrees<T: Float, V: Arithmetic<Float = T>>([lat, lon, height]: [V; 3]) -> [V; 3] {
    let factor = lat.splat(T::narrow(90.0) / T::FRAC_PI_2);
    [lat * factor, lon * factor, height]
}

#[inline(always)]
fn to_radians<T: Float, V: Lanes<Float = T>>([lat, mut lon, height]: [V; 3]) -> [V; 3] {
    // Whole turns come off exactly in degrees, and would not in radians. Nor does `f32` hold 3π/2.
    let plain = if size_of::<T>() == 4 { 180.0 } else { 360.0 };
    let is_wide = lon.splat(T::narrow(plain)).less(lon.abs());
    if is_wide.any() {
        let [per_turn, minus_turn, rounder] =
            spread(lon, [T::narrow(1.0 / 360.0), T::narrow(-360.0), T::ROUNDER]);
        let turns = (lon * per_turn + rounder) - rounder;
        lon = is_wide.select(turns.mul_add(minus_turn, lon), lon);
    }
    let factor = lat.splat(T::FRAC_PI_2 / T::narrow(90.0));
    [lat * factor, lon * factor, height]
}

impl<T: Float> Source<T, 3> for Degrees<[&[T]; 3]> {
    #[inline(always)]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.0.lengths()
    }

    #[inline(always)]
    fn prefix(&self, length: usize) -> Self {
        Self(self.0.prefix(length))
    }

    #[inline(always)]
    fn get(&self, index: usize) -> [T; 3] {
        let [lat, lon, height] = firsts(to_radians(spread(T::zero::<false>(), self.0.get(index))));
        let is_on_the_globe = -T::FRAC_PI_2 <= lat && lat <= T::FRAC_PI_2;
        [if is_on_the_globe { lat } else { T::narrow(f64::NAN) }, lon, height]
    }

    /// A latitude beyond a pole is out of every kernel's range, so the solver takes it from `get`.
    #[inline(always)]
    fn load<S: Simd, const N: usize>(&self, simd: S, start: usize) -> [Pack<S, T, N>; 3] {
        to_radians(self.0.load::<S, N>(simd, start))
    }
}

impl<T: Float, Columns: Sink<T, 3>> Sink<T, 3> for Degrees<Columns> {
    #[inline(always)]
    fn lengths(&self) -> impl Iterator<Item = usize> {
        self.0.lengths()
    }

    #[inline(always)]
    fn prefix(&mut self, length: usize) -> impl Sink<T, 3> {
        Degrees(self.0.prefix(length))
    }

    #[inline(always)]
    fn set(&mut self, index: usize, values: [T; 3]) {
        self.0.set(index, firsts(to_degrees(spread(T::zero::<false>(), values))));
    }

    #[inline(always)]
    fn store<S: Simd, const N: usize>(&mut self, start: usize, packs: [Pack<S, T, N>; 3]) {
        self.0.store::<S, N>(start, to_degrees(packs));
    }
}
