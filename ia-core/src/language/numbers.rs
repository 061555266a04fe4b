//! Operators, casts, and the methods of numbers.

use super::integer::{self, Integer};
use super::interpreter::Interpreter;
use super::value::{Shape, Value};
use super::{Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::InvalidInput;
use crate::graph::{Graph, NodeId};
use crate::op::{Binary, Unary};
use crate::rational;

/// The methods of `f64` that are made of other operations.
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
    let is_method = |op: &Unary| !matches!(op, Unary::Neg | Unary::AbsSlope | Unary::Sign);
    Unary::ALL.iter().copied().find(|op| op.name() == name).filter(is_method)
}

fn binary_method(name: &str) -> Option<Binary> {
    use Binary::{Add, Div, Less, LessEq, Meet, Mul, Sub};
    let is_method = |op: &Binary| !matches!(op, Add | Sub | Mul | Div | Less | LessEq | Meet);
    Binary::ALL.iter().copied().find(|op| op.name() == name).filter(is_method)
}

/// Whether numbers have a method of this name.
pub fn is_number_method(name: &str) -> bool {
    unary_method(name).is_some()
        || binary_method(name).is_some()
        || COMPOSED.contains(&name)
        || integer::METHODS.contains(&name)
}

/// `f64::signum`, which is 1 at zero.
fn signum(graph: &mut Graph, x: NodeId) -> NodeId {
    let [minus_one, zero, one] = [-1, 0, 1].map(|n| graph.integer(n));
    let is_negative = graph.binary(Binary::Less, x, zero);
    graph.select(is_negative, minus_one, one)
}

/// `a - b · round(a / b)`.
fn remainder(g: &mut Graph, a: NodeId, b: NodeId, round: Unary) -> NodeId {
    let quotient = g.div(a, b);
    let whole = g.unary(round, quotient);
    let multiple = g.mul(b, whole);
    g.sub(a, multiple)
}

/// Applies a method of `f64` whose arguments and result are all `f64`, if there is one of this name.
pub fn real_method(g: &mut Graph, name: &str, x: NodeId, arguments: &[NodeId]) -> Option<NodeId> {
    let (op, left, right) = match (name, arguments) {
        ("recip", []) => return Some(g.recip(x)),
        ("signum", []) => return Some(signum(g, x)),
        ("fract", []) => (Binary::Sub, x, g.unary(Unary::Trunc, x)),
        ("to_radians" | "to_degrees", []) => {
            let (pi, half_turn) = (g.pi(), g.integer(180));
            (if name == "to_radians" { Binary::Mul } else { Binary::Div }, x, g.div(pi, half_turn))
        }
        ("mul_add", &[a, b]) => (Binary::Add, g.mul(x, a), b),
        ("midpoint", &[y]) => (Binary::Div, g.add(x, y), g.integer(2)),
        ("log", &[base]) => (Binary::Div, g.unary(Unary::Ln, x), g.unary(Unary::Ln, base)),
        ("copysign", &[y]) => (Binary::Mul, g.unary(Unary::Abs, x), signum(g, y)),
        ("rem_euclid", &[y]) => {
            let magnitude = g.unary(Unary::Abs, y);
            return Some(remainder(g, x, magnitude, Unary::Floor));
        }
        ("div_euclid", &[y]) => {
            let magnitude = g.unary(Unary::Abs, y);
            let quotient = g.div(x, magnitude);
            (Binary::Mul, g.unary(Unary::Floor, quotient), signum(g, y))
        }
        (_, []) => return unary_method(name).map(|op| g.unary(op, x)),
        (_, &[y]) => (binary_method(name)?, x, y),
        _ => return None,
    };
    Some(g.binary(op, left, right))
}

/// Places the infinities around the real numbers.
fn rank(value: &Value) -> i128 {
    match value {
        Value::Infinite { is_negative: true } => -1,
        Value::Infinite { is_negative: false } => 1,
        _ => 0,
    }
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
        let g = &mut self.graph;
        let (a, b) = match (a, b, symbol) {
            (Value::Integer(a), Value::Integer(b), _) => return a.binary(at, symbol, *b).map(Value::Integer),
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
        let node = match symbol {
            "+" => g.add(a, b),
            "-" => g.sub(a, b),
            "*" => g.mul(a, b),
            "/" => g.div(a, b),
            "%" => remainder(g, a, b, Unary::Trunc),
            _ => {
                return unsupported(
                    at,
                    format!("`{symbol}` does not apply to `f64`: a power is `x.powi(2)`"),
                );
            }
        };
        self.real_result(at, node)
    }

    /// Charges for the exact arithmetic behind a long constant.
    fn real_result(&mut self, at: &Term, node: NodeId) -> Outcome<Value> {
        let bits = self.graph.as_rational(node).map_or(0, rational::bit_size);
        self.spend(at, bits / 16).map(|()| Value::Real(node))
    }

    fn compare(&mut self, at: &Term, symbol: &str, a: &Value, b: &Value) -> Outcome<NodeId> {
        let (mut a, mut b) = match (a, b) {
            (Value::Integer(a), Value::Integer(b)) => (self.whole(a.value), self.whole(b.value)),
            (Value::Truth(a), Value::Truth(b)) => (*a, *b),
            _ if rank(a) != 0 || rank(b) != 0 => (self.ranked(a), self.ranked(b)),
            _ => (a.real(at)?, b.real(at)?),
        };
        if symbol.starts_with('>') {
            (a, b) = (b, a);
        }
        let g = &mut self.graph;
        Ok(match symbol {
            "<" | ">" => g.binary(Binary::Less, a, b),
            "<=" | ">=" => g.binary(Binary::LessEq, a, b),
            _ => {
                let (below, above) = (g.binary(Binary::Less, a, b), g.binary(Binary::Less, b, a));
                let differs = g.or(below, above);
                if symbol == "!=" { differs } else { g.not(differs) }
            }
        })
    }

    /// Its [`rank`], wherever it is defined.
    fn ranked(&mut self, value: &Value) -> NodeId {
        match value {
            Value::Real(node) => self.graph.zero_where_defined(*node),
            _ => self.whole(rank(value)),
        }
    }

    fn whole(&mut self, value: i128) -> NodeId {
        self.graph.rational(value.into())
    }

    pub fn prefix(&mut self, term: &Term, operand: &Term) -> Outcome<Value> {
        Ok(match (term.kind, self.operand(operand)?) {
            (Kind::Not, value) => Value::Truth(self.graph.not(value.truth(operand)?)),
            (_, Value::Integer(integer)) => Value::Integer(integer.negated(term)?),
            (_, Value::Infinite { is_negative }) => Value::Infinite { is_negative: !is_negative },
            (_, value) => Value::Real(self.graph.neg(value.real(operand)?)),
        })
    }

    pub fn cast(&mut self, term: &Term, operand: &Term, target: &Term) -> Outcome<Value> {
        let (value, target) = (self.operand(operand)?, self.shape(target)?);
        self.convert(term, &value, &target)
    }

    pub fn convert(&mut self, at: &Term, value: &Value, target: &Shape) -> Outcome<Value> {
        match (value, target) {
            (Value::Real(_) | Value::Infinite { .. }, Shape::Real) => Ok(value.clone()),
            (Value::Integer(integer), Shape::Real) => Ok(Value::Real(self.whole(integer.value))),
            (Value::Truth(node), Shape::Real) => Ok(Value::Real(*node)),
            (Value::Integer(integer), Shape::Integer(target)) => {
                integer.cast(at, *target).map(Value::Integer)
            }
            (Value::Truth(node), Shape::Integer(target)) => match self.graph.as_integer(*node) {
                Some(bit) => Integer::untyped(bit.into()).cast(at, *target).map(Value::Integer),
                None => {
                    unsupported(at, "an integer cannot depend on a variable: write `f64::from(condition)`")
                }
            },
            (Value::Real(_) | Value::Infinite { .. }, Shape::Integer(_)) => unsupported(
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
        let node = match (name, receiver, arguments) {
            ("clamp", _, [low, high]) => {
                let is_reversed = self.compare(at, ">", low, high)?;
                if self.graph.as_integer(is_reversed) == Some(1) {
                    return fault(at, InvalidInput, "the bounds of this `clamp` are reversed");
                }
                let raised = self.number_method(at, "max", receiver, std::slice::from_ref(low))?;
                return self.number_method(at, "min", &raised, std::slice::from_ref(high));
            }
            (_, Value::Integer(a), _) => return self.integer_method(at, name, *a, arguments),
            ("min" | "max", a, [b]) if rank(a) != 0 || rank(b) != 0 => {
                return match if (rank(a) < rank(b)) == (name == "min") { (a, b) } else { (b, a) } {
                    (_, Value::Real(dropped)) if !self.graph.is_total(*dropped) => {
                        unsupported(at, format!("this `{name}` is always infinite, or undefined: remove it"))
                    }
                    (kept, _) => Ok(kept.clone()),
                };
            }
            ("sin_cos", x, []) => {
                let x = x.real(at)?;
                let [sin, cos] = [Unary::Sin, Unary::Cos].map(|op| Value::Real(self.graph.unary(op, x)));
                return Ok(Value::pair(sin, cos));
            }
            ("powi", x, [n]) => match i32::try_from(n.integer(at)?.value) {
                Ok(n) => Some(self.graph.powi(x.real(at)?, n)),
                Err(_) => return fault(at, InvalidInput, "the exponent does not fit in `i32`"),
            },
            ("pow", ..) => return unsupported(at, "`f64` has no `pow`: write `powi` or `powf`"),
            _ => {
                let arguments: Vec<_> =
                    arguments.iter().map(|value| value.real(at)).collect::<Outcome<_>>()?;
                real_method(&mut self.graph, name, receiver.real(at)?, &arguments)
            }
        };
        match node {
            Some(node) => self.real_result(at, node),
            None => unsupported(at, format!("`f64` has no method `{name}` with this number of arguments")),
        }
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
