//! The boxes that belong in a result.

use ia_core::Interval;

use super::Status;

/// One such box.
#[derive(Clone, Debug)]
pub(crate) struct Finding {
    pub status: Status,
    pub bounds: Vec<Interval>,
}

/// Many of one dimension, side by side in memory, since a paving records millions.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    statuses: Vec<Status>,
    sides: Vec<Interval>,
    dimension: usize,
}

impl Findings {
    #[inline]
    pub fn push(&mut self, status: Status, bounds: &[Interval]) {
        self.dimension = bounds.len();
        self.statuses.push(status);
        // For a few sides, a loop is faster than a call to copy memory.
        bounds.iter().for_each(|&side| self.sides.push(side));
    }

    /// Records `bounds` with one side replaced.
    #[inline]
    pub fn push_part(&mut self, status: Status, bounds: &[Interval], variable: usize, side: Interval) {
        let start = self.sides.len();
        self.push(status, bounds);
        self.sides[start + variable] = side;
    }

    /// Moves the boxes of `other` here.
    pub fn append(&mut self, other: &mut Self) {
        if self.len() == 0 {
            std::mem::swap(self, other);
        }
        self.statuses.append(&mut other.statuses);
        self.sides.append(&mut other.sides);
    }

    pub fn len(&self) -> usize {
        self.statuses.len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> (Status, &[Interval]) {
        (self.statuses[index], &self.sides[index * self.dimension..][..self.dimension])
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Status, &[Interval])> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn to_vec(&self) -> Vec<Finding> {
        self.iter().map(|(status, bounds)| Finding { status, bounds: bounds.to_vec() }).collect()
    }
}
