//! The nearest point of an ellipse, by Halley's method on a Lagrange multiplier.
//!
//! Take (u, v) in the first quadrant, u along the major axis. With c the cusp of the evolute and k
//! the ratio of the axes, the nearest point has the parametric angle β with
//!
//! ```text
//! cos β = u/(t + c),    sin β = k v/t,    t > 0.
//! ```
//!
//! cos²β + sin²β = 1 has one such root, so there is no wrong one to find. A third axis, between the two,
//! adds one more term: k′ v′/(t + c′), with its own ratio and its own cusp.

mod distance;
mod equation;
pub(super) mod three_axes;
pub(super) mod two_axes;
