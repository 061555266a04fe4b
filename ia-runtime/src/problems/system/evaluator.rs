//! Encloses expressions and their derivatives on a box.

use ia_core::graph::NodeId;
use ia_core::op::decode;
use ia_core::program::{Builder, Frame};
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity, budget};

/// Natural extensions of some expressions, with a regularity.
#[derive(Clone, Debug)]
pub(crate) struct Evaluator {
    /// Gives the values, and then the regularity.
    machine: Machine,
    count: usize,
}

impl Evaluator {
    pub(super) fn new(mut to: Builder, values: &[NodeId], judged: &[NodeId]) -> Self {
        let mut frame = Frame::default();
        let mut outputs: Vec<_> = values.iter().map(|&value| to.evaluate(&mut frame, value)).collect();
        outputs.push(to.regularity(&mut frame, judged));
        Self { machine: Machine::new(&to.finish(&outputs)), count: values.len() }
    }

    /// Encloses the values on `x`, and tells how regular the judged expressions are on all of it.
    pub fn run(&mut self, x: &[Interval]) -> Regularity {
        budget::spend(self.machine.cost());
        self.machine.run(x);
        decode(*self.machine.output(self.count))
    }

    #[inline]
    pub fn value(&self, index: usize) -> Interval {
        *self.machine.output(index)
    }

    #[inline]
    pub fn values(&self) -> impl Iterator<Item = Interval> {
        self.machine.outputs().take(self.count).copied()
    }
}

/// The partial derivatives of some expressions that are not structurally zero, row by row.
#[derive(Clone, Debug)]
pub(crate) struct Jacobian {
    pub pattern: Vec<(u32, u32)>,
    pub partials: Vec<NodeId>,
    pub(super) entries: Evaluator,
}

impl Jacobian {
    /// Encloses it on `x`. The entries mean something only if the expressions are Lipschitz there.
    pub fn run(&mut self, x: &[Interval]) -> Regularity {
        self.entries.run(x)
    }

    /// Each entry of the last run, with its row and column.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, Interval)> {
        self.pattern.iter().zip(self.entries.values()).map(|(&(i, j), value)| (i as usize, j as usize, value))
    }
}
