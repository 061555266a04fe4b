//! Loops. They are unrolled, and a pass that only some points reach runs under their condition.
//!
//! Where no range or array ends a loop, such passes are *open*, and only so many are followed.

use super::integer::Integer;
use super::interpreter::Interpreter;
use super::layer::{Role, Target};
use super::reach::DEFAULT_PASSES;
use super::shape::Shape;
use super::value::{Bounds, Case, Value};
use super::{Halt, Kind, Outcome, Term};
use crate::graph::NodeId;

/// How many passes of one loop were reached by fewer points than the pass before.
struct Progress {
    /// The loop's own layer.
    layer: usize,
    exits: usize,
    open_passes: usize,
}

/// What is to end a loop.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    /// A count that is the same at all points, so that it is followed for as long as it fits.
    Counted,
    Open,
}

impl Interpreter {
    /// The most open passes to follow: the greatest number that a running function asks for.
    pub fn passes_to_follow(&self) -> usize {
        let asked =
            self.calls.iter().map(|call| call.function.number as usize).filter(|&asked| asked > 0).max();
        self.reach.passes(asked.unwrap_or(DEFAULT_PASSES))
    }

    fn count_exits(&self, up_to_layer: usize) -> usize {
        self.layers[..=up_to_layer].iter().map(|layer| layer.exits.len()).sum()
    }

    /// Runs `passes` as the loop `term`.
    fn run_loop(
        &mut self,
        term: &Term,
        expected: &Shape,
        passes: impl FnOnce(&mut Self, &mut Progress) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.scope(term, Role::Scope(Target::Loop(term.number), expected.clone()), |run| {
            let layer = run.layers.len() - 1;
            let mut progress = Progress { layer, exits: run.count_exits(layer), open_passes: 0 };
            passes(run, &mut progress)
        })
    }

    /// Gives up if the limit on open passes is reached.
    fn before_pass(&mut self, term: &Term, progress: &mut Progress, end: End) -> Outcome<()> {
        let exits = self.count_exits(progress.layer);
        if exits == progress.exits {
            return Ok(());
        }
        progress.exits = exits;
        progress.open_passes += 1;
        self.most_open_passes = self.most_open_passes.max(progress.open_passes);
        let limit = self.passes_to_follow();
        if progress.open_passes > limit && (end == End::Open || self.reach.retreat.is_some()) {
            return self
                .give_up(term, &format!("the loop at line {} was followed for {limit} passes", term.text));
        }
        Ok(())
    }

    fn run_pass(&mut self, term: &Term, body: &Term, continues: bool) -> Outcome<Value> {
        // A layer saves each array that is assigned to, which would copy it on every pass.
        if !continues {
            return self.evaluate(body, &Shape::Any);
        }
        self.scope(term, Role::Scope(Target::Pass(term.number), Shape::Any), |run| {
            run.evaluate(body, &Shape::Any)
        })
    }

    /// Leaves the loop where the condition fails.
    fn go_on_if(&mut self, term: &Term, condition: NodeId) -> Outcome<()> {
        let stay_or_leave = |run: &mut Self, holds| {
            if holds {
                Ok(Value::Nothing)
            } else {
                run.leave(term, Target::Loop(term.number), Value::Nothing)
            }
        };
        self.either(term, condition, stay_or_leave).map(|_| ())
    }

    fn while_open<T>(&mut self, body: impl FnOnce(&mut Self) -> Outcome<T>) -> Outcome<T> {
        self.open += 1;
        let outcome = body(self);
        self.open -= 1;
        outcome
    }

    pub fn while_loop(
        &mut self,
        term: &Term,
        condition: &Term,
        body: &Term,
        expected: &Shape,
    ) -> Outcome<Value> {
        let continues = has_continue(body, term.number) || has_continue(condition, term.number);
        self.while_open(|run| {
            run.run_loop(term, expected, |run, progress| {
                loop {
                    run.plan_passes(term, 1)?;
                    let mut end = End::Open;
                    if condition.kind != Kind::Nothing {
                        let holds = run.operand(condition)?.truth(condition)?;
                        if run.evident(holds).is_some() && condition.kind != Kind::Truth {
                            end = End::Counted;
                        }
                        run.go_on_if(term, holds)?;
                    }
                    run.before_pass(term, progress, end)?;
                    run.run_pass(term, body, continues)?;
                }
            })
        })
    }

    pub fn for_loop(&mut self, term: &Term, pattern: &Term, sequence: &Term, body: &Term) -> Outcome<Value> {
        let source = self.evaluate(sequence, &Shape::Any)?;
        if let Value::Range(bounds) = &source
            && !self.is_short(bounds, body)
        {
            return self.while_open(|run| run.count_up(term, pattern, bounds, body));
        }
        let continues = has_continue(body, term.number);
        self.forking(sequence, &|run| {
            let items = run.items(sequence, &source)?;
            run.plan_passes(sequence, items.len())?;
            run.run_loop(term, &Shape::Any, |run, progress| {
                for Case { when, value } in items {
                    run.before_pass(term, progress, End::Counted)?;
                    run.only_if(term, when, |run| {
                        run.bind(pattern, value.clone())?;
                        run.run_pass(term, body, continues)
                    })?;
                }
                Ok(Value::Nothing)
            })
        })
    }

    /// Whether the range is best made a list. So is one that is too long and has no way out, for its error.
    fn is_short(&self, bounds: &Bounds, body: &Term) -> bool {
        let (Value::Integer(start), Value::Integer(end)) = (&bounds.start, &bounds.end) else { return false };
        let mut can_leave = false;
        body.walk(&mut |part| can_leave |= matches!(part.kind, Kind::Break | Kind::Return | Kind::Try));
        !can_leave || end.value.saturating_sub(start.value) < self.reach.size as i128
    }

    /// A `for` loop over a range that has no end, a very far one, or one that depends on a variable.
    fn count_up(&mut self, term: &Term, pattern: &Term, bounds: &Bounds, body: &Term) -> Outcome<Value> {
        let (continues, start) = (has_continue(body, term.number), self.start_of(term, bounds)?);
        self.run_loop(term, &Shape::Any, |run, progress| {
            for count in 0.. {
                run.plan_passes(term, 1)?;
                let is_within = run.has_more_than(term, bounds, count)?;
                run.go_on_if(term, is_within)?;
                run.before_pass(term, progress, End::Open)?;
                let item = run.operator(term, "+", &start, &Value::Integer(Integer::untyped(count)))?;
                run.bind(pattern, item)?;
                run.run_pass(term, body, continues)?;
            }
            Err(Halt::Left)
        })
    }

    /// Runs `body` for its effects, where the condition holds.
    pub fn only_if(
        &mut self,
        at: &Term,
        condition: NodeId,
        body: impl Fn(&mut Self) -> Outcome<Value>,
    ) -> Outcome<Value> {
        self.either(at, condition, |run, holds| if holds { body(run) } else { Ok(Value::Nothing) })
    }
}

fn has_continue(body: &Term, loop_number: u32) -> bool {
    let mut found = false;
    body.walk(&mut |part| found |= part.kind == Kind::Continue && part.number == loop_number);
    found
}
