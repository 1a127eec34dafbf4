//! The pass for batches: cuts a program after its divisions and square roots, so that a loop can
//! overlap one point's wait for them with another's polynomials.

use super::program::{Op, Program, Step, place};

/// As many as the loop in `p2e` runs.
const MAX_STAGES: usize = 4;
/// A chain of this many steps makes the CPU wait about as long as a division does.
const LONG_CHAIN: usize = 6;
/// A stage of more operations spills registers.
const CROWDED: usize = 40;

/// A program in stages, which pass values through slots.
#[derive(Clone, Debug, PartialEq)]
pub struct Pipeline {
    /// The last returns the results.
    pub stages: Vec<Stage>,
    /// How many slots there are. The arguments start in the first ones.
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

fn is_slow(step: &Step) -> bool {
    matches!(step.op(), Some(Op::Div | Op::Sqrt))
}

impl Program {
    /// The same operations, in up to four stages.
    pub fn staged(&self) -> Pipeline {
        let stage_of = self.schedule();
        let count = 1 + self.outputs.iter().map(|&output| stage_of[output]).max().unwrap_or(0);
        // The step in each slot after the arguments. The last stage claims its slots first.
        let mut carried: Vec<usize> = Vec::new();
        let mut stages = Vec::new();
        for stage in (0..count).rev() {
            let is_own = |&(_, &step): &(usize, &usize)| stage_of[step] == stage;
            let (writes, mut roots): (Vec<_>, Vec<_>) =
                (self.inputs..).zip(&carried).filter(is_own).unzip();
            if stages.is_empty() {
                roots.clone_from(&self.outputs);
            }
            // A stage makes its own constants and masks.
            let is_read = |index: usize| match &self.steps[index] {
                Step::Input(_) => true,
                step => stage_of[index] < stage && !step.is_constant() && !step.is_mask(),
            };
            let is_needed = self.needed(&roots, is_read);
            let read: Vec<_> =
                (0..self.steps.len()).filter(|&i| is_needed[i] && is_read(i)).collect();
            let reads = read.iter().map(|&index| match self.steps[index] {
                Step::Input(position) => position,
                _ => self.inputs + place(&mut carried, index),
            });
            let program =
                self.part(&roots, |index| read.binary_search(&index).ok().map(Step::Input));
            let program = Self { inputs: read.len(), ..program };
            stages.insert(0, Stage { program, reads: reads.collect(), writes });
        }
        Pipeline { stages, slots: self.inputs + carried.len() }
    }

    /// The stage of each step. Results and long polynomials come as soon as they can, slow steps
    /// spread over the stages, and any other value waits until it is needed.
    fn schedule(&self) -> Vec<usize> {
        let (uses, slow_ahead) = (self.uses(), self.slow_ahead());
        let (mut stage_of, mut load) = (vec![MAX_STAGES - 1; self.steps.len()], [0; MAX_STAGES]);
        // For each value: the first stage that has it, the first that need not wait for it, and the
        // number of steps that serve it alone.
        let (mut ready, mut rested, mut size) = (Vec::new(), Vec::new(), Vec::new());
        for (index, step) in self.steps.iter().enumerate() {
            let after = |stages: &[usize]| {
                step.operands().iter().map(|&operand| stages[operand]).max().unwrap_or(0)
            };
            let (mut available, mut at_ease) = (after(&ready), after(&rested));
            let own = step.operands().iter().filter(|&&operand| uses[operand] == 1);
            size.push(
                own.map(|&operand| size[operand]).sum::<usize>() + usize::from(step.op().is_some()),
            );
            if is_slow(step) {
                let latest = (MAX_STAGES - 1).saturating_sub(slow_ahead[index]).max(available);
                let choices = at_ease.min(latest)..=(available + 1).min(latest);
                stage_of[index] = choices.min_by_key(|&stage| load[stage]).unwrap_or(available);
                load[stage_of[index]] += 1;
                available = (stage_of[index] + 1).min(MAX_STAGES - 1);
                size[index] = 0;
            } else if self.outputs.contains(&index) {
                stage_of[index] = available;
            } else if uses[index] > 1 && size[index] >= LONG_CHAIN {
                (stage_of[index], at_ease) = (available, available + 1);
            }
            ready.push(available);
            rested.push(at_ease.max(available));
        }

        let mut last = self.outputs.iter().map(|&output| ready[output]).max().unwrap_or(0);
        let is_crowded = (0..self.steps.len())
            .filter(|&i| ready[i] == last && self.steps[i].op().is_some())
            .count()
            > CROWDED;
        let takes_spare_stage = is_crowded && (1..MAX_STAGES - 1).contains(&last);
        last += usize::from(takes_spare_stage);
        // A mask cannot pass between stages.
        for &output in
            self.outputs.iter().filter(|&&output| takes_spare_stage || self.steps[output].is_mask())
        {
            stage_of[output] = last;
        }
        for (index, step) in self.steps.iter().enumerate().rev() {
            step.operands()
                .iter()
                .for_each(|&operand| stage_of[operand] = stage_of[operand].min(stage_of[index]));
        }
        self.spare_slots(&uses, &mut stage_of);
        stage_of
    }

    /// The most slow steps on any path from each step to a result.
    fn slow_ahead(&self) -> Vec<usize> {
        let mut ahead = vec![0; self.steps.len()];
        for (index, step) in self.steps.iter().enumerate().rev() {
            ahead[index] += usize::from(is_slow(step));
            step.operands()
                .iter()
                .for_each(|&operand| ahead[operand] = ahead[operand].max(ahead[index]));
        }
        ahead
    }

    /// Moves a step up to its operands if it selects by an earlier stage's mask, which would be
    /// computed twice, or if it merges two values that would each take a slot.
    fn spare_slots(&self, uses: &[usize], stage_of: &mut [usize]) {
        for (index, step) in self.steps.iter().enumerate() {
            let variables = step
                .operands()
                .iter()
                .copied()
                .filter(|&operand| !self.steps[operand].is_constant());
            let ready = variables
                .clone()
                .map(|operand| stage_of[operand] + usize::from(is_slow(&self.steps[operand])));
            let merges = variables.filter(|&operand| uses[operand] == 1).count() > 1;
            if step.op() == Some(Op::Select) || merges && !is_slow(step) && !step.is_mask() {
                stage_of[index] = ready.max().unwrap_or(0).min(stage_of[index]);
            }
        }
    }
}
