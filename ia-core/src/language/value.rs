//! What expressions evaluate to, and what is known of their types.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::integer::{Integer, IntegerType};
use super::unit::Unit;
use super::{Outcome, Term, unsupported};
use crate::float::Real;
use crate::graph::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    /// An array, a slice or a vector.
    Array,
    Tuple,
    /// The items that an iterator has still to give.
    Iterator,
    /// An `Option`, with one element or none.
    Option,
}

#[derive(Clone)]
pub enum Value {
    /// `()`, or a binding that has no value yet.
    Nothing,
    Real(Real),
    Integer(Integer),
    /// A node whose value is 0 or 1.
    Truth(NodeId),
    List(ListKind, Rc<Vec<Value>>),
    /// The end is excluded.
    Range(Integer, Option<i128>),
    /// A mutable reference. A shared one is a copy, since nothing can change behind it.
    Reference(Rc<Place>),
    Callable(Rc<Callable>),
}

/// A type, as far as it is known.
#[derive(Clone, Debug)]
pub enum Shape {
    Any,
    Real,
    Integer(IntegerType),
    Array(Box<Shape>, Option<usize>),
    Tuple(Vec<Shape>),
}

impl Shape {
    pub fn element(&self, index: usize) -> &Self {
        match self {
            Self::Array(element, _) => element,
            Self::Tuple(elements) => elements.get(index).unwrap_or(&Self::Any),
            _ => &Self::Any,
        }
    }
}

impl Value {
    pub fn list(kind: ListKind, elements: Vec<Self>) -> Self {
        Self::List(kind, Rc::new(elements))
    }

    pub fn pair(first: Self, second: Self) -> Self {
        Self::list(ListKind::Tuple, vec![first, second])
    }

    pub fn index(index: usize) -> Self {
        Self::Integer(Integer::index(index))
    }

    /// Its array lengths, taken from first elements.
    pub fn shape(&self) -> Shape {
        match self {
            Self::List(ListKind::Array, all) => {
                Shape::Array(Box::new(all.first().map_or(Shape::Any, Self::shape)), Some(all.len()))
            }
            Self::Integer(Integer { known_type: Some(known), .. }) => Shape::Integer(*known),
            _ => Shape::Any,
        }
    }

    /// Whether it is an iterator, or has one inside.
    pub fn holds_iterator(&self) -> bool {
        match self {
            Self::List(ListKind::Iterator, _) | Self::Range(..) => true,
            Self::List(ListKind::Tuple, all) => all.iter().any(Self::holds_iterator),
            Self::List(_, all) => all.first().is_some_and(Self::holds_iterator),
            _ => false,
        }
    }

    /// Refuses an array where a tuple is needed. Rust accepts that of `collect`, and transposes it.
    pub fn check_tuple(&self, at: &Term) -> Outcome<()> {
        if let Self::List(ListKind::Array, _) = self { self.mismatch(at, "a tuple") } else { Ok(()) }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Nothing => "`()`",
            Self::Real(_) => "an `f64`",

            Self::Integer(_) => "an integer",
            Self::Truth(_) => "a `bool`",
            Self::List(ListKind::Array, all) => return format!("an array of {}", all.len()),
            Self::List(ListKind::Tuple, all) => return format!("a tuple of {}", all.len()),
            Self::List(ListKind::Iterator, _) => "an iterator",
            Self::List(ListKind::Option, _) => "an `Option`",
            Self::Range(..) => "a range",
            Self::Reference(_) => "a mutable reference",
            Self::Callable(_) => "a function",
        }
        .into()
    }

    pub fn mismatch<T>(&self, at: &Term, expected: &str) -> Outcome<T> {
        unsupported(at, format!("expected {expected}, found {}", self.describe()))
    }

    pub fn real(&self, at: &Term) -> Outcome<Real> {
        match self {
            Self::Real(real) => Ok(*real),
            Self::Integer(_) => {
                unsupported(at, "expected an `f64`, found an integer: write `2.0` for `2`, or `i as f64`")
            }

            _ => self.mismatch(at, "an `f64`"),
        }
    }

    pub fn integer(&self, at: &Term) -> Outcome<Integer> {
        if let Self::Integer(integer) = self { Ok(*integer) } else { self.mismatch(at, "an integer") }
    }

    pub fn truth(&self, at: &Term) -> Outcome<NodeId> {
        if let Self::Truth(node) = self { Ok(*node) } else { self.mismatch(at, "a `bool`") }
    }

    /// Appends its real numbers, in order.
    pub fn flatten(&self, at: &Term, to: &mut Vec<Real>) -> Outcome<()> {
        match self {
            Self::List(ListKind::Array | ListKind::Tuple, all) => {
                all.iter().try_for_each(|element| element.flatten(at, to))
            }
            _ => self.real(at).map(|real| to.push(real)),
        }
    }
}

pub enum Callable {
    /// A function item, with the const arguments that were written out.
    Function(Rc<Unit>, Term, Vec<Value>),
    Closure(Frame, Term),
    /// A method used as a function, with the type that its path names.
    Builtin(Term, Shape),
}

impl From<Callable> for Value {
    fn from(callable: Callable) -> Self {
        Self::Callable(Rc::new(callable))
    }
}

/// The bindings of one call.
#[derive(Clone)]
pub struct Frame {
    pub unit: Rc<Unit>,
    /// The slot of each binding.
    pub slots: FxHashMap<u32, usize>,
}

/// A slot, or a part of one.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    pub slot: usize,
    pub path: Vec<usize>,
    /// The elements that it is limited to, if it is a slice.
    pub window: Option<Range<usize>>,
}
