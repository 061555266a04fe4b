//! Intervals as text: the literals of IEEE 1788 in, and bounds rounded outward out.

mod parse;
mod print;
#[cfg(feature = "serde")]
mod serde;

pub use print::{Notation, Rounding, decimal, pad};
