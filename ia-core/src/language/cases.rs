//! Values that depend on a condition: joining two into one, and taking their cases apart again.

use std::rc::Rc;

use super::interpreter::Interpreter;
use super::value::{Bounds, Case, Value};
use super::{Halt, Outcome, Term, unsupported};
use crate::graph::NodeId;

/// Whether two values differ at most in the numbers and conditions that they hold.
fn have_one_form(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::List(_, a), Value::List(_, b)) => a.len() == b.len(),
        (Value::Record(a), Value::Record(b)) => {
            let (own, other) = (&a.variant().fields, &b.variant().fields);
            let have_same_fields = || own.iter().map(|one| &one.name).eq(other.iter().map(|one| &one.name));
            a.of.identity == b.of.identity && a.index == b.index && have_same_fields()
        }
        (Value::Range(a), Value::Range(b)) => a.is_inclusive == b.is_inclusive,
        (Value::Iterator(a), Value::Iterator(b)) => Rc::ptr_eq(a, b),
        (Value::Reference(a), Value::Reference(b)) => a == b,
        (Value::Callable(a), Value::Callable(b)) => Rc::ptr_eq(a, b),
        _ => false,
    }
}

impl Interpreter {
    /// The cases of a value. Most have one, which always holds.
    pub fn cases(&mut self, value: &Value) -> Vec<Case> {
        match value {
            Value::Cases(cases) => cases.to_vec(),
            _ => vec![Case { when: self.certain(true), value: value.clone() }],
        }
    }

    /// `if condition { yes } else { no }`.
    pub fn select(&mut self, at: &Term, condition: NodeId, yes: &Value, no: &Value) -> Outcome<Value> {
        self.spend(at, 1)?;
        if let Some(holds) = self.evident(condition) {
            return Ok(if holds { yes } else { no }.clone());
        }
        Ok(match (yes, no) {
            (Value::Nothing, other) | (other, Value::Nothing) => other.clone(),
            (Value::Opaque, _) | (_, Value::Opaque) => Value::Opaque,
            (Value::Real(a), Value::Real(b)) => Value::Real(self.floats.select(condition, *a, *b)),
            (Value::Truth(a), Value::Truth(b)) => Value::Truth(self.floats.graph.select(condition, *a, *b)),
            _ if yes.is_integer() && no.is_integer() => self.select_integer(at, condition, yes, no)?,
            (Value::List(_, a), Value::List(_, b)) if Rc::ptr_eq(a, b) => yes.clone(),
            (Value::List(kind, a), Value::List(_, b)) if a.len() == b.len() => {
                Value::list(*kind, self.select_each(at, condition, a, b)?)
            }
            (Value::Record(a), Value::Record(b)) if have_one_form(yes, no) => {
                Value::record(&a.of, a.index, self.select_each(at, condition, &a.fields, &b.fields)?)
            }
            (Value::Record(a), Value::Record(b)) if a.index == b.index => {
                return unsupported(
                    at,
                    format!("only some fields of `{}` can be seen: annotate the struct", a.of.name),
                );
            }
            (Value::Range(a), Value::Range(b)) if have_one_form(yes, no) => {
                let start = self.select(at, condition, &a.start, &b.start)?;
                let end = self.select(at, condition, &a.end, &b.end)?;
                Value::Range(Rc::new(Bounds { start, end, is_inclusive: a.is_inclusive }))
            }
            _ if have_one_form(yes, no) => yes.clone(),
            (Value::Real(_) | Value::Integer(_) | Value::Varying(_) | Value::Truth(_), other)
            | (other, Value::Real(_) | Value::Integer(_) | Value::Varying(_) | Value::Truth(_)) => {
                return other.mismatch(at, "the type of the other branch");
            }
            _ => self.select_cases(at, condition, yes, no)?,
        })
    }

    fn select_each(
        &mut self,
        at: &Term,
        condition: NodeId,
        yes: &[Value],
        no: &[Value],
    ) -> Outcome<Vec<Value>> {
        yes.iter().zip(no).map(|(yes, no)| self.select(at, condition, yes, no)).collect()
    }

    /// Keeps one case for each form.
    fn select_cases(&mut self, at: &Term, condition: NodeId, yes: &Value, no: &Value) -> Outcome<Value> {
        let (never, mut others, mut joined) = (self.certain(false), self.cases(no), Vec::new());
        for own in self.cases(yes) {
            self.spend(at, others.len())?;
            joined.push(match others.iter().position(|other| have_one_form(&own.value, &other.value)) {
                Some(position) => {
                    let other = others.remove(position);
                    let is_unchanged = own.when == other.when;
                    let when = if is_unchanged {
                        own.when
                    } else {
                        self.floats.graph.select(condition, own.when, other.when)
                    };
                    Case { when, value: self.select(at, condition, &own.value, &other.value)? }
                }
                None => Case { when: self.floats.graph.select(condition, own.when, never), ..own },
            });
        }
        for other in others {
            joined.push(Case { when: self.floats.graph.select(condition, never, other.when), ..other });
        }
        Ok(Value::Cases(Rc::new(joined)))
    }

    /// Whether the condition holds here. If that is open, the [`forking`](Self::forking) around it runs both ways.
    pub fn decide(&mut self, condition: NodeId) -> Outcome<bool> {
        let decided = if self.open > 0 { self.implied(condition) } else { self.assumed(condition) };
        decided.ok_or(Halt::Split(condition))
    }

    /// The case that holds here, by [`decide`](Self::decide).
    pub fn one_case(&mut self, value: &Value) -> Outcome<Value> {
        let Value::Cases(cases) = value else { return Ok(value.clone()) };
        let last = cases.len() - 1;
        for case in &cases[..last] {
            if self.decide(case.when)? {
                return Ok(case.value.clone());
            }
        }
        Ok(cases[last].value.clone())
    }

    /// Runs `operation` once for each outcome of the conditions that it has to [`decide`](Self::decide). It must
    /// decide them before it assigns anything, since it is run again from its start.
    pub fn forking(&mut self, at: &Term, operation: &dyn Fn(&mut Self) -> Outcome<Value>) -> Outcome<Value> {
        let writes = self.writes;
        match operation(self) {
            Err(Halt::Split(condition)) if self.writes == writes => {
                self.either(at, condition, |run, _| run.forking(at, operation))
            }

            outcome => outcome,
        }
    }
}
