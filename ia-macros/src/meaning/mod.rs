//! Has the compiler check that each name means what the macro took it for.
//!
//! A macro sees no types and no imports, so it can only assume that `x.len()` or `f64::sin` is the standard
//! one. The code made here is never run. It compiles only if each assumption holds.

mod copy;
mod paths;
mod probe;
mod rows;

pub use copy::check_methods;
pub use paths::check_paths;
pub use probe::check_receivers;
pub use rows::rows;
