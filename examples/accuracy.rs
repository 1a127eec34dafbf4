//! Prints the survey in `docs/error-proof.md`: the worst errors seen where no bound is proven.

use p2e::prelude::*;
use p2e_oracle::{Body, difference, worst};
use rayon::prelude::*;

const POINTS: u64 = 1_000_000;

/// The worst of `error` over seeded draws, in units of `f64::EPSILON`.
fn survey(label: &str, error: impl Fn(&mut dyn FnMut(f64, f64) -> f64) -> f64 + Sync) {
    let draw = |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        worst([error(&mut |low, high| low + (high - low) * random.f64())])
    };
    println!(
        "| {label} | {:.2} |",
        (0..POINTS).into_par_iter().map(draw).reduce(|| 0.0, f64::max) / f64::EPSILON
    );
}

fn main() {
    println!("| Points | Worst error |\n|---|--:|");
    for (label, exponents) in [
        ("from subnormal to 1 km", [-320.0, 3.0]),
        ("from 1 km to the surface", [3.0, 6.803]),
        ("within its range", [6.804, 7.666]),
        ("beyond, to 1e300", [7.667, 300.0]),
    ] {
        survey(&format!("`Wgs84.geodetic`, ρ {label}"), |between| {
            let (rho, lat, lon) = (
                10f64.powf(between(exponents[0], exponents[1])),
                between(-1.0, 1.0).asin(),
                between(-3.2, 3.2),
            );
            let truth = Body::wgs84()
                .truth([lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|x| rho * x));
            let g = p2e::Wgs84.geodetic(truth.point);
            truth.geodetic_error([g.lat, g.lon, g.height]) / truth.size()
        });
    }
    for (label, is_on_evolute) in [("anywhere", false), ("on the evolute", true)] {
        survey(&format!("`Ellipse.nearest`, axis ratios to 10⁶, {label}"), |between| {
            let a = 1.0 + 10f64.powf(between(-16.0, 6.0));
            let (sin, cos) = 10f64.powf(between(-9.0, 0.2)).sin_cos();
            let focal = (a - 1.0) * (a + 1.0);
            let [u, v] = if is_on_evolute {
                [focal / a * cos.powi(3), focal * sin.powi(3)]
            } else {
                [(); 2].map(|()| a * 10f64.powf(between(-12.0, 2.0)))
            };
            let (near, foot) = (
                p2e::Ellipse::from_axes(a, 1.0).unwrap().nearest([u, v]),
                Body::from_axes(a, 1.0).foot(u.into(), v.into()),
            );
            let size = u.hypot(v).max(a);
            let components = [0, 1].map(|i| {
                worst([
                    difference(near.point[i], foot.point[i]) / size,
                    difference(near.normal[i], foot.normal[i]),
                ])
            });
            worst([
                components[0].hypot(components[1]),
                difference(near.distance, foot.distance) / size,
            ])
        });
    }
}
