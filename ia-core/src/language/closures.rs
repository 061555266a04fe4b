//! What a closure captures.
//!
//! It shares a variable that it may change, and gets a copy of any other. A copy is right for a shared borrow, since
//! nothing can change behind one, and for a move, after which the variable can be given another value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::interpreter::Interpreter;
use super::member::Member;
use super::methods::may_change_receiver;
use super::value::{Callable, Frame, Value};
use super::{Kind, Term};

impl Interpreter {
    pub fn closure(&mut self, term: &Term) -> Value {
        let (mut changed, mut slots) = (FxHashSet::default(), FxHashMap::default());
        if term.number != 1 {
            term.walk(&mut |part| self.note_changes(part, &mut changed));
        }
        term.walk(&mut |part| {
            if part.kind == Kind::Local
                && let Some(&slot) = self.frame.slots.get(&part.number)
            {
                let own = || {
                    if changed.contains(&part.number) {
                        slot
                    } else {
                        self.new_slot(self.store[slot].clone())
                    }
                };
                slots.entry(part.number).or_insert_with(own);
            }
        });
        Callable::Closure(Frame { unit: self.frame.unit.clone(), slots }, term.clone()).into()
    }

    /// Adds the bindings that the term itself may change.
    fn note_changes(&mut self, term: &Term, changed: &mut FxHashSet<u32>) {
        match (term.kind, &*term.parts) {
            (Kind::Assign | Kind::Borrow, [place, ..]) => self.note_place(place, true, changed),
            (Kind::Method, [_, receiver, ..])
                if may_change_receiver(&term.text)
                    || self.members_named(&term.text).iter().any(Member::takes_mutable_self) =>
            {
                self.note_place(receiver, false, changed);
            }
            _ => {}
        }
    }

    /// A change to a part of what a reference leads to leaves the reference as it is.
    fn note_place(&self, place: &Term, is_whole: bool, changed: &mut FxHashSet<u32>) {
        match place.kind {
            Kind::Local => {
                let slot = self.frame.slots.get(&place.number);
                if is_whole
                    || !slot.is_some_and(|&slot| matches!(self.store[slot].sample(), Value::Reference(_)))
                {
                    changed.insert(place.number);
                }
            }
            Kind::Index | Kind::Field | Kind::Dereference => self.note_place(&place.parts[0], false, changed),
            Kind::Array | Kind::Tuple => {
                place.parts.iter().for_each(|part| self.note_place(part, true, changed))
            }
            _ => {}
        }
    }
}
