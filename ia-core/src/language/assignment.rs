//! Assignment.

use super::interpreter::Interpreter;
use super::places::{field_position, is_rooted};
use super::shape::Shape;
use super::value::Value;
use super::{Kind, Outcome, Term, unsupported};

impl Interpreter {
    /// The value of a binding or of its fields, if that takes no evaluation.
    fn plain_field(&self, term: &Term) -> Option<Value> {
        match (term.kind, &*term.parts) {
            (Kind::Local, _) => Some(self.peek(&self.store[self.slot(term).ok()?])),
            (Kind::Field, [whole]) => self
                .plain_field(whole)
                .and_then(|whole| whole.part(field_position(term, &whole).ok()?).cloned()),
            _ => None,
        }
    }

    pub fn assign(&mut self, term: &Term, target: &Term, source: &Term) -> Outcome<Value> {
        let expected = match target.kind {
            Kind::Local => self.store[self.slot(target)?].shape(),
            Kind::Field if let Some(value) = self.plain_field(target) => value.shape(),
            _ => Shape::Any,
        };
        if term.text.is_empty() {
            let value = self.evaluate(source, &expected)?;
            return self.assign_value(target, &value);
        }
        self.forking(term, &|run| {
            // Whether Rust finds the place before the value, or after, depends on the types.
            let before = is_rooted(target).then(|| run.place(target)).transpose()?;
            let value =
                run.evaluate(source, if let Shape::Named(_) = expected { &Shape::Any } else { &expected })?;
            let place = run.place(target)?;
            if before.is_some_and(|before| before != place) {
                return unsupported(
                    term,
                    "the right side changes the place on the left: compute it in a `let` first",
                );
            }
            let value = run.read(source, value)?;
            run.compound(term, place, value)
        })
    }

    fn assign_value(&mut self, target: &Term, value: &Value) -> Outcome<Value> {
        match target.kind {
            Kind::Nothing => Ok(Value::Nothing),
            Kind::Array | Kind::Tuple => {
                let Some(values) = self.split(target, value)? else {
                    return value.mismatch(target, "as many elements");
                };
                for (part, value) in target.parts.iter().zip(values) {
                    self.assign_value(part, &value)?;
                }
                Ok(Value::Nothing)
            }
            Kind::Local | Kind::Index | Kind::Field | Kind::Dereference => self.forking(target, &|run| {
                let (mut place, mut value) = (run.place(target)?, value.clone());
                // Both sides have one type, so Rust has coerced away the references that one has over the other.
                let current = run.load(&place);
                let (held, given) = (run.count_references(&current), run.count_references(&value));
                if !matches!(current, Value::Nothing) {
                    for _ in held..given {
                        value = run.once_removed(target, value)?;
                    }
                }
                drop(current);
                if given == 0 && held > 0 && target.kind == Kind::Dereference {
                    place = run.target(target, place)?.without_form();
                }
                run.write(target, &place, value).map(|()| Value::Nothing)
            }),
            _ => unsupported(target, "this cannot be assigned to here: take the value apart with `let`"),
        }
    }
}
