//! The one exact solver: any axes, any point, always in `f64`. `docs/mathematics.md` derives it.

mod double;
mod foot;
mod forward;
mod meridian;
pub mod operation;

pub(crate) use self::double::Double;
pub use self::meridian::Meridian;
use crate::float::Float;

/// The most points that the solver takes at a time: four of the widest vectors.
pub(crate) const GROUP: usize = 32;
/// The lanes of the widest vector.
pub(crate) const WIDEST: usize = 8;

/// A conversion from `I` numbers to `O`.
pub trait Operation<const I: usize, const O: usize> {
    /// Converts the first `count` points. So that every load is whole, the columns hold [`GROUP`]
    /// numbers, or [`WIDEST`] for one point. It is not generic, so users do not compile it.
    fn solve(meridian: &Meridian, count: usize, points: [&[f64]; I], results: [&mut [f64]; O]);

    #[inline]
    fn widen<T: Float>(point: [T; I]) -> [f64; I] {
        point.map(T::widen)
    }
}
