//! Upper bounds: seeks feasible points, and proves them.
//!
//! Guesses and local searches only propose. A bound comes from [`Prover::improve`] alone, which gives the
//! objective's upper bound on a box that is proved to hold a feasible point.

use ia_core::budget;

use super::convexity::Convexity;
use super::feasible::Prover;
use super::local::LocalSearch;
use super::target::Target;
use crate::numbers::sides;

/// The shares of all work that the two ways to a feasible point may spend in vain.
const PROJECTION_SHARE: f64 = 0.15;
const DESCENT_SHARE: f64 = 0.07;

/// The same for a descent from a point that has just lowered the bound, and so is likely to pay.
const PROMISING_DESCENT_SHARE: f64 = 0.5;

#[derive(Clone)]
pub(super) struct UpperBounds {
    prover: Prover,
    local: Option<LocalSearch>,
    point: Vec<f64>,
    /// The work of the whole search on this thread.
    pub total_work: u64,
    wasted_projecting: u64,
    wasted_descending: u64,
}

impl UpperBounds {
    pub fn new(prover: Prover, local: Option<LocalSearch>) -> Self {
        Self { prover, local, point: Vec::new(), total_work: 0, wasted_projecting: 0, wasted_descending: 0 }
    }

    /// Seeks a better feasible point from `guess`, and tells whether the upper bound fell. A local minimum that
    /// lowers it becomes the anchor of the bound by convexity.
    pub fn improve(&mut self, guess: &[f64], target: &Target, convexity: Option<&mut Convexity>) -> bool {
        let before = target.upper();
        sides::copy(&mut self.point, guess);
        let is_promising = self.may_waste(self.wasted_projecting, PROJECTION_SHARE) && self.project(target);
        let share = if is_promising { PROMISING_DESCENT_SHARE } else { DESCENT_SHARE };
        if self.may_waste(self.wasted_descending, share) {
            self.descend(target, convexity);
        }
        target.upper() < before
    }

    fn may_waste(&self, wasted: u64, share: f64) -> bool {
        wasted as f64 <= share * self.total_work as f64
    }

    /// Moves the point onto the feasible set. Tells whether that lowered the bound.
    fn project(&mut self, target: &Target) -> bool {
        let start = budget::spent();
        let is_better = offer(&mut self.prover, &mut self.point, target);
        if !is_better {
            self.wasted_projecting += budget::spent() - start;
        }
        is_better
    }

    /// Moves the point to a local minimum.
    fn descend(&mut self, target: &Target, convexity: Option<&mut Convexity>) {
        let Some(local) = &mut self.local else { return };
        let (start, floor) = (budget::spent(), target.floor());
        local.descend(&mut self.point);
        if offer(&mut self.prover, &mut self.point, target)
            && let Some(convexity) = convexity
        {
            convexity.anchor_at(&self.point, &local.multipliers);
        }
        // A gain within the tolerance does not count.
        if target.upper() >= floor {
            self.wasted_descending += budget::spent() - start;
        }
    }
}

/// Proves a feasible point near `point`, and tells whether that lowered the bound.
fn offer(prover: &mut Prover, point: &mut [f64], target: &Target) -> bool {
    prover.improve(point, target.upper()).is_some_and(|upper| target.known.offer(upper, &prover.proved))
}
