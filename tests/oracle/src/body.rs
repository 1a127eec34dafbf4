use std::f64::consts::PI;
use std::ops::RangeInclusive;

use crate::real::{Real, decimal, difference, hypot, scale_for, sin_cos, worst};

/// An ellipse or an ellipsoid of revolution, of moderate size.
#[derive(Clone, Copy, Debug)]
pub struct Body {
    /// The axis along u, or across the poles.
    pub a: Real,
    /// The axis along v or z.
    pub b: Real,
}

/// The nearest point of an ellipse.
#[derive(Clone, Copy, Debug)]
pub struct Foot {
    /// The point.
    pub point: [Real; 2],
    /// The outward unit normal.
    pub normal: [Real; 2],
    /// The signed distance.
    pub distance: Real,
}

impl Body {
    /// From the two axes.
    pub fn from_axes(a: f64, b: f64) -> Self {
        Self { a: a.into(), b: b.into() }
    }

    /// From a and the flattening.
    pub fn from_flattening(a: f64, f: Real) -> Self {
        Self { a: a.into(), b: Real::from(a) * (Real::ONE - f) }
    }

    /// From a and e².
    pub fn from_e2(a: f64, e2: Real) -> Self {
        Self { a: a.into(), b: Real::from(a) * (Real::ONE - e2).sqrt() }
    }

    /// WGS 84.
    pub fn wgs84() -> Self {
        Self::from_flattening(6378137.0, Real::ONE / decimal("298.257223563"))
    }

    /// The nearest point to (u, v). A tie goes to the larger v, then the larger u.
    pub fn foot(&self, u: Real, v: Real) -> Foot {
        let Self { a, b } = *self;
        let focal = (a - b) * (a + b) / a;
        let scale = scale_for(u.0.abs().max(v.0.abs()).max(focal.0.abs()));
        let (across, along, focal) = (u.abs() * scale, v.abs() * scale * b / a, focal * scale);
        // The slope of the squared distance changes sign once, in t = tan(β/2).
        let (mut t, mut step) = (Real::ZERO, 0.5);
        for _ in 0..108 {
            let next = t + Real::from(step);
            let (plus, minus) = (Real::ONE + next * next, Real::ONE - next * next);
            if ((next + next) * (across * plus - focal * minus) - along * plus * minus).0 <= 0.0 {
                t = next;
            }
            step /= 2.0;
        }
        let signed = |value: Real, like: Real| if like.0 < 0.0 { -value } else { value };
        let cos = signed((Real::ONE - t * t) / (Real::ONE + t * t), u);
        let sin = signed((t + t) / (Real::ONE + t * t), v);
        let length = hypot(b * cos, a * sin);
        let (point, normal) = ([a * cos, b * sin], [b * cos / length, a * sin / length]);
        Foot { point, normal, distance: (u - point[0]) * normal[0] + (v - point[1]) * normal[1] }
    }

    /// What results for `point` are judged against.
    pub fn truth(&self, point: [f64; 3]) -> Truth {
        let foot = self.foot(hypot(point[0].into(), point[1].into()), point[2].into());
        Truth { body: *self, point, foot }
    }

    /// The point at a latitude, longitude and height.
    pub fn ecef(&self, [lat, lon, height]: [f64; 3]) -> [Real; 3] {
        let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (sin_cos(lat.into()), sin_cos(lon.into()));
        self.above([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat], height)
    }

    /// How far `actual` is from the point at `position`.
    pub fn ecef_error(&self, position: [f64; 3], actual: [f64; 3]) -> f64 {
        separation(actual, self.ecef(position))
    }

    /// The point at this height along a normal.
    pub fn above(&self, [x, y, z]: [Real; 3], height: f64) -> [Real; 3] {
        let (a2, b2, height) = (self.a * self.a, self.b * self.b, Real::from(height));
        let support = (a2 * (x * x + y * y) + b2 * z * z).sqrt();
        [(a2 / support + height) * x, (a2 / support + height) * y, (b2 / support + height) * z]
    }

    /// Seeded positions, uniform over the directions and over `heights`.
    pub fn random_positions(
        heights: RangeInclusive<f64>,
        count: usize,
        seed: u64,
    ) -> Vec<[f64; 3]> {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut between = |low: f64, high: f64| low + (high - low) * random.f64();
        (0..count)
            .map(|_| {
                [
                    between(-1.0, 1.0).asin(),
                    between(-PI, PI),
                    between(*heights.start(), *heights.end()),
                ]
            })
            .collect()
    }

    /// The nearest `f64` to each of the points at `positions`.
    pub fn points(&self, positions: &[[f64; 3]]) -> Vec<[f64; 3]> {
        positions.iter().map(|&position| self.ecef(position).map(|x| x.0)).collect()
    }
}

/// A point and its true height. The errors are position errors, as p2e defines them.
#[derive(Clone, Copy, Debug)]
pub struct Truth {
    body: Body,
    /// The point.
    pub point: [f64; 3],
    /// The nearest point, in the meridian plane.
    pub foot: Foot,
}

impl Truth {
    /// For latitude, longitude and height.
    pub fn geodetic_error(&self, position: [f64; 3]) -> f64 {
        worst([self.body.ecef_error(position, self.point), self.height_error(position[2])])
    }

    /// For a normal and a height. The normal counts both as it is and scaled to length 1.
    pub fn nvector_error(&self, [x, y, z, height]: [f64; 4]) -> f64 {
        let normal = [x, y, z].map(Real::from);
        let length = hypot(hypot(normal[0], normal[1]), normal[2]);
        worst([
            separation(self.point, self.body.above(normal, height)),
            separation(self.point, self.body.above(normal.map(|n| n / length), height)),
            self.body.a.0 * difference(1.0, length),
            self.height_error(height),
        ])
    }

    /// For a height alone.
    pub fn height_error(&self, height: f64) -> f64 {
        difference(height, self.foot.distance)
    }

    /// max(ρ, a)
    pub fn size(&self) -> f64 {
        self.point[0].hypot(self.point[1]).hypot(self.point[2]).max(self.body.a.0)
    }
}

fn separation(actual: [f64; 3], expected: [Real; 3]) -> f64 {
    (0..3).map(|i| difference(actual[i], expected[i])).fold(0.0, f64::hypot)
}
