//! Runs a [`Program`] that was built at run time, on one box or on a batch.

use std::sync::Arc;

use super::{Instruction, Program};
use crate::Interval;
use crate::backend::{self, Batch, Slot, Stored, Task};
use crate::op::Rule;
use crate::step::{Step, StepKind, Visitor};
use crate::support::budget;

#[derive(Clone, Copy, Debug)]
struct Operation {
    /// `None` for a rule, whose index is then in `n`.
    step: Option<Step>,
    n: u32,
    result: u32,
    operands: [u32; 3],
}

/// A program whose values have been given registers.
#[derive(Debug)]
pub struct Tape {
    operations: Vec<Operation>,
    rules: Vec<Rule>,
    /// The registers before the first run: constants in theirs, which are never reused.
    initial: Vec<Interval>,
    /// The index and the register of each input that is used.
    inputs: Vec<(u32, u32)>,
    outputs: Vec<u32>,
}

impl Tape {
    /// Assigns registers, reusing each as soon as it is free so that batches stay in the cache.
    pub fn new(program: &Program) -> Self {
        let mut last_use = vec![0; program.instructions.len()];
        for (index, instruction) in program.instructions.iter().enumerate() {
            instruction.operands().iter().for_each(|operand| last_use[operand.0 as usize] = index);
        }
        program.outputs.iter().for_each(|output| last_use[output.0 as usize] = usize::MAX);

        let (operations, rules, initial, inputs, outputs) = Default::default();
        let mut tape = Self { operations, rules, initial, inputs, outputs };
        let (mut registers, mut free) = (Vec::<u32>::with_capacity(last_use.len()), Vec::new());
        for (index, instruction) in program.instructions.iter().enumerate() {
            for operand in instruction.operands() {
                if last_use[operand.0 as usize] == index {
                    last_use[operand.0 as usize] = usize::MAX;
                    free.push(registers[operand.0 as usize]);
                }
            }
            // Inputs and constants are in place from the start, so they cannot take a used register.
            let reused = if instruction.operands().is_empty() { None } else { free.pop() };
            let result = reused.unwrap_or_else(|| {
                tape.initial.push(Interval::ZERO);
                tape.initial.len() as u32 - 1
            });
            let mut emit = |step, n, operands: [crate::program::Value; 3]| {
                let operands = operands.map(|operand| registers[operand.0 as usize]);
                tape.operations.push(Operation { step, n, result, operands });
            };
            match *instruction {
                Instruction::Input(input) => tape.inputs.push((input, result)),
                Instruction::Constant(value) => {
                    tape.initial[result as usize] = value;
                    last_use[index] = usize::MAX;
                }
                Instruction::Step(step, operands, n) => emit(Some(step), n, operands),
                Instruction::Rule(rule, operands) => {
                    emit(None, tape.rules.len() as u32, operands);
                    tape.rules.push(rule);
                }
            }
            registers.push(result);
        }
        tape.outputs = program.outputs.iter().map(|output| registers[output.0 as usize]).collect();
        tape
    }

    /// The time of one run on `lanes` boxes, in units of about a nanosecond. It is counted, not measured.
    pub fn cost(&self, lanes: usize) -> u64 {
        let steps = (self.operations.len() - self.rules.len() + self.inputs.len()) as u64;
        if lanes == 1 {
            10 + 2 * steps + 20 * self.rules.len() as u64
        } else {
            20 + 4 * steps + 90 * self.rules.len() as u64
        }
    }

    #[inline(always)]
    fn execute<P: Stored>(&self, registers: &mut [P::Memory], inputs: &[P::Memory], lanes: usize) {
        struct Execute<'a, P: Stored>(&'a Operation, &'a mut [P::Memory]);
        impl<P: Stored> Visitor for Execute<'_, P> {
            type Output = ();
            #[inline(always)]
            fn visit<K: StepKind>(self) {
                let Self(&Operation { n, result, operands: [a, b, c], .. }, registers) = self;
                let a = P::load(&registers[a as usize]);
                let b = if K::OPERANDS > 1 { P::load(&registers[b as usize]) } else { a };
                let c = if K::OPERANDS > 2 { P::load(&registers[c as usize]) } else { a };
                registers[result as usize] = K::apply(a, b, c, n).store();
            }
        }
        for &(input, register) in &self.inputs {
            registers[register as usize] = inputs[input as usize];
        }
        for operation in &self.operations {
            if let Some(step) = operation.step {
                step.visit(Execute::<P>(operation, registers));
            } else {
                let [a, b, c] = operation.operands;
                let (a, b, c) = (&registers[a as usize], &registers[b as usize], &registers[c as usize]);
                registers[operation.result as usize] =
                    self.rules[operation.n as usize].on_lanes(a, b, c, lanes);
            }
        }
    }
}

/// A [`Tape`] with registers of its own. Clones share the tape.
#[derive(Clone, Debug)]
pub struct Machine<S = Interval> {
    tape: Arc<Tape>,
    registers: Vec<S>,
}

impl<S: Slot> Machine<S> {
    /// A machine for `program`.
    pub fn new(program: &Program) -> Self {
        Self::sharing(Arc::new(Tape::new(program)))
    }

    /// A machine for a tape that others may run too.
    pub fn sharing(tape: Arc<Tape>) -> Self {
        budget::step(0, tape.initial.len() * size_of::<S>());
        Self { registers: tape.initial.iter().map(|&value| S::splat(value)).collect(), tape }
    }

    /// Its tape.
    pub fn tape(&self) -> &Arc<Tape> {
        &self.tape
    }

    /// See [`Tape::cost`].
    pub fn cost(&self) -> u64 {
        self.tape.cost(S::LANES)
    }

    /// An output of the last run.
    #[inline(always)]
    pub fn output(&self, index: usize) -> &S {
        &self.registers[self.tape.outputs[index] as usize]
    }

    /// The outputs of the last run.
    #[inline(always)]
    pub fn outputs(&self) -> impl ExactSizeIterator<Item = &S> {
        self.tape.outputs.iter().map(|&register| &self.registers[register as usize])
    }
}

struct Run<'a, S>(&'a mut Machine<S>, &'a [S], usize);

impl Task for Run<'_, Interval> {
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
        self.0.tape.execute::<One>(&mut self.0.registers, self.1, 1);
    }
}

impl Task for Run<'_, Batch> {
    type Output = ();
    #[inline(always)]
    fn run<One: Stored<Memory = Interval>, Many: Stored<Memory = Batch>>(self) {
        self.0.tape.execute::<Many>(&mut self.0.registers, self.1, self.2);
    }
}

/// A [`Slot`] that machines run on. Not generic, so that the interpreter is compiled once, here.
pub trait Lanes: Slot {
    /// See [`Machine::run_lanes`].
    fn run(machine: &mut Machine<Self>, inputs: &[Self], lanes: usize);
}

#[doc(hidden)]
impl Lanes for Interval {
    fn run(machine: &mut Machine<Self>, inputs: &[Self], lanes: usize) {
        backend::dispatch(Run(machine, inputs, lanes));
    }
}

impl Lanes for Batch {
    fn run(machine: &mut Machine<Self>, inputs: &[Self], lanes: usize) {
        backend::dispatch(Run(machine, inputs, lanes));
    }
}

impl<S: Lanes> Machine<S> {
    /// Runs the program.
    #[inline]
    pub fn run(&mut self, inputs: &[S]) {
        S::run(self, inputs, S::LANES);
    }

    /// Runs the program, for the outputs in the first `lanes` lanes only.
    #[inline]
    pub fn run_lanes(&mut self, inputs: &[S], lanes: usize) {
        S::run(self, inputs, lanes);
    }
}
