//! The linear structure of a system: each nonlinear term is named by a column, so that constraints and
//! the terms' arguments are linear forms in the columns.

use ia_core::Interval;
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::op::{Binary, Unary};
use ia_core::program::constant_value;
use rustc_hash::FxHashMap;

use super::curve::Curve;
use crate::problems::system::System;

/// `constant + Σ coefficient · column`.
#[derive(Clone, Debug)]
pub(super) struct Form {
    pub terms: Vec<(u32, Interval)>,
    pub constant: Interval,
}

/// A relation among forms, by their indices.
#[derive(Clone, Copy, Debug)]
pub(super) enum Relation {
    /// The form is a constraint's expression.
    Constraint(usize, Interval),
    /// `a · b = c`.
    Product([usize; 3]),
    /// `a² = b`.
    Square([usize; 2]),
    /// `f(a) = b`, for the curve of this index.
    Curve([usize; 2], usize),
    /// `sign · c = max(sign · a, sign · b)`.
    Extreme([usize; 3], f64),
    /// `|a| = b`.
    Magnitude([usize; 2]),
}

#[derive(Debug, Default)]
pub(super) struct Skeleton {
    /// The form of each column; the variables come first, in order.
    pub columns: Vec<usize>,
    pub variable_count: usize,
    pub forms: Vec<Form>,
    /// The node of each form.
    pub nodes: Vec<NodeId>,
    pub relations: Vec<Relation>,
    /// For each relation that defines a term, the variables in it.
    pub variables: Vec<Vec<usize>>,
}

struct Lifter<'a> {
    system: &'a System,
    graph: &'a Graph,
    skeleton: Skeleton,
    curves: Vec<Curve>,
    curve_of: FxHashMap<Node, usize>,
    form_of: FxHashMap<NodeId, usize>,
    column_of: FxHashMap<NodeId, u32>,
    /// The term of each column after the variables.
    terms: Vec<NodeId>,
}

/// The skeleton and its curves, unless it has more than `most` columns.
pub(super) fn lift(system: &System, most: usize) -> Option<(Skeleton, Vec<Curve>)> {
    let skeleton = Skeleton { variable_count: system.sides.len(), ..Skeleton::default() };
    let (curves, curve_of, form_of, column_of, terms) = Default::default();
    let mut lifter =
        Lifter { system, graph: &system.graph, skeleton, curves, curve_of, form_of, column_of, terms };
    for &variable in &system.variables {
        lifter.column(variable);
    }
    lifter.terms.clear();
    for row in &system.rows {
        let form = lifter.form(row.expression);
        lifter.relate(Relation::Constraint(form, row.outer), None);
    }
    while let Some(term) = lifter.terms.pop() {
        if lifter.skeleton.columns.len() > most {
            return None;
        }
        lifter.define(term);
    }
    (lifter.skeleton.columns.len() <= most).then_some((lifter.skeleton, lifter.curves))
}

impl Lifter<'_> {
    fn is_linear(&self, id: NodeId) -> bool {
        match self.graph.node(id) {
            Node::Unary(Unary::Neg, _) | Node::Binary(Binary::Add | Binary::Sub | Binary::Meet, ..) => true,
            Node::Binary(Binary::Mul, a, b) => !self.graph.has_variable(a) || !self.graph.has_variable(b),
            Node::Binary(Binary::Div, _, b) => !self.graph.has_variable(b),
            _ => false,
        }
    }

    fn constant(&self, id: NodeId) -> Interval {
        constant_value(self.graph, &self.system.parameters, id)
    }

    fn push_form(&mut self, id: NodeId, form: Form) -> usize {
        self.skeleton.forms.push(form);
        self.skeleton.nodes.push(id);
        self.form_of.insert(id, self.skeleton.forms.len() - 1);
        self.skeleton.forms.len() - 1
    }

    fn column(&mut self, id: NodeId) -> u32 {
        if let Some(&column) = self.column_of.get(&id) {
            return column;
        }
        let column = self.skeleton.columns.len() as u32;
        let form =
            self.push_form(id, Form { terms: vec![(column, Interval::ONE)], constant: Interval::ZERO });
        self.skeleton.columns.push(form);
        self.column_of.insert(id, column);
        self.terms.push(id);
        column
    }

    /// The index of the form of `root`. Each nonlinear term in it becomes a column.
    fn form(&mut self, root: NodeId) -> usize {
        if let Some(&form) = self.form_of.get(&root) {
            return form;
        }
        let graph = self.graph;
        // Users come before their operands, so each weight is whole when its node is reached.
        let mut weights = std::collections::BTreeMap::from([(root, Interval::ONE)]);
        let mut form = Form { terms: Vec::new(), constant: Interval::ZERO };
        while let Some((id, weight)) = weights.pop_last() {
            let mut pass =
                |operand, share: Interval| *weights.entry(operand).or_insert(Interval::ZERO) += share;
            match graph.node(id) {
                _ if !graph.has_variable(id) => form.constant += weight * self.constant(id),
                _ if !self.is_linear(id) => form.terms.push((self.column(id), weight)),
                Node::Binary(Binary::Mul, a, b) if graph.has_variable(a) => {
                    pass(a, weight * self.constant(b))
                }
                Node::Binary(Binary::Mul, a, b) => pass(b, weight * self.constant(a)),
                Node::Binary(Binary::Div, a, b) => pass(a, weight / self.constant(b)),
                Node::Binary(op, a, b) => {
                    pass(a, weight);
                    if op != Binary::Meet {
                        pass(b, if op == Binary::Sub { -weight } else { weight });
                    }
                }
                node => node.operands().for_each(|a| pass(a, -weight)),
            }
        }
        self.form_of.get(&root).copied().unwrap_or_else(|| self.push_form(root, form))
    }

    fn relate(&mut self, relation: Relation, term: Option<NodeId>) {
        self.skeleton.relations.push(relation);
        self.skeleton.variables.push(self.graph.variables(term.as_slice()));
    }

    /// Relates a term's column to its arguments.
    fn define(&mut self, term: NodeId) {
        let graph = self.graph;
        let (own, node) = (self.form(term), graph.node(term));
        let varying: Vec<_> = node.operands().filter(|&a| graph.has_variable(a)).collect();
        let relation = match (node, &varying[..]) {
            // The branches of a condition are not evaluated everywhere, so nothing holds of them.
            (Node::Select(..), _) => return,
            (Node::Powi(a, 2), _) => Relation::Square([self.form(a), own]),
            (Node::Unary(Unary::Abs, a), _) => Relation::Magnitude([self.form(a), own]),
            (Node::Binary(op @ (Binary::Min | Binary::Max), a, b), _) => Relation::Extreme(
                [self.form(a), self.form(b), own],
                if op == Binary::Max { 1.0 } else { -1.0 },
            ),
            (Node::Binary(Binary::Mul, a, b), _) => Relation::Product([self.form(a), self.form(b), own]),
            (Node::Binary(Binary::Div, a, b), [_, _]) => Relation::Product([own, self.form(b), self.form(a)]),
            (_, &[argument]) => Relation::Curve([self.form(argument), own], self.curve(term, argument)),
            _ => return,
        };
        self.relate(relation, Some(term));
        // A term such as x·ln x has a tighter envelope as a whole than its parts give it.
        if let [variable] = graph.variables(&[term])[..]
            && varying.len() == 2
        {
            let argument = self.system.variables[variable];
            let relation = Relation::Curve([self.form(argument), own], self.curve(term, argument));
            self.relate(relation, Some(term));
        }
    }

    /// The curve of `term` as a function of `argument`, on which alone it depends.
    fn curve(&mut self, term: NodeId, argument: NodeId) -> usize {
        let is_elementary =
            self.graph.node(term).operands().all(|a| a == argument || !self.graph.has_variable(a));
        // Terms that are one operation on different arguments share a machine.
        let rename = |a: NodeId| if a == argument { self.system.variables[0] } else { a };
        let key = match self.graph.node(term) {
            Node::Unary(op, a) if is_elementary => Node::Unary(op, rename(a)),
            Node::Powi(a, n) if is_elementary => Node::Powi(rename(a), n),
            Node::Binary(op, a, b) if is_elementary => Node::Binary(op, rename(a), rename(b)),
            // No elementary term has this key, so it is the term's own.
            _ => Node::Select(term, term, term),
        };
        if let Some(&index) = self.curve_of.get(&key) {
            return index;
        }
        self.curves.push(Curve::new(self.system, term, argument, is_elementary));
        self.curve_of.insert(key, self.curves.len() - 1);
        self.curves.len() - 1
    }
}
