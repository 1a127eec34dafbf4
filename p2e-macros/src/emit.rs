//! A program as statements over any lane type.

use std::ops::Range;

use p2e_core::compiler::{Op, Precision, Program, Step};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub const PRECISIONS: [(&str, Precision); 2] =
    [("f64", Precision::Double), ("f32", Precision::Single)];

pub fn float_name(precision: Precision) -> Ident {
    format_ident!("{}", if precision == Precision::Single { "f32" } else { "f64" })
}

/// The type, by a path that the user's items cannot shadow.
pub fn float_type(precision: Precision) -> TokenStream {
    let name = float_name(precision);
    quote!(::core::primitive::#name)
}

/// Exactly `value`, in the fewest digits.
pub fn float(value: f64, precision: Precision) -> TokenStream {
    /// Clippy refuses a literal near one of the constants in this range, such as π, and a user's
    /// `forbid` would refuse an `allow`. A power of two moves the literal away, exactly.
    const NAMED_CONSTANTS: Range<f64> = 0.25..8.0;
    const SHIFT: f64 = 1024.0;

    let literal = |value: f64| -> Literal {
        let digits = match precision {
            Precision::Single => format!("{:e}f32", value as f32),
            Precision::Double => format!("{value:e}f64"),
        };
        digits.parse().expect("the planner gives finite numbers")
    };
    let sign = value.is_sign_negative().then(|| quote!(-));
    if NAMED_CONSTANTS.contains(&value.abs()) && (value * SHIFT).fract() != 0.0 {
        let [shifted, shift] = [value.abs() * SHIFT, SHIFT].map(literal);
        quote!(#sign #shifted / #shift)
    } else {
        let magnitude = literal(value.abs());
        quote!(#sign #magnitude)
    }
}

/// A program as code.
pub struct Body {
    pub statements: TokenStream,
    /// An expression for each output.
    pub outputs: Vec<TokenStream>,
    /// In a kernel, the expression for its mask.
    pub in_range: Option<TokenStream>,
}

impl Body {
    /// The inputs are the elements of `array`, and the parameters are in `self.0`.
    pub fn new(program: &Program, array: &TokenStream) -> Self {
        Self::reading(program, array, 0..program.inputs)
    }

    /// As [`Self::new`], with the inputs at these `places` of the array.
    ///
    /// A value that is used once is written in place, which keeps long programs quick to type-check.
    pub fn reading(
        program: &Program,
        array: &TokenStream,
        places: impl Iterator<Item = usize>,
    ) -> Self {
        let uses = program.uses();
        let local = |name: String| Ident::new(&name, Span::mixed_site());
        let arguments: Vec<_> =
            (0..program.inputs).map(|position| local(format!("_x{position}"))).collect();
        let mut statements = quote!(#(let #arguments = #array[#places];)*);
        let mut values: Vec<TokenStream> = Vec::new();
        for (index, step) in program.steps.iter().enumerate() {
            let value = match step {
                Step::Input(position) => arguments[*position].to_token_stream(),
                Step::Constant(value) => {
                    let (lanes, literal) = (&arguments[0], float(*value, program.precision));
                    quote!(#lanes.splat(#literal))
                }
                Step::Parameter(place) => {
                    let lanes = &arguments[0];
                    quote!(#lanes.splat(self.0[#place]))
                }
                Step::Apply(op, operands) => {
                    let (method, first) = (local(method(*op).to_owned()), &values[operands[0]]);
                    let rest = operands[1..].iter().map(|&operand| &values[operand]);
                    let call = quote!(#first.#method(#(#rest),*));
                    if uses[index] == 1 {
                        call
                    } else {
                        let name = local(format!("v{index}"));
                        statements.extend(quote!(let #name = #call;));
                        quote!(#name)
                    }
                }
            };
            values.push(value);
        }
        let outputs = program.outputs.iter().map(|&step| values[step].clone()).collect();
        Self { statements, outputs, in_range: program.in_range.map(|step| values[step].clone()) }
    }
}

/// The body of a function that computes the parameters from the array `shared`, and returns `Self`.
pub fn table(program: &Program) -> TokenStream {
    let Body { statements, outputs, .. } = Body::new(program, &quote!(shared));
    quote!(#statements Self([#(#outputs.first()),*]))
}

fn method(op: Op) -> &'static str {
    match op {
        Op::Add => "add",
        Op::Sub => "sub",
        Op::Mul => "mul",
        Op::MulAdd => "mul_add",
        Op::Div => "div",
        Op::Sqrt => "sqrt",
        Op::Neg => "neg",
        Op::Abs => "abs",
        Op::Min => "min",
        Op::Max => "max",
        Op::CopySign => "copysign",
        Op::Less => "less",
        Op::And => "and",
        Op::Select => "select",
        Op::Join => "join",
        Op::First => "spread_first",
        Op::Second => "spread_second",
    }
}

/// Lines of rustdoc. Each paragraph follows a blank line, which parts the first from the user's docs.
pub fn paragraphs(text: &[String]) -> Vec<String> {
    text.iter()
        .flat_map(|paragraph| {
            [String::new()].into_iter().chain(paragraph.lines().map(|line| format!(" {line}")))
        })
        .collect()
}
