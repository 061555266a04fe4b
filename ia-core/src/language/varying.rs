//! Integers that depend on a variable. Each is a node whose values are whole, with bounds.
//!
//! Comparisons and quotients are moved by a half. That changes no result, and keeps each step of the function
//! away from the values that occur, so that a box on which an integer is constant decides them.

use std::rc::Rc;

use super::integer::{Integer, IntegerType};
use super::interpreter::Interpreter;
use super::value::{Value, Varying};
use super::{Outcome, Term, unsupported};
use crate::float::Real;
use crate::graph::NodeId;
use crate::op::{Binary, Unary};

/// The most values that are followed one by one, for an operation that has no formula: those of a byte.
pub const MAX_CASES: i128 = 256;

/// Bounds that reach this are no bounds. It leaves room to add and to round to a double.
const UNBOUNDED: i128 = 1 << 120;

impl Varying {
    pub fn span(&self) -> i128 {
        self.greatest.saturating_sub(self.least)
    }

    fn limits(&self) -> &'static IntegerType {
        self.known_type.unwrap_or(IntegerType::DEFAULT)
    }

    /// As a value. One that can be only one number is that number.
    pub fn into_value(self) -> Value {
        if self.least == self.greatest {
            return Value::Integer(Integer { value: self.least, known_type: self.known_type });
        }
        Value::Varying(Rc::new(self))
    }
}

impl Interpreter {
    pub fn varying(&mut self, at: &Term, value: &Value) -> Outcome<Varying> {
        match *value {
            Value::Varying(ref varying) => Ok(**varying),
            Value::Integer(Integer { value, known_type }) => {
                Ok(Varying { node: self.whole_node(value), least: value, greatest: value, known_type })
            }
            _ => value.mismatch(at, "an integer"),
        }
    }

    fn whole_node(&mut self, value: i128) -> NodeId {
        self.floats.graph.rational(value.into())
    }

    pub fn select_integer(
        &mut self,
        at: &Term,
        condition: NodeId,
        yes: &Value,
        no: &Value,
    ) -> Outcome<Value> {
        if let (Value::Integer(a), Value::Integer(b)) = (yes, no)
            && a.value == b.value
        {
            return Ok(Value::Integer(Integer { known_type: a.known_type.or(b.known_type), ..*a }));
        }
        let (a, b) = (self.varying(at, yes)?, self.varying(at, no)?);
        let node =
            if a.node == b.node { a.node } else { self.floats.graph.select(condition, a.node, b.node) };
        let (least, greatest) = (a.least.min(b.least), a.greatest.max(b.greatest));
        Ok(Varying { node, least, greatest, known_type: a.known_type.or(b.known_type) }.into_value())
    }

    pub fn with_integer_type(
        &mut self,
        at: &Term,
        value: &Value,
        known: &'static IntegerType,
    ) -> Outcome<Value> {
        match value {
            Value::Integer(integer) => integer.with_type(at, known).map(Value::Integer),
            _ => {
                let varying = self.varying(at, value)?;
                self.without_overflow(at, Varying { known_type: Some(known), ..varying })
            }
        }
    }

    /// The condition `a < b`.
    pub fn is_less(&mut self, a: Varying, b: Varying) -> NodeId {
        if a.greatest < b.least || a.least >= b.greatest {
            return self.certain(a.greatest < b.least);
        }
        let graph = &mut self.floats.graph;
        let half = graph.ratio(1, 2);
        let (a, b) =
            if b.span() == 0 { (a.node, graph.sub(b.node, half)) } else { (graph.add(a.node, half), b.node) };
        graph.binary(Binary::Less, a, b)
    }

    pub fn fixed(&mut self, value: i128) -> Varying {
        Varying { node: self.whole_node(value), least: value, greatest: value, known_type: None }
    }

    /// `a + offset`, which need not fit its type.
    pub fn shifted(&mut self, a: Varying, offset: i128) -> Varying {
        let offset_node = self.whole_node(offset);
        let node = self.floats.graph.add(a.node, offset_node);
        Varying {
            node,
            least: a.least.saturating_add(offset),
            greatest: a.greatest.saturating_add(offset),
            ..a
        }
    }

    /// The condition `least <= a <= greatest`.
    pub fn is_within(&mut self, a: Varying, least: i128, greatest: i128) -> NodeId {
        let (least, greatest) = (self.fixed(least), self.fixed(greatest));
        let (is_below, is_above) = (self.is_less(a, least), self.is_less(greatest, a));
        let is_outside = self.floats.graph.or(is_below, is_above);
        self.floats.graph.not(is_outside)
    }

    pub fn compare_integers(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<NodeId> {
        let (a, b) = (self.varying(at, a)?, self.varying(at, b)?);
        let holds_or_fails = match symbol {
            "<" | ">=" => self.is_less(a, b),
            ">" | "<=" => self.is_less(b, a),
            _ => {
                let (is_below, is_above) = (self.is_less(a, b), self.is_less(b, a));
                self.floats.graph.or(is_below, is_above)
            }
        };
        Ok(if matches!(symbol, "<" | ">" | "!=") {
            holds_or_fails
        } else {
            self.floats.graph.not(holds_or_fails)
        })
    }

    /// Where it overflows, Rust panics or wraps, as it was built. So there it is not followed.
    fn without_overflow(&mut self, at: &Term, a: Varying) -> Outcome<Value> {
        let IntegerType { least, greatest, .. } = *a.limits();
        let (least, greatest) = (least.max(1 - UNBOUNDED), greatest.min(UNBOUNDED - 1));
        let fits = self.is_within(a, least, greatest);
        self.follow_only_where(at, fits, "an integer overflows")?;
        Ok(Varying {
            least: a.least.clamp(least, greatest),
            greatest: a.greatest.clamp(least, greatest),
            ..a
        }
        .into_value())
    }

    /// `a / b`, towards zero, where `b` is not zero.
    fn quotient(&mut self, a: Varying, b: Varying) -> Varying {
        let graph = &mut self.floats.graph;
        let half = graph.ratio(1, 2);
        let sign = if a.least >= 0 { graph.integer(1) } else { graph.unary(Unary::Sign, a.node) };
        let away = graph.mul(half, sign);
        let moved = graph.add(a.node, away);
        let ratio = graph.div(moved, b.node);
        let most = a.greatest.max(a.least.saturating_neg());
        let (least, greatest) = if b.least > 0 {
            (
                (a.least / b.least).min(a.least / b.greatest),
                (a.greatest / b.least).max(a.greatest / b.greatest),
            )
        } else {
            (-most, most)
        };
        Varying { node: graph.unary(Unary::Trunc, ratio), least, greatest, ..a }
    }

    /// `a` modulo a positive `modulus`, from `offset` up.
    fn reduced(&mut self, a: Varying, modulus: i128, offset: i128) -> Varying {
        let [modulus_node, offset_node] = [modulus, offset].map(|n| self.whole_node(n));
        let graph = &mut self.floats.graph;
        let half = graph.ratio(1, 2);
        let shift = graph.sub(half, offset_node);
        let moved = graph.add(a.node, shift);
        let ratio = graph.div(moved, modulus_node);
        let turns = graph.unary(Unary::Floor, ratio);
        let multiple = graph.mul(turns, modulus_node);
        Varying { node: graph.sub(a.node, multiple), least: offset, greatest: offset + (modulus - 1), ..a }
    }

    fn divided(&mut self, at: &Term, symbol: &str, a: Varying, b: Varying) -> Outcome<Varying> {
        let is_zero = self.is_within(b, 0, 0);
        let is_allowed = self.floats.graph.not(is_zero);
        self.require(at, is_allowed, "this divides an integer by zero")?;
        let quotient = self.quotient(a, b);
        if symbol == "/" {
            return Ok(quotient);
        }
        let multiple = self.floats.graph.mul(quotient.node, b.node);
        let most = b.greatest.max(b.least.saturating_neg()) - 1;
        let node = self.floats.graph.sub(a.node, multiple);
        Ok(Varying { node, least: a.least.clamp(-most, 0), greatest: a.greatest.clamp(0, most), ..a })
    }

    /// Applies an operator, or a method of one argument, to two integers.
    pub fn integer_operation(
        &mut self,
        at: &Term,
        symbol: &str,
        left: &Value,
        right: &Value,
    ) -> Outcome<Value> {
        if let (Value::Integer(a), Value::Integer(b)) = (left, right) {
            self.statement.truncations.note(at, symbol, *a, *b);
            return a.binary(at, symbol, *b).map(Value::Integer);
        }
        let (a, b) = (self.varying(at, left)?, self.varying(at, right)?);
        let a = Varying { known_type: a.known_type.or(b.known_type), ..a };
        let mut by = |op, least, greatest| Varying {
            node: self.floats.graph.binary(op, a.node, b.node),
            least,
            greatest,
            ..a
        };
        let result = match symbol {
            "+" => by(Binary::Add, a.least.saturating_add(b.least), a.greatest.saturating_add(b.greatest)),
            "-" => by(Binary::Sub, a.least.saturating_sub(b.greatest), a.greatest.saturating_sub(b.least)),
            "*" => {
                let corners =
                    [a.least, a.greatest].map(|x| [b.least, b.greatest].map(|y| x.saturating_mul(y)));
                let corners = corners.as_flattened().iter().copied();
                by(
                    Binary::Mul,
                    corners.clone().fold(i128::MAX, i128::min),
                    corners.fold(i128::MIN, i128::max),
                )
            }
            "min" => by(Binary::Min, a.least.min(b.least), a.greatest.min(b.greatest)),
            "max" => by(Binary::Max, a.least.max(b.least), a.greatest.max(b.greatest)),
            "saturating_sub" if a.known_type.is_some_and(|known| known.least == 0) => {
                let difference = by(Binary::Sub, a.least - b.greatest, a.greatest - b.least).into_value();
                return self.integer_operation(at, "max", &difference, &Value::Integer(Integer::untyped(0)));
            }
            "/" | "%" => self.divided(at, symbol, a, b)?,
            "rem_euclid" if b.span() == 0 && b.least > 0 => self.reduced(a, b.least, 0),
            "&" if b.span() == 0 && (0..UNBOUNDED).contains(&b.least) && (b.least + 1).count_ones() == 1 => {
                self.reduced(a, b.least + 1, 0)
            }
            _ => {
                return self.forking(at, &|run| {
                    let (a, b) = (run.one_integer(at, left)?, run.one_integer(at, right)?);
                    a.binary(at, symbol, b).map(Value::Integer)
                });
            }
        };
        self.without_overflow(at, result)
    }

    /// The value that it has here, by [`decide`](Self::decide).
    pub fn one_integer(&mut self, at: &Term, value: &Value) -> Outcome<Integer> {
        let Value::Varying(varying) = value else { return value.integer(at) };
        if varying.span() >= MAX_CASES {
            let message = format!(
                "this integer depends on a variable, and may have more than {MAX_CASES} values: bound it with `min` \
                 or `clamp`, or compute in floats"
            );
            return unsupported(at, message);
        }
        self.bisect(**varying)
    }

    /// The same, however many values it may have.
    pub fn bisect(&mut self, mut a: Varying) -> Outcome<Integer> {
        while a.span() > 0 {
            let upper_half = self.fixed(a.least + a.span() / 2 + 1);
            let is_lower = self.is_less(a, upper_half);
            if self.decide(is_lower)? {
                a.greatest = upper_half.least - 1;
            } else {
                a.least = upper_half.least;
            }
        }
        Ok(Integer { value: a.least, known_type: a.known_type })
    }

    /// `integer as target`, which keeps the low bits.
    pub fn cast_integer(&mut self, at: &Term, value: &Value, target: &'static IntegerType) -> Outcome<Value> {
        if let Value::Integer(integer) = value {
            return integer.cast(at, target).map(Value::Integer);
        }
        let a = Varying { known_type: Some(target), ..self.varying(at, value)? };
        match target.modulus().filter(|_| !target.holds(a.least) || !target.holds(a.greatest)) {
            Some(modulus) => {
                // Far from the limits, the reduction would lose more to rounding than it is worth.
                let (fits, wrapped) = (
                    self.is_within(a, target.least, target.greatest),
                    self.reduced(a, modulus, target.least),
                );
                Ok(Varying { node: self.floats.graph.select(fits, a.node, wrapped.node), ..wrapped }
                    .into_value())
            }
            None => self.without_overflow(at, a),
        }
    }

    /// `float as target`, which rounds towards zero, saturates, and makes NaN zero.
    pub fn cast_float(&mut self, at: &Term, x: Real, target: &'static IntegerType) -> Outcome<Value> {
        let floats = &mut self.floats;
        let [least, greatest, zero] = [target.least, target.greatest, 0].map(|n| floats.rational(n.into()));
        let whole = floats.unary(Unary::Trunc, x);
        let raised = floats.binary(Binary::Max, whole, least);
        let (saturated, is_nan) = (floats.binary(Binary::Min, raised, greatest), floats.is_nan(x));
        let result = floats.select(is_nan, zero, saturated);
        let node = floats.node(result);
        if let Some(value) =
            floats.graph.as_rational(node).and_then(|exact| i128::try_from(exact.trunc()).ok())
        {
            return Ok(Value::Integer(Integer { value, known_type: Some(target) }));
        }
        let range = self.range_anywhere(node);
        let (least, greatest) = if range.is_empty() {
            (target.least, target.greatest)
        } else {
            (
                (range.inf().ceil() as i128).max(target.least),
                (range.sup().floor() as i128).min(target.greatest),
            )
        };
        self.without_overflow(at, Varying { node, least, greatest, known_type: Some(target) })
    }

    /// `condition as target`.
    pub fn cast_truth(
        &mut self,
        at: &Term,
        condition: NodeId,
        target: &'static IntegerType,
    ) -> Outcome<Value> {
        let [one, zero] = [1, 0].map(|value| Value::Integer(Integer { value, known_type: Some(target) }));
        self.select(at, condition, &one, &zero)
    }
}
