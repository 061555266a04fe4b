//! What IEEE 754 gives for each operation, case by case, where an operand or the result is no real number.

use super::class::Class::{self, Finite, Infinite, Nan};
use super::class::{Answer, Facts, InputZeros};
use super::{Floats, Real, Relation};
use crate::graph::NodeId;
use crate::op::{Binary, Extension, Limit, Unary};

impl Floats {
    /// The condition under which the finite `value` of `x` is this number.
    fn is_at(&mut self, x: Real, value: NodeId, number: i64) -> NodeId {
        if self.may_equal(x, number) { self.equals(value, number) } else { self.truth(false) }
    }

    fn is_under(&mut self, x: Real, value: NodeId, bound: i64) -> NodeId {
        if self.survey(x).range.inf() < bound as f64 {
            self.is_below(value, bound)
        } else {
            self.truth(false)
        }
    }

    /// The sign that a pole or an angle takes from `x`. An input is a real number, whose zero is `0.0`.
    fn is_negative_operand(&mut self, x: Real) -> Answer<NodeId> {
        self.is_negative(x, InputZeros::Positive)
    }

    fn quarters_of_pi(&mut self, count: i64) -> NodeId {
        let (pi, share) = (self.graph.pi(), self.graph.ratio(count, 4));
        if count == 0 { share } else { self.graph.mul(share, pi) }
    }

    fn limit(&mut self, limit: Limit) -> Facts {
        match limit {
            Limit::Nan => self.nan(),
            Limit::Infinite => self.infinite(),
            Limit::Whole(value) => self.whole(value),
            Limit::RightAngles(count) => {
                let angle = self.quarters_of_pi(2 * count);
                self.finite(angle)
            }
        }
    }

    pub(super) fn unary_case(&mut self, op: Unary, x: Real, class: Class) -> Answer<Facts> {
        let Extension { least, greatest, poles, limits, .. } = op.in_rust().extension();
        Ok(match class {
            Nan => self.nan(),
            Infinite => {
                let is_negative = self.is_negative_operand(x)?;
                let [below, above] = limits.map(|limit| self.limit(limit));
                self.choose_facts(is_negative, below, above)
            }
            Finite(value) => {
                let never = self.truth(false);
                let is_low = least.map_or(never, |least| self.is_under(x, value, least));
                let is_high = greatest.map_or(never, |greatest| self.is_above(value, greatest));
                let is_infinite = poles.iter().fold(never, |any, &pole| {
                    let is_pole = self.is_at(x, value, pole);
                    self.either(any, is_pole)
                });
                Facts {
                    is_nan: self.either(is_low, is_high),
                    is_infinite,
                    value: self.graph.unary(op, value),
                }
            }
        })
    }

    pub(super) fn powi_case(&mut self, x: Real, class: Class, n: i32) -> Facts {
        match class {
            Finite(value) => {
                let is_infinite = if n < 0 { self.is_at(x, value, 0) } else { self.truth(false) };
                Facts { is_nan: self.truth(false), is_infinite, value: self.graph.powi(value, n) }
            }
            _ if n == 0 => self.whole(1),
            Nan => self.nan(),
            Infinite if n > 0 => self.infinite(),
            Infinite => self.whole(0),
        }
    }

    pub(super) fn binary_case(
        &mut self,
        op: Binary,
        operands: [Real; 2],
        classes: [Class; 2],
    ) -> Answer<Facts> {
        let [a, b] = operands;
        let (nan, infinite) = (self.nan(), self.infinite());
        Ok(match (op, classes) {
            (Binary::Min | Binary::Max, _) => self.extreme_case(op, operands, classes)?,
            (Binary::Pow, _) => self.power_case(operands, classes)?,
            (Binary::Hypot, [Infinite, _] | [_, Infinite]) => infinite,
            (_, [Nan, _] | [_, Nan]) => nan,
            (Binary::Atan2, _) => self.angle_case(operands, classes)?,
            (Binary::Div, [Finite(x), Finite(y)]) => {
                let (is_top_zero, is_bottom_zero) = (self.is_at(a, x, 0), self.is_at(b, y, 0));
                let by_zero = self.choose_facts(is_top_zero, nan, infinite);
                let is_nan = self.both(is_bottom_zero, by_zero.is_nan);
                let is_infinite = self.both(is_bottom_zero, by_zero.is_infinite);
                Facts { is_nan, is_infinite, value: self.graph.div(x, y) }
            }
            (_, [Finite(x), Finite(y)]) => {
                let value = self.graph.binary(op, x, y);
                self.finite(value)
            }
            (Binary::Add | Binary::Sub, [Infinite, Infinite]) => {
                let (left, right) = (self.is_negative_operand(a)?, self.is_negative_operand(b)?);
                let are_opposite = self.differ(left, right);
                let (opposite, alike) = if op == Binary::Add { (nan, infinite) } else { (infinite, nan) };
                self.choose_facts(are_opposite, opposite, alike)
            }
            (Binary::Mul, [Finite(value), Infinite] | [Infinite, Finite(value)]) => {
                let factor = if matches!(classes[0], Finite(_)) { a } else { b };
                let is_zero = self.is_at(factor, value, 0);
                self.choose_facts(is_zero, nan, infinite)
            }
            (Binary::Div, [Finite(_), Infinite]) => self.whole(0),
            (Binary::Div, [Infinite, Infinite]) => nan,
            _ => infinite,
        })
    }

    /// `min` and `max` drop a NaN, and an infinity on the far side.
    fn extreme_case(&mut self, op: Binary, [a, b]: [Real; 2], classes: [Class; 2]) -> Answer<Facts> {
        let infinite = self.infinite();
        Ok(match classes {
            [Finite(x), Finite(y)] => {
                let value = self.graph.binary(op, x, y);
                self.finite(value)
            }
            [Finite(value), Nan] | [Nan, Finite(value)] => self.finite(value),
            [Finite(value), Infinite] | [Infinite, Finite(value)] => {
                let is_negative =
                    self.is_negative_operand(if matches!(classes[0], Infinite) { a } else { b })?;
                let kept = self.finite(value);
                let (below, above) = if op == Binary::Max { (kept, infinite) } else { (infinite, kept) };
                self.choose_facts(is_negative, below, above)
            }
            [Nan, Nan] => self.nan(),
            _ => infinite,
        })
    }

    /// `x⁰` and `1ʸ` are 1 even for a NaN.
    fn power_case(&mut self, [base, exponent]: [Real; 2], classes: [Class; 2]) -> Answer<Facts> {
        let (nan, infinite, zero, one) = (self.nan(), self.infinite(), self.whole(0), self.whole(1));
        let (is_one, otherwise) = match classes {
            [Finite(x), Finite(y)] => {
                let (is_negative, floor) = (self.is_under(base, x, 0), self.graph.unary(Unary::Floor, y));
                let is_fraction = self.graph.binary(Binary::Less, floor, y);
                let (is_zero, is_inverse) = (self.is_at(base, x, 0), self.is_under(exponent, y, 0));
                return Ok(Facts {
                    is_nan: self.both(is_negative, is_fraction),
                    is_infinite: self.both(is_zero, is_inverse),
                    value: self.graph.binary(Binary::Pow, x, y),
                });
            }
            [Nan, Finite(y)] => (self.is_at(exponent, y, 0), nan),
            [Finite(x), Nan] => (self.is_at(base, x, 1), nan),
            [Nan, _] | [_, Nan] => return Ok(nan),
            [Infinite, Finite(y)] => {
                let is_inverse = self.is_under(exponent, y, 0);
                (self.is_at(exponent, y, 0), self.choose_facts(is_inverse, zero, infinite))
            }
            [Finite(x), Infinite] => {
                let (magnitude, is_inverse) =
                    (self.graph.unary(Unary::Abs, x), self.is_negative_operand(exponent)?);
                let is_large = self.is_above(magnitude, 1);
                let grows = self.differ(is_large, is_inverse);
                (self.equals(magnitude, 1), self.choose_facts(grows, infinite, zero))
            }
            [Infinite, Infinite] => {
                let is_inverse = self.is_negative_operand(exponent)?;
                return Ok(self.choose_facts(is_inverse, zero, infinite));
            }
        };
        Ok(self.choose_facts(is_one, one, otherwise))
    }

    /// `y.atan2(x)` has a value at the origin, and is -π to the left of it if `y` is `-0.0`.
    fn angle_case(&mut self, [y, x]: [Real; 2], classes: [Class; 2]) -> Answer<Facts> {
        let (is_down, is_left) = (self.is_negative_operand(y)?, self.is_negative_operand(x)?);
        let (left, right) = match classes {
            [Infinite, Infinite] => (3, 1),
            [Infinite, _] => (2, 2),
            _ => (4, 0),
        };
        let (left, right) = (self.quarters_of_pi(left), self.quarters_of_pi(right));
        let upward = self.choose(is_left, left, right);
        let downward = self.graph.neg(upward);
        let on_axis = self.choose(is_down, downward, upward);
        let [Finite(ordinate), Finite(abscissa)] = classes else { return Ok(self.finite(on_axis)) };

        let (is_level, is_central) = (self.is_at(y, ordinate, 0), self.is_at(x, abscissa, 0));
        let is_negative_zero = self.sign_at_extremes(y, InputZeros::Positive)?;
        let is_behind = self.is_under(x, abscissa, 0);
        let is_below_cut = self.both(is_negative_zero, is_behind);
        let is_special = self.either(is_central, is_below_cut);
        let is_exceptional = self.both(is_level, is_special);
        let is_ordinary = self.graph.not(is_exceptional);
        let angle = self.graph.binary(Binary::Atan2, ordinate, abscissa);
        let value = self.graph.guard(is_ordinary, angle, on_axis);
        Ok(self.finite(value))
    }

    /// The truth of a comparison, as a finite value.
    pub(super) fn comparison(&mut self, relation: Relation, a: Real, b: Real) -> Answer<Facts> {
        self.by_classes(a, b, |floats, classes| {
            let holds = floats.comparison_case(relation, [a, b], classes)?;
            Ok(floats.finite(holds))
        })
    }

    fn comparison_case(
        &mut self,
        relation: Relation,
        [a, b]: [Real; 2],
        classes: [Class; 2],
    ) -> Answer<NodeId> {
        Ok(match (classes, relation) {
            ([Nan, _] | [_, Nan], _) => self.truth(relation == Relation::Unequal),
            ([Finite(x), Finite(y)], Relation::Less) => self.graph.binary(Binary::Less, x, y),
            ([Finite(x), Finite(y)], Relation::LessEq) => self.graph.binary(Binary::LessEq, x, y),
            ([Finite(x), Finite(y)], Relation::Equal) => self.graph.equal(x, y),
            ([Finite(x), Finite(y)], Relation::Unequal) => self.graph.unequal(x, y),
            ([Infinite, Infinite], _) => {
                let (is_left_low, is_right_low) =
                    (self.is_negative_operand(a)?, self.is_negative_operand(b)?);
                let is_right_high = self.graph.not(is_right_low);
                match relation {
                    Relation::Less => self.both(is_left_low, is_right_high),
                    Relation::LessEq => self.either(is_left_low, is_right_high),
                    Relation::Equal => self.differ(is_left_low, is_right_high),
                    Relation::Unequal => self.differ(is_left_low, is_right_low),
                }
            }
            (_, Relation::Equal | Relation::Unequal) => self.truth(relation == Relation::Unequal),
            ([Infinite, Finite(_)], _) => self.is_negative_operand(a)?,
            ([Finite(_), Infinite], _) => {
                let is_low = self.is_negative_operand(b)?;
                self.graph.not(is_low)
            }
        })
    }
}
