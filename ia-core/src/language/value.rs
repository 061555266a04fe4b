//! What expressions evaluate to.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::integer::{Integer, IntegerType};
use super::shape::{Nominal, Shape, Variant};
use super::unit::Unit;
use super::{Outcome, Term, unsupported};
use crate::float::Real;
use crate::graph::NodeId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    /// An array, a slice or a vector.
    Array,
    Tuple,
}

#[derive(Clone)]
pub enum Value {
    /// `()`, or a binding that has no value yet.
    Nothing,
    /// Something that may be carried, and not read.
    Opaque,
    Real(Real),
    Integer(Integer),
    Varying(Rc<Varying>),
    /// A node whose value is 0 or 1.
    Truth(NodeId),
    List(ListKind, Rc<Vec<Value>>),
    Record(Rc<Record>),
    /// The items that an iterator has still to give. Each is there only where its condition holds.
    Iterator(Rc<Vec<Case>>),
    Range(Rc<Bounds>),
    /// A mutable reference. A shared one is a copy, since nothing can change behind it.
    Reference(Rc<Place>),
    Callable(Rc<Callable>),
    /// One of several values that differ in form, such as `None` and `Some(x)`. Wherever it is reached, exactly
    /// one of their conditions holds. None of them is `Cases` itself.
    Cases(Rc<Vec<Case>>),
}

/// A value, which means something only where a condition holds.
#[derive(Clone)]
pub struct Case {
    pub when: NodeId,
    pub value: Value,
}

/// An integer that depends on a variable. Wherever it is reached, its node is a whole number within the bounds.
#[derive(Clone, Copy)]
pub struct Varying {
    pub node: NodeId,
    pub least: i128,
    pub greatest: i128,
    pub known_type: Option<&'static IntegerType>,
}

/// A struct, or one variant of an enum.
#[derive(Clone)]
pub struct Record {
    pub of: Rc<Nominal>,
    pub index: usize,
    pub fields: Vec<Value>,
}

impl Record {
    pub fn variant(&self) -> &Variant {
        &self.of.variants[self.index]
    }

    /// What it holds, if it is `Some` or `Ok`.
    pub fn success(&self) -> Option<&Value> {
        self.fields.first().filter(|_| self.of.is_fallible() && self.index == self.of.success())
    }
}

/// A range. An end that is not written is [`Value::Nothing`].
#[derive(Clone)]
pub struct Bounds {
    pub start: Value,
    pub end: Value,
    pub is_inclusive: bool,
}

impl Value {
    pub fn list(kind: ListKind, elements: Vec<Self>) -> Self {
        Self::List(kind, Rc::new(elements))
    }

    pub fn array(elements: Vec<Self>) -> Self {
        Self::list(ListKind::Array, elements)
    }

    pub fn pair(first: Self, second: Self) -> Self {
        Self::list(ListKind::Tuple, vec![first, second])
    }

    pub fn index(index: usize) -> Self {
        Self::Integer(Integer::index(index))
    }

    pub fn record(of: &Rc<Nominal>, index: usize, fields: impl IntoIterator<Item = Self>) -> Self {
        Self::Record(Rc::new(Record { of: of.clone(), index, fields: fields.into_iter().collect() }))
    }

    /// The element or the field of this index.
    pub fn part(&self, index: usize) -> Option<&Self> {
        match self {
            Self::List(_, all) => all.get(index),
            Self::Record(record) => record.fields.get(index),
            _ => None,
        }
    }

    /// What tells it from the other cases of a value: its length, or its variant.
    pub fn form(&self) -> Option<usize> {
        match self {
            Self::List(_, all) => Some(all.len()),
            Self::Record(record) => Some(record.index),
            _ => None,
        }
    }

    pub fn follow(&self, step: Step) -> Option<&Self> {
        match (self, step) {
            (Self::Cases(cases), Step::Form(form)) => {
                cases.iter().map(|case| &case.value).find(|own| own.form() == Some(form))
            }
            (_, Step::Form(_)) => Some(self),
            (_, Step::Part(index)) => self.part(index),
        }
    }

    pub fn follow_mut(&mut self, step: Step) -> Option<&mut Self> {
        match (self, step) {
            (Self::Cases(cases), Step::Form(form)) => Rc::make_mut(cases)
                .iter_mut()
                .map(|case| &mut case.value)
                .find(|own| own.form() == Some(form)),
            (whole, Step::Form(_)) => Some(whole),
            (Self::List(_, all), Step::Part(index)) => Rc::make_mut(all).get_mut(index),
            (Self::Record(record), Step::Part(index)) => Rc::make_mut(record).fields.get_mut(index),
            _ => None,
        }
    }

    /// Itself, or if it has cases, the first. They are all of one type.
    pub fn sample(&self) -> &Self {
        if let Self::Cases(cases) = self { &cases[0].value } else { self }
    }

    /// The struct or enum of the user's that it is a value of.
    pub fn user_type(&self) -> Option<&Rc<Nominal>> {
        match self.sample() {
            Self::Record(record) if !record.of.is_standard() => Some(&record.of),
            _ => None,
        }
    }

    /// The lengths of the arrays in it, taken from first elements. It may be a vector, whose next value has another
    /// length. So the numbers are left out, and nothing can be made from this alone.
    fn lengths(&self) -> Shape {
        match self {
            Self::List(ListKind::Array, all) => {
                Shape::Array(Box::new(all.first().map_or(Shape::Any, Self::lengths)), Some(all.len()))
            }
            _ => Shape::Any,
        }
    }

    /// Its type, as far as it shows.
    pub fn shape(&self) -> Shape {
        match self {
            Self::List(..) => self.lengths(),
            Self::Real(_) => Shape::Real,
            Self::Integer(Integer { known_type: Some(known), .. }) => Shape::Integer(known),
            _ => self.user_type().cloned().map_or(Shape::Any, Shape::Named),
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self, Self::Integer(_) | Self::Varying(_))
    }

    /// Whether it is an iterator, or has one inside.
    pub fn holds_iterator(&self) -> bool {
        match self.sample() {
            Self::Iterator(_) | Self::Range(..) => true,
            Self::List(ListKind::Tuple, all) => all.iter().any(Self::holds_iterator),
            Self::List(_, all) => all.first().is_some_and(Self::holds_iterator),
            Self::Record(record) => record.fields.iter().any(Self::holds_iterator),
            _ => false,
        }
    }

    /// Whether it is a mutable reference, or has one inside. A struct of the user's has none.
    pub fn holds_reference(&self) -> bool {
        match self {
            Self::Reference(_) => true,
            Self::List(ListKind::Tuple, all) => all.iter().any(Self::holds_reference),
            Self::List(_, all) => all.first().is_some_and(Self::holds_reference),
            Self::Record(record) => {
                record.of.is_standard() && record.fields.iter().any(Self::holds_reference)
            }
            Self::Cases(all) | Self::Iterator(all) => all.iter().any(|case| case.value.holds_reference()),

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
            Self::Opaque => "a value that cannot be seen: is its type annotated?",
            Self::Real(_) => "a float",
            Self::Integer(_) => "an integer",
            Self::Varying(_) => "an integer that depends on a variable",
            Self::Truth(_) => "a `bool`",
            Self::List(ListKind::Array, all) => return format!("an array of {}", all.len()),
            Self::List(ListKind::Tuple, all) => return format!("a tuple of {}", all.len()),
            Self::Record(record) => return format!("a value of `{}`", record.of.name),
            Self::Iterator(_) => "an iterator",
            Self::Range(..) => "a range",
            Self::Reference(_) => "a mutable reference",
            Self::Callable(_) => "a function",
            Self::Cases(_) => return format!("{} that depends on a variable", self.sample().describe()),
        }
        .into()
    }

    pub fn mismatch<T>(&self, at: &Term, expected: &str) -> Outcome<T> {
        unsupported(at, format!("expected {expected}, found {}", self.describe()))
    }

    pub fn real(&self, at: &Term) -> Outcome<Real> {
        match self {
            Self::Real(real) => Ok(*real),
            Self::Integer(_) | Self::Varying(_) => {
                unsupported(at, "expected a float, found an integer: write `2.0` for `2`, or `i as f64`")
            }
            _ => self.mismatch(at, "a float"),
        }
    }

    pub fn integer(&self, at: &Term) -> Outcome<Integer> {
        if let Self::Integer(integer) = self { Ok(*integer) } else { self.mismatch(at, "a fixed integer") }
    }

    pub fn truth(&self, at: &Term) -> Outcome<NodeId> {
        if let Self::Truth(node) = self { Ok(*node) } else { self.mismatch(at, "a `bool`") }
    }
}

pub enum Callable {
    /// A function item, with the generic arguments that were written out.
    Function(Rc<Unit>, Term, Vec<Value>),
    Closure(Frame, Term),
    /// A standard method or function, with the type that its path names.
    Builtin(Term, Shape),
    /// A tuple struct, or the variant of this index.
    Constructor(Rc<Nominal>, usize),
    /// The functions of one name that traits give to a type, as a unit sees them. The arguments choose.
    Overloaded(Rc<Unit>, Term, Shape),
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

impl Frame {
    pub fn new(unit: &Rc<Unit>) -> Self {
        Self { unit: unit.clone(), slots: FxHashMap::default() }
    }
}

/// One step from a value to what lies in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// To the case of this [form](Value::form), if it has cases. It may gain them while a reference into it lives,
    /// where branches are joined.
    Form(usize),
    Part(usize),
}

/// A slot, or a part of one.
#[derive(Clone, PartialEq, Eq)]
pub struct Place {
    pub slot: usize,
    pub path: Vec<Step>,
    /// The elements that it is limited to, if it is a slice.
    pub window: Option<Range<usize>>,
}

impl Place {
    pub fn whole(slot: usize) -> Self {
        Self { slot, path: Vec::new(), window: None }
    }

    fn offset(&self) -> usize {
        self.window.as_ref().map_or(0, |window| window.start)
    }

    /// The place of `value`, which is what lies here or one of its cases. Only such a place has parts.
    pub fn with_form_of(&self, value: &Value) -> Self {
        let mut place = self.clone();
        if place.window.is_none() && !matches!(place.path.last(), Some(Step::Form(_))) {
            place.path.extend(value.form().map(Step::Form));
        }
        place
    }

    /// The place of all its cases.
    pub fn without_form(&self) -> Self {
        let mut place = self.clone();
        place.path.pop_if(|last| matches!(last, Step::Form(_)) && self.window.is_none());
        place
    }

    pub fn part(&self, index: usize) -> Self {
        debug_assert!(matches!(self.path.last(), Some(Step::Form(_))), "a part is of one form");
        Self {
            slot: self.slot,
            path: [&self.path[..], &[Step::Part(self.offset() + index)]].concat(),
            window: None,
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Self {
        Self { window: Some(self.offset() + range.start..self.offset() + range.end), ..self.clone() }
    }
}

impl From<Place> for Value {
    fn from(place: Place) -> Self {
        Self::Reference(Rc::new(place))
    }
}
