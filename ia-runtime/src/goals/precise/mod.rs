//! As many digits as needed, on MPFR.
//!
//! The searches run in doubles first. `refine` then takes over their regions, and each box has a precision of its own.

mod accuracy;
mod answer;
mod cell;
mod conditions;
mod evaluate;
mod lagrange;
mod minimum;
mod refine;
mod roots;
mod search;

pub use answer::{PreciseOptimum, PreciseRegion, PreciseRoots};
pub use evaluate::{evaluate, natural};
pub use search::PreciseSearch;
