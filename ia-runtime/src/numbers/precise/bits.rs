//! Precise intervals as an arithmetic, which also follows each expression's regularity.

use ia_core::op::{Binary, Unary};
use ia_core::rational::Rational;
use ia_core::{Interval, Regularity};

use super::PreciseInterval;
use crate::numbers::evaluator::Arithmetic;

/// An enclosure, and how its expression behaves on the box.
#[derive(Clone)]
pub(crate) struct Value {
    pub range: PreciseInterval,
    pub regularity: Regularity,
}

/// The arithmetic of this many bits.
pub(crate) struct Bits(pub u32);

impl Bits {
    /// An operation takes at least as long as a step of preparation for each bit.
    fn count_operation(&self) {
        ia_core::budget::step(self.0 as usize, 0);
    }
}

impl Value {
    pub fn of(range: PreciseInterval) -> Self {
        Self { range, regularity: Regularity::Smooth }
    }

    /// The result of an operation on operands of the regularity `inherited`. `own` is the operation's.
    fn after(range: PreciseInterval, inherited: Regularity, own: impl FnOnce() -> Regularity) -> Self {
        let is_lost = range.is_empty() || inherited == Regularity::Unknown;
        Self { regularity: if is_lost { Regularity::Unknown } else { inherited.min(own()) }, range }
    }
}

impl Arithmetic for Bits {
    type Number = Value;

    fn rational(&mut self, value: &Rational, enclosure: Interval) -> Value {
        Value::of(if enclosure.is_singleton() {
            PreciseInterval::of(enclosure, self.0)
        } else {
            PreciseInterval::of_rational(value, self.0)
        })
    }

    fn pi(&mut self) -> Value {
        Value::of(PreciseInterval::point(self.0, rug::float::Constant::Pi))
    }

    fn unary(&mut self, op: Unary, a: &Value) -> Value {
        self.count_operation();
        Value::after(op.range_on(&a.range), a.regularity, || op.regularity_on(&a.range))
    }

    fn binary(&mut self, op: Binary, a: &Value, b: &Value) -> Value {
        let (x, y) = (&a.range, &b.range);
        self.count_operation();
        Value::after(op.range_on(x, y), a.regularity.min(b.regularity), || op.regularity_on(x, y))
    }

    fn powi(&mut self, a: &Value, n: u32) -> Value {
        self.count_operation();
        let power = || a.range.whole_power(&PreciseInterval::point(32, n)).at(self.0);
        Value { range: if n == 2 { a.range.sqr() } else { power() }, regularity: a.regularity }
    }

    fn select(&mut self, condition: &Value, yes: &Value, no: &Value) -> Value {
        let (range, regularity) = match (condition.range.contains(1.0), condition.range.contains(0.0)) {
            (true, true) => {
                (yes.range.hull(&no.range), yes.regularity.min(no.regularity).min(Regularity::Defined))
            }
            (true, false) => (yes.range.clone(), yes.regularity),
            (false, true) => (no.range.clone(), no.regularity),
            (false, false) => (PreciseInterval::empty(self.0), Regularity::Unknown),
        };
        Value { range, regularity: regularity.min(condition.regularity) }
    }
}
