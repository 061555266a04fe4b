//! Separators, at work on a batch of boxes.

use std::sync::Arc;

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::{Error, Interval, budget};

use super::Shape;
use super::constraint::ConstraintDivider;
use super::projection::Projection;
use super::relaxed::Tally;
use super::tiling::{Half, Tiling};
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::Shared;
use crate::numbers::sides;
use crate::problems::system::System;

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

/// For each box, a part that holds all its points in the set, and a part that holds all the others.
pub(crate) type Halves = [Boxes; 2];

#[derive(Clone, Debug)]
pub(crate) enum Divider {
    Constraint(Box<ConstraintDivider>),
    Contractors(Box<[Shared; 2]>),
    Paved(Arc<Tiling>),
    Complement(Box<Divider>),
    /// The intersection of the parts, and room for the halves of one.
    All(Vec<Divider>, Halves),
    /// Each part with its last halves, and how many parts a point may miss.
    Relaxed(Vec<(Divider, Halves)>, usize, Tally),
    Projection(Box<Projection>),
    Shifted(Box<(Divider, Boxes, Halves)>, usize),
}

/// A point is inside an intersection if it is inside each part, and outside if it is outside any.
fn intersect(parts: &mut [Divider], boxes: &Boxes, resolution: f64, own: &mut Halves, halves: &mut Halves) {
    let [inside, outside] = halves;
    outside.sides.fill(Interval::EMPTY);
    for part in parts {
        budget::spend(10 * boxes.sides.len() as u64);
        if budget::is_interrupted() {
            outside.copy(boxes);
            break;
        }
        part.divide(boxes, resolution, own);
        let [own_inside, own_outside] = &*own;
        sides::meet(&mut inside.sides, &own_inside.sides);
        for (hull, more) in
            outside.iter_mut().zip(own_outside.iter()).filter(|(_, more)| !sides::is_empty(more))
        {
            sides::join(hull, more);
        }
    }
    inside.iter_mut().for_each(normalize);
}

impl Divider {
    pub fn new(shape: &Shape, inclusion: Option<Inclusion>) -> Result<Self, Error> {
        let nested = |shape: &Shape| Self::new(shape, inclusion);
        Ok(match shape {
            Shape::Constraints(model) => {
                let mut system = System::new(model, 0.0)?;
                let rows = system.rows.clone();
                let divider =
                    |&row| Self::Constraint(Box::new(ConstraintDivider::new(&mut system, row, inclusion)));
                Self::relaxed(rows.iter().map(divider).collect(), 0)
            }
            Shape::Contractors(pair) => Self::Contractors(pair.clone()),
            Shape::Paved(paving) => Self::Paved(paving.clone()),
            Shape::Complement(inner) => Self::Complement(Box::new(nested(inner)?)),
            Shape::Relaxed(parts, outliers) => {
                Self::relaxed(parts.iter().map(nested).collect::<Result<_, _>>()?, *outliers)
            }
            Shape::Projection(body, last) => {
                Self::Projection(Box::new(Projection::new(body, last, inclusion)?))
            }
            Shape::Shifted(body, first) => {
                Self::Shifted(Box::new((nested(body)?, Boxes::default(), Halves::default())), *first)
            }
        })
    }

    pub(super) fn relaxed(mut parts: Vec<Self>, outliers: usize) -> Self {
        if parts.len() == 1 && outliers == 0 {
            return parts.swap_remove(0);
        }
        if outliers == 0 {
            return Self::All(parts, Halves::default());
        }
        Self::Relaxed(
            parts.into_iter().map(|part| (part, Halves::default())).collect(),
            outliers,
            Tally::default(),
        )
    }

    /// Separates one to [`LANES`] non-empty boxes. Each is about the share `resolution` of the domain's
    /// width, which tells a quantifier how finely to search.
    pub fn divide(&mut self, boxes: &Boxes, resolution: f64, halves: &mut Halves) {
        halves.iter_mut().for_each(|half| half.copy(boxes));
        match self {
            Self::Constraint(constraint) => constraint.divide(boxes, halves),
            Self::Contractors(pair) => {
                for (contractor, half) in pair.iter_mut().zip(halves) {
                    for (bounds, whole) in half.iter_mut().zip(boxes.iter()) {
                        contractor.own.contract(bounds);
                        sides::meet(bounds, whole);
                        normalize(bounds);
                    }
                }
            }
            Self::Paved(paving) => {
                for (which, half) in [Half::Inside, Half::Outside].into_iter().zip(halves) {
                    half.iter_mut()
                        .zip(boxes.iter())
                        .for_each(|(part, whole)| paving.cover(whole, which, part));
                }
            }
            Self::Complement(inner) => {
                inner.divide(boxes, resolution, halves);
                halves.swap(0, 1);
            }
            Self::All(parts, own) => intersect(parts, boxes, resolution, own, halves),
            Self::Relaxed(parts, outliers, tally) => {
                parts.iter_mut().for_each(|(part, own)| part.divide(boxes, resolution, own));
                // A point is outside once it is outside more parts than it may miss.
                let needed = [parts.len().saturating_sub(*outliers), outliers.saturating_add(1)];
                for (side, half) in halves.iter_mut().enumerate() {
                    for (lane, bounds) in half.iter_mut().enumerate() {
                        tally.narrow(bounds, parts.iter().map(|(_, own)| own[side].get(lane)), needed[side]);
                    }
                }
            }
            Self::Projection(projection) => {
                let [inside, outside] = halves;
                for ((whole, inside), outside) in boxes.iter().zip(inside.iter_mut()).zip(outside.iter_mut())
                {
                    projection.divide(whole, resolution, inside, outside);
                }
            }
            Self::Shifted(parts, first) => {
                let (body, tails, own) = &mut **parts;
                tails.clear(boxes.dimension - *first);
                boxes.iter().for_each(|bounds| tails.sides.extend(&bounds[*first..]));
                body.divide(tails, resolution, own);
                for (half, own) in halves.iter_mut().zip(&*own) {
                    for (bounds, tail) in half.iter_mut().zip(own.iter()) {
                        bounds[*first..].copy_from_slice(tail);
                        normalize(bounds);
                    }
                }
            }
        }
    }
}
