//! Numbers as a double plus a small interval, which sums, products and quotients keep to about 30 digits.
//!
//! Over a long integration, the rounding errors in the first terms of each step outweigh all others.

use ia_core::Interval;
use ia_core::op::{Binary, Unary};
use ia_core::rational::{self, Rational};
use rustc_hash::FxHashMap;

use crate::numbers::evaluator::{Arithmetic, Intervals};
use crate::numbers::rounding::{plus_minus, product_error, sum_error};

/// Some number in `head + tail`.
#[derive(Clone, Copy, Debug)]
pub struct Split {
    pub head: f64,
    pub tail: Interval,
}

impl From<Interval> for Split {
    fn from(x: Interval) -> Self {
        Self::new(x.mid(), x - x.mid())
    }
}

impl From<f64> for Split {
    fn from(x: f64) -> Self {
        Self::new(x, Interval::ZERO)
    }
}

impl Split {
    fn new(head: f64, tail: Interval) -> Self {
        if head.is_finite() { Self { head, tail } } else { Self { head: 0.0, tail: Interval::ENTIRE } }
    }

    fn enclosure(self) -> Interval {
        self.head + self.tail
    }

    fn negated(self) -> Self {
        Self { head: -self.head, tail: -self.tail }
    }

    pub fn plus(self, other: Self) -> Self {
        Self::new(self.head + other.head, self.tail + other.tail + sum_error(self.head, other.head))
    }

    pub fn minus(self, other: Self) -> Self {
        self.plus(other.negated())
    }

    pub fn times(self, other: Self) -> Self {
        let (error, doubt) = product_error(self.head, other.head);
        let cross = self.head * other.tail + self.tail * other.enclosure();
        Self::new(self.head * other.head, cross + (error + plus_minus(doubt)))
    }

    fn over(self, other: Self) -> Self {
        let quotient = self.head / other.head;
        Self::new(quotient, self.minus(other.times(quotient.into())).enclosure() / other.enclosure())
    }
}

/// Runs expressions on [`Split`] numbers. Other operations than the four are as precise as on intervals.
#[derive(Default)]
pub struct Splits {
    constants: FxHashMap<Rational, Split>,
}

impl Arithmetic for Splits {
    type Number = Split;

    fn rational(&mut self, value: &Rational, enclosure: Interval) -> Split {
        if enclosure.is_singleton() {
            return enclosure.into();
        }
        let head = enclosure.mid();
        let split = || {
            rational::from_f64(head)
                .map_or(enclosure.into(), |exact| Split::new(head, rational::enclose(&(value - exact))))
        };
        *self.constants.entry(value.clone()).or_insert_with(split)
    }

    fn pi(&mut self) -> Split {
        Interval::PI.into()
    }

    fn unary(&mut self, op: Unary, a: &Split) -> Split {
        if op == Unary::Neg { a.negated() } else { op.range(a.enclosure()).into() }
    }

    fn binary(&mut self, op: Binary, a: &Split, b: &Split) -> Split {
        match op {
            Binary::Add => a.plus(*b),
            Binary::Sub => a.minus(*b),
            Binary::Mul => a.times(*b),
            Binary::Div => a.over(*b),
            _ => op.range(a.enclosure(), b.enclosure()).into(),
        }
    }

    fn powi(&mut self, a: &Split, n: u32) -> Split {
        (0..n.ilog2()).rev().fold(*a, |power, bit| {
            if n >> bit & 1 == 1 { power.times(power).times(*a) } else { power.times(power) }
        })
    }

    fn select(&mut self, condition: &Split, yes: &Split, no: &Split) -> Split {
        Intervals.select(&condition.enclosure(), &yes.enclosure(), &no.enclosure()).into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thirty_digits_hold_the_exact_result() {
        let exact = |x: f64| rational::from_f64(x).unwrap();
        let mut splits = Splits::default();
        for k in 1..500_i64 {
            let [a, b] = [(k * k - 777, 7), (3 * k + 1, 1000_u64)]
                .map(|(top, bottom)| Rational::from_parts(top.into(), bottom.into()));
            let [x, y] = [&a, &b].map(|value| splits.rational(value, rational::enclose(value)));
            let (found, value) = (
                splits.powi(&x, 5).minus(y).over(x.times(y).plus(1e4.into())),
                (a.pow(5) - &b) / (a * b + exact(1e4)),
            );
            assert!(rational::enclose(&(value - exact(found.head))).is_subset(found.tail));
            assert!(found.tail.width() <= 1e-29 * found.head.abs());
        }
    }
}
