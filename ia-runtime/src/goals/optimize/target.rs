//! What an optimisation has reached, and what it must.

use std::sync::Arc;

use super::gap::Gap;
use crate::search::knowledge::Knowledge;

/// The upper bound that all threads share, and the tolerance beside it.
#[derive(Clone)]
pub(super) struct Target {
    pub known: Arc<Knowledge>,
    pub gap: Gap,
    /// Whether one good point is enough, and the minimisers need not be kept.
    pub is_value_only: bool,
}

impl Target {
    /// The objective's value at a point that is proved feasible is at most this.
    pub fn upper(&self) -> f64 {
        self.known.upper()
    }

    /// A lower bound from here on meets the tolerance.
    pub fn floor(&self) -> f64 {
        self.gap.floor(self.upper())
    }

    /// Points at which the objective exceeds this are dropped.
    pub fn cutoff(&self) -> f64 {
        if self.is_value_only { self.floor() } else { self.upper() }
    }
}
