//! The tolerances on an optimum.

use ia_core::Interval;

/// The share of the tolerance that is used, so that the rounded width of the answer still meets it.
const USED_SHARE: f64 = 0.999;

/// Meeting either is enough.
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
        let floor = upper - USED_SHARE * self.absolute.max(share * upper.abs());
        floor.next_up().min(upper).max(f64::MIN)
    }

    pub fn is_met(self, value: Interval) -> bool {
        value.width() <= self.absolute.max(self.relative * value.mig())
    }
}
