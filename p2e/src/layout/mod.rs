//! How points lie in memory: one row of numbers, and batches of rows or columns.

mod batch;
mod degrees;
mod row;

pub use self::batch::{Sink, Source};
pub(crate) use self::batch::{blocks, common_length, load_clamped, store_first};
pub(crate) use self::degrees::{Degrees, to_degrees, to_radians};
pub use self::row::Row;
