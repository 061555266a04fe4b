//! The expression graph: real functions of variables and parameters, with every subexpression shared.
//!
//! A node's operands are older than the node, so rising index order is an evaluation order and nothing
//! here recurses. Building a node folds rational constants exactly and otherwise keeps it as written.

mod definition;
mod derive;
mod exception;
mod formula;
mod polynomial;
mod sharpen;
mod simplify;

use rustc_hash::{FxHashMap, FxHashSet};

pub use definition::Definition;
pub use derive::Gradient;
pub use simplify::Sum;

use crate::interval::rational::{self, Rational};
use crate::op::{Binary, Unary};
use crate::support::budget;

/// Constants larger than this are left as expressions, which keeps folding fast.
const MAX_FOLDED_BITS: usize = 8_192;

/// A node's entry and its place in the table of nodes, each with the room that growing leaves unused.
const BYTES_IN_NODE: usize = 64;

/// A node of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(u32);

impl NodeId {
    /// Its place in the order of creation.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// One operation and its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// The variable of this index.
    Variable(u32),
    /// The parameter of this index: one fixed number, known only to lie in an interval.
    Parameter(u32),
    /// An exact constant, read with [`Graph::as_rational`].
    Rational(u32),
    /// π.
    Pi,
    /// An operation of one argument.
    Unary(Unary, NodeId),
    /// An operation of two.
    Binary(Binary, NodeId, NodeId),
    /// A power of 2 or more.
    Powi(NodeId, u32),
    /// The second operand where the first is 1, and the third where it is 0. The first has no other
    /// value. The branch that is not taken need not be defined.
    Select(NodeId, NodeId, NodeId),
}

impl Node {
    /// Its operands, in order.
    pub fn operands(self) -> impl Iterator<Item = NodeId> {
        let (all, count) = match self {
            Self::Unary(_, a) | Self::Powi(a, _) => ([a; 3], 1),
            Self::Binary(_, a, b) => ([a, b, b], 2),
            Self::Select(a, b, c) => ([a, b, c], 3),
            _ => ([NodeId(0); 3], 0),
        };
        all.into_iter().take(count)
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    node: Node,
    has_variable: bool,
    is_total: bool,
    is_smooth: bool,
}

/// A set of expressions.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    entries: Vec<Entry>,
    ids: FxHashMap<Node, NodeId>,
    rationals: Vec<Rational>,
    rational_ids: FxHashMap<Rational, NodeId>,
    guards: FxHashSet<NodeId>,
}

impl Graph {
    /// How many nodes it holds.
    pub fn node_count(&self) -> usize {
        self.entries.len()
    }

    /// Its nodes from the one of this index on, in evaluation order.
    pub fn nodes_from(&self, first: usize) -> impl Iterator<Item = NodeId> + use<> {
        (first as u32..self.entries.len() as u32).map(NodeId)
    }

    /// Reads a node.
    pub fn node(&self, id: NodeId) -> Node {
        self.entries[id.index()].node
    }

    /// Whether a variable occurs in it.
    pub fn has_variable(&self, id: NodeId) -> bool {
        self.entries[id.index()].has_variable
    }

    /// Whether its form shows it to be defined everywhere.
    pub fn is_total(&self, id: NodeId) -> bool {
        self.entries[id.index()].is_total
    }

    /// Whether its form shows it to be smooth everywhere.
    pub fn is_smooth(&self, id: NodeId) -> bool {
        self.entries[id.index()].is_smooth
    }

    /// Its value, if it is an exact constant.
    pub fn as_rational(&self, id: NodeId) -> Option<&Rational> {
        match self.node(id) {
            Node::Rational(index) => Some(&self.rationals[index as usize]),
            _ => None,
        }
    }

    /// Its value, if it is an exact integer that fits.
    pub fn as_integer(&self, id: NodeId) -> Option<i64> {
        self.as_rational(id).and_then(rational::to_integer)
    }

    fn intern(&mut self, node: Node) -> NodeId {
        budget::step(1, 0);
        if let Some(&id) = self.ids.get(&node) {
            return id;
        }
        budget::step(0, BYTES_IN_NODE);
        let (is_smooth, is_total) = match node {
            Node::Binary(Binary::Div, _, b) => {
                let is_safe = self.node(b) == Node::Pi || self.as_rational(b).is_some_and(|b| !b.is_zero());
                (is_safe, is_safe)
            }
            Node::Unary(op, _) => (op.is_smooth(), op.regularity(crate::Interval::ENTIRE) as u8 > 0),
            Node::Binary(op, ..) => {
                (op.is_smooth(), op.regularity(crate::Interval::ENTIRE, crate::Interval::ENTIRE) as u8 > 0)
            }
            Node::Select(..) => (false, true),
            _ => (true, true),
        };
        let entry = Entry {
            node,
            has_variable: matches!(node, Node::Variable(_)) || node.operands().any(|a| self.has_variable(a)),
            is_total: is_total && node.operands().all(|a| self.is_total(a)),
            is_smooth: is_smooth && node.operands().all(|a| self.is_smooth(a)),
        };
        let id = NodeId(self.entries.len() as u32);
        self.entries.push(entry);
        self.ids.insert(node, id);
        id
    }

    /// The variable of this index.
    pub fn variable(&mut self, index: usize) -> NodeId {
        self.intern(Node::Variable(index as u32))
    }

    /// The parameter of this index.
    pub fn parameter(&mut self, index: usize) -> NodeId {
        self.intern(Node::Parameter(index as u32))
    }

    /// π.
    pub fn pi(&mut self) -> NodeId {
        self.intern(Node::Pi)
    }

    /// An exact constant.
    pub fn rational(&mut self, value: Rational) -> NodeId {
        if let Some(&id) = self.rational_ids.get(&value) {
            return id;
        }
        let id = self.intern(Node::Rational(self.rationals.len() as u32));
        self.rationals.push(value.clone());
        self.rational_ids.insert(value, id);
        id
    }

    /// A whole constant.
    pub fn integer(&mut self, value: i64) -> NodeId {
        self.rational(value.into())
    }

    /// `numerator / denominator`, which must not be zero.
    pub fn ratio(&mut self, numerator: i64, denominator: u64) -> NodeId {
        self.rational(Rational::from_parts(numerator.into(), denominator.into()))
    }

    /// Applies an operation of one argument.
    pub fn unary(&mut self, op: Unary, a: NodeId) -> NodeId {
        let folded = self.as_rational(a).and_then(|value| match op {
            Unary::Neg => Some(-value),
            Unary::Abs => Some(value.max(&-value).clone()),
            Unary::Sign => Some(value.signum()),
            Unary::Floor => Some(value.floor().into()),
            Unary::Ceil => Some(value.ceil().into()),
            Unary::Trunc => Some(value.trunc().into()),
            // Where the enclosure is one double, as for √4 or ln 1, that is the exact value.
            _ => Some(rational::enclose(value))
                .filter(|x| x.is_singleton())
                .map(|x| op.range(x))
                .filter(|z| z.is_singleton())
                .and_then(|z| rational::from_f64(z.sup())),
        });
        match (folded, op, self.node(a)) {
            (Some(value), ..) => self.rational(value),
            (_, Unary::Neg, Node::Unary(Unary::Neg, inner)) => inner,
            _ => self.intern(Node::Unary(op, a)),
        }
    }

    /// Applies an operation of two arguments. A power with a whole exponent becomes [`Self::powi`].
    pub fn binary(&mut self, op: Binary, a: NodeId, b: NodeId) -> NodeId {
        if let Some(value) = self.fold(op, a, b) {
            return self.rational(value);
        }
        match (op, self.as_integer(a), self.as_integer(b)) {
            (Binary::Add | Binary::Sub, _, Some(0)) | (Binary::Mul | Binary::Div, _, Some(1)) => a,
            (Binary::Add, Some(0), _) | (Binary::Mul, Some(1), _) => b,
            (Binary::Sub, Some(0), _) | (Binary::Mul, Some(-1), _) => self.neg(b),
            (Binary::Mul, _, Some(-1)) => self.neg(a),
            (Binary::Pow, _, Some(n)) if i32::try_from(n).is_ok() => self.powi(a, n as i32),
            (Binary::Meet, ..) if a == b => a,
            (Binary::Add | Binary::Mul | Binary::Min | Binary::Max, ..) => {
                self.intern(Node::Binary(op, a.min(b), a.max(b)))
            }
            _ => self.intern(Node::Binary(op, a, b)),
        }
    }

    fn fold(&self, op: Binary, a: NodeId, b: NodeId) -> Option<Rational> {
        let (a, b) = (self.as_rational(a)?, self.as_rational(b)?);
        if rational::bit_size(a) + rational::bit_size(b) > MAX_FOLDED_BITS {
            return None;
        }
        match op {
            Binary::Add => Some(a + b),
            Binary::Sub => Some(a - b),
            Binary::Mul => Some(a * b),
            Binary::Div => (!b.is_zero()).then(|| a / b),
            Binary::Min => Some(a.min(b).clone()),
            Binary::Max => Some(a.max(b).clone()),
            Binary::Less => Some(u8::from(a < b).into()),
            Binary::LessEq => Some(u8::from(a <= b).into()),
            _ => None,
        }
    }

    /// `aⁿ`. `a⁰` is 1 wherever `a` is defined.
    pub fn powi(&mut self, a: NodeId, n: i32) -> NodeId {
        let count = n.unsigned_abs();
        let is_small =
            |a: &&Rational| rational::bit_size(a).saturating_mul(count as usize) <= MAX_FOLDED_BITS;
        let power = match (self.as_rational(a).filter(is_small), count) {
            (Some(value), _) => self.rational(value.pow(count as _)),
            (_, 0) => {
                let (one, zero) = (self.integer(1), self.zero_where_defined(a));
                self.add(one, zero)
            }
            (_, 1) => a,
            _ => self.intern(Node::Powi(a, count)),
        };
        if n < 0 { self.recip(power) } else { power }
    }

    /// Zero, with the domain of `a`.
    pub fn zero_where_defined(&mut self, a: NodeId) -> NodeId {
        let zero = self.integer(0);
        if self.is_total(a) { zero } else { self.mul(zero, a) }
    }

    /// `yes` where `condition` is 1, and `no` where it is 0.
    pub fn select(&mut self, condition: NodeId, yes: NodeId, no: NodeId) -> NodeId {
        match self.as_integer(condition) {
            Some(0) => no,
            Some(_) => yes,
            None if yes == no && self.is_total(condition) => yes,
            None if (self.as_integer(yes), self.as_integer(no)) == (Some(1), Some(0)) => condition,
            None => self.intern(Node::Select(condition, yes, no)),
        }
    }

    /// `a && b`, where `b` need be defined only if `a` holds.
    pub fn and(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let no = self.integer(0);
        self.select(a, b, no)
    }

    /// `a || b`, where `b` need be defined only if `a` fails.
    pub fn or(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let yes = self.integer(1);
        self.select(a, yes, b)
    }

    /// `!a`.
    pub fn not(&mut self, a: NodeId) -> NodeId {
        let one = self.integer(1);
        self.sub(one, a)
    }

    /// `a != b`.
    pub fn unequal(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let (is_below, is_above) = (self.binary(Binary::Less, a, b), self.binary(Binary::Less, b, a));
        self.or(is_below, is_above)
    }

    /// `a == b`.
    pub fn equal(&mut self, a: NodeId, b: NodeId) -> NodeId {
        let differs = self.unequal(a, b);
        self.not(differs)
    }

    /// `-a`.
    pub fn neg(&mut self, a: NodeId) -> NodeId {
        self.unary(Unary::Neg, a)
    }

    /// `a + b`.
    pub fn add(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Add, a, b)
    }

    /// `a - b`.
    pub fn sub(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Sub, a, b)
    }

    /// `a · b`.
    pub fn mul(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Mul, a, b)
    }

    /// `a / b`.
    pub fn div(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.binary(Binary::Div, a, b)
    }

    /// `1 / a`.
    pub fn recip(&mut self, a: NodeId) -> NodeId {
        let one = self.integer(1);
        self.div(one, a)
    }

    /// The nodes that `roots` depend on, themselves included, in evaluation order.
    pub fn reachable(&self, roots: &[NodeId]) -> Vec<NodeId> {
        self.reachable_until(roots, |_| false)
    }

    /// The same, leaving out the nodes for which `is_known` holds and all that only they lead to.
    pub fn reachable_until(&self, roots: &[NodeId], is_known: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let (mut seen, mut order, mut stack) = (FxHashSet::default(), Vec::new(), roots.to_vec());
        while let Some(id) = stack.pop() {
            if !is_known(id) && seen.insert(id) {
                budget::step(1, 0);
                order.push(id);
                stack.extend(self.node(id).operands());
            }
        }
        order.sort_unstable();
        order
    }

    /// The indices of the variables in `roots`, rising.
    pub fn variables(&self, roots: &[NodeId]) -> Vec<usize> {
        let index = |id| if let Node::Variable(index) = self.node(id) { Some(index as usize) } else { None };
        let mut variables: Vec<_> = self.reachable(roots).into_iter().filter_map(index).collect();
        variables.sort_unstable();
        variables
    }

    /// Builds the operation of `node` on the images of its operands. `None` for a leaf.
    pub fn rebuild(&mut self, node: Node, image: impl Fn(NodeId) -> NodeId) -> Option<NodeId> {
        Some(match node {
            Node::Unary(op, a) => self.unary(op, image(a)),
            Node::Binary(op, a, b) => self.binary(op, image(a), image(b)),
            Node::Powi(a, n) if n <= i32::MAX as u32 => self.powi(image(a), n as i32),
            Node::Powi(a, n) => self.intern(Node::Powi(image(a), n)),
            Node::Select(c, a, b) => self.select(image(c), image(a), image(b)),
            _ => return None,
        })
    }

    /// Copies `roots` from another graph, putting `leaf` of each variable and parameter in its place.
    pub fn import(
        &mut self,
        source: &Self,
        roots: &[NodeId],
        mut leaf: impl FnMut(&mut Self, Node) -> NodeId,
    ) -> Vec<NodeId> {
        let mut images = FxHashMap::default();
        for id in source.reachable(roots) {
            let image = match (source.node(id), source.as_rational(id)) {
                (_, Some(value)) => self.rational(value.clone()),
                (Node::Pi, _) => self.pi(),
                (Node::Select(c, a, b), _) if source.guards.contains(&id) => {
                    self.guard(images[&c], images[&a], images[&b])
                }
                (node, _) => self.rebuild(node, |a| images[&a]).unwrap_or_else(|| leaf(self, node)),
            };
            images.insert(id, image);
        }
        roots.iter().map(|root| images[root]).collect()
    }
}
