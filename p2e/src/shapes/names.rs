//! Shapes by name, from the macros' own table.

use core::fmt;
use core::str::FromStr;

use crate::Ellipsoid;

/// The constant that goes with a.
#[derive(Clone, Copy)]
enum Flatness {
    PolarAxis,
    InverseFlattening,
}

const NAMED: &[(&str, f64, Flatness, f64)] = &p2e_macros::named_shapes!();

/// The text is not the name of a shape. The message lists the names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownName;

impl Ellipsoid {
    /// The names that `parse` takes.
    ///
    /// ```
    /// assert!(p2e::Ellipsoid::names().any(|name| name == "MARS"));
    /// ```
    pub fn names() -> impl Iterator<Item = &'static str> {
        NAMED.iter().map(|&(name, ..)| name)
    }
}

/// Takes the names of [`ellipsoid!`](crate::ellipsoid#names) in any letter case, and gives the shape in metres.
///
/// ```
/// assert_eq!("Moon".parse::<p2e::Ellipsoid>()?.axes(), [1737400.0; 2]);
/// # Ok::<(), p2e::UnknownName>(())
/// ```
impl FromStr for Ellipsoid {
    type Err = UnknownName;

    #[inline]
    fn from_str(text: &str) -> Result<Self, UnknownName> {
        let found = NAMED.iter().find(|(name, ..)| name.eq_ignore_ascii_case(text.trim()));
        let shape = match *found.ok_or(UnknownName)? {
            (_, a, Flatness::PolarAxis, b) => Self::from_axes(a, b),
            (_, a, Flatness::InverseFlattening, inv_f) => Self::from_inverse_flattening(a, inv_f),
        };
        Ok(shape.expect("the named shapes are valid"))
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "unknown ellipsoid; use one of {}", NAMED[0].0)?;
        NAMED[1..].iter().try_for_each(|(name, ..)| write!(f, ", {name}"))
    }
}

impl core::error::Error for UnknownName {}
