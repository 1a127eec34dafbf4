//! Straight-line code, ready to print.

use std::fmt;

use crate::precision::Precision;

/// An operation on lanes of floats, or on the masks that comparisons give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// a + b
    Add,
    /// a − b
    Sub,
    /// a · b
    Mul,
    /// a · b + c, fused or not
    MulAdd,
    /// a / b
    Div,
    /// √a
    Sqrt,
    /// −a
    Neg,
    /// |a|
    Abs,
    /// The smaller of a and b
    Min,
    /// The larger of a and b
    Max,
    /// |a| with the sign of b
    CopySign,
    /// The mask a < b
    Less,
    /// Both masks
    And,
    /// b where the mask a is set, otherwise c
    Select,
    /// b where the mask a is set, otherwise 0
    Keep,
    /// 0 where the mask a is set, otherwise b
    Clear,
}

/// One value of a [`Program`]. Operands are indices of earlier steps.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// The argument at this position.
    Input(usize),
    /// A number that the program's type holds exactly.
    Constant(f64),
    /// An operation and its operands.
    Apply(Op, Vec<usize>),
}

/// A function without branches, in which every step is used.
#[derive(Clone, Debug, PartialEq)]
pub struct Program {
    /// The type of its numbers.
    pub precision: Precision,
    /// The number of arguments.
    pub inputs: usize,
    /// The steps, in an order that they can run in.
    pub steps: Vec<Step>,
    /// The steps whose values are returned.
    pub outputs: Vec<usize>,
}

/// How many stages a kernel has.
pub const STAGES: usize = 4;

/// A function in stages, so that a loop can overlap one point's divisions with another's
/// polynomials.
#[derive(Clone, Debug, PartialEq)]
pub struct Pipeline {
    /// The first takes the arguments, and the last returns the results.
    pub stages: [Stage; STAGES],
    /// How many values pass between stages.
    pub slots: usize,
}

/// One stage of a [`Pipeline`].
#[derive(Clone, Debug, PartialEq)]
pub struct Stage {
    /// Its code.
    pub program: Program,
    /// The slots that its inputs come from.
    pub reads: Vec<usize>,
    /// The slots that its outputs go to.
    pub writes: Vec<usize>,
}

impl Program {
    /// How many operations of each kind the program takes.
    pub fn cost(&self) -> Cost {
        Cost::of(&[self])
    }
}

impl Pipeline {
    /// How many operations of each kind all stages take.
    pub fn cost(&self) -> Cost {
        Cost::of(&self.stages.each_ref().map(|stage| &stage.program))
    }
}

/// Operation counts. They print as a phrase for documentation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost([usize; 6]);

impl Cost {
    const KINDS: [&str; 6] =
        ["multiply-add", "multiply", "add", "divide", "square root", "compare, select or sign"];

    fn of(programs: &[&Program]) -> Self {
        let mut counts = [0; 6];
        for step in programs.iter().flat_map(|program| &program.steps) {
            let Step::Apply(op, _) = step else { continue };
            counts[match op {
                Op::MulAdd => 0,
                Op::Mul => 1,
                Op::Add | Op::Sub => 2,
                Op::Div => 3,
                Op::Sqrt => 4,
                _ => 5,
            }] += 1;
        }
        Self(counts)
    }

    /// The number of operations of all kinds.
    pub fn total(self) -> usize {
        self.0.iter().sum()
    }
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let used = self.0.iter().zip(Self::KINDS).filter(|(count, _)| **count > 0);
        let kinds: Vec<_> = used.map(|(count, kind)| format!("{count} {kind}")).collect();
        write!(f, "{} operations", self.total())?;
        if kinds.is_empty() { Ok(()) } else { write!(f, " ({})", kinds.join("; ")) }
    }
}
