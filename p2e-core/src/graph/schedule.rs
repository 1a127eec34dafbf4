//! Which stage each step of a program goes into.
//!
//! Divisions and square roots are *slow*: what uses one goes into a later stage. So the polar height,
//! `ρ = √(x x + z z); h = ρ + polynomial(1/ρ)`, takes three: the root, the division and the polynomial.

use super::program::{Op, Program, Step};

/// The most stages of a program. The loop in `p2e` keeps slots for so many packs.
pub const MAX_STAGES: usize = 4;
/// A chain of this many steps makes the CPU wait about as long as a division does.
const LONG_CHAIN: usize = 6;
/// A stage of more operations spills registers.
const CROWDED: usize = 40;

/// The stage of each step.
pub(super) fn schedule(program: &Program) -> Vec<usize> {
    let mut stage_of = vec![MAX_STAGES - 1; program.steps.len()];
    let ready = place_slow_steps_and_chains(program, &mut stage_of);
    place_results(program, &ready, &mut stage_of);
    place_the_rest_where_first_used(program, &mut stage_of);
    save_slots(program, &mut stage_of);
    stage_of
}

fn is_slow(step: &Step) -> bool {
    matches!(step.op(), Some(Op::Div | Op::Sqrt))
}

/// Spreads the slow steps over the stages, and starts each long, shared chain as soon as it can.
/// Returns the first stage in which each value can be used.
fn place_slow_steps_and_chains(program: &Program, stage_of: &mut [usize]) -> Vec<usize> {
    let (uses, slow_ahead) = (program.uses(), slow_ahead(program));
    let mut slow_steps_in = [0; MAX_STAGES];
    // For each value: the first stage that can use it, the first that can do so without waiting for a
    // long chain, and the number of steps that serve it alone.
    let (mut ready, mut without_wait, mut chain) = (Vec::new(), Vec::new(), Vec::new());
    for (index, step) in program.steps.iter().enumerate() {
        let operands = step.operands().iter().copied();
        let latest_of = |stages: &[usize]| operands.clone().map(|i| stages[i]).max().unwrap_or(0);
        let (mut earliest, mut best) = (latest_of(&ready), latest_of(&without_wait));
        let own: usize = operands.filter(|&i| uses[i] == 1).map(|i| chain[i]).sum();
        chain.push(if is_slow(step) { 0 } else { own + usize::from(step.op().is_some()) });
        if is_slow(step) {
            let latest = (MAX_STAGES - 1).saturating_sub(slow_ahead[index]).max(earliest);
            let choices = best.min(latest)..=(earliest + 1).min(latest);
            stage_of[index] = choices.min_by_key(|&stage| slow_steps_in[stage]).unwrap_or(earliest);
            slow_steps_in[stage_of[index]] += 1;
            earliest = (stage_of[index] + 1).min(MAX_STAGES - 1);
        } else if uses[index] > 1 && chain[index] >= LONG_CHAIN && !program.outputs.contains(&index)
        {
            (stage_of[index], best) = (earliest, earliest + 1);
        }
        ready.push(earliest);
        without_wait.push(best.max(earliest));
    }
    ready
}

/// The most slow steps on any path from each step to a result.
fn slow_ahead(program: &Program) -> Vec<usize> {
    let mut ahead = vec![0; program.steps.len()];
    for (index, step) in program.steps.iter().enumerate().rev() {
        ahead[index] += usize::from(is_slow(step));
        step.operands().iter().for_each(|&i| ahead[i] = ahead[i].max(ahead[index]));
    }
    ahead
}

/// Each result comes as soon as it can, unless a spare stage takes them all. The range check comes
/// last, since a mask cannot pass between stages.
fn place_results(program: &Program, ready: &[usize], stage_of: &mut [usize]) {
    let last = program.results().map(|result| ready[result]).max().unwrap_or(0);
    let spare = spare_stage(program, ready, last);
    for &output in &program.outputs {
        stage_of[output] = spare.unwrap_or(stage_of[output].min(ready[output]));
    }
    if let Some(in_range) = program.in_range {
        stage_of[in_range] = spare.unwrap_or(last);
    }
}

/// The stage after `last`, if that one would be crowded and a pipeline has room for another.
fn spare_stage(program: &Program, ready: &[usize], last: usize) -> Option<usize> {
    let in_last =
        program.steps.iter().zip(ready).filter(|(step, at)| step.op().is_some() && **at == last);
    (in_last.count() > CROWDED && (1..MAX_STAGES - 1).contains(&last)).then_some(last + 1)
}

fn place_the_rest_where_first_used(program: &Program, stage_of: &mut [usize]) {
    for (index, step) in program.steps.iter().enumerate().rev() {
        step.operands().iter().for_each(|&i| stage_of[i] = stage_of[i].min(stage_of[index]));
    }
}

/// Moves a step up to its operands if it merges two values that would each take a slot, or if it
/// selects by a mask that would otherwise be computed twice.
fn save_slots(program: &Program, stage_of: &mut [usize]) {
    let (steps, uses) = (&program.steps, program.uses());
    for (index, step) in steps.iter().enumerate() {
        let variables = step.operands().iter().copied().filter(|&i| !steps[i].is_constant());
        let merges = variables.clone().filter(|&i| uses[i] == 1).count() > 1;
        if step.op() == Some(Op::Select) || merges && !is_slow(step) && !step.is_mask() {
            let ready = variables.map(|i| stage_of[i] + usize::from(is_slow(&steps[i])));
            stage_of[index] = ready.max().unwrap_or(0).min(stage_of[index]);
        }
    }
}
