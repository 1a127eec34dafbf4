//! What the planner claims about each program, for the independent checks in `tests/proof`.
//! Only the feature `__evidence` compiles it.

use std::cell::RefCell;
use std::collections::HashMap;

use super::{Graph, Kind, Op, Program, Rounding};

/// A program, the graph that it was printed from, and the claims about that graph.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// The program.
    pub program: Program,
    /// The graph. Operands are indices of earlier values.
    pub values: Vec<Value>,
    /// Its charts and its fits.
    pub notes: Vec<Note>,
}

/// How a value comes about.
#[derive(Clone, Debug)]
pub enum Origin {
    /// The argument at this position.
    Input(usize),
    /// The number that is printed, and the sum of two that it stands for.
    Constant(f64, [f64; 2]),
    /// An operation and its operands.
    Apply(Op, Vec<usize>),
    /// An earlier computed value, taken as exact.
    Restart(usize),
}

/// A value, and what the rounding analysis says of it. A bound that it has not found is infinite.
#[derive(Clone, Debug)]
pub struct Value {
    /// How it comes about.
    pub origin: Origin,
    /// The range that geometry gives its ideal.
    pub known: [f64; 2],
    /// The range of its ideal.
    pub range: [f64; 2],
    /// Its absolute error.
    pub absolute: f64,
    /// Its relative error.
    pub relative: f64,
}

/// What a `note!` says.
#[derive(Clone, Debug)]
pub struct Note {
    /// What it is about.
    pub subject: &'static str,
    /// Values of the graph, by name.
    pub values: HashMap<&'static str, usize>,
    /// Numbers by name, each as the sum of two.
    pub numbers: HashMap<&'static str, [f64; 2]>,
}

thread_local! {
    static LOG: RefCell<Vec<Evidence>> = const { RefCell::new(Vec::new()) };
}

impl Evidence {
    /// For every program that this thread has drafted since the last call.
    pub fn take() -> Vec<Self> {
        LOG.take()
    }

    pub(super) fn record(graph: &Graph, program: &Program) {
        let (nodes, Rounding(estimates)) = (graph.nodes.borrow(), Rounding::of(graph));
        let values = nodes.iter().zip(estimates).map(|(node, estimate)| Value {
            origin: match node.kind.clone() {
                Kind::Input(position) => Origin::Input(position),
                Kind::Constant { value, ideal } => Origin::Constant(value, ideal.parts()),
                Kind::Apply(op, operands) => Origin::Apply(op, operands),
                Kind::Restart(source) => Origin::Restart(source),
            },
            known: node.known_range,
            range: estimate.range,
            absolute: estimate.absolute.or_infinite(),
            relative: estimate.relative.or_infinite(),
        });
        let (program, notes) = (program.clone(), graph.notes.borrow().clone());
        LOG.with_borrow_mut(|log| log.push(Self { program, values: values.collect(), notes }));
    }
}
