//! The one exact solver: any axes, any point, always in `f64`. `docs/mathematics.md` derives it.

mod bits;
mod double;
mod foot;
mod forward;
mod meridian;
pub mod operation;
mod routes;

pub(crate) use self::double::Double;
pub(crate) use self::forward::sine_and_cosine;
pub use self::meridian::Meridian;
pub(crate) use self::operation::GROUP;
pub use self::operation::Operation;
pub(crate) use self::routes::{solve_all, solve_group, solve_one};
