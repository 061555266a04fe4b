//! Rust's floats on the graph.
//!
//! A graph node is a real function, which may be undefined. Where it is, Rust has a NaN or an infinity, and
//! some operations turn those into numbers again: `max` drops a NaN, and a comparison is false. Others read
//! the sign of a zero. [`Floats`] keeps each operation as it was written, so that it can build, for such an
//! operation, the conditions under which its operands are exceptional, and select Rust's result there.
//!
//! Rounding plays no part, and so nothing overflows. A pole leaves plain arithmetic undefined: `1 / (1 / x)`
//! has no value at zero.

mod class;
mod ieee;
mod logic;
mod methods;
mod sign;
mod survey;

pub use methods::is_float_method;
use rustc_hash::FxHashMap;

use self::class::{Facts, Question};
use self::survey::Survey;
use crate::graph::{Graph, NodeId};
use crate::interval::rational::{self, Rational};
use crate::op::{Binary, Unary};

/// A value of a float type, in some [`Floats`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Real(u32);

/// A comparison of floats. Where either side is NaN, only `!=` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    /// `<`.
    Less,
    /// `<=`.
    LessEq,
    /// `==`.
    Equal,
    /// `!=`.
    Unequal,
}

/// An operation as Rust runs it. The graph folds some of these away, such as the sign in `-0.0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Written {
    /// A variable or a parameter. Its interval does not say which sign a zero has.
    Input(NodeId),
    /// A number whose zero is positive: a literal, a constant or a converted integer.
    Exact(NodeId),
    Infinity,
    Nan,
    Unary(Unary, Real),
    Binary(Binary, Real, Real),
    Powi(Real, i32),
    /// The user's `if`.
    Select(NodeId, Real, Real),
    /// An `if` whose second branch is for exceptional operands. See [`Graph::guard`].
    Guard(NodeId, Real, Real),
    /// -1 or 1, by the sign bit.
    SignBit(Real),
    /// A remainder, whose zero has the sign of its dividend.
    Remainder {
        value: Real,
        dividend: Real,
    },
}

impl Written {
    fn operands(self) -> impl Iterator<Item = Real> {
        let pair = match self {
            Self::Input(_) | Self::Exact(_) | Self::Infinity | Self::Nan => [None, None],
            Self::Unary(_, a) | Self::Powi(a, _) | Self::SignBit(a) => [Some(a), None],
            Self::Remainder { value, .. } => [Some(value), None],
            Self::Binary(_, a, b) | Self::Select(_, a, b) | Self::Guard(_, a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    written: Written,
    /// Its meaning.
    node: NodeId,
    /// Whether `INFINITY` is written in it. Whoever writes that means to compute with it.
    names_infinity: bool,
}

/// A graph, and the float operations that built it.
#[derive(Debug, Default)]
pub struct Floats {
    /// The real functions. Conditions are its nodes too, with the values 0 and 1.
    pub graph: Graph,
    entries: Vec<Entry>,
    ids: FxHashMap<Written, Real>,
    /// The rest is worked out only for the operands of operations that need it.
    surveys: Vec<Survey>,
    facts: FxHashMap<Real, Facts>,
    signs: FxHashMap<Question, NodeId>,
    unknown_signs: FxHashMap<Real, NodeId>,
    /// How many of the graph's nodes that work has added.
    derived_nodes: usize,
}

impl Floats {
    /// How many nodes the operations themselves have made. Limits on a function's size count these.
    pub fn written_nodes(&self) -> usize {
        self.graph.node_count() - self.derived_nodes
    }

    fn written(&self, x: Real) -> Written {
        self.entries[x.0 as usize].written
    }

    /// The real function that it stands for.
    pub fn node(&self, x: Real) -> NodeId {
        self.entries[x.0 as usize].node
    }

    fn push(&mut self, written: Written) -> Real {
        if let Some(&known) = self.ids.get(&written) {
            return known;
        }
        let id = Real(self.entries.len() as u32);
        let names_infinity = written == Written::Infinity
            || written.operands().any(|operand| self.entries[operand.0 as usize].names_infinity);
        let node = self.plain_node(written);
        self.entries.push(Entry { written, node, names_infinity });
        self.ids.insert(written, id);
        if names_infinity || makes_numbers_of_exceptions(written) {
            self.entries[id.0 as usize].node = self.settle(|floats| floats.facts_of(id)).value;
        }
        id
    }

    /// The operation on real numbers: undefined wherever an operand is.
    fn plain_node(&mut self, written: Written) -> NodeId {
        match written {
            Written::Input(node) | Written::Exact(node) => node,
            Written::Infinity | Written::Nan => self.graph.undefined(),
            Written::Unary(op, a) => self.graph.unary(op, self.node(a)),
            Written::Binary(op, a, b) => self.graph.binary(op, self.node(a), self.node(b)),
            Written::Powi(a, n) => self.graph.powi(self.node(a), n),
            Written::Select(holds, a, b) => self.graph.select(holds, self.node(a), self.node(b)),
            Written::Guard(holds, a, b) => self.graph.guard(holds, self.node(a), self.node(b)),
            Written::SignBit(a) => self.sign_of_real(self.node(a)),
            Written::Remainder { value, .. } => self.node(value),
        }
    }

    /// A variable or a parameter.
    pub fn input(&mut self, node: NodeId) -> Real {
        self.push(Written::Input(node))
    }

    /// A constant, or a condition or an integer as a float. It must be defined wherever it is used.
    pub fn exact(&mut self, node: NodeId) -> Real {
        self.push(Written::Exact(node))
    }

    /// An exact constant.
    pub fn rational(&mut self, value: Rational) -> Real {
        let node = self.graph.rational(value);
        self.exact(node)
    }

    /// Exactly this double, whatever it is.
    pub fn double(&mut self, x: f64) -> Real {
        let magnitude = match rational::from_f64(x.abs()) {
            Some(exact) if x < 0.0 => return self.rational(-exact),
            Some(exact) => self.rational(exact),
            None if x.is_nan() => return self.push(Written::Nan),
            None => self.push(Written::Infinity),
        };
        if x.is_sign_negative() { self.unary(Unary::Neg, magnitude) } else { magnitude }
    }

    /// Applies an operation of one argument.
    pub fn unary(&mut self, op: Unary, a: Real) -> Real {
        self.push(Written::Unary(op, a))
    }

    /// Applies an operator or a method of two arguments. Comparisons are [`Self::compare`].
    pub fn binary(&mut self, op: Binary, a: Real, b: Real) -> Real {
        self.push(Written::Binary(op, a, b))
    }

    /// `a.powi(n)`.
    pub fn powi(&mut self, a: Real, n: i32) -> Real {
        self.push(Written::Powi(a, n))
    }

    /// `if condition { yes } else { no }`.
    pub fn select(&mut self, condition: NodeId, yes: Real, no: Real) -> Real {
        match self.graph.as_integer(condition) {
            Some(0) => no,
            Some(_) => yes,
            None if yes == no => yes,
            None => self.push(Written::Select(condition, yes, no)),
        }
    }

    /// `ordinary`, except where the condition `is_exceptional` holds.
    fn unless(&mut self, is_exceptional: NodeId, ordinary: Real, exceptional: Real) -> Real {
        let is_ordinary = self.graph.not(is_exceptional);
        match self.graph.as_integer(is_ordinary) {
            Some(0) => exceptional,
            Some(_) => ordinary,
            None => self.push(Written::Guard(is_ordinary, ordinary, exceptional)),
        }
    }

    /// The condition under which `a` stands in this relation to `b`.
    pub fn compare(&mut self, relation: Relation, a: Real, b: Real) -> NodeId {
        self.settle(|floats| floats.comparison(relation, a, b)).value
    }

    /// The condition under which it is NaN.
    pub fn is_nan(&mut self, x: Real) -> NodeId {
        self.settle(|floats| floats.facts_of(x)).is_nan
    }

    /// The condition under which it is an infinity.
    pub fn is_infinite(&mut self, x: Real) -> NodeId {
        self.settle(|floats| floats.facts_of(x)).is_infinite
    }

    /// The infinity that it always is, if it is written as one.
    pub fn as_infinity(&mut self, x: Real) -> Option<f64> {
        if !self.entries[x.0 as usize].names_infinity {
            return None;
        }
        let (is_infinite, is_negative) = (self.is_infinite(x), self.is_sign_negative(x));
        match (self.graph.as_integer(is_infinite), self.graph.as_integer(is_negative)) {
            (Some(1), Some(0)) => Some(f64::INFINITY),
            (Some(1), Some(1)) => Some(f64::NEG_INFINITY),
            _ => None,
        }
    }
}

/// Whether Rust can give a number where the operation on real numbers has none, or has another.
fn makes_numbers_of_exceptions(written: Written) -> bool {
    use Binary::{Atan2, Max, Min, Pow};
    matches!(
        written,
        Written::Binary(Min | Max | Pow | Atan2, ..) | Written::Powi(_, 0) | Written::SignBit(_)
    )
}
