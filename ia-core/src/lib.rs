//! What `ia` needs both at compile time and at run time. Depend on `ia-rs`: this crate has no stable
//! interface of its own.
//!
//! Each module builds on those before it: [`backend`] rounds, [`step`] makes interval operations of
//! that, [`interval`] is the number type, [`op`] holds the rules of each operation, [`graph`] the
//! expressions, [`program`] turns them into straight-line code and [`tape`] runs it.

pub mod backend;
mod boxes;
pub mod budget;
mod decorated;
mod error;
mod exact_sum;
pub mod float;
pub mod graph;
pub mod interval;
pub mod language;
pub mod minibex;
pub mod model;
pub mod op;
pub mod program;
pub mod rational;
pub mod step;
pub mod tape;
pub mod text;
mod warning;

pub use boxes::IntervalBox;
pub use decorated::{DecoratedInterval, Decoration};
pub use error::{Error, ErrorKind, error};
pub use exact_sum::ExactSum;
pub use interval::Interval;
pub use interval::Overlap;
pub use op::Regularity;
pub use warning::{Warning, warning};
