//! Operators, casts, and the methods of numbers.

use super::integer::{self, Integer};
use super::interpreter::Interpreter;
use super::value::{Shape, Value};
use super::{Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::InvalidInput;
use crate::float::{Real, Relation, is_float_method};
use crate::graph::NodeId;
use crate::interval::rational;
use crate::op::{Binary, Unary};

/// Whether numbers have a method of this name.
pub fn is_number_method(name: &str) -> bool {
    is_float_method(name) || integer::METHODS.contains(&name)
}

impl Interpreter {
    pub fn chain(&mut self, first: &Term, operators: &[Term]) -> Outcome<Value> {
        let mut value = self.operand(first)?;
        for operator in operators {
            let right = &operator.parts[0];
            value = if matches!(&*operator.text, "&&" | "||") {
                let (left, decisive) = (value.truth(operator)?, &*operator.text == "||");
                self.either(operator, left, |run, holds| {
                    if holds == decisive { Ok(run.truth(holds)) } else { run.operand(right) }
                })?
            } else {
                let right = self.operand(right)?;
                self.operator(operator, &operator.text, &value, &right)?
            };
        }
        Ok(value)
    }

    pub fn operator(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<Value> {
        if matches!(symbol, "<" | "<=" | ">" | ">=" | "==" | "!=") {
            return self.compare(at, symbol, a, b).map(Value::Truth);
        }
        let g = &mut self.floats.graph;
        let (a, b) = match (a, b, symbol) {
            (Value::Integer(a), Value::Integer(b), _) => {
                self.statement.truncations.note(at, symbol, *a, *b);
                return a.binary(at, symbol, *b).map(Value::Integer);
            }
            (Value::Truth(a), Value::Truth(b), "&") => {
                return Ok(Value::Truth(g.binary(Binary::Min, *a, *b)));
            }
            (Value::Truth(a), Value::Truth(b), "|") => {
                return Ok(Value::Truth(g.binary(Binary::Max, *a, *b)));
            }
            (Value::Truth(_), Value::Truth(_), "^") => return self.operator(at, "!=", a, b),
            // `x ^ 2` is refused for its operator, not for its integer.
            (Value::Real(a), _, "^") => (*a, *a),
            _ => (a.real(at)?, b.real(at)?),
        };
        let real = match symbol {
            "+" => self.floats.binary(Binary::Add, a, b),
            "-" => self.floats.binary(Binary::Sub, a, b),
            "*" => self.floats.binary(Binary::Mul, a, b),
            "/" => self.floats.binary(Binary::Div, a, b),
            "%" => self.floats.remainder(a, b),
            _ => {
                return unsupported(
                    at,
                    format!("`{symbol}` does not apply to `f64`: a power is `x.powi(2)`"),
                );
            }
        };
        self.real_result(at, real)
    }

    /// Charges for the exact arithmetic behind a long constant.
    fn real_result(&mut self, at: &Term, real: Real) -> Outcome<Value> {
        let bits = self.floats.graph.as_rational(self.floats.node(real)).map_or(0, rational::bit_size);
        self.spend(at, bits / 16).map(|()| Value::Real(real))
    }

    fn compare(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<NodeId> {
        let (a, b) = match (a, b) {
            (Value::Integer(a), Value::Integer(b)) => (self.whole(a.value), self.whole(b.value)),
            (Value::Truth(a), Value::Truth(b)) => (self.floats.exact(*a), self.floats.exact(*b)),
            _ => (a.real(at)?, b.real(at)?),
        };
        Ok(match symbol {
            "<" => self.floats.compare(Relation::Less, a, b),
            ">" => self.floats.compare(Relation::Less, b, a),
            "<=" => self.floats.compare(Relation::LessEq, a, b),
            ">=" => self.floats.compare(Relation::LessEq, b, a),
            "==" => self.floats.compare(Relation::Equal, a, b),
            _ => self.floats.compare(Relation::Unequal, a, b),
        })
    }

    fn whole(&mut self, value: i128) -> Real {
        self.floats.rational(value.into())
    }

    pub fn prefix(&mut self, term: &Term, operand: &Term) -> Outcome<Value> {
        Ok(match (term.kind, self.operand(operand)?) {
            (Kind::Not, value) => Value::Truth(self.floats.graph.not(value.truth(operand)?)),
            (_, Value::Integer(integer)) => Value::Integer(integer.negated(term)?),
            (_, value) => Value::Real(self.floats.unary(Unary::Neg, value.real(operand)?)),
        })
    }

    pub fn cast(&mut self, term: &Term, operand: &Term, target: &Term) -> Outcome<Value> {
        let (value, target) = (self.operand(operand)?, self.shape(target)?);
        self.convert(term, &value, &target)
    }

    pub fn convert(&mut self, at: &Term, value: &Value, target: &Shape) -> Outcome<Value> {
        match (value, target) {
            (Value::Real(_), Shape::Real) => Ok(value.clone()),
            (Value::Integer(integer), Shape::Real) => Ok(Value::Real(self.whole(integer.value))),
            (Value::Truth(node), Shape::Real) => Ok(Value::Real(self.floats.exact(*node))),
            (Value::Integer(integer), Shape::Integer(target)) => {
                integer.cast(at, *target).map(Value::Integer)
            }
            (Value::Truth(node), Shape::Integer(target)) => match self.floats.graph.as_integer(*node) {
                Some(bit) => Integer::untyped(bit.into()).cast(at, *target).map(Value::Integer),
                None => {
                    unsupported(at, "an integer cannot depend on a variable: write `f64::from(condition)`")
                }
            },
            (Value::Real(_), Shape::Integer(_)) => unsupported(
                at,
                "casting an `f64` to an integer loses the guarantee: use `trunc`, `floor` or `round`, \
                 which stay in `f64`",
            ),
            _ => unsupported(at, "this conversion is not supported: write `as f64`, or name an integer type"),
        }
    }

    pub fn number_method(
        &mut self,
        at: &Term,
        name: &str,
        receiver: &Value,
        arguments: &[Value],
    ) -> Outcome<Value> {
        let real = match (name, receiver, arguments) {
            ("clamp", _, [low, high]) => return self.clamp(at, receiver, low, high),
            (_, Value::Integer(a), _) => return self.integer_method(at, name, *a, arguments),
            ("sin_cos", x, []) => {
                let x = x.real(at)?;
                let [sin, cos] = [Unary::Sin, Unary::Cos].map(|op| Value::Real(self.floats.unary(op, x)));
                return Ok(Value::pair(sin, cos));
            }
            ("powi", x, [n]) => match i32::try_from(n.integer(at)?.value) {
                Ok(n) => Some(self.floats.powi(x.real(at)?, n)),
                Err(_) => return fault(at, InvalidInput, "the exponent does not fit in `i32`"),
            },
            ("pow", ..) => return unsupported(at, "`f64` has no `pow`: write `powi` or `powf`"),
            _ => {
                let arguments: Vec<_> =
                    arguments.iter().map(|value| value.real(at)).collect::<Outcome<_>>()?;
                self.floats.method(name, receiver.real(at)?, &arguments)
            }
        };
        match real {
            Some(real) => self.real_result(at, real),
            None => unsupported(at, format!("`f64` has no method `{name}` with this number of arguments")),
        }
    }

    fn clamp(&mut self, at: &Term, x: &Value, low: &Value, high: &Value) -> Outcome<Value> {
        let is_ordered = self.compare(at, "<=", low, high)?;
        if self.floats.graph.as_integer(is_ordered) == Some(0) {
            return fault(at, InvalidInput, "the bounds of this `clamp` are reversed");
        }
        self.require(at, is_ordered)?;
        if let Value::Integer(x) = x {
            let raised = x.binary(at, "max", low.integer(at)?)?;
            return raised.binary(at, "min", high.integer(at)?).map(Value::Integer);
        }
        let clamped = self.floats.clamp(x.real(at)?, low.real(at)?, high.real(at)?);
        self.real_result(at, clamped)
    }

    fn integer_method(&mut self, at: &Term, name: &str, a: Integer, arguments: &[Value]) -> Outcome<Value> {
        Ok(Value::Integer(match (name, arguments) {
            ("abs", []) if a.value < 0 => a.negated(at)?,
            ("abs", []) => a,
            ("unsigned_abs", []) => a.unsigned_abs(),
            ("signum", []) => Integer { value: a.value.signum(), ..a },
            ("is_multiple_of", [b]) => {
                return Ok(self.truth(a.value.checked_rem(b.integer(at)?.value).unwrap_or(a.value) == 0));
            }
            (_, [Value::Integer(b)]) => a.binary(at, name, *b)?,
            _ => {
                return unsupported(
                    at,
                    format!("`{name}` needs an `f64`: write `2.0` for `2`, or `i as f64`"),
                );
            }
        }))
    }
}
