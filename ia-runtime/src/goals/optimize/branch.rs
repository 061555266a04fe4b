//! Branching: which side of a box to split, and which part to explore first. Any choice is sound.

use super::lower::LowerBounds;
use crate::numbers::sides;
use crate::search::bisector::Splitter;
use crate::search::cell::{Cell, Split};

#[derive(Clone)]
pub(super) struct Brancher {
    pub splitter: Splitter,
    /// Whether the relaxation has a say, as it does unless the user chose a bisector.
    pub is_guided: bool,
}

/// What a split is to achieve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Aim {
    RaiseBound,
    LocateMinimizers,
}

impl Brancher {
    /// `None` if no side can be split. `lower` has just narrowed the box.
    pub fn split(&mut self, cell: &Cell, lower: &mut LowerBounds, aim: Aim) -> Option<Split> {
        if let Some(ends) = split_into_ends(cell, lower) {
            return Some(ends);
        }
        self.splitter.score(cell, Some(&lower.first_order.jacobian));
        if self.is_guided && aim == Aim::RaiseBound {
            self.add_blame(&lower.hints.blame);
        }
        let mut split = self.splitter.split(cell)?;
        if is_second_part_better(&split, lower) {
            split.parts.reverse();
        }
        Some(split)
    }

    /// Gives the relaxation's blame as much weight in all as the bisector's own scores.
    fn add_blame(&mut self, blame: &[f64]) {
        let (scored, blamed) = (self.splitter.scores.iter().sum::<f64>(), blame.iter().sum::<f64>());
        if blamed > 0.0 {
            let weight = scored / blamed;
            self.splitter.scores.iter_mut().zip(blame).for_each(|(score, blame)| *score += weight * blame);
        }
    }
}

/// Where the Lagrangian has proved that a minimiser lies at one end of a side, those ends.
fn split_into_ends(cell: &Cell, lower: &mut LowerBounds) -> Option<Split> {
    let ends = lower.second_order.as_mut()?.lagrangian.ends.take()?;
    let parts = ends.parts.map(|part| part.intersection(cell.bounds[ends.variable]));
    if sides::is_empty(&parts) { None } else { Some(Split { parts, ..ends }) }
}

/// The better part holds the relaxation's solution if there is one, and otherwise lies downhill.
fn is_second_part_better(split: &Split, lower: &LowerBounds) -> bool {
    let Split { variable, parts: [first, second] } = *split;
    if lower.hints.blame.iter().sum::<f64>() > 0.0 {
        return second.contains(lower.hints.guess[variable]);
    }
    let is_falling = lower.first_order.gradient[variable].mid() < 0.0;
    is_falling == (first.inf() < second.inf())
}
