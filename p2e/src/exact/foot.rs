//! The nearest point of an ellipse, by Newton's method on a Lagrange multiplier.
//!
//! Take (u, v) in the first quadrant, u along the major axis. With c the cusp of the evolute and k
//! the ratio of the axes, the nearest point has the parametric angle β with
//!
//! ```text
//! cos β = u/(s + c),    sin β = k v/s,    s > 0.
//! ```
//!
//! cos²β + sin²β = 1 has one such root, so there is no wrong one to find.

use fearless_simd::Simd;

use super::Meridian;
use crate::lanes::{Arithmetic, Lanes, Mask, Pack};

pub(super) type Real<S, const N: usize> = Pack<S, f64, N>;

/// Six have been enough for every point surveyed.
const MAX_STEPS: usize = 16;
/// After a step this small, relative to s, the next would be below one rounding.
const LAST_STEP: f64 = 1.0 / (1u64 << 28) as f64;
/// A scaled v is raised to this. That moves nothing visibly, and inside the evolute it settles the
/// tie between the two nearest points of a point on the major axis.
const MIN_V: f64 = 1e-75;

/// The solution, mirrored into the first quadrant. Pairs are in the order (u, v) of the caller.
pub(super) struct Foot<S: Simd, const N: usize> {
    /// cos β and sin β: the nearest point, with each coordinate divided by its axis.
    pub parametric: [Real<S, N>; 2],
    pub normal: [Real<S, N>; 2],
    pub distance: Real<S, N>,
}

impl<S: Simd, const N: usize> Foot<S, N> {
    /// For a point in the plane or in space, whose last coordinate is the one along b.
    // One copy serves every method, which keeps this crate quick to build.
    #[inline(never)]
    pub fn new<const D: usize>(meridian: &Meridian, point: [Real<S, N>; D]) -> Self {
        point[0].simd().vectorize(
            #[inline(always)]
            || Self::solve(meridian, point),
        )
    }

    #[cfg_attr(optimised, inline(always))]
    fn solve<const D: usize>(meridian: &Meridian, point: [Real<S, N>; D]) -> Self {
        let (zero, one) = (point[0].splat(0.0), point[0].splat(1.0));
        // The equation is homogeneous, so an exact change of scale keeps every square in range.
        let mut largest = one.splat(meridian.cusp_length());
        for coordinate in point {
            largest = largest.max(coordinate.abs());
        }
        let (size, scale) = largest.power_of_two();
        let (first, along) = (point[0] * scale, point[D - 1].abs() * scale);
        let across_squared = if D == 2 {
            first * first
        } else {
            (point[1] * scale).mul_add(point[1] * scale, first * first)
        };
        let across = if D == 2 { first.abs() } else { across_squared.sqrt() };
        let rho = along.mul_add(along, across_squared).sqrt();
        let [u, v] = meridian.oriented([across, along]);

        let unit = one.splat(meridian.cusp_unit) * scale;
        let c = unit * one.splat(meridian.cusp.high);
        let mut low = one.splat(meridian.cusp.low);
        let is_at_cusp = (c - u).abs().less(c * one.splat(f64::EPSILON));
        if is_at_cusp.bits() != 0 {
            low = is_at_cusp.select(one.splat(meridian.exact_cusp_low()), low);
        }
        let to_cusp = (c - u) + unit * low;
        // On the minor axis any v gives the same normal, also at the centre of a circle.
        let raised = zero.less(u).select(v.max(one.splat(MIN_V)), one);
        let s = multiplier(u, raised * one.splat(meridian.ratio), c, to_cusp);
        // Beyond the cusp the true v serves, and keeps the normal exact on the major axis.
        let v_used = zero.less(u).select(zero.less(to_cusp).select(raised, v), one);

        let v_over_s = v_used / s;
        let direction = [u, v_over_s.mul_add(c, v_used)];
        let length = direction[0].mul_add(direction[0], direction[1] * direction[1]).sqrt();
        let normal = [direction[0] / length, direction[1] / length];

        // The distance is the point's projection on the normal less the ellipse's. It is stationary
        // in the normal, and all but ρ − axis is a correction.
        let cross = u.mul_add(normal[1], -(v * normal[0]));
        let dot = u.mul_add(normal[0], v * normal[1]);
        let shortfall = cross * cross / (rho + dot).max(one.splat(f64::MIN_POSITIVE));
        let (axis, beyond_axis) = support(meridian, normal);
        // ρ can overflow where the distance does not, so large lengths are halved meanwhile.
        let is_large = one.less(size);
        let [shrink, restore] =
            [is_large.select(one.splat(0.5), one), is_large.select(one + one, one)];
        let correction = shortfall.mul_add(size * shrink, beyond_axis * shrink);
        let distance = ((rho * (size * shrink) - axis * shrink) - correction) * restore;

        let parametric = [u / (s + c), v_over_s * one.splat(meridian.ratio)];
        Self {
            parametric: meridian.oriented(parametric),
            normal: meridian.oriented(normal),
            distance,
        }
    }
}

/// The root s, for `w` = k v and `to_cusp` = c − u.
#[cfg_attr(optimised, inline(always))]
fn multiplier<S: Simd, const N: usize>(
    u: Real<S, N>,
    w: Real<S, N>,
    c: Real<S, N>,
    to_cusp: Real<S, N>,
) -> Real<S, N> {
    let (one, half) = (u.splat(1.0), u.splat(0.5));
    let mut s = lower_bound(u, w, c, to_cusp);
    let mut is_active = half.less(one);
    for _ in 0..MAX_STEPS {
        let both = one / (s * (s + c));
        let (over_s, over_sum) = (both * (s + c), both * s);
        let (cos, sin) = (u * over_sum, w * over_s);
        // cos²β + sin²β − 1, with 1 − cos β taken from `to_cusp` so that nothing cancels.
        let excess = sin.mul_add(sin, -((s + to_cusp) * over_sum * (one + cos)));
        let slope = (cos * cos).mul_add(over_sum, sin * sin * over_s);
        // Just short of Newton's step for 1/√(1 + excess), which is concave and nearly linear in s.
        // So s rises to the root and never passes it.
        let step = excess.mul_add(excess, excess) / (excess.mul_add(half, one + one) * slope);
        // A lane stops on its own, so that its result does not depend on its neighbours.
        s = is_active.select(s + step, s);
        is_active = is_active.and((s * one.splat(LAST_STEP)).less(step));
        if is_active.bits() == 0 {
            break;
        }
    }
    s
}

/// A start below the root, and within a small factor of it.
#[cfg_attr(optimised, inline(always))]
fn lower_bound<S: Simd, const N: usize>(
    u: Real<S, N>,
    w: Real<S, N>,
    c: Real<S, N>,
    to_cusp: Real<S, N>,
) -> Real<S, N> {
    let (zero, quarter) = (u.splat(0.0), u.splat(0.25));
    let squares = u.mul_add(u, w * w);
    // By Jensen's inequality. The factor keeps rounding from lifting it past a tiny root.
    let smooth =
        squares.sqrt().mul_add(u.splat(1.0 - 8.0 * f64::EPSILON), -(c * (u * u) / squares));
    let bound = smooth.max(w).max(-to_cusp);
    let is_near_evolute = bound.less(quarter * c);
    if is_near_evolute.bits() == 0 {
        return bound;
    }
    // From sin²β ≤ 2 (s + c − u)/c.
    let at_cusp = (quarter * c * w * w).cube_root_from_below();
    let inside = w * (quarter * c / to_cusp.max(zero).abs()).sqrt();
    is_near_evolute.select(bound.max(at_cusp.min(inside)), bound)
}

/// How far the ellipse reaches along `normal`, as the nearer axis plus a correction.
#[cfg_attr(optimised, inline(always))]
fn support<S: Simd, const N: usize>(
    meridian: &Meridian,
    [cos, sin]: [Real<S, N>; 2],
) -> (Real<S, N>, Real<S, N>) {
    let (one, ratio) = (cos.splat(1.0), cos.splat(meridian.ratio));
    let relative = (ratio * sin).mul_add(ratio * sin, cos * cos).sqrt();
    let is_minor = cos.less(sin);
    let change =
        is_minor.select(cos * cos, -(sin * sin)) / (relative + is_minor.select(ratio, one));
    let high = is_minor.select(one.splat(meridian.minor.high), one.splat(meridian.major.high));
    let low = is_minor.select(one.splat(meridian.minor.low), one.splat(meridian.major.low));
    (high, change.mul_add(one.splat(meridian.cusp_length()), low))
}
