//! Where code gives no value, or none that is known.
//!
//! A point at which Rust panics is undefined. A point at which the code was not followed to its end may have
//! any value, or none: not knowing is not undefined.

use super::interpreter::Interpreter;
use super::layer::Role;
use super::value::Value;
use super::{Halt, Outcome, Term, fault, panics, unsupported};
use crate::ErrorKind;
use crate::float::Real;
use crate::graph::NodeId;
use crate::op::Unary;

impl Interpreter {
    fn is_lazy(&self) -> bool {
        self.layers.iter().any(|layer| matches!(layer.role, Role::Lazy))
    }

    /// Ends a path that panics or overflows. If all points take that path, it is a fault.
    pub fn settle_failure(&mut self, at: &Term, outcome: Outcome<Value>) -> Outcome<Value> {
        match outcome {
            Err(Halt::Panic(place, cause) | Halt::Overflow(place, cause)) if !self.is_conditional() => {
                Err(Halt::Fault(place, cause))
            }
            Err(Halt::Panic(..)) if self.is_lazy() => {
                self.give_up(at, "a lazy closure panics, if Rust runs it")
            }
            Err(Halt::Panic(..)) => {
                let never = self.certain(false);
                self.note_requirement(at, never).and(Err(Halt::Left))
            }
            Err(Halt::Overflow(..)) => self.give_up(at, "an integer overflows"),
            // No `forking` took it, and to run more again could repeat an effect.
            Err(Halt::Split(_)) => unsupported(
                at,
                "the form of a value here depends on a variable: write `match` or `if` around this",
            ),
            other => other,
        }
    }

    /// Notes that Rust panics here unless `condition` holds.
    pub fn require(&mut self, at: &Term, condition: NodeId, message: &str) -> Outcome<()> {
        match self.evident(condition) {
            Some(true) => Ok(()),
            Some(false) => panics(at, message),
            None => self.note_requirement(at, condition),
        }
    }

    fn note_requirement(&mut self, at: &Term, condition: NodeId) -> Outcome<()> {
        let (mut is_reached, is_lazy) = (self.reach_from(at, 0)?, self.is_lazy());
        let graph = &mut self.floats.graph;
        if is_lazy {
            let is_run = graph.undecided();
            is_reached = graph.and(is_reached, is_run);
        }
        let yes = graph.integer(1);
        let is_safe = graph.select(is_reached, condition, yes);
        self.survives = graph.and(self.survives, is_safe);
        Ok(())
    }

    /// Notes that what follows is the code's meaning only where `condition` holds.
    pub fn follow_only_where(&mut self, at: &Term, condition: NodeId, why: &str) -> Outcome<()> {
        if self.evident(condition) == Some(true) {
            return Ok(());
        }
        let (is_reached, graph) = (self.reach_from(at, 0)?, &mut self.floats.graph);
        let fails = graph.not(condition);
        let is_lost = graph.and(is_reached, fails);
        let is_lost = graph.and(self.survives, is_lost);
        let why = match self.calls.last() {
            Some(call) => format!("in `{}`: {why}", call.function.text),
            None => why.to_owned(),
        };
        match self.unfollowed.iter_mut().find(|(known, _)| *known == why) {
            Some((_, earlier)) => *earlier = graph.or(*earlier, is_lost),
            None => self.unfollowed.push((why, is_lost)),
        }
        Ok(())
    }

    /// Follows this path no further.
    pub fn give_up<T>(&mut self, at: &Term, why: &str) -> Outcome<T> {
        let never = self.certain(false);
        self.follow_only_where(at, never, why).and(Err(Halt::Left))
    }

    /// The real function that a result stands for.
    pub fn result(&mut self, at: &Term, real: Real) -> Outcome<NodeId> {
        if self.floats.as_infinity(real).is_some() {
            return unsupported(at, "this is always infinite, and an infinity is not a real number");
        }
        let result = self.floats.only_where(self.survives, real);
        let followed = self.floats.node(result);
        if self.unfollowed.is_empty() {
            return Ok(followed);
        }
        let graph = &mut self.floats.graph;
        let never = graph.integer(0);
        let is_lost = self.unfollowed.iter().fold(never, |any, &(_, one)| graph.or(any, one));
        // It depends on every variable. It is a new node, so no rewrite relates it to another.
        let tag = graph.ratio(1, graph.node_count() as u64 + 2);
        let argument = self.variables.iter().fold(tag, |sum, &variable| graph.add(sum, variable));
        let unknown = graph.unary(Unary::Unknown, argument);
        let is_followed = graph.not(is_lost);
        Ok(graph.guard(is_followed, followed, unknown))
    }

    /// The [`result`](Self::result) for each number in a value. `None` and `Err` are undefined.
    pub fn results(&mut self, at: &Term, value: &Value) -> Outcome<Vec<NodeId>> {
        let mut reals = Vec::new();
        self.flatten(at, value, &mut reals)?;
        reals.into_iter().map(|real| self.result(at, real)).collect()
    }

    fn flatten(&mut self, at: &Term, value: &Value, to: &mut Vec<Real>) -> Outcome<()> {
        match (value, value.sample()) {
            (Value::List(_, all), _) => all.iter().try_for_each(|one| self.flatten(at, one, to)),
            (_, Value::Record(record)) if record.of.is_fallible() => {
                let Some(success) = self.success(value) else {
                    return fault(at, ErrorKind::InvalidInput, "this is always `None` or `Err`");
                };
                self.require(at, success.when, "")?;
                self.flatten(at, &success.value, to)
            }
            (Value::Record(record), _) if record.of.is_declared && record.variant().name.is_empty() => {
                record.fields.iter().try_for_each(|one| self.flatten(at, one, to))
            }
            (Value::Real(_) | Value::Integer(_) | Value::Varying(_) | Value::Truth(_), _) => {
                self.as_real(at, value).map(|real| to.push(real))
            }
            _ => value.mismatch(at, "numbers, in a fixed arrangement"),
        }
    }
}
