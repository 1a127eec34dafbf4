//! The reference that all tests and benchmarks share: bisection in double-word arithmetic, good to
//! about 30 digits. It shares no code, and no equation, with p2e.

mod body;
mod line;
mod quantities;
mod real;

pub use crate::body::{Body, Foot, Truth};
pub use crate::line::{Line, Solid};
pub use crate::quantities::Quantities;
pub use crate::real::{Real, atan2, decimal, difference, sin_cos, worst};
