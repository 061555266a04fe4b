//! What a float can be anywhere in space, as far as its form shows. Most are plainly finite, as
//! `(x * x + 1.0).sqrt()` is, and then need no conditions.

use super::{Floats, Real, Written};
use crate::Interval;
use crate::graph::Node;
use crate::interval::{between, rational};
use crate::op::{Binary, Regularity, Unary};

#[derive(Clone, Copy, Debug)]
pub(super) struct Survey {
    /// Holds its finite values.
    pub range: Interval,
    pub may_be_nan: bool,
    pub may_be_infinite: bool,
}

impl Survey {
    const ANYTHING: Self = Self { range: Interval::ENTIRE, may_be_nan: true, may_be_infinite: true };

    fn finite(range: Interval) -> Self {
        Self { range, may_be_nan: false, may_be_infinite: false }
    }

    pub fn is_finite(self) -> bool {
        !self.may_be_nan && !self.may_be_infinite
    }

    fn either(self, other: Self) -> Self {
        Self {
            range: self.range.hull(other.range),
            may_be_nan: self.may_be_nan || other.may_be_nan,
            may_be_infinite: self.may_be_infinite || other.may_be_infinite,
        }
    }

    fn unary(self, op: Unary) -> Self {
        if self.may_be_infinite {
            return Self { range: op.range(Interval::ENTIRE), ..Self::ANYTHING };
        }
        let is_defined = self.range.is_empty() || op.regularity(self.range) >= Regularity::Defined;
        Self {
            range: op.range(self.range),
            may_be_nan: self.may_be_nan || !is_defined,
            may_be_infinite: !is_defined && !op.in_rust().extension().poles.is_empty(),
        }
    }

    fn powi(self, n: i32) -> Self {
        match n {
            0 => Self::finite(Interval::ONE),
            _ if self.may_be_infinite => Self::ANYTHING,
            _ => {
                Self { range: self.range.powi(n), may_be_infinite: n < 0 && self.range.contains(0.0), ..self }
            }
        }
    }

    fn binary(self, op: Binary, other: Self) -> Self {
        let joint = self.either(other);
        match op {
            Binary::Min | Binary::Max if !joint.is_finite() => {
                Self { may_be_nan: self.may_be_nan && other.may_be_nan, ..joint }
            }
            _ if joint.may_be_infinite || (op == Binary::Pow && joint.may_be_nan) => Self::ANYTHING,
            _ if self.range.is_empty() || other.range.is_empty() => Self { range: Interval::EMPTY, ..joint },
            Binary::Atan2 => Self { range: Interval::PI.hull(-Interval::PI), ..joint },
            _ if op.regularity(self.range, other.range) >= Regularity::Defined => {
                Self { range: op.range(self.range, other.range), ..joint }
            }
            _ => Self { range: op.range(self.range, other.range), ..Self::ANYTHING },
        }
    }
}

impl Floats {
    pub(super) fn survey(&mut self, x: Real) -> Survey {
        // Operands are older than their users, so one pass in order finds them ready.
        while self.surveys.len() <= x.0 as usize {
            let next = self.survey_of(self.written(Real(self.surveys.len() as u32)));
            self.surveys.push(next);
        }
        self.surveys[x.0 as usize]
    }

    fn survey_of(&self, written: Written) -> Survey {
        let of = |operand: Real| self.surveys[operand.0 as usize];
        let nothing = Survey::finite(Interval::EMPTY);
        match written {
            Written::Input(_) => Survey::finite(Interval::ENTIRE),
            Written::Exact(node) if self.graph.node(node) == Node::Pi => Survey::finite(Interval::PI),
            Written::Exact(node) => {
                Survey::finite(self.graph.as_rational(node).map_or(Interval::ENTIRE, rational::enclose))
            }
            Written::Infinity => Survey { may_be_infinite: true, ..nothing },
            Written::Nan => Survey { may_be_nan: true, ..nothing },
            Written::Unary(op, a) => of(a).unary(op),
            Written::Binary(Binary::Mul, a, b) if a == b => of(a).powi(2),
            Written::Binary(op, a, b) => of(a).binary(op, of(b)),
            Written::Powi(a, n) => of(a).powi(n),
            Written::Select(_, a, b) | Written::Guard(_, a, b) => of(a).either(of(b)),
            Written::SignBit(_) => Survey::finite(between(-1.0, 1.0)),
            Written::Remainder { value, .. } => of(value),
        }
    }

    /// Whether it may be this finite number somewhere.
    pub(super) fn may_equal(&mut self, x: Real, number: i64) -> bool {
        self.survey(x).range.contains(number as f64)
    }
}
