//! Intervals as text: the literals of IEEE 1788 in, and bounds rounded outward out.

mod print;

pub use print::{Notation, Rounding, decimal, pad};
