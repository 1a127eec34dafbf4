//! The nearest point of an ellipse, by Halley's method on a Lagrange multiplier.
//!
//! Take (u, v) in the first quadrant, u along the major axis. With c the cusp of the evolute and k
//! the ratio of the axes, the nearest point has the parametric angle β with
//!
//! ```text
//! cos β = u/(t + c),    sin β = k v/t,    t > 0.
//! ```
//!
//! cos²β + sin²β = 1 has one such root, so there is no wrong one to find. A third axis, between the two,
//! adds one more term: k′ v′/(t + c′), with its own ratio and its own cusp.

use super::bits::{cube_root_from_below, power_of_two};
use super::shape::Shape;
use crate::lanes::{Mask, Real, unrolled};

/// A guard. The start is close, and each step triples the digits.
/// With three axes a start can be far too low, and a step then about triples t.
const MAX_STEPS: usize = 64;
/// Most points take this many, and a branch that guesses wrong costs more than a step saved.
/// With three axes the start is closer, and most take one fewer.
const USUAL_STEPS: usize = 3;
/// After a step this small, relative to t, the next would be below one rounding.
const LAST_STEP: f64 = 1.0 / (1u64 << 19) as f64;
/// With three axes the equation takes 17 roundings, of half an ε each.
const NOISE: f64 = 8.5 * f64::EPSILON;
/// 2³⁵⁰. It keeps the fourth power of the smallest k v, which a step has, from underflow.
const LIFT: f64 = f64::from_bits((1023 + 350) << 52);
/// A scaled v is raised to this. That moves nothing visibly, and inside the evolute it settles the
/// tie between the two nearest points of a point on the major axis.
const MIN_V: f64 = 1e-75;

/// A third axis, between the major and the minor.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Middle {
    /// k′
    pub ratio: f64,
    /// c′/c
    pub cusp_share: f64,
}

/// The solution, mirrored into the first quadrant. Pairs are in the order (u, v) of the caller.
pub(super) struct Foot<V> {
    /// cos β and sin β: the nearest point, with each coordinate divided by its axis.
    pub parametric: [V; 2],
    pub normal: [V; 2],
    /// With a [`Middle`] axis, the normal along it.
    pub along_middle: V,
    pub distance: V,
}

impl<V: Real> Foot<V> {
    /// For a point in the plane or in space, whose last coordinate is the one along b.
    #[inline(always)]
    pub fn new<const D: usize>(shape: &Shape, point: [V; D]) -> Self {
        point[0].shared(
            #[inline(always)]
            || Self::solve(shape, point, None),
        )
    }

    /// With a `middle` axis, the second of three coordinates is the one along that.
    #[inline(always)]
    pub fn solve<const D: usize>(shape: &Shape, point: [V; D], middle: Option<Middle>) -> Self {
        let (zero, one) = (point[0].splat(0.0), point[0].splat(1.0));
        // The equation is homogeneous, so an exact change of scale keeps every square in range.
        let mut largest = one.splat(shape.cusp_length());
        unrolled!(i < D => largest = largest.max(point[i].abs()));
        let (size, scale) = power_of_two(largest);
        let (first, along) = (point[0] * scale, point[D - 1].abs() * scale);
        let across_squared = if D == 2 {
            first * first
        } else {
            (point[1] * scale).mul_add(point[1] * scale, first * first)
        };
        let across = if D == 2 || middle.is_some() { first.abs() } else { across_squared.sqrt() };
        let rho = along.mul_add(along, across_squared).sqrt();
        let [u, v] = shape.oriented([across, along]);

        let unit = one.splat(shape.cusp_unit) * scale;
        let c = unit * one.splat(shape.cusp.high);
        let mut low = one.splat(shape.cusp.low);
        let is_at_cusp = (c - u).abs().less(c * one.splat(f64::EPSILON));
        if is_at_cusp.any() {
            low = is_at_cusp.select(one.splat(shape.exact_cusp_low()), low);
        }
        let to_cusp = (c - u) + unit * low;
        let (k, v_middle) = (one.splat(shape.ratio), point[1].abs() * scale);
        let (t, v_used, mid) = if let Some(Middle { ratio, cusp_share }) = middle {
            let (raised, c_middle) = (v.max(one.splat(MIN_V)), c * one.splat(cusp_share));
            let t = multiplier(
                u,
                raised * k,
                c,
                to_cusp,
                Some([v_middle * one.splat(ratio), c_middle]),
            );
            // Unless t is tiny the true v serves, and keeps the normal in a plane of symmetry.
            (
                t,
                t.less(one.splat(1e-40)).select(raised, v),
                v_middle * (t / (t + c_middle)) * (t + c),
            )
        } else {
            // On the minor axis any v gives the same normal, also at the centre of a circle.
            let raised = zero.less(u).select(v.max(one.splat(MIN_V)), one);
            // Beyond the cusp the true v serves, and keeps the normal exact on the major axis.
            let v_used = zero.less(u).select(zero.less(to_cusp).select(raised, v), one);
            (multiplier(u, raised * k, c, to_cusp, None), v_used, zero)
        };

        // The normal times its `length`. Each later division can then start at once.
        let [cos, sin] = [u * t, v_used * (t + c)];
        let mut length_squared = cos.mul_add(cos, sin * sin);
        // The distance is the point's projection on the normal less the ellipse's. It is stationary
        // in the normal, and all but ρ − axis is a correction.
        let (cross, mut dot) = (u.mul_add(sin, -(v * cos)), u.mul_add(cos, v * sin));
        let mut cross_squared = cross * cross;
        if middle.is_some() {
            let [one, other] =
                [u.mul_add(mid, -(v_middle * cos)), v.mul_add(mid, -(v_middle * sin))];
            cross_squared = one.mul_add(one, other.mul_add(other, cross_squared));
            (length_squared, dot) = (mid.mul_add(mid, length_squared), v_middle.mul_add(mid, dot));
        }
        let length = length_squared.sqrt();
        let normal = [cos / length, sin / length];
        let shortfall =
            cross_squared / (length * rho.mul_add(length, dot)).max(one.splat(f64::MIN_POSITIVE));
        let (axis, beyond_axis) = support(shape, [cos, mid, sin], length, middle);
        // ρ can overflow where the distance does not, so large lengths are halved meanwhile.
        let is_large = one.less(size);
        let [shrink, restore] =
            [is_large.select(one.splat(0.5), one), is_large.select(one + one, one)];
        let correction = shortfall.mul_add(size * shrink, beyond_axis * shrink);
        let distance = ((rho * (size * shrink) - axis * shrink) - correction) * restore;

        // On an axis the nearest point is exactly the vertex.
        let parametric =
            [zero.less(v_used).select(u / (t + c), one), zero.less(u).select(v_used * k / t, one)];
        Self {
            parametric: shape.oriented(parametric),
            normal: shape.oriented(normal),
            along_middle: if middle.is_some() { mid / length } else { zero },
            distance,
        }
    }
}

/// The root t, for `w` = k v and `to_cusp` = c − u. `third` is k′ v′ and c′.
#[inline(always)]
fn multiplier<V: Real>(u: V, w: V, c: V, to_cusp: V, third: Option<[V; 2]>) -> V {
    let (lift, mut start) = (u.splat(LIFT), lower_bound(w, c, to_cusp));
    if let Some([w_middle, c_middle]) = third {
        // By Jensen's inequality, the mean of the cusps in every term gives a lower bound too.
        let [long, middle] = [u * u, w_middle * w_middle];
        let total = w.mul_add(w, long + middle);
        start = start
            .max(w_middle - c_middle)
            .max(total.sqrt() - long.mul_add(c, middle * c_middle) / total);
    }
    let (u_squared, w_squared) = (u * (u * lift), w * (w * lift));
    let (mut t, mut is_active) = (start, u.splat(0.0).less(lift));
    for count in 0..MAX_STEPS {
        let (sum, square) = (t + c, t * t);
        let sum_squared = sum * sum;
        // The third term joins w², and each derivative gives it one more factor t/(t + c′).
        let mut joined = [w_squared; 3];
        if let Some([w_middle, c_middle]) = third {
            let factor = t / (t + c_middle);
            let term = (w_middle * factor) * (w_middle * factor * lift);
            joined = [
                term + w_squared,
                term.mul_add(factor, w_squared),
                term.mul_add(factor * factor, w_squared),
            ];
        }
        let cos_part = u_squared * square;
        let sin_parts = [joined[0] * sum_squared, joined[1] * sum_squared, joined[2] * sum_squared];
        // cos²β + sin²β − 1 and two derivatives, cleared of their fractions. 1 − cos β comes from
        // `to_cusp`, so that nothing cancels.
        let excess = (-square).mul_add(t.mul_add(lift, to_cusp * lift) * (sum + u), sin_parts[0]);
        let slope = sin_parts[1].mul_add(sum, cos_part * t);
        let bend =
            sin_parts[2].mul_add(sum_squared * u.splat(0.75), cos_part * (square * u.splat(0.75)));
        // From the start on neither cos β nor sin β exceeds 1, which keeps this positive.
        let mut divisor = (-excess).mul_add(bend, slope * slope);
        if third.is_some() {
            // Three terms can exceed that.
            divisor = divisor.max(slope * slope * u.splat(0.25));
        }
        let mut step = excess * slope / divisor * (t * sum * u.splat(0.5));
        if third.is_some() {
            // They also cancel, and a long step on rounding alone may go anywhere.
            let is_noise = excess.abs().less(sin_parts[0] * u.splat(NOISE));
            step = is_noise.and(is_long(step, t)).select(u.splat(0.0), step);
        }
        // A lane stops on its own, so that its result does not depend on its neighbours.
        let next = (t + step).max(start);
        if count + 1 + usize::from(third.is_some()) < USUAL_STEPS {
            t = next;
            continue;
        }
        t = is_active.select(next, t);
        is_active = is_active.and(is_long(step, t));
        if !is_active.any() {
            break;
        }
    }
    t
}

#[inline(always)]
fn is_long<V: Real>(step: V, t: V) -> V::Mask {
    (t * t.splat(LAST_STEP)).less(step.abs())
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
fn support<V: Real>(
    shape: &Shape,
    [cos, mid, sin]: [V; 3],
    length: V,
    middle: Option<Middle>,
) -> (V, V) {
    let (one, ratio) = (cos.splat(1.0), cos.splat(shape.ratio));
    let mut relative_squared = (ratio * sin).mul_add(ratio * sin, cos * cos);
    let [mut above_minor, mut below_major] = [cos * cos, sin * sin];
    if let Some(Middle { ratio, cusp_share }) = middle {
        relative_squared = (mid * mid).mul_add(one.splat(ratio * ratio), relative_squared);
        above_minor = (mid * mid).mul_add(one.splat(cusp_share), above_minor);
        below_major = (mid * mid).mul_add(one.splat(1.0 - cusp_share), below_major);
    }
    let is_minor = above_minor.less(below_major);
    let change = is_minor.select(above_minor, -below_major)
        / (length * is_minor.select(ratio, one).mul_add(length, relative_squared.sqrt()));
    let high = is_minor.select(one.splat(shape.minor.high), one.splat(shape.major.high));
    let low = is_minor.select(one.splat(shape.minor.low), one.splat(shape.major.low));
    (high, change.mul_add(one.splat(shape.cusp_length()), low))
}
