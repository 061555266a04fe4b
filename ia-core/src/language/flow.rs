//! Control flow. Where a condition depends on a variable both ways are run, and whatever they leave
//! different, in values or in slots, becomes a selection.

use std::rc::Rc;

use super::interpreter::Interpreter;
use super::layer::{Exit, Layer, Role, Slots, Target};
use super::value::{Shape, Value};
use super::{Halt, Outcome, Term, unsupported};
use crate::graph::NodeId;

fn unless_left(outcome: Outcome<Value>) -> Outcome<Option<Value>> {
    match outcome {
        Err(Halt::Left) => Ok(None),
        other => other.map(Some),
    }
}

impl Interpreter {
    /// Must come before every change to a slot.
    pub fn before_writing(&mut self, at: &Term, slot: usize) -> Outcome<()> {
        for layer in self.layers.iter_mut().rev().take_while(|layer| slot < layer.first_own) {
            if matches!(layer.role, Role::Pure | Role::Lazy) {
                return unsupported(
                    at,
                    "a lazy closure, or an index, cannot assign to outer names: use `for` or `let`",
                );
            }
            layer.saved.entry(slot).or_insert_with(|| self.store[slot].clone());
        }
        Ok(())
    }

    /// Whether the code being run is reached at only some points of the domain.
    pub fn is_conditional(&self) -> bool {
        self.layers.iter().any(|layer| matches!(layer.role, Role::Branch(_)) || !layer.exits.is_empty())
    }

    fn within(
        &mut self,
        role: Role,
        body: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> (Outcome<Value>, Layer) {
        self.layers.push(Layer { role, first_own: self.store.len(), saved: Slots::new(), exits: Vec::new() });
        let outcome = body(self);
        (outcome, self.layers.remove(self.layers.len() - 1))
    }

    fn changes(&self, layer: &Layer) -> Slots {
        layer.saved.keys().map(|&slot| (slot, self.store[slot].clone())).collect()
    }

    fn restore(&mut self, slots: &Slots) {
        slots.iter().for_each(|(&slot, value)| self.store[slot] = value.clone());
    }

    /// Runs `body`, and joins all the ways out of it.
    pub fn scope(
        &mut self,
        at: &Term,
        role: Role,
        body: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let (outcome, Layer { saved, mut exits, .. }) = self.within(role, body);
        let mut value = match unless_left(outcome)? {
            Some(value) => value,
            None => {
                let last = exits.pop().ok_or(Halt::Left)?;
                self.restore(&saved);
                self.restore(&last.changed);
                last.value
            }
        };
        for exit in exits.iter().rev() {
            value = self.join(at, exit, &saved, &value)?;
        }
        Ok(value)
    }

    /// Makes the state that of `exit` where its condition holds, and leaves it elsewhere.
    fn join(&mut self, at: &Term, exit: &Exit, saved: &Slots, otherwise: &Value) -> Outcome<Value> {
        for (&slot, before) in saved {
            let current = self.store[slot].clone();
            self.store[slot] =
                self.select(at, exit.condition, exit.changed.get(&slot).unwrap_or(before), &current)?;
        }
        self.select(at, exit.condition, &exit.value, otherwise)
    }

    fn select(&mut self, at: &Term, condition: NodeId, yes: &Value, no: &Value) -> Outcome<Value> {
        self.spend(at, 1)?;
        Ok(match (yes, no) {
            (Value::Nothing, other) | (other, Value::Nothing) => other.clone(),
            (Value::Real(a), Value::Real(b)) => Value::Real(self.floats.select(condition, *a, *b)),
            (Value::Truth(a), Value::Truth(b)) => Value::Truth(self.floats.graph.select(condition, *a, *b)),
            (Value::Integer(a), Value::Integer(b)) if a.value == b.value => yes.clone(),

            (Value::Reference(a), Value::Reference(b)) if a == b => yes.clone(),
            (Value::Callable(a), Value::Callable(b)) if Rc::ptr_eq(a, b) => yes.clone(),
            (Value::List(kind, a), Value::List(_, b)) if a.len() == b.len() => {
                let both = a.iter().zip(b.iter()).map(|(a, b)| self.select(at, condition, a, b));
                Value::list(*kind, both.collect::<Outcome<_>>()?)
            }
            (Value::Real(_), other) | (other, _) => {
                let what = other.describe();
                return unsupported(
                    at,
                    format!("{what} cannot depend on a comparison of variables: choose between `f64` values"),
                );
            }
        })
    }

    pub fn conditional(
        &mut self,
        condition: &Term,
        yes: &Term,
        no: &Term,
        expected: &Shape,
    ) -> Outcome<Value> {
        let truth = self.operand(condition)?.truth(condition)?;
        self.either(condition, truth, |run, holds| run.evaluate(if holds { yes } else { no }, expected))
    }

    /// Runs `branch` for each value that `condition` can take.
    pub fn either(
        &mut self,
        at: &Term,
        condition: NodeId,
        branch: impl Fn(&mut Self, bool) -> Outcome<Value>,
    ) -> Outcome<Value> {
        if let Some(decided) = self.floats.graph.as_integer(condition) {
            return branch(self, decided == 1);
        }
        let (yes, first) = self.within(Role::Branch(condition), |run| branch(run, true));
        let (yes, changed) = (unless_left(yes)?, self.changes(&first));
        self.restore(&first.saved);
        let opposite = self.floats.graph.not(condition);
        let (no, mut second) = self.within(Role::Branch(opposite), |run| branch(run, false));
        match (yes, unless_left(no)?) {
            (None, no) => no.ok_or(Halt::Left),
            (Some(value), None) => {
                self.restore(&second.saved);
                self.restore(&changed);
                Ok(value)
            }
            (Some(value), Some(no)) => {
                second.saved.extend(first.saved);
                self.join(at, &Exit { condition, value, changed }, &second.saved, &no)
            }
        }
    }

    pub fn leave(&mut self, at: &Term, target: Target, value: Option<&Term>) -> Outcome<Value> {
        let found = self.layers.iter().enumerate().rev().find_map(|(index, layer)| match &layer.role {
            Role::Scope(own, shape) if *own == target => Some((index, shape.clone())),
            _ => None,
        });
        let Some((index, shape)) = found else { return unsupported(at, "there is nothing to leave here") };
        let value = value.map_or(Ok(Value::Nothing), |value| self.evaluate(value, &shape))?;
        let condition = self.reach_from(at, index + 1)?;
        self.spend(at, self.layers[index].saved.len())?;
        let changed = self.changes(&self.layers[index]);
        self.layers[index].exits.push(Exit { condition, value, changed });
        Err(Halt::Left)
    }

    /// The condition under which control gets here from the start of the layer of this index: each branch
    /// on the way is taken, and no scope was left before.
    fn reach_from(&mut self, at: &Term, first: usize) -> Outcome<NodeId> {
        let graph = &mut self.floats.graph;
        let (mut condition, mut work) = (graph.integer(1), 0);
        for layer in &self.layers[first..] {
            if let Role::Branch(taken) = layer.role {
                condition = graph.and(condition, taken);
            }
            for exit in &layer.exits {
                let stays = graph.not(exit.condition);
                condition = graph.and(condition, stays);
                work += 1;
            }
        }
        self.spend(at, work).map(|()| condition)
    }

    /// Notes that Rust panics here unless `condition` holds.
    pub fn require(&mut self, at: &Term, condition: NodeId) -> Outcome<()> {
        if self.floats.graph.as_integer(condition) == Some(1) {
            return Ok(());
        }
        let mut is_reached = self.reach_from(at, 0)?;
        let graph = &mut self.floats.graph;
        if self.layers.iter().any(|layer| matches!(layer.role, Role::Lazy)) {
            let is_run = graph.undecided();
            is_reached = graph.and(is_reached, is_run);
        }
        let yes = graph.integer(1);
        let is_safe = graph.select(is_reached, condition, yes);
        self.survives = graph.and(self.survives, is_safe);
        Ok(())
    }

    pub fn run_loop(&mut self, term: &Term, pattern: &Term, sequence: &Term, body: &Term) -> Outcome<Value> {
        let source = self.evaluate(sequence, &Shape::Any)?;
        let items = self.items(sequence, source)?;
        self.plan_passes(sequence, items.len())?;
        self.scope(term, Role::Scope(Target::Loop(term.number), Shape::Any), |run| {
            for item in items {
                run.scope(term, Role::Scope(Target::Pass(term.number), Shape::Any), |run| {
                    run.bind(pattern, item)?;
                    run.evaluate(body, &Shape::Any)
                })?;
            }
            Ok(Value::Nothing)
        })
    }
}
