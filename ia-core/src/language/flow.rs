//! Control flow. Where a condition depends on a variable both ways are run, and whatever they leave
//! different, in values or in slots, becomes a selection.

use super::interpreter::Interpreter;
use super::layer::{Exit, Layer, Role, Slots, Target};
use super::shape::Shape;
use super::value::Value;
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

    /// Whether the code being run is reached at only some of the points that reach the layer of this index.
    pub fn is_conditional_from(&self, first: usize) -> bool {
        self.layers[first..]
            .iter()
            .any(|layer| matches!(layer.role, Role::Branch(_)) || !layer.exits.is_empty())
    }

    /// Whether the code being run is reached at only some points of the domain.
    pub fn is_conditional(&self) -> bool {
        self.is_conditional_from(0)
    }

    fn within(
        &mut self,
        at: &Term,
        role: Role,
        body: impl FnOnce(&mut Self) -> Outcome<Value>,
    ) -> (Outcome<Value>, Layer) {
        self.layers.push(Layer { role, first_own: self.store.len(), saved: Slots::new(), exits: Vec::new() });
        let outcome = body(self);
        let outcome = self.settle_failure(at, outcome);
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
        let (outcome, Layer { saved, mut exits, .. }) = self.within(at, role, body);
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
        // Only an open loop or recursion needs the costlier test, to find its end.
        let decided = if self.open > 0 { self.implied(condition) } else { self.evident(condition) };
        if let Some(holds) = decided {
            return branch(self, holds);
        }
        self.nested(at, |run| run.both(at, condition, &branch))
    }

    fn both(
        &mut self,
        at: &Term,
        condition: NodeId,
        branch: &dyn Fn(&mut Self, bool) -> Outcome<Value>,
    ) -> Outcome<Value> {
        let (yes, first) = self.within(at, Role::Branch(condition), |run| branch(run, true));
        let (yes, changed) = (unless_left(yes)?, self.changes(&first));
        self.restore(&first.saved);
        let opposite = self.floats.graph.not(condition);
        let (no, mut second) = self.within(at, Role::Branch(opposite), |run| branch(run, false));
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

    /// The index of the layer that `target` names, and the shape of its value.
    pub fn scope_of(&self, at: &Term, target: Target) -> Outcome<(usize, Shape)> {
        let found = self.layers.iter().enumerate().rev().find_map(|(index, layer)| match &layer.role {
            Role::Scope(own, shape) if *own == target => Some((index, shape.clone())),
            _ => None,
        });
        found.map_or_else(|| unsupported(at, "there is nothing to leave here"), Ok)
    }

    pub fn leave_with(&mut self, at: &Term, target: Target, value: &Term) -> Outcome<Value> {
        let (_, shape) = self.scope_of(at, target)?;
        let value = self.evaluate(value, &shape)?;
        self.leave(at, target, value)
    }

    pub fn leave(&mut self, at: &Term, target: Target, value: Value) -> Outcome<Value> {
        let (index, _) = self.scope_of(at, target)?;
        let condition = self.reach_from(at, index + 1)?;
        self.spend(at, self.layers[index].saved.len())?;
        let changed = self.changes(&self.layers[index]);
        self.layers[index].exits.push(Exit { condition, value, changed });
        Err(Halt::Left)
    }

    /// The condition under which control gets here from the start of the layer of this index: each branch
    /// on the way is taken, and no scope was left before.
    pub fn reach_from(&mut self, at: &Term, first: usize) -> Outcome<NodeId> {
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

    pub fn labelled(&mut self, term: &Term, body: &Term, expected: &Shape) -> Outcome<Value> {
        let role = Role::Scope(Target::Loop(term.number), expected.clone());
        self.scope(term, role, |run| run.evaluate(body, expected))
    }
}
