//! Calls and recursion.

use std::sync::Arc;

use super::interpreter::{Activation, Interpreter};
use super::layer::{Role, Target};
use super::shape::Shape;
use super::value::{Callable, Frame, Value};
use super::{Halt, Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::ShapeMismatch;
use crate::graph::NodeId;

/// The value of the const generic `generic`, if the type `declared` makes it a length in `value`.
fn length_in_value(generic: u32, declared: &Term, value: &Value) -> Option<usize> {
    let is_generic = |term: &Term| term.kind == Kind::Local && term.number == generic;
    match (declared.kind, &*declared.parts, value) {
        (Kind::Typed, [_, inner], _) | (Kind::Borrow, [inner], _) => length_in_value(generic, inner, value),
        (Kind::Repeat, [_, length], Value::List(_, all)) if is_generic(length) => Some(all.len()),
        (Kind::Repeat, [element, _], Value::List(_, all)) => length_in_value(generic, element, all.first()?),
        (Kind::NamedType, [_, arguments @ ..], Value::Record(record)) => {
            let position = arguments.iter().position(is_generic)?;
            let field =
                record.variant().fields.iter().position(|field| field.length_parameter == Some(position))?;
            if let Value::List(_, all) = &record.fields[field] { Some(all.len()) } else { None }
        }
        _ => None,
    }
}

/// The same, in a type.
fn length_in_shape(generic: u32, declared: &Term, shape: &Shape) -> Option<usize> {
    match (declared.kind, &*declared.parts, shape) {
        (Kind::Repeat, [_, n], Shape::Array(_, count)) if n.kind == Kind::Local && n.number == generic => {
            *count
        }
        (Kind::Repeat, [element, _], Shape::Array(inner, _)) => length_in_shape(generic, element, inner),
        _ => None,
    }
}

impl Interpreter {
    pub fn in_frame<T>(&mut self, frame: Frame, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        let caller = std::mem::replace(&mut self.frame, frame);
        let outcome = body(self);
        self.frame = caller;
        outcome
    }

    pub fn instance(&mut self, function: &Term, generics: &[Term]) -> Outcome<Value> {
        let value = self.operand(function)?;
        let generics = generics.iter().map(|generic| self.operand(generic)).collect::<Outcome<_>>()?;
        match &value {
            Value::Callable(callable) if let Callable::Function(unit, item, _) = &**callable => {
                Ok(Callable::Function(unit.clone(), item.clone(), generics).into())
            }
            Value::Callable(callable) if let Callable::Constructor(..) = &**callable => Ok(value.clone()),
            _ if generics.iter().all(|generic| matches!(generic, Value::Nothing)) => Ok(value),
            _ => value.mismatch(function, "a generic function"),
        }
    }

    pub fn call_term(
        &mut self,
        at: &Term,
        function: &Term,
        arguments: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        let callee = self.operand(function)?;
        let values = self.arguments(&callee, 0, arguments, expected)?;
        self.call(at, &callee, values, expected)
    }

    /// Evaluates the arguments from the position `first` on.
    pub fn arguments(
        &mut self,
        callee: &Value,
        first: usize,
        terms: &[Term],
        result: &Shape,
    ) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(terms.len());
        for (index, argument) in terms.iter().enumerate() {
            let shape = self.argument_shape(callee, first + index, result)?;
            values.push(self.evaluate(argument, &shape)?);
        }
        Ok(values)
    }

    pub fn argument_shape(&mut self, callee: &Value, index: usize, result: &Shape) -> Outcome<Shape> {
        let Value::Callable(callable) = callee else { return Ok(Shape::Any) };
        match (&**callable, result) {
            (Callable::Function(unit, item, _), _) if let Some(argument) = item.parts.get(3 + index) => {
                self.in_frame(Frame::new(unit), |run| run.shape(argument))
            }
            (Callable::Constructor(own, variant), Shape::Named(wanted))
                if own.identity == wanted.identity && own.is_fallible() =>
            {
                Ok(wanted.payload(*variant).clone())
            }
            (Callable::Constructor(own, variant), _) => {
                Ok(own.variants[*variant].fields.get(index).map_or(Shape::Any, |field| field.shape.clone()))
            }
            _ => Ok(Shape::Any),
        }
    }

    pub fn call(
        &mut self,
        at: &Term,
        callee: &Value,
        arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        let callable = match self.read(at, callee.clone())? {
            Value::Callable(callable) => callable,
            cases @ Value::Cases(_) => {
                return self.forking(at, &|run| {
                    let callee = run.one_case(&cases)?;
                    run.call(at, &callee, arguments.clone(), expected)
                });
            }
            other => return other.mismatch(at, "a function"),
        };
        match &*callable {
            Callable::Builtin(name, named) => {
                self.forking(at, &|run| run.builtin(name, named, &arguments, expected))
            }
            Callable::Constructor(of, index) => self.construct(at, of, *index, arguments),
            Callable::Overloaded(unit, name, owner) => {
                self.in_frame(Frame::new(unit), |run| run.call_overloaded(name, owner, arguments))
            }
            Callable::Closure(frame, term) => self.in_frame(frame.clone(), |run| {
                let body = |run: &mut Self| run.run_body(at, &term.parts, arguments, expected);
                // A copy of a `move` closure would have state of its own.
                if term.number == 1 { run.scope(at, Role::Pure, body) } else { body(run) }
            }),
            Callable::Function(unit, item, given) => self.in_frame(Frame::new(unit), |run| {
                run.bind_generics(item, given, &arguments, expected)?;
                run.run_function(at, item, arguments, expected)
            }),
        }
    }

    /// Gives each const generic its written value, or the length of an array whose type names it.
    pub fn bind_generics(
        &mut self,
        function: &Term,
        given: &[Value],
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<()> {
        for (index, generic) in function.parts[0].parts.iter().enumerate() {
            let Some(name) = generic.parts.first() else { continue };
            let written = given.get(index).filter(|value| !matches!(value, Value::Nothing)).cloned();
            let mut declared = function.parts[3..].iter().zip(arguments);
            let inferred = declared
                .find_map(|(declared, value)| length_in_value(name.number, declared, &self.peek(value)))
                .or_else(|| length_in_shape(name.number, &function.parts[1], expected));
            if let Some(value) = written.or(inferred.map(Value::index)) {
                self.bind(generic, value)?;
            }
        }
        Ok(())
    }

    /// Runs a function in the current frame. A recursive call that only some points reach counts as an open pass.
    pub fn run_function(
        &mut self,
        at: &Term,
        function: &Term,
        arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        let outer = self.calls.iter().rfind(|call| Arc::ptr_eq(&call.function.parts, &function.parts));
        let is_recursive = usize::from(outer.is_some());
        let open_depth =
            outer.map_or(0, |call| call.open_depth + usize::from(self.is_conditional_from(call.first_layer)));
        let limit = self.passes_to_follow();
        if open_depth > limit {
            return self.give_up(at, &format!("recursion was followed for {limit} calls"));
        }
        self.most_open_passes = self.most_open_passes.max(open_depth);
        let first_layer = self.layers.len();
        let origin = self.next_origin.take();
        let kept = if origin.is_some() { arguments.clone() } else { Vec::new() };
        self.calls.push(Activation {
            function: function.clone(),
            origin,
            arguments: kept,
            first_layer,
            open_depth,
        });
        self.open += is_recursive;
        let outcome = self.run_body(at, &function.parts[1..], arguments, expected);
        self.open -= is_recursive;
        self.calls.pop();
        outcome
    }

    /// Runs `[result type, body, patterns..]` in the current frame.
    fn run_body(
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
        let value = self.coerced(value, result)?;
        self.conform(result, value, &declared)
    }

    /// Calls a function of the standard library's with these arguments.
    pub fn apply<const N: usize>(
        &mut self,
        at: &Term,
        function: &Value,
        arguments: [Value; N],
    ) -> Outcome<Value> {
        self.call(at, function, arguments.into(), &Shape::Any)
    }

    /// Calls a predicate.
    pub fn holds_for(&mut self, at: &Term, predicate: &Value, argument: &Value) -> Outcome<NodeId> {
        self.apply(at, predicate, [argument.clone()])?.truth(at)
    }
}

pub fn wrong_arguments<T>(at: &Term) -> Outcome<T> {
    unsupported(at, format!("`{}` is not supported with these arguments", at.text))
}
