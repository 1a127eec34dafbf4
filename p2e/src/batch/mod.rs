//! The loops that run generated code over one point, rows or columns.

mod kernel;
mod layout;
mod outliers;
mod routes;
mod row;
mod series;

pub use self::kernel::{Kernel, Outside, Unfitted};
pub(crate) use self::layout::{Sink, Source};
pub(crate) use self::routes::{many, one};
pub(crate) use self::row::Row;
pub use self::series::{Polynomial, lanes, scalar, slices};

/// Code of this many operations has enough independent chains to run one vector at a time, and
/// more copies of it would be slow to compile.
const LONG: usize = 250;
