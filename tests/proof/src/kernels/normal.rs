//! The unit normal, and the nearest point of an ellipse that follows from it.

use p2e_core::compiler::Op;

use super::Cartesian;
use crate::chart::{Reach, confirm, weighted_bound};
use crate::code::{Origin, exactly};
use crate::elementary;
use crate::interval::Interval;
use crate::polynomial::{term, variable};

/// The position error of `outputs`, which are a normal and a height, and the error of the normal.
pub fn error(kernel: &Cartesian<'_>, outputs: &[usize]) -> (Interval, Interval) {
    let Cartesian { code, names, algebra, chart, reach: Reach { varrho, arms, .. } } = kernel;
    let ((&height, normal), a) = (outputs.split_last().unwrap(), &chart.body.a);
    let [cos_fit, sin_fit, h_fit] = code.fits[..].try_into().unwrap();

    // Each component is that of the point, over ρ, times a stretch: A across the axis, and B along it.
    assert_eq!(normal.len(), names.len());
    let stretches = [0, normal.len() - 1].map(|i| exactly::<1>(code.restarts(normal[i]))[0]);
    for (&output, &name) in normal.iter().zip(*names) {
        let expected = term(&[(name, 1), ('ρ', -1), (if name == 'z' { 'B' } else { 'A' }, 1)]);
        let actual = algebra.naming(&[(stretches[0], 'A'), (stretches[1], 'B')]).of(output);
        assert!(actual == expected, "the normal is wrong along {name}");
    }
    let stretches = stretches.map(|stretch| code.source(stretch));
    let (cos_fit, turn) = confirm_stretches(kernel, stretches, [cos_fit, sin_fit]);

    let stretch_rounding = code.absolute(stretches[0]).max(code.absolute(stretches[1]));
    let products = normal.iter().map(|&n| code.relative(n)).reduce(Interval::max).unwrap();
    let rounding =
        products * (&cos_fit + &stretch_rounding + 1.0) + stretch_rounding + &arms.underflow;

    let up = kernel.height_error(height, h_fit);
    // An error of the normal counts with an arm of at least a. That of a series is a multiple of ϱ.
    let arm = (&arms.radius + &up).max(a);
    let series_arm = ((&up + &arms.excess) * varrho + a).max(a * varrho);
    let position =
        up.hypot(&(&series_arm * &turn)) + series_arm * &cos_fit / varrho + arm * &rounding;
    (position, turn * varrho + cos_fit + rounding)
}

/// Shows that the stretches are cos δ − s Q and cos δ + (1 − s) Q, where Q is sin δ/(sin ψ cos ψ).
/// Returns the error of cos δ, and how far that of Q turns the normal, over ϱ.
fn confirm_stretches(
    kernel: &Cartesian<'_>,
    [across, along]: [usize; 2],
    [cos_fit, sin_fit]: [f64; 2],
) -> (Interval, Interval) {
    let Cartesian { code, algebra, chart, reach, .. } = kernel;
    let ([cos, equatorial], [_, polar]) =
        (code.operands(across, Op::Sub), code.operands(along, Op::Add));
    let [_, ratio] = code.operands(equatorial, Op::Mul);
    let fitted = chart.enclose_over_varrho(&kernel.ideal(ratio));
    let truth = chart.truths.sin_delta.as_ref().expect("the normal has the polar chart");
    let sin_fit = confirm("sine of δ", weighted_bound(&(&fitted - truth)), sin_fit);
    let limit = (&reach.varrho * weighted_bound(&fitted).max(weighted_bound(truth))).pow(2);

    // A cos δ of one term has no argument.
    let product = Origin::Apply(Op::Mul, vec![polar, equatorial]);
    let square = code.values.iter().position(|value| value.origin == product);
    let (s, q) = (term(&[('z', 2), ('ρ', -2)]), variable('Q'));
    let mut algebra = algebra.naming(&[(ratio, 'Q')]);
    if let Some(square) = square {
        assert!(limit.is_within(code.values[square].claim.known), "sin²δ leaves its range");
        algebra.define(square, variable('t'));
    }
    let series = algebra.of(cos);
    let is_a_rotation =
        algebra.of(across) == &series - &s * &q && algebra.of(along) == &series + &q - s * q;
    assert!(is_a_rotation, "the stretches do not turn the normal by δ");
    let cos_fit =
        elementary::confirm(&series, "sqrt(1 - x)", [0.0, limit.rounded().next_up()], cos_fit);
    (cos_fit, sin_fit / (-limit + 1.0).sqrt())
}

/// The nearest point is (a c, (1 − e²) a n)/W, for the computed normal (c, n) and W = √(1 − e² n²).
pub fn nearest_error(kernel: &Cartesian<'_>) -> Interval {
    let Cartesian { code, algebra, chart, .. } = kernel;
    let (body, [u, v, cos, sin, _]) = (chart.body, exactly(code.outputs.clone()));
    let (of_normal, normal_error) = error(kernel, &code.outputs[2..]);
    let [[c, across], [n, along]] = [u, v].map(|output| component_and_correction(kernel, output));
    assert_eq!(
        [c, n].map(|restart| code.source(restart)),
        [cos, sin],
        "the point has another normal"
    );
    // No component is longer than this, all along the way from the true normal to the computed one.
    let longest = &normal_error + 1.0;
    let is_known = |&i: &usize| (-&longest).hull(&longest).is_within(code.values[i].claim.known);
    assert!([c, n].iter().all(is_known), "the normal leaves its range");

    let (e2, w, per_w) = (body.e2_in_algebra(), variable('W'), term(&[('W', -1)]));
    let (radicand, mut algebra) =
        (&e2 * term(&[('n', 2)]) * -1.0 + 1.0, algebra.naming(&[(c, 'c'), (n, 'n')]));
    let [root] = exactly(code.find(u, |origin| matches!(origin, Origin::Apply(Op::Sqrt, _))));
    let [excess] = exactly(code.find(u, |origin| matches!(origin, Origin::Apply(Op::Div, _))));
    algebra.define(root, w.clone());
    let ([square], [above, below]) =
        (code.operands(root, Op::Sqrt), code.operands(excess, Op::Div));
    // The quotient is 1/W − 1, if both sides of this are equal.
    let sides = [(algebra.of(above) + algebra.of(below)) * &w, algebra.of(below)];
    algebra.define(excess, &per_w - 1.0);
    let is_the_point = algebra.of(square).is_close_to(&radicand)
        && sides[0].with('W', 2, &radicand).is_close_to(&sides[1])
        && algebra.of(u).is_close_to(variable('c') * &body.a * &per_w)
        && algebra.of(v).is_close_to(variable('n') * &body.a * per_w * (e2 * -1.0 + 1.0));
    assert!(is_the_point, "the nearest point is wrong");

    // Its derivative by the normal is triangular, with entries no larger than these.
    let w = body.least_w(&longest);
    let diagonal = &body.a * w.pow(-1).max(body.squash() / w.pow(3));
    let half_corner = &body.a * body.e2.abs() * longest.pow(2) / w.pow(3) / 4.0;
    let moved = (diagonal.hypot(&half_corner) + half_corner) * &normal_error;
    // Two products and their sum are rounded.
    let roundoff = code.unit_roundoff();
    let [across, along] = [across, along].map(|i| code.absolute(i) + code.magnitude(i) * roundoff);
    let rounding = across.max(along) + (&body.a + body.longest()) * roundoff;
    of_normal.max(moved + rounding * (normal_error * 2.0 + 1.0))
}

/// n and C, for a coordinate n a + n C in which a is the nearest float to the axis.
fn component_and_correction(kernel: &Cartesian<'_>, output: usize) -> [usize; 2] {
    let Cartesian { code, algebra, chart, .. } = kernel;
    let (component, axis, small) = match &code.values[output].origin {
        Origin::Apply(Op::Add, terms) => (terms[0], 1.0.into(), terms[1]),
        _ => {
            let [component, axis, small] = code.operands(output, Op::MulAdd);
            (component, algebra.rounded().of(axis), small)
        }
    };
    let factors = code.operands(small, Op::Mul);
    assert!(
        factors[0] == component && axis == code.round(chart.body.a.rounded()).into(),
        "the nearest point is wrong"
    );
    factors
}
