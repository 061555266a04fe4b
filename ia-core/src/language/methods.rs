//! Method calls: finding the receiver, and whose method it is.

use super::calls::wrong_arguments;
use super::interpreter::Interpreter;
use super::member::Member;
use super::numbers::{self, is_number_method};
use super::shape::{Identity, Nominal, Shape};
use super::value::{ListKind, Value};
use super::{Kind, Outcome, THROUGH_BOUND, Term, arrays, builtins, iterators, options, unsupported};

/// Whether some type of the standard library's, or of `num-traits`, has a method of this name that is followed.
pub fn is_standard_method(name: &str) -> bool {
    let lists = [
        arrays::READING,
        arrays::WRITING,
        iterators::METHODS,
        options::METHODS,
        numbers::TESTS,
        builtins::METHODS,
    ];
    is_number_method(name) || lists.iter().any(|list| list.contains(&name))
}

pub fn may_change_receiver(name: &str) -> bool {
    arrays::WRITING.contains(&name) || matches!(name, "next" | "as_mut")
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
        let name = &*at.text;
        let is_place = matches!(receiver.kind, Kind::Local | Kind::Index | Kind::Field | Kind::Dereference);
        let known = self.members_named(name);
        let subject = if may_change_receiver(name) || known.iter().any(Member::takes_mutable_self) {
            self.forking(receiver, &|run| run.place(receiver).map(Value::from))?
        } else if matches!(name, "unwrap" | "expect") && known.is_empty() {
            self.evaluate(receiver, &Shape::Named(Nominal::option(expected.clone())))?
        } else {
            self.evaluate(receiver, &Shape::Any)?
        };
        let is_users = self.peek(&subject).user_type().is_some();
        // On any other type, the compiler has checked that a standard name means the standard method.
        if (is_users || !is_standard_method(name)) && !matches!(name, "clone" | "into") {
            return self.user_method(at, subject, arguments, expected);
        }
        if at.number & THROUGH_BOUND != 0 {
            return self.method_of_either(at, subject, arguments, expected);
        }
        if is_place && iterators::STOPS_EARLY.contains(&name) {
            return unsupported(at, "this would leave the iterator part used: call it on a `clone()`");
        }
        let is_iterator = matches!(self.peek(&subject).sample(), Value::Iterator(_) | Value::Range(_));
        if is_iterator
            && matches!(subject.sample(), Value::Reference(_))
            && !matches!(name, "next" | "len" | "clone" | "contains")
        {
            return unsupported(at, "an iterator cannot be borrowed: use it by value, or call `next`");
        }
        // A number is read before the arguments can change it.
        let keeps_reference = may_change_receiver(name) || name == "into_iter";
        let subject = if keeps_reference { subject } else { self.read(receiver, subject)? };
        let argument_shape = if matches!(name, "unwrap_or" | "fold") { expected } else { &Shape::Any };
        let arguments: Vec<_> =
            arguments.iter().map(|term| self.evaluate(term, argument_shape)).collect::<Outcome<_>>()?;
        let named = self.shape(result)?;
        self.method(at, &subject, &arguments, if result.kind == Kind::Nothing { expected } else { &named })
    }

    fn user_method(
        &mut self,
        at: &Term,
        mut receiver: Value,
        arguments: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        let members = self.methods_on(at, &receiver)?;
        let Some(first) = members.first() else {
            return self.no_member(at, &at.text, &self.peek(&receiver).describe());
        };
        if members.iter().any(|other| other.takes_mutable_self() != first.takes_mutable_self()) {
            return unsupported(at, format!("several traits have `{}`: rename one", at.text));
        }
        if !first.takes_mutable_self() {
            receiver = self.read(at, receiver)?;
        }
        // The method's `self` is one reference, however many lead to it.
        while let Value::Reference(place) = &receiver
            && let next = self.load(place)
            && let Value::Reference(_) = next.sample()
        {
            receiver = next;
        }
        let callee = if members.len() == 1 { self.value_of_member(at, first)? } else { Value::Nothing };
        let rest = self.arguments(&callee, 1, arguments, expected)?;
        self.call_members(at, &at.text, members, [vec![receiver], rest].concat())
    }

    /// A standard name that a bound has too. Which one Rust calls depends on the receiver's written type, so both
    /// must give the same.
    fn method_of_either(
        &mut self,
        at: &Term,
        receiver: Value,
        arguments: &[Term],
        expected: &Shape,
    ) -> Outcome<Value> {
        let (receiver, members) = (self.read(at, receiver.clone())?, self.methods_on(at, &receiver)?);
        if matches!(receiver, Value::Real(_))
            && !members.is_empty()
            && !members.iter().any(Member::takes_mutable_self)
        {
            let arguments = self.arguments(&Value::Nothing, 1, arguments, expected)?;
            let (survives, standard) = (self.survives, self.method(at, &receiver, &arguments, expected)?);
            let own = self.call_members(at, &at.text, members, [vec![receiver], arguments].concat())?;
            if self.are_identical(&standard, &own) && self.survives == survives {
                return Ok(own);
            }
        }
        unsupported(
            at,
            format!("`{}` could be the standard method or that of a bound: rename the trait's", at.text),
        )
    }

    /// Calls a standard method.
    pub fn method(
        &mut self,
        at: &Term,
        receiver: &Value,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        self.forking(at, &|run| run.method_on_one_case(at, receiver, arguments, expected))
    }

    fn method_on_one_case(
        &mut self,
        at: &Term,
        receiver: &Value,
        arguments: &[Value],
        expected: &Shape,
    ) -> Outcome<Value> {
        let name = &*at.text;
        match (name, self.one_case(receiver)?, arguments) {
            ("into_iter", source, []) => self.iterator_over(at, &source),
            (_, Value::Reference(place), _) => {
                let place = self.target(at, (*place).clone())?;
                match (name, self.load(&place)) {
                    ("next", _) => self.advance(at, &place),
                    ("as_mut", Value::Record(record)) => Ok(self.borrow_payload(&place, &record)),
                    (_, Value::List(ListKind::Array, all)) if may_change_receiver(name) => {
                        let length = all.len();
                        // While it is shared, a change would copy it.
                        drop(all);
                        self.change_array(at, &place, length, arguments)
                    }
                    (_, value) => self.method(at, &value, arguments, expected),
                }
            }
            ("clone", value, []) => self.cloned(at, &value),
            (_, value, []) if builtins::METHODS.contains(&name) => {
                self.conversion_method(at, &value, expected)
            }
            (_, Value::List(ListKind::Array, all), _) => self.array_method(at, &all, arguments, expected),
            ("contains", Value::Range(bounds), [item]) => self.range_contains(at, &bounds, item),
            (_, source @ (Value::Iterator(_) | Value::Range(_)), _) => {
                self.iterator_method(at, &source, arguments, expected)
            }
            (_, Value::Record(record), _) if record.of.is_fallible() => {
                self.fallible_method(at, &record, arguments, expected)
            }
            (_, Value::Record(record), _) if record.of.identity == Identity::Ordering => {
                self.ordering_method(at, &record, arguments)
            }
            (_, Value::Truth(condition), _) => self.truth_method(at, condition, arguments),
            (_, Value::List(..) | Value::Record(_), _) => wrong_arguments(at),
            (_, number, _) => {
                let arguments: Vec<_> =
                    arguments.iter().map(|one| self.read(at, one.clone())).collect::<Outcome<_>>()?;
                self.number_method(at, &number, &arguments)
            }
        }
    }
}
