//! A parsed model. Names are already resolved, and numbers are already nodes of the graph.

use super::fault::Span;
use crate::graph::NodeId;
use crate::model::Sense;
use crate::op::{Binary, Unary};

/// Where a declared name keeps its value. Functions cannot call themselves, so one place each is enough.
pub type Slot = usize;

pub struct Expression {
    pub form: Form,
    pub span: Span,
}

impl Expression {
    /// The declared name that it is, or that it takes entries of.
    pub fn symbol(&self) -> Option<Slot> {
        match &self.form {
            Form::Name(slot) | Form::Entry { slot, .. } => Some(*slot),
            Form::Suffixed(whole, _) => whole.symbol(),
            _ => None,
        }
    }
}

pub enum Form {
    Constant(NodeId),
    Name(Slot),
    /// `x(3)`, which is most of a large model, and so has a form that allocates nothing.
    Entry {
        slot: Slot,
        index: u32,
        index_span: Span,
    },
    /// The lower and the upper bound, unless infinite.
    Interval(Box<[Option<Expression>; 2]>),
    /// `<centre, radius>`.
    Ball(Box<[Expression; 2]>),
    Negation(Box<Expression>),
    /// Operations applied from the left. It is flat, so that a long sum does not nest.
    Chain(Box<Expression>, Vec<(Binary, Expression)>),
    Suffixed(Box<Expression>, Vec<Suffix>),
    Row(Vec<Expression>),
    Column(Vec<Expression>),
    Call(Callee, Vec<Expression>),
    Sum(Box<(Counter, Expression)>),
}

pub enum Suffix {
    Transpose,
    /// One index for each leading dimension, counted from `first`.
    Indices {
        first: i64,
        indices: Vec<Index>,
    },
}

pub enum Index {
    One(Expression),
    Between(Expression, Expression),
    All,
}

#[derive(Clone, Copy)]
pub enum Callee {
    Unary(Unary),
    /// Applied from the left, if there are more than two arguments.
    Binary(Binary),
    Square,
    /// The second argument where the first is at most zero, and the third elsewhere.
    Chi,
    /// `inf`, `mid` or `sup`.
    PointOf(Point),
    /// The derivative of the first argument with respect to the others.
    Diff,
    /// The cross product.
    Cross,
    /// A square matrix's diagonal, which IBEX calls `trace`.
    Diagonal,
    /// The model's own function of this index.
    Function(usize),
}

/// A point of an interval.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Point {
    Lower,
    Middle,
    Upper,
}

/// `i = first : last`.
pub struct Counter {
    pub slot: Slot,
    pub first: Expression,
    pub last: Expression,
}

/// A new name and its dimensions.
pub struct Declaration {
    pub slot: Slot,
    pub name: Span,
    pub dimensions: Vec<Expression>,
}

pub struct Function {
    pub arguments: Vec<Declaration>,
    pub assignments: Vec<(Slot, Expression)>,
    pub result: Expression,
    /// How deeply its body nests.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    AtMost,
    Below,
}

pub enum Statement {
    /// `is_set` if its value follows `in`.
    Constant {
        declaration: Declaration,
        value: Expression,
        is_set: bool,
    },
    Variable(Declaration, Option<Expression>),
    Objective(Sense, Expression),
    /// Each side is compared with the one before it. They never fall: `a > b` is kept as `b < a`.
    Compared(Expression, Vec<(Comparison, Expression)>),
    Within(Expression, Expression),
    Integer(Expression),
    Assignment(Slot, Expression),
    Loop(Counter, Vec<Statement>),
}
