//! Calls the user's methods, operators and associated functions.
//!
//! Rust picks one by static types, which the interpreter does not have: it cannot tell `&V` from `V`, or `f32`
//! from `f64`. So it runs every annotated item that fits the values, and they must agree. The compiler shows that
//! Rust's pick is among them. For a method it checks the call. For an operator or a conversion it counts the
//! *family*: the `impl`s, annotated or not, that the interpreter could not tell apart.

use std::cell::RefCell;

use super::interpreter::Interpreter;
use super::member::Member;
use super::shape::Shape;
use super::value::Value;
use super::{Halt, Outcome, Term, unsupported};

impl Interpreter {
    pub fn call_overloaded(&mut self, name: &Term, owner: &Shape, arguments: Vec<Value>) -> Outcome<Value> {
        let mut members = self.members_of_type(&name.text, owner)?;
        members
            .retain(|member| !matches!(owner, Shape::Any) || (member.is_of_trait() && !member.is_operator()));
        if let Shape::Any = owner {
            self.check_through_bound(name, &members)?;
            let has_single = members.iter().any(|member| &*member.term.parts[0].text == "f32");
            if !has_single
                && arguments.first().is_some_and(|first| matches!(self.peek(first), Value::Real(_)))
            {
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

    /// Whether some `impl` of an operator's method could take these operands.
    pub fn has_operator(&mut self, name: &str, left: &Value, right: &Value) -> Outcome<bool> {
        for member in self.members_where(name, |run, owner| run.could_be(left, owner))? {
            if member.is_operator() && self.takes(&member.term, &member, &[left.clone(), right.clone()])? {
                return Ok(true);
            }
        }
        Ok(false)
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
