//! Some code, with the items and the outside values that it uses.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{Halt, Outcome, Term};

/// A value from outside the macro's input.
#[derive(Clone, Debug)]
pub enum Datum {
    /// Exactly this double.
    Real(f64),
    /// An integer, and the name of its type.
    Integer(i128, &'static str),
    /// A `bool`.
    Truth(bool),
    /// An array or a slice.
    Array(Vec<Datum>),
    /// A tuple.
    Tuple(Vec<Datum>),
    /// An annotated function.
    Function(fn() -> Source),
    /// A plain function, of this path, whose name is also that of an annotated one.
    Unannotated(&'static str),
}

/// A [`Unit`] as generated code carries it.
#[derive(Clone, Debug)]
pub struct Source {
    /// The items, each encoded by [`Term::encode`].
    pub items: &'static str,
    /// The value of each [`Kind::Outside`](super::Kind::Outside).
    pub outside: Vec<Datum>,
}

/// Some code and the items that it uses.
#[derive(Debug)]
pub struct Unit {
    /// The code itself comes last.
    pub(super) items: Vec<Term>,
    pub(super) outside: Vec<Datum>,
    /// The slots of the items (`true`) and outside values that have been evaluated.
    pub(super) evaluated: RefCell<FxHashMap<(bool, u32), usize>>,
}

impl Unit {
    /// A unit at compile time, when outside values cannot be seen.
    pub fn new(items: Vec<Term>) -> Self {
        Self { items, outside: Vec::new(), evaluated: RefCell::default() }
    }

    pub(super) fn entry(&self) -> Outcome<&Term> {
        self.items.last().ok_or(Halt::Unseen)
    }
}

impl From<Source> for Unit {
    fn from(Source { items, outside }: Source) -> Self {
        let mut words = items.split(' ');
        Self { outside, ..Self::new(std::iter::from_fn(|| Term::decode(&mut words)).collect()) }
    }
}
