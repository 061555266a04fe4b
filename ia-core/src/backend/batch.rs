//! Intervals in memory: one, or one for each vector lane.

use super::bounds::{Interval, from_raw, raw};

/// The intervals in a [`Batch`]. It is the same on every back end, so that searches are too.
pub const LANES: usize = 8;

/// [`LANES`] intervals, laid out for vector instructions.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Batch(pub(super) [[f64; LANES]; 2]);

/// Storage for the intervals that one instruction works on.
pub trait Slot: Copy + Send + Sync + 'static {
    /// How many there are.
    const LANES: usize;
    /// `value` in every lane.
    fn splat(value: Interval) -> Self;
    /// Reads a lane.
    fn lane(&self, lane: usize) -> Interval;
    /// Writes a lane.
    fn set_lane(&mut self, lane: usize, value: Interval);
}

#[doc(hidden)]
impl Slot for Interval {
    const LANES: usize = 1;
    #[inline(always)]
    fn splat(value: Interval) -> Self {
        value
    }
    #[inline(always)]
    fn lane(&self, _: usize) -> Interval {
        *self
    }
    #[inline(always)]
    fn set_lane(&mut self, _: usize, value: Interval) {
        *self = value;
    }
}

impl Slot for Batch {
    const LANES: usize = LANES;
    #[inline(always)]
    fn splat(value: Interval) -> Self {
        let [low, high] = raw(value);
        Self([[low; LANES], [high; LANES]])
    }
    #[inline(always)]
    fn lane(&self, lane: usize) -> Interval {
        from_raw([self.0[0][lane], self.0[1][lane]])
    }
    #[inline(always)]
    fn set_lane(&mut self, lane: usize, value: Interval) {
        [self.0[0][lane], self.0[1][lane]] = raw(value);
    }
}
