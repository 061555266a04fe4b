//! Where a float is finite, infinite or NaN, worked out on demand and without recursion.

use super::{Floats, Real, Written};
use crate::graph::{Node, NodeId};

/// A float as Rust has it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Facts {
    pub is_nan: NodeId,
    pub is_infinite: NodeId,
    /// Defined exactly where it is neither.
    pub value: NodeId,
}

/// What is assumed of an operand in one case of an operation.
#[derive(Clone, Copy, Debug)]
pub(super) enum Class {
    Finite(NodeId),
    Infinite,
    Nan,
}

/// The sign of a variable or a parameter that is zero. An interval does not keep it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum InputZeros {
    /// As for the real number 0. Poles and `atan2` take this, so that a domain may end on an axis.
    Positive,
    /// For the methods whose purpose is to read the sign.
    Either,
}

/// Something to find out about a float.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Question {
    Facts(Real),
    /// Whether its sign bit is set, where it is zero or infinite.
    Sign(Real, InputZeros),
}

/// A result, or the question about an operand that has to be answered first.
pub(super) type Answer<T> = Result<T, Question>;

impl Floats {
    /// Tries `attempt` until all that it asks for is known.
    pub(super) fn settle<T>(&mut self, attempt: impl Fn(&mut Self) -> Answer<T>) -> T {
        let written = self.written_nodes();
        let result = loop {
            match attempt(self) {
                Ok(result) => break result,
                Err(missing) => self.answer(missing),
            }
        };
        self.derived_nodes = self.graph.node_count() - written;
        result
    }

    fn answer(&mut self, question: Question) {
        let mut open = vec![question];
        while let Some(&question) = open.last() {
            let attempt = match question {
                Question::Facts(x) => self.derive_facts(x).map(|facts| _ = self.facts.insert(x, facts)),
                Question::Sign(x, zeros) => {
                    self.derive_sign(x, zeros).map(|sign| _ = self.signs.insert(question, sign))
                }
            };
            match attempt {
                Ok(()) => _ = open.pop(),
                Err(missing) => open.push(missing),
            }
        }
    }

    pub(super) fn facts_of(&mut self, x: Real) -> Answer<Facts> {
        self.facts.get(&x).copied().ok_or(Question::Facts(x))
    }

    fn derive_facts(&mut self, x: Real) -> Answer<Facts> {
        let written = self.written(x);
        let reads_signs =
            matches!(written, Written::SignBit(_) | Written::Binary(crate::op::Binary::Atan2, ..));
        if !reads_signs
            && self.survey(x).is_finite()
            && written.operands().all(|a| self.survey(a).is_finite())
        {
            return Ok(self.finite(self.node(x)));
        }
        match written {
            Written::Input(node) | Written::Exact(node) => Ok(self.finite(node)),
            Written::Infinity => Ok(self.infinite()),
            Written::Nan => Ok(self.nan()),
            Written::Remainder { value, .. } => self.facts_of(value),
            Written::Unary(op, a) => self.by_class(a, |floats, class| floats.unary_case(op, a, class)),
            Written::Powi(a, n) => self.by_class(a, |floats, class| Ok(floats.powi_case(a, class, n))),
            Written::Binary(op, a, b) => {
                self.by_classes(a, b, |floats, classes| floats.binary_case(op, [a, b], classes))
            }
            Written::SignBit(a) => self.sign_bit(a).map(|sign| self.finite(sign)),
            Written::Select(condition, a, b) => {
                let (yes, no) = (self.facts_of(a)?, self.facts_of(b)?);
                Ok(self.choose_facts(condition, yes, no))
            }
            Written::Guard(condition, a, b) => {
                let (ordinary, exceptional) = (self.facts_of(a)?, self.facts_of(b)?);
                Ok(self.guard_facts(condition, ordinary, exceptional))
            }
        }
    }

    pub(super) fn finite(&mut self, value: NodeId) -> Facts {
        Facts { is_nan: self.truth(false), is_infinite: self.truth(false), value }
    }

    pub(super) fn whole(&mut self, value: i64) -> Facts {
        let value = self.graph.integer(value);
        self.finite(value)
    }

    pub(super) fn infinite(&mut self) -> Facts {
        Facts { is_nan: self.truth(false), is_infinite: self.truth(true), value: self.graph.undefined() }
    }

    pub(super) fn nan(&mut self) -> Facts {
        Facts { is_nan: self.truth(true), is_infinite: self.truth(false), value: self.graph.undefined() }
    }

    pub(super) fn is_finite(&mut self, facts: Facts) -> NodeId {
        let is_exceptional = self.either(facts.is_nan, facts.is_infinite);
        self.graph.not(is_exceptional)
    }

    pub(super) fn choose_facts(&mut self, condition: NodeId, yes: Facts, no: Facts) -> Facts {
        Facts {
            is_nan: self.choose(condition, yes.is_nan, no.is_nan),
            is_infinite: self.choose(condition, yes.is_infinite, no.is_infinite),
            value: self.choose(condition, yes.value, no.value),
        }
    }

    pub(super) fn guard_facts(&mut self, is_ordinary: NodeId, ordinary: Facts, exceptional: Facts) -> Facts {
        Facts {
            is_nan: self.choose(is_ordinary, ordinary.is_nan, exceptional.is_nan),
            is_infinite: self.choose(is_ordinary, ordinary.is_infinite, exceptional.is_infinite),
            value: self.graph.guard(is_ordinary, ordinary.value, exceptional.value),
        }
    }

    /// Joins the results of `case` for each class that `x` can have.
    pub(super) fn by_class(
        &mut self,
        x: Real,
        case: impl Fn(&mut Self, Class) -> Answer<Facts>,
    ) -> Answer<Facts> {
        let facts = self.facts_of(x)?;
        let exceptional = match (self.is_never(facts.is_nan), self.is_never(facts.is_infinite)) {
            (true, true) => return case(self, Class::Finite(facts.value)),
            (true, false) => case(self, Class::Infinite)?,
            (false, true) => case(self, Class::Nan)?,
            (false, false) => {
                let (nan, infinite) = (case(self, Class::Nan)?, case(self, Class::Infinite)?);
                self.choose_facts(facts.is_nan, nan, infinite)
            }
        };
        let is_finite = self.is_finite(facts);
        if self.is_never(is_finite) {
            return Ok(exceptional);
        }
        let ordinary = case(self, Class::Finite(facts.value))?;
        let joined = self.guard_facts(is_finite, ordinary, exceptional);
        let needs_no_guard = exceptional.value == self.graph.undefined()
            && self.is_undefined_with(ordinary.value, facts.value);
        Ok(if needs_no_guard { Facts { value: ordinary.value, ..joined } } else { joined })
    }

    /// The same for two operands.
    pub(super) fn by_classes(
        &mut self,
        a: Real,
        b: Real,
        case: impl Fn(&mut Self, [Class; 2]) -> Answer<Facts>,
    ) -> Answer<Facts> {
        self.by_class(a, |floats, left| floats.by_class(b, |floats, right| case(floats, [left, right])))
    }

    /// Whether `result` is plainly undefined wherever `operand` is. A negative power is two operations deep.
    fn is_undefined_with(&self, result: NodeId, operand: NodeId) -> bool {
        let needed = |id: NodeId| {
            let node = self.graph.node(id);
            node.operands().take(if matches!(node, Node::Select(..)) { 1 } else { 2 })
        };
        result == operand || needed(result).any(|id| id == operand || needed(id).any(|id| id == operand))
    }
}
