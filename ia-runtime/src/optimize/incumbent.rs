//! The best feasible point so far, shared by all threads.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

use ia_core::Interval;

/// The tolerances on the optimum. Meeting either is enough.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Gap {
    pub absolute: f64,
    pub relative: f64,
}

impl Gap {
    /// The least lower bound that meets the tolerance beside `upper`. It never rises as `upper` falls.
    pub fn floor(self, upper: f64) -> f64 {
        if !upper.is_finite() {
            return upper;
        }
        let share = self.relative / (1.0 + self.relative);
        let floor = upper - 0.999 * self.absolute.max(share * upper.abs());
        floor.next_up().min(upper).max(f64::MIN)
    }

    pub fn is_met(self, value: Interval) -> bool {
        value.width() <= self.absolute.max(self.relative * value.mig())
    }
}

/// A double that threads can only lower.
#[derive(Debug)]
pub(super) struct Least(AtomicU64);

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
pub(super) struct Incumbent {
    upper: Least,
    point: Mutex<Option<Vec<Interval>>>,
}

impl Incumbent {
    /// An upper bound on the minimum.
    pub fn upper(&self) -> f64 {
        self.upper.get()
    }

    /// Offers a box that is proved to hold a feasible point, with the objective at most `upper` on it.
    pub fn offer(&self, upper: f64, point: &[Interval]) -> bool {
        let mut best = self.point.lock().unwrap_or_else(PoisonError::into_inner);
        let is_better = self.upper.lower(upper);
        if is_better {
            crate::sides::copy(best.get_or_insert_default(), point);
        }
        is_better
    }

    pub fn point(&self) -> Option<Vec<Interval>> {
        self.point.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
