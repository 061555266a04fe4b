//! What an observer is told while a search runs.

use ia_core::Interval;

/// The state of a running search.
#[derive(Clone, Copy, Debug)]
pub struct Progress {
    pub(crate) nodes: u64,
    pub(crate) pending: usize,
    pub(crate) share_done: f64,
    pub(crate) value: Option<Interval>,
}

impl Progress {
    /// The boxes explored so far.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// The boxes waiting.
    pub fn pending(&self) -> usize {
        self.pending
    }

    /// The share of the domain that is settled, from 0 to 1, counting each split as a halving.
    pub fn share_done(&self) -> f64 {
        self.share_done
    }

    /// In an optimisation, the bounds on the optimum so far.
    pub fn value(&self) -> Option<Interval> {
        self.value
    }
}

pub(crate) type Observer<'a> = Box<dyn FnMut(&Progress) + 'a>;
