//! Iterators. An iterator is the list of its items, each with the condition under which it is there.

use std::cell::Cell;
use std::rc::Rc;

use super::arrays::no_method;
use super::interpreter::Interpreter;
use super::layer::Role;
use super::shape::Shape;
use super::value::{Case, Place, Value};
use super::{DRAINED, Outcome, Term, unsupported};
use crate::graph::NodeId;

pub const METHODS: &[&str] = &[
    "map",
    "filter",
    "filter_map",
    "flat_map",
    "flatten",
    "zip",
    "chain",
    "enumerate",
    "rev",
    "skip",
    "take",
    "skip_while",
    "take_while",
    "step_by",
    "copied",
    "cloned",
    "collect",
    "unzip",
    "count",
    "sum",
    "product",
    "fold",
    "reduce",
    "for_each",
    "min_by",
    "max_by",
    "all",
    "any",
    "find",
    "position",
    "rposition",
    "nth",
    "next",
    "scan",
];

/// The methods that take an iterator by reference, and may leave some of its items.
pub const STOPS_EARLY: &[&str] = &["all", "any", "find", "position", "rposition", "nth"];

fn iterator(items: impl IntoIterator<Item = Case>) -> Value {
    Value::Iterator(Rc::new(items.into_iter().collect()))
}

fn is_endless(source: &Value) -> bool {
    matches!(source, Value::Range(bounds) if matches!(bounds.end, Value::Nothing))
}

impl Interpreter {
    pub fn iterator_over(&mut self, at: &Term, source: &Value) -> Outcome<Value> {
        self.items(at, source).map(iterator)
    }

    pub fn always(&mut self, values: impl IntoIterator<Item = Value>) -> Vec<Case> {
        let when = self.certain(true);
        values.into_iter().map(|value| Case { when, value }).collect()
    }

    /// What a `for` loop over it would give.
    pub fn items(&mut self, at: &Term, source: &Value) -> Outcome<Vec<Case>> {
        let items = match (source, source.sample()) {
            (_, Value::Record(record)) if record.of.is_fallible() => {
                self.success(source).into_iter().collect()
            }
            (Value::Cases(_), _) => return self.one_case(source).and_then(|one| self.items(at, &one)),
            (Value::Iterator(items), _) => items.to_vec(),
            (Value::Range(_), _) if is_endless(source) => {
                return unsupported(
                    at,
                    "this range needs an end here: write `take`, or a `for` loop with `break`",
                );
            }
            (Value::Range(bounds), _) => self.range_items(at, bounds)?,
            _ => {
                let list = match source {
                    Value::Reference(_) if self.peek(source).holds_iterator() => {
                        return unsupported(
                            at,
                            "an iterator cannot be borrowed: use it by value, or call `next`",
                        );
                    }
                    Value::Reference(place) => self.target(at, Place::clone(place))?.into(),
                    _ => source.clone(),
                };
                let Some(all) = self.elements(&list) else {
                    return source.mismatch(at, "a range, an array or an iterator");
                };
                self.always(all)
            }
        };
        self.spend(at, items.len()).map(|()| items)
    }

    /// The items as one array, whose length may depend on a variable.
    fn gathered(&mut self, at: &Term, items: &[Case]) -> Outcome<Value> {
        let certain = items.iter().take_while(|item| self.evident(item.when) == Some(true)).count();
        let mut array = Value::array(items[..certain].iter().map(|item| item.value.clone()).collect());
        for item in &items[certain..] {
            let mut longer = self.cases(&array);
            for case in &mut longer {
                case.value = Value::array(
                    [self.elements(&case.value).unwrap_or_default(), vec![item.value.clone()]].concat(),
                );
            }
            let longer =
                if let [only] = &longer[..] { only.value.clone() } else { Value::Cases(Rc::new(longer)) };
            array = self.select(at, item.when, &longer, &array)?;
        }
        Ok(array)
    }

    /// The items that are there here, by [`decide`](Self::decide).
    pub fn dense_items(&mut self, at: &Term, source: &Value) -> Outcome<Vec<Value>> {
        let items = self.items(at, source)?;
        let array = self.gathered(at, &items)?;
        let array = self.one_case(&array)?;
        Ok(self.elements(&array).unwrap_or_default())
    }

    /// Items of which those that are there come first, so that each has its position. A range's are so already.
    fn positioned_items(&mut self, at: &Term, source: &Value) -> Outcome<Vec<Case>> {
        if let Value::Range(_) = source {
            return self.items(at, source);
        }
        self.dense_items(at, source).map(|all| self.always(all))
    }

    /// `next`, on the iterator at a place.
    pub fn advance(&mut self, at: &Term, place: &Place) -> Outcome<Value> {
        let place = &self.narrowed(at, place)?;
        let source = self.load(place);
        if !matches!(source, Value::Iterator(_) | Value::Range(_)) {
            return source.mismatch(at, "an iterator");
        }
        let mut items = self.dense_items(at, &source)?.into_iter();
        let (first, rest) = (items.next(), self.always(items));
        self.write(at, place, iterator(rest)).map(|()| self.optional(first))
    }

    pub fn iterator_method(
        &mut self,
        at: &Term,
        source: &Value,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let adapted = match (&*at.text, arguments) {
            ("take", [n]) if is_endless(source) => {
                self.count(at, n, 0).and_then(|n| self.first_items(at, source, n))?
            }
            ("zip", [other]) => self.zipped(at, source, other)?,
            ("take", [n @ Value::Varying(_)]) | ("skip", [n @ Value::Varying(_)]) => {
                let mut items = self.positioned_items(at, source)?;
                for (index, item) in items.iter_mut().enumerate() {
                    let is_kept = self.compare(
                        at,
                        if &*at.text == "take" { "<" } else { ">=" },
                        &Value::index(index),
                        n,
                    )?;
                    item.when = self.floats.graph.and(item.when, is_kept);
                }
                items
            }
            (name @ ("skip" | "take" | "step_by" | "nth"), [n]) => {
                let n = self.count(at, n, usize::from(name == "step_by"))?;
                let mut items = self.positioned_items(at, source)?.into_iter();
                match name {
                    "skip" => items.skip(n).collect(),
                    "take" => items.take(n).collect(),
                    "step_by" => items.step_by(n).collect(),
                    _ => {
                        return items
                            .nth(n)
                            .map_or(Ok(self.optional(None)), |item| self.some_if(at, item.when, item.value));
                    }
                }
            }
            _ => {
                let items = self.items(at, source)?;
                match self.adapted(at, &items, arguments)? {
                    Some(adapted) => adapted,
                    None => return self.consume(at, &items, arguments, expected),
                }
            }
        };
        Ok(iterator(adapted))
    }

    fn zipped(&mut self, at: &Term, first: &Value, second: &Value) -> Outcome<Vec<Case>> {
        let (left, right) = if is_endless(first) {
            let right = self.positioned_items(at, second)?;
            (self.first_items(at, first, right.len())?, right)
        } else {
            let left = self.positioned_items(at, first)?;
            let right = if is_endless(second) {
                self.first_items(at, second, left.len())?
            } else {
                self.positioned_items(at, second)?
            };
            (left, right)
        };
        let pair = |(a, b): (Case, Case)| Case {
            when: self.floats.graph.and(a.when, b.when),
            value: Value::pair(a.value, b.value),
        };
        Ok(left.into_iter().zip(right).map(pair).collect())
    }

    /// Calls a function on each item that is there. Unless the iterator is at once run to its end, Rust may call it
    /// later or not at all.
    pub fn mapped(&mut self, at: &Term, items: &[Case], function: &Value) -> Outcome<Vec<Case>> {
        self.plan_passes(at, items.len())?;
        let mut results = Vec::with_capacity(items.len());
        let mut each = |run: &mut Self| {
            for Case { when, value } in items {
                let has_result = Cell::new(false);
                let call = |run: &mut Self| {
                    run.apply(at, function, [value.clone()]).inspect(|_| has_result.set(true))
                };
                let result = run.only_if(at, *when, call)?;
                let when = if has_result.get() { *when } else { run.certain(false) };
                results.push(Case { when, value: result });
            }
            Ok(Value::Nothing)
        };
        if at.number & DRAINED != 0 {
            each(self)?
        } else {
            self.scope(at, Role::Lazy, each)?
        };
        Ok(results)
    }

    /// For each item, the condition under which it is there and the predicate gives `wanted`.
    pub fn verdicts(
        &mut self,
        at: &Term,
        items: &[Case],
        predicate: &Value,
        wanted: bool,
    ) -> Outcome<Vec<NodeId>> {
        let mut verdicts = Vec::new();
        for Case { when, value } in self.mapped(at, items, predicate)? {
            let holds = if self.evident(when) == Some(false) { when } else { value.truth(at)? };
            let verdict = if wanted { holds } else { self.floats.graph.not(holds) };
            verdicts.push(self.floats.graph.and(when, verdict));
        }
        Ok(verdicts)
    }

    /// `None` unless the method gives another iterator.
    fn adapted(&mut self, at: &Term, items: &[Case], arguments: &[Value]) -> Outcome<Option<Vec<Case>>> {
        let mut adapted = items.to_vec();
        match (&*at.text, arguments) {
            (name @ ("copied" | "cloned"), []) => {
                for item in &mut adapted {
                    let value = self.read(at, item.value.clone())?;
                    item.value = if name == "cloned" { self.cloned(at, &value)? } else { value };
                }
            }
            ("rev", []) => adapted.reverse(),
            ("chain", [other]) => adapted.extend(self.items(at, other)?),
            ("enumerate", []) => {
                let mut position = Value::index(0);
                for item in &mut adapted {
                    item.value = Value::pair(position.clone(), item.value.clone());
                    position = self.counted(at, &position, item.when)?;
                }
            }
            ("map", [function]) => adapted = self.mapped(at, items, function)?,
            ("scan", [start, function]) => adapted = self.scanned(at, items, start, function)?,
            ("flatten", []) => adapted = self.flattened(at, items)?,
            ("flat_map" | "filter_map", [function]) => {
                adapted = self.mapped(at, items, function).and_then(|inner| self.flattened(at, &inner))?;
            }
            ("filter", [predicate]) => {
                let verdicts = self.verdicts(at, items, predicate, true)?;
                adapted.iter_mut().zip(verdicts).for_each(|(item, is_kept)| item.when = is_kept);
            }
            (name @ ("take_while" | "skip_while"), [predicate]) => {
                let mut has_failed = self.certain(false);
                for (item, fails) in adapted.iter_mut().zip(self.verdicts(at, items, predicate, false)?) {
                    has_failed = self.floats.graph.or(has_failed, fails);
                    let is_kept =
                        if name == "skip_while" { has_failed } else { self.floats.graph.not(has_failed) };
                    item.when = self.floats.graph.and(item.when, is_kept);
                }
            }
            _ => return Ok(None),
        }
        adapted.retain(|item| self.evident(item.when) != Some(false));
        Ok(Some(adapted))
    }

    /// The items of `scan`, which end at the first `None`.
    fn scanned(&mut self, at: &Term, items: &[Case], start: &Value, function: &Value) -> Outcome<Vec<Case>> {
        self.plan_passes(at, items.len())?;
        let mut results = Vec::new();
        self.scope(at, Role::Lazy, |run| {
            let (state, mut goes_on) =
                (Value::from(Place::whole(run.new_slot(start.clone()))), run.certain(true));
            for item in items {
                let is_run = run.floats.graph.and(goes_on, item.when);
                let result = run.only_if(at, is_run, |run| {
                    run.apply(at, function, [state.clone(), item.value.clone()])
                })?;
                let found =
                    run.success(&result).unwrap_or(Case { when: run.certain(false), value: Value::Nothing });
                results.push(Case { when: run.floats.graph.and(is_run, found.when), ..found });
                goes_on = run.floats.graph.select(is_run, found.when, goes_on);
            }
            Ok(Value::Nothing)
        })?;
        Ok(results)
    }

    /// `count`, and one more where the condition holds.
    pub fn counted(&mut self, at: &Term, count: &Value, condition: NodeId) -> Outcome<Value> {
        let step = self.select(at, condition, &Value::index(1), &Value::index(0))?;
        self.integer_operation(at, "+", count, &step)
    }

    fn flattened(&mut self, at: &Term, outer: &[Case]) -> Outcome<Vec<Case>> {
        let mut all = Vec::new();
        for Case { when, value } in outer {
            if self.evident(*when) != Some(false) {
                let inner = self.items(at, value)?;
                all.extend(
                    inner
                        .into_iter()
                        .map(|item| Case { when: self.floats.graph.and(*when, item.when), ..item }),
                );
            }
        }
        Ok(all)
    }

    fn consume(
        &mut self,
        at: &Term,
        items: &[Case],
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        match (&*at.text, arguments) {
            ("collect", []) => match (expected, items.first().map(|item| item.value.sample())) {
                (Shape::Array(..), _) => self.gathered(at, items),
                (Shape::Tuple(_) | Shape::Named(_), _) => no_method(at, "an iterator"),
                (_, Some(Value::Record(record))) if record.of.is_fallible() => no_method(at, "options"),
                _ => self.gathered(at, items),
            },
            ("unzip", []) => {
                let side = |index| -> Vec<_> {
                    let part = |item: &Case| Case {
                        when: item.when,
                        value: item.value.part(index).cloned().unwrap_or(Value::Opaque),
                    };
                    items.iter().map(part).collect()
                };
                Ok(Value::pair(self.gathered(at, &side(0))?, self.gathered(at, &side(1))?))
            }
            _ => self.reduction(at, items, arguments, expected),
        }
    }
}
