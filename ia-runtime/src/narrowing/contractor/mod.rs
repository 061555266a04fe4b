//! Contractors narrow a box without losing a solution, and compose into stronger ones.

mod combine;
mod equations;
mod groups;
mod newton;
mod polytope;
mod propagation;
mod shaving;
mod slices;

use std::sync::{Arc, Mutex, PoisonError};

use ia_core::Interval;

pub use combine::{FixedPoint, Intersection, Sequence, Union};
pub use newton::Newton;
pub use polytope::PolytopeHull;
pub use propagation::ForwardBackward;
pub use shaving::Shaving;
use slices::Slices;

/// Narrows boxes around a set of solutions.
///
/// An implementation must keep every point of the box that belongs to its set, and must not widen it. To
/// say that no point does, it makes any side empty. A box needs a side for each variable of the
/// contractor's problem: the contractors here leave a shorter one unchanged.
///
/// ```
/// use ia::contractor::{Contractor, ForwardBackward};
/// use ia::interval;
///
/// let problem = "variables x; y; constraints y = x^2; end".parse()?;
/// let mut bounds = [interval!(2, 4), interval!(1, 9)];
/// ForwardBackward::new(&problem)?.contract(&mut bounds);
/// assert_eq!(bounds, [interval!(2, 3), interval!(4, 9)]);
/// # Ok::<(), ia::Error>(())
/// ```
pub trait Contractor {
    /// Narrows `bounds`.
    fn contract(&mut self, bounds: &mut [Interval]);

    /// Narrows all slices of one shaving step, in vector lanes if it can.
    #[doc(hidden)]
    fn contract_slices(&mut self, slices: &mut Slices) {
        slices.contract_each(|bounds| self.contract(bounds));
    }

    /// Runs `next` on this one's result. Its set is the intersection of both sets.
    fn then<C: Contractor>(self, next: C) -> Sequence<Self, C>
    where
        Self: Sized,
    {
        Sequence { first: self, second: next }
    }

    /// Runs both on the same box, and keeps what both keep.
    fn intersection<C: Contractor>(self, other: C) -> Intersection<Self, C>
    where
        Self: Sized,
    {
        Intersection { first: self, second: other, copy: Vec::new() }
    }

    /// Runs both on the same box, and keeps the hull of their results. Its set is the union of both sets.
    fn union<C: Contractor>(self, other: C) -> Union<Self, C>
    where
        Self: Sized,
    {
        Union { first: self, second: other, copy: Vec::new() }
    }

    /// Repeats it for as long as some side loses more than the share `gain` of its width, or 1,000 times.
    fn fixed_point(self, gain: f64) -> FixedPoint<Self>
    where
        Self: Sized,
    {
        FixedPoint { contractor: self, gain, before: Vec::new() }
    }
}

impl<C: Contractor + ?Sized> Contractor for &mut C {
    fn contract(&mut self, bounds: &mut [Interval]) {
        (**self).contract(bounds);
    }
    fn contract_slices(&mut self, slices: &mut Slices) {
        (**self).contract_slices(slices);
    }
}

impl<C: Contractor + ?Sized> Contractor for Box<C> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        (**self).contract(bounds);
    }
    fn contract_slices(&mut self, slices: &mut Slices) {
        (**self).contract_slices(slices);
    }
}

/// Runs `narrow` on the first `dimension` sides, and empties the box if it says that nothing is left.
fn apply(bounds: &mut [Interval], dimension: usize, narrow: impl FnOnce(&mut [Interval]) -> bool) {
    if crate::numbers::sides::is_empty(bounds) || bounds.get_mut(..dimension).is_some_and(|x| !narrow(x)) {
        bounds.fill(Interval::EMPTY);
    }
}

type Boxed = Box<dyn Contractor + Send>;

/// A user's contractor, of which each thread gets a copy.
pub(crate) struct Shared {
    pub own: Boxed,
    copy: Arc<dyn Fn() -> Boxed + Send + Sync>,
}

impl Shared {
    pub fn new(contractor: impl Contractor + Clone + Send + 'static) -> Self {
        let original = Mutex::new(contractor);
        let copy = move || Box::new(original.lock().unwrap_or_else(PoisonError::into_inner).clone()) as Boxed;
        Self { own: copy(), copy: Arc::new(copy) }
    }
}

impl Clone for Shared {
    fn clone(&self) -> Self {
        Self { own: (self.copy)(), copy: self.copy.clone() }
    }
}

impl std::fmt::Debug for Shared {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Contractor")
    }
}
