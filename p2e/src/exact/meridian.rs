use super::double::Double;
use crate::ShapeError;

/// An ellipse, or the meridian of an ellipsoid, as the solver wants it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Meridian {
    pub(super) major: Double,
    pub(super) minor: Double,
    /// Whether b, the axis along v or z, is the major one.
    pub(super) is_prolate: bool,
    /// minor/major
    pub(super) ratio: f64,
    /// Where the evolute meets the major axis, (major² − minor²)/major, in units of `cusp_unit`.
    /// Near there the answer turns on the bits beyond an `f64`.
    pub(super) cusp: Double,
    /// A power of two, or 0 for a circle.
    pub(super) cusp_unit: f64,
}

impl Meridian {
    /// A thinner ellipse is solved as if it had this ratio, which keeps every square in range.
    const MIN_RATIO: f64 = 1e-30;

    /// From two positive, finite axes, each as the sum of two numbers.
    #[must_use]
    pub const fn new(a: [f64; 2], b: [f64; 2]) -> Self {
        let (a, b) = (Double { high: a[0], low: a[1] }, Double { high: b[0], low: b[1] });
        let is_prolate = a.high < b.high || (a.high == b.high && a.low < b.low);
        let (major, minor) = if is_prolate { (b, a) } else { (a, b) };
        let unit = power_of_two(major.high);
        let (long, short) = (major.scaled(1.0 / unit), minor.scaled(1.0 / unit));
        let cusp = long.minus(short).times(long.plus(short)).over(long);
        let ratio = (short.high / long.high).max(Self::MIN_RATIO);
        Self {
            major,
            minor,
            is_prolate,
            ratio,
            cusp,
            cusp_unit: if cusp.high > 0.0 { unit } else { 0.0 },
        }
    }

    pub(crate) const fn from_axes(a: f64, b: f64) -> Result<Self, ShapeError> {
        Self::checked(a, Double::new(b))
    }

    /// With b = a (1 − f), kept to more bits than an `f64` has.
    pub(crate) const fn from_flattening(a: f64, f: Double) -> Result<Self, ShapeError> {
        let unit = power_of_two(a);
        Self::checked(a, Double::new(a / unit).times(Double::new(1.0).minus(f)).scaled(unit))
    }

    const fn checked(a: f64, b: Double) -> Result<Self, ShapeError> {
        if !(a > 0.0 && a.is_finite()) {
            Err(ShapeError::Axis { name: 'a', value: a })
        } else if !(b.high > 0.0 && b.high.is_finite()) {
            Err(ShapeError::Axis { name: 'b', value: b.high })
        } else {
            Ok(Self::new([a, 0.0], [b.high, b.low]))
        }
    }

    /// What `cusp.low` stands for. That has the absolute accuracy of two words, but a point right at
    /// `cusp.high` needs its every digit.
    #[cold]
    pub(super) fn exact_cusp_low(&self) -> f64 {
        let unit = power_of_two(self.major.high);
        let [long, short] = [self.major, self.minor].map(|axis| axis.scaled(1.0 / unit));
        let at_cusp = Double::new(-self.cusp.high);
        Double::dot([[long, long], [short, short.scaled(-1.0)], [long, at_cusp]]) / long.high
    }

    /// a and b.
    pub(crate) const fn axes(&self) -> [f64; 2] {
        self.oriented([self.major.high, self.minor.high])
    }

    /// Turns (u, v) into (along the major axis, along the minor axis), and back.
    #[inline(always)]
    pub(super) const fn oriented<T: Copy>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.is_prolate { [second, first] } else { [first, second] }
    }

    #[inline(always)]
    pub(super) const fn cusp_length(&self) -> f64 {
        self.cusp.high * self.cusp_unit
    }
}

/// The power of two at or just below `value`, kept where both it and its inverse are normal.
const fn power_of_two(value: f64) -> f64 {
    const EXPONENT_BITS: u64 = 0x7ff << 52;
    f64::from_bits(
        value.max(f64::MIN_POSITIVE).min(1.0 / f64::MIN_POSITIVE).to_bits() & EXPONENT_BITS,
    )
}
