//! From a graph to programs: only what the outputs need.

use std::array::from_fn;

use super::{Expr, Graph, Kind, Node, Pipeline, Program, STAGES, Stage, Step};

impl Graph {
    pub fn program(&self, inputs: usize, outputs: &[Expr<'_>]) -> Program {
        self.extract(inputs, &ids(outputs), &[])
    }

    /// Cuts the graph where [`Expr::by_stage`] says. Any other value waits until it is needed.
    pub fn pipeline(&self, inputs: usize, outputs: &[Expr<'_>]) -> Pipeline {
        let (nodes, outputs) = (self.nodes.borrow(), ids(outputs));
        let mut stage_of: Vec<_> = nodes.iter().map(|node| node.stage).collect();
        let live = needed(&nodes, &outputs, &[]);
        for &id in live.iter().rev() {
            nodes[id]
                .operands()
                .iter()
                .for_each(|&operand| stage_of[operand] = stage_of[operand].min(stage_of[id]));
        }

        // A stage reads the earlier values that it uses. Constants it makes for itself.
        let reads: [Vec<usize>; STAGES] = from_fn(|stage| {
            let results = if stage + 1 == STAGES { &outputs[..] } else { &[] };
            let operands = live
                .iter()
                .filter(|&&id| stage_of[id] == stage)
                .flat_map(|&id| nodes[id].operands());
            let is_carried = |&id: &usize| {
                stage_of[id] < stage && !matches!(nodes[id].kind, Kind::Constant { .. })
            };
            distinct(operands.chain(results).copied().filter(is_carried).collect())
        });
        let carried = distinct(reads.concat());
        let slots = |ids: &[usize]| {
            ids.iter().map(|id| carried.partition_point(|other| other < id)).collect()
        };
        let stages = from_fn(|stage| {
            let writes: Vec<_> =
                carried.iter().copied().filter(|&id| stage_of[id] == stage).collect();
            let inputs = if stage == 0 { inputs } else { reads[stage].len() };
            let program = self.extract(
                inputs,
                if stage + 1 == STAGES { &outputs } else { &writes },
                &reads[stage],
            );
            Stage { program, reads: slots(&reads[stage]), writes: slots(&writes) }
        });
        Pipeline { stages, slots: carried.len() }
    }

    /// The program for `roots`, in which the `given` nodes are inputs.
    fn extract(&self, inputs: usize, roots: &[usize], given: &[usize]) -> Program {
        let nodes = self.nodes.borrow();
        let mut steps = Vec::new();
        let mut step_of = vec![usize::MAX; nodes.len()];
        for id in needed(&nodes, roots, given) {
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
            precision: self.precision,
            inputs,
            steps,
            outputs: roots.iter().map(|&root| step_of[root]).collect(),
        }
    }
}

impl Node {
    fn operands(&self) -> &[usize] {
        match &self.kind {
            Kind::Apply(_, operands) => operands,
            Kind::Restart(source) => std::slice::from_ref(source),
            Kind::Input(_) | Kind::Constant { .. } => &[],
        }
    }
}

fn ids(values: &[Expr<'_>]) -> Vec<usize> {
    values.iter().map(|value| value.id).collect()
}

fn distinct(mut ids: Vec<usize>) -> Vec<usize> {
    ids.sort_unstable();
    ids.dedup();
    ids
}

/// The nodes that `roots` depend on, in order, without looking behind the `given` ones.
fn needed(nodes: &[Node], roots: &[usize], given: &[usize]) -> Vec<usize> {
    let mut is_needed = vec![false; nodes.len()];
    roots.iter().for_each(|&root| is_needed[root] = true);
    for id in (0..nodes.len()).rev() {
        if is_needed[id] && !given.contains(&id) {
            nodes[id].operands().iter().for_each(|&operand| is_needed[operand] = true);
        }
    }
    (0..nodes.len()).filter(|&id| is_needed[id]).collect()
}
