//! A large batch on every core, with rayon. A model holds no state, so threads can share it.

use p2e::prelude::*;
use rayon::prelude::*;

p2e::ellipsoid!(struct Survey, WGS84, height = -500..=9e3, tol = 1e-3);

/// Long enough to hide the cost of a task, and short enough to share the work evenly.
const CHUNK: usize = 16_384;

fn main() -> Result<(), LengthMismatch> {
    let along_a_meridian =
        |i: u32| Survey.ecef(Geodetic::from_degrees(f64::from(i) * 6e-5, 18.0, 250.0));
    let points: Vec<_> = (0..=1_000_000).map(along_a_meridian).collect();

    let mut positions = vec![Geodetic::default(); points.len()];
    points
        .par_chunks(CHUNK)
        .zip(positions.par_chunks_mut(CHUNK))
        .try_for_each(|(points, positions)| Survey.geodetic_slice(points, positions))?;

    let last = positions[positions.len() - 1];
    println!(
        "{} points; the last is at {:.6}°, {:.6}°, {:.2} m",
        positions.len(),
        last.lat_degrees(),
        last.lon_degrees(),
        last.height
    );
    Ok(())
}
