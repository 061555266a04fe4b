//! The interpreter's state, and the evaluation of each kind of expression.

use std::rc::Rc;

use super::integer::{Integer, IntegerType};
use super::layer::{Layer, Target};
use super::statement::Statement;
use super::value::{Callable, Frame, ListKind, Shape, Value};
use super::{Halt, Kind, MAX_DEPTH, MAX_UNROLLED, Outcome, Term, Unit, constants, fault, unsupported};
use crate::ErrorKind::{LimitExceeded, ShapeMismatch};
use crate::backend::check_floating_point;
use crate::float::{Floats, Real};
use crate::graph::NodeId;
use crate::interval::rational;

/// Bounds the time spent on code that builds few nodes, such as arithmetic on constants.
const MAX_WORK: usize = 40 * MAX_UNROLLED;

pub struct Interpreter {
    pub floats: Floats,
    /// The condition under which the code has not panicked so far.
    pub survives: NodeId,
    pub frame: Frame,
    /// The value in each slot. Slots are never reused, so closures and references stay valid.
    pub store: Vec<Value>,
    pub layers: Vec<Layer>,
    pub statement: Statement,
    passes: usize,
    work: usize,
    depth: usize,
}

impl Interpreter {
    pub fn new(unit: Rc<Unit>) -> Self {
        let (slots, store, layers, statement) = Default::default();
        let mut floats = Floats::default();
        let survives = floats.graph.integer(1);
        Self {
            floats,
            survives,
            frame: Frame { unit, slots },
            store,
            layers,
            statement,
            passes: 0,
            work: 0,
            depth: 0,
        }
    }

    pub fn spend(&mut self, at: &Term, work: usize) -> Outcome<()> {
        self.work += work;
        if self.work > MAX_WORK || self.passes > MAX_UNROLLED || self.floats.written_nodes() > MAX_UNROLLED {
            let message = format!(
                "this unrolls to more than the limit of {MAX_UNROLLED} operations or loop passes: make it \
                 smaller, or build it at run time with `ia::Recorder`"
            );
            return fault(at, LimitExceeded, message);
        }
        Ok(())
    }

    /// Counts a loop's passes before they run, so that too many are refused at once.
    pub fn plan_passes(&mut self, at: &Term, passes: usize) -> Outcome<()> {
        self.passes += passes;
        self.spend(at, 0)
    }

    /// Evaluates it, and looks through a mutable reference.
    pub fn operand(&mut self, term: &Term) -> Outcome<Value> {
        let value = self.evaluate(term, &Shape::Any)?;
        Ok(self.read(value))
    }

    /// Evaluates it. `expected` only supplies what Rust would infer, such as the length for `from_fn`.
    pub fn evaluate(&mut self, term: &Term, expected: &Shape) -> Outcome<Value> {
        self.spend(term, 1)?;
        if self.depth >= MAX_DEPTH {
            let message =
                format!("calls and expressions nest more than {MAX_DEPTH} deep: is this recursion?");
            return fault(term, LimitExceeded, message);
        }
        self.depth += 1;
        let value = self.dispatch(term, expected);
        self.depth -= 1;
        value
    }

    fn dispatch(&mut self, term: &Term, expected: &Shape) -> Outcome<Value> {
        match (term.kind, &*term.parts) {
            (Kind::Nothing, _) => Ok(Value::Nothing),
            (Kind::Real | Kind::Integer | Kind::Truth | Kind::Constant, _) => self.literal(term),
            (Kind::Local, _) => self.slot(term).map(|slot| self.store[slot].clone()),
            (Kind::Item, _) => self.item(term),
            (Kind::Outside, _) => self.outside(term),
            (Kind::Builtin, [result]) => {
                self.shape(result).map(|shape| Callable::Builtin(term.clone(), shape).into())
            }
            (Kind::Instance, [function, generics @ ..]) => self.instance(function, generics),
            (Kind::Chain, [first, operators @ ..]) => self.chain(first, operators),
            (Kind::Negate | Kind::Not, [operand]) => self.prefix(term, operand),
            (Kind::Dereference, [operand]) => self.dereference(operand),
            (Kind::Borrow, [operand]) => self.borrow(operand),
            (Kind::Cast, [operand, target]) => self.cast(term, operand, target),
            (Kind::Array, elements) => self.list(ListKind::Array, elements, expected),
            (Kind::Tuple, elements) => self.list(ListKind::Tuple, elements, expected),
            (Kind::Repeat, [element, length]) => self.repeat(element, length, expected),
            (Kind::Index | Kind::Field, [list, ..]) => self.element(term, list),
            (Kind::Range, [start, end]) => self.range(term, start, end),
            (Kind::Call, [function, arguments @ ..]) => self.call_term(term, function, arguments, expected),
            (Kind::Method, [result, receiver, arguments @ ..]) => {
                self.method_term(term, result, receiver, arguments, expected)
            }
            (Kind::Closure, _) => Ok(self.closure(term)),
            (Kind::Block, [statements @ .., value]) => self.block(statements, value, expected),
            (Kind::Let, [pattern, value]) => self.declare(pattern, value),
            (Kind::Assign, [place, value]) => self.assign(term, place, value),
            (Kind::If, [condition, yes, no]) => self.conditional(condition, yes, no, expected),
            (Kind::For, [pattern, sequence, body]) => self.run_loop(term, pattern, sequence, body),
            (Kind::Break, _) => self.leave(term, Target::Loop(term.number), None),
            (Kind::Continue, _) => self.leave(term, Target::Pass(term.number), None),
            (Kind::Return, [value]) => self.leave(term, Target::Call, Some(value)),
            _ => self.problem_statement(term).map(|()| Value::Nothing),
        }
    }

    fn literal(&mut self, term: &Term) -> Outcome<Value> {
        let value = match term.kind {
            Kind::Real => match rational::parse_decimal(&term.text) {
                Ok(exact) => Some(Value::Real(self.floats.rational(exact))),
                Err(cause) => return unsupported(term, cause.to_string()),
            },
            Kind::Integer => {
                let known_type = term.parts.first().and_then(|suffix| IntegerType::named(&suffix.text));
                term.text.parse().ok().map(|value| Value::Integer(Integer { value, known_type }))
            }
            Kind::Truth => Some(self.truth(term.number == 1)),
            _ => constants::named(&mut self.floats, &term.text),
        };
        value.map_or_else(|| unsupported(term, "this number is too large: write it as an `f64`"), Ok)
    }

    /// The real function that a result stands for. It is undefined wherever the code has panicked.
    pub fn result(&mut self, at: &Term, real: Real) -> Outcome<NodeId> {
        if self.floats.as_infinity(real).is_some() {
            return unsupported(at, "this is always infinite, and an infinity is not a real number");
        }
        let result = self.floats.only_where(self.survives, real);
        Ok(self.floats.node(result))
    }

    /// The [`result`](Self::result) for each number in a value.
    pub fn results(&mut self, at: &Term, value: &Value) -> Outcome<Vec<NodeId>> {
        let mut reals = Vec::new();
        value.flatten(at, &mut reals)?;
        reals.into_iter().map(|real| self.result(at, real)).collect()
    }

    pub fn truth(&mut self, holds: bool) -> Value {
        Value::Truth(self.floats.graph.integer(holds.into()))
    }

    fn block(&mut self, statements: &[Term], value: &Term, expected: &Shape) -> Outcome<Value> {
        for statement in statements {
            self.evaluate(statement, &Shape::Any)?;
        }
        self.evaluate(value, expected)
    }

    fn list(&mut self, kind: ListKind, elements: &[Term], expected: &Shape) -> Outcome<Value> {
        let values = elements.iter().enumerate().map(|(i, term)| self.evaluate(term, expected.element(i)));
        Ok(Value::list(kind, values.collect::<Outcome<_>>()?))
    }

    fn repeat(&mut self, element: &Term, length: &Term, expected: &Shape) -> Outcome<Value> {
        let element = self.evaluate(element, expected.element(0))?;
        let count = match (length.kind, expected) {
            (Kind::Nothing, Shape::Array(_, Some(count))) => *count,
            _ => self.operand(length)?.integer(length)?.length(length)?,
        };
        self.spend(length, count)?;
        Ok(Value::list(ListKind::Array, vec![element; count]))
    }

    fn range(&mut self, term: &Term, start: &Term, end: &Term) -> Outcome<Value> {
        let mut bound = |term: &Term| match term.kind {
            Kind::Nothing => Ok(None),
            _ => self.operand(term)?.integer(term).map(Some),
        };
        let (mut start, end) = (bound(start)?.unwrap_or(Integer::index(0)), bound(end)?);
        start.known_type = start.known_type.or(end.and_then(|end| end.known_type));
        Ok(Value::Range(start, end.map(|end| end.value.saturating_add(term.number.into()))))
    }

    /// Evaluates a type, or what a pattern says of one.
    pub fn shape(&mut self, term: &Term) -> Outcome<Shape> {
        Ok(match (term.kind, &*term.parts) {
            (Kind::RealType, _) => Shape::Real,
            (Kind::IntegerType, _) => IntegerType::named(&term.text).map_or(Shape::Any, Shape::Integer),
            (Kind::Typed, [_, inner]) => self.shape(inner)?,
            (Kind::Repeat, [element, length]) => {
                let length = match self.operand(length)? {
                    Value::Nothing => None,
                    value => Some(value.integer(length)?.length(length)?),
                };
                Shape::Array(Box::new(self.shape(element)?), length)
            }
            (_, parts) if parts.iter().any(|part| part.kind == Kind::Rest) => Shape::Any,
            (Kind::Array, parts) => Shape::Array(Box::new(Shape::Any), Some(parts.len())),
            (Kind::Tuple, parts) => {
                Shape::Tuple(parts.iter().map(|part| self.shape(part)).collect::<Outcome<_>>()?)
            }
            _ => Shape::Any,
        })
    }

    /// Checks a value against its declared type, and gives its integers theirs.
    pub fn conform(&mut self, at: &Term, value: Value, shape: &Shape) -> Outcome<Value> {
        let length = match (shape, &value) {
            (Shape::Any, _) | (_, Value::Reference(_)) => return Ok(value),
            (Shape::Real, _) => return value.real(at).map(Value::Real),
            (Shape::Integer(known), _) => {
                return value.integer(at)?.with_type(at, *known).map(Value::Integer);
            }
            (Shape::Tuple(elements), Value::Nothing) if elements.is_empty() => return Ok(value),
            (Shape::Tuple(elements), _) => value.check_tuple(at).map(|()| Some(elements.len()))?,
            (Shape::Array(_, length), _) => *length,
        };
        match &value {
            Value::List(kind, all) if length.is_none_or(|length| length == all.len()) => {
                self.spend(at, all.len())?;
                let all =
                    all.iter().enumerate().map(|(i, one)| self.conform(at, one.clone(), shape.element(i)));
                Ok(Value::list(*kind, all.collect::<Outcome<_>>()?))
            }
            _ => {
                let expected = length.map_or("an array".into(), |length| format!("{length} elements"));
                fault(at, ShapeMismatch, format!("expected {expected}, found {}", value.describe()))
            }
        }
    }
}

impl Unit {
    pub(super) fn start(self) -> Outcome<(Interpreter, Term)> {
        let entry = self.entry()?.clone();
        check_floating_point().map_err(|cause| Halt::Fault(entry.place, cause))?;
        Ok((Interpreter::new(Rc::new(self)), entry))
    }
}
