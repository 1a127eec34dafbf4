use crate::Body;
use crate::real::{Real, hypot, norm};

/// A body in space.
pub trait Solid {
    /// The outward unit normal at the nearest point, and the signed distance.
    fn normal_and_height(&self, point: [Real; 3]) -> ([Real; 3], Real);

    /// The longest axis.
    fn longest(&self) -> f64;
}

impl Solid for Body {
    fn normal_and_height(&self, [x, y, z]: [Real; 3]) -> ([Real; 3], Real) {
        let across = hypot(x, y);
        let foot = self.foot(across, z);
        let [cos, sin] =
            if across.0 > 0.0 { [x / across, y / across] } else { [Real::ONE, Real::ZERO] };
        ([foot.normal[0] * cos, foot.normal[0] * sin, foot.normal[1]], foot.distance)
    }

    fn longest(&self) -> f64 {
        self.a.0.max(self.b.0)
    }
}

/// A line, on which places are distances from its origin.
#[derive(Clone, Copy, Debug)]
pub struct Line {
    origin: [Real; 3],
    direction: [Real; 3],
}

impl Line {
    /// The direction may have any length but 0.
    pub fn new(origin: [f64; 3], direction: [Real; 3]) -> Self {
        let length = norm(direction);
        Self { origin: origin.map(Real::from), direction: direction.map(|x| x / length) }
    }

    /// The point at this distance.
    pub fn at(&self, range: Real) -> [Real; 3] {
        [0, 1, 2].map(|i| self.origin[i] + range * self.direction[i])
    }

    /// The least height from the origin to `end`, by a golden-section search that uses no normal.
    pub fn least_height(&self, body: &impl Solid, end: f64) -> f64 {
        let height = |range: Real| body.normal_and_height(self.at(range)).1;
        let golden = (Real::from(5.0).sqrt() - Real::ONE) / Real::from(2.0);
        let (mut near, mut far) = (Real::ZERO, Real::from(end));
        let mut best = far * golden;
        let mut least = height(best);
        for _ in 0..90 {
            let other = far + (near - far) * golden;
            let found = height(other);
            if (found - least).0 < 0.0 {
                (far, best, least) = (best, other, found);
            } else {
                (near, far) = (far, other);
            }
        }
        least.0
    }
}
