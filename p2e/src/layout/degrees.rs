//! Degrees: the one conversion each way, and columns of latitude, longitude and height that use it.

use fearless_simd::Simd;

use super::batch::{Sink, Source};
use crate::lanes::{Float, Lanes, Mask, Pack, spread};

/// By way of `f64`. The type's own π/2 gives exactly 90°.
#[inline(always)]
pub fn to_degrees<T: Float>(radians: T) -> T {
    T::narrow(radians.widen() * (180.0 / core::f64::consts::PI))
}

/// The inverse, in the same way.
#[inline(always)]
pub fn to_radians<T: Float>(degrees: T) -> T {
    T::narrow(degrees.widen() * (core::f64::consts::PI / 180.0))
}

/// Columns to read or to write. The methods see radians.
#[derive(Clone, Copy)]
pub struct Degrees<Columns>(pub Columns);

/// Up to this longitude, `f32` holds every whole turn exactly.
const MANY_TURNS: f64 = 9e6;

/// The remainder is exact for any number, but slow.
#[inline(always)]
fn within_many_turns<T: Float>(lon: T) -> T {
    if lon.widen().abs() > MANY_TURNS { lon % T::narrow(360.0) } else { lon }
}

/// Whole turns come off exactly in degrees, and would not in radians. Nor does `f32` hold 3π/2.
#[inline(always)]
fn without_turns<T: Float, V: Lanes<Float = T>>(lon: V) -> V {
    let plain = if size_of::<T>() == 4 { 180.0 } else { 360.0 };
    let is_wide = lon.splat(T::narrow(plain)).less(lon.abs());
    if !is_wide.any() {
        return lon;
    }
    let [per_turn, minus_turn, rounder] =
        spread(lon, [T::narrow(1.0 / 360.0), T::narrow(-360.0), T::ROUNDER]);
    let turns = (lon * per_turn + rounder) - rounder;
    is_wide.select(turns.mul_add(minus_turn, lon), lon)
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
        let [lat, lon, height] = self.0.get(index);
        let lon = without_turns(T::zero::<false>().splat(within_many_turns(lon))).first();
        let [lat, lon] = [to_radians(lat), to_radians(lon)];
        let is_on_the_globe = -T::FRAC_PI_2 <= lat && lat <= T::FRAC_PI_2;
        [if is_on_the_globe { lat } else { T::narrow(f64::NAN) }, lon, height]
    }

    #[inline(always)]
    fn prefetch(&self, start: usize, count: usize) {
        self.0.prefetch(start, count);
    }

    /// A latitude beyond a pole is out of every kernel's range, so the solver takes it from `get`.
    #[inline(always)]
    fn load<S: Simd, const N: usize>(&self, simd: S, start: usize) -> [Pack<S, T, N>; 3] {
        let [lat, mut lon, height] = self.0.load::<S, N>(simd, start);
        if lon.splat(T::narrow(MANY_TURNS)).less(lon.abs()).any() {
            lon = lon.map(within_many_turns);
        }
        [lat.map(to_radians), without_turns(lon).map(to_radians), height]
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
    fn set(&mut self, index: usize, [lat, lon, height]: [T; 3]) {
        self.0.set(index, [to_degrees(lat), to_degrees(lon), height]);
    }

    #[inline(always)]
    fn prefetch(&self, start: usize, count: usize) {
        self.0.prefetch(start, count);
    }

    #[inline(always)]
    fn store<S: Simd, const N: usize>(
        &mut self,
        start: usize,
        [lat, lon, height]: [Pack<S, T, N>; 3],
    ) {
        self.0.store::<S, N>(start, [lat.map(to_degrees), lon.map(to_degrees), height]);
    }
}
