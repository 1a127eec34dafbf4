//! Checks on other people's data, which is not in this repository.
//!
//! `P2E_REAL_DATA=DIRECTORY cargo test --test real -- --ignored` runs them.

mod support;

use std::process::Command;

use p2e::prelude::*;
use p2e::{Ellipsoid, Wgs84};
use p2e_oracle::{Body, atan2, difference};

const FILES: [(&str, usize); 2] = [("stations.csv", 549), ("orbits.csv", 5568)];

fn path(file: &str) -> String {
    format!(
        "{}/{file}",
        std::env::var("P2E_REAL_DATA").expect("P2E_REAL_DATA names the directory of the data")
    )
}

#[derive(serde::Deserialize)]
struct Position {
    x: f64,
    y: f64,
    z: f64,
}

fn points((file, count): (&str, usize)) -> Vec<[f64; 3]> {
    let points: Vec<_> =
        support::read_csv(&path(file)).into_iter().map(|Position { x, y, z }| [x, y, z]).collect();
    assert_eq!(points.len(), count);
    points
}

#[test]
#[ignore = "needs P2E_REAL_DATA"]
fn wgs84_is_within_four_epsilon() {
    for file in FILES {
        support::assert_within(&Wgs84, Body::wgs84(), &points(file), |truth| {
            4.0 * f64::EPSILON * truth.size()
        });
    }
}

#[test]
#[ignore = "needs P2E_REAL_DATA"]
fn the_vectorised_series_are_within_a_micrometre() {
    const A: f64 = 6378137.0;
    let points = FILES.map(points).concat();
    let radii: Vec<_> = points.iter().map(|&[x, y, z]| x.hypot(y).hypot(z)).collect();
    let (sin, varrho): (Vec<_>, Vec<_>) =
        points.iter().zip(&radii).map(|(point, rho)| (point[2] / rho, A / rho)).unzip();
    let (mut h, mut phi) = (sin.clone(), sin.clone());
    p2e::series!(h, n = 6, k = 4, e2 = const WGS84, ty = [f64])(&sin, &varrho, &mut h).unwrap();
    p2e::series!(phi, n = 7, k = 6, e2 = const WGS84, ty = [f64])(&sin, &varrho, &mut phi).unwrap();
    for (i, &point @ [x, y, z]) in points.iter().enumerate() {
        let lat = z.atan2(x.hypot(y)) + phi[i] * sin[i] * x.hypot(y) / radii[i];
        let foot = Body::wgs84().truth(point).foot;
        let errors = [
            radii[i] * difference(lat, atan2(foot.normal[1], foot.normal[0])),
            difference(radii[i] - A + A * h[i], foot.distance),
        ];
        assert!(errors.iter().all(|&error| error <= 1e-6), "{point:?}: {errors:?}");
    }
}

#[test]
#[ignore = "needs P2E_REAL_DATA"]
fn the_convert_example_is_within_a_micrometre() {
    for file in FILES {
        let command = ["run", "--quiet", "--release", "--example", "convert", "--", &path(file.0)];
        let output = Command::new(env!("CARGO")).args(command).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let rows: Vec<(String, f64, f64, f64)> = csv::Reader::from_reader(&output.stdout[..])
            .deserialize()
            .map(Result::unwrap)
            .collect();
        assert_eq!(rows.len(), file.1);
        for ((name, lat, lon, height), point) in rows.into_iter().zip(points(file)) {
            let error = Body::wgs84().truth(point).geodetic_error([
                lat.to_radians(),
                lon.to_radians(),
                height,
            ]);
            assert!(error <= 1e-6, "{name} is off by {error:e}");
        }
    }
}

#[derive(Debug, serde::Deserialize)]
struct PeerCase {
    source: String,
    a: f64,
    f: f64,
    x: f64,
    y: f64,
    z: f64,
    lat_deg: f64,
    lon_deg: f64,
    h: f64,
    tol_lat_deg: Option<f64>,
    tol_lon_deg: Option<f64>,
    tol_m: Option<f64>,
}

impl PeerCase {
    fn is_met_by(&self, g: Geodetic) -> bool {
        let limits = match (self.tol_lat_deg, self.tol_lon_deg, self.tol_m) {
            (Some(lat), Some(lon), Some(height)) => [lat, lon, height],
            (_, _, Some(distance)) => {
                let body = Body::from_flattening(self.a, self.f.into());
                let expected =
                    body.points(&[[self.lat_deg.to_radians(), self.lon_deg.to_radians(), self.h]])
                        [0];
                return body.ecef_error([g.lat, g.lon, g.height], expected) <= distance;
            }
            // No tolerance is stated, so it is half the last place printed.
            _ if self.source.starts_with("epsg") => [0.0005 / 3600.0, 0.0005 / 3600.0, 0.05],
            _ => [0.0005, 0.0005, 0.005],
        };
        let turn = (g.lon_degrees() - self.lon_deg).abs() % 360.0;
        let errors = [
            (g.lat_degrees() - self.lat_deg).abs(),
            turn.min(360.0 - turn),
            (g.height - self.h).abs(),
        ];
        errors.iter().zip(limits).all(|(&error, limit)| error <= limit)
    }
}

#[test]
#[ignore = "needs P2E_REAL_DATA"]
fn the_cases_of_other_libraries_pass_at_their_tolerances() {
    let cases: Vec<PeerCase> = support::read_csv(&path("peer_cases.csv"));
    assert_eq!(cases.len(), 65);
    for case in cases {
        let point = [case.x, case.y, case.z];
        let mut results = vec![Ellipsoid::from_flattening(case.a, case.f).unwrap().geodetic(point)];
        if case.a == 6378137.0 && (case.f - 1.0 / 298.257223563).abs() < 1e-15 {
            results.push(Wgs84.geodetic(point));
        }
        assert!(results.iter().all(|&g| case.is_met_by(g)), "{case:?} gives {results:?}");
    }
}
