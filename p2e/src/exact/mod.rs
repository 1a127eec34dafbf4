//! The one exact solver: any axes, any point, always in `f64`. `docs/mathematics.md` derives it.

mod bits;
mod double;
mod foot;
mod forward;
mod meridian;
pub mod method;
mod routes;

pub(crate) use self::bits::{power_of_two, unit_of};
pub(crate) use self::double::Double;
pub(crate) use self::forward::sine_and_cosine;
pub use self::meridian::{Measures, Meridian};
pub(crate) use self::method::GROUP;
pub use self::method::Method;
pub(crate) use self::routes::{solve_all, solve_group, solve_one};
