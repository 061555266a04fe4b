//! The boxes that wait to be explored, and how they are split.

use std::cmp::Ordering;

use ia_core::Interval;

use crate::numbers::sides;
use crate::output::findings::Findings;

/// A box of some number type, as the engine needs to know it.
pub(crate) trait Bounds: Default + Send {
    /// The parts that replace a box, of which there is at least one.
    type Split: Send;
    /// The boxes that belong in a result.
    type Findings: Record;

    /// How many sides it has.
    fn dimension(&self) -> usize;

    /// How many parts there are, and the variable in which they differ.
    fn describe(split: &Self::Split) -> (usize, u32);

    /// Makes `part` the part of this index, which is not the first.
    fn write_part(&self, split: &mut Self::Split, index: usize, part: &mut Self);

    /// Becomes the first part.
    fn become_first_part(&mut self, split: Self::Split);
}

/// A list of finished boxes.
pub(crate) trait Record: Default + Send {
    fn count(&self) -> usize;

    /// Moves the boxes of `other` here.
    fn take_from(&mut self, other: &mut Self);
}

/// A box that waits to be explored.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell<B = Vec<Interval>> {
    pub bounds: B,
    /// The least key leaves the shared queue first.
    pub key: f64,
    /// How many splits led to it.
    pub depth: u32,
    /// The variable of the last of them.
    pub last_split: u32,
}

impl<B> Cell<B> {
    pub fn root(bounds: B) -> Self {
        Self { bounds, key: f64::NEG_INFINITY, depth: 0, last_split: u32::MAX }
    }
}

impl<B> Ord for Cell<B> {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key).then(self.depth.cmp(&other.depth))
    }
}

impl<B> PartialOrd for Cell<B> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<B> PartialEq for Cell<B> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<B> Eq for Cell<B> {}

/// Two intervals that replace one side of a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub variable: usize,
    /// The part to explore first, and the other.
    pub parts: [Interval; 2],
}

impl Bounds for Vec<Interval> {
    type Split = Split;
    type Findings = Findings;

    fn dimension(&self) -> usize {
        self.len()
    }

    #[inline]
    fn describe(split: &Split) -> (usize, u32) {
        (split.parts.len(), split.variable as u32)
    }

    #[inline]
    fn write_part(&self, split: &mut Split, index: usize, part: &mut Self) {
        debug_assert!(split.parts[index].is_subset(self[split.variable]));
        sides::copy(part, self);
        part[split.variable] = split.parts[index];
    }

    #[inline]
    fn become_first_part(&mut self, split: Split) {
        debug_assert!(split.parts[0].is_subset(self[split.variable]));
        self[split.variable] = split.parts[0];
    }
}

impl Record for Findings {
    fn count(&self) -> usize {
        self.len()
    }

    fn take_from(&mut self, other: &mut Self) {
        self.append(other);
    }
}

impl<T: Send> Record for Vec<T> {
    fn count(&self) -> usize {
        self.len()
    }

    fn take_from(&mut self, other: &mut Self) {
        self.append(other);
    }
}

/// Every box that is not yet ruled out.
#[derive(Default)]
pub(crate) struct State<B: Bounds = Vec<Interval>> {
    pub pending: Vec<Cell<B>>,
    pub findings: B::Findings,
}

impl State {
    pub fn of(domain: Vec<Interval>) -> Self {
        let pending = if sides::is_empty(&domain) { Vec::new() } else { vec![Cell::root(domain)] };
        Self { pending, findings: Findings::default() }
    }
}
