//! Prints the survey in `docs/error-proof.md`: the worst errors found where no bound is proven.
//!
//! Each search draws random inputs, and then climbs from the worst of them.

use fastrand::Rng;
use p2e::prelude::*;
use p2e::{Ellipse, Ellipsoid, Triaxial, Wgs84};
use p2e_oracle::{Body, Real, ThreeAxes, decimal, difference, worst};
use rayon::prelude::*;

const CLIMBS: u64 = 64;
const DRAWS: usize = 1500;
const STEPS: usize = 3000;
const A: f64 = 6378137.0;

fn main() {
    println!(
        "| Model | ρ | `geodetic` | `nvector` | `height` | `ecef` |\n|---|---|--:|--:|--:|--:|"
    );
    survey("`Wgs84`", &Wgs84, Body::wgs84());
    let run_time = Ellipsoid::from_inverse_flattening(A, 298.257223563).unwrap();
    survey("`Ellipsoid`, WGS 84", &run_time, Body::wgs84());
    let mars = Body::from_flattening(3396190.0, Real::ONE / decimal("169.89"));
    survey(
        "`Ellipsoid`, Mars",
        &Ellipsoid::from_inverse_flattening(mars.a.0, 169.89).unwrap(),
        mars,
    );

    println!("\n| `Ellipse`, axis ratios to 10⁶ | `nearest` and `distance` |\n|---|--:|");
    let anywhere = |random: &mut Rng| {
        let a = long_axis(random);
        [a, a * power_of_ten(random, [-12.0, 2.0]), a * power_of_ten(random, [-12.0, 2.0])]
    };
    let on_the_evolute = |random: &mut Rng| {
        let (a, (sin, cos)) = (long_axis(random), power_of_ten(random, [-9.0, 0.2]).sin_cos());
        let focal = (a - 1.0) * (a + 1.0);
        [a, focal / a * cos.powi(3), focal * sin.powi(3)]
    };
    println!("| Anywhere | {:.2} |", search(anywhere, plane_error));
    println!("| On the evolute | {:.2} |", search(on_the_evolute, plane_error));

    println!(
        "\n| `Triaxial` | Points | Height | Position, over the squared ratio of the axes |\n|---|---|--:|--:|"
    );
    for axes in [[1.0, 0.95, 0.9], [13.0, 11.4, 9.1], [1e3, 30.0, 1.0]] {
        survey_three_axes(axes);
    }
}

/// The worst `error` found, in units of `f64::EPSILON`.
fn search(
    draw: impl Fn(&mut Rng) -> [f64; 3] + Sync,
    error: impl Fn([f64; 3]) -> f64 + Sync,
) -> f64 {
    let climb = |seed| {
        let (mut random, mut best) = (Rng::with_seed(seed), ([0.0; 3], -1.0));
        for step in 0..DRAWS + STEPS {
            let input = if step < DRAWS { draw(&mut random) } else { nudged(best.0, &mut random) };
            let found = worst([error(input)]);
            if found > best.1 {
                best = (input, found);
            }
        }
        best.1
    };
    (0..CLIMBS).into_par_iter().map(climb).reduce(|| 0.0, f64::max) / f64::EPSILON
}

/// Moves some of the numbers, by anything from a last place to a part in 10⁴.
fn nudged(input: [f64; 3], random: &mut Rng) -> [f64; 3] {
    let size = power_of_ten(random, [-16.0, -4.0]);
    input.map(|x| if random.bool() { x } else { x + x * size * (2.0 * random.f64() - 1.0) })
}

fn power_of_ten(random: &mut Rng, [low, high]: [f64; 2]) -> f64 {
    10f64.powf(low + (high - low) * random.f64())
}

fn survey(label: &str, model: &(impl Geodesy<Float = f64> + Sync), body: Body) {
    let a = body.a.0;
    for (radii, exponents) in [
        ("to 10⁻⁴ a", [-325.0, -4.0]),
        ("to the surface", [-4.0, -0.001]),
        ("to 7.3 a", [-0.001, 0.863]),
        ("to 10²⁹³ a", [0.863, 293.0]),
    ] {
        let position = |random: &mut Rng| {
            let (lat, lon) = ((2.0 * random.f64() - 1.0).asin(), 6.2 * random.f64() - 3.1);
            [lat, lon, a * power_of_ten(random, exponents)]
        };
        let point = |random: &mut Rng| {
            let [lat, lon, rho] = position(random);
            [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|x| rho * x)
        };
        let relative = |error: fn(&_, &p2e_oracle::Truth) -> f64| {
            search(point, |point| {
                let truth = body.truth(point);
                error(model, &truth) / truth.size()
            })
        };
        let errors = [
            relative(|model, truth| {
                let g = Geodesy::geodetic(model, truth.point);
                truth.geodetic_error([g.lat, g.lon, g.height])
            }),
            relative(|model, truth| {
                let NVector { n: [x, y, z], height } = Geodesy::nvector(model, truth.point);
                truth.nvector_error([x, y, z, height])
            }),
            relative(|model, truth| truth.height_error(Geodesy::height(model, truth.point))),
            search(position, |[lat, lon, rho]| {
                let (height, size) = (rho - a, rho.max(a));
                body.ecef_error([lat, lon, height], model.ecef(Geodetic { lat, lon, height }))
                    / size
            }),
        ];
        println!("| {label} | {radii} | {} |", errors.map(|e| format!("{e:.2}")).join(" | "));
    }
}

/// For axes from the longest down.
fn survey_three_axes(axes @ [a, b, c]: [f64; 3]) {
    let model = Triaxial::from_axes(a, b, c).unwrap();
    let errors = |point| {
        let (g, NVector { n: [x, y, z], height }) = (model.geodetic(point), model.nvector(point));
        ThreeAxes(axes).errors(
            point,
            [g.lat, g.lon, g.height],
            [x, y, z, height],
            model.height(point),
        )
    };
    let anywhere = |random: &mut Rng| axes.map(|axis| axis * power_of_ten(random, [-3.0, 1.0]));
    let at_the_focal_ellipse = |random: &mut Rng| {
        let (sin, cos) = power_of_ten(random, [-3.0, 0.2]).sin_cos();
        [(a * a - c * c) / a * cos, (b * b - c * c) / b * sin, power_of_ten(random, [-30.0, -1.0])]
    };
    type Draw<'a> = &'a (dyn Fn(&mut Rng) -> [f64; 3] + Sync);
    for (label, draw) in
        [("Anywhere", &anywhere as Draw<'_>), ("At the focal ellipse", &at_the_focal_ellipse)]
    {
        let [height, position] = [0, 1].map(|i| search(draw, |point| errors(point)[i]));
        println!("| {a}, {b}, {c} | {label} | {height:.2} | {:.2} |", position / (a / c).powi(2));
    }
}

/// For a short axis of 1.
fn long_axis(random: &mut Rng) -> f64 {
    1.0 + power_of_ten(random, [-16.0, 6.0])
}

fn plane_error([a, u, v]: [f64; 3]) -> f64 {
    let (model, size) = (Ellipse::from_axes(a, 1.0).unwrap(), u.hypot(v).max(a));
    let (near, foot) = (model.nearest([u, v]), Body::from_axes(a, 1.0).foot(u.into(), v.into()));
    let apart = |actual: [f64; 2], expected: [Real; 2]| {
        difference(actual[0], expected[0]).hypot(difference(actual[1], expected[1]))
    };
    worst([
        apart(near.point, foot.point) / size,
        apart(near.normal, foot.normal),
        difference(near.distance, foot.distance) / size,
        difference(model.distance([u, v]), foot.distance) / size,
    ])
}
