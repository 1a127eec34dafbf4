//! The rustdoc of a named series.

use num_traits::ToPrimitive;
use p2e_core::compiler::{Eccentricity, Function, Output, Truncation};
use p2e_core::{BigRational, Form, Orders, Quantity, Variable};

use super::parse::{Input, Layout};
use crate::emit::paragraphs;

pub fn describe(input: &Input, function: &Function) -> Vec<String> {
    let request = &input.request;
    let number = |value: &BigRational| value.to_f64().unwrap_or(f64::NAN);
    let formula = formula(request.output, request.form);
    let (summary, cut) = match &request.truncation {
        Truncation::Orders { orders: Orders { n, k, l }, e2, derivative } => {
            let form = if request.form == Form::Fourier { "Fourier" } else { "sin-power" };
            let l = l.map_or(String::new(), |l| format!(", l = {l}"));
            let e2 = e2
                .as_ref()
                .map_or("e² as an argument".to_owned(), |e2| format!("e² = {}", number(e2)));
            (
                derivative.map_or_else(
                    || format!("Returns {formula}"),
                    |by| format!("Returns ∂/∂{} of {formula}", symbol(by)),
                ),
                format!("The {form} series through n = {n}, k = {k}{l}, with {e2}."),
            )
        }
        Truncation::Tolerance { varrho: [low, high], e2, .. } => {
            let bound = function.max_error.unwrap_or(f64::NAN);
            let (low, high) = (number(low), number(high));
            let e2 = match e2 {
                Eccentricity::Constant(e2) => format!("with e² = {}", number(e2)),
                Eccentricity::Range([low, high]) => {
                    format!("and e² from {} to {}", number(low), number(high))
                }
            };
            (
                format!("Returns {formula}"),
                format!("Proven within {bound:e} for all ψ and ϱ from {low} to {high}, {e2}."),
            )
        }
    };
    let mut text = vec![
        format!("{summary}, for a point (ρ, ψ) with ϱ = a/ρ."),
        format!("{cut} It has {} terms and takes {}.", function.terms, function.program.cost()),
    ];
    if matches!(input.layout, Layout::Slices) {
        if function.program.inputs > if request.form == Form::Fourier { 3 } else { 2 } {
            text.push("Those that depend on e² alone are done once a call.".to_owned());
        }
        text.extend([
            "# Errors".to_owned(),
            "If the slices differ in length. Nothing is written then.".to_owned(),
        ]);
    }
    paragraphs(&text)
}

fn formula(output: Output, form: Form) -> String {
    let text = match output {
        Output::Single(Quantity::H) => "(h + a − ρ)/a",
        Output::Single(Quantity::Phi) if form == Form::Fourier => "φ − ψ",
        Output::Single(Quantity::Phi) => "(φ − ψ)/(cos ψ sin ψ)",
        Output::Single(Quantity::Sin) => "sin φ/sin ψ − 1",
        Output::Single(Quantity::Cos) => "cos φ/cos ψ − 1",
        Output::Single(Quantity::CosDelta) => "cos(φ − ψ) − 1",
        Output::Single(Quantity::W) => "√(1 − e² sin²φ) − 1",
        Output::Single(Quantity::PhiPow(i)) => return format!("((φ − ψ)/(cos ψ sin ψ))^{i}"),
        Output::Single(other) => return format!("{other:?}"),
        Output::SinCos(None) => "(sin φ/sin ψ − 1, cos φ/cos ψ − 1)",
        Output::SinCos(Some(j)) => {
            return format!("{} through j = {j}", formula(Output::SinCos(None), form));
        }
    };
    text.to_owned()
}

fn symbol(variable: Variable) -> &'static str {
    match variable {
        Variable::SinPsi => "(sin ψ)",
        Variable::Psi => "ψ",
        Variable::Varrho => "ϱ",
        Variable::E2 => "e²",
    }
}
