//! From a graph to programs: only what the outputs need.

use super::{Expr, Graph, Kind, Node, Program, Stages, Step};

impl Graph {
    pub fn program(&self, inputs: usize, outputs: &[Expr<'_>]) -> Program {
        extract(self, inputs, &ids(outputs), &[])
    }

    /// Cuts the graph at the values marked [`Expr::early`].
    pub fn stages(&self, inputs: usize, outputs: &[Expr<'_>]) -> Stages {
        let nodes = self.nodes.borrow();
        let outputs = ids(outputs);
        let is_carried = |id: usize| nodes[id].early || matches!(nodes[id].kind, Kind::Input(_));
        let carried: Vec<_> =
            needed(&nodes, &outputs, is_carried).filter(|&id| is_carried(id)).collect();
        Stages {
            start: extract(self, inputs, &carried, &[]),
            finish: extract(self, carried.len(), &outputs, &carried),
        }
    }
}

fn ids(values: &[Expr<'_>]) -> Vec<usize> {
    values.iter().map(|value| value.id).collect()
}

/// The nodes that `roots` depend on, in order, without looking behind a leaf.
fn needed(
    nodes: &[Node],
    roots: &[usize],
    is_leaf: impl Fn(usize) -> bool,
) -> impl Iterator<Item = usize> {
    let mut is_needed = vec![false; nodes.len()];
    roots.iter().for_each(|&root| is_needed[root] = true);
    for id in (0..nodes.len()).rev() {
        match &nodes[id].kind {
            _ if !is_needed[id] || is_leaf(id) => {}
            Kind::Apply(_, operands) => {
                operands.iter().for_each(|&operand| is_needed[operand] = true)
            }
            Kind::Restart(source) => is_needed[*source] = true,
            Kind::Input(_) | Kind::Constant { .. } => {}
        }
    }
    (0..nodes.len()).filter(move |&id| is_needed[id])
}

/// The program for `roots`, in which the `given` nodes are inputs.
fn extract(graph: &Graph, inputs: usize, roots: &[usize], given: &[usize]) -> Program {
    let nodes = graph.nodes.borrow();
    let mut steps = Vec::new();
    let mut step_of = vec![usize::MAX; nodes.len()];
    for id in needed(&nodes, roots, |id| given.contains(&id)) {
        let step = match (given.iter().position(|&input| input == id), &nodes[id].kind) {
            (Some(position), _) | (_, &Kind::Input(position)) => Step::Input(position),
            (_, &Kind::Constant { value, .. }) => Step::Constant(value),
            (_, Kind::Apply(op, operands)) => {
                Step::Apply(*op, operands.iter().map(|&operand| step_of[operand]).collect())
            }
            (_, &Kind::Restart(source)) => {
                step_of[id] = step_of[source];
                continue;
            }
        };
        step_of[id] = steps.len();
        steps.push(step);
    }
    Program {
        precision: graph.precision,
        inputs,
        steps,
        outputs: roots.iter().map(|&root| step_of[root]).collect(),
    }
}
