//! `diff`: symbolic derivatives with respect to variables, or to the arguments of a function.
//!
//! A call replaces an argument by its value, which may be constant or occur elsewhere too. So an argument `a`
//! that `diff` names becomes `a + t` for a new variable `t`, its shift. The body differentiates with respect to
//! `t`, and the result has zero put for it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::array::{Shape, Value};
use super::build::Builder;
use super::fault::{Outcome, Span, mismatch};
use super::limits::MAX_ENTRIES;
use super::syntax::{Expression, Function};
use crate::graph::{Gradient, Node, NodeId};

/// The index of the first shift, beyond those of the model's variables.
const FIRST_SHIFT: usize = MAX_ENTRIES;
/// What differentiating one node counts as.
const OPERATIONS_PER_NODE: usize = 4;

/// The partial derivative with respect to one variable, unless it is structurally zero.
pub fn partial(gradient: &Gradient, variable: usize) -> Option<NodeId> {
    gradient.binary_search_by_key(&variable, |&(index, _)| index).ok().map(|place| gradient[place].1)
}

impl Builder<'_> {
    /// The Jacobian: a row for each entry of `function`, and a column for each entry of the `symbols`.
    pub fn derivative(&mut self, function: &Expression, symbols: &[Expression], at: Span) -> Outcome<Value> {
        let value = self.value(function)?;
        if !value.shape().fills(Shape::matrix(value.shape().len(), 1)) {
            return mismatch(
                function.span,
                format!("`diff` takes a number or a vector, not {}", value.shape()),
            );
        }
        let unknowns = self.unknowns(symbols)?;
        let shape = Shape::matrix(value.shape().len(), unknowns.len());
        self.reserve(shape, at)?;
        let distinct: FxHashSet<_> = unknowns.iter().copied().collect();
        let mut entries = Vec::with_capacity(shape.len());
        for &root in value.entries() {
            self.check_chain_rule(root, &distinct, at)?;
            let gradient = self.gradient(root, at)?;
            let graph = &mut self.model.graph;
            // `1/x` is defined where `ln(x)` is not.
            let domain = graph.zero_where_defined(root);
            let entry =
                |&unknown| partial(&gradient, unknown).map_or(domain, |slope| graph.add(slope, domain));
            entries.extend(unknowns.iter().map(entry));
        }
        Ok(Value::new(shape, entries))
    }

    /// The index of the variable or the shift behind each entry.
    fn unknowns(&mut self, symbols: &[Expression]) -> Outcome<Vec<usize>> {
        let mut unknowns = Vec::new();
        for symbol in symbols {
            let value = self.value(symbol)?;
            self.reserve(value.shape(), symbol.span)?;
            unknowns.extend(value.entries().iter().map(|&entry| match self.model.graph.node(entry) {
                Node::Variable(index) => index as usize,
                _ => self.shifts[&entry],
            }));
        }
        Ok(unknowns)
    }

    pub fn gradient(&mut self, root: NodeId, at: Span) -> Outcome<Gradient> {
        let size = self.model.graph.reachable(&[root]).len();
        self.budget.spend(OPERATIONS_PER_NODE * size, at)?;
        Ok(self.model.graph.gradient(root))
    }

    /// Shifts the stored arguments that the function differentiates by. Gives the first shift, if any.
    pub fn shift_arguments(&mut self, function: &Function) -> Option<NodeId> {
        let mut first = None;
        for slot in function.arguments.iter().map(|argument| argument.slot) {
            if !self.symbols[slot].is_differentiated {
                continue;
            }
            let mut entries = self.slots[slot].entries().to_vec();
            for entry in &mut entries {
                let index = FIRST_SHIFT + self.shifts.len();
                let shift = self.model.graph.variable(index);
                first.get_or_insert(shift);
                *entry = self.model.graph.add(*entry, shift);
                self.shifts.insert(*entry, index);
            }
            self.slots[slot] = Value::new(self.slots[slot].shape(), entries);
        }
        first
    }

    /// Puts zero for the shift `first` and all later ones. No older node can hold one of them.
    pub fn without_shifts(&mut self, value: &Value, first: NodeId, at: Span) -> Outcome<Value> {
        let graph = &mut self.model.graph;
        let zero = graph.integer(0);
        let mut images = FxHashMap::default();
        for id in graph.reachable_until(value.entries(), |id| id < first) {
            let image = match graph.node(id) {
                Node::Variable(_) => zero,
                node => graph.rebuild(node, |a| images.get(&a).copied().unwrap_or(a)).unwrap_or(id),
            };
            images.insert(id, self.budget.spend_on(graph, image, at)?);
        }
        self.budget.spend(value.shape().len(), at)?;
        let entries = value.entries().iter().map(|entry| images.get(entry).copied().unwrap_or(*entry));
        Ok(Value::new(value.shape(), entries.collect()))
    }
}
