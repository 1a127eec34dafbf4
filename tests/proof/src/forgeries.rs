//! Faults that the checks must refuse. Most are put into a kernel at a millimetre.

use p2e_core::compiler::{Method, Op};

use crate::code::{Code, Origin, exactly};
use crate::list::{full_near_the_ground, millimetre};
use crate::model::Model;

fn only(method: Method, mut model: Model) -> Model {
    model.kernels.retain(|(kernel, _)| kernel.method == method);
    model
}

fn confirm_forged(method: Method, forge: impl Fn(&mut Code)) {
    let mut model = only(method, millimetre::model());
    forge(&mut model.kernels[0].1);
    model.confirm();
}

fn operands(code: &mut Code, index: usize) -> &mut Vec<usize> {
    let Origin::Apply(_, operands) = &mut code.values[index].origin else { panic!("no operation") };
    operands
}

/// The constant that a walk back from `index` meets, through the operand at this `place` or the last.
fn constant(code: &Code, index: usize, place: usize) -> usize {
    match &code.values[index].origin {
        Origin::Apply(_, operands) => {
            constant(code, operands[place.min(operands.len() - 1)], place)
        }
        _ => index,
    }
}

/// Multiplies a constant by `factor` as it ships, and by `ideal_factor` as it is meant.
fn scale(code: &mut Code, index: usize, factor: f64, ideal_factor: f64) {
    let value = &mut code.values[index];
    let Origin::Constant(printed) = &mut value.origin else { panic!("no constant") };
    *printed *= factor;
    value.claim.ideal = value.claim.ideal.map(|part| part * ideal_factor);
}

/// The value that the latitude's arctangent takes for z.
fn lifted(code: &Code) -> usize {
    let sources = code.restarts(code.outputs[0]).into_iter().map(|restart| code.source(restart));
    exactly::<1>(sources.filter(|&i| matches!(code.values[i].origin, Origin::Apply(Op::MulAdd, _))))
        [0]
}

macro_rules! refused {
    ($($name:ident: $method:ident, $message:literal, $forge:expr;)*) => {$(
        #[test]
        #[should_panic(expected = $message)]
        fn $name() {
            confirm_forged(Method::$method, $forge);
        }
    )*};
}

refused! {
    a_changed_coefficient: Height, "the fit of the height",
        |code| scale(code, constant(code, code.outputs[0], 2), 1.0 + 1e-6, 1.0 + 1e-6);
    a_changed_coefficient_of_the_tangent: Geodetic, "the fit of the tangent",
        |code| scale(code, constant(code, code.operands::<3>(lifted(code), Op::MulAdd)[1], 2), 1.0 + 1e-6, 1.0 + 1e-6);
    a_constant_that_is_two_ulps_off: Height, "a hypothesis on value",
        |code| scale(code, constant(code, code.outputs[0], 2), 1.0 + 2.0 * f64::EPSILON, 1.0);
    a_dropped_term: Height, "the fit of the height",
        |code| scale(code, constant(code, code.outputs[0], 0), 0.0, 0.0);
    a_low_claim_for_a_fit: Height, "the fit of the height", |code| code.fits[0] *= 0.9;
    a_low_claim_for_the_arctangent: Geodetic, "sollya does not confirm", |code| code.fits[0] *= 0.9;
    a_low_claim_for_a_rounding: Height, "gappa fails",
        |code| code.values[code.outputs[0]].claim.absolute *= 0.99;
    an_error_that_the_bound_leaves_out: Ecef, "the bound of Ecef", |code| code.fits[3] *= 1.01;
    a_wide_guard_on_the_thin_chart: Height, "the mask accepts points too deep",
        |code| scale(code, constant(code, code.mask.unwrap(), 1), 1.0 + 1e-9, 1.0 + 1e-9);
    a_deep_guard_on_the_polar_chart: Nvector, "the mask accepts points too deep",
        |code| scale(code, constant(code, code.mask.unwrap(), 0), 1.0 - 1e-12, 1.0 - 1e-12);
    a_guard_without_a_top: Nvector, "the mask accepts points too high",
        |code| code.mask = Some(code.operands::<2>(code.mask.unwrap(), Op::And)[0]);
    a_correction_that_misses_the_output: Geodetic, "a fit has a term",
        |code| operands(code, lifted(code)).swap(1, 2);
    swapped_angles: Geodetic, "an angle takes the wrong sign", |code| code.outputs.swap(0, 1);
    swapped_components: Nvector, "the normal is wrong along x", |code| code.outputs.swap(0, 1);
    a_swapped_selection: Ecef, "fold eighth", |code| {
        let select = code.values.iter().position(|value| matches!(value.origin, Origin::Apply(Op::Select, _)));
        operands(code, select.unwrap()).swap(1, 2);
    };
    hypotheses_that_contradict_each_other: Height, "a hypothesis on value", |code| {
        let claim = &mut code.values[code.outputs[0]].claim;
        (claim.known, claim.range, claim.absolute) = ([1e30, 2e30], [1e30, 2e30], 1e-300);
    };
}

#[test]
#[should_panic(expected = "MAX_ERROR is below")]
fn a_low_max_error() {
    let mut model = millimetre::model();
    model.exact.max_error *= 0.99;
    model.confirm();
}

#[test]
#[should_panic(expected = "MAX_ERROR is above tol")]
fn a_max_error_above_tol() {
    let mut model = millimetre::model();
    model.exact.max_error = 1.04e-3;
    model.confirm();
}

/// The type with `outside = exact` stands for one whose mask lets every point through.
#[test]
#[should_panic(expected = "the compiled code is another program")]
fn compiled_code_without_its_mask() {
    let mut model = only(Method::Height, millimetre::model());
    model.strict.run = model.exact.run;
    model.confirm();
}

#[test]
#[should_panic(expected = "the fit of the height")]
fn a_shape_that_was_rounded_on_its_way_in() {
    let mut model = only(Method::Height, full_near_the_ground::model());
    model.body.a = &model.body.a * (1.0 + f64::EPSILON);
    model.confirm();
}

#[test]
#[should_panic(expected = "p2e-no-such-tool fails")]
fn a_missing_tool() {
    crate::tool::run("p2e-no-such-tool", &[], "");
}
