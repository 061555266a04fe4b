//! Structs and enums: making them, and what `Clone`, `Default` and `PartialEq` do with any value.

use std::rc::Rc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::shape::{Nominal, Shape};
use super::value::{Case, ListKind, Value};
use super::{Kind, Outcome, Term, unsupported};
use crate::graph::NodeId;

/// How two records are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Equality {
    /// By `PartialEq`.
    Trait,
    /// Field by field, as a pattern is.
    Structure,
}

/// The type's `Drop`, which is not followed, could write through it.
fn check_no_reference(at: &Term, field: &Value) -> Outcome<()> {
    if field.holds_reference() {
        unsupported(at, "a struct cannot hold `&mut` here: pass it as an argument")
    } else {
        Ok(())
    }
}

impl Interpreter {
    /// `Type { field: value, ..base }`.
    pub fn record(&mut self, term: &Term, declared: &Term, base: &Term, entries: &[Term]) -> Outcome<Value> {
        let shape = self.shape(declared)?;
        let Shape::Named(mut of) = shape.clone() else { return unsupported(term, "this is not a struct") };
        let Some(index) = of.position(&term.text) else {
            return self.no_member(term, &term.text, &format!("`{}`", of.name));
        };
        let mut written = Vec::new();
        for entry in entries {
            let variant = &of.variants[index];
            let expected =
                variant.position(&entry.text).map_or(&Shape::Any, |field| &variant.fields[field].shape);
            let value = self.evaluate(&entry.parts[0], expected)?;
            check_no_reference(entry, &value)?;
            written.push((&*entry.text, self.conform(entry, value, expected)?));
        }
        let base_value =
            if base.kind == Kind::Nothing { Value::Nothing } else { self.evaluate(base, &shape)? };
        let base_value = self.read(base, base_value)?;
        if let Value::Record(base) = &base_value {
            let inherited = base.variant().fields.iter().zip(&base.fields);
            written.extend(inherited.map(|(field, value)| (&*field.name, value.clone())));
        }
        if !of.is_declared {
            of = of.with_fields(written.iter().map(|entry| entry.0));
        }
        let fields = of.variants[index].fields.iter().map(|field| {
            match written.iter().find(|entry| *entry.0 == *field.name) {
                Some((_, value)) => Ok(value.clone()),
                None => unsupported(term, format!("the field `{}` has no value", field.name)),
            }
        });
        Ok(Value::record(&of, index, fields.collect::<Outcome<Vec<_>>>()?))
    }

    /// `Type(a, b)`.
    pub fn construct(
        &mut self,
        at: &Term,
        of: &Rc<Nominal>,
        index: usize,
        values: Vec<Value>,
    ) -> Outcome<Value> {
        if !of.is_standard() {
            values.iter().try_for_each(|value| check_no_reference(at, value))?;
        }
        if !of.is_declared {
            let names: Vec<_> = (0..values.len()).map(|position| position.to_string()).collect();
            let of = of.with_fields(names.iter().map(String::as_str));
            let in_order = of.variants[0]
                .fields
                .iter()
                .filter_map(|field| values.get(field.name.parse::<usize>().ok()?));
            return Ok(Value::record(&of, 0, in_order.cloned()));
        }
        let fields = &of.variants[index].fields;
        if fields.len() != values.len() {
            return unsupported(
                at,
                format!("the number of fields must be {}, not {}", fields.len(), values.len()),
            );
        }
        let values =
            values.into_iter().zip(fields).map(|(value, field)| self.conform(at, value, &field.shape));
        Ok(Value::record(of, index, values.collect::<Outcome<Vec<_>>>()?))
    }

    pub fn cloned(&mut self, at: &Term, value: &Value) -> Outcome<Value> {
        let mut each =
            |all: &[Value]| all.iter().map(|one| self.cloned(at, one)).collect::<Outcome<Vec<_>>>();
        match value {
            Value::List(ListKind::Array, all) if matches!(all.first(), Some(Value::Real(_))) => {
                Ok(value.clone())
            }
            Value::List(kind, all) => Ok(Value::list(*kind, each(all)?)),
            Value::Record(record) if record.of.derives("Clone") => {
                Ok(Value::record(&record.of, record.index, each(&record.fields)?))
            }
            Value::Record(_) => self.user_operator(at, "clone", vec![value.clone()]),
            Value::Cases(_) => {
                self.forking(at, &|run| run.one_case(value).and_then(|one| run.cloned(at, &one)))
            }
            _ => Ok(value.clone()),
        }
    }

    pub fn default_of(&mut self, at: &Term, shape: &Shape) -> Outcome<Value> {
        let mut each = |shapes: Vec<&Shape>| {
            shapes.into_iter().map(|one| self.default_of(at, one)).collect::<Outcome<Vec<_>>>()
        };
        match shape {
            Shape::Array(element, length) => each(vec![element; length.unwrap_or(0)]).map(Value::array),
            Shape::Tuple(elements) => Ok(Value::list(ListKind::Tuple, each(elements.iter().collect())?)),
            Shape::Named(of) if of.derives("Default") => {
                let index = of.variants.iter().position(|variant| variant.is_default).unwrap_or(0);
                Ok(Value::record(
                    of,
                    index,
                    each(of.variants[index].fields.iter().map(|field| &field.shape).collect())?,
                ))
            }
            Shape::Named(_) => {
                let mut members = self.members_of_type("default", shape)?;
                members.retain(|member| member.is_operator());
                self.call_members(at, "default", members, Vec::new())
            }
            Shape::Real => Ok(Value::Real(self.floats.double(0.0))),
            Shape::Truth => Ok(self.truth(false)),
            Shape::Integer(known) => Ok(Value::Integer(Integer { value: 0, known_type: Some(known) })),
            Shape::Any | Shape::Generic => {
                unsupported(at, "the type of this default is not known here: write its value")
            }
        }
    }

    /// The condition `a == b`, for values that are not numbers.
    pub fn equal(&mut self, at: &Term, a: &Value, b: &Value) -> Outcome<NodeId> {
        self.equal_by(Equality::Trait, at, a, b)
    }

    pub fn equal_in_structure(&mut self, at: &Term, a: &Value, b: &Value) -> Outcome<NodeId> {
        self.equal_by(Equality::Structure, at, a, b)
    }

    fn equal_by(&mut self, equality: Equality, at: &Term, a: &Value, b: &Value) -> Outcome<NodeId> {
        let (a, b) = (self.read(at, a.clone())?, self.read(at, b.clone())?);
        if equality == Equality::Trait
            && let Some(own) = a.user_type()
        {
            let has_second = own.derives("PartialEq")
                && b.user_type().is_some_and(|other| other.identity == own.identity)
                && self.has_operator("eq", &a, &b)?;
            if has_second || self.has_operator("ne", &a, &b)? {
                return unsupported(
                    at,
                    format!("`{}` has more than one way to compare: call a function", own.name),
                );
            }
        }
        let (left, right) = match (&a, &b) {
            (Value::Cases(_), _) | (_, Value::Cases(_)) => {
                let each = |run: &mut Self| {
                    let (a, b) = (run.one_case(&a)?, run.one_case(&b)?);
                    run.equal_by(equality, at, &a, &b).map(Value::Truth)
                };
                return self.forking(at, &each)?.truth(at);
            }
            (Value::List(_, a), Value::List(_, b)) => (&a[..], &b[..]),
            (Value::Record(left), Value::Record(right))
                if left.of.identity == right.of.identity
                    && left.of.is_declared
                    && (equality == Equality::Structure || left.of.derives("PartialEq")) =>
            {
                if left.index != right.index {
                    return Ok(self.certain(false));
                }
                (&left.fields[..], &right.fields[..])
            }
            (Value::Record(_), _) | (_, Value::Record(_)) => {
                return self.user_operator(at, "eq", vec![a, b])?.truth(at);
            }
            _ => return self.compare_numbers(at, "==", &a, &b),
        };
        let mut all = self.certain(left.len() == right.len());
        for (a, b) in left.iter().zip(right) {
            let next = |run: &mut Self, holds| {
                if holds { run.equal_by(equality, at, a, b).map(Value::Truth) } else { Ok(run.truth(false)) }
            };
            all = self.either(at, all, next)?.truth(at)?;
        }
        Ok(all)
    }

    /// The number that `as` makes of an enum.
    pub fn discriminant(&mut self, at: &Term, value: &Value) -> Outcome<Value> {
        let mut joined = Value::Nothing;
        for Case { when, value } in self.cases(value) {
            let Value::Record(record) = value else { return value.mismatch(at, "an enum") };
            let own = Value::Integer(Integer::untyped(record.variant().discriminant));
            joined = self.select(at, when, &own, &joined)?;
        }
        Ok(joined)
    }
}
