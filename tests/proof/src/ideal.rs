//! What a part of a graph computes in exact arithmetic.

use std::collections::HashMap;

use p2e_core::compiler::{Op, Origin, Value};

use crate::enclosure::Enclosure;

/// The value at `index`, as a polynomial in those that are `known`. It adds what it finds to them.
pub fn ideal(values: &[Value], index: usize, known: &mut HashMap<usize, Enclosure>) -> Enclosure {
    if let Some(value) = known.get(&index) {
        return value.clone();
    }
    let value = match &values[index].origin {
        Origin::Constant(_, parts) => Enclosure::of(*parts),
        // The only selection is a run-time shape's, which puts 0 for a sphere, where that is exact.
        Origin::Apply(Op::Select, operands) => ideal(values, operands[1], known),
        Origin::Apply(op, operands) => {
            let x: Vec<_> = operands.iter().map(|&operand| ideal(values, operand, known)).collect();
            match op {
                Op::Add => &x[0] + &x[1],
                Op::Sub => &x[0] - &x[1],
                Op::Mul => &x[0] * &x[1],
                Op::MulAdd => &(&x[0] * &x[1]) + &x[2],
                Op::Neg => -&x[0],
                _ => panic!("{op:?} is no part of a polynomial"),
            }
        }
        origin => panic!("{origin:?} is not among the polynomial's variables"),
    };
    known.insert(index, value.clone());
    value
}
