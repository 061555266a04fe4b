//! The user's methods, operators and associated items.
//!
//! Rust picks one by static types, which the interpreter does not have: it cannot tell `&V` from `V`, or `f32`
//! from `f64`. So it finds every annotated item that fits the values, and they must agree. The compiler shows that
//! Rust's pick is among them. For a method it checks the call. For an operator or a conversion it counts the
//! *family*: the `impl`s, annotated or not, that the interpreter could not tell apart.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::shape::{Nominal, Shape};
use super::value::{Callable, Frame, Value};
use super::{
    Datum, Halt, Kind, ON_TYPE_PARAMETER, Outcome, THROUGH_BOUND, Term, Unit, constants, is_limit, is_number_method,
    is_number_test, unsupported,
};

const OPERATORS: &[(&str, &str)] = &[
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("/", "div"),
    ("%", "rem"),
    ("&", "bitand"),
    ("|", "bitor"),
    ("^", "bitxor"),
    ("<<", "shl"),
    (">>", "shr"),
];

/// The method of `std::ops` behind an operator.
pub fn operator_method(symbol: &str) -> Option<&'static str> {
    OPERATORS.iter().find(|entry| entry.0 == symbol).map(|entry| entry.1)
}

/// A [`Kind::Member`], and the unit that it lies in.
#[derive(Clone)]
pub struct Member {
    unit: Rc<Unit>,
    term: Term,
}

impl Member {
    fn origin(&self) -> &Term {
        &self.term.parts[2]
    }

    fn is_of_trait(&self) -> bool {
        self.origin().number > 0
    }

    /// Whether it is of one of the standard traits behind operators and conversions.
    pub fn is_operator(&self) -> bool {
        self.origin().number == 2
    }

    pub fn takes_mutable_self(&self) -> bool {
        self.term.number == 1
    }

    fn item(&self) -> Outcome<&Term> {
        self.unit.resolved(&self.term.parts[1])
    }

    /// How many `impl`s could be taken for it. At compile time that is not known, and generated code checks it.
    fn size_of_family(&self) -> usize {
        self.count_at(3)
    }

    /// Whether its trait is implemented for a reference to its type, or a box of it.
    fn has_impl_for_pointer(&self) -> bool {
        self.count_at(4) > 0
    }

    fn count_at(&self, part: usize) -> usize {
        let size = &self.term.parts[part];
        match self.unit.outside.get(size.number as usize) {
            Some(&Datum::Integer(count, _)) if size.kind == Kind::Outside => count as usize,
            _ => 0,
        }
    }

    /// Whether its body only applies its own operator to its own arguments, and so calls another of its family.
    fn is_forwarder(&self) -> bool {
        fn bare(term: &Term) -> &Term {
            match (term.kind, &*term.parts) {
                (Kind::Dereference | Kind::Block, [inner]) => bare(inner),
                _ => term,
            }
        }
        let is_argument = |operand: &Term, argument: &Term| {
            let (operand, name) = (bare(operand), &argument.parts[0]);
            operand.kind == Kind::Local && name.kind == Kind::Bind && operand.number == name.number
        };
        let Ok([_, _, body, left, right]) = self.item().map(|item| &*item.parts) else { return false };
        let (Kind::Chain, [first, operator]) = (bare(body).kind, &*bare(body).parts) else { return false };
        operator_method(&operator.text) == Some(&*self.term.text)
            && is_argument(first, left)
            && is_argument(&operator.parts[0], right)
    }
}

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
            let mut all: Vec<_> = terms.map(|term| (own.clone(), term.clone())).collect();
            for unit in self.registered(name, &own) {
                all.extend(unit.entry().ok().map(|term| (unit.clone(), term.clone())));
            }
            self.memory.members.insert(key.clone(), all);
        }
        self.memory.members[&key].iter().cloned().map(|(unit, term)| Member { unit, term }).collect()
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
    fn members_where(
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
        if let Value::Real(_) = self.peek(receiver) && all.iter().all(|member| &*member.term.parts[0].text != "f32") {
            self.width.assume_double(call);
        }
        Ok(if all.iter().any(Member::is_of_trait) { all } else { Vec::new() })
    }

    /// A type parameter could be a pointer, which a value does not show.
    fn check_through_bound(&self, call: &Term, members: &[Member]) -> Outcome<()> {
        if members.iter().any(Member::has_impl_for_pointer) {
            return unsupported(call, format!("a reference or a box has its own `{}`: name the type", call.text));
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

    /// Whether some `impl` of an operator's method could take these operands.
    pub fn has_operator(&mut self, name: &str, left: &Value, right: &Value) -> Outcome<bool> {
        for member in self.members_where(name, |run, owner| run.could_be(left, owner))? {
            if member.is_operator() && self.takes(&member.term, &member, &[left.clone(), right.clone()])? {
                return Ok(true);
            }
        }
        Ok(false)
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
        unsupported(at, format!("{owner} has no `{name}` that can be seen: annotate its `impl`, in this block if it is a trait's"))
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
                nominal.is_declared && nominal.variants[index].fields.is_empty() && name.number == 0;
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
            _ if owner.kind == Kind::RealType => unsupported(name, format!("several traits have `{}`: rename one", name.text)),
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

    pub fn call_overloaded(&mut self, name: &Term, owner: &Shape, arguments: Vec<Value>) -> Outcome<Value> {
        let mut members = self.members_of_type(&name.text, owner)?;
        members
            .retain(|member| !matches!(owner, Shape::Any) || (member.is_of_trait() && !member.is_operator()));
        if let Shape::Any = owner {
            self.check_through_bound(name, &members)?;
            let has_single = members.iter().any(|member| &*member.term.parts[0].text == "f32");
            if !has_single && arguments.first().is_some_and(|first| matches!(self.peek(first), Value::Real(_))) {
                self.width.assume_double(name);
            }
        }
        self.call_members(name, &name.text, members, arguments)
    }

    /// Applies the method of an operator, of which one operand is of a type of the user's.
    pub fn user_operator(&mut self, at: &Term, name: &str, operands: Vec<Value>) -> Outcome<Value> {
        let mut members = self.members_where(name, |run, owner| run.could_be(&operands[0], owner))?;
        members.retain(Member::is_operator);
        self.call_members(at, name, members, operands)
    }

    fn takes(&mut self, at: &Term, member: &Member, arguments: &[Value]) -> Outcome<bool> {
        let callee = self.value_of_member(at, member)?;
        for (index, argument) in arguments.iter().enumerate() {
            let shape = self.argument_shape(&callee, index, &Shape::Any)?;
            if !self.could_be(argument, &shape) {
                return Ok(false);
            }
        }
        Ok(member.item()?.parts.len() == 3 + arguments.len())
    }

    /// Whether it is running on these very arguments. Rust would not call it again, or it would never return.
    fn is_running(&self, member: &Member, arguments: &[Value]) -> bool {
        self.calls.iter().any(|call| {
            call.origin.as_ref() == Some(&member.origin().text)
                && call.arguments.iter().zip(arguments).all(|(a, b)| self.are_identical(a, b))
        })
    }

    /// Calls the members that take these arguments.
    pub fn call_members(
        &mut self,
        at: &Term,
        name: &str,
        all: Vec<Member>,
        arguments: Vec<Value>,
    ) -> Outcome<Value> {
        let (mut fitting, has_met_single) = (Vec::new(), self.width.has_met_single);
        for member in all {
            if !member.is_of_trait() || self.takes(at, &member, &arguments)? {
                fitting.push(member);
            }
        }
        if fitting.iter().any(|member| member.size_of_family() > fitting.len()) {
            let message = format!(
                "an `impl` of `{name}` that is not annotated differs from one that is only in references or in the \
                 width of a number: annotate it too"
            );
            return unsupported(at, message);
        }
        if fitting.len() > 1 {
            fitting.retain(|member| !member.is_forwarder() && !self.is_running(member, &arguments));
        }
        if fitting.is_empty() {
            let owner = arguments.first().map_or("this type".into(), |first| self.peek(first).describe());
            return self.no_member(at, name, &owner);
        }
        // That an `impl` for `f32` was tried does not make this code one of `f32`.
        self.width.has_met_single = has_met_single;
        let results = RefCell::new(Vec::new());
        let result = self.call_any(at, &fitting, &arguments, &results)?;
        if fitting.len() > 1 && matches!(arguments.first(), Some(Value::Real(_))) {
            self.width.has_met_single = has_met_single;
        }
        if !results.borrow().windows(2).all(|pair| self.are_identical(&pair[0], &pair[1])) {
            let message =
                format!("several `impl`s of `{name}` could be meant here, and they differ: call a function");
            return unsupported(at, message);
        }
        Ok(result)
    }

    /// Runs each under a condition that nothing decides, so that their effects are joined too.
    fn call_any(
        &mut self,
        at: &Term,
        members: &[Member],
        arguments: &[Value],
        results: &RefCell<Vec<Value>>,
    ) -> Outcome<Value> {
        let [first, others @ ..] = members else { return Err(Halt::Unseen) };
        let is_first = if others.is_empty() { self.certain(true) } else { self.floats.graph.undecided() };
        self.either(at, is_first, |run, is_first| {
            if !is_first {
                return run.call_any(at, others, arguments, results);
            }
            let callee = run.value_of_member(at, first)?;
            run.next_origin = Some(first.origin().text.clone());
            let result = run.call(at, &callee, arguments.to_vec(), &Shape::Any)?;
            results.borrow_mut().push(result.clone());
            Ok(result)
        })
    }

    /// Whether two values are plainly one and the same.
    pub fn are_identical(&self, a: &Value, b: &Value) -> bool {
        let each = |a: &[Value], b: &[Value]| {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| self.are_identical(a, b))
        };
        match (a, b) {
            (Value::Nothing, Value::Nothing) | (Value::Opaque, Value::Opaque) => true,
            (Value::Real(a), Value::Real(b)) => self.floats.node(*a) == self.floats.node(*b),
            (Value::Integer(a), Value::Integer(b)) => a.value == b.value,
            (Value::Varying(a), Value::Varying(b)) => a.node == b.node,
            (Value::Truth(a), Value::Truth(b)) => a == b,
            (Value::Reference(a), Value::Reference(b)) => a == b,
            (Value::List(_, a), Value::List(_, b)) => each(a, b),
            (Value::Record(a), Value::Record(b)) => {
                a.of.identity == b.of.identity && a.index == b.index && each(&a.fields, &b.fields)
            }
            (Value::Cases(a), Value::Cases(b)) => {
                a.len() == b.len()
                    && a.iter()
                        .zip(b.iter())
                        .all(|(a, b)| a.when == b.when && self.are_identical(&a.value, &b.value))
            }
            _ => false,
        }
    }
}


