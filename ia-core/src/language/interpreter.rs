//! The interpreter's state, and the evaluation of each kind of expression.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::integer::{Integer, IntegerType};
use super::layer::{Layer, Target};
use super::member::Member;
use super::reach::{Obstacle, Reach};
use super::shape::{Nominal, Shape};
use super::statement::Statement;
use super::value::{Bounds, Callable, Frame, ListKind, Value};
use super::width::Width;
use super::{Halt, Kind, Outcome, Term, Unit, constants, fault, panics, unsupported};
use crate::ErrorKind::LimitExceeded;
use crate::Interval;
use crate::backend::check_floating_point;
use crate::float::Floats;
use crate::graph::NodeId;
use crate::interval::rational;

/// Bounds the time spent on code that builds few nodes, such as arithmetic on constants.
const WORK_PER_OPERATION: usize = 40;

/// The size at which a macro leaves open loops to the user's program. It runs without optimisation, has checked the
/// loops' bodies by then, and makes no code this long.
const MOST_OPEN_IN_A_MACRO: usize = 5_000;

/// A call that has not returned.
pub struct Activation {
    pub function: Term,
    /// The `impl` that it was called as a member of.
    pub origin: Option<Arc<str>>,
    pub arguments: Vec<Value>,
    /// The first layer that is its own.
    pub first_layer: usize,
    /// How many calls of its function, up to this one, are reached at only some points of the one before.
    pub open_depth: usize,
}

/// What is worked out once in a run.
#[derive(Default)]
pub struct Memory {
    /// The value of each item and outside value, by its unit's address, its kind and its number.
    pub values: FxHashMap<(*const Unit, u8, u32), Value>,
    pub shapes: FxHashMap<(*const Unit, u8, u32), Shape>,
    /// Other blocks' units, by the address of the function that gives their source.
    pub units: FxHashMap<usize, Rc<Unit>>,
    /// The members of all annotated `impl`s, by name.
    pub registered: FxHashMap<Arc<str>, Vec<Rc<Unit>>>,
    /// The members that each unit can call, by name.
    pub members: FxHashMap<(*const Unit, Arc<str>), Vec<Member>>,
    /// Encloses each node, for any values of the variables.
    pub ranges: Vec<Interval>,
}

pub struct Interpreter {
    pub floats: Floats,
    /// The condition under which the code has not panicked so far.
    pub survives: NodeId,
    /// Why the code was not followed, and where.
    pub unfollowed: Vec<(String, NodeId)>,
    pub variables: Vec<NodeId>,
    pub frame: Frame,
    pub calls: Vec<Activation>,
    /// The [`Activation::origin`] of the call that is about to start.
    pub next_origin: Option<Arc<str>>,
    /// The value in each slot. Slots are never reused, so closures and references stay valid.
    pub store: Vec<Value>,
    pub layers: Vec<Layer>,
    pub statement: Statement,
    pub memory: Memory,
    pub width: Width,
    pub option: Rc<Nominal>,
    pub reach: Reach,
    pub obstacle: Obstacle,
    /// The most passes that depend on a variable, of any one loop or recursion.
    pub most_open_passes: usize,
    /// How many open loops and recursive calls are running.
    pub open: usize,
    /// Counts assignments.
    pub writes: usize,
    passes: usize,
    work: usize,
    depth: usize,
}

impl Interpreter {
    pub fn start(unit: &Unit, reach: Reach) -> Outcome<Self> {
        let place = unit.entry()?.place;
        check_floating_point().map_err(|cause| Halt::Fault(place, cause))?;
        let mut floats = Floats::default();
        Ok(Self {
            survives: floats.graph.integer(1),
            floats,
            unfollowed: Vec::new(),
            variables: Vec::new(),
            frame: Frame::new(&Rc::new(unit.clone())),
            calls: Vec::new(),
            next_origin: None,
            store: Vec::new(),
            layers: Vec::new(),
            statement: Statement::default(),
            memory: Memory::default(),
            width: Width::default(),
            option: Nominal::option(Shape::Any),
            reach,
            obstacle: Obstacle::None,
            most_open_passes: 0,
            open: 0,
            writes: 0,
            passes: 0,
            work: 0,
            depth: 0,
        })
    }

    pub fn spend(&mut self, at: &Term, work: usize) -> Outcome<()> {
        self.work = self.work.saturating_add(work);
        let size = self.reach.size;
        if self.most_open_passes > 1
            && self.floats.written_nodes() > MOST_OPEN_IN_A_MACRO
            && self.frame.unit.members.is_none()
        {
            return Err(Halt::Unseen);
        }
        if self.work / WORK_PER_OPERATION > size || self.passes > size || self.floats.written_nodes() > size {
            self.obstacle = Obstacle::Size(self.most_open_passes);
            let message = format!(
                "this unrolls to more than the limit of {size} operations or loop passes: make it smaller, or \
                 build it at run time with `ia::Recorder`"
            );
            return fault(at, LimitExceeded, message);
        }
        Ok(())
    }

    /// Counts a loop's passes before they run, so that too many are refused at once.
    pub fn plan_passes(&mut self, at: &Term, passes: usize) -> Outcome<()> {
        self.passes = self.passes.saturating_add(passes);
        self.spend(at, 0)
    }

    /// Runs `body` one level deeper on the stack.
    pub fn nested<T>(&mut self, at: &Term, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        if self.depth >= self.reach.nesting {
            self.obstacle = Obstacle::Nesting;
            let message =
                format!("calls nest more than {} deep: does this recursion end?", self.reach.nesting);
            return fault(at, LimitExceeded, message);
        }
        self.depth += 1;
        let outcome = body(self);
        self.depth -= 1;
        outcome
    }

    /// Evaluates it, and looks through a mutable reference.
    pub fn operand(&mut self, term: &Term) -> Outcome<Value> {
        let value = self.evaluate(term, &Shape::Any)?;
        self.read(term, value)
    }

    /// Evaluates it. `expected` only supplies what Rust would infer, such as the length for `from_fn`.
    pub fn evaluate(&mut self, term: &Term, expected: &Shape) -> Outcome<Value> {
        self.spend(term, 1)?;
        let outcome = self.nested(term, |run| run.dispatch(term, expected));
        self.settle_failure(term, outcome)
    }

    fn dispatch(&mut self, term: &Term, expected: &Shape) -> Outcome<Value> {
        match (term.kind, &*term.parts) {
            (Kind::Nothing, _) => Ok(Value::Nothing),
            // A generic argument.
            (Kind::RealType | Kind::NamedType, _) => self.shape(term).map(|_| Value::Nothing),
            (Kind::Opaque, _) => Ok(Value::Opaque),
            (Kind::Real | Kind::Integer | Kind::Truth | Kind::Constant, _) => self.literal(term),
            (Kind::Local, _) => self.slot(term).map(|slot| self.store[slot].clone()),
            (Kind::Item, _) => self.item(term),
            (Kind::Outside, _) => self.outside(term),
            (Kind::Builtin, [result, ..]) => {
                self.shape(result).map(|shape| Callable::Builtin(term.clone(), shape).into())
            }
            (Kind::Associated, [owner]) => self.associated(term, owner),
            (Kind::Instance, [function, generics @ ..]) => self.instance(function, generics),
            (Kind::Chain, [first, operators @ ..]) => self.chain(first, operators),
            (Kind::Negate | Kind::Not, [operand]) => self.prefix(term, operand),
            (Kind::Dereference, [operand]) => self.dereference(operand),
            (Kind::Borrow, [operand]) => self.borrow(operand),
            (Kind::Cast, [operand, target]) => self.cast(term, operand, target),
            (Kind::Array, elements) => self.list(ListKind::Array, elements, expected),
            (Kind::Tuple, elements) => self.list(ListKind::Tuple, elements, expected),
            (Kind::Record, [declared, base, entries @ ..]) => self.record(term, declared, base, entries),
            (Kind::Repeat, [element, length]) => self.repeat(element, length, expected),
            (Kind::Index | Kind::Field, [whole, ..]) => self.element(term, whole),
            (Kind::Range, [start, end]) => self.range(term, start, end),
            (Kind::Call, [function, arguments @ ..]) => self.call_term(term, function, arguments, expected),
            (Kind::Method, [result, receiver, arguments @ ..]) => {
                self.method_term(term, result, receiver, arguments, expected)
            }
            (Kind::Closure, _) => Ok(self.closure(term)),
            (Kind::Block, [statements @ .., value]) => self.block(statements, value, expected),
            (Kind::Let, [pattern, value]) => self.declare(pattern, value),
            (Kind::Assign, [place, value]) => self.assign(term, place, value),
            _ => self.dispatch_control(term, expected),
        }
    }

    fn dispatch_control(&mut self, term: &Term, expected: &Shape) -> Outcome<Value> {
        match (term.kind, &*term.parts) {
            (Kind::If, [condition, yes, no]) => self.conditional(condition, yes, no, expected),
            (Kind::Match, [subject, arms @ ..]) => self.choose_arm(term, subject, arms, expected),
            (Kind::Fits, [pattern, subject]) => self.test_pattern(pattern, subject),
            (Kind::Try, [operand]) => self.propagate(term, operand, expected),
            (Kind::Panic, _) => panics(term, "this always panics"),
            (Kind::For, [pattern, sequence, body]) => self.for_loop(term, pattern, sequence, body),
            (Kind::While, [condition, body]) => self.while_loop(term, condition, body, expected),
            (Kind::Labelled, [body]) => self.labelled(term, body, expected),
            (Kind::Break, [value]) => self.leave_with(term, Target::Loop(term.number), value),
            (Kind::Continue, _) => self.leave(term, Target::Pass(term.number), Value::Nothing),
            (Kind::Return, [value]) => self.leave_with(term, Target::Call, value),
            _ => self.problem_statement(term).map(|()| Value::Nothing),
        }
    }

    fn literal(&mut self, term: &Term) -> Outcome<Value> {
        self.width.has_met_single |= term.kind != Kind::Truth && term.number == 1;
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

    /// The condition that always, or never, holds.
    pub fn certain(&mut self, holds: bool) -> NodeId {
        self.floats.graph.integer(holds.into())
    }

    /// Whether the condition holds, if its form shows that.
    pub fn evident(&self, condition: NodeId) -> Option<bool> {
        self.floats.graph.as_integer(condition).map(|bit| bit == 1)
    }

    pub fn truth(&mut self, holds: bool) -> Value {
        Value::Truth(self.certain(holds))
    }

    pub fn optional(&self, value: Option<Value>) -> Value {
        Value::record(&self.option, usize::from(value.is_some()), value)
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
            _ => self.operand(length)?.integer(length)?.length(length, self.reach.size)?,
        };
        self.spend(length, count)?;
        Ok(Value::array(vec![element; count]))
    }

    fn range(&mut self, term: &Term, start: &Term, end: &Term) -> Outcome<Value> {
        let (start, end) = (self.operand(start)?, self.operand(end)?);
        Ok(Value::Range(Rc::new(Bounds { start, end, is_inclusive: term.number == 1 })))
    }
}
