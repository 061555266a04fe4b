//! Finds the divisions of integers that drop a remainder, for the warnings of `problem!`.

use std::collections::BTreeMap;

use super::integer::Integer;
use super::syntax::Term;

/// What the operands of a truncating division were.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// Integers only because literals without a point are.
    Untyped,
    /// One has a type that the code names or implies, as a length does.
    Typed,
}

/// The divisions that have truncated, by their [`Term::place`].
#[derive(Default)]
pub struct Truncations(BTreeMap<u32, Operands>);

impl Truncations {
    /// `None` if this operator never truncated.
    pub fn at(&self, operator: &Term) -> Option<Operands> {
        self.0.get(&operator.place).copied()
    }

    pub(super) fn note(&mut self, at: &Term, symbol: &str, a: Integer, b: Integer) {
        if symbol == "/" && a.value.checked_rem(b.value).is_some_and(|remainder| remainder != 0) {
            let is_typed = a.known_type.or(b.known_type).is_some();
            self.0.insert(at.place, if is_typed { Operands::Typed } else { Operands::Untyped });
        }
    }
}
