//! The formulas that the planners share.

pub(super) mod angle;
pub(super) mod polynomial;
mod solver;
