//! Each call, from columns into columns of the same length.

use std::array::from_fn;
use std::ffi::CStr;
use std::ops::Range;

use p2e::prelude::*;
use p2e::{LocalFrame, Look, RayPoint};

use crate::shape::{Angles, Shape};

type In<'a> = &'a [&'a [f64]];
type Out<'a, 'b> = &'a mut [&'b mut [f64]];

pub struct Call {
    pub name: &'static CStr,
    pub inputs: usize,
    pub outputs: usize,
}

const fn call(name: &'static CStr, inputs: usize, outputs: usize) -> Call {
    Call { name, inputs, outputs }
}

pub static CALLS: [Call; 13] = [
    call(c"geodetic", 3, 3),
    call(c"ecef", 3, 3),
    call(c"nvector", 3, 4),
    call(c"height", 3, 1),
    call(c"enu", 6, 3),
    call(c"ecef_from_enu", 6, 3),
    call(c"look", 6, 3),
    call(c"ecef_from_look", 6, 3),
    call(c"ray_at_height", 7, 4),
    call(c"lowest_on_ray", 6, 5),
    call(c"lowest_between", 6, 5),
    call(c"distance", 2, 1),
    call(c"nearest", 2, 5),
];

impl Call {
    /// Without a shape that has this call, every result is NaN.
    pub fn run(&self, shape: Option<&Shape>, inputs: In<'_>, out: Out<'_, '_>) {
        let name = self.name.to_bytes();
        let done = shape.and_then(|shape| match shape {
            Shape::Wgs84(model, angles) => in_space(model, *angles, name, inputs, out),
            Shape::Ellipsoid(model, angles) => in_space(model, *angles, name, inputs, out),
            Shape::Triaxial(model, angles) => in_space(model, *angles, name, inputs, out),
            Shape::Ellipse(model) => in_the_plane(model, name, inputs, out),
            Shape::Placed(model) => in_the_plane(model, name, inputs, out),
        });
        if done.is_none() {
            out.iter_mut().for_each(|column| column.fill(f64::NAN));
        }
    }
}

fn in_space(
    model: &impl Geodesy<Float = f64>,
    angles: Angles,
    name: &[u8],
    inputs: In<'_>,
    out: Out<'_, '_>,
) -> Option<()> {
    let (xyz, all) = (*inputs.first_chunk()?, 0..inputs[0].len());
    let fields = |RayPoint { point: [x, y, z], range, height }| [x, y, z, range, height];
    let frames = || frames(model, angles, &inputs[3..]);
    match (name, angles) {
        (b"geodetic", Angles::Degrees) => {
            model.geodetic_columns_degrees(xyz, part(out, all)).ok()?
        }
        (b"geodetic", Angles::Radians) => model.geodetic_columns(xyz, part(out, all)).ok()?,
        (b"ecef", Angles::Degrees) => model.ecef_columns_degrees(xyz, part(out, all)).ok()?,
        (b"ecef", Angles::Radians) => {
            model.ecef_columns(xyz, part(out, all.clone())).ok()?;
            for i in all.filter(|&i| Geodetic::try_from_radians(xyz[0][i], 0.0, 0.0).is_err()) {
                out.iter_mut().for_each(|column| column[i] = f64::NAN);
            }
        }
        (b"nvector", _) => model.nvector_columns(xyz, part(out, all)).ok()?,
        (b"height", _) => model.height_columns(xyz, out[0]).ok()?,
        (b"enu", _) => {
            frames().for_each(|(frame, run)| each(inputs, out, run, |p: [_; 3]| frame.enu(p)))
        }
        (b"ecef_from_enu", _) => frames()
            .for_each(|(frame, run)| each(inputs, out, run, |p: [_; 3]| frame.ecef_from_enu(p))),
        (b"look", _) => {
            for (frame, run) in frames() {
                frame.look_columns(xyz.map(|column| &column[run.clone()]), part(out, run)).ok()?;
            }
            let [azimuths, elevations] = part(out, all);
            for (azimuth, elevation) in azimuths.iter_mut().zip(elevations) {
                let look = Look { azimuth: *azimuth, elevation: *elevation, range: 0.0 };
                if angles == Angles::Degrees {
                    (*azimuth, *elevation) = (look.azimuth_degrees(), look.elevation_degrees());
                }
            }
        }
        (b"ecef_from_look", _) => frames().for_each(|(frame, run)| {
            each(inputs, out, run, |[azimuth, elevation, range]| {
                frame.ecef_from_look(match angles {
                    Angles::Degrees => Look::from_degrees(azimuth, elevation, range),
                    Angles::Radians => Look { azimuth, elevation, range },
                })
            });
        }),
        (b"ray_at_height", _) => {
            for ([x, y, z, height], run) in runs([xyz[0], xyz[1], xyz[2], inputs[6]]) {
                let directions = from_fn(|i| &inputs[3 + i][run.clone()]);
                model.ray_at_height_columns([x, y, z], directions, height, part(out, run)).ok()?;
            }
        }
        (b"lowest_on_ray", _) => each(inputs, out, all, |[x, y, z, dx, dy, dz]| {
            fields(model.lowest_on_ray([x, y, z], [dx, dy, dz]))
        }),
        (b"lowest_between", _) => each(inputs, out, all, |[x, y, z, x2, y2, z2]| {
            fields(model.lowest_between([x, y, z], [x2, y2, z2]))
        }),
        _ => return None,
    }
    Some(())
}

fn in_the_plane(
    model: &impl Proximity<Float = f64>,
    name: &[u8],
    inputs: In<'_>,
    out: Out<'_, '_>,
) -> Option<()> {
    let uv = *inputs.first_chunk()?;
    match name {
        b"distance" => model.distance_columns(uv, out[0]).ok(),
        b"nearest" => model.nearest_columns(uv, part(out, 0..uv[0].len())).ok(),
        _ => None,
    }
}

/// The frame of each run of points that share a station. Off the globe it is NaN.
fn frames(
    model: &impl Geodesy<Float = f64>,
    angles: Angles,
    stations: In<'_>,
) -> impl Iterator<Item = (LocalFrame, Range<usize>)> {
    runs(from_fn(|i| stations[i])).map(move |([lat, lon, height], run)| {
        let station = match angles {
            Angles::Degrees => Geodetic::try_from_degrees(lat, lon, height),
            Angles::Radians => Geodetic::try_from_radians(lat, lon, height),
        };
        (model.local_frame(station.unwrap_or(Geodetic { lat: f64::NAN, lon, height })), run)
    })
}

/// Each stretch of rows that have the same bits, with that row.
fn runs<const N: usize>(columns: [&[f64]; N]) -> impl Iterator<Item = ([f64; N], Range<usize>)> {
    let (length, mut start) = (columns[0].len(), 0);
    // The usual case, in a loop that runs in vectors.
    let is_one_run = columns.iter().all(|column| {
        column.iter().fold(0, |bits, x| bits | (x.to_bits() ^ column[0].to_bits())) == 0
    });
    std::iter::from_fn(move || {
        let row = (start < length).then(|| columns.map(|column| column[start]))?;
        let differs = |&i: &usize| (0..N).any(|k| columns[k][i].to_bits() != row[k].to_bits());
        let end = if is_one_run { length } else { (start..length).find(differs).unwrap_or(length) };
        Some((row, std::mem::replace(&mut start, end)..end))
    })
}

fn part<'a, const N: usize>(out: Out<'a, '_>, rows: Range<usize>) -> [&'a mut [f64]; N] {
    let mut columns = out.iter_mut();
    from_fn(|_| columns.next().map_or(&mut [][..], |column| &mut column[rows.clone()]))
}

/// For a call that Rust has only for one point.
fn each<const I: usize, const O: usize>(
    inputs: In<'_>,
    out: Out<'_, '_>,
    rows: Range<usize>,
    convert: impl Fn([f64; I]) -> [f64; O],
) {
    let (inputs, mut out): ([_; I], [_; O]) =
        (from_fn(|k| &inputs[k][rows.clone()]), part(out, rows.clone()));
    for i in 0..rows.len() {
        out.iter_mut()
            .zip(convert(inputs.map(|column| column[i])))
            .for_each(|(column, x)| column[i] = x);
    }
}
