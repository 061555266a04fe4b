//! One item of an `impl`.

use std::rc::Rc;

use super::Outcome;
use super::syntax::{Kind, Origin, Term, operator_method};
use super::unit::{Datum, Unit};

/// A [`Kind::Member`], and the unit that it lies in.
#[derive(Clone)]
pub struct Member {
    pub unit: Rc<Unit>,
    pub term: Term,
}

impl Member {
    pub fn origin(&self) -> &Term {
        &self.term.parts[2]
    }

    pub fn is_of_trait(&self) -> bool {
        self.origin().number != Origin::Type as u32
    }

    /// Whether it is of one of the standard traits behind operators and conversions.
    pub fn is_operator(&self) -> bool {
        self.origin().number == Origin::Operator as u32
    }

    pub fn takes_mutable_self(&self) -> bool {
        self.term.number == 1
    }

    pub fn item(&self) -> Outcome<&Term> {
        self.unit.resolved(&self.term.parts[1])
    }

    /// How many `impl`s could be taken for it. At compile time that is not known, and generated code checks it.
    pub fn size_of_family(&self) -> usize {
        self.count_at(3)
    }

    /// Whether its trait is implemented for a reference to its type, or a box of it.
    pub fn has_impl_for_pointer(&self) -> bool {
        self.count_at(4) > 0
    }

    fn count_at(&self, part: usize) -> usize {
        let size = &self.term.parts[part];
        match self.unit.outside.get(size.number as usize) {
            Some(&Datum::Integer(count, _)) if size.kind == Kind::Outside => count as usize,
            _ => 0,
        }
    }

    /// Whether its body only applies its own operator to its own arguments, and so calls another of its family.
    pub fn is_forwarder(&self) -> bool {
        fn bare(term: &Term) -> &Term {
            match (term.kind, &*term.parts) {
                (Kind::Dereference | Kind::Block, [inner]) => bare(inner),
                _ => term,
            }
        }
        let is_argument = |operand: &Term, argument: &Term| {
            let (operand, name) = (bare(operand), &argument.parts[0]);
            operand.kind == Kind::Local && name.kind == Kind::Bind && operand.number == name.number
        };
        let Ok([_, _, body, left, right]) = self.item().map(|item| &*item.parts) else { return false };
        let (Kind::Chain, [first, operator]) = (bare(body).kind, &*bare(body).parts) else { return false };
        operator_method(&operator.text) == Some(&*self.term.text)
            && is_argument(first, left)
            && is_argument(&operator.parts[0], right)
    }
}
