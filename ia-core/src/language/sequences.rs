//! Method calls, and the methods of arrays, ranges and iterators. An iterator is the list of its items.

use std::rc::Rc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::layer::Role;
use super::value::{ListKind, Shape, Value};
use super::{Kind, Outcome, Term, fault, unsupported};
use crate::ErrorKind::{InvalidInput, ShapeMismatch};

const MUTATING: &[&str] = &["iter_mut", "swap", "fill", "reverse", "push", "copy_from_slice"];
const OTHERS: &[&str] = &[
    "iter",
    "into_iter",
    "len",
    "is_empty",
    "as_slice",
    "to_vec",
    "clone",
    "first",
    "last",
    "windows",
    "chunks",
    "chunks_exact",
    "map",
    "filter",
    "flat_map",
    "flatten",
    "zip",
    "chain",
    "enumerate",
    "rev",
    "skip",
    "take",
    "step_by",
    "copied",
    "cloned",
    "collect",
    "count",
    "sum",
    "product",
    "fold",
    "reduce",
    "for_each",
    "all",
    "any",
    "unwrap",
    "unwrap_or",
];

/// Whether arrays, ranges or iterators have a method of this name.
pub fn is_sequence_method(name: &str) -> bool {
    MUTATING.contains(&name) || OTHERS.contains(&name)
}

fn iterator(items: impl IntoIterator<Item = Value>) -> Value {
    Value::list(ListKind::Iterator, items.into_iter().collect())
}

fn option(item: Option<&Value>) -> Value {
    Value::list(ListKind::Option, item.into_iter().cloned().collect())
}

fn count(at: &Term, value: &Value, least: usize) -> Outcome<usize> {
    let count = usize::try_from(value.integer(at)?.value).ok().filter(|&count| count >= least);
    count.map_or_else(|| fault(at, InvalidInput, format!("the argument must be at least {least}")), Ok)
}

/// Gives an open range the end that makes it `length` long.
fn bounded(value: Value, length: usize) -> Value {
    match value {
        Value::Range(start, None) => Value::Range(start, Some(start.value.saturating_add(length as i128))),
        other => other,
    }
}

fn no_method<T>(at: &Term, receiver: &Value) -> Outcome<T> {
    let (name, what) = (&at.text, receiver.describe());
    unsupported(at, format!("this use of `{name}` on {what} is not supported: write a `for` loop"))
}

impl Interpreter {
    pub fn method_term(
        &mut self,
        at: &Term,
        result: &Term,
        receiver: &Term,
        arguments: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        if MUTATING.contains(&&*at.text) {
            return self.mutate(at, receiver, arguments);
        }
        let is_named = matches!(receiver.kind, Kind::Local | Kind::Index | Kind::Field | Kind::Dereference);
        if is_named && matches!(&*at.text, "all" | "any") {
            return unsupported(at, "this would leave the iterator part used: call it on a `clone()`");
        }
        let receiver = self.evaluate(receiver, &Shape::Any)?;
        let arguments =
            arguments.iter().map(|term| self.evaluate(term, &Shape::Any)).collect::<Outcome<_>>()?;
        let named = self.shape(result)?;
        self.method(at, receiver, arguments, if result.kind == Kind::Nothing { expected } else { &named })
    }

    pub fn method(
        &mut self,
        at: &Term,
        receiver: Value,
        arguments: Vec<Value>,
        expected: &Shape,
    ) -> Outcome<Value> {
        let (name, value) = (&*at.text, self.read(receiver.clone()));
        match (name, &value, &arguments[..]) {
            ("clone", _, []) => Ok(value),
            ("into_iter", _, []) => self.items(at, receiver).map(iterator),
            (_, Value::List(ListKind::Array, all), _) => self.array_method(at, all, &arguments, expected),
            ("unwrap" | "unwrap_or", Value::List(ListKind::Option, one), _) => {
                match one.first().or(arguments.first()) {
                    Some(value) => Ok(value.clone()),
                    None => fault(at, InvalidInput, "this unwraps `None`: the sequence is empty"),
                }
            }
            ("copied" | "cloned", Value::List(kind @ (ListKind::Iterator | ListKind::Option), all), []) => {
                Ok(Value::list(*kind, all.iter().map(|item| self.read(item.clone())).collect()))
            }
            ("take", Value::Range(_, None), [n]) => {
                self.items(at, bounded(value.clone(), count(at, n, 0)?)).map(iterator)
            }
            ("zip", Value::Range(_, None), [other]) => {
                let other = self.items(at, other.clone())?;
                self.method(at, bounded(value, other.len()), vec![iterator(other)], expected)
            }
            (_, Value::List(ListKind::Iterator, _) | Value::Range(..), _) => {
                let items = self.items(at, value)?;
                self.adapt(at, items, &arguments, expected)
            }
            (_, Value::List(..), _) => no_method(at, &value),
            _ => {
                let arguments: Vec<_> = arguments.into_iter().map(|argument| self.read(argument)).collect();
                self.number_method(at, name, &value, &arguments)
            }
        }
    }

    /// What a `for` loop over it would give.
    pub fn items(&mut self, at: &Term, source: Value) -> Outcome<Vec<Value>> {
        let items = match source {
            Value::Range(start, Some(end)) => {
                let length = Integer::untyped(end.saturating_sub(start.value).max(0)).length(at)?;
                (0..length)
                    .map(|i| Value::Integer(Integer { value: start.value + i as i128, ..start }))
                    .collect()
            }
            Value::Range(_, None) => {
                return unsupported(at, "loops are unrolled, so this range needs an end");
            }
            _ => self
                .elements(&source)
                .map_or_else(|| source.mismatch(at, "a range, an array or an iterator"), Ok)?,
        };
        self.spend(at, items.len())?;
        Ok(items)
    }

    fn mutate(&mut self, at: &Term, receiver: &Term, arguments: &[Term]) -> Outcome<Value> {
        let (place, length) = self.list_place(receiver)?;
        let arguments: Vec<_> = arguments.iter().map(|term| self.operand(term)).collect::<Outcome<_>>()?;
        let reference = Value::Reference(Rc::new(place.clone()));
        if &*at.text == "iter_mut" {
            return self.items(at, reference).map(iterator);
        }
        let array = self.read(reference);
        let mut all = self.items(at, array.clone())?;
        match (&*at.text, &arguments[..]) {
            ("reverse", []) => all.reverse(),
            ("fill", [value]) => all.fill(value.clone()),
            ("push", [value]) => all.push(value.clone()),
            ("swap", [i, j]) => match (count(at, i, 0)?, count(at, j, 0)?) {
                (i, j) if i.max(j) < length => all.swap(i, j),
                _ => {
                    return fault(
                        at,
                        InvalidInput,
                        format!("an index is out of range: there are {length} elements"),
                    );
                }
            },
            ("copy_from_slice", [Value::List(_, source)]) if source.len() == length => all.clone_from(source),
            ("copy_from_slice", _) => {
                return fault(at, ShapeMismatch, format!("the source must have {length} elements"));
            }
            _ => return no_method(at, &array),
        }
        self.write(at, &place, Value::list(ListKind::Array, all)).map(|()| Value::Nothing)
    }

    fn array_method(
        &mut self,
        at: &Term,
        all: &Rc<Vec<Value>>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let slice = |part: &[Value]| Value::list(ListKind::Array, part.to_vec());
        Ok(match (&*at.text, arguments) {
            ("iter", []) => Value::List(ListKind::Iterator, all.clone()),
            ("as_slice" | "to_vec", []) => Value::List(ListKind::Array, all.clone()),
            ("len", []) => Value::index(all.len()),
            ("is_empty", []) => self.truth(all.is_empty()),
            ("first", []) => option(all.first()),
            ("last", []) => option(all.last()),
            ("windows", [n]) => {
                let width = count(at, n, 1)?;
                self.spend(at, all.windows(width).len().saturating_mul(width))?;
                iterator(all.windows(width).map(slice))
            }
            ("chunks", [n]) => iterator(all.chunks(count(at, n, 1)?).map(slice)),
            ("chunks_exact", [n]) => iterator(all.chunks_exact(count(at, n, 1)?).map(slice)),
            ("map", [function]) => {
                Value::list(ListKind::Array, self.each(at, all, function, expected.element(0))?)
            }
            _ => return no_method(at, &Value::List(ListKind::Array, all.clone())),
        })
    }

    fn each(
        &mut self,
        at: &Term,
        items: &[Value],
        function: &Value,
        expected: &Shape,
    ) -> Outcome<Vec<Value>> {
        self.plan_passes(at, items.len())?;
        items.iter().map(|item| self.call(at, function, vec![item.clone()], expected)).collect()
    }

    /// For a closure that Rust may call later, or not at all.
    fn each_lazily(&mut self, at: &Term, items: &[Value], function: &Value) -> Outcome<Vec<Value>> {
        let results =
            self.scope(at, Role::Lazy, |run| run.each(at, items, function, &Shape::Any).map(iterator))?;
        self.items(at, results)
    }

    fn adapt(
        &mut self,
        at: &Term,
        items: Vec<Value>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        Ok(match (&*at.text, arguments) {
            ("copied" | "cloned", []) => iterator(items),
            ("rev", []) => iterator(items.into_iter().rev()),
            ("skip", [n]) => iterator(items.into_iter().skip(count(at, n, 0)?)),
            ("take", [n]) => iterator(items.into_iter().take(count(at, n, 0)?)),
            ("step_by", [n]) => iterator(items.into_iter().step_by(count(at, n, 1)?)),
            ("enumerate", []) => {
                iterator(items.into_iter().enumerate().map(|(i, v)| Value::pair(Value::index(i), v)))
            }
            ("chain", [other]) => iterator(items.into_iter().chain(self.items(at, other.clone())?)),
            ("zip", [other]) => {
                let other = self.items(at, bounded(other.clone(), items.len()))?;
                iterator(items.into_iter().zip(other).map(|(a, b)| Value::pair(a, b)))
            }
            ("map", [function]) => iterator(self.each_lazily(at, &items, function)?),
            ("flatten", []) => self.flattened(at, items)?,
            ("flat_map", [function]) => {
                let inner = self.each_lazily(at, &items, function)?;
                self.flattened(at, inner)?
            }
            ("filter", [function]) => {
                let mut kept = Vec::new();
                for (verdict, item) in self.each_lazily(at, &items, function)?.iter().zip(items) {
                    match self.floats.graph.as_integer(verdict.truth(at)?) {
                        Some(bit) => kept.extend((bit == 1).then_some(item)),
                        None => {
                            return unsupported(
                                at,
                                "`filter` cannot depend on a variable: use `map` with an `if`",
                            );
                        }
                    }
                }
                iterator(kept)
            }
            _ => self.consume(at, items, arguments, expected)?,
        })
    }

    fn flattened(&mut self, at: &Term, items: Vec<Value>) -> Outcome<Value> {
        let inner: Vec<_> = items.into_iter().map(|item| self.items(at, item)).collect::<Outcome<_>>()?;
        Ok(iterator(inner.into_iter().flatten()))
    }

    fn consume(
        &mut self,
        at: &Term,
        items: Vec<Value>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let mut fold = |start: &Value, rest: &[Value], function| {
            self.plan_passes(at, rest.len())?;
            rest.iter().try_fold(start.clone(), |total, item| {
                let shape = total.shape();
                self.call(at, function, vec![total, item.clone()], &shape)
            })
        };
        match (&*at.text, arguments) {
            ("fold", [start, function]) => fold(start, &items, function),
            ("reduce", [function]) => {
                let total = items.split_first().map(|(first, rest)| fold(first, rest, function));
                Ok(option(total.transpose()?.as_ref()))
            }
            ("count" | "len", []) => Ok(Value::index(items.len())),
            ("last", []) => Ok(option(items.last())),
            ("collect", []) if !matches!(expected, Shape::Tuple(_)) => {
                Ok(Value::list(ListKind::Array, items))
            }
            ("for_each", [function]) => self.each(at, &items, function, &Shape::Any).map(|_| Value::Nothing),
            ("sum", []) => self.total(at, "+", items, expected),
            ("product", []) => self.total(at, "*", items, expected),
            (name @ ("all" | "any"), [function]) => {
                let mut verdict = self.floats.graph.integer((name == "all").into());
                for next in self.each_lazily(at, &items, function)? {
                    let next = next.truth(at)?;
                    verdict = if name == "all" {
                        self.floats.graph.and(verdict, next)
                    } else {
                        self.floats.graph.or(verdict, next)
                    };
                }
                Ok(Value::Truth(verdict))
            }
            _ => no_method(at, &iterator(items)),
        }
    }

    fn total(&mut self, at: &Term, symbol: &str, items: Vec<Value>, expected: &Shape) -> Outcome<Value> {
        let neutral = symbol == "*";
        let start = match (expected, items.first().map(|item| self.read(item.clone()))) {
            (Shape::Integer(known), _) => {
                Value::Integer(Integer::untyped(neutral.into()).with_type(at, *known)?)
            }
            (_, Some(Value::Integer(_))) => Value::Integer(Integer::untyped(neutral.into())),
            _ => Value::Real(self.floats.double(if neutral { 1.0 } else { -0.0 })),
        };
        items.into_iter().try_fold(start, |total, item| self.operator(at, symbol, &total, &self.read(item)))
    }
}
