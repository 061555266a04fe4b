//! The methods of arrays, slices and vectors.

use std::rc::Rc;

use super::interpreter::Interpreter;
use super::layer::Role;
use super::places::Selection;
use super::shape::Shape;
use super::value::{ListKind, Place, Value};
use super::{Outcome, Term, panics, unsupported};

pub const READING: &[&str] = &[
    "iter",
    "into_iter",
    "len",
    "is_empty",
    "as_slice",
    "to_vec",
    "clone",
    "first",
    "last",
    "get",
    "contains",
    "windows",
    "chunks",
    "chunks_exact",
    "split_at",
    "split_first",
    "split_last",
    "map",
];

pub const WRITING: &[&str] = &[
    "iter_mut",
    "swap",
    "fill",
    "reverse",
    "copy_from_slice",
    "sort_by",
    "sort_unstable_by",
    "rotate_left",
    "rotate_right",
    "push",
    "pop",
    "insert",
    "remove",
    "extend",
    "extend_from_slice",
    "clear",
    "truncate",
    "first_mut",
    "last_mut",
];

pub fn no_method<T>(at: &Term, receiver: &str) -> Outcome<T> {
    unsupported(at, format!("this use of `{}` on {receiver} is not supported: write a `for` loop", at.text))
}

fn slice(part: &[Value]) -> Value {
    Value::array(part.to_vec())
}

impl Interpreter {
    /// A count, such as the argument of `take`.
    pub fn count(&mut self, at: &Term, value: &Value, least: usize) -> Outcome<usize> {
        let count = usize::try_from(self.one_integer(at, value)?.value).ok().filter(|&count| count >= least);
        count.map_or_else(|| panics(at, format!("the argument must be at least {least}")), Ok)
    }

    fn index_below(&mut self, at: &Term, index: &Value, count: usize) -> Outcome<usize> {
        self.position(at, index, count)?.map_or_else(|| panics(at, "an index is out of range"), Ok)
    }

    pub fn array_method(
        &mut self,
        at: &Term,
        all: &Rc<Vec<Value>>,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let whole = Value::List(ListKind::Array, all.clone());
        let parts: Vec<_> = match (&*at.text, arguments) {
            ("iter", []) => return self.iterator_over(at, &whole),
            ("as_slice", []) => return Ok(whole),
            ("to_vec", []) => return self.cloned(at, &whole),
            ("len", []) => return Ok(Value::index(all.len())),
            ("is_empty", []) => return Ok(self.truth(all.is_empty())),
            ("first", []) => return Ok(self.optional(all.first().cloned())),
            ("last", []) => return Ok(self.optional(all.last().cloned())),
            ("split_first", []) => {
                return Ok(
                    self.optional(all.split_first().map(|(one, rest)| Value::pair(one.clone(), slice(rest))))
                );
            }
            ("split_last", []) => {
                return Ok(
                    self.optional(all.split_last().map(|(one, rest)| Value::pair(one.clone(), slice(rest))))
                );
            }
            ("split_at", [middle]) => {
                let (front, back) = all.split_at(self.index_below(at, middle, all.len() + 1)?);
                return Ok(Value::pair(slice(front), slice(back)));
            }
            ("get", [index]) => {
                let selection: Option<Selection> = self.try_selection(at, index, all.len())?;
                let found = selection.map(|selection| self.selected(at, all, selection)).transpose()?;
                return Ok(self.optional(found));
            }
            ("contains", [wanted]) => return self.holds_element(at, all, wanted),
            ("map", [function]) => {
                self.plan_passes(at, all.len())?;
                let mapped =
                    all.iter().map(|one| self.call(at, function, vec![one.clone()], expected.element(0)));
                return mapped.collect::<Outcome<_>>().map(Value::array);
            }
            ("windows", [n]) => {
                let width = self.count(at, n, 1)?;
                self.spend(at, all.windows(width).len().saturating_mul(width))?;
                all.windows(width).map(slice).collect()
            }
            ("chunks", [n]) => all.chunks(self.count(at, n, 1)?).map(slice).collect(),
            ("chunks_exact", [n]) => all.chunks_exact(self.count(at, n, 1)?).map(slice).collect(),
            _ => return no_method(at, &whole.describe()),
        };
        self.iterator_over(at, &Value::array(parts))
    }

    fn holds_element(&mut self, at: &Term, all: &[Value], wanted: &Value) -> Outcome<Value> {
        let mut any = self.certain(false);
        for one in all {
            let is_equal = self.equal(at, one, wanted)?;
            any = self.floats.graph.or(any, is_equal);
        }
        Ok(Value::Truth(any))
    }

    /// Runs a method that changes the array of this length at `place`.
    pub fn change_array(
        &mut self,
        at: &Term,
        place: &Place,
        length: usize,
        arguments: &[Value],
    ) -> Outcome<Value> {
        match (&*at.text, arguments) {
            ("iter_mut", []) => self.iterator_over(at, &place.clone().into()),
            ("first_mut", []) => Ok(self.optional((length > 0).then(|| place.part(0).into()))),
            ("last_mut", []) => Ok(self.optional(length.checked_sub(1).map(|last| place.part(last).into()))),
            ("push", [value]) => {
                self.change_vector(at, place, |all| all.push(value.clone())).map(|()| Value::Nothing)
            }
            ("pop", []) => self.change_vector(at, place, Vec::pop).map(|last| self.optional(last)),
            ("remove", [index]) => {
                let index = self.index_below(at, index, length)?;
                self.change_vector(at, place, |all| all.remove(index))
            }
            ("swap", [i, j]) => {
                let [i, j] = [self.index_below(at, i, length)?, self.index_below(at, j, length)?]
                    .map(|k| place.part(k));
                let (first, second) = (self.load(&i), self.load(&j));
                self.write(at, &i, second)?;
                self.write(at, &j, first).map(|()| Value::Nothing)
            }
            _ => {
                let all = self.elements(&self.load(place)).unwrap_or_default();
                self.spend(at, all.len() / 8)?;
                let all = self.rearranged(at, all, arguments)?;
                let place = if all.len() == length { place.clone() } else { self.narrowed(at, place)? };
                self.write(at, &place, Value::array(all)).map(|()| Value::Nothing)
            }
        }
    }

    fn change_vector<T>(
        &mut self,
        at: &Term,
        place: &Place,
        change: impl FnOnce(&mut Vec<Value>) -> T,
    ) -> Outcome<T> {
        let place = self.narrowed(at, place)?;
        let changed = self.change(at, &place, |value| match value {
            Value::List(_, all) if place.window.is_none() => {
                let copied = if Rc::strong_count(all) > 1 { all.len() / 8 } else { 0 };
                Some((copied, change(Rc::make_mut(all))))
            }
            _ => None,
        })?;
        let Some((copied, result)) = changed else { return no_method(at, "a slice") };
        self.spend(at, copied).map(|()| result)
    }

    /// The elements that a method leaves.
    fn rearranged(&mut self, at: &Term, mut all: Vec<Value>, arguments: &[Value]) -> Outcome<Vec<Value>> {
        let length = all.len();
        match (&*at.text, arguments) {
            ("reverse", []) => all.reverse(),
            ("clear", []) => all.clear(),
            ("truncate", [count]) => all.truncate(self.position(at, count, length)?.unwrap_or(length)),
            ("rotate_left", [count]) => all.rotate_left(self.index_below(at, count, length + 1)?),
            ("rotate_right", [count]) => all.rotate_right(self.index_below(at, count, length + 1)?),
            ("insert", [index, value]) => all.insert(self.index_below(at, index, length + 1)?, value.clone()),
            ("fill", [value]) => all.fill(self.cloned(at, value)?),
            ("extend" | "extend_from_slice", [source]) => {
                for item in self.dense_items(at, source)? {
                    let item = self.read(at, item)?;
                    all.push(if &*at.text == "extend" { item } else { self.cloned(at, &item)? });
                }
            }
            ("copy_from_slice", [source]) => {
                let source = self.read(at, source.clone())?;
                all = self.dense_items(at, &source)?;
                if all.len() != length {
                    return panics(at, format!("the source must have {length} elements"));
                }
            }
            ("sort_by", [compare]) => self.sort(at, &mut all, compare)?,
            // Even floats that differ can tie, as in a comparison of their magnitudes.
            ("sort_unstable_by", _) => {
                return unsupported(at, "the order of equal elements is not known: write `sort_by`");
            }
            _ => return no_method(at, "an array"),
        }
        Ok(all)
    }

    /// An insertion sort, which is stable: each pair of neighbours is swapped where it is out of order. The order
    /// must be total, as Rust asks, and the comparison must change nothing.
    fn sort(&mut self, at: &Term, all: &mut [Value], compare: &Value) -> Outcome<()> {
        for end in 1..all.len() {
            for i in (0..end).rev() {
                let (a, b) = (all[i].clone(), all[i + 1].clone());
                let order =
                    self.scope(at, Role::Pure, |run| run.apply(at, compare, [b.clone(), a.clone()]))?;
                let is_reversed = self.has_sign(at, &order, -1)?;
                if self.evident(is_reversed) == Some(false) {
                    break;
                }
                all[i] = self.select(at, is_reversed, &b, &a)?;
                all[i + 1] = self.select(at, is_reversed, &a, &b)?;
            }
        }
        Ok(())
    }
}
