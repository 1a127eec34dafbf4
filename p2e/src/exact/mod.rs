//! The one exact solver: any axes, any point, always in `f64`. `docs/mathematics.md` derives it.

mod double;
mod foot;
mod forward;
mod meridian;
pub mod operation;

pub(crate) use self::double::Double;
pub use self::meridian::Meridian;
use crate::float::Float;

/// A conversion from `I` numbers to `O`.
pub trait Operation<const I: usize, const O: usize> {
    /// Not generic, so it is compiled once, here.
    fn solve(meridian: &Meridian, points: &[[f64; I]], results: &mut [[f64; O]]);

    #[inline]
    fn widen<T: Float>(point: [T; I]) -> [f64; I] {
        point.map(T::widen)
    }
}
