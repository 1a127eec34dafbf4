//! The programs that are checked, and forgeries that must be refused.

use p2e_core::compiler::*;
use p2e_core::{BigRational, Form, Quantity, parse_decimal};

use crate::{Body, check_elementary, check_fits, check_rounding};

fn number(text: &str) -> BigRational {
    parse_decimal(text).unwrap()
}

/// The evidence for each of `programs`, among all that the planner drafted.
fn evidence_for(programs: impl IntoIterator<Item = Program>) -> Vec<Evidence> {
    let drafts = Evidence::take();
    let find = |program| drafts.iter().rfind(|draft| draft.program == program).unwrap().clone();
    programs.into_iter().map(find).collect()
}

/// The kernels of a model, planned as its macro plans them.
fn model(
    space: Space,
    [a, inv_f, low, high]: [&str; 4],
    tolerance: Tolerance,
    precision: Precision,
) -> Case {
    let shape = Shape::new(number(a), Flatness::InverseFlattening, number(inv_f)).unwrap();
    let body = Body { a: number(a), e2: Some(shape.e2().clone()) };
    let request =
        ModelRequest { space, shape, heights: [low, high].map(number), tolerance, precision };
    let kernels = request.plan().unwrap().kernels;
    let fits = kernels.iter().map(|kernel| fits_of(kernel.method)).collect();
    (evidence_for(kernels.into_iter().map(|kernel| kernel.program)), body, fits)
}

const WGS84: [&str; 4] = ["6378137", "298.257223563", "-12e3", "40e6"];
const FLIGHT: [&str; 4] = ["6378137", "298.257223563", "-5e3", "100e3"];

fn millimetre() -> Case {
    model(Space::Solid, FLIGHT, Tolerance::Within(1e-3), Precision::Double)
}

/// How many fits a kernel must have in one variable, and how many in more.
fn fits_of(method: Method) -> [usize; 2] {
    match method {
        Method::Geodetic => [2, 2],
        Method::Nvector | Method::Nearest => [1, 2],
        Method::Height | Method::Distance => [0, 1],
        Method::Ecef => [4, 0],
    }
}

/// Programs, their shape, and the fits of each.
type Case = (Vec<Evidence>, Body, Vec<[usize; 2]>);

fn confirm((programs, body, fits): Case) {
    let fits = [0, 1].map(|kind| fits.iter().map(|counts| counts[kind]).sum::<usize>());
    let total = |check: &dyn Fn(&Evidence) -> Result<usize, String>| -> usize {
        programs
            .iter()
            .map(|program| check(program).unwrap_or_else(|error| panic!("{error}")))
            .sum()
    };
    assert_eq!([total(&check_elementary), total(&|program| check_fits(program, &body))], fits);
    assert!(
        total(&check_rounding) > programs.iter().map(|each| each.program.cost().total() / 2).sum()
    );
}

#[test]
fn wgs84() {
    confirm(model(Space::Solid, WGS84, Tolerance::Full, Precision::Double));
}

#[test]
fn a_thin_chart() {
    let (programs, body, fits) = millimetre();
    assert!(programs[0].notes.iter().any(|note| note.subject == "thin chart"));
    confirm((programs, body, fits));
}

#[test]
fn single_precision() {
    confirm(model(Space::Solid, FLIGHT, Tolerance::Full, Precision::Single));
}

#[test]
fn a_prolate_shape() {
    let shape = ["1000", "-50", "-100", "2000"];
    confirm(model(Space::Solid, shape, Tolerance::Within(1e-6), Precision::Double));
}

#[test]
fn saturn() {
    let shape = ["60268e3", "10.208", "-1000e3", "5000e3"];
    confirm(model(Space::Solid, shape, Tolerance::Within(1e-3), Precision::Double));
}

#[test]
fn the_plane() {
    let shape = ["1", "50", "-0.2", "0.5"];
    confirm(model(Space::Plane, shape, Tolerance::Within(1e-9), Precision::Double));
}

#[test]
fn a_series_for_a_range_of_e2() {
    let truncation = Truncation::Tolerance {
        tolerance: Tolerance::Within(1e-13),
        varrho: ["0.1", "1.01"].map(number),
        e2: Eccentricity::Range(["0", "0.012"].map(number)),
    };
    let (output, form) = (Output::Single(Quantity::H), Form::SinPower);
    let function = SeriesRequest { output, form, truncation, precision: Precision::Double }.plan();
    confirm((
        evidence_for([function.unwrap().program]),
        Body { a: number("1"), e2: None },
        vec![[0, 1]],
    ));
}

/// At full precision each method has one draft, which is its kernel before hoisting.
#[test]
fn the_run_time_ellipsoid() {
    let (kernels, programs) = (AnyShape::plan(Space::Solid).unwrap().kernels, Evidence::take());
    assert_eq!(programs.len(), kernels.len());
    let fits = kernels.iter().map(|kernel| fits_of(kernel.method)).collect();
    confirm((programs, Body { a: number("1"), e2: None }, fits));
}

/// `geodetic` at a millimetre, after `forge`, which gets it and the note on `subject`.
fn forged(subject: &str, forge: impl Fn(&mut Vec<Value>, &mut Note)) -> (Evidence, Body) {
    let (mut programs, body, _) = millimetre();
    let Evidence { values, notes, .. } = &mut programs[0];
    forge(values, notes.iter_mut().find(|note| note.subject == subject).unwrap());
    (programs.swap_remove(0), body)
}

/// The first coefficient that a walk back from `index` meets as the addend of a multiply-add.
fn coefficient(values: &[Value], index: usize) -> usize {
    let Origin::Apply(_, operands) = &values[index].origin else { return index };
    coefficient(values, operands[operands.len() - 1])
}

/// Multiplies that coefficient by `factor` as it is printed, and by `ideal_factor` as it is meant.
fn scaled(subject: &str, factor: f64, ideal_factor: f64) -> (Evidence, Body) {
    forged(subject, |values, note| {
        let index = coefficient(values, note.values["value"]);
        let Origin::Constant(printed, ideal) = &mut values[index].origin else {
            panic!("no constant")
        };
        (*printed, *ideal) = (*printed * factor, ideal.map(|part| part * ideal_factor));
    })
}

const ARCTANGENT: &str = "arctangent over its argument";

#[track_caller]
fn assert_fits_are_refused(forgery: impl Fn(&str) -> (Evidence, Body)) {
    assert!(check_elementary(&forgery(ARCTANGENT).0).unwrap_err().contains("does not confirm"));
    for subject in ["height", "tangent"] {
        let (program, body) = forgery(subject);
        assert!(check_fits(&program, &body).unwrap_err().contains(subject));
    }
}

#[test]
fn a_changed_coefficient_is_refused() {
    assert_fits_are_refused(|subject| scaled(subject, 1.0 + 1e-6, 1.0 + 1e-6));
    let (misprinted, _) = scaled("height", 1.0 + 4.0 * f64::EPSILON, 1.0);
    let refusal = check_rounding(&misprinted).unwrap_err();
    assert!(refusal.contains("no contradiction was found"), "{refusal}");
}

#[test]
fn a_dropped_term_is_refused() {
    assert_fits_are_refused(|subject| {
        forged(subject, |values, note| {
            // The innermost multiply-add holds the highest term.
            let is_fused =
                |index: usize| matches!(values[index].origin, Origin::Apply(Op::MulAdd, _));
            let mut index = note.values["value"];
            while let Origin::Apply(_, operands) = &values[index].origin {
                let is_last = !is_fused(operands[0]);
                index = operands[0];
                if is_last {
                    break;
                }
            }
            values[index].origin = Origin::Constant(0.0, [0.0; 2]);
        })
    });
}

#[test]
fn a_halved_bound_is_refused() {
    assert_fits_are_refused(|subject| {
        forged(subject, |_, note| note.numbers.get_mut("error").unwrap()[0] /= 2.0)
    });
    let (program, _) =
        forged("height", |values, note| values[note.values["value"]].absolute /= 2.0);
    assert!(check_rounding(&program).unwrap_err().contains("not satisfied"));
}

#[test]
fn a_missing_tool_is_a_failure() {
    assert!(crate::tool::run("p2e-no-such-tool", &[], "").is_err());
}
