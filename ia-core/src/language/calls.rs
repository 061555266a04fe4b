//! Items, outside values, closures and calls.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::integer::{Integer, IntegerType};
use super::interpreter::Interpreter;
use super::layer::{Role, Target};
use super::value::{Callable, Frame, ListKind, Shape, Value};
use super::{Datum, Halt, Kind, Outcome, Term, Unit, constants, fault, named_double, unsupported};
use crate::ErrorKind::ShapeMismatch;

impl Interpreter {
    fn in_frame<T>(&mut self, frame: Frame, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let caller = std::mem::replace(&mut self.frame, frame);
        let outcome = body(self);
        self.frame = caller;
        outcome
    }

    /// Evaluates an item or an outside value once, however often it is named.
    fn cached(
        &mut self,
        name: &Term,
        make: impl FnOnce(&mut Self, &Rc<Unit>) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let (unit, key) = (self.frame.unit.clone(), (name.kind == Kind::Item, name.number));
        if let Some(&slot) = unit.evaluated.borrow().get(&key) {
            return Ok(self.store[slot].clone());
        }
        let value = make(self, &unit)?;
        unit.evaluated.borrow_mut().insert(key, self.new_slot(value.clone()));
        Ok(value)
    }

    pub fn item(&mut self, name: &Term) -> Outcome<Value> {
        self.cached(name, |run, unit| {
            let item = unit.items.get(name.number as usize).ok_or(Halt::Unseen)?;
            let (Kind::Const, [declared, value]) = (item.kind, &*item.parts) else {
                return Ok(Callable::Function(unit.clone(), item.clone(), Vec::new()).into());
            };
            run.in_frame(Frame { unit: unit.clone(), slots: FxHashMap::default() }, |run| {
                let shape = run.shape(declared)?;
                let result = run.evaluate(value, &shape)?;
                run.conform(value, result, &shape)
            })
        })
    }

    pub fn outside(&mut self, name: &Term) -> Outcome<Value> {
        self.cached(name, |run, unit| match unit.outside.get(name.number as usize) {
            None => constants::named(&mut run.floats, &name.text).ok_or(Halt::Unseen),
            Some(&Datum::Real(x)) if named_double(&name.text) == Some(x) => {
                constants::named(&mut run.floats, &name.text).ok_or(Halt::Unseen)
            }
            Some(datum) => run.datum(name, datum),
        })
    }

    fn datum(&mut self, at: &Term, datum: &Datum) -> Outcome<Value> {
        let mut list = |kind, all: &[Datum]| {
            all.iter()
                .map(|one| self.datum(at, one))
                .collect::<Outcome<_>>()
                .map(|all| Value::list(kind, all))
        };
        match *datum {
            Datum::Array(ref all) => list(ListKind::Array, all),
            Datum::Tuple(ref all) => list(ListKind::Tuple, all),
            Datum::Real(x) => Ok(Value::Real(self.floats.double(x))),
            Datum::Integer(value, name) => {
                Ok(Value::Integer(Integer { value, known_type: IntegerType::named(name) }))
            }
            Datum::Truth(holds) => Ok(self.truth(holds)),
            Datum::Function(source) => {
                let unit = Rc::new(Unit::from(source()));
                Ok(Callable::Function(unit.clone(), unit.entry()?.clone(), Vec::new()).into())
            }
            Datum::Unannotated(path) => {
                unsupported(at, format!("`{path}` is not annotated, and hides a function that is: rename it"))
            }
        }
    }

    pub fn instance(&mut self, function: &Term, generics: &[Term]) -> Outcome<Value> {
        let value = self.operand(function)?;
        let generics = generics.iter().map(|generic| self.operand(generic)).collect::<Outcome<_>>()?;
        match &value {
            Value::Callable(callable) if let Callable::Function(unit, item, _) = &**callable => {
                Ok(Callable::Function(unit.clone(), item.clone(), generics).into())
            }
            _ => value.mismatch(function, "a generic function"),
        }
    }

    pub fn closure(&mut self, term: &Term) -> Value {
        let mut slots = FxHashMap::default();
        term.walk(&mut |part| {
            if part.kind == Kind::Local
                && let Some(&slot) = self.frame.slots.get(&part.number)
            {
                let is_moved = term.number == 1;
                let copy = || if is_moved { self.new_slot(self.store[slot].clone()) } else { slot };
                slots.entry(part.number).or_insert_with(copy);
            }
        });
        Callable::Closure(Frame { unit: self.frame.unit.clone(), slots }, term.clone()).into()
    }

    pub fn call_term(
        &mut self,
        at: &Term,
        function: &Term,
        arguments: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        let callee = self.operand(function)?;
        let mut values = Vec::with_capacity(arguments.len());
        for (index, argument) in arguments.iter().enumerate() {
            let shape = self.argument_shape(&callee, index)?;
            values.push(self.evaluate(argument, &shape)?);
        }
        self.call(at, &callee, values, expected)
    }

    fn argument_shape(&mut self, callee: &Value, index: usize) -> Outcome<Shape> {
        if let Value::Callable(callable) = callee
            && let Callable::Function(unit, item, _) = &**callable
            && item.parts[0].parts.is_empty()
            && let Some(argument) = item.parts.get(3 + index)
        {
            return self.in_frame(Frame { unit: unit.clone(), slots: FxHashMap::default() }, |run| {
                run.shape(argument)
            });
        }
        Ok(Shape::Any)
    }

    pub fn call(
        &mut self,
        at: &Term,
        callee: &Value,
        arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        let Value::Callable(callable) = self.read(callee.clone()) else {
            return callee.mismatch(at, "a function");
        };
        match &*callable {
            Callable::Builtin(method, named) => self.builtin(method, named, arguments, expected),
            Callable::Closure(frame, term) => self.in_frame(frame.clone(), |run| {
                let body = |run: &mut Self| run.run_body(at, &term.parts, arguments, expected);
                // A copy of a `move` closure would have state of its own.
                if term.number == 1 { run.scope(at, Role::Pure, body) } else { body(run) }
            }),
            Callable::Function(unit, item, given) => {
                self.in_frame(Frame { unit: unit.clone(), slots: FxHashMap::default() }, |run| {
                    run.bind_generics(at, item, given, &arguments, expected)?;
                    run.run_body(at, &item.parts[1..], arguments, expected)
                })
            }
        }
    }

    /// Gives each const generic its written value, or the length of an array whose type names it.
    pub fn bind_generics(
        &mut self,
        at: &Term,
        function: &Term,
        given: &[Value],
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<()> {
        fn length(generic: u32, declared: &Term, shape: &Shape) -> Option<usize> {
            match (declared.kind, &*declared.parts, shape) {
                (Kind::Typed, [_, inner], _) => length(generic, inner, shape),
                (Kind::Repeat, [_, n], Shape::Array(_, count))
                    if n.kind == Kind::Local && n.number == generic =>
                {
                    *count
                }
                (Kind::Repeat, [element, _], Shape::Array(inner, _)) => length(generic, element, inner),
                _ => None,
            }
        }
        for (index, generic) in function.parts[0].parts.iter().enumerate() {
            let name = &generic.parts[0];
            let mut declared = function.parts[3..].iter().zip(arguments);
            let inferred = declared
                .find_map(|(declared, value)| {
                    length(name.number, declared, &self.read(value.clone()).shape())
                })
                .or_else(|| length(name.number, &function.parts[1], expected));
            match given
                .get(index)
                .filter(|value| !matches!(value, Value::Nothing))
                .cloned()
                .or(inferred.map(Value::index))
            {
                Some(value) => self.bind(generic, value)?,
                None => {
                    let (generic, function) = (&name.text, &function.text);
                    return unsupported(
                        at,
                        format!("`{generic}` is not known here: write `{function}::<…>(…)`"),
                    );
                }
            }
        }
        Ok(())
    }

    /// Runs `[result type, body, patterns..]` in the current frame.
    pub fn run_body(
        &mut self,
        at: &Term,
        parts: &[Term],
        arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        let [result, body, patterns @ ..] = parts else { return Err(Halt::Unseen) };
        if patterns.len() != arguments.len() {
            let (wanted, given) = (patterns.len(), arguments.len());
            return fault(
                at,
                ShapeMismatch,
                format!("the number of arguments must be {wanted}, not {given}"),
            );
        }
        for (pattern, value) in patterns.iter().zip(arguments) {
            // The fault is the caller's, so it is shown at the call.
            self.bind(&Term { place: at.place, ..pattern.clone() }, value)?;
        }
        let declared = self.shape(result)?;
        let shape = if result.kind == Kind::Nothing { expected } else { &declared };
        let value =
            self.scope(body, Role::Scope(Target::Call, shape.clone()), |run| run.evaluate(body, shape))?;
        self.conform(result, value, &declared)
    }

    fn builtin(
        &mut self,
        method: &Term,
        named: &Shape,
        mut arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        match (&*method.text, &arguments[..]) {
            ("from_fn", [function]) => {
                let shape = if matches!(named, Shape::Array(_, Some(_))) { named } else { expected };
                let Shape::Array(element, Some(length)) = shape else {
                    return unsupported(
                        method,
                        "the length is not known here: write `let a: [f64; N] = from_fn(…)`",
                    );
                };
                self.plan_passes(method, *length)?;
                let all =
                    (0..*length).map(|index| self.call(method, function, vec![Value::index(index)], element));
                Ok(Value::list(ListKind::Array, all.collect::<Outcome<_>>()?))
            }
            ("from", [value]) => self.convert(method, &self.read(value.clone()), named),
            (_, []) => unsupported(method, "this needs an argument"),
            _ => {
                let receiver = self.read(arguments.remove(0));
                let receiver = self.conform(method, receiver, named)?;
                self.method(method, receiver, arguments, expected)
            }
        }
    }
}
