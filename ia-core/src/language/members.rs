//! Finds the members of the user's `impl`s, in the running block and in all others.

use std::rc::Rc;
use std::sync::Arc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::member::Member;
use super::shape::{Nominal, Shape};
use super::value::{Callable, Frame, Value};
use super::{
    CALLED, Datum, Halt, Kind, ON_TYPE_PARAMETER, Outcome, THROUGH_BOUND, Term, Unit, constants, is_limit,
    is_number_method, is_number_test, unsupported,
};

fn are_alike(a: &Shape, b: &Shape) -> bool {
    match (a, b) {
        (Shape::Named(a), Shape::Named(b)) => a.identity == b.identity,
        (Shape::Array(a, m), Shape::Array(b, n)) => are_alike(a, b) && m.zip(*n).is_none_or(|(m, n)| m == n),
        (Shape::Tuple(a), Shape::Tuple(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| are_alike(a, b))
        }
        (Shape::Any | Shape::Generic, _) | (_, Shape::Any | Shape::Generic) => true,
        _ => std::mem::discriminant(a) == std::mem::discriminant(b),
    }
}

impl Interpreter {
    /// The members of this name: first the running unit's, and then those of other blocks.
    pub fn members_named(&mut self, name: &str) -> Vec<Member> {
        let own = self.frame.unit.clone();
        let key = (Rc::as_ptr(&own), Arc::from(name));
        if !self.memory.members.contains_key(&key) {
            let terms = own.items.iter().filter(|item| item.kind == Kind::Member && *item.text == *name);
            let mut all: Vec<_> =
                terms.map(|term| Member { unit: own.clone(), term: term.clone() }).collect();
            for unit in self.registered(name, &own) {
                all.extend(unit.entry().ok().map(|term| Member { unit: unit.clone(), term: term.clone() }));
            }
            self.memory.members.insert(key.clone(), all);
        }
        self.memory.members[&key].clone()
    }

    /// Each is decoded once, so that recursion through it is seen as that.
    fn registered(&mut self, name: &str, asking: &Unit) -> Vec<Rc<Unit>> {
        if !self.memory.registered.contains_key(name) {
            let sources = asking.members.map(|find| find(name)).unwrap_or_default();
            let units = sources.into_iter().map(|source| Rc::new(source.into())).collect();
            self.memory.registered.insert(name.into(), units);
        }
        self.memory.registered[name].clone()
    }

    /// The members of this name whose type passes the test, each once.
    pub fn members_where(
        &mut self,
        name: &str,
        is_owner: impl Fn(&Self, &Shape) -> bool,
    ) -> Outcome<Vec<Member>> {
        let mut found: Vec<Member> = Vec::new();
        let has_met_single = self.width.has_met_single;
        for member in self.members_named(name) {
            let owner = self.in_frame(Frame::new(&member.unit), |run| run.shape(&member.term.parts[0]))?;
            if is_owner(self, &owner) && found.iter().all(|known| known.origin().text != member.origin().text)
            {
                found.push(member);
            }
        }
        self.width.has_met_single = has_met_single;
        Ok(found)
    }

    /// The user's methods that a call may mean. Rust prefers a type's own to any trait's, except on a type parameter.
    pub fn methods_on(&mut self, call: &Term, receiver: &Value) -> Outcome<Vec<Member>> {
        let all = self.members_where(&call.text, |run, owner| run.could_be(receiver, owner))?;
        if call.number & THROUGH_BOUND == 0 {
            return Ok(self.own_before_traits(all));
        }
        self.check_through_bound(call, &all)?;
        if let Value::Real(_) = self.peek(receiver)
            && all.iter().all(|member| &*member.term.parts[0].text != "f32")
        {
            self.width.assume_double(call);
        }
        Ok(if all.iter().any(Member::is_of_trait) { all } else { Vec::new() })
    }

    /// A type parameter could be a pointer, which a value does not show.
    pub fn check_through_bound(&self, call: &Term, members: &[Member]) -> Outcome<()> {
        if members.iter().any(Member::has_impl_for_pointer) {
            return unsupported(
                call,
                format!("a reference or a box has its own `{}`: name the type", call.text),
            );
        }
        Ok(())
    }

    /// Rust prefers a type's own item to any trait's, if that is visible. One in the same block is.
    fn own_before_traits(&self, mut members: Vec<Member>) -> Vec<Member> {
        if members.iter().any(|member| !member.is_of_trait() && Rc::ptr_eq(&member.unit, &self.frame.unit)) {
            members.retain(|member| !member.is_of_trait());
        }
        members
    }

    pub fn members_of_type(&mut self, name: &str, owner: &Shape) -> Outcome<Vec<Member>> {
        self.members_where(name, |_, own| are_alike(own, owner))
    }

    /// The `impl`s of `From` for the target, and for a call of `into` those of `Into` that give it.
    pub fn conversions(&mut self, call: &Term, value: &Value, target: &Shape) -> Outcome<Vec<Member>> {
        let mut members = self.members_of_type("from", target)?;
        for member in
            self.members_where("into", |run, owner| &*call.text == "into" && run.could_be(value, owner))?
        {
            let Some(result) = member.item()?.parts.get(1) else {
                return self.value_of_member(call, &member).and(Err(Halt::Unseen));
            };
            if are_alike(&self.in_frame(Frame::new(&member.unit), |run| run.shape(result))?, target) {
                members.push(member);
            }
        }
        members.retain(Member::is_operator);
        Ok(members)
    }

    /// Whether the running unit holds the type's declaration, and so has had the compiler check its `into`.
    pub fn is_declared_here(&self, own: &Nominal) -> bool {
        let is_own = |shape: &Shape| matches!(shape, Shape::Named(other) if other.identity == own.identity);
        self.memory.shapes.iter().any(|(&(unit, kind, _), shape)| {
            unit == Rc::as_ptr(&self.frame.unit) && kind == Kind::Item as u8 && is_own(shape)
        })
    }

    pub fn value_of_member(&mut self, at: &Term, member: &Member) -> Outcome<Value> {
        self.value_of_item(at, &member.unit, &member.term)
    }

    /// What is missing may be in another block, which only the user's program can see.
    pub fn no_member<T>(&self, at: &Term, name: &str, owner: &str) -> Outcome<T> {
        if self.frame.unit.members.is_none() {
            return Err(Halt::Unseen);
        }
        unsupported(
            at,
            format!(
                "{owner} has no `{name}` that can be seen: annotate its `impl`, in this block if it is a trait's"
            ),
        )
    }

    /// `Type::name`: a variant, a constant or a function.
    pub fn associated(&mut self, name: &Term, owner: &Term) -> Outcome<Value> {
        if let Some(module) = owner.parts.first().filter(|prefix| prefix.kind == Kind::Outside)
            && let Some(Datum::Function(_)) = self.frame.unit.outside.get(module.number as usize)
        {
            return self.outside(module);
        }
        // `Trait::method`, whose receiver chooses the type.
        if owner.kind == Kind::Nothing {
            return Ok(Callable::Overloaded(self.frame.unit.clone(), name.clone(), Shape::Any).into());
        }
        let shape = self.shape(owner)?;
        if let Shape::Named(nominal) = &shape
            && let Some(index) = nominal.position(&name.text)
        {
            let is_unit =
                nominal.is_declared && nominal.variants[index].fields.is_empty() && name.number & CALLED == 0;
            return Ok(if is_unit {
                Value::record(nominal, index, [])
            } else {
                Callable::Constructor(nominal.clone(), index).into()
            });
        }
        // A number's own method comes before any trait's, except on a type parameter.
        let is_own = is_number_method(&name.text) && !matches!(&*name.text, "erf" | "erfc")
            || is_number_test(&name.text);
        if is_own && matches!(shape, Shape::Real | Shape::Integer(_)) && name.number & THROUGH_BOUND == 0 {
            return Ok(Callable::Builtin(name.clone(), shape).into());
        }
        let mut members = self.members_of_type(&name.text, &shape)?;
        if name.number & THROUGH_BOUND == 0 {
            members = self.own_before_traits(members);
        } else {
            members.retain(Member::is_of_trait);
        }
        if name.number & ON_TYPE_PARAMETER != 0 {
            self.width.assume_double(name);
        }
        // The path names one float or integer type, where a value would not.
        members.retain(|member| {
            owner.text.is_empty()
                || member.term.parts[0].text.is_empty()
                || member.term.parts[0].text == owner.text
        });
        match &members[..] {
            [only] if only.size_of_family() <= 1 && !only.is_operator() => self.value_of_member(name, only),
            all if matches!(&*name.text, "default" | "clone" | "from")
                && all.iter().all(Member::is_operator) =>
            {
                Ok(Callable::Builtin(name.clone(), shape).into())
            }
            [] if let Shape::Named(nominal) = &shape => {
                self.no_member(name, &name.text, &format!("`{}`", nominal.name))
            }
            [] if let Some(limit) = self.limit_of(owner, &shape, name) => Ok(limit),
            [] => self.no_member(name, &name.text, "this type"),
            _ if owner.kind == Kind::RealType => {
                unsupported(name, format!("several traits have `{}`: rename one", name.text))
            }
            _ => Ok(Callable::Overloaded(self.frame.unit.clone(), name.clone(), shape).into()),
        }
    }

    /// `Alias::EPSILON`, and the like.
    fn limit_of(&mut self, owner: &Term, shape: &Shape, name: &Term) -> Option<Value> {
        if let Shape::Integer(own) = shape {
            let limit =
                [("MIN", own.least), ("MAX", own.greatest)].into_iter().find(|entry| *entry.0 == *name.text);
            return limit
                .filter(|_| own.name != "u128")
                .map(|(_, value)| Value::Integer(Integer { value, known_type: Some(own) }));
        }
        if owner.kind != Kind::RealType {
            return None;
        }
        let width = if &*owner.text == "f32" { "f32::" } else { "" };
        constants::named(&mut self.floats, &format!("{width}{}", name.text)).filter(|_| is_limit(&name.text))
    }
}
