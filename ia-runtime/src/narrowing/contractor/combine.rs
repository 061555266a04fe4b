//! Contractors made of others.

use ia_core::Interval;
use ia_core::budget;

use super::{Contractor, Slices};
use crate::numbers::sides::{self, extent};

/// See [`Contractor::then`].
#[derive(Clone, Debug)]
pub struct Sequence<A, B>(pub(super) A, pub(super) B);

impl<A: Contractor, B: Contractor> Contractor for Sequence<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        self.0.contract(bounds);
        if !sides::is_empty(bounds) {
            self.1.contract(bounds);
        }
    }

    fn contract_slices(&mut self, slices: &mut Slices) {
        self.0.contract_slices(slices);
        self.1.contract_slices(slices);
    }
}

/// See [`Contractor::intersection`].
#[derive(Clone, Debug)]
pub struct Intersection<A, B>(pub(super) A, pub(super) B, pub(super) Vec<Interval>);

impl<A: Contractor, B: Contractor> Contractor for Intersection<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        sides::copy(&mut self.2, bounds);
        self.0.contract(bounds);
        self.1.contract(&mut self.2);
        sides::meet(bounds, &self.2);
    }
}

/// See [`Contractor::union`].
#[derive(Clone, Debug)]
pub struct Union<A, B>(pub(super) A, pub(super) B, pub(super) Vec<Interval>);

impl<A: Contractor, B: Contractor> Contractor for Union<A, B> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        sides::copy(&mut self.2, bounds);
        self.0.contract(bounds);
        self.1.contract(&mut self.2);
        if sides::is_empty(bounds) {
            bounds.copy_from_slice(&self.2);
        } else if !sides::is_empty(&self.2) {
            sides::join(bounds, &self.2);
        }
    }
}

/// See [`Contractor::fixed_point`].
#[derive(Clone, Debug)]
pub struct FixedPoint<C>(pub(super) C, pub(super) f64, pub(super) Vec<Interval>);

impl<C: Contractor> Contractor for FixedPoint<C> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        let Self(contractor, gain, before) = self;
        for _ in 0..1000 {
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
