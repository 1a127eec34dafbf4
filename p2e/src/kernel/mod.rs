//! Running what `ellipsoid!` and `ellipse!` generate, over one point or many.
//!
//! Every route uses the same operations, so a point's result does not depend on the route, on its
//! place in a batch, or on its neighbours.

mod code;
mod outliers;
pub mod routes;
mod vector;

pub use self::code::{Code, Outside};
