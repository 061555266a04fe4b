//! Runs expressions on precise intervals, with every constant enclosed afresh.

use ia_core::Interval;
use ia_core::graph::{Graph, NodeId};

use super::PreciseInterval;
use super::bits::{Bits, Value};
use super::polynomial::Expansions;
use crate::numbers::evaluator::Evaluator;

/// Some expressions, ready to run at any precision.
pub(crate) struct Formulas {
    evaluator: Evaluator,
    parameters: Vec<Interval>,
    expansions: Expansions,
}

impl Formulas {
    pub fn new(graph: &Graph, roots: &[NodeId], parameters: &[Interval]) -> Self {
        let (evaluator, parameters) = (Evaluator::new(graph, roots), parameters.to_vec());
        Self { evaluator, parameters, expansions: Expansions::default() }
    }

    fn parameters(&self, bits: u32) -> Vec<Value> {
        self.parameters.iter().map(|&value| Value::of(PreciseInterval::of(value, bits))).collect()
    }

    /// How many numbers an evaluation holds at once.
    pub fn registers(&self) -> usize {
        self.evaluator.registers()
    }

    /// The natural extension.
    pub fn natural(&self, x: &[PreciseInterval], bits: u32) -> Vec<Value> {
        let variables: Vec<_> = x.iter().map(|side| Value::of(side.at(bits))).collect();
        self.evaluator.run(&mut Bits(bits), &variables, &self.parameters(bits))
    }

    /// The natural extension, sharpened for polynomials in one variable.
    pub fn enclose(&mut self, x: &[PreciseInterval], bits: u32) -> Vec<Value> {
        let mut values = self.natural(x, bits);
        if let [x] = x {
            let parameters = self.parameters(bits);
            self.expansions.sharpen(&self.evaluator, &parameters, &x.at(bits), &mut values);
        }
        values
    }

    pub fn ranges(&mut self, x: &[PreciseInterval], bits: u32) -> Vec<PreciseInterval> {
        self.enclose(x, bits).into_iter().map(|value| value.range).collect()
    }
}

/// The partial derivatives of `roots` by `n` variables, row after row.
pub(crate) fn partials(graph: &mut Graph, roots: &[NodeId], n: usize) -> Vec<NodeId> {
    let mut entries = vec![graph.integer(0); roots.len() * n];
    for (i, row) in graph.jacobian(roots).into_iter().enumerate() {
        row.into_iter().for_each(|(j, partial)| entries[i * n + j] = partial);
    }
    entries
}
