//! The loops that run generated code over one point, rows or columns.

mod kernel;
mod layout;
mod outliers;
mod series;

pub use self::kernel::{Kernel, Outside, Unfitted};
pub(crate) use self::kernel::{many, one};
pub(crate) use self::layout::{Row, load_clamped, store_first};
pub use self::series::{Polynomial, lanes, scalar, slices};
