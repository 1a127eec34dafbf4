//! The routes through what `ellipsoid!` and `ellipse!` generate, for one point or many.
//!
//! Every route uses the same operations, so a point's result does not depend on the route, on its
//! place in a batch, or on its neighbours.

mod batch;
mod one_point;
mod outliers;
mod stages;
mod traits;

pub(crate) use self::batch::many;
pub use self::one_point::one;
pub use self::traits::{Compiled, Kernel};
