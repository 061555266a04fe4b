//! Number types beyond `Interval`, representations of sets, and linear algebra. They know nothing of problems.

pub(crate) mod affine;
pub(crate) mod check;
pub(crate) mod doubleton;
pub mod evaluator;
pub(crate) mod extremes;
mod form;
mod kaucher;
pub mod linear;
#[cfg(feature = "mp")]
pub mod precise;
pub(crate) mod rounding;
pub(crate) mod series;
pub(crate) mod sides;
mod taylor;
mod zonotope;

pub use affine::Affine;
pub use kaucher::Kaucher;
pub use taylor::TaylorModel;
