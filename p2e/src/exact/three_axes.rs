//! Each method's exact form on three different axes. It also tells which points it serves.

use core::f64::consts::TAU;

use super::double::Double;
use super::foot::three_axes::{Middle, solve};
use super::method::{angles, azimuth, is_finite, mirrored};
use super::shape::Shape;
use super::{forward, unit_of};
use crate::lanes::{Mask, Real};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ThreeAxes {
    /// The body, with its axes along x, y and z.
    body: Shape,
    /// Its section through the longest axis and the shortest.
    section: Shape,
    middle: Middle,
    /// The coordinates along the longest axis, the middle one and the shortest.
    order: [usize; 3],
}

impl ThreeAxes {
    /// For a body that is no sphere.
    pub(crate) fn new(body: Shape) -> Self {
        let axes = body.semi_axes();
        // The last wins ties, so among equal axes z goes last, and x before it.
        let mut order = [0, 1, 2];
        order.sort_unstable_by(|&i, &j| {
            axes[j].total_cmp(&axes[i]).then([1, 0, 2][i].cmp(&[1, 0, 2][j]))
        });
        let section = Shape::new([axes[order[0]], 0.0], [axes[order[2]], 0.0]);
        let (_, scale) = unit_of(axes[order[0]]);
        let [long, middle, short] = order.map(|i| Double::new(axes[i] * scale));
        let focal = |axis: Double| axis.minus(short).times(axis.plus(short));
        let middle = Middle {
            ratio: body.shares()[order[1]],
            cusp_share: focal(middle).over(focal(long)).high,
        };
        Self { body, section, middle, order }
    }

    #[inline(always)]
    pub(crate) fn nvector<V: Real>(&self, point: [V; 3]) -> ([V; 4], V::Mask) {
        let [long, middle, short] = self.order;
        let (sorted, height) =
            solve(&self.section, self.middle, [point[long], point[middle], point[short]]);
        let mut normal = point;
        [normal[long], normal[middle], normal[short]] = sorted;
        let ([x, y, z], [nx, ny, nz]) = (point, normal);
        ([mirrored(nx, x), mirrored(ny, y), mirrored(nz, z), height], is_finite(point))
    }

    #[inline(always)]
    pub(crate) fn geodetic<V: Real>(&self, point: [V; 3]) -> ([V; 3], V::Mask) {
        let ([nx, ny, nz, height], in_range) = self.nvector(point);
        let [x, y] = azimuth([nx, ny, nz]);
        let [lat, lon] = angles([nx.mul_add(nx, ny * ny).sqrt(), nz, x, y]);
        ([lat, lon, height], in_range)
    }

    #[inline(always)]
    pub(crate) fn height<V: Real>(&self, point: [V; 3]) -> ([V; 1], V::Mask) {
        let ([.., height], in_range) = self.nvector(point);
        ([height], in_range)
    }

    /// Larger angles go the way of any model's outliers, which reduces them.
    #[inline(always)]
    pub(crate) fn ecef<V: Real>(&self, position @ [lat, lon, _]: [V; 3]) -> ([V; 3], V::Mask) {
        let in_range = is_finite(position).and(lat.abs().max(lon.abs()).less(lat.splat(TAU)));
        (forward::ecef(&self.body, position), in_range)
    }
}
