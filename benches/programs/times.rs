//! Prints Olson's time a point on a smooth track, and p2e's times as multiples of it.
//! The argument is the size of the stack, in KiB.

use std::hint::black_box;
use std::time::{Duration, Instant};

use p2e::Wgs84;
use p2e::prelude::*;

p2e::ellipsoid!(struct Flight, WGS84, height = -5e3..=100e3, tol = 1e-3);
p2e::ellipsoid!(struct FlightOrNan, WGS84, height = -5e3..=100e3, tol = 1e-3, outside = nan);

/// A busy spell of a shared machine can last for seconds, and it slows Olson's method far more than p2e.
const DURATION: Duration = Duration::from_secs(15);

type Work = fn(&[[f64; 3]], &mut [Geodetic]);

fn each(points: &[[f64; 3]], out: &mut [Geodetic], convert: impl Fn([f64; 3]) -> Geodetic) {
    for (&point, out) in points.iter().zip(out) {
        *out = convert(point);
    }
}

fn olson([x, y, z]: [f64; 3]) -> Geodetic {
    let (lat, lon, height) = dis_rs::utils::ecef_to_geodetic_lla(x, y, z);
    Geodetic { lat, lon, height }
}

fn report() {
    let position = |i: f64| Geodetic { lat: 0.6 + 1e-4 * i, lon: 2e-4 * i, height: 3.0 * i };
    let points: Vec<_> = (0..4096).map(|i| Wgs84.ecef(position(i.into()))).collect();
    let mut out = vec![Geodetic::default(); points.len()];
    let cases: [Work; 6] = [
        |points, out| each(points, out, olson),
        |points, out| each(points, out, |point| Wgs84.geodetic(point)),
        |points, out| Wgs84.geodetic_slice(points, out).unwrap(),
        |points, out| each(points, out, |point| Flight.geodetic(point)),
        |points, out| Flight.geodetic_slice(points, out).unwrap(),
        |points, out| each(points, out, |point| FlightOrNan.geodetic(point)),
    ];
    let (mut least, end) = ([f64::INFINITY; 6], Instant::now() + DURATION);
    for (i, work) in cases.iter().enumerate().cycle().take_while(|_| Instant::now() < end) {
        let start = Instant::now();
        work(black_box(&points), black_box(&mut out));
        least[i] = least[i].min(start.elapsed().as_secs_f64() * 1e9 / points.len() as f64);
    }
    let [olson, ours @ ..] = least;
    println!("{olson:.0} | {}", ours.map(|time| format!("{:.2}", time / olson)).join(" | "));
}

fn main() {
    let stack: usize = std::env::args().nth(1).unwrap().parse().unwrap();
    std::thread::Builder::new().stack_size(stack << 10).spawn(report).unwrap().join().unwrap();
}
