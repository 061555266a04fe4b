//! Finds the warnings that need the model's values, and not just its text.

use super::build::Builder;
use super::doubts;
use super::fault::{Fault, Span, quoted};
use super::parse::Role;
use super::syntax::{Comparison, Expression, Form};
use crate::graph::{Graph, Node, NodeId};
use crate::model::{Model, Range};

impl<'a> Builder<'a> {
    /// Warns of `in (0, 5)`, which looks like an open interval.
    pub fn doubt_pair(&mut self, set: &Expression, ranges: &[Range]) {
        if let Some([first, second]) = self.pair_of_points(set, ranges) {
            let separator = if matches!(set.form, Form::Row(_)) { ',' } else { ';' };
            self.warnings.add(set.span, || doubts::pair_of_points(first, separator, second));
        }
    }

    /// Warns of `in ((0, 5); (1, 2))` too. That is an ordinary matrix for a constant, but not for a variable.
    pub fn doubt_pairs(&mut self, set: &Expression, ranges: &[Range]) {
        self.doubt_pair(set, ranges);
        if let Form::Row(items) | Form::Column(items) = &set.form
            && ranges.len() == 2 * items.len()
            && ranges.iter().all(|range| range.is_point())
        {
            self.doubt_pair(&items[0], &ranges[..2]);
        }
    }

    /// Explains why `in (0, 5)` has the wrong shape.
    pub fn explain_pair(&self, fault: Box<Fault>, set: &Expression, ranges: &[Range]) -> Box<Fault> {
        let Some([first, second]) = self.pair_of_points(set, ranges) else { return fault };
        fault.advised(&format!("for an interval, write {}", quoted(&format!("[{first}, {second}]"))))
    }

    /// The texts of two numbers in round brackets.
    fn pair_of_points(&self, set: &Expression, ranges: &[Range]) -> Option<[&'a str; 2]> {
        let (Form::Row(items) | Form::Column(items)) = &set.form else { return None };
        let [first, second] = &items[..] else { return None };
        let are_points = ranges.len() == 2 && ranges.iter().all(|range| range.is_point());
        let has_interval = items.iter().any(|item| matches!(item.form, Form::Interval(_)));
        (are_points && !has_interval).then(|| [first.span.of(self.text), second.span.of(self.text)])
    }

    /// Warns of a constraint between numbers that is false, which is what assigning to a constant gives.
    pub fn doubt_comparison(&mut self, a: NodeId, comparison: Comparison, b: NodeId, at: Span) {
        if never_holds(&self.model.graph, a, comparison, b) {
            self.warnings.add(at, doubts::false_constraint);
        }
    }

    /// Warns once for each declaration with entries that the problem does not depend on.
    pub fn doubt_unused_variables(&mut self) {
        let is_used = used_variables(&self.model);
        let mut start = 0;
        for (symbol, value) in self.symbols.iter().zip(&self.slots) {
            if symbol.role != Role::Variable {
                continue;
            }
            let end = start + value.shape().len();
            let mut unused = (start..end).filter(|&index| !is_used[index]);
            if let Some(first) = unused.next() {
                let name = &self.model.variables[first].name;
                self.warnings.add(symbol.name, || doubts::unused_variable(name, unused.count()));
            }
            start = end;
        }
    }

    pub fn doubt_empty_loops(&mut self) {
        for (&bounds, _) in self.loops_have_run.iter().filter(|(_, has_run)| !**has_run) {
            self.warnings.add(bounds, doubts::empty_loop);
        }
    }
}

/// Whether each variable occurs in the objective or in a constraint, `integer` included.
fn used_variables(model: &Model) -> Vec<bool> {
    let mut is_used: Vec<_> = model.variables.iter().map(|variable| variable.is_integer).collect();
    let mut is_seen = vec![false; model.graph.node_count()];
    let mut pending: Vec<_> = model.constraints.iter().map(|constraint| constraint.expression).collect();
    pending.extend(model.objective.map(|(_, goal)| goal));
    while let Some(id) = pending.pop() {
        if std::mem::replace(&mut is_seen[id.index()], true) {
            continue;
        }
        match model.graph.node(id) {
            Node::Variable(index) => is_used[index as usize] = true,
            node => pending.extend(node.operands()),
        }
    }
    is_used
}

/// Whether both sides are plain numbers, which fail the comparison.
fn never_holds(graph: &Graph, a: NodeId, comparison: Comparison, b: NodeId) -> bool {
    match (graph.as_rational(a), comparison, graph.as_rational(b)) {
        (Some(a), Comparison::Equal, Some(b)) => a != b,
        (Some(a), Comparison::AtMost, Some(b)) => a > b,
        (Some(a), Comparison::Below, Some(b)) => a >= b,
        (None, Comparison::Equal, Some(_)) => graph.node(a) == Node::Pi,
        _ => false,
    }
}
