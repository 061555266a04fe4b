//! Narrows a box to its solutions, with the contractors that have been paying.

use ia_core::{Interval, budget};

use super::certify::Certifier;
use crate::narrowing::contractor::{Contractor, ForwardBackward, Shared, Shaving};
use crate::narrowing::relaxation::Relaxation;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides;
use crate::problems::system::System;
use crate::search::bisector::Splitter;
use crate::search::ledger::{Ledger, is_worth_repeating};

/// The most rounds on one box. Each must gain, so this only ends a crawl towards infinity.
const MAX_ROUNDS: usize = 100;

/// Once a round has gained this many halvings for each side, only Newton's method runs in the rest of it: that
/// may finish, and otherwise the cheaper stages go on in the next round.
const QUICK_GAIN: f64 = 0.7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Shaving,
    Polytope,
    Newton,
}

/// Each stage keeps every solution in the box.
#[derive(Clone)]
pub(super) struct Pruner {
    /// The user's own contractor, which replaces the stages.
    custom: Option<Shared>,
    shaving: Shaving<ForwardBackward>,
    relaxation: Option<Relaxation>,
    ledger: Ledger<Stage>,
    scratch: Vec<Interval>,
}

impl Pruner {
    pub fn new(system: &System, custom: Option<Shared>) -> Self {
        Self {
            shaving: Shaving::acid(ForwardBackward::of(system)),
            relaxation: if custom.is_some() { None } else { Relaxation::of(system) },
            custom,
            ledger: Ledger::new(),
            scratch: Vec::new(),
        }
    }

    /// Narrows `x`. Returns [`Image::Empty`] if it holds no solution, and else the best that Newton's method found.
    pub fn narrow(&mut self, x: &mut [Interval], certifier: &mut Certifier, splitter: &Splitter) -> Image {
        if let Some(custom) = &mut self.custom {
            custom.own.contract(x);
            return self.try_newton_aside(x, certifier);
        }
        for _ in 0..MAX_ROUNDS {
            let Some((gain, image)) = self.round(x, certifier) else { return Image::Empty };
            if image > Image::Wide && !certifier.is_underdetermined {
                return image;
            }
            if !is_worth_repeating(gain, x.len()) || splitter.is_small(x) {
                break;
            }
        }
        Image::Wide
    }

    /// Tells whether a proof is near, and leaves the box as the user's contractor made it.
    fn try_newton_aside(&mut self, x: &[Interval], certifier: &mut Certifier) -> Image {
        if sides::is_empty(x) {
            return Image::Empty;
        }
        sides::copy(&mut self.scratch, x);
        certifier.newton.step(&mut self.scratch).unwrap_or(Image::Wide)
    }

    /// Returns the gain in halvings and what Newton's method found, or `None` if no solution is left.
    fn round(&mut self, x: &mut [Interval], certifier: &mut Certifier) -> Option<(f64, Image)> {
        let Self { ledger, shaving, relaxation, .. } = self;
        let start = budget::spent();
        if !shaving.inner.narrow(x) {
            return None;
        }
        ledger.add_overhead(budget::spent() - start);

        let (mut gain, mut image) = (0.0, Image::Wide);
        for stage in [Stage::Shaving, Stage::Polytope, Stage::Newton] {
            let is_quick = gain > QUICK_GAIN * x.len() as f64;
            let is_due = if is_quick { stage == Stage::Newton } else { ledger.is_due(stage) };
            if is_due {
                gain += ledger.run(stage, x, |x| match stage {
                    Stage::Shaving => shaving.narrow(x),
                    Stage::Polytope => relaxation.as_mut().is_none_or(|relaxation| relaxation.narrow(x)),
                    Stage::Newton => {
                        image = certifier.newton.narrow(x);
                        image != Image::Empty
                    }
                })?;
            }
        }
        Some((gain, image))
    }
}
