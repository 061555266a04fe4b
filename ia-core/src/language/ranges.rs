//! Ranges, whose ends may depend on a variable.

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::value::{Bounds, Case, Value};
use super::{Outcome, Term};
use crate::graph::NodeId;

impl Interpreter {
    /// The first item of a range, with the integer type that either end gives it.
    pub fn start_of(&mut self, at: &Term, bounds: &Bounds) -> Outcome<Value> {
        let known_type = match &bounds.end {
            Value::Integer(end) => end.known_type,
            Value::Varying(end) => end.known_type,
            _ => None,
        };
        match known_type {
            _ if !bounds.start.is_integer() => bounds.start.mismatch(at, "an integer"),
            Some(known) => self.with_integer_type(at, &bounds.start, known),
            None => Ok(bounds.start.clone()),
        }
    }

    /// The condition under which a range has more than `count` items.
    pub fn has_more_than(&mut self, at: &Term, bounds: &Bounds, count: i128) -> Outcome<NodeId> {
        if let Value::Nothing = bounds.end {
            return Ok(self.certain(true));
        }
        let (start, end) = (self.varying(at, &bounds.start)?, self.varying(at, &bounds.end)?);
        let before = self.shifted(start, count - i128::from(bounds.is_inclusive));
        Ok(self.is_less(before, end))
    }

    /// Where an end depends on a variable, the items count as open passes.
    pub fn range_items(&mut self, at: &Term, bounds: &Bounds) -> Outcome<Vec<Case>> {
        let start = self.start_of(at, bounds)?;
        if let (&Value::Integer(start), Value::Integer(end)) = (&start, &bounds.end) {
            let count = end.value.saturating_sub(start.value).saturating_add(bounds.is_inclusive.into());
            let length = Integer::untyped(count.max(0)).length(at, self.reach.size)?;
            return Ok(self.always(
                (0..length).map(|i| Value::Integer(Integer { value: start.value + i as i128, ..start })),
            ));
        }
        let (first, limit, mut items) = (self.varying(at, &start)?, self.passes_to_follow(), Vec::new());
        loop {
            let when = self.has_more_than(at, bounds, items.len() as i128)?;
            if self.evident(when) == Some(false) {
                return Ok(items);
            }
            self.most_open_passes = self.most_open_passes.max(items.len());
            if items.len() == limit {
                let has_ended = self.floats.graph.not(when);
                return self
                    .follow_only_where(at, has_ended, &format!("a range was followed for {limit} items"))
                    .map(|()| items);
            }
            items.push(Case { when, value: self.shifted(first, items.len() as i128).into_value() });
        }
    }

    pub fn range_contains(&mut self, at: &Term, bounds: &Bounds, item: &Value) -> Outcome<Value> {
        let (item, mut all) = (self.read(at, item.clone())?, self.certain(true));
        for (symbol, bound) in
            [(">=", &bounds.start), (if bounds.is_inclusive { "<=" } else { "<" }, &bounds.end)]
        {
            if !matches!(bound, Value::Nothing) {
                let holds = self.compare(at, symbol, &item, bound)?;
                all = self.floats.graph.and(all, holds);
            }
        }
        Ok(Value::Truth(all))
    }

    /// The first `count` items of a range that has no end.
    pub fn first_items(&mut self, at: &Term, source: &Value, count: usize) -> Outcome<Vec<Case>> {
        let Value::Range(bounds) = source else { return source.mismatch(at, "a range") };
        let end = self.operator(at, "+", &bounds.start, &Value::Integer(Integer::untyped(count as i128)))?;
        self.range_items(at, &Bounds { start: bounds.start.clone(), end, is_inclusive: false })
    }
}
