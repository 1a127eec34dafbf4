//! The points that a model's polynomials cover, and those polynomials.

use std::cell::OnceCell;

use super::request::{ModelRequest, Space};
use crate::Error;
use crate::ball::Ball;
use crate::fit::{Convergent, Domain, Economised, Target, Weight};
use crate::number::to_f64;
use crate::plan::budget::Tolerance;
use crate::precision::Precision;
use crate::shape::flattening;

/// The least ρ/a. A sphere's series converge everywhere, but the centre has no direction.
const DEEPEST: f64 = 1e-3;

const TARGETS: [(Target, Weight); 3] = [
    (Target::Height, Weight::SinCosSquared),
    (Target::Tangent, Weight::SinCos),
    (Target::SinDelta, Weight::SinCos),
];

/// When the shape is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Known {
    AtCompileTime,
    AtRunTime,
}

pub(super) struct Region {
    pub known: Known,
    pub space: Space,
    pub precision: Precision,
    /// For run-time shapes, these three are those of the flattest one, with a = 1.
    pub a: Ball,
    pub e2: Ball,
    /// a − b
    pub bulge: Ball,
    pub heights: [f64; 2],
    /// The ρ that the heights can have.
    radii: [f64; 2],
    /// The copies of the ellipse that the heights lie between.
    pub scales: [f64; 2],
    /// The tolerance that the fits must reach, as a part of a.
    pub needed: f64,
    pub domain: Domain,
    /// If the domain is not the whole shell, a point is in range only where the computed |y| is below this.
    pub y_limit: Option<f64>,
    targets: Vec<Convergent>,
    fits: [OnceCell<Economised>; 3],
}

impl Region {
    /// Nothing if the series converge too slowly there.
    pub fn new(request: &ModelRequest, tolerance: Tolerance) -> Result<Option<Self>, Error> {
        let heights = request.heights.each_ref().map(Ball::from);
        if request.heights[0] > request.heights[1] {
            return Err(Error::EmptyRange(request.space.range_key()));
        }
        if to_f64(request.shape.e2()).abs() >= 1.0 {
            return Err(Error::TooEccentric);
        }
        let a = request.shape.a().value();
        // Within these no square overflows, and down to `DEEPEST` underflow is far below one rounding.
        let [smallest, largest] = match request.precision {
            Precision::Single => [1e-8, 1e15],
            Precision::Double => [1e-100, 1e100],
        };
        if !(smallest..=largest).contains(&a) || a + heights[1].value().max(0.0) > largest {
            return Err(Error::ScaleOutOfRange { smallest, largest });
        }
        Ok(Self::covering(request, heights, tolerance))
    }

    /// As [`Self::new`], for other heights of a request that has passed its checks.
    pub fn covering(
        request: &ModelRequest,
        heights: [Ball; 2],
        tolerance: Tolerance,
    ) -> Option<Self> {
        let (precision, a, e2) =
            (request.precision, request.shape.a(), Ball::from(request.shape.e2()));
        let bulge = a * flattening(e2);
        let [short, long] = if bulge.value() > 0.0 { [a - bulge, a] } else { [a, a - bulge] };
        // Deep down the sum cancels, so the heights must not be rounded first.
        let radii = [(short + heights[0]).value(), (long + heights[1]).value()];
        if radii[0].is_nan() || radii[0] < DEEPEST * a.value() {
            return None;
        }
        let [inner, outer] = widened(radii, precision, 2.0);
        let shell = Domain::new(e2, a.value() / outer, a.value() / inner);
        // A point at height h lies on a copy of the ellipse, scaled by between 1 + h/long and 1 + h/short.
        let scales =
            heights.map(|height| [short, long].map(|axis| ((axis + height) / axis).value()));
        let scales = [scales[0][0].min(scales[0][1]), scales[1][0].max(scales[1][1])];
        let band = Domain::between(e2, scales, 2.0 * band_margin(precision, shell.highest()));
        // The band costs a few operations. It repays them where the shell holds far more than the range.
        let is_worthwhile = shell.largest_e2() > 0.01
            && band.half_width < 1.2 * shell.half_width
            && band.highest() < 1.1 * shell.highest();
        let needed = match tolerance {
            Tolerance::Within(length) => {
                (length / a.value()).clamp(precision.unit_roundoff(), 1e-3)
            }
            Tolerance::Full => precision.unit_roundoff(),
        };
        let converging = |domain| Some((domain, targets(domain, needed, precision)?));
        let (domain, targets) = Some(band)
            .filter(|_| is_worthwhile)
            .and_then(converging)
            .or_else(|| converging(shell))?;
        let y_limit = (domain.shear != 0.0)
            .then(|| 1.0 - band_margin(precision, shell.highest()) / domain.half_width);
        Some(Self {
            known: Known::AtCompileTime,
            space: request.space,
            precision,
            a,
            e2,
            bulge,
            heights: heights.map(Ball::value),
            radii,
            scales,
            needed,
            domain,
            y_limit,
            targets,
            fits: Default::default(),
        })
    }

    /// For every shape with e² from 0 to `e2`, at full precision. The heights are parts of a.
    pub fn for_any_shape(space: Space, e2: f64, heights: [f64; 2]) -> Option<Self> {
        let (precision, bulge) = (Precision::Double, flattening(e2.into()));
        let (radii, needed) =
            ([1.0 - bulge.value() + heights[0], 1.0 + heights[1]], precision.unit_roundoff());
        let [inner, outer] = widened(radii, precision, 2.0);
        let domain = Domain::new(Ball::ZERO, 1.0 / outer, 1.0 / inner).with_e2([0.0, e2]);
        Some(Self {
            known: Known::AtRunTime,
            space,
            precision,
            a: Ball::ONE,
            e2: e2.into(),
            bulge,
            heights,
            radii,
            scales: radii,
            needed,
            domain,
            y_limit: None,
            targets: targets(domain, needed, precision)?,
            fits: Default::default(),
        })
    }

    /// Every point of the range has a computed ρ strictly between these.
    pub fn guarded_radii(&self) -> [f64; 2] {
        widened(self.radii, self.precision, 1.0)
    }

    /// Every point that passes the guard has its true ρ between these.
    pub fn proven_radii(&self) -> [f64; 2] {
        widened(self.radii, self.precision, 2.0)
    }

    pub fn height(&self) -> &Economised {
        self.fit(0)
    }

    pub fn tangent(&self) -> &Economised {
        self.fit(1)
    }

    pub fn sin_delta(&self) -> &Economised {
        self.fit(2)
    }

    fn fit(&self, index: usize) -> &Economised {
        self.fits[index].get_or_init(|| self.targets[index].fit(TARGETS[index].1))
    }
}

fn targets(domain: Domain, needed: f64, precision: Precision) -> Option<Vec<Convergent>> {
    TARGETS.iter().map(|&(target, _)| Convergent::new(domain, target, needed, precision)).collect()
}

/// A computed ρ is within 2.5 u of the true one, and a radius is rounded twice.
fn widened([inner, outer]: [f64; 2], precision: Precision, steps: f64) -> [f64; 2] {
    let margin = 8.0 * steps * precision.unit_roundoff();
    [inner * (1.0 - margin), outer * (1.0 + margin)]
}

/// Bounds the rounding of y, as a difference in ϱ. It takes under 20 roundings of terms no larger
/// than 1.1 times the `highest` ϱ of the shell.
fn band_margin(precision: Precision, highest: f64) -> f64 {
    32.0 * precision.unit_roundoff() * highest
}
