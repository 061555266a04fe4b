//! What all threads and processes of a search come to know. It only ever improves, so it merges in any order.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use ia_core::Interval;

use super::engine::Explorer;

/// An explorer of boxes of doubles whose work can be saved or handed over: its boxes, and this knowledge.
pub(crate) trait Resumable: Explorer<Bounds = Vec<Interval>> {
    /// What it shares with its forks.
    fn knowledge(&self) -> &Knowledge;
}

/// A double that threads can only lower.
#[derive(Debug)]
pub(crate) struct Least(AtomicU64);

impl Default for Least {
    fn default() -> Self {
        Self(f64::INFINITY.to_bits().into())
    }
}

impl Least {
    pub fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Relaxed))
    }

    /// Tells whether `value` was lower.
    pub fn lower(&self, value: f64) -> bool {
        self.0
            .fetch_update(Relaxed, Relaxed, |old| (value < f64::from_bits(old)).then_some(value.to_bits()))
            .is_ok()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Knowledge {
    upper: Least,
    point: Mutex<Option<Vec<Interval>>>,
    /// The least lower bound of a box that splitting could not improve.
    pub stuck: Least,
    /// Whether a solution has been proved.
    pub has_solution: AtomicBool,
    /// Whether a box wider than the tolerance had to be left.
    pub is_imprecise: AtomicBool,
}

impl Knowledge {
    /// An upper bound on the minimum.
    pub fn upper(&self) -> f64 {
        self.upper.get()
    }

    /// Offers a box that is proved to hold a feasible point, with the objective at most `upper` on it.
    pub fn offer(&self, upper: f64, point: &[Interval]) -> bool {
        let mut best = self.point.lock().unwrap_or_else(PoisonError::into_inner);
        let is_better = self.upper.lower(upper);
        if is_better {
            crate::numbers::sides::copy(best.get_or_insert_default(), point);
        }
        is_better
    }

    /// The box that gave the upper bound.
    pub fn point(&self) -> Option<Vec<Interval>> {
        self.point.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
