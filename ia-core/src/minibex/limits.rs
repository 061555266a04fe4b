//! The stated limits, which keep the time and memory of reading bounded.

use super::fault::{Outcome, Span, beyond_limit};
use crate::graph::{Graph, NodeId};
use crate::interval::rational;

pub const MAX_FILE_BYTES: usize = 32 << 20;
/// Brackets, loops and calls inside one another. Even without optimisation, this fits the stack of a thread.
pub const MAX_NESTING: usize = 128;
/// The entries of one array, and the variables of one model.
pub const MAX_ENTRIES: usize = 1_000_000;
/// Each entry of an array of variables repeats its name.
pub const MAX_NAME_BYTES: usize = 255;
/// Operations, once loops, sums, calls and arrays are written out.
const MAX_OPERATIONS: usize = 10_000_000;
/// A loop is given up as soon as, at its rate so far, it would take this multiple of the limit.
const HOPELESS_FACTOR: usize = 2;

/// Counts operations against the limit.
#[derive(Default)]
pub struct Budget {
    spent: usize,
}

impl Budget {
    pub fn spent(&self) -> usize {
        self.spent
    }

    pub fn spend(&mut self, operations: usize, at: Span) -> Outcome<()> {
        crate::support::budget::step(operations, 0);
        self.spent = self.spent.saturating_add(operations);
        if self.spent > MAX_OPERATIONS { too_large(at) } else { Ok(()) }
    }

    /// Counts the operation that made `node`. Exact arithmetic on long numbers counts as many.
    pub fn spend_on(&mut self, graph: &Graph, node: NodeId, at: Span) -> Outcome<NodeId> {
        let words = graph.as_rational(node).map_or(0, |value| rational::bit_size(value) / 64);
        self.spend(1 + 4 * words, at).map(|()| node)
    }

    /// Refuses a loop that began when `before` was spent, and has `done` of its `passes`.
    pub fn foresee(&self, before: usize, done: u64, passes: u64, at: Span) -> Outcome<()> {
        let is_hopeless = (self.spent - before) as u128 * u128::from(passes)
            > (HOPELESS_FACTOR * MAX_OPERATIONS) as u128 * u128::from(done);
        if is_hopeless { too_large(at) } else { Ok(()) }
    }
}

fn too_large(at: Span) -> Outcome<()> {
    let millions = MAX_OPERATIONS / 1_000_000;
    beyond_limit(at, format!("written out, the model would have over {millions} million operations"))
}
