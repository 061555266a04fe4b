//! Intervals of any precision, on MPFR, and what runs on them.

pub(crate) mod bits;
pub(crate) mod formulas;
pub(crate) mod interval;
pub(crate) mod linear;
mod polynomial;

pub use interval::PreciseInterval;
pub use rug::Float;
