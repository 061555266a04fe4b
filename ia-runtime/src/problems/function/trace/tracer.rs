//! The state of a trace: one graph for all its runs, and the path of the current one.
//!
//! The graph is interned, so a run that repeats another's operations gets the very same nodes.

use std::mem;

use ia_core::budget::{Alarm, Budget};
use ia_core::float::{Floats, Real};

use super::fault::{Fault, Limit, MAX_NODES, MAX_PATHS, MAX_STACK_BYTES, MAX_STEPS, MAX_STEPS_IN_RUN};
use super::operation::{Operation, Test, Value};
use super::path::{Decision, Path};
use super::sheet::Sheet;
use super::strays::Registration;

/// A look at the clock costs about as much as a step, so this many hide it.
const STEPS_BETWEEN_CHECKS: usize = 256;

pub struct Tracer {
    sheet: Sheet,
    registration: Registration,
    alarm: Alarm,
    /// The other side of each fork that has not been run yet. The latest is last.
    waiting: Vec<Path>,
    paths: usize,
    steps: usize,
    stack_at_start: usize,
    run: Run,
    /// The first fault. It outlasts the unwinding that it starts, which the function may catch.
    pub fault: Option<Fault>,
}

#[derive(Default)]
struct Run {
    number: u32,
    path: Path,
    steps: usize,
    /// Whether a value that is not known was printed in the message of a panic.
    has_printed: bool,
}

/// Roughly where the stack now ends.
fn stack_position() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&marker)).addr()
}

impl Tracer {
    pub fn new() -> Self {
        Self {
            sheet: Sheet::default(),
            registration: Registration::new(),
            alarm: Alarm::start(&Budget::new()),
            waiting: vec![Path::first()],
            paths: 1,
            steps: 0,
            stack_at_start: stack_position(),
            run: Run::default(),
            fault: None,
        }
    }

    /// The next path, depth first: all those on which a condition holds come before those on which it fails.
    pub fn next_path(&mut self) -> Option<Path> {
        self.waiting.pop()
    }

    /// Gives the variables of a new run.
    pub fn start_run(&mut self, path: Path, variables: usize) -> Vec<Value> {
        self.run = Run { number: self.run.number + 1, path, ..Run::default() };
        let variable = |index| {
            let node = self.sheet.floats.graph.variable(index);
            let real = self.sheet.floats.input(node);
            self.value(real)
        };
        (0..variables).map(variable).collect()
    }

    /// Gives the decisions of the run, if nothing went wrong in it.
    pub fn finish_run(&mut self, has_panicked: bool) -> Result<Vec<Decision>, Fault> {
        if self.registration.has_strayed() {
            return Err(Fault::OnAnotherThread);
        }
        self.fault.clone().map_or(Ok(()), Err)?;
        self.check_alarm()?;
        // The function has caught that panic, and may have read the message.
        if self.run.has_printed && !has_panicked {
            return Err(Fault::Escaped("being printed"));
        }
        mem::take(&mut self.run.path).finish()
    }

    pub fn into_floats(self) -> Floats {
        self.sheet.floats
    }

    fn value(&self, real: Real) -> Value {
        Value::Recorded { trace: self.registration.id(), run: self.run.number, real }
    }

    fn real(&mut self, value: Value) -> Result<Real, Fault> {
        match value {
            Value::Recorded { trace, run, real } if trace == self.registration.id() => {
                // A constant may be cached, as in a `OnceCell`.
                let is_constant = !self.sheet.floats.graph.has_variable(self.sheet.floats.node(real));
                if run == self.run.number || is_constant { Ok(real) } else { Err(Fault::FromEarlierRun) }
            }
            _ => self.sheet.constant(value),
        }
    }

    pub fn reals(&mut self, values: &[Value]) -> Result<Vec<Real>, Fault> {
        values.iter().map(|&value| self.real(value)).collect()
    }

    pub fn apply(&mut self, operation: Operation, operands: &[Value]) -> Result<Value, Fault> {
        self.step()?;
        if let Some(exact) = operation.fold(operands) {
            return Ok(exact);
        }
        let operands = self.reals(operands)?;
        let result = operation.record(&mut self.sheet.floats, &operands);
        Ok(self.value(result))
    }

    pub fn test(&mut self, test: Test, operands: &[Value]) -> Result<bool, Fault> {
        self.step()?;
        if let Some(holds) = test.fold(operands) {
            return Ok(holds);
        }
        let operands = self.reals(operands)?;
        let condition = self.sheet.condition(test, &operands);
        if let Some(holds) = self.sheet.truth(condition) {
            return Ok(holds);
        }
        let answer = self.run.path.answer(&self.sheet.floats.graph, condition)?;
        self.steps += answer.work;
        if let Some(other) = answer.other {
            self.paths += 1;
            self.waiting.push(other);
        }
        if self.paths > MAX_PATHS { Err(Fault::Exceeded(Limit::Paths)) } else { Ok(answer.holds) }
    }

    /// The double that it is at every point, if that is proved.
    pub fn exactly(&mut self, value: Value) -> Result<Option<f64>, Fault> {
        self.step()?;
        let real = self.real(value)?;
        Ok(self.sheet.exactly(real))
    }

    /// Notes that a stand-in was printed for a value. That is harmless only in the panic that ends the run.
    pub fn note_printing(&mut self) -> Result<(), Fault> {
        self.run.has_printed = true;
        if std::thread::panicking() { Ok(()) } else { Err(Fault::Escaped("being printed")) }
    }

    /// Counts a step, and checks the limits.
    fn step(&mut self) -> Result<(), Fault> {
        self.steps += 1;
        self.run.steps += 1;
        if self.run.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            self.check_alarm()?;
        }
        let limit = if self.run.steps > MAX_STEPS_IN_RUN {
            Limit::StepsInRun
        } else if self.steps > MAX_STEPS {
            Limit::Steps
        } else if self.sheet.floats.written_nodes() > MAX_NODES {
            Limit::Nodes
        } else if stack_position().abs_diff(self.stack_at_start) > MAX_STACK_BYTES {
            Limit::Stack
        } else {
            return Ok(());
        };
        Err(Fault::Exceeded(limit))
    }

    fn check_alarm(&self) -> Result<(), Fault> {
        self.alarm.stop().map_or(Ok(()), |stop| Err(Fault::Stopped(stop)))
    }
}
