//! From a request to the cheapest program that meets it.

mod budget;
mod formula;
mod function;
mod model;
#[cfg(test)]
mod tests;

pub use self::budget::Tolerance;
pub use self::function::{Function, Output, SeriesRequest, Truncation};
pub use self::model::{Kernel, Model, ModelRequest, Space};
