//! Ways to narrow a box without losing a solution. They know nothing of the search.

pub mod contractor;
mod inclusion;
pub(crate) mod newton;
pub(crate) mod relaxation;
pub mod set;

pub use inclusion::Inclusion;
