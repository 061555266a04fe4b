//! Lower bounds: narrows a box to the points that may be global minimisers.
//!
//! The box's last side is the objective's value `y`, tied to the variables by the equation `f(x) = y`. Each stage
//! keeps every feasible minimiser whose value is in that side, so its lower end bounds the minimum in the box.

use std::sync::Arc;

use ia_core::interval::between;
use ia_core::{Interval, budget};

use super::convexity::Convexity;
use super::first_order::FirstOrder;
use super::lagrangian::Lagrangian;
use crate::narrowing::contractor::{ForwardBackward, Shaving};
use crate::narrowing::relaxation::Relaxation;
use crate::numbers::affine::AffineInclusion;
use crate::numbers::sides::{self, extent};
use crate::problems::system::{Side, round_integers};
use crate::search::ledger::Ledger;

/// A side more than this many times as wide as its values are large has no meaningful middle.
const VAST: f64 = 1e6;

/// A domain counts as at most this many times as wide as the values in play, when a side is compared with it.
const WIDEST_DOMAIN: f64 = 1e3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    Shaving,
    Gradient,
    Newton,
    Convexity,
    Relaxation,
    Polytope,
}

/// The stages that need second derivatives.
#[derive(Clone)]
pub(super) struct SecondOrder {
    pub lagrangian: Lagrangian,
    pub convexity: Convexity,
}

/// What narrowing has learnt of the current box that proves nothing, and guides the other parts.
#[derive(Clone, Default)]
pub(super) struct Hints {
    /// The most promising point.
    pub guess: Vec<f64>,
    /// What each variable costs the relaxation's bound. Empty if that was not solved.
    pub blame: Vec<f64>,
    /// Each side's share of its domain.
    shares: Vec<f64>,
}

#[derive(Clone)]
pub(super) struct LowerBounds {
    pub shaving: Shaving<ForwardBackward>,
    pub first_order: FirstOrder,
    pub second_order: Option<SecondOrder>,
    pub relaxation: Option<Relaxation>,
    /// The objective in affine arithmetic, if asked for.
    pub affine: Option<Arc<AffineInclusion>>,
    pub ledger: Ledger<Stage>,
    pub hints: Hints,
}

impl LowerBounds {
    /// Forgets the last box, and bounds the objective on this one by the inclusion that was asked for.
    pub fn begin(&mut self, bounds: &mut [Interval]) {
        if let Some(parts) = &mut self.second_order {
            parts.lagrangian.ends = None;
        }
        self.hints.blame.clear();
        if let (Some(affine), [x @ .., value]) = (&self.affine, bounds) {
            *value = value.intersection(affine.enclose(x)[0]);
        }
    }

    /// One round of the stages that have been paying. Returns its gain in halvings, or `None` if the box is
    /// proved to hold no minimiser with a value of at most `cutoff`.
    pub fn narrow(&mut self, bounds: &mut [Interval], cutoff: f64) -> Option<f64> {
        if !self.propagate_cutoff(bounds, cutoff) {
            return None;
        }
        let mut gain =
            self.ledger.run_if_due(Stage::Shaving, bounds, |bounds| self.shaving.narrow(bounds))?;
        gain += self.use_gradients(bounds)?;
        gain += self.use_newton(bounds)?;
        gain += self.use_convexity(bounds)?;
        self.guess_the_middle(bounds);
        gain += self.use_relaxation(bounds)?;
        let has_whole_points = round_integers(bounds, &self.first_order.sides);
        has_whole_points.then_some(gain)
    }

    /// The cut-off test: a minimiser is feasible, and no worse than a feasible point that is known. This holds
    /// without conditions. Tells whether anything is left.
    fn propagate_cutoff(&mut self, bounds: &mut [Interval], cutoff: f64) -> bool {
        let (n, start) = (bounds.len() - 1, budget::spent());
        bounds[n] = bounds[n].intersection(between(f64::NEG_INFINITY, cutoff));
        if bounds[n].is_empty() || !self.shaving.inner.narrow(bounds) {
            return false;
        }
        self.ledger.add_overhead(budget::spent() - start);
        true
    }

    /// The mean-value form and the monotonicity test. [`FirstOrder::narrow`] tests their conditions.
    fn use_gradients(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let n = bounds.len() - 1;
        self.ledger.run(Stage::Gradient, bounds, |bounds| {
            let (x, value) = bounds.split_at_mut(n);
            self.first_order.narrow(x, &mut value[0])
        })
    }

    /// Newton's method on the conditions that a minimiser meets. [`Lagrangian::narrow`] tests their conditions.
    fn use_newton(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let Some(SecondOrder { lagrangian, .. }) = &mut self.second_order else { return Some(0.0) };
        let n = bounds.len() - 1;
        self.ledger.run_if_due(Stage::Newton, bounds, |bounds| {
            lagrangian.narrow(&mut bounds[..n], &self.first_order)
        })
    }

    /// The bound from a convex Lagrangian. [`Convexity::lower_bound`] tests its conditions.
    fn use_convexity(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let Some(SecondOrder { convexity, .. }) = &mut self.second_order else { return Some(0.0) };
        let n = bounds.len() - 1;
        self.ledger.run_if_due(Stage::Convexity, bounds, |bounds| {
            if let Some(lower) = convexity.lower_bound(&bounds[..n], &self.first_order) {
                bounds[n] = bounds[n].intersection(between(lower, f64::INFINITY));
            }
            !bounds[n].is_empty()
        })
    }

    fn guess_the_middle(&mut self, bounds: &[Interval]) {
        let n = bounds.len() - 1;
        self.hints.guess.clear();
        self.hints.guess.extend(bounds[..n].iter().map(|&side| tame_middle(side)));
    }

    /// Minimises over a polytope that holds the feasible points, and then narrows the variables on it.
    fn use_relaxation(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let Self { ledger, relaxation, hints, first_order, .. } = self;
        let Some(relaxation) = relaxation.as_mut().filter(|_| ledger.is_due(Stage::Relaxation)) else {
            return Some(0.0);
        };
        let n = bounds.len() - 1;
        let bound = |bounds: &mut [Interval]| relaxation.relax(bounds, n) && relaxation.refine(bounds, n);
        let gain = ledger.run(Stage::Relaxation, bounds, bound)?;
        hints.learn_from(relaxation, bounds, &first_order.sides);
        Some(gain + ledger.run_if_due(Stage::Polytope, bounds, |bounds| relaxation.tighten(bounds, n))?)
    }
}

impl Hints {
    fn learn_from(&mut self, relaxation: &mut Relaxation, bounds: &[Interval], domain: &[Side]) {
        if let Some(vertex) = relaxation.vertex() {
            self.guess.iter_mut().zip(vertex).for_each(|(guess, vertex)| *guess = vertex.unwrap_or(*guess));
        }
        let share = |(x, side): (&Interval, &Side)| {
            extent(*x) / extent(side.outer).clamp(sides::LEAST_DIVISOR, WIDEST_DOMAIN * x.mag().max(1.0))
        };
        self.shares.clear();
        self.shares.extend(bounds.iter().zip(domain).map(share));
        sides::reset(&mut self.blame, self.guess.len(), 0.0);
        relaxation.blame(&mut self.blame, &self.shares);
    }
}

/// The middle of a side, or of a very wide one a point of modest size.
fn tame_middle(side: Interval) -> f64 {
    if side.width() < VAST * side.mig().max(1.0) {
        side.mid()
    } else {
        1.0_f64.max(side.inf() + 1.0).min(side.sup() - 1.0)
    }
}
