//! The digits that were asked for, and the bits that it takes to reach them.

use ia_core::{Error, ErrorKind, Interval, error};

use super::cell::Cell;
use crate::numbers::precise::PreciseInterval;
use crate::output::Status;

/// A side is refined this many bits beyond its digits, so that 32 neighbours can merge and still have them.
const MARGIN_BITS: u32 = 5;

/// A box starts with a little more than twice the bits of a double: one Newton step reaches that.
const FIRST_BITS: u32 = 128;

/// A double root takes twice the bits of its digits. This many more are allowed for cancellation.
const SPARE_BITS: u32 = 256;

const MAX_DIGITS: u32 = 1_000_000;

/// A number of significant digits.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    pub digits: u32,
    /// `2^-bits` is at most half of `10^-digits`, which leaves room for printing.
    pub bits: u32,
}

impl Accuracy {
    pub fn new(digits: u32) -> Result<Self, Error> {
        if !(1..=MAX_DIGITS).contains(&digits) {
            let message = format!("the number of digits must be from 1 to {MAX_DIGITS}, but is {digits}");
            return Err(error(ErrorKind::InvalidInput, message));
        }
        Ok(Self { digits, bits: (f64::from(digits) * std::f64::consts::LOG2_10) as u32 + 2 })
    }

    /// Whether refining may stop. It leaves a margin, so that a few neighbours can still merge.
    pub fn is_narrow(self, x: &PreciseInterval) -> bool {
        let width = x.width() << (self.bits + MARGIN_BITS);
        if x.contains(0.0) { width <= 1 } else { x.is_common() && width <= x.mig() }
    }

    /// Whether a result has the digits, or else is zero to that many places.
    pub fn suffices(self, x: &PreciseInterval) -> bool {
        if x.contains(0.0) {
            x.mag() << self.bits <= 1
        } else {
            x.is_common() && x.width() << self.bits <= x.mig()
        }
    }
}

/// How many bits a box may have.
#[derive(Clone, Copy)]
pub(super) struct Precision {
    pub accuracy: Accuracy,
    pub cap: u32,
    /// Whether a parameter has a width, which no precision removes.
    pub is_uncertain: bool,
}

impl Precision {
    /// With uncertain parameters a box is never given more bits, so it starts with all that it needs.
    pub fn cell<Note>(self, bounds: &[Interval], status: Status, note: Note) -> Cell<Note> {
        let bits =
            self.cap.min(if self.is_uncertain { 2 * self.accuracy.bits + FIRST_BITS } else { FIRST_BITS });
        Cell {
            sides: bounds.iter().map(|&side| PreciseInterval::of(side, bits)).collect(),
            bits,
            status,
            note,
        }
    }

    /// Whether a doubt, such as a singular Jacobian, may still be due to rounding. A true one stops asking
    /// for bits here.
    pub fn may_resolve(self, bits: u32) -> bool {
        bits < self.cap.min(2 * self.accuracy.bits + SPARE_BITS)
    }
}

/// Whether a function is nearly as wide at one point as on the whole box, so that halving gains nothing.
pub(super) fn is_noise(at_centre: &PreciseInterval, on_box: &PreciseInterval) -> bool {
    at_centre.width() > 0 && at_centre.width() * 2 >= on_box.width()
}
