//! Slots, indexing, fields and mutable references.

use std::ops::Range;
use std::rc::Rc;

use super::interpreter::Interpreter;
use super::layer::Role;
use super::shape::Shape;
use super::value::{Bounds, Place, Step, Value, Varying};
use super::{Kind, MAX_DEPTH, Outcome, Term, panics, unsupported};

pub enum Selection {
    One(usize),
    Slice(Range<usize>),
}

impl Selection {
    pub fn within(self, place: &Place) -> Place {
        match self {
            Self::One(index) => place.part(index),
            Self::Slice(range) => place.slice(range),
        }
    }
}

/// Whether it is a binding or a part of one, so that finding it has no effect.
pub fn is_rooted(place: &Term) -> bool {
    match place.kind {
        Kind::Index | Kind::Field | Kind::Dereference => is_rooted(&place.parts[0]),
        kind => kind == Kind::Local,
    }
}

/// A shared reference to a value is that value here, so `*` could mean either it or its `Deref`.
fn check_no_deref(at: &Term, value: &Value) -> Outcome<()> {
    match value.user_type() {
        Some(own) if own.has_deref => {
            unsupported(at, format!("the `Deref` of `{}` is not followed: name its field", own.name))
        }
        _ => Ok(()),
    }
}

pub fn field_position(at: &Term, whole: &Value) -> Outcome<usize> {
    let name = &*at.text;
    match whole {
        Value::Record(record) => record.variant().position(name).map_or_else(
            || {
                let advice =
                    if record.of.is_declared { "" } else { " that can be seen: annotate the struct" };
                unsupported(at, format!("`{}` has no field `{name}`{advice}", record.of.name))
            },
            Ok,
        ),
        Value::List(_, all) if let Some(index) = name.parse().ok().filter(|&index| index < all.len()) => {
            whole.check_tuple(at).map(|()| index)
        }
        _ => whole.mismatch(at, &format!("a tuple or a struct with the field `{name}`")),
    }
}

impl Interpreter {
    pub fn new_slot(&mut self, value: Value) -> usize {
        self.store.push(value);
        self.store.len() - 1
    }

    pub fn slot(&self, local: &Term) -> Outcome<usize> {
        let advice =
            "this has no value here: if it is a const generic, write it at the call, as in `f::<3>(…)`";
        self.frame.slots.get(&local.number).copied().map_or_else(|| unsupported(local, advice), Ok)
    }

    pub fn load(&self, place: &Place) -> Value {
        let whole = place.path.iter().try_fold(&self.store[place.slot], |value, &step| value.follow(step));
        match (whole, &place.window) {
            (Some(Value::List(kind, all)), Some(window)) => {
                Value::list(*kind, all.get(window.clone()).unwrap_or_default().to_vec())
            }
            (whole, _) => whole.cloned().unwrap_or(Value::Opaque),
        }
    }

    /// Looks through mutable references. If which one it is depends on a variable, it looks through the first.
    pub fn peek(&self, value: &Value) -> Value {
        let mut value = value.clone();
        // Bounded, since nothing checks the types in a problem, where a slot could refer to itself.
        for _ in 0..MAX_DEPTH {
            let Value::Reference(place) = value.sample() else { break };
            value = self.load(place);
        }
        value
    }

    /// Looks through mutable references.
    pub fn read(&mut self, at: &Term, mut value: Value) -> Outcome<Value> {
        for _ in 0..MAX_DEPTH {
            if !matches!(value.sample(), Value::Reference(_)) {
                break;
            }
            value = self.once_removed(at, value)?;
        }
        Ok(value)
    }

    /// How many mutable references lead from it to a value.
    pub fn count_references(&self, value: &Value) -> usize {
        let next = |own: &Value| {
            if let Value::Reference(place) = own.sample() { Some(self.load(place)) } else { None }
        };
        std::iter::successors(next(value), next).take(MAX_DEPTH).count()
    }

    pub fn once_removed(&mut self, at: &Term, value: Value) -> Outcome<Value> {
        match (&value, value.sample()) {
            (Value::Reference(place), _) => Ok(self.load(place)),
            (_, Value::Reference(_)) => {
                self.forking(at, &|run| run.one_case(&value).and_then(|one| run.once_removed(at, one)))
            }
            _ => Ok(value),
        }
    }

    pub fn dereference(&mut self, operand: &Term) -> Outcome<Value> {
        let value = self.evaluate(operand, &Shape::Any)?;
        check_no_deref(operand, &value)?;
        self.once_removed(operand, value)
    }

    pub fn write(&mut self, at: &Term, place: &Place, value: Value) -> Outcome<()> {
        if let (Some(_), Value::List(_, all)) = (&place.window, &value) {
            return all
                .iter()
                .enumerate()
                .try_for_each(|(i, one)| self.write(at, &place.part(i), one.clone()));
        }
        self.change(at, place, |target| *target = value)
    }

    /// Changes what lies at a place that is no slice.
    pub fn change<T>(
        &mut self,
        at: &Term,
        place: &Place,
        change: impl FnOnce(&mut Value) -> T,
    ) -> Outcome<T> {
        self.before_writing(at, place.slot)?;
        self.writes += 1;
        let mut copied = 0;
        let mut count_copy = |value: &Value| match value {
            Value::List(_, all) if Rc::strong_count(all) > 1 => copied += all.len() / 8,
            _ => {}
        };
        let target = place.path.iter().try_fold(&mut self.store[place.slot], |value, &step| {
            if let Step::Part(_) = step {
                count_copy(value);
            }
            value.follow_mut(step)
        });
        let Some(target) = target else { return unsupported(at, "this cannot be assigned to") };
        let result = change(target);
        self.spend(at, copied).map(|()| result)
    }

    /// The index that a value is here, by [`decide`](Self::decide). `None` unless it is below `count`.
    pub fn position(&mut self, at: &Term, index: &Value, count: usize) -> Outcome<Option<usize>> {
        if let Value::Integer(index) = index {
            return Ok(usize::try_from(index.value).ok().filter(|&index| index < count));
        }
        let (index, last) = (self.varying(at, index)?, count as i128 - 1);
        let is_within = self.is_within(index, 0, last);
        if count == 0 || !self.decide(is_within)? {
            return Ok(None);
        }
        let within = Varying { least: index.least.max(0), greatest: index.greatest.min(last), ..index };
        Ok(Some(self.bisect(within)?.value as usize))
    }

    /// What an index or a range selects of `length` elements. `None` if it is out of range.
    pub fn try_selection(&mut self, at: &Term, index: &Value, length: usize) -> Outcome<Option<Selection>> {
        let Value::Range(bounds) = index else {
            return Ok(self.position(at, index, length)?.map(Selection::One));
        };
        let Bounds { start, end, is_inclusive } = &**bounds;
        let start = if let Value::Nothing = start { Some(0) } else { self.position(at, start, length + 1)? };
        let end = match end {
            Value::Nothing => Some(length),
            _ if *is_inclusive => self.position(at, end, length)?.map(|last| last + 1),
            _ => self.position(at, end, length + 1)?,
        };
        Ok(start
            .zip(end)
            .filter(|(start, end)| start <= end)
            .map(|(start, end)| Selection::Slice(start..end)))
    }

    pub fn selection(&mut self, at: &Term, index: &Value, length: usize) -> Outcome<Selection> {
        let shown = |value: &Value| {
            if let Value::Integer(known) = value { known.value.to_string() } else { String::new() }
        };
        self.try_selection(at, index, length)?.map(Ok).unwrap_or_else(|| {
            let index = match index {
                Value::Range(bounds) => {
                    let dots = if bounds.is_inclusive { "..=" } else { ".." };
                    format!("{}{dots}{}", shown(&bounds.start), shown(&bounds.end))
                }
                _ => shown(index),
            };
            panics(at, format!("the index {index} is out of range: there are {length} elements"))
        })
    }

    pub fn selected(&mut self, at: &Term, all: &[Value], selection: Selection) -> Outcome<Value> {
        match selection {
            Selection::One(index) => Ok(all[index].clone()),
            Selection::Slice(range) => {
                self.spend(at, range.len() / 8).map(|()| Value::array(all[range].to_vec()))
            }
        }
    }

    /// The array has been read by now, so its index must not change it.
    fn index_of(&mut self, index: &Term) -> Outcome<Value> {
        self.scope(index, Role::Pure, |run| run.operand(index))
    }

    pub fn element(&mut self, term: &Term, whole: &Term) -> Outcome<Value> {
        let value = self.operand(whole)?;
        let Some(index_term) = term.parts.get(1) else {
            return self.forking(term, &|run| {
                let value = run.one_case(&value)?;
                Ok(value.part(field_position(term, &value)?).cloned().unwrap_or(Value::Opaque))
            });
        };
        let index = self.index_of(index_term)?;
        if value.user_type().is_some() {
            return self.user_operator(term, "index", vec![value, index]);
        }
        self.forking(term, &|run| match run.one_case(&value)? {
            Value::List(_, all) => {
                let selection = run.selection(index_term, &index, all.len())?;
                run.selected(term, &all, selection)
            }
            other => other.mismatch(whole, "an array"),
        })
    }

    /// Where `term` lies. It may have to [`decide`](Self::decide) that.
    pub fn place(&mut self, term: &Term) -> Outcome<Place> {
        let value = match (term.kind, &*term.parts) {
            (Kind::Local, _) => return self.slot(term).map(Place::whole),
            (Kind::Field, [whole]) => {
                let place = self.place(whole).and_then(|place| self.target(whole, place))?;
                return Ok(place.part(field_position(term, &self.load(&place))?));
            }
            (Kind::Index, [whole, index]) => return self.indexed_place(term, whole, index),
            (Kind::Dereference, [inner]) => {
                let value = self.evaluate(inner, &Shape::Any)?;
                match if let Value::Reference(_) = value.sample() { self.one_case(&value)? } else { value } {
                    Value::Reference(place) => return Ok((*place).clone()),
                    // A box is its content here.
                    content if is_rooted(inner) => {
                        return check_no_deref(inner, &content).and_then(|()| self.place(inner));
                    }
                    shared => check_no_deref(inner, &shared).map(|()| shared)?,
                }
            }
            _ => self.evaluate(term, &Shape::Any)?,
        };
        Ok(Place::whole(self.new_slot(value)))
    }

    fn indexed_place(&mut self, term: &Term, whole: &Term, index_term: &Term) -> Outcome<Place> {
        let place = self.place(whole).and_then(|place| self.target(whole, place))?;
        let index = self.index_of(index_term)?;
        match self.load(&place) {
            Value::List(_, all) => Ok(self.selection(index_term, &index, all.len())?.within(&place)),
            Value::Record(_) => {
                let reference =
                    self.user_operator(term, "index_mut", vec![place.without_form().into(), index])?;
                match self.one_case(&reference)? {
                    Value::Reference(place) => Ok((*place).clone()),
                    other => other.mismatch(term, "a mutable reference"),
                }
            }
            other => other.mismatch(whole, "an array"),
        }
    }

    /// Follows the references at a place to their end, and there to the case that holds here.
    pub fn target(&mut self, at: &Term, mut place: Place) -> Outcome<Place> {
        loop {
            self.spend(at, 1)?;
            match self.one_case(&self.load(&place))? {
                Value::Reference(next) => place = (*next).clone(),
                one => return Ok(place.with_form_of(&one)),
            }
        }
    }

    /// Leaves at a place only the case that holds here, so that its form can be changed.
    pub fn narrowed(&mut self, at: &Term, place: &Place) -> Outcome<Place> {
        let place = place.without_form();
        if let cases @ Value::Cases(_) = self.load(&place) {
            let one = self.one_case(&cases)?;
            self.write(at, &place, one)?;
            // The value stays what it is here, so this is no effect.
            self.writes -= 1;
        }
        Ok(place)
    }

    pub fn borrow(&mut self, term: &Term) -> Outcome<Value> {
        self.forking(term, &|run| {
            let place = run.place(term)?;
            if run.load(&place).holds_iterator() {
                return unsupported(term, "an iterator cannot be borrowed: use it by value, or call `next`");
            }
            Ok(place.into())
        })
    }
}
