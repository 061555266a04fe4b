//! Contractors made of others.

use ia_core::Interval;
use ia_core::budget;

use super::{Contractor, Slices};
use crate::numbers::sides::{self, extent};

/// Ends an iteration that gains for ever, as toward zero. [`Contractor::fixed_point`] documents the number.
const MAX_ROUNDS: usize = 1000;

/// See [`Contractor::then`].
#[derive(Clone, Debug)]
pub struct Sequence<A, B> {
    pub(super) first: A,
    pub(super) second: B,
}

impl<A: Contractor, B: Contractor> Contractor for Sequence<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        self.first.contract(bounds);
        if !sides::is_empty(bounds) {
            self.second.contract(bounds);
        }
    }

    fn contract_slices(&mut self, slices: &mut Slices) {
        self.first.contract_slices(slices);
        self.second.contract_slices(slices);
    }
}

/// See [`Contractor::intersection`].
#[derive(Clone, Debug)]
pub struct Intersection<A, B> {
    pub(super) first: A,
    pub(super) second: B,
    /// The second's box.
    pub(super) copy: Vec<Interval>,
}

impl<A: Contractor, B: Contractor> Contractor for Intersection<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        sides::copy(&mut self.copy, bounds);
        self.first.contract(bounds);
        self.second.contract(&mut self.copy);
        sides::meet(bounds, &self.copy);
    }
}

/// See [`Contractor::union`].
#[derive(Clone, Debug)]
pub struct Union<A, B> {
    pub(super) first: A,
    pub(super) second: B,
    /// The second's box.
    pub(super) copy: Vec<Interval>,
}

impl<A: Contractor, B: Contractor> Contractor for Union<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        sides::copy(&mut self.copy, bounds);
        self.first.contract(bounds);
        self.second.contract(&mut self.copy);
        if sides::is_empty(bounds) {
            bounds.copy_from_slice(&self.copy);
        } else if !sides::is_empty(&self.copy) {
            sides::join(bounds, &self.copy);
        }
    }
}

/// See [`Contractor::fixed_point`].
#[derive(Clone, Debug)]
pub struct FixedPoint<C> {
    pub(super) contractor: C,
    pub(super) gain: f64,
    pub(super) before: Vec<Interval>,
}

impl<C: Contractor> Contractor for FixedPoint<C> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        let Self { contractor, gain, before } = self;
        for _ in 0..MAX_ROUNDS {
            sides::copy(before, bounds);
            contractor.contract(bounds);
            budget::spend(100);
            let has_gained = |(&old, &new)| extent(new) < (1.0 - *gain) * extent(old);
            if sides::is_empty(bounds)
                || !before.iter().zip(&*bounds).any(has_gained)
                || budget::is_interrupted()
            {
                return;
            }
        }
    }
}
