//! The methods that make one value of an iterator's items.

use super::arrays::no_method;
use super::integer::Integer;
use super::interpreter::Interpreter;
use super::shape::Shape;
use super::value::{Case, Value};
use super::{Outcome, Term};

impl Interpreter {
    pub fn reduction(
        &mut self,
        at: &Term,
        items: &[Case],
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        match (&*at.text, arguments) {
            ("fold", [start, function]) => self.fold(at, start.clone(), items, |run, total, item| {
                let shape = total.shape();
                run.call(at, function, vec![total, item], &shape)
            }),
            ("for_each", [function]) => {
                self.fold(at, Value::Nothing, items, |run, _, item| run.apply(at, function, [item]))
            }
            ("sum", []) => self.total(at, "+", items, expected),
            ("product", []) => self.total(at, "*", items, expected),
            ("count" | "len", []) => {
                items.iter().try_fold(Value::index(0), |count, item| self.counted(at, &count, item.when))
            }
            ("reduce", [function]) => self.reduce(at, items, |run, total, item| {
                let shape = total.shape();
                run.call(at, function, vec![total, item], &shape)
            }),
            ("last", []) => self.reduce(at, items, |_, _, item| Ok(item)),
            // Of equal items, `min_by` gives the first and `max_by` the last.
            (name @ ("min_by" | "max_by"), [compare]) => self.reduce(at, items, |run, best, item| {
                let order = run.apply(at, compare, [best.clone(), item.clone()])?;
                let is_greater = run.has_sign(at, &order, 1)?;
                let (yes, no) = if name == "min_by" { (&item, &best) } else { (&best, &item) };
                run.select(at, is_greater, yes, no)
            }),
            (name @ ("min" | "max"), []) => {
                self.reduce(at, items, |run, best, item| run.integer_operation(at, name, &best, &item))
            }
            ("any", [predicate]) => {
                let mut any = self.certain(false);
                for holds in self.verdicts(at, items, predicate, true)? {
                    any = self.floats.graph.or(any, holds);
                }
                Ok(Value::Truth(any))
            }
            ("all", [predicate]) => {
                let mut all = self.certain(true);
                for Case { when, value } in self.mapped(at, items, predicate)? {
                    let always = self.truth(true);
                    let holds = self.select(at, when, &value, &always)?.truth(at)?;
                    all = self.floats.graph.and(all, holds);
                }
                Ok(Value::Truth(all))
            }
            ("find" | "position" | "rposition", [predicate]) => self.search(at, items, predicate),
            _ => no_method(at, "an iterator"),
        }
    }

    /// Applies `step` to each item, where it is there.
    fn fold(
        &mut self,
        at: &Term,
        start: Value,
        items: &[Case],
        step: impl Fn(&mut Self, Value, Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.plan_passes(at, items.len())?;
        items.iter().try_fold(start, |total, Case { when, value }| {
            self.either(at, *when, |run, holds| {
                if holds { step(run, total.clone(), value.clone()) } else { Ok(total.clone()) }
            })
        })
    }

    /// The same, starting from the first item. It gives an `Option`.
    fn reduce(
        &mut self,
        at: &Term,
        items: &[Case],
        step: impl Fn(&mut Self, Value, Value) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.fold(at, self.optional(None), items, |run, so_far, item| {
            let next = match run.success(&so_far) {
                Some(Case { when, value }) => run.either(at, when, |run, holds| {
                    if holds { step(run, value.clone(), item.clone()) } else { Ok(item.clone()) }
                })?,
                None => item,
            };
            Ok(run.optional(Some(next)))
        })
    }

    /// The first item that fits, or the position of the first or the last.
    fn search(&mut self, at: &Term, items: &[Case], predicate: &Value) -> Outcome<Value> {
        let (mut position, mut answers) = (Value::index(0), Vec::new());
        for item in items {
            answers.push(if &*at.text == "find" { item.value.clone() } else { position.clone() });
            position = self.counted(at, &position, item.when)?;
        }
        let verdicts = self.verdicts(at, items, predicate, true)?;
        let mut found: Vec<_> = verdicts.into_iter().zip(answers).collect();
        if &*at.text == "rposition" {
            found.reverse();
        }
        found.into_iter().try_rfold(self.optional(None), |later, (fits, answer)| {
            let own = self.optional(Some(answer));
            self.select(at, fits, &own, &later)
        })
    }

    fn total(&mut self, at: &Term, symbol: &str, items: &[Case], expected: &Shape) -> Outcome<Value> {
        let neutral = Integer::untyped((symbol == "*").into());
        let start = match (expected, items.first().map(|item| self.peek(&item.value))) {
            (Shape::Named(_), _) => return no_method(at, "an iterator"),
            (Shape::Integer(known), _) => Value::Integer(neutral.with_type(at, known)?),
            (_, Some(first)) if first.is_integer() => Value::Integer(neutral),
            (_, Some(Value::Real(_)) | None) => {
                Value::Real(self.floats.double(if symbol == "*" { 1.0 } else { -0.0 }))
            }
            (_, Some(other)) => return no_method(at, &format!("items that are each {}", other.describe())),
        };
        let mut total = start.clone();
        for Case { when, value } in items {
            // An absent item counts as the neutral one, which keeps the sum flat.
            let item = self.read(at, value.clone())?;
            let item = self.select(at, *when, &item, &start)?;
            total = self.operator(at, symbol, &total, &item)?;
        }
        Ok(total)
    }
}
