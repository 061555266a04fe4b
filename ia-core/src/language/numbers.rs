//! Operators, casts, and the methods of numbers.

use super::calls::wrong_arguments;
use super::integer::{self, Integer};
use super::interpreter::Interpreter;
use super::shape::Shape;
use super::syntax::operator_method;
use super::value::{Place, Value};
use super::{Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::InvalidInput;
use crate::float::{Real, Relation, is_float_method};
use crate::graph::NodeId;
use crate::interval::rational;
use crate::op::{Binary, Unary};

/// The methods of floats whose result is no float.
pub const TESTS: &[&str] = &[
    "is_nan",
    "is_finite",
    "is_infinite",
    "is_sign_negative",
    "is_sign_positive",
    "partial_cmp",
    "total_cmp",
    "cmp",
    "eq",
    "ne",
    "lt",
    "le",
    "gt",
    "ge",
];

/// The methods that are comparisons.
const COMPARISONS: [(&str, &str); 6] =
    [("eq", "=="), ("ne", "!="), ("lt", "<"), ("le", "<="), ("gt", ">"), ("ge", ">=")];

/// Up to so many exponents, each gets a power of its own, which is tighter than one with a real exponent.
const FEW_EXPONENTS: i128 = 16;

/// Whether numbers have a method of this name, whose arguments and result are numbers.
pub fn is_number_method(name: &str) -> bool {
    is_float_method(name) || integer::METHODS.contains(&name)
}

/// Whether numbers have a method of this name, whose result is a condition or an order.
pub fn is_number_test(name: &str) -> bool {
    TESTS.contains(&name)
}

fn is_number(value: &Value) -> bool {
    matches!(value, Value::Real(_) | Value::Truth(_)) || value.is_integer()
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
                // Where Rust infers the right operand's type from a float on the left, that is a float too.
                let evaluated = self
                    .evaluate(right, if let Value::Real(_) = value { &Shape::Real } else { &Shape::Any })?;
                let right = self.read(right, evaluated)?;
                self.operator(operator, &operator.text, &value, &right)?
            };
        }
        Ok(value)
    }

    pub fn operator(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<Value> {
        let Some(method) = operator_method(symbol) else {
            return self.compare(at, symbol, a, b).map(Value::Truth);
        };
        let g = &mut self.floats.graph;
        let (a, b) = match (a, b, symbol) {
            _ if a.is_integer() && b.is_integer() => return self.integer_operation(at, symbol, a, b),
            _ if a.user_type().or(b.user_type()).is_some() => {
                return self.user_operator(at, method, vec![a.clone(), b.clone()]);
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

    /// `place += value`, and the like.
    pub fn compound(&mut self, term: &Term, place: Place, value: Value) -> Outcome<Value> {
        let current = self.load(&place);
        match operator_method(&term.text).filter(|_| current.user_type().or(value.user_type()).is_some()) {
            Some(method) => self.user_operator(term, &format!("{method}_assign"), vec![place.into(), value]),
            None => {
                let result = self.operator(term, &term.text, &current, &value)?;
                self.write(term, &place, result).map(|()| Value::Nothing)
            }
        }
    }

    /// Charges for the exact arithmetic behind a long constant.
    fn real_result(&mut self, at: &Term, real: Real) -> Outcome<Value> {
        let bits = self.floats.graph.as_rational(self.floats.node(real)).map_or(0, rational::bit_size);
        self.spend(at, bits / 16).map(|()| Value::Real(real))
    }

    pub fn compare(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<NodeId> {
        match symbol {
            _ if is_number(a) && is_number(b) => self.compare_numbers(at, symbol, a, b),
            "==" => self.equal(at, a, b),
            "!=" => self.equal(at, a, b).map(|are_equal| self.floats.graph.not(are_equal)),
            _ => unsupported(at, format!("`{symbol}` compares only numbers here: compare the fields")),
        }
    }

    pub fn compare_numbers(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<NodeId> {
        let (a, b) = match (a, b) {
            (Value::Varying(_), _) | (_, Value::Varying(_)) => {
                return self.compare_integers(at, symbol, a, b);
            }
            (Value::Integer(_), Value::Integer(_)) | (Value::Truth(_), Value::Truth(_)) => {
                (self.as_real(at, a)?, self.as_real(at, b)?)
            }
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

    /// Any number, or a condition, as a float.
    pub fn as_real(&mut self, at: &Term, value: &Value) -> Outcome<Real> {
        match value {
            Value::Integer(integer) => Ok(self.floats.rational(integer.value.into())),
            Value::Varying(varying) => Ok(self.floats.exact(varying.node)),
            Value::Truth(node) => Ok(self.floats.exact(*node)),
            _ => value.real(at),
        }
    }

    pub fn prefix(&mut self, term: &Term, operand: &Term) -> Outcome<Value> {
        let value = self.operand(operand)?;
        match term.kind {
            Kind::Not if value.user_type().is_some() => self.user_operator(term, "not", vec![value]),
            Kind::Not if let Value::Integer(integer) = value => integer.complement(term).map(Value::Integer),
            Kind::Not => Ok(Value::Truth(self.floats.graph.not(value.truth(operand)?))),
            _ => self.negated(term, &value),
        }
    }

    pub fn negated(&mut self, at: &Term, value: &Value) -> Outcome<Value> {
        match value {
            Value::Integer(integer) => integer.negated(at).map(Value::Integer),
            Value::Varying(_) => self.integer_operation(at, "-", &Value::Integer(Integer::untyped(0)), value),
            _ if value.user_type().is_some() => self.user_operator(at, "neg", vec![value.clone()]),
            _ => Ok(Value::Real(self.floats.unary(Unary::Neg, value.real(at)?))),
        }
    }

    pub fn cast(&mut self, term: &Term, operand: &Term, target: &Term) -> Outcome<Value> {
        let (mut value, target) = (self.operand(operand)?, self.shape(target)?);
        if let Value::Record(_) = value.sample() {
            value = self.discriminant(term, &value)?;
        }
        self.convert(term, &value, &target)
    }

    /// A cast between float types changes no real number.
    pub fn convert(&mut self, at: &Term, value: &Value, target: &Shape) -> Outcome<Value> {
        match (value, target) {
            (_, Shape::Real) => self.as_real(at, value).map(Value::Real),
            (Value::Real(x), Shape::Integer(target)) => self.cast_float(at, *x, target),
            (Value::Truth(condition), Shape::Integer(target)) => self.cast_truth(at, *condition, target),
            (_, Shape::Integer(target)) => self.cast_integer(at, value, target),
            _ => unsupported(at, "this conversion is not supported: write `as f64`, or name an integer type"),
        }
    }

    pub fn number_method(&mut self, at: &Term, receiver: &Value, arguments: &[Value]) -> Outcome<Value> {
        let name = &*at.text;
        let real = match (name, receiver, arguments) {
            ("clamp", _, [low, high]) => return self.clamp(at, receiver, low, high),
            ("partial_cmp" | "total_cmp" | "cmp", _, [other]) => return self.order_of(at, receiver, other),
            (_, _, [other]) if let Some((_, symbol)) = COMPARISONS.iter().find(|entry| entry.0 == name) => {
                return self.compare_numbers(at, symbol, receiver, other).map(Value::Truth);
            }
            _ if receiver.is_integer() => return self.integer_method(at, receiver, arguments),
            (_, x, []) if TESTS.contains(&name) => return self.test_float(at, x.real(at)?).map(Value::Truth),
            ("sin_cos", x, []) => {
                let x = x.real(at)?;
                let [sin, cos] = [Unary::Sin, Unary::Cos].map(|op| Value::Real(self.floats.unary(op, x)));
                return Ok(Value::pair(sin, cos));
            }
            ("powi", x, [n]) => return self.integer_power(at, x.real(at)?, n),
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

    fn integer_power(&mut self, at: &Term, x: Real, exponent: &Value) -> Outcome<Value> {
        let power = match exponent {
            Value::Varying(n) if n.span() > FEW_EXPONENTS => {
                let n = self.floats.exact(n.node);
                self.floats.binary(Binary::Pow, x, n)
            }
            _ => match i32::try_from(self.one_integer(at, exponent)?.value) {
                Ok(n) => self.floats.powi(x, n),
                Err(_) => return fault(at, InvalidInput, "the exponent does not fit in `i32`"),
            },
        };
        self.real_result(at, power)
    }

    fn test_float(&mut self, at: &Term, x: Real) -> Outcome<NodeId> {
        let floats = &mut self.floats;
        Ok(match &*at.text {
            "is_nan" => floats.is_nan(x),
            "is_infinite" => floats.is_infinite(x),
            "is_finite" => {
                let (is_nan, is_infinite) = (floats.is_nan(x), floats.is_infinite(x));
                let is_exceptional = floats.graph.or(is_nan, is_infinite);
                floats.graph.not(is_exceptional)
            }
            "is_sign_negative" => floats.is_sign_negative(x),
            "is_sign_positive" => {
                let is_negative = floats.is_sign_negative(x);
                floats.graph.not(is_negative)
            }
            _ => return wrong_arguments(at),
        })
    }

    /// `partial_cmp`, `total_cmp` or `cmp`.
    fn order_of(&mut self, at: &Term, a: &Value, b: &Value) -> Outcome<Value> {
        let (mut is_less, mut is_greater) =
            (self.compare_numbers(at, "<", a, b)?, self.compare_numbers(at, ">", a, b)?);
        let mut is_unordered = self.certain(false);
        if let (&Value::Real(x), &Value::Real(y)) = (a, b) {
            let (is_x_nan, is_y_nan) = (self.floats.is_nan(x), self.floats.is_nan(y));
            is_unordered = self.floats.graph.or(is_x_nan, is_y_nan);
            if &*at.text == "total_cmp" {
                is_less = self.is_totally_less([x, y], is_less, is_unordered);
                is_greater = self.is_totally_less([y, x], is_greater, is_unordered);
            }
        }
        let ordering = self.ordering(at, is_less, is_greater)?;
        let is_ordered = self.floats.graph.not(is_unordered);
        if &*at.text == "partial_cmp" { self.some_if(at, is_ordered, ordering) } else { Ok(ordering) }
    }

    /// The total order puts `-0.0` below `0.0`, and a NaN at an end that cannot be known.
    fn is_totally_less(&mut self, [x, y]: [Real; 2], is_less: NodeId, is_unordered: NodeId) -> NodeId {
        let (is_x_negative, is_y_negative) =
            (self.floats.is_sign_negative(x), self.floats.is_sign_negative(y));
        let graph = &mut self.floats.graph;
        let (is_y_positive, unknown) = (graph.not(is_y_negative), graph.undecided());
        let by_sign = graph.and(is_x_negative, is_y_positive);
        let of_numbers = graph.or(is_less, by_sign);
        graph.select(is_unordered, unknown, of_numbers)
    }

    fn clamp(&mut self, at: &Term, x: &Value, low: &Value, high: &Value) -> Outcome<Value> {
        let is_ordered = self.compare(at, "<=", low, high)?;
        self.require(at, is_ordered, "the bounds of this `clamp` are reversed")?;
        if x.is_integer() {
            let raised = self.integer_operation(at, "max", x, low)?;
            return self.integer_operation(at, "min", &raised, high);
        }
        let clamped = self.floats.clamp(x.real(at)?, low.real(at)?, high.real(at)?);
        self.real_result(at, clamped)
    }

    fn integer_method(&mut self, at: &Term, a: &Value, arguments: &[Value]) -> Outcome<Value> {
        let zero = Value::Integer(Integer::untyped(0));
        match (&*at.text, arguments) {
            ("abs", []) => {
                let is_negative = self.compare_numbers(at, "<", a, &zero)?;
                self.either(
                    at,
                    is_negative,
                    |run, holds| if holds { run.negated(at, a) } else { Ok(a.clone()) },
                )
            }
            ("unsigned_abs", []) => Ok(Value::Integer(self.one_integer(at, a)?.unsigned_abs())),
            ("signum", []) => {
                let a = self.one_integer(at, a)?;
                Ok(Value::Integer(Integer { value: a.value.signum(), ..a }))
            }
            ("is_multiple_of", [b]) => {
                let is_zero = self.compare_numbers(at, "==", b, &zero)?;
                self.either(at, is_zero, |run, holds| {
                    let rest = if holds { a.clone() } else { run.integer_operation(at, "%", a, b)? };
                    run.operator(at, "==", &rest, &zero)
                })
            }
            (name, [b]) if b.is_integer() => self.integer_operation(at, name, a, b),
            (name, _) => {
                unsupported(at, format!("`{name}` needs an `f64`: write `2.0` for `2`, or `i as f64`"))
            }
        }
    }
}
