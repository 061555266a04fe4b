//! `?`, and the methods of `Option`, `Result` and `Ordering`. Each is run on one case at a time.

use std::rc::Rc;

use super::calls::wrong_arguments;
use super::interpreter::Interpreter;
use super::layer::Target;
use super::shape::{Identity, Nominal, Shape};
use super::value::{Case, Place, Record, Value};
use super::{Outcome, Term, panics};
use crate::graph::NodeId;

pub const METHODS: &[&str] = &[
    "is_some",
    "is_none",
    "is_ok",
    "is_err",
    "is_some_and",
    "is_none_or",
    "is_ok_and",
    "unwrap",
    "expect",
    "unwrap_or",
    "unwrap_or_else",
    "unwrap_or_default",
    "map_or",
    "map_or_else",
    "map_err",
    "and_then",
    "and",
    "or",
    "or_else",
    "ok",
    "ok_or",
    "ok_or_else",
    "as_ref",
    "as_mut",
    "then",
    "then_some",
    "then_with",
    "is_lt",
    "is_le",
    "is_gt",
    "is_ge",
    "is_eq",
    "is_ne",
];

/// Whether `Option`, `Result`, `Ordering` or `bool` has a method of this name that no other type has.
pub fn is_option_method(name: &str) -> bool {
    METHODS.contains(&name)
}

impl Interpreter {
    /// What `Some` or `Ok` holds, and where. `None` if it is never that.
    pub fn success(&mut self, value: &Value) -> Option<Case> {
        self.cases(value).into_iter().find_map(|Case { when, value }| match value {
            Value::Record(record) => record.success().map(|payload| Case { when, value: payload.clone() }),
            _ => None,
        })
    }

    /// `Some(value)` where the condition holds, and `None` elsewhere.
    pub fn some_if(&mut self, at: &Term, condition: NodeId, value: Value) -> Outcome<Value> {
        let (some, none) = (self.optional(Some(value)), self.optional(None));
        self.select(at, condition, &some, &none)
    }

    /// `operand?`.
    pub fn propagate(&mut self, term: &Term, operand: &Term, expected: &Shape) -> Outcome<Value> {
        let value = self.evaluate(operand, &Shape::Named(Nominal::option(expected.clone())))?;
        let value = self.read(operand, value)?;
        self.forking(term, &|run| match &run.one_case(&value)? {
            Value::Record(record) if let Some(payload) = record.success() => Ok(payload.clone()),
            Value::Record(record) if record.of.is_fallible() => {
                let failure = run.converted_failure(term, record)?;
                run.leave(term, Target::Call, failure)
            }
            other => other.mismatch(operand, "an `Option` or a `Result`"),
        })
    }

    /// `?` converts an error by `From`, which is followed only where it changes nothing.
    fn converted_failure(&mut self, at: &Term, failure: &Record) -> Outcome<Value> {
        let (_, result) = self.scope_of(at, Target::Call)?;
        let is_unchanged = |error: &Value| match (&result, error.user_type()) {
            (Shape::Named(result), Some(own)) if result.identity == Identity::Result => {
                matches!(result.payload(result.failure()), Shape::Named(wanted)
                    if wanted.identity == own.identity)
            }
            _ => false,
        };
        let error = failure
            .fields
            .first()
            .map(|error| if is_unchanged(error) { error.clone() } else { Value::Opaque });
        Ok(Value::record(&failure.of, failure.index, error))
    }

    /// `as_mut`: the same variant, with a reference to what it holds.
    pub fn borrow_payload(&mut self, place: &Place, record: &Record) -> Value {
        Value::record(&record.of, record.index, record.fields.first().map(|_| place.part(0).into()))
    }

    pub fn fallible_method(
        &mut self,
        at: &Term,
        record: &Rc<Record>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        match (&*at.text, arguments, record.success()) {
            ("as_ref", [], _) => Ok(Value::Record(record.clone())),
            ("is_some" | "is_ok", [], payload) => Ok(self.truth(payload.is_some())),
            ("is_none" | "is_err", [], payload) => Ok(self.truth(payload.is_none())),
            ("iter" | "into_iter", [], _) => self.iterator_over(at, &Value::Record(record.clone())),
            (_, _, Some(payload)) => self.on_success(at, record, payload.clone(), arguments),
            (_, _, None) => self.on_failure(at, record, arguments, expected),
        }
    }

    fn on_success(
        &mut self,
        at: &Term,
        record: &Rc<Record>,
        payload: Value,
        arguments: &[Value],
    ) -> Outcome<Value> {
        let wrapped = |value| Value::record(&record.of, record.index, [value]);
        match (&*at.text, arguments) {
            ("unwrap" | "unwrap_or_default", [])
            | ("expect" | "unwrap_or" | "unwrap_or_else", [_])
            | ("flatten", []) => Ok(payload),
            ("or" | "or_else" | "map_err", [_]) => Ok(wrapped(payload)),
            ("copied", []) => self.read(at, payload).map(wrapped),
            ("cloned", []) => self.read(at, payload).and_then(|value| self.cloned(at, &value)).map(wrapped),
            ("map", [function]) => self.apply(at, function, [payload]).map(wrapped),
            ("and_then" | "is_some_and" | "is_none_or" | "is_ok_and", [function])
            | ("map_or" | "map_or_else", [_, function]) => self.apply(at, function, [payload]),
            ("and", [other]) => Ok(other.clone()),
            ("filter", [predicate]) => {
                let is_kept = self.holds_for(at, predicate, &payload)?;
                self.some_if(at, is_kept, payload)
            }
            ("zip", [other]) => match self.success(other) {
                Some(Case { when, value }) => self.some_if(at, when, Value::pair(payload, value)),
                None => Ok(self.optional(None)),
            },
            ("ok", []) => Ok(self.optional(Some(payload))),
            ("ok_or" | "ok_or_else", [_]) => {
                Ok(Value::record(&Nominal::result(Shape::Any, Shape::Any), 0, [payload]))
            }
            _ => wrong_arguments(at),
        }
    }

    fn on_failure(
        &mut self,
        at: &Term,
        record: &Rc<Record>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let error = |value| Value::record(&Nominal::result(Shape::Any, Shape::Any), 1, [value]);
        match (&*at.text, arguments) {
            ("unwrap", []) | ("expect", [_]) => {
                panics(at, format!("this unwraps `{}`", record.variant().name))
            }
            ("unwrap_or_default", []) => self.default_of(at, expected),
            ("unwrap_or" | "or", [other]) | ("map_or", [other, _]) => Ok(other.clone()),
            ("unwrap_or_else" | "or_else", [function]) | ("map_or_else", [function, _]) => {
                self.call(at, function, record.fields.clone(), expected)
            }
            ("copied" | "cloned" | "flatten", []) | ("map" | "and_then" | "and" | "filter" | "zip", [_]) => {
                Ok(Value::Record(record.clone()))
            }
            ("is_some_and" | "is_ok_and", [_]) => Ok(self.truth(false)),
            ("is_none_or", [_]) => Ok(self.truth(true)),
            ("ok", []) => Ok(self.optional(None)),
            ("ok_or", [other]) => Ok(error(other.clone())),
            ("ok_or_else" | "map_err", [Value::Opaque]) => Ok(error(Value::Opaque)),
            ("ok_or_else" | "map_err", [function]) => {
                self.call(at, function, record.fields.clone(), &Shape::Any).map(error)
            }
            _ => wrong_arguments(at),
        }
    }

    pub fn truth_method(&mut self, at: &Term, condition: NodeId, arguments: &[Value]) -> Outcome<Value> {
        match (&*at.text, arguments) {
            ("then_some", [value]) => self.some_if(at, condition, value.clone()),
            ("then", [function]) => self.either(at, condition, |run, holds| {
                let value = holds.then(|| run.apply(at, function, [])).transpose()?;
                Ok(run.optional(value))
            }),
            _ => wrong_arguments(at),
        }
    }

    pub fn ordering_method(&mut self, at: &Term, record: &Record, arguments: &[Value]) -> Outcome<Value> {
        let sign = record.variant().discriminant;
        Ok(match &*at.text {
            "then" | "then_with" if sign != 0 => Value::record(&record.of, record.index, []),
            "then" if let [other] = arguments => other.clone(),
            "then_with" if let [function] = arguments => self.apply(at, function, [])?,
            "reverse" => Value::record(&record.of, 2 - record.index, []),
            "is_lt" => self.truth(sign < 0),
            "is_le" => self.truth(sign <= 0),
            "is_gt" => self.truth(sign > 0),
            "is_ge" => self.truth(sign >= 0),
            "is_eq" => self.truth(sign == 0),
            "is_ne" => self.truth(sign != 0),
            _ => return wrong_arguments(at),
        })
    }

    /// The `Ordering` that is `Less` where the first condition holds, or else `Greater` where the second does.
    pub fn ordering(&mut self, at: &Term, is_less: NodeId, is_greater: NodeId) -> Outcome<Value> {
        let of = Nominal::ordering();
        let [less, equal, greater] = [0, 1, 2].map(|index| Value::record(&of, index, []));
        let otherwise = self.select(at, is_greater, &greater, &equal)?;
        self.select(at, is_less, &less, &otherwise)
    }

    /// The condition under which an `Ordering` is the one of this sign.
    pub fn has_sign(&mut self, at: &Term, ordering: &Value, sign: i128) -> Outcome<NodeId> {
        let mut condition = self.certain(false);
        for Case { when, value } in self.cases(ordering) {
            match value {
                Value::Record(record) if record.of.identity == Identity::Ordering => {
                    condition = if record.variant().discriminant == sign { when } else { condition };
                }
                other => return other.mismatch(at, "an `Ordering`"),
            }
        }
        Ok(condition)
    }
}
