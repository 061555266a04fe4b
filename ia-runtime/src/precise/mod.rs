//! As many digits as needed, on MPFR.
//!
//! `interval` is the number type and `formulas` runs expressions on it. The searches run in doubles
//! first; `refine` then takes over their regions, and each box has a precision of its own.

mod answer;
mod conditions;
mod evaluate;
mod formulas;
mod interval;
mod lagrange;
mod minimum;
mod newton;
mod polynomial;
mod refine;
mod roots;
mod search;

pub use answer::{PreciseOptimum, PreciseRegion, PreciseRoots};
pub use evaluate::{evaluate, natural};
pub use interval::PreciseInterval;
pub use rug::Float;
pub use search::PreciseSearch;
