//! The pass for inputs that many points share, such as e²: computes once what depends on them alone.

use std::collections::HashMap;

use super::program::{Op, Program, Step, place};

/// Programs that read a table in place of their shared inputs.
#[derive(Clone, Debug)]
pub struct Hoisted {
    /// From the shared inputs to the table.
    pub table: Program,
    /// They take the other inputs.
    pub programs: Vec<Program>,
}

/// Tells equal steps of the table's program apart from others, across the programs.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Input(usize),
    Constant(u64),
    Apply(Op, Vec<usize>),
}

impl Hoisted {
    /// The inputs of `programs` from `own` on are the shared ones. There is at least one program.
    pub fn new(programs: &[Program], own: usize) -> Self {
        let (mut steps, mut known) = (Vec::new(), HashMap::new());
        let mut intern = |key: Key, step: Step| {
            *known.entry(key).or_insert_with(|| {
                steps.push(step);
                steps.len() - 1
            })
        };
        // At first a parameter is numbered by its step in the table's program.
        let mut hoist = |program: &Program| {
            let mut shared: Vec<Option<usize>> = Vec::new();
            for step in &program.steps {
                shared.push(match step {
                    &Step::Input(position) => {
                        position.checked_sub(own).map(|i| intern(Key::Input(i), Step::Input(i)))
                    }
                    &Step::Constant(value) => {
                        Some(intern(Key::Constant(value.to_bits()), step.clone()))
                    }
                    Step::Apply(op, operands) => {
                        let operands: Option<Vec<_>> =
                            operands.iter().map(|&operand| shared[operand]).collect();
                        operands.map(|operands| {
                            intern(Key::Apply(*op, operands.clone()), Step::Apply(*op, operands))
                        })
                    }
                    Step::Parameter(_) => unreachable!("a program is hoisted once"),
                });
            }
            let stays =
                |index: usize| program.steps[index].is_constant() || program.steps[index].is_mask();
            let parameter =
                |index: usize| shared[index].filter(|_| !stays(index)).map(Step::Parameter);
            Program { inputs: own, ..program.part(&program.outputs, parameter) }
        };
        let mut hoisted: Vec<_> = programs.iter().map(&mut hoist).collect();

        // Kernels come several at a time. The pairs of the first then lie side by side, and take one load.
        let mut first = if programs.len() > 1 { hoisted[0].paired().steps } else { Vec::new() };
        let mut order = Vec::new();
        for step in
            first.iter_mut().chain(hoisted.iter_mut().flat_map(|program| &mut program.steps))
        {
            if let Step::Parameter(index) = step {
                *index = place(&mut order, *index);
            }
        }
        let whole = Program {
            inputs: programs[0].inputs - own,
            steps,
            outputs: Vec::new(),
            precision: programs[0].precision,
        };
        Self { table: whole.part(&order, |_| None), programs: hoisted }
    }
}
