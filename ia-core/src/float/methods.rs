//! The methods of `f64` by name, and those that are made of other operations.

use super::{Floats, Real, Relation, Written};
use crate::graph::NodeId;
use crate::op::{Binary, InRust, Unary};

const COMPOSED: &[&str] = &[
    "powi",
    "recip",
    "mul_add",
    "clamp",
    "signum",
    "copysign",
    "fract",
    "rem_euclid",
    "div_euclid",
    "log",
    "to_radians",
    "to_degrees",
    "sin_cos",
    "midpoint",
];

fn unary_method(name: &str) -> Option<Unary> {
    Unary::ALL.iter().copied().find(|op| op.name() == name && matches!(op.in_rust(), InRust::Method(_)))
}

fn binary_method(name: &str) -> Option<Binary> {
    Binary::ALL.iter().copied().find(|op| op.name() == name && matches!(op.in_rust(), InRust::Method(())))
}

/// Whether floats have a method of this name.
pub fn is_float_method(name: &str) -> bool {
    unary_method(name).is_some() || binary_method(name).is_some() || COMPOSED.contains(&name)
}

impl Floats {
    /// Applies a method whose arguments and result are all floats, if there is one of this name.
    pub fn method(&mut self, name: &str, x: Real, arguments: &[Real]) -> Option<Real> {
        let (op, left, right) = match (name, arguments) {
            ("recip", []) => (Binary::Div, self.double(1.0), x),
            ("signum", []) => return Some(self.signum(x)),
            ("fract", []) => (Binary::Sub, x, self.unary(Unary::Trunc, x)),
            ("to_radians", []) => (Binary::Mul, x, self.degree()),
            ("to_degrees", []) => (Binary::Div, x, self.degree()),
            ("mul_add", &[a, b]) => (Binary::Add, self.binary(Binary::Mul, x, a), b),
            ("midpoint", &[y]) => (Binary::Div, self.binary(Binary::Add, x, y), self.double(2.0)),
            ("log", &[base]) => (Binary::Div, self.unary(Unary::Ln, x), self.unary(Unary::Ln, base)),
            ("copysign", &[y]) => (Binary::Mul, self.unary(Unary::Abs, x), self.push(Written::SignBit(y))),
            ("rem_euclid", &[y]) => return Some(self.rem_euclid(x, y)),
            ("div_euclid", &[y]) => return Some(self.div_euclid(x, y)),
            (_, []) => return unary_method(name).map(|op| self.unary(op, x)),
            (_, &[y]) => (binary_method(name)?, x, y),
            _ => return None,
        };
        Some(self.binary(op, left, right))
    }

    fn degree(&mut self) -> Real {
        let pi = self.graph.pi();
        let (pi, half_turn) = (self.exact(pi), self.double(180.0));
        self.binary(Binary::Div, pi, half_turn)
    }

    /// `result`, or NaN where `x` is.
    fn keeping_nan(&mut self, x: Real, result: Real) -> Real {
        let (is_nan, nan) = (self.is_nan(x), self.push(Written::Nan));
        self.unless(is_nan, result, nan)
    }

    fn signum(&mut self, x: Real) -> Real {
        let sign = self.push(Written::SignBit(x));
        self.keeping_nan(x, sign)
    }

    /// `x.clamp(low, high)`, where `low <= high`.
    pub fn clamp(&mut self, x: Real, low: Real, high: Real) -> Real {
        let raised = self.binary(Binary::Max, x, low);
        let clamped = self.binary(Binary::Min, raised, high);
        self.keeping_nan(x, clamped)
    }

    /// `x` where `condition` holds, and no number elsewhere.
    pub fn only_where(&mut self, condition: NodeId, x: Real) -> Real {
        let (fails, nan) = (self.graph.not(condition), self.push(Written::Nan));
        self.unless(fails, x, nan)
    }

    /// `a - b · round(a / b)`.
    fn reduced(&mut self, a: Real, b: Real, round: Unary) -> Real {
        let quotient = self.binary(Binary::Div, a, b);
        let whole = self.unary(round, quotient);
        let multiple = self.binary(Binary::Mul, b, whole);
        let value = self.binary(Binary::Sub, a, multiple);
        self.push(Written::Remainder { value, dividend: a })
    }

    /// `ordinary`, except where a finite `a` is divided by an infinite `b`.
    fn unless_by_infinity(
        &mut self,
        [a, b]: [Real; 2],
        ordinary: Real,
        exceptional: impl FnOnce(&mut Self) -> Real,
    ) -> Real {
        let is_infinite = self.is_infinite(b);
        if self.is_never(is_infinite) {
            return ordinary;
        }
        let dividend = self.settle(|floats| floats.facts_of(a));
        let is_finite = self.is_finite(dividend);
        let (is_exceptional, exceptional) = (self.both(is_infinite, is_finite), exceptional(self));
        self.unless(is_exceptional, ordinary, exceptional)
    }

    fn if_negative(&mut self, x: Real, yes: f64, no: Real) -> Real {
        let (zero, yes) = (self.double(0.0), self.double(yes));
        let is_negative = self.compare(Relation::Less, x, zero);
        self.select(is_negative, yes, no)
    }

    /// `a % b`.
    pub fn remainder(&mut self, a: Real, b: Real) -> Real {
        let rest = self.reduced(a, b, Unary::Trunc);
        self.unless_by_infinity([a, b], rest, |_| a)
    }

    fn rem_euclid(&mut self, a: Real, b: Real) -> Real {
        let magnitude = self.unary(Unary::Abs, b);
        let rest = self.reduced(a, magnitude, Unary::Floor);
        self.unless_by_infinity([a, b], rest, |floats| floats.if_negative(a, f64::INFINITY, a))
    }

    fn div_euclid(&mut self, a: Real, b: Real) -> Real {
        let magnitude = self.unary(Unary::Abs, b);
        let quotient = self.binary(Binary::Div, a, magnitude);
        let floor = self.unary(Unary::Floor, quotient);
        let floor = self.unless_by_infinity([a, b], floor, |floats| floats.if_negative(a, -1.0, floor));
        let sign = self.push(Written::SignBit(b));
        self.binary(Binary::Mul, floor, sign)
    }
}
