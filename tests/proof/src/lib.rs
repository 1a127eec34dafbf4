//! Checks the planner's bounds by other means. `docs/error-proof.md` says what that covers.
//!
//! Each check takes the planner's numbers only as claims. It returns how many it has confirmed, or
//! the first that it cannot confirm.

mod elementary;
mod enclosure;
mod fits;
mod ideal;
mod rounding;
#[cfg(test)]
mod tests;
mod tool;

pub use crate::elementary::check as check_elementary;
pub use crate::fits::{Body, check as check_fits};
pub use crate::rounding::check as check_rounding;

/// The planner raises every total by this factor, so a claim may be exceeded by as much.
const MARGIN: f64 = 1.0 + 1e-5;
