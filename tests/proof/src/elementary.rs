//! Sollya's `supnorm` proves the error of each fit in one variable.

use p2e_core::compiler::Evidence;

use crate::MARGIN;
use crate::enclosure::Enclosure;
use crate::ideal::ideal;
use crate::tool::{literal, run};

/// Proves the fits of the arctangent, the sine, the cosine and cos δ, over the ranges of their arguments.
pub fn check(evidence: &Evidence) -> Result<usize, String> {
    let mut count = 0;
    for note in &evidence.notes {
        let (factor, function) = match note.subject {
            "arctangent over its argument" => ("x", "atan(x)"),
            "sine" => ("1", "sin(x)"),
            "cosine" => ("1", "cos(x)"),
            "cosine from the squared sine" => ("1", "sqrt(1 - x)"),
            _ => continue,
        };
        let (x, claim) = (note.values["x"], note.numbers["error"][0]);
        let known = &mut [(x, Enclosure::variable(0))].into();
        let (polynomial, radius) =
            ideal(&evidence.values, note.values["value"], known).in_one_variable();
        let [low, high] = evidence.values[x].known.map(literal);
        let script = format!(
            "prec = 400!; verbosity = 0!;
            error_of_fit = supnorm({factor} * ({polynomial}), {function}, [{low}; {high}], absolute, 1b-24);
            print(sup(error_of_fit) + {} <= {}); quit;",
            literal(radius),
            literal(claim * MARGIN),
        );
        let printed = run("sollya", &[], &script)?;
        if printed.trim() != "true" {
            return Err(format!("sollya does not confirm {claim:e} for {function}: {printed}"));
        }
        count += 1;
    }
    Ok(count)
}
