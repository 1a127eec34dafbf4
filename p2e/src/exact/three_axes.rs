//! The solver on three different axes.
//!
//! It stands where other models have their kernels. So it takes the same routes, and only programs that
//! use it compile them.

use core::f64::consts::TAU;

use super::double::Double;
use super::foot::{Foot, Middle};
use super::method::{self, angles, azimuth, is_finite, mirrored};
use super::shape::Shape;
use super::{forward, unit_of};
use crate::kernel::{Compiled, Kernel, Routes};
use crate::lanes::{Lanes, Mask, Pair, Real};
use crate::profile::Profile;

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
    fn nvector<V: Real>(&self, point: [V; 3]) -> ([V; 4], V::Mask) {
        let [long, middle, short] = self.order;
        let foot = Foot::solve(
            &self.section,
            [point[long], point[middle], point[short]],
            Some(self.middle),
        );
        let mut normal = point;
        (normal[long], normal[middle], normal[short]) =
            (foot.normal[0], foot.along_middle, foot.normal[1]);
        let ([x, y, z], [nx, ny, nz]) = (point, normal);
        ([mirrored(nx, x), mirrored(ny, y), mirrored(nz, z), foot.distance], is_finite(point))
    }

    #[inline(always)]
    fn geodetic<V: Real>(&self, point: [V; 3]) -> ([V; 3], V::Mask) {
        let ([nx, ny, nz, height], in_range) = self.nvector(point);
        let [x, y] = azimuth([nx, ny, nz]);
        let [lat, lon] = angles([nx.mul_add(nx, ny * ny).sqrt(), nz, x, y]);
        ([lat, lon, height], in_range)
    }

    #[inline(always)]
    fn height<V: Real>(&self, point: [V; 3]) -> ([V; 1], V::Mask) {
        let ([.., height], in_range) = self.nvector(point);
        ([height], in_range)
    }

    /// Larger angles go the way of any model's outliers, which reduces them.
    #[inline(always)]
    fn ecef<V: Real>(&self, position @ [lat, lon, _]: [V; 3]) -> ([V; 3], V::Mask) {
        let in_range = is_finite(position).and(lat.abs().max(lon.abs()).less(lat.splat(TAU)));
        (forward::ecef(&self.body, position), in_range)
    }
}

/// Each method as a kernel of one stage. What is out of its range is not finite, or a large angle.
macro_rules! kernels {
    ($($method:ident: $function:ident, $outputs:literal;)*) => {$(
        impl Kernel<method::$method, f64, 3, $outputs> for ThreeAxes {
            /// Roughly. Its steps wait for each other, so it gains from being unrolled.
            const OPERATIONS: usize = 200;
            const STAGES: usize = 1;
            type Slots<V: Copy> = [V; 3];

            #[inline(always)]
            fn slots<V: Copy>(filler: V) -> [V; 3] {
                [filler; 3]
            }

            #[inline(always)]
            fn start<V: Lanes<Float = f64>>(&self, inputs: [V; 3], slots: &mut [V; 3]) {
                *slots = inputs;
            }

            #[inline(always)]
            fn finish<V: Lanes<Float = f64>>(&self, slots: &[V; 3]) -> ([V; $outputs], V::Mask) {
                self.$function(*slots)
            }

            #[inline(always)]
            fn paired<V: Pair<Float = f64>>(&self, inputs: [V; 3]) -> ([V; $outputs], V::Mask) {
                self.$function(inputs)
            }
        }

        impl Compiled<method::$method, f64, 3, $outputs> for ThreeAxes {
            const SOLVES_OUTSIDE: bool = true;
            const PROFILE: Profile = Profile::OWN;

            #[inline(never)]
            fn one(&self, shape: &Shape, x: f64, y: f64, z: f64) -> [f64; $outputs] {
                Routes::<Self, method::$method, f64, 3, $outputs>::called_in_scalars(self, shape, x, y, z)
            }
        }
    )*};
}
kernels! {
    Geodetic: geodetic, 3;
    Nvector: nvector, 4;
    Height: height, 1;
    Ecef: ecef, 3;
}
