//! Rewrites that may widen an enclosure as well as narrow it: factoring, Horner's rule, completing the
//! square and expansion. Each is therefore kept beside the original, and the two are intersected.
//!
//! An expression in which each unknown occurs once is enclosed exactly (Moore), so an alternative is kept
//! only if it has fewer occurrences.

use rustc_hash::{FxHashMap, FxHashSet};

use super::polynomial::{Polynomial, Writer};
use super::{Graph, Node, NodeId};
use crate::interval::rational::Rational;
use crate::op::{Binary, Unary};

/// The products of monomials that may be formed, for each node and besides.
const WORK_PER_NODE: usize = 16;
const BASE_WORK: usize = 2_000;

/// Reads nodes as polynomials in whatever is not one.
struct Reading {
    /// Whether products of sums are multiplied out.
    expands: bool,
    polynomials: FxHashMap<NodeId, Polynomial>,
    work_left: usize,
}

impl Reading {
    fn of(graph: &Graph, order: &[NodeId], expands: bool) -> FxHashMap<NodeId, Polynomial> {
        let mut reading = Self { expands, polynomials: FxHashMap::default(), work_left: BASE_WORK };
        for &id in order {
            reading.work_left += WORK_PER_NODE;
            let polynomial = reading.read(graph, id).filter(Polynomial::is_small);
            reading.polynomials.insert(id, polynomial.unwrap_or_else(|| Polynomial::atom(id)));
        }
        reading.polynomials
    }

    fn read(&mut self, graph: &Graph, id: NodeId) -> Option<Polynomial> {
        let of = |operand| &self.polynomials[&operand];
        let scaled = |factor: &Rational, operand| Some(Polynomial::default().plus(factor, of(operand)));
        match graph.node(id) {
            Node::Unary(Unary::Neg, a) => scaled(&Rational::NEG_ONE, a),
            Node::Binary(Binary::Add, a, b) => Some(of(a).clone().plus(&Rational::ONE, of(b))),
            Node::Binary(Binary::Sub, a, b) => Some(of(a).clone().plus(&Rational::NEG_ONE, of(b))),
            Node::Binary(Binary::Div, a, b) => {
                scaled(&(Rational::ONE / graph.as_rational(b).filter(|b| !b.is_zero())?), a)
            }
            Node::Binary(Binary::Mul, a, b) => match (graph.as_rational(a), graph.as_rational(b)) {
                (Some(factor), _) => scaled(factor, b),
                (_, Some(factor)) => scaled(factor, a),
                _ => self.product(&self.factor(a), &self.factor(b)),
            },
            Node::Powi(a, n) => {
                let base = self.factor(a);
                (1..n).try_fold(base.clone(), |power, _| self.product(&power, &base))
            }
            _ => graph.as_rational(id).cloned().map(Polynomial::constant),
        }
    }

    fn factor(&self, id: NodeId) -> Polynomial {
        let polynomial = &self.polynomials[&id];
        if self.expands || polynomial.terms() == 1 { polynomial.clone() } else { Polynomial::atom(id) }
    }

    fn product(&mut self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.work_left = self.work_left.checked_sub(a.terms() * b.terms())?;
        Some(a.times(b)).filter(Polynomial::is_small)
    }
}

/// How often variables and parameters occur in each node, were it written out as a tree.
#[derive(Default)]
struct Occurrences(FxHashMap<NodeId, u64>);

impl Occurrences {
    fn count(&mut self, graph: &Graph, root: NodeId) -> u64 {
        for id in graph.reachable_until(&[root], |id| self.0.contains_key(&id)) {
            let operands = graph.node(id).operands().map(|operand| self.0[&operand]);
            let count = match graph.node(id) {
                Node::Variable(_) | Node::Parameter(_) => 1,
                Node::Binary(Binary::Meet, ..) => operands.min().unwrap_or(0),
                _ => operands.fold(0, u64::saturating_add),
            };
            self.0.insert(id, count);
        }
        self.0[&root]
    }
}

impl Graph {
    /// Intersects parts of the roots, which should be simplified, with forms of them in which the unknowns
    /// occur less often. The cost is linear in the size of the roots.
    pub fn sharpen(&mut self, roots: &[NodeId]) -> Vec<NodeId> {
        let order = self.reachable(roots);
        let [as_written, expanded] = [false, true].map(|expands| Reading::of(self, &order, expands));
        // A part of a sum is rewritten with the whole, unless that is too long.
        let mut wholes: FxHashSet<_> = roots.iter().copied().collect();
        for &id in &order {
            if !self.is_linear_step(id) || as_written[&id] == Polynomial::atom(id) {
                wholes.extend(self.node(id).operands());
            }
        }
        let (mut images, mut occurrences) = (FxHashMap::default(), Occurrences::default());
        for id in order {
            let mut image = self.rebuild(self.node(id), |operand| images[&operand]).unwrap_or(id);
            let readings = [&as_written[&id], &expanded[&id]];
            let distinct = if readings[0] == readings[1] { 1 } else { 2 };
            for polynomial in readings.into_iter().take(distinct).filter(|_| wholes.contains(&id)) {
                let least = occurrences.count(self, image);
                if least < 2 || *polynomial == Polynomial::atom(id) {
                    continue;
                }
                let of_atom = |atom| (images[&atom], occurrences.0[&images[&atom]]);
                let alternative = Writer { graph: self, image: &of_atom }.write(polynomial);
                if occurrences.count(self, alternative) < least {
                    image = self.binary(Binary::Meet, image, alternative);
                }
            }
            occurrences.count(self, image);
            images.insert(id, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }

    fn is_linear_step(&self, id: NodeId) -> bool {
        match self.node(id) {
            Node::Unary(Unary::Neg, _) | Node::Binary(Binary::Add | Binary::Sub, ..) => true,
            Node::Binary(Binary::Mul, a, b) => self.as_rational(a).or(self.as_rational(b)).is_some(),
            _ => false,
        }
    }
}
