//! Patterns. Matching one gives the condition under which it fits, and binds its names whether it does or not.

use super::interpreter::Interpreter;
use super::shape::{Nominal, Shape};
use super::value::{Case, Value};
use super::{Halt, Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::ShapeMismatch;
use crate::graph::NodeId;

impl Interpreter {
    pub fn declare(&mut self, pattern: &Term, value: &Term) -> Outcome<Value> {
        if value.kind == Kind::Nothing {
            self.bind_all(pattern, &Value::Nothing);
        } else {
            let shape = self.shape(pattern)?;
            let mut own = self.evaluate(value, &shape)?;
            // A mutable reference cannot be moved from behind another, so this copies what they lead to.
            if value.kind == Kind::Dereference && pattern.kind == Kind::Bind {
                own = self.read(value, own)?;
            }
            self.bind(pattern, own)?;
        }
        Ok(Value::Nothing)
    }

    fn bind_name(&mut self, name: &Term, value: Value) {
        let slot = self.new_slot(value);
        self.frame.slots.insert(name.number, slot);
    }

    fn bind_all(&mut self, pattern: &Term, value: &Value) {
        pattern.walk(&mut |part| {
            if part.kind == Kind::Bind {
                self.bind_name(part, value.clone());
            }
        });
    }

    /// Matches a pattern that always fits.
    pub fn bind(&mut self, pattern: &Term, value: Value) -> Outcome<()> {
        let described = (pattern.kind != Kind::Bind).then(|| value.clone());
        let fits = self.fits(pattern, value)?;
        match described.filter(|_| self.evident(fits) == Some(false)) {
            Some(value) => {
                fault(pattern, ShapeMismatch, format!("this pattern does not fit {}", value.describe()))
            }
            None => Ok(()),
        }
    }

    pub fn test_pattern(&mut self, pattern: &Term, subject: &Term) -> Outcome<Value> {
        let shape = if pattern.kind == Kind::Typed { self.shape(pattern)? } else { Shape::Any };
        let subject = self.evaluate(subject, &shape)?;
        self.fits(pattern, subject).map(Value::Truth)
    }

    /// Rust has checked that some arm fits, so the last takes whatever is left.
    pub fn choose_arm(
        &mut self,
        at: &Term,
        subject: &Term,
        arms: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        let subject = self.evaluate(subject, &Shape::Any)?;
        self.first_arm(at, &subject, arms, expected)
    }

    fn first_arm(
        &mut self,
        at: &Term,
        subject: &Value,
        mut arms: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        while let [arm, rest @ ..] = arms {
            let [pattern, guard, value] = &*arm.parts else { return Err(Halt::Unseen) };
            let mut fits = self.fits(pattern, subject.clone())?;
            if guard.kind != Kind::Nothing {
                let guarded =
                    |run: &mut Self, holds| if holds { run.operand(guard) } else { Ok(run.truth(false)) };
                fits = self.either(guard, fits, guarded)?.truth(guard)?;
            }
            match self.evident(fits) {
                Some(false) if !rest.is_empty() => arms = rest,
                // So an earlier arm fits at each point, and none gets here.
                Some(false) if self.is_conditional() => return Err(Halt::Left),
                _ if rest.is_empty() => return self.evaluate(value, expected),
                _ => {
                    return self.either(at, fits, |run, holds| {
                        if holds {
                            run.evaluate(value, expected)
                        } else {
                            run.first_arm(at, subject, rest, expected)
                        }
                    });
                }
            }
        }
        unsupported(at, "this `match` has no arms")
    }

    fn fits(&mut self, pattern: &Term, value: Value) -> Outcome<NodeId> {
        match (pattern.kind, &*pattern.parts) {
            (Kind::Bind, _) => self.bind_name(pattern, value),
            (Kind::Dereference, [inner]) => {
                let value = self.once_removed(pattern, value)?;
                return self.fits(inner, value);
            }
            (Kind::Rest, [inner]) => return self.fits(inner, value),
            (Kind::Typed, [inner, declared]) => {
                let shape = self.shape(declared)?;
                let value = self.coerced(value, declared)?;
                let value = self.conform(pattern, value, &shape)?;
                return self.fits(inner, value);
            }
            (Kind::Both, parts) => return self.all_fit(parts.iter().map(|part| (part, value.clone()))),
            (Kind::Either, alternatives) => {
                return self.any_fits(pattern, alternatives.len(), |run, index| {
                    run.fits(&alternatives[index], value.clone())
                });
            }
            (Kind::Equal, [constant]) => return self.equals_constant(pattern, constant, value),
            (Kind::Range, [start, end]) => return self.lies_within(pattern, start, end, value),
            (Kind::Array | Kind::Tuple | Kind::Record, _) => return self.parts_fit(pattern, &value),
            _ => {}
        }
        Ok(self.certain(true))
    }

    fn all_fit<'a>(&mut self, parts: impl IntoIterator<Item = (&'a Term, Value)>) -> Outcome<NodeId> {
        let mut all = self.certain(true);
        for (pattern, value) in parts {
            let fits = self.fits(pattern, value)?;
            all = self.floats.graph.and(all, fits);
        }
        Ok(all)
    }

    /// Each name in `pattern` gets its value from the first of the alternatives that fits.
    fn any_fits(
        &mut self,
        pattern: &Term,
        count: usize,
        alternative: impl Fn(&mut Self, usize) -> Outcome<NodeId>,
    ) -> Outcome<NodeId> {
        let mut names = Vec::new();
        pattern.walk(&mut |part| names.extend((part.kind == Kind::Bind).then(|| part.clone())));
        let (mut any, mut values) = (self.certain(false), vec![Value::Nothing; names.len()]);
        for index in 0..count {
            let fits = alternative(self, index)?;
            if self.evident(fits) == Some(false) {
                continue;
            }
            for (name, value) in names.iter().zip(&mut values) {
                let own = self.store[self.slot(name)?].clone();
                *value = self.select(pattern, any, value, &own)?;
            }
            any = self.floats.graph.or(any, fits);
        }
        names.iter().zip(values).for_each(|(name, value)| self.bind_name(name, value));
        Ok(any)
    }

    /// A constant in a pattern is compared field by field.
    fn equals_constant(&mut self, pattern: &Term, constant: &Term, value: Value) -> Outcome<NodeId> {
        let (value, constant) = (self.read(pattern, value)?, self.operand(constant)?);
        self.equal_in_structure(pattern, &value, &constant)
    }

    fn lies_within(&mut self, pattern: &Term, start: &Term, end: &Term, value: Value) -> Outcome<NodeId> {
        let (value, mut all) = (self.read(pattern, value)?, self.certain(true));
        for (symbol, bound) in [(">=", start), (if pattern.number == 1 { "<=" } else { "<" }, end)] {
            if bound.kind != Kind::Nothing && self.evident(all) != Some(false) {
                let bound = self.operand(bound)?;
                let holds = self.compare(pattern, symbol, &value, &bound)?;
                all = self.floats.graph.and(all, holds);
            }
        }
        Ok(all)
    }

    /// Matches an array, a tuple, a struct or a variant. Behind a mutable reference, its parts are references.
    fn parts_fit(&mut self, pattern: &Term, value: &Value) -> Outcome<NodeId> {
        let target = if let Value::Reference(place) = value { self.load(place) } else { value.clone() };
        match (&target, value) {
            (Value::Reference(_), _) => self.parts_fit(pattern, &target),
            (Value::Cases(cases), _) => self.any_fits(pattern, cases.len(), |run, index| {
                let Case { when, value: own } = &cases[index];
                let own = if let Value::Reference(place) = value {
                    place.with_form_of(own).into()
                } else {
                    own.clone()
                };
                let fits = run.parts_fit(pattern, &own)?;
                Ok(if run.evident(fits) == Some(false) { fits } else { run.floats.graph.and(*when, fits) })
            }),
            (Value::Nothing, _) if pattern.parts.is_empty() => Ok(self.certain(true)),
            _ if pattern.kind == Kind::Record => self.fields_fit(pattern, value, &target),
            _ => match self.split(pattern, value)? {
                Some(parts) => self.parts_of(value, pattern.parts.iter().zip(parts).collect()),
                None => Ok(self.certain(false)),
            },
        }
    }

    fn fields_fit(&mut self, pattern: &Term, value: &Value, target: &Value) -> Outcome<NodeId> {
        let [declared, _, entries @ ..] = &*pattern.parts else { return Err(Halt::Unseen) };
        let (Shape::Named(wanted), Value::Record(record)) = (self.shape(declared)?, target) else {
            return target.mismatch(pattern, "a struct or an enum");
        };
        check_variant(pattern, &wanted)?;
        if wanted.identity != record.of.identity {
            return target.mismatch(pattern, &format!("a value of `{}`", wanted.name));
        }
        if record.variant().name != pattern.text {
            return Ok(self.certain(false));
        }
        let mut parts = Vec::new();
        for entry in entries {
            let Some(index) = record.variant().position(&entry.text) else {
                return unsupported(
                    entry,
                    format!("`{}` has no field `{}` that can be seen", wanted.name, entry.text),
                );
            };
            let part = if let Value::Reference(place) = value {
                place.with_form_of(target).part(index).into()
            } else {
                record.fields[index].clone()
            };
            parts.push((&entry.parts[0], part));
        }
        self.parts_of(value, parts)
    }

    /// Before the edition of 2024, a `mut` name behind a reference takes a copy, and no reference.
    fn parts_of(&mut self, whole: &Value, mut parts: Vec<(&Term, Value)>) -> Outcome<NodeId> {
        for (pattern, part) in &mut parts {
            if matches!(whole, Value::Reference(_)) && pattern.kind == Kind::Bind && !pattern.parts.is_empty()
            {
                *part = self.once_removed(pattern, part.clone())?;
            }
        }
        self.all_fit(parts)
    }

    /// The elements of a list, or references to them if it is behind a mutable reference.
    pub fn elements(&self, value: &Value) -> Option<Vec<Value>> {
        match value {
            Value::List(_, all) => Some(all.to_vec()),
            Value::Reference(place) => match self.load(place) {
                ref list @ Value::List(_, ref all) => {
                    let place = place.with_form_of(list);
                    Some((0..all.len()).map(|index| place.part(index).into()).collect())
                }
                next @ Value::Reference(_) => self.elements(&next),
                _ => None,
            },
            _ => None,
        }
    }

    /// A value for each part of an array or tuple pattern. `None` if the lengths differ.
    pub fn split(&mut self, pattern: &Term, value: &Value) -> Outcome<Option<Vec<Value>>> {
        if pattern.kind == Kind::Tuple {
            self.peek(value).check_tuple(pattern)?;
        }
        let (count, rest) =
            (pattern.parts.len(), pattern.parts.iter().position(|part| part.kind == Kind::Rest));
        let Some(mut all) = self.elements(value) else {
            return fault(pattern, ShapeMismatch, format!("this pattern does not fit {}", value.describe()));
        };
        let Some(start) = rest.filter(|_| all.len() + 1 >= count) else {
            return Ok((all.len() == count).then_some(all));
        };
        let range = start..start + all.len() + 1 - count;
        let middle = match value {
            Value::Reference(place) => place.with_form_of(&self.load(place)).slice(range.clone()).into(),
            _ => Value::array(all[range.clone()].to_vec()),
        };
        self.spend(pattern, all.len())?;
        all.splice(range, [middle]);
        Ok(Some(all))
    }
}

/// Refuses a variant of an enum whose declaration is out of sight.
fn check_variant(at: &Term, of: &Nominal) -> Outcome<()> {
    match of.position(&at.text) {
        Some(_) => Ok(()),
        None => unsupported(
            at,
            format!("`{}` has no variant `{}` that can be seen: annotate it", of.name, at.text),
        ),
    }
}
