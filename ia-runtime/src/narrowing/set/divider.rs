//! The separator of a set, composed from those of its parts.

use std::sync::Arc;

use ia_core::{Error, Interval, budget};

use super::Shape;
use super::boxes::{Boxes, Divide, Halves, normalize};
use super::constraint::ConstraintDivider;
use super::projection::Projection;
use super::relaxed::Tally;
use super::tiling::{Half, Tiling};
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::Shared;
use crate::numbers::sides;
use crate::problems::system::System;

#[derive(Clone, Debug)]
pub(crate) enum Divider {
    Constraint(Box<ConstraintDivider>),
    /// For the set, and then for its complement.
    Contractors(Box<[Shared; 2]>),
    Paved(Arc<Tiling>),
    Complement(Box<Divider>),
    All(All),
    Relaxed(Relaxed),
    Projection(Box<Projection<Divider>>),
    Shifted(Box<Shifted>),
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
            Shape::Projection(body, last) => Self::Projection(Box::new(Projection::new(body, last, nested)?)),
            Shape::Shifted(body, first) => Self::Shifted(Box::new(Shifted {
                body: nested(body)?,
                first: *first,
                tails: Boxes::default(),
                own: Halves::default(),
            })),
        })
    }

    fn relaxed(mut parts: Vec<Self>, outliers: usize) -> Self {
        if parts.len() == 1 && outliers == 0 {
            return parts.swap_remove(0);
        }
        if outliers == 0 {
            return Self::All(All { parts, own: Halves::default() });
        }
        let parts = parts.into_iter().map(|part| (part, Halves::default())).collect();
        Self::Relaxed(Relaxed { parts, outliers, tally: Tally::default() })
    }
}

impl Divide for Divider {
    fn divide(&mut self, boxes: &Boxes, resolution: f64, halves: &mut Halves) {
        // This much is true of any set. Each kind narrows it.
        halves.inside.copy(boxes);
        halves.outside.copy(boxes);
        match self {
            Self::Constraint(constraint) => constraint.narrow(boxes, halves),
            Self::Contractors(pair) => contract(pair, boxes, halves),
            Self::Paved(paving) => look_up(paving, boxes, halves),
            Self::Complement(inner) => {
                inner.divide(boxes, resolution, halves);
                std::mem::swap(&mut halves.inside, &mut halves.outside);
            }
            Self::All(all) => all.narrow(boxes, resolution, halves),
            Self::Relaxed(relaxed) => relaxed.narrow(boxes, resolution, halves),
            Self::Projection(projection) => projection.narrow(boxes, resolution, halves),
            Self::Shifted(shifted) => shifted.narrow(boxes, resolution, halves),
        }
        debug_assert!(halves.both().iter().all(|half| half.sides.len() == boxes.sides.len()));
    }
}

fn contract(pair: &mut [Shared; 2], boxes: &Boxes, halves: &mut Halves) {
    for (contractor, half) in pair.iter_mut().zip(halves.both_mut()) {
        for (bounds, whole) in half.iter_mut().zip(boxes.iter()) {
            contractor.own.contract(bounds);
            // A user's contractor may have widened the box.
            sides::meet(bounds, whole);
            normalize(bounds);
        }
    }
}

fn look_up(paving: &Tiling, boxes: &Boxes, halves: &mut Halves) {
    for (which, half) in [Half::Inside, Half::Outside].into_iter().zip(halves.both_mut()) {
        half.iter_mut().zip(boxes.iter()).for_each(|(part, whole)| paving.cover(whole, which, part));
    }
}

/// The intersection of the parts.
#[derive(Clone, Debug)]
pub(crate) struct All {
    parts: Vec<Divider>,
    /// Room for the halves of one.
    own: Halves,
}

impl All {
    /// A point is inside if it is inside each part, and outside if it is outside any.
    fn narrow(&mut self, boxes: &Boxes, resolution: f64, Halves { inside, outside }: &mut Halves) {
        outside.sides.fill(Interval::EMPTY);
        for part in &mut self.parts {
            budget::spend(10 * boxes.sides.len() as u64);
            if budget::is_interrupted() {
                // Any point may be outside a part that was not asked.
                outside.copy(boxes);
                break;
            }
            part.divide(boxes, resolution, &mut self.own);
            sides::meet(&mut inside.sides, &self.own.inside.sides);
            for (hull, more) in outside.iter_mut().zip(self.own.outside.iter()) {
                if !sides::is_empty(more) {
                    sides::join(hull, more);
                }
            }
        }
        inside.iter_mut().for_each(normalize);
    }
}

/// The points that miss at most `outliers` of the parts.
#[derive(Clone, Debug)]
pub(crate) struct Relaxed {
    /// Each with its last halves.
    parts: Vec<(Divider, Halves)>,
    outliers: usize,
    tally: Tally,
}

impl Relaxed {
    /// A point is inside if it is inside all parts but the outliers, and outside if it is outside more than those.
    fn narrow(&mut self, boxes: &Boxes, resolution: f64, halves: &mut Halves) {
        let Self { parts, outliers, tally } = self;
        parts.iter_mut().for_each(|(part, own)| part.divide(boxes, resolution, own));
        for (lane, bounds) in halves.inside.iter_mut().enumerate() {
            let insides = parts.iter().map(|(_, own)| own.inside.get(lane));
            tally.narrow(bounds, insides, parts.len().saturating_sub(*outliers));
        }
        for (lane, bounds) in halves.outside.iter_mut().enumerate() {
            let outsides = parts.iter().map(|(_, own)| own.outside.get(lane));
            tally.narrow(bounds, outsides, outliers.saturating_add(1));
        }
    }
}

/// The points whose coordinates from `first` on are in the body.
#[derive(Clone, Debug)]
pub(crate) struct Shifted {
    body: Divider,
    first: usize,
    /// Those sides of each box, and their halves.
    tails: Boxes,
    own: Halves,
}

impl Shifted {
    fn narrow(&mut self, boxes: &Boxes, resolution: f64, halves: &mut Halves) {
        let Self { body, first, tails, own } = self;
        tails.clear(boxes.dimension - *first);
        boxes.iter().for_each(|bounds| tails.sides.extend(&bounds[*first..]));
        body.divide(tails, resolution, own);
        for (half, own) in halves.both_mut().into_iter().zip(own.both()) {
            for (bounds, tail) in half.iter_mut().zip(own.iter()) {
                bounds[*first..].copy_from_slice(tail);
                normalize(bounds);
            }
        }
    }
}
