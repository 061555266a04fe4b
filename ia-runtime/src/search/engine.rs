//! What the engine asks of a goal, and what it may spend.

use ia_core::Interval;
use ia_core::budget::Alarm;

use super::cell::{Bounds, Cell, Split};
use crate::output::findings::Findings;
use crate::output::{Outcome, Status};

/// The part of a search that knows the problem. Each thread has one.
pub(crate) trait Explorer: Sized + Send {
    /// Its kind of box.
    type Bounds: Bounds;

    /// How many boxes it takes at once.
    const BATCH: usize = 1;

    /// Narrows each box and sets its split, or leaves `None` once the box is dropped or recorded.
    fn explore(
        &mut self,
        cells: &mut [CellOf<Self>],
        splits: &mut [Option<SplitOf<Self>>],
        findings: &mut FindingsOf<Self>,
    );

    /// One for another thread, unless it works alone.
    fn fork(&self) -> Option<Self>;

    /// The memory that one side of a box takes.
    fn bytes_in_side(&self) -> usize {
        size_of::<Interval>()
    }

    /// The key of a new box, or `None` to search depth-first.
    fn key(&self, _cell: &CellOf<Self>) -> Option<f64> {
        None
    }

    /// Whether to go on with a new box although the queue's least key is `best`.
    fn dives(&self, _cell: &CellOf<Self>, _best: f64) -> bool {
        false
    }

    /// Whether a waiting box has since become useless.
    fn is_obsolete(&self, _cell: &CellOf<Self>) -> bool {
        false
    }

    /// A reason of its own to stop the whole search.
    fn stop(&self) -> Option<Outcome> {
        None
    }

    /// A lower bound on the objective in a waiting box.
    fn bound(&self, _cell: &CellOf<Self>) -> f64 {
        f64::NEG_INFINITY
    }

    /// The bounds on the optimum, given the least such bound.
    fn value(&self, _least_bound: f64) -> Option<Interval> {
        None
    }
}

pub(crate) type CellOf<E> = Cell<<E as Explorer>::Bounds>;
pub(crate) type SplitOf<E> = <<E as Explorer>::Bounds as Bounds>::Split;
pub(crate) type FindingsOf<E> = <<E as Explorer>::Bounds as Bounds>::Findings;

/// What an explorer has made of a box of doubles.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fate {
    /// It is proved to hold nothing that is sought.
    Dropped,
    /// It goes into the result.
    Kept(Status),
    Split(Split),
}

impl Fate {
    /// Tells the engine.
    pub fn carry_out(self, cell: &Cell, split: &mut Option<Split>, findings: &mut Findings) {
        match self {
            Self::Dropped => {}
            Self::Kept(status) => findings.push(status, &cell.bounds),
            Self::Split(parts) => *split = Some(parts),
        }
    }
}

/// What a search may spend.
#[derive(Clone, Debug)]
pub(crate) struct Allowance {
    pub alarm: Alarm,
    pub threads: usize,
    pub max_nodes: u64,
}
