//! The sign bit, which a zero and an infinity have too.

use super::class::{Answer, InputZeros, Question};
use super::{Floats, Real, Written};
use crate::graph::NodeId;
use crate::op::{Binary, SignRule, Unary};

impl Floats {
    /// The condition under which its sign bit is set. Where that cannot be known, it is not decided.
    pub fn is_sign_negative(&mut self, x: Real) -> NodeId {
        self.settle(|floats| floats.sign_bit_is_set(x))
    }

    fn sign_bit_is_set(&mut self, x: Real) -> Answer<NodeId> {
        let (is_nan, is_negative) = (self.facts_of(x)?.is_nan, self.is_negative(x, InputZeros::Either)?);
        let unknown = self.unknown_sign(x);
        Ok(self.choose(is_nan, unknown, is_negative))
    }

    fn unknown_sign(&mut self, x: Real) -> NodeId {
        *self.unknown_signs.entry(x).or_insert_with(|| self.graph.undecided())
    }

    /// -1 below zero, and 1 from there on.
    pub(super) fn sign_of_real(&mut self, value: NodeId) -> NodeId {
        let is_negative = self.is_below(value, 0);
        self.minus_one_if(is_negative)
    }

    fn minus_one_if(&mut self, is_negative: NodeId) -> NodeId {
        let [minus_one, one] = [-1, 1].map(|n| self.graph.integer(n));
        self.graph.select(is_negative, minus_one, one)
    }

    /// The value of [`Written::SignBit`].
    pub(super) fn sign_bit(&mut self, x: Real) -> Answer<NodeId> {
        let (facts, is_set) = (self.facts_of(x)?, self.sign_bit_is_set(x)?);
        let (is_zero, is_signed) = (self.is_zero(x)?, self.sign_at_extremes(x, InputZeros::Either)?);
        let is_negative_zero = self.both(is_zero, is_signed);
        let (is_finite, is_plain) = (self.is_finite(facts), self.graph.not(is_negative_zero));
        let is_ordinary = self.both(is_finite, is_plain);
        let (ordinary, exceptional) = (self.sign_of_real(facts.value), self.minus_one_if(is_set));
        Ok(self.graph.guard(is_ordinary, ordinary, exceptional))
    }

    /// Whether it is zero, where it is finite.
    fn is_zero(&mut self, x: Real) -> Answer<NodeId> {
        let value = self.facts_of(x)?.value;
        Ok(if self.may_equal(x, 0) { self.equals(value, 0) } else { self.truth(false) })
    }

    /// Whether its sign bit is set, where it is not NaN.
    pub(super) fn is_negative(&mut self, x: Real, zeros: InputZeros) -> Answer<NodeId> {
        let (facts, at_extremes) = (self.facts_of(x)?, self.sign_at_extremes(x, zeros)?);
        let is_below_zero =
            if self.survey(x).range.inf() < 0.0 { self.is_below(facts.value, 0) } else { self.truth(false) };
        let is_zero = self.is_zero(x)?;
        let is_negative_zero = self.both(is_zero, at_extremes);
        let where_finite = self.either(is_below_zero, is_negative_zero);
        Ok(self.choose(facts.is_infinite, at_extremes, where_finite))
    }

    /// The same, where it is zero or infinite.
    pub(super) fn sign_at_extremes(&mut self, x: Real, zeros: InputZeros) -> Answer<NodeId> {
        let question = Question::Sign(x, zeros);
        self.signs.get(&question).copied().ok_or(question)
    }

    pub(super) fn derive_sign(&mut self, x: Real, zeros: InputZeros) -> Answer<NodeId> {
        if !self.may_equal(x, 0) && !self.survey(x).may_be_infinite {
            return Ok(self.truth(false));
        }
        Ok(match self.written(x) {
            Written::Input(_) if zeros == InputZeros::Either => self.unknown_sign(x),
            Written::Input(_)
            | Written::Exact(_)
            | Written::Infinity
            | Written::Nan
            | Written::SignBit(_) => self.truth(false),
            Written::Unary(op, a) => match op.in_rust().extension().sign {
                SignRule::Positive => self.truth(false),
                SignRule::OfArgument => self.is_negative(a, zeros)?,
                SignRule::Opposite => {
                    let own = self.sign_at_extremes(a, zeros)?;
                    self.graph.not(own)
                }
                SignRule::NegativeAtPole => {
                    let (argument, is_zero) = (self.facts_of(a)?, self.is_zero(a)?);
                    let is_finite = self.is_finite(argument);
                    self.both(is_finite, is_zero)
                }
            },
            Written::Powi(_, n) if n % 2 == 0 => self.truth(false),
            Written::Powi(a, _) => self.sign_at_extremes(a, zeros)?,
            Written::Remainder { dividend, .. } => self.is_negative(dividend, zeros)?,
            Written::Binary(op, a, b) => self.binary_sign(x, op, [a, b], zeros)?,
            Written::Select(condition, a, b) | Written::Guard(condition, a, b) => {
                let (yes, no) = (self.sign_at_extremes(a, zeros)?, self.sign_at_extremes(b, zeros)?);
                self.choose(condition, yes, no)
            }
        })
    }

    fn binary_sign(
        &mut self,
        result: Real,
        op: Binary,
        [a, b]: [Real; 2],
        zeros: InputZeros,
    ) -> Answer<NodeId> {
        Ok(match op {
            Binary::Add | Binary::Sub => self.sign_of_sum(op, [a, b], zeros)?,
            Binary::Min | Binary::Max => self.sign_of_extreme(result, op, [a, b], zeros)?,
            Binary::Mul | Binary::Div if a == b => self.truth(false),
            Binary::Mul | Binary::Div => {
                let (left, right) = (self.is_negative(a, zeros)?, self.is_negative(b, zeros)?);
                self.differ(left, right)
            }
            Binary::Atan2 => self.is_negative(a, zeros)?,
            Binary::Pow => {
                let (is_negative, is_odd) = (self.is_negative(a, zeros)?, self.is_odd(b)?);
                self.both(is_odd, is_negative)
            }
            Binary::Hypot | Binary::Less | Binary::LessEq | Binary::Meet => self.truth(false),
        })
    }

    fn is_odd(&mut self, x: Real) -> Answer<NodeId> {
        let (facts, two) = (self.facts_of(x)?, self.graph.integer(2));
        let half = self.graph.div(facts.value, two);
        let pairs = self.graph.unary(Unary::Floor, half);
        let even = self.graph.mul(two, pairs);
        let rest = self.graph.sub(facts.value, even);
        let (is_finite, is_one_left) = (self.is_finite(facts), self.equals(rest, 1));
        Ok(self.both(is_finite, is_one_left))
    }

    /// An infinite sum has the sign of its infinite term. A sum is `-0.0` only if both its terms are.
    fn sign_of_sum(&mut self, op: Binary, [a, b]: [Real; 2], zeros: InputZeros) -> Answer<NodeId> {
        let (left, mut right) = (self.sign_at_extremes(a, zeros)?, self.sign_at_extremes(b, zeros)?);
        if op == Binary::Sub {
            right = self.graph.not(right);
        }
        let (is_left_zero, is_right_zero) = (self.is_zero(a)?, self.is_zero(b)?);
        let (are_zero, are_negative) = (self.both(is_left_zero, is_right_zero), self.both(left, right));
        let of_zero = self.both(are_zero, are_negative);
        let (is_left_infinite, is_right_infinite) =
            (self.facts_of(a)?.is_infinite, self.facts_of(b)?.is_infinite);
        let of_rest = self.choose(is_right_infinite, right, of_zero);
        Ok(self.choose(is_left_infinite, left, of_rest))
    }

    /// Between `0.0` and `-0.0`, Rust's `min` and `max` may give either.
    fn sign_of_extreme(
        &mut self,
        result: Real,
        op: Binary,
        [a, b]: [Real; 2],
        zeros: InputZeros,
    ) -> Answer<NodeId> {
        let (left, right) = (self.is_negative(a, zeros)?, self.is_negative(b, zeros)?);
        let by_order = if op == Binary::Max { self.both(left, right) } else { self.either(left, right) };
        let (are_equal, are_opposite) =
            (self.comparison(super::Relation::Equal, a, b)?.value, self.differ(left, right));
        let (is_tie, unknown) = (self.both(are_equal, are_opposite), self.unknown_sign(result));
        let of_numbers = self.choose(is_tie, unknown, by_order);
        let (is_left_nan, is_right_nan) = (self.facts_of(a)?.is_nan, self.facts_of(b)?.is_nan);
        let of_rest = self.choose(is_right_nan, left, of_numbers);
        Ok(self.choose(is_left_nan, right, of_rest))
    }
}
