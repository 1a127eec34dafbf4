//! The solver on three axes stands where other models have their kernels. So it takes the same routes,
//! and only programs that use it compile them.

use crate::exact::{Shape, ThreeAxes, method};
use crate::kernel::{Compiled, Kernel, Routes};
use crate::lanes::Lanes;
use crate::profile::Profile;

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
