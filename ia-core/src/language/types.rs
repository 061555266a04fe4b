//! Evaluates types, and holds values against them.

use std::rc::Rc;

use super::integer::IntegerType;
use super::interpreter::Interpreter;
use super::shape::{Field, Identity, Nominal, Shape, Variant};
use super::value::{Case, Frame, ListKind, Value};
use super::{Datum, Halt, Kind, Outcome, Term, Type, fault};
use crate::ErrorKind::ShapeMismatch;

impl Interpreter {
    /// Evaluates a type, or what a pattern says of one.
    pub fn shape(&mut self, term: &Term) -> Outcome<Shape> {
        Ok(match (term.kind, &*term.parts) {
            (Kind::RealType, _) => {
                self.width.has_met_single |= &*term.text == "f32";
                Shape::Real
            }
            (Kind::Borrow, [inner]) => self.shape(inner)?,
            (Kind::GenericType, _) => Shape::Generic,
            (Kind::TruthType, _) => Shape::Truth,
            (Kind::IntegerType, _) => IntegerType::named(&term.text).map_or(Shape::Any, Shape::Integer),
            (Kind::Typed, [_, inner]) => self.shape(inner)?,
            (Kind::StandardType, arguments) => Shape::Named(match (&*term.text, arguments) {
                ("Option", [payload]) => Nominal::option(self.shape(payload)?),
                ("Result", [success, failure]) => Nominal::result(self.shape(success)?, self.shape(failure)?),
                _ => Nominal::ordering(),
            }),
            (Kind::NamedType, [name, arguments @ ..]) => {
                self.width.has_met_single |=
                    arguments.iter().any(|one| one.kind == Kind::RealType && &*one.text == "f32");
                self.named_type(name)?
            }
            (Kind::Repeat, [element, length]) => {
                let length = match self.length_in_type(length)? {
                    Value::Nothing => None,
                    value => Some(value.integer(length)?.length(length, self.reach.size)?),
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

    /// A const generic that has no value yet says nothing.
    fn length_in_type(&mut self, length: &Term) -> Outcome<Value> {
        let is_unbound = length.kind == Kind::Local && !self.frame.slots.contains_key(&length.number);
        if is_unbound { Ok(Value::Nothing) } else { self.operand(length) }
    }

    fn named_type(&mut self, name: &Term) -> Outcome<Shape> {
        let unit = self.frame.unit.clone();
        let key = (Rc::as_ptr(&unit), name.kind as u8, name.number);
        if let Some(shape) = self.memory.shapes.get(&key) {
            return Ok(shape.clone());
        }
        let shape = match (name.kind, unit.outside.get(name.number as usize)) {
            (Kind::Item, _) => {
                self.in_frame(Frame::new(&unit), |run| run.declaration(unit.resolved(name)?))?
            }
            (_, Some(Datum::Type(outside))) => self.outside_type(name, outside)?,
            _ => return Err(Halt::Unseen),
        };
        self.memory.shapes.insert(key, shape.clone());
        Ok(shape)
    }

    pub fn outside_type(&mut self, at: &Term, outside: &Type) -> Outcome<Shape> {
        Ok(match outside {
            Type::Real | Type::Single => {
                self.width.has_met_single |= matches!(outside, Type::Single);
                Shape::Real
            }
            Type::Truth => Shape::Truth,
            Type::Integer(name) => IntegerType::named(name).map_or(Shape::Any, Shape::Integer),
            Type::Array(element, length) => Shape::Array(Box::new(self.outside_type(at, element)?), *length),
            Type::Tuple(all) => {
                Shape::Tuple(all.iter().map(|one| self.outside_type(at, one)).collect::<Outcome<_>>()?)
            }
            Type::Option(payload) => Shape::Named(Nominal::option(self.outside_type(at, payload)?)),
            Type::Result(success) => {
                Shape::Named(Nominal::result(self.outside_type(at, success)?, Shape::Any))
            }
            Type::Foreign(id, name, has_deref) => {
                Shape::Named(Rc::new(Nominal::foreign(*id, name, *has_deref)))
            }
            Type::Annotated(source) => {
                let unit = self.unit_of(*source);
                self.nested(at, |run| run.in_frame(Frame::new(&unit), |run| run.shape(unit.entry()?)))?
            }
        })
    }

    fn declaration(&mut self, term: &Term) -> Outcome<Shape> {
        let [identity, derived, declared @ ..] = &*term.parts else { return Err(Halt::Unseen) };
        let (identity, has_deref) = match self.frame.unit.outside.get(identity.number as usize) {
            Some(&Datum::Type(Type::Foreign(id, _, has_deref))) => (Identity::Compiled(id), has_deref),
            _ => (Identity::Declared(identity.number), false),
        };
        let mut variants: Vec<Variant> = Vec::new();
        for variant in declared {
            let discriminant = match self.operand(&variant.parts[0])? {
                Value::Nothing => variants.last().map_or(0, |last| last.discriminant + 1),
                written => written.integer(variant)?.value,
            };
            let fields = variant.parts[1..].iter().map(|field| self.field(field)).collect::<Outcome<_>>()?;
            variants.push(Variant {
                name: variant.text.clone(),
                discriminant,
                is_default: variant.number == 1,
                fields,
            });
        }
        let derived = derived.parts.iter().map(|name| name.text.clone()).collect();
        Ok(Shape::Named(Rc::new(Nominal {
            identity,
            name: term.text.clone(),
            variants,
            derived,
            is_declared: true,
            has_deref,
        })))
    }

    fn field(&mut self, field: &Term) -> Outcome<Field> {
        let shape = self.nested(field, |run| run.shape(&field.parts[0]))?;
        let length_parameter = (field.number as usize).checked_sub(1);
        Ok(Field { name: field.text.clone(), shape, length_parameter })
    }

    /// Whether the value could be of this type. Only the first element of an array is looked at.
    pub fn could_be(&self, value: &Value, shape: &Shape) -> bool {
        match (shape, self.peek(value).sample()) {
            (Shape::Any | Shape::Generic, _)
            | (_, Value::Opaque)
            | (Shape::Real, Value::Real(_))
            | (Shape::Truth, Value::Truth(_))
            | (Shape::Integer(_), Value::Integer(_) | Value::Varying(_)) => true,
            (Shape::Array(element, length), Value::List(ListKind::Array, all)) => {
                length.is_none_or(|length| length == all.len())
                    && all.first().is_none_or(|first| self.could_be(first, element))
            }
            (Shape::Tuple(elements), Value::List(ListKind::Tuple, all)) => {
                elements.len() == all.len()
                    && all.iter().zip(elements).all(|(one, shape)| self.could_be(one, shape))
            }
            (Shape::Named(nominal), Value::Record(record)) => nominal.identity == record.of.identity,
            _ => false,
        }
    }

    /// Removes the references that Rust does where a value meets its written type, as in passing `&mut &mut T` for
    /// `&mut T`. A shared reference is a copy.
    pub fn coerced(&mut self, mut value: Value, declared: &Term) -> Outcome<Value> {
        let (mut target, mut wanted) = (declared, 0);
        while let (Kind::Borrow, [inner]) = (target.kind, &*target.parts) {
            (target, wanted) = (inner, wanted + 1);
        }
        if !matches!(target.kind, Kind::Nothing | Kind::GenericType) {
            for _ in wanted..self.count_references(&value) {
                value = self.once_removed(declared, value)?;
            }
        }
        Ok(value)
    }

    /// Checks a value against its declared type, and gives its integers theirs.
    pub fn conform(&mut self, at: &Term, value: Value, shape: &Shape) -> Outcome<Value> {
        match (shape, &value) {
            (Shape::Any | Shape::Generic, _) | (_, Value::Reference(_) | Value::Opaque) => Ok(value),
            (_, Value::Cases(cases)) => {
                let conformed =
                    |Case { when, value }| Ok(Case { when, value: self.conform(at, value, shape)? });
                cases
                    .iter()
                    .cloned()
                    .map(conformed)
                    .collect::<Outcome<_>>()
                    .map(|all| Value::Cases(Rc::new(all)))
            }
            (Shape::Real, _) => value.real(at).map(Value::Real),
            (Shape::Truth, _) => value.truth(at).map(Value::Truth),
            (Shape::Integer(known), _) => self.with_integer_type(at, &value, known),
            (Shape::Named(nominal), Value::Record(record)) if nominal.identity == record.of.identity => {
                let (Some(payload), Some(shape)) = (record.success(), shape.success()) else {
                    return Ok(value);
                };
                Ok(Value::record(&record.of, record.index, [self.conform(at, payload.clone(), shape)?]))
            }
            (Shape::Named(nominal), _) => value.mismatch(at, &format!("a value of `{}`", nominal.name)),
            (Shape::Tuple(elements), Value::Nothing) if elements.is_empty() => Ok(value),
            (Shape::Tuple(elements), _) => {
                value.check_tuple(at)?;
                self.conform_list(at, value, shape, Some(elements.len()))
            }
            (Shape::Array(_, length), _) => self.conform_list(at, value, shape, *length),
        }
    }

    fn conform_list(
        &mut self,
        at: &Term,
        value: Value,
        shape: &Shape,
        length: Option<usize>,
    ) -> Outcome<Value> {
        let (kind, all) = match &value {
            Value::List(kind, all) if length.is_none_or(|length| length == all.len()) => (*kind, all),
            _ => {
                let expected = length.map_or("an array".into(), |length| format!("{length} elements"));
                return fault(at, ShapeMismatch, format!("expected {expected}, found {}", value.describe()));
            }
        };
        // Data are passed to a helper once for each point, so a long array is not walked without need.
        let count = if kind == ListKind::Array && all.len() > LONG_ARRAY && !shape.names_integers() {
            1
        } else {
            all.len()
        };
        self.spend(at, count)?;
        let conformed =
            all[..count].iter().enumerate().map(|(i, one)| self.conform(at, one.clone(), shape.element(i)));
        let conformed: Vec<_> = conformed.collect::<Outcome<_>>()?;
        Ok(if count == all.len() { Value::list(kind, conformed) } else { value })
    }
}

/// Up to this length, checking each element gives a mistake its clearest error, and costs little.
const LONG_ARRAY: usize = 16;
