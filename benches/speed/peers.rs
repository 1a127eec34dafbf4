//! Other libraries, each through its own interface, on the same points.

use nav_types::{ECEF, WGS84};
use sguaba::Coordinate;
use sguaba::systems::Ecef;
use uom::si::angle::radian;
use uom::si::f64::Length;
use uom::si::length::meter;

use crate::case::{Case, Group, geodetic_error, points, track};
use crate::geodesy::{
    OLSON, OLSON_IN_A_CHAIN, OLSON_ON_ORBITS, OLSON_ON_THE_TRACK, OVER_OLSON, orbits,
};

pub fn cases() -> Vec<Case> {
    let points = points();
    let olson = |[x, y, z]: [f64; 3]| dis_rs::utils::ecef_to_geodetic_lla(x, y, z).into();
    let cases = [
        Case::each(OLSON, &points, olson, geodetic_error),
        Case::each("geocentric", &points, geocentric, geodetic_error),
        Case::each(
            "map_3d",
            &points,
            |[x, y, z]| map_3d::ecef2geodetic(x, y, z, map_3d::Ellipsoid::WGS84).into(),
            geodetic_error,
        ),
        Case::each("nav-types", &points, nav_types, geodetic_error),
        Case::each("sguaba", &points, sguaba, geodetic_error),
    ];
    #[cfg(feature = "c-peers")]
    let cases = cases.into_iter().chain(c::cases(&points));
    let mut cases: Vec<_> = cases
        .into_iter()
        .map(|case| Case {
            plotted: Some((Group::Peers, case.name.clone())),
            ..case.compared(OVER_OLSON)
        })
        .collect();
    cases.push(Case::each(OLSON_ON_THE_TRACK, &track(), olson, geodetic_error));
    cases.push(Case::chain(OLSON_IN_A_CHAIN, olson));
    cases
        .extend(orbits().map(|orbits| Case::each(OLSON_ON_ORBITS, &orbits, olson, geodetic_error)));
    cases
}

fn geocentric([x, y, z]: [f64; 3]) -> [f64; 3] {
    const F: f64 = 1.0 / 298.257223563;
    let (lon, lat, height) = geocentric::geocentric_to_geodetic(6378137.0, F * (2.0 - F), x, y, z);
    [lat.to_radians(), lon.to_radians(), height]
}

fn nav_types([x, y, z]: [f64; 3]) -> [f64; 3] {
    let position = WGS84::from(ECEF::new(x, y, z));
    [position.latitude_radians(), position.longitude_radians(), position.altitude()]
}

fn sguaba(point: [f64; 3]) -> [f64; 3] {
    let [x, y, z] = point.map(Length::new::<meter>);
    let position = Coordinate::<Ecef>::builder().x(x).y(y).z(z).build().to_wgs84();
    [
        position.latitude().get::<radian>(),
        position.longitude().get::<radian>(),
        position.altitude().get::<meter>(),
    ]
}

#[cfg(feature = "c-peers")]
#[expect(unsafe_code, reason = "C libraries have no other way in")]
mod c {
    use crate::case::{Case, geodetic_error};

    #[link(name = "c_peers", kind = "static")]
    #[link(name = "GeographicLib")]
    #[link(name = "proj")]
    #[link(name = "erfa")]
    #[link(name = "stdc++")]
    unsafe extern "C" {
        fn geographiclib_rows(points: *const [f64; 3], out: *mut [f64; 3], count: usize);
        fn proj_rows(points: *const [f64; 3], out: *mut [f64; 3], count: usize);
        fn erfa_rows(points: *const [f64; 3], out: *mut [f64; 3], count: usize);
    }

    pub fn cases(points: &[[f64; 3]]) -> [Case; 3] {
        let peers: [(_, unsafe extern "C" fn(_, _, _)); 3] =
            [("GeographicLib", geographiclib_rows), ("PROJ", proj_rows), ("ERFA", erfa_rows)];
        peers.map(|(name, rows)| {
            let work = move |points: &[_], out: &mut [_]| {
                // SAFETY: both slices hold at least as many rows as the function is told of.
                unsafe { rows(points.as_ptr(), out.as_mut_ptr(), points.len().min(out.len())) }
            };
            Case::rows(name, points, work, geodetic_error)
        })
    }
}
