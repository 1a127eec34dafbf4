use crate::real::{Real, norm, scale_for, sin_cos, worst};
use crate::{Solid, difference};

/// An ellipsoid with these axes along x, y and z, of moderate size.
#[derive(Clone, Copy, Debug)]
pub struct ThreeAxes(pub [f64; 3]);

impl ThreeAxes {
    /// The point at this height along a unit normal.
    pub fn above(&self, normal: [Real; 3], height: f64) -> [Real; 3] {
        let axes = self.0.map(Real::from);
        let support = norm([0, 1, 2].map(|i| axes[i] * normal[i]));
        [0, 1, 2].map(|i| (axes[i] * axes[i] / support + Real::from(height)) * normal[i])
    }

    /// The point at a latitude, longitude and height.
    pub fn ecef(&self, [lat, lon, height]: [f64; 3]) -> [Real; 3] {
        let ((sin_lat, cos_lat), (sin_lon, cos_lon)) = (sin_cos(lat.into()), sin_cos(lon.into()));
        self.above([cos_lat * cos_lon, cos_lat * sin_lon, sin_lat], height)
    }

    /// The error of the height and the position error, as parts of max(ρ, the longest axis), for a
    /// latitude, longitude and height, a normal and a height, and a height alone.
    pub fn errors(
        &self,
        point: [f64; 3],
        position: [f64; 3],
        [x, y, z, height]: [f64; 4],
        alone: f64,
    ) -> [f64; 2] {
        let (truth, normal) =
            (self.normal_and_height(point.map(Real::from)).1, [x, y, z].map(Real::from));
        let off =
            |found: [Real; 3]| (0..3).map(|i| difference(point[i], found[i])).fold(0.0, f64::hypot);
        let of_height = worst([position[2], height, alone].map(|height| difference(height, truth)));
        let of_position = worst([
            off(self.ecef(position)),
            off(self.above(normal.map(|n| n / norm(normal)), height)),
            self.longest() * difference(1.0, norm(normal)),
        ]);
        [of_height, of_position]
            .map(|error| error / norm(point.map(Real::from)).0.max(self.longest()))
    }
}

impl Solid for ThreeAxes {
    /// By bisection on the logarithm of s, in Σ (a p/(s + a² − m²))² = 1 with m the shortest axis. A point
    /// in the plane across that axis is first moved 10⁻⁴⁰ off it.
    fn normal_and_height(&self, point: [Real; 3]) -> ([Real; 3], Real) {
        let scale = scale_for(point.iter().fold(self.longest(), |size, x| size.max(x.0.abs())));
        let (axes, last) = (
            self.0.map(Real::from),
            (0..3).min_by(|&i, &j| self.0[i].total_cmp(&self.0[j])).unwrap(),
        );
        let mut scaled = point.map(|x| x * scale);
        if scaled[last].0.abs() < 1e-40 {
            scaled[last] = Real::from(1e-40f64.copysign(point[last].0));
        }
        let gaps = axes.map(|axis| (axis - axes[last]) * (axis + axes[last]) * scale);
        let outward = |s: Real| [0, 1, 2].map(|i| scaled[i] / (s + gaps[i]));
        let (mut low, mut high) =
            (axes[last] * scaled[last].abs(), Real::from(4.0 * self.longest()));
        for _ in 0..112 {
            let s = (low * high).sqrt();
            let terms = [0, 1, 2].map(|i| axes[i] * outward(s)[i]);
            let sum = terms[0] * terms[0] + terms[1] * terms[1] + terms[2] * terms[2];
            *(if (sum - Real::ONE).0 > 0.0 { &mut low } else { &mut high }) = s;
        }
        let normal = outward(low).map(|x| x / norm(outward(low)));
        let foot = self.above(normal, 0.0);
        (normal, (0..3).fold(Real::ZERO, |sum, i| sum + (point[i] - foot[i]) * normal[i]))
    }

    fn longest(&self) -> f64 {
        self.0.into_iter().fold(0.0, f64::max)
    }
}
