//! The nearest point of an ellipse, by Halley's method on a Lagrange multiplier.
//!
//! Take (u, v) in the first quadrant, u along the major axis. With c the cusp of the evolute and k
//! the ratio of the axes, the nearest point has the parametric angle β with
//!
//! ```text
//! cos β = u/(t + c),    sin β = k v/t,    t > 0.
//! ```
//!
//! cos²β + sin²β = 1 has one such root, so there is no wrong one to find.

use super::bits::{cube_root_from_below, power_of_two};
use super::meridian::Meridian;
use crate::lanes::{Mask, Real, unrolled};

/// A guard. The start is close, and each step triples the digits.
const MAX_STEPS: usize = 16;
/// Most points take this many, and a branch that guesses wrong costs more than a step saved.
const USUAL_STEPS: usize = 3;
/// After a step this small, relative to t, the next would be below one rounding.
const LAST_STEP: f64 = 1.0 / (1u64 << 20) as f64;
/// 2³⁵⁰. It keeps the fourth power of the smallest k v, which a step has, from underflow.
const LIFT: f64 = f64::from_bits((1023 + 350) << 52);
/// A scaled v is raised to this. That moves nothing visibly, and inside the evolute it settles the
/// tie between the two nearest points of a point on the major axis.
const MIN_V: f64 = 1e-75;

/// The solution, mirrored into the first quadrant. Pairs are in the order (u, v) of the caller.
pub(super) struct Foot<V> {
    /// cos β and sin β: the nearest point, with each coordinate divided by its axis.
    pub parametric: [V; 2],
    pub normal: [V; 2],
    pub distance: V,
}

impl<V: Real> Foot<V> {
    /// For a point in the plane or in space, whose last coordinate is the one along b.
    #[inline(always)]
    pub fn new<const D: usize>(meridian: &Meridian, point: [V; D]) -> Self {
        point[0].shared(
            #[inline(always)]
            || Self::solve(meridian, point),
        )
    }

    #[inline(always)]
    fn solve<const D: usize>(meridian: &Meridian, point: [V; D]) -> Self {
        let (zero, one) = (point[0].splat(0.0), point[0].splat(1.0));
        // The equation is homogeneous, so an exact change of scale keeps every square in range.
        let mut largest = one.splat(meridian.cusp_length());
        unrolled!(i < D => largest = largest.max(point[i].abs()));
        let (size, scale) = power_of_two(largest);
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
        if is_at_cusp.any() {
            low = is_at_cusp.select(one.splat(meridian.exact_cusp_low()), low);
        }
        let to_cusp = (c - u) + unit * low;
        // On the minor axis any v gives the same normal, also at the centre of a circle.
        let raised = zero.less(u).select(v.max(one.splat(MIN_V)), one);
        let t = multiplier(u, raised * one.splat(meridian.ratio), c, to_cusp);
        // Beyond the cusp the true v serves, and keeps the normal exact on the major axis.
        let v_used = zero.less(u).select(zero.less(to_cusp).select(raised, v), one);

        // The normal times its `length`. Each later division can then start at once.
        let [cos, sin] = [u * t, v_used * (t + c)];
        let length = cos.mul_add(cos, sin * sin).sqrt();
        let normal = [cos / length, sin / length];

        // The distance is the point's projection on the normal less the ellipse's. It is stationary
        // in the normal, and all but ρ − axis is a correction.
        let (cross, dot) = (u.mul_add(sin, -(v * cos)), u.mul_add(cos, v * sin));
        let shortfall =
            cross * cross / (length * rho.mul_add(length, dot)).max(one.splat(f64::MIN_POSITIVE));
        let (axis, beyond_axis) = support(meridian, [cos, sin], length);
        // ρ can overflow where the distance does not, so large lengths are halved meanwhile.
        let is_large = one.less(size);
        let [shrink, restore] =
            [is_large.select(one.splat(0.5), one), is_large.select(one + one, one)];
        let correction = shortfall.mul_add(size * shrink, beyond_axis * shrink);
        let distance = ((rho * (size * shrink) - axis * shrink) - correction) * restore;

        // On an axis the nearest point is exactly the vertex.
        let parametric = [
            zero.less(v_used).select(u / (t + c), one),
            zero.less(u).select(v_used * one.splat(meridian.ratio) / t, one),
        ];
        Self {
            parametric: meridian.oriented(parametric),
            normal: meridian.oriented(normal),
            distance,
        }
    }
}

/// The root t, for `w` = k v and `to_cusp` = c − u.
#[inline(always)]
fn multiplier<V: Real>(u: V, w: V, c: V, to_cusp: V) -> V {
    let (lift, start) = (u.splat(LIFT), lower_bound(w, c, to_cusp));
    let (u_squared, w_squared) = (u * (u * lift), w * (w * lift));
    let (mut t, mut is_active) = (start, u.splat(0.0).less(lift));
    for count in 0..MAX_STEPS {
        let (sum, square) = (t + c, t * t);
        let sum_squared = sum * sum;
        let (cos_part, sin_part) = (u_squared * square, w_squared * sum_squared);
        // cos²β + sin²β − 1 and two derivatives, cleared of their fractions. 1 − cos β comes from
        // `to_cusp`, so that nothing cancels.
        let excess = (-square).mul_add(t.mul_add(lift, to_cusp * lift) * (sum + u), sin_part);
        let slope = sin_part.mul_add(sum, cos_part * t);
        let bend =
            sin_part.mul_add(sum_squared * u.splat(0.75), cos_part * (square * u.splat(0.75)));
        // From the start on neither cos β nor sin β exceeds 1, which keeps the divisor positive.
        let step =
            excess * slope / (-excess).mul_add(bend, slope * slope) * (t * sum * u.splat(0.5));
        // A lane stops on its own, so that its result does not depend on its neighbours.
        let next = (t + step).max(start);
        if count + 1 < USUAL_STEPS {
            t = next;
            continue;
        }
        t = is_active.select(next, t);
        is_active = is_active.and((t * u.splat(LAST_STEP)).less(step.abs()));
        if !is_active.any() {
            break;
        }
    }
    t
}

/// A start below the root, and within a small factor of it.
#[inline(always)]
fn lower_bound<V: Real>(w: V, c: V, to_cusp: V) -> V {
    let (zero, quarter) = (w.splat(0.0), w.splat(0.25));
    let bound = w.max(-to_cusp);
    let is_near_evolute = bound.less(c * w.splat(1.0 / 32.0));
    if !is_near_evolute.any() {
        return bound;
    }
    // From sin²β ≤ 2 (t + c − u)/c.
    let at_cusp = cube_root_from_below(quarter * c * w * w);
    let inside = w * (quarter * c / to_cusp.max(zero).abs()).sqrt();
    is_near_evolute.select(bound.max(at_cusp.min(inside)), bound)
}

/// How far the ellipse reaches along a direction of this `length`, as the nearer axis plus a correction.
#[inline(always)]
fn support<V: Real>(meridian: &Meridian, [cos, sin]: [V; 2], length: V) -> (V, V) {
    let (one, ratio) = (cos.splat(1.0), cos.splat(meridian.ratio));
    let relative = (ratio * sin).mul_add(ratio * sin, cos * cos).sqrt();
    let is_minor = cos.less(sin);
    let change = is_minor.select(cos * cos, -(sin * sin))
        / (length * is_minor.select(ratio, one).mul_add(length, relative));
    let high = is_minor.select(one.splat(meridian.minor.high), one.splat(meridian.major.high));
    let low = is_minor.select(one.splat(meridian.minor.low), one.splat(meridian.major.low));
    (high, change.mul_add(one.splat(meridian.cusp_length()), low))
}
