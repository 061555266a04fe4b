//! What the engine asks of a problem, and the boxes that it keeps for it.

use std::cmp::Ordering;

use ia_core::Interval;

use super::Outcome;
use super::findings::Findings;
use super::knowledge::Knowledge;
use ia_core::budget::Alarm;

/// A box that waits to be explored.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub bounds: Vec<Interval>,
    /// The least key leaves the shared queue first.
    pub key: f64,
    /// How many splits led to it.
    pub depth: u32,
    /// The variable of the last of them.
    pub last_split: u32,
}

impl Cell {
    pub fn root(bounds: Vec<Interval>) -> Self {
        Self { bounds, key: f64::NEG_INFINITY, depth: 0, last_split: u32::MAX }
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

/// Two intervals that replace one side of a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub variable: usize,
    /// The part to explore first, and the other.
    pub parts: [Interval; 2],
}

/// The part of a search that knows the problem. Each thread has a clone.
pub(crate) trait Explorer: Clone + Send {
    /// How many boxes it takes at once.
    const BATCH: usize = 1;

    /// Narrows each box and sets its split, or leaves `None` once the box is dropped or recorded.
    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings);

    /// What it shares with its clones.
    fn knowledge(&self) -> &Knowledge;

    /// The key of a new box, or `None` to search depth-first.
    fn key(&self, _cell: &Cell) -> Option<f64> {
        None
    }

    /// Whether to go on with a new box although the queue's least key is `best`.
    fn dives(&self, _cell: &Cell, _best: f64) -> bool {
        false
    }

    /// Whether a waiting box has since become useless.
    fn is_obsolete(&self, _cell: &Cell) -> bool {
        false
    }

    /// A reason of its own to stop the whole search.
    fn stop(&self) -> Option<Outcome> {
        None
    }

    /// A lower bound on the objective in a waiting box.
    fn bound(&self, _cell: &Cell) -> f64 {
        f64::NEG_INFINITY
    }

    /// The bounds on the optimum, given the least such bound.
    fn value(&self, _least_bound: f64) -> Option<Interval> {
        None
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Allowance {
    pub alarm: Alarm,
    pub threads: usize,
    pub max_nodes: u64,
}

/// Every box that is not yet ruled out.
#[derive(Debug, Default)]
pub(crate) struct State {
    pub pending: Vec<Cell>,
    pub findings: Findings,
}

impl State {
    pub fn of(domain: Vec<Interval>) -> Self {
        let is_empty = crate::sides::is_empty(&domain);
        Self {
            pending: if is_empty { Vec::new() } else { vec![Cell::root(domain)] },
            findings: Findings::default(),
        }
    }
}
