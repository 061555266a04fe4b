//! A batch of boxes, and what a separator makes of it.

use ia_core::Interval;
use ia_core::backend::{Batch, LANES, Slot};

use crate::numbers::sides;

/// Up to [`LANES`] boxes, one after another. A box is either not empty or empty in every side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Boxes {
    pub dimension: usize,
    pub sides: Vec<Interval>,
}

impl Boxes {
    pub fn clear(&mut self, dimension: usize) {
        self.dimension = dimension;
        self.sides.clear();
    }

    pub fn len(&self) -> usize {
        self.sides.len() / self.dimension
    }

    pub fn iter(&self) -> std::slice::ChunksExact<'_, Interval> {
        self.sides.chunks_exact(self.dimension)
    }

    pub fn iter_mut(&mut self) -> std::slice::ChunksExactMut<'_, Interval> {
        self.sides.chunks_exact_mut(self.dimension)
    }

    pub fn get(&self, index: usize) -> &[Interval] {
        &self.sides[index * self.dimension..][..self.dimension]
    }

    pub fn get_mut(&mut self, index: usize) -> &mut [Interval] {
        &mut self.sides[index * self.dimension..][..self.dimension]
    }

    pub fn copy(&mut self, other: &Self) {
        self.dimension = other.dimension;
        sides::copy(&mut self.sides, &other.sides);
    }

    /// Lays these variables of some of the boxes out in vector lanes. Spare lanes repeat the first.
    pub fn transpose(
        &self,
        mut indices: impl Iterator<Item = usize>,
        variables: &[usize],
        lanes: &mut Vec<Batch>,
    ) {
        lanes.resize(self.dimension, Batch::splat(Interval::ZERO));
        let first = self.get(indices.next().unwrap_or(0));
        variables.iter().for_each(|&j| lanes[j] = Batch::splat(first[j]));
        for (lane, index) in (1..LANES).zip(indices) {
            let bounds = self.get(index);
            variables.iter().for_each(|&j| lanes[j].set_lane(lane, bounds[j]));
        }
    }
}

/// Empties every side if one is empty.
#[inline]
pub(super) fn normalize(bounds: &mut [Interval]) {
    if sides::is_empty(bounds) {
        bounds.fill(Interval::EMPTY);
    }
}

/// Two parts of each box, which may overlap. A point that one of them lacks is proved to be on the other side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Halves {
    /// Holds all of the box's points that are in the set.
    pub inside: Boxes,
    /// Holds all its other points.
    pub outside: Boxes,
}

impl Halves {
    /// The inside, and then the outside.
    pub fn both(&self) -> [&Boxes; 2] {
        [&self.inside, &self.outside]
    }

    pub fn both_mut(&mut self) -> [&mut Boxes; 2] {
        [&mut self.inside, &mut self.outside]
    }
}

/// A separator (Jaulin and Desrochers, 2014).
pub(crate) trait Divide {
    /// Separates one to [`LANES`] non-empty boxes. Each is about the share `resolution` of the domain's
    /// width, which tells a quantifier how finely to search.
    fn divide(&mut self, boxes: &Boxes, resolution: f64, halves: &mut Halves);
}
