//! Some code, with the items and the outside values that it uses.

use std::any::TypeId;

use super::{Halt, Kind, Outcome, Term};
use crate::Interval;

/// A value from outside the macro's input.
#[derive(Clone, Debug)]
pub enum Datum {
    /// Exactly this double.
    Real(f64),
    /// Exactly this `f32`.
    Single(f32),
    /// One fixed number that is known only to lie in this interval.
    Uncertain(Interval),
    /// An integer, and the name of its type.
    Integer(i128, &'static str),
    /// A `bool`.
    Truth(bool),
    /// An array, a slice or a vector.
    Array(Vec<Datum>),
    /// A tuple.
    Tuple(Vec<Datum>),
    /// An `Option`.
    Option(Option<Box<Datum>>),
    /// A struct or an enum: its type, its variant's name, which for a struct is empty, and its fields.
    Record(Type, &'static str, Vec<(&'static str, Datum)>),
    /// A value that may be carried, and not read.
    Opaque,
    /// A type.
    Type(Type),
    /// An annotated function.
    Function(fn() -> Source),
    /// A plain function, of this path.
    Unannotated(&'static str),
}

/// A type from outside the macro's input.
#[derive(Clone, Debug)]
pub enum Type {
    /// `f64`.
    Real,
    /// `f32`.
    Single,
    /// The integer type of this name.
    Integer(&'static str),
    /// `bool`.
    Truth,
    /// An array, or with no length a slice or a vector.
    Array(Box<Type>, Option<usize>),
    /// A tuple.
    Tuple(Vec<Type>),
    /// An `Option`.
    Option(Box<Type>),
    /// A `Result`, with the type of its `Ok`.
    Result(Box<Type>),
    /// An annotated struct or enum, with its declaration.
    Annotated(fn() -> Source),
    /// Any other type, with its name, and whether it implements `Deref`.
    Foreign(TypeId, &'static str, bool),
}

/// A [`Unit`] as generated code carries it.
#[derive(Clone, Debug)]
pub struct Source {
    /// The items, each encoded by [`Term::encode`].
    pub items: &'static str,
    /// The value of each [`Kind::Outside`](super::Kind::Outside).
    pub outside: Vec<Datum>,
    /// Finds the items of this name in all the program's annotated `impl`s.
    pub members: fn(&str) -> Vec<Source>,
}

/// Some code and the items that it uses.
#[derive(Clone, Debug)]
pub struct Unit {
    /// The code itself comes last.
    pub(super) items: Vec<Term>,
    pub(super) outside: Vec<Datum>,
    /// `None` at compile time.
    pub(super) members: Option<fn(&str) -> Vec<Source>>,
}

impl Unit {
    /// A unit at compile time, when outside values cannot be seen.
    pub fn new(items: Vec<Term>) -> Self {
        Self { items, outside: Vec::new(), members: None }
    }

    pub(super) fn entry(&self) -> Outcome<&Term> {
        self.resolved(self.items.last().ok_or(Halt::Unseen)?)
    }

    /// The item that a term names, or the term itself.
    pub(super) fn resolved<'a>(&'a self, term: &'a Term) -> Outcome<&'a Term> {
        match term.kind {
            Kind::Item => self.items.get(term.number as usize).ok_or(Halt::Unseen),
            _ => Ok(term),
        }
    }

    /// The function that its entry is, or is the [`Kind::Member`] for.
    pub(super) fn function(&self) -> Outcome<&Term> {
        let entry = self.entry()?;
        match (entry.kind, &*entry.parts) {
            (Kind::Member, [_, item, ..]) => self.resolved(item),
            _ => Ok(entry),
        }
    }
}

impl From<Source> for Unit {
    fn from(Source { items, outside, members }: Source) -> Self {
        let mut words = items.split(' ');
        let items = std::iter::from_fn(|| Term::decode(&mut words)).collect();
        Self { items, outside, members: Some(members) }
    }
}
