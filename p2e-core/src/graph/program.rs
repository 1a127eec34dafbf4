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
    /// The first lane of the pair a, and the second of b
    Join,
    /// The first lane of the pair a, in both
    First,
    /// The second lane of the pair a, in both
    Second,
}

/// One value of a [`Program`]. Operands are indices of earlier steps.
#[derive(Clone, Debug, PartialEq)]
pub enum Step {
    /// The argument at this position.
    Input(usize),
    /// A number that the program's type holds exactly.
    Constant(f64),
    /// The number at this place in a table, which was computed beforehand.
    Parameter(usize),
    /// An operation and its operands.
    Apply(Op, Vec<usize>),
}

impl Step {
    /// The steps that this one uses.
    pub fn operands(&self) -> &[usize] {
        match self {
            Self::Apply(_, operands) => operands,
            _ => &[],
        }
    }

    pub(super) fn op(&self) -> Option<Op> {
        match self {
            Self::Apply(op, _) => Some(*op),
            _ => None,
        }
    }

    pub(super) fn is_constant(&self) -> bool {
        matches!(self, Self::Constant(_) | Self::Parameter(_))
    }

    pub(super) fn is_mask(&self) -> bool {
        matches!(self.op(), Some(Op::Less | Op::And))
    }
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
    /// In a kernel, the step that gives the mask of the points that its bound covers.
    pub in_range: Option<usize>,
}

impl Program {
    /// How many operations of each kind the program takes.
    pub fn cost(&self) -> Cost {
        let mut counts = [0; 6];
        for op in self.steps.iter().filter_map(Step::op) {
            counts[match op {
                Op::MulAdd => 0,
                Op::Mul => 1,
                Op::Add | Op::Sub => 2,
                Op::Div => 3,
                Op::Sqrt => 4,
                _ => 5,
            }] += 1;
        }
        Cost(counts)
    }

    /// The outputs and the mask.
    pub(super) fn results(&self) -> impl Iterator<Item = usize> {
        self.outputs.iter().copied().chain(self.in_range)
    }

    /// How often each step is an operand or a result.
    pub fn uses(&self) -> Vec<usize> {
        let mut uses = vec![0; self.steps.len()];
        let operands = self.steps.iter().flat_map(Step::operands).copied();
        operands.chain(self.results()).for_each(|step| uses[step] += 1);
        uses
    }

    /// Which steps `roots` depend on, without looking behind those that are `given`.
    pub(super) fn needed(
        &self,
        roots: impl IntoIterator<Item = usize>,
        given: impl Fn(usize) -> bool,
    ) -> Vec<bool> {
        let mut is_needed = vec![false; self.steps.len()];
        roots.into_iter().for_each(|root| is_needed[root] = true);
        for (index, step) in self.steps.iter().enumerate().rev() {
            if is_needed[index] && !given(index) {
                step.operands().iter().for_each(|&operand| is_needed[operand] = true);
            }
        }
        is_needed
    }

    /// Without the steps that no result needs. `given` may replace a step by one without operands.
    pub(super) fn pruned(&self, given: impl Fn(usize) -> Option<Step>) -> Self {
        let is_needed = self.needed(self.results(), |index| given(index).is_some());
        let (mut steps, mut moved) = (Vec::new(), vec![usize::MAX; self.steps.len()]);
        for (index, step) in self.steps.iter().enumerate().filter(|&(index, _)| is_needed[index]) {
            moved[index] = steps.len();
            steps.push(given(index).unwrap_or_else(|| match step {
                Step::Apply(op, operands) => {
                    Step::Apply(*op, operands.iter().map(|&i| moved[i]).collect())
                }
                leaf => leaf.clone(),
            }));
        }
        let outputs = self.outputs.iter().map(|&output| moved[output]).collect();
        Self { steps, outputs, in_range: self.in_range.map(|mask| moved[mask]), ..*self }
    }
}

/// Operation counts. They print as a phrase for documentation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cost([usize; 6]);

impl Cost {
    const KINDS: [&str; 6] =
        ["multiply-add", "multiply", "add", "divide", "square root", "compare, select or sign"];

    /// The number of operations of all kinds.
    pub fn total(self) -> usize {
        self.0.iter().sum()
    }

    /// The time, in multiply-adds. The divider is far slower, but works beside the multipliers.
    pub(crate) fn time(self) -> usize {
        self.total() + 3 * (self.0[3] + self.0[4])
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

/// Where `item` stands in `list`, at whose end it goes if it is new.
pub(super) fn place(list: &mut Vec<usize>, item: usize) -> usize {
    list.iter().position(|&other| other == item).unwrap_or_else(|| {
        list.push(item);
        list.len() - 1
    })
}
