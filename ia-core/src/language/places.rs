//! Bindings, patterns, indexing, assignment and mutable references.

use std::ops::Range;
use std::rc::Rc;

use super::interpreter::Interpreter;
use super::layer::Role;
use super::value::{ListKind, Place, Shape, Value};
use super::{Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::{InvalidInput, ShapeMismatch};

enum Selection {
    One(usize),
    Slice(Range<usize>),
}

impl Place {
    fn narrowed(&self, selection: Selection) -> Self {
        let (mut path, offset) = (self.path.clone(), self.window.as_ref().map_or(0, |window| window.start));
        let window = match selection {
            Selection::One(index) => {
                path.push(offset + index);
                None
            }
            Selection::Slice(range) => Some(offset + range.start..offset + range.end),
        };
        Self { slot: self.slot, path, window }
    }

    fn reference(&self, selection: Selection) -> Value {
        Value::Reference(Rc::new(self.narrowed(selection)))
    }
}

impl Selection {
    fn of(at: &Term, index: &Value, length: usize) -> Outcome<Self> {
        let fits = |bound: i128| usize::try_from(bound).ok().filter(|&bound| bound <= length);
        let (selection, shown) = if let Value::Range(start, end) = index {
            let end = end.unwrap_or(length as i128);
            let range = fits(start.value).zip(fits(end)).filter(|(start, end)| start <= end);
            (range.map(|(start, end)| Self::Slice(start..end)), (start.value, Some(end)))
        } else {
            let index = index.integer(at)?.value;
            (fits(index).filter(|&index| index < length).map(Self::One), (index, None))
        };
        selection.map(Ok).unwrap_or_else(|| {
            let index = shown.1.map_or(shown.0.to_string(), |end| format!("{}..{end}", shown.0));
            fault(at, InvalidInput, format!("the index {index} is out of range: there are {length} elements"))
        })
    }

    fn apply(self, all: &[Value]) -> Value {
        match self {
            Self::One(index) => all[index].clone(),
            Self::Slice(range) => Value::list(ListKind::Array, all[range].to_vec()),
        }
    }
}

/// Whether it is a binding or a part of one, so that finding it has no effect.
fn is_rooted(place: &Term) -> bool {
    match place.kind {
        Kind::Index | Kind::Field | Kind::Dereference => is_rooted(&place.parts[0]),
        kind => kind == Kind::Local,
    }
}

impl Interpreter {
    pub fn new_slot(&mut self, value: Value) -> usize {
        self.store.push(value);
        self.store.len() - 1
    }

    pub fn slot(&self, local: &Term) -> Outcome<usize> {
        let slot = self.frame.slots.get(&local.number).copied();
        slot.map_or_else(|| unsupported(local, "this has no value here"), Ok)
    }

    fn load(&self, place: &Place) -> Value {
        let whole = place.path.iter().try_fold(&self.store[place.slot], |value, &index| match value {
            Value::List(_, all) => all.get(index),
            _ => None,
        });
        match (whole, &place.window) {
            (Some(Value::List(kind, all)), Some(window)) => {
                Value::list(*kind, all.get(window.clone()).unwrap_or_default().to_vec())
            }
            (whole, _) => whole.cloned().unwrap_or(Value::Nothing),
        }
    }

    /// Looks through mutable references.
    pub fn read(&self, mut value: Value) -> Value {
        // Bounded, since nothing checks the types in a problem, where a slot could refer to itself.
        for _ in 0..super::MAX_DEPTH {
            let Value::Reference(place) = &value else { break };
            value = self.load(place);
        }
        value
    }

    fn once_removed(&self, value: Value) -> Value {
        if let Value::Reference(place) = &value { self.load(place) } else { value }
    }

    pub fn dereference(&mut self, operand: &Term) -> Outcome<Value> {
        self.evaluate(operand, &Shape::Any).map(|value| self.once_removed(value))
    }

    pub fn write(&mut self, at: &Term, place: &Place, value: Value) -> Outcome<()> {
        if let (Some(_), Value::List(_, all)) = (&place.window, &value) {
            let mut each = all.iter().enumerate();
            return each
                .try_for_each(|(i, one)| self.write(at, &place.narrowed(Selection::One(i)), one.clone()));
        }
        self.before_writing(at, place.slot)?;
        let mut copied = 0;
        let target = place.path.iter().try_fold(&mut self.store[place.slot], |value, &index| match value {
            Value::List(_, all) => {
                copied += if Rc::strong_count(all) > 1 { all.len() / 8 } else { 0 };
                Rc::make_mut(all).get_mut(index)
            }
            _ => None,
        });
        let Some(target) = target else { return unsupported(at, "this cannot be assigned to") };
        *target = value;
        self.spend(at, copied)
    }

    fn selection(&mut self, term: &Term, length: usize) -> Outcome<Selection> {
        match term.parts.get(1) {
            // The array has been read by now, so its index must not change it.
            Some(index) => {
                Selection::of(index, &self.scope(index, Role::Pure, |run| run.operand(index))?, length)
            }
            None => Selection::of(term, &Value::index(term.number as usize), length),
        }
    }

    pub fn element(&mut self, term: &Term, list: &Term) -> Outcome<Value> {
        let whole = self.operand(list)?;
        if term.kind == Kind::Field {
            whole.check_tuple(list)?;
        }
        match whole {
            Value::List(_, all) => {
                let selection = self.selection(term, all.len())?;
                if let Selection::Slice(range) = &selection {
                    self.spend(term, range.len() / 8)?;
                }
                Ok(selection.apply(&all))
            }
            other => other.mismatch(list, if term.kind == Kind::Field { "a tuple" } else { "an array" }),
        }
    }

    fn place(&mut self, term: &Term) -> Outcome<Place> {
        let whole = |slot| Place { slot, path: Vec::new(), window: None };
        let value = match (term.kind, &*term.parts) {
            (Kind::Local, _) => return self.slot(term).map(whole),
            (Kind::Index | Kind::Field, [list, ..]) => {
                let (place, length) = self.list_place(list)?;
                return Ok(place.narrowed(self.selection(term, length)?));
            }
            (Kind::Dereference, [inner]) => match self.evaluate(inner, &Shape::Any)? {
                Value::Reference(place) => return Ok((*place).clone()),
                shared => shared,
            },
            _ => self.evaluate(term, &Shape::Any)?,
        };
        Ok(whole(self.new_slot(value)))
    }

    /// Where the list that `term` is, or refers to, lies; and its length.
    pub fn list_place(&mut self, term: &Term) -> Outcome<(Place, usize)> {
        let mut place = self.place(term)?;
        loop {
            self.spend(term, 1)?;
            match self.load(&place) {
                Value::Reference(next) => place = (*next).clone(),
                Value::List(_, all) => return Ok((place, all.len())),
                other => return other.mismatch(term, "an array"),
            }
        }
    }

    pub fn borrow(&mut self, term: &Term) -> Outcome<Value> {
        let place = self.place(term)?;
        if self.load(&place).holds_iterator() {
            return unsupported(term, "an iterator cannot be borrowed: use it once, by value");
        }
        Ok(Value::Reference(Rc::new(place)))
    }

    /// The elements of a list, or references to them if it is behind a mutable reference.
    pub fn elements(&self, value: &Value) -> Option<Vec<Value>> {
        let Value::List(_, all) = self.read(value.clone()) else { return None };
        let mut last = value.clone();
        while let next @ Value::Reference(_) = self.once_removed(last.clone()) {
            last = next;
        }
        Some(match last {
            Value::Reference(place) => (0..all.len()).map(|i| place.reference(Selection::One(i))).collect(),
            _ => all.to_vec(),
        })
    }

    pub fn declare(&mut self, pattern: &Term, value: &Term) -> Outcome<Value> {
        if value.kind == Kind::Nothing {
            pattern.walk(&mut |part| {
                if part.kind == Kind::Bind {
                    self.bind_name(part, Value::Nothing);
                }
            });
        } else {
            let shape = self.shape(pattern)?;
            let value = self.evaluate(value, &shape)?;
            self.bind(pattern, value)?;
        }
        Ok(Value::Nothing)
    }

    pub fn bind_name(&mut self, name: &Term, value: Value) {
        let slot = self.new_slot(value);
        self.frame.slots.insert(name.number, slot);
    }

    pub fn bind(&mut self, pattern: &Term, value: Value) -> Outcome<()> {
        match (pattern.kind, &*pattern.parts) {
            (Kind::Bind, _) => self.bind_name(pattern, value),
            (Kind::Dereference, [inner]) => self.bind(inner, self.once_removed(value))?,
            (Kind::Rest, [inner]) => self.bind(inner, value)?,
            (Kind::Typed, [inner, declared]) => {
                let shape = self.shape(declared)?;
                let value = self.conform(pattern, value, &shape)?;
                self.bind(inner, value)?;
            }
            (Kind::Array | Kind::Tuple, parts) => {
                for (part, value) in parts.iter().zip(self.split(pattern, &value)?) {
                    self.bind(part, value)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// A value for each part of an array or tuple pattern.
    pub fn split(&mut self, pattern: &Term, value: &Value) -> Outcome<Vec<Value>> {
        if pattern.kind == Kind::Tuple {
            self.read(value.clone()).check_tuple(pattern)?;
        }
        let (count, rest) =
            (pattern.parts.len(), pattern.parts.iter().position(|part| part.kind == Kind::Rest));
        match (self.elements(value), rest) {
            (Some(all), None) if all.len() == count => Ok(all),
            (Some(mut all), Some(start)) if all.len() + 1 >= count => {
                let range = start..start + all.len() + 1 - count;
                let middle = match value {
                    Value::Reference(place) => place.reference(Selection::Slice(range.clone())),
                    _ => Selection::Slice(range.clone()).apply(&all),
                };
                self.spend(pattern, all.len())?;
                all.splice(range, [middle]);
                Ok(all)
            }
            _ => fault(pattern, ShapeMismatch, format!("this pattern does not fit {}", value.describe())),
        }
    }

    pub fn assign(&mut self, term: &Term, target: &Term, source: &Term) -> Outcome<Value> {
        let expected = match target.kind {
            Kind::Local => self.store[self.slot(target)?].shape(),
            _ => Shape::Any,
        };
        // Whether Rust finds the place before the value, or after, depends on the types.
        let before = (!term.text.is_empty() && is_rooted(target)).then(|| self.place(target)).transpose()?;
        let value = self.evaluate(source, &expected)?;
        if term.text.is_empty() {
            self.assign_value(target, value)?;
        } else {
            let place = self.place(target)?;
            if before.is_some_and(|before| before != place) {
                return unsupported(
                    term,
                    "the right side changes the place on the left: compute it in a `let` first",
                );
            }
            let value = self.operator(term, &term.text, &self.load(&place), &self.read(value))?;
            self.write(target, &place, value)?;
        }
        Ok(Value::Nothing)
    }

    fn assign_value(&mut self, target: &Term, value: Value) -> Outcome<()> {
        match target.kind {
            Kind::Nothing => Ok(()),
            Kind::Array | Kind::Tuple => {
                let values = self.split(target, &value)?;
                target.parts.iter().zip(values).try_for_each(|(part, value)| self.assign_value(part, value))
            }
            _ => {
                let place = self.place(target)?;
                self.write(target, &place, value)
            }
        }
    }
}
