//! What `ia` needs both at compile time and at run time. Depend on `ia-rs`: this crate has no stable
//! interface of its own.
//!
//! Each module is a layer, and uses only those above it in this list. `docs/architecture.md` describes them.

mod support;

pub mod backend;

pub mod step;

pub mod interval;

pub mod op;

mod decorated;

pub mod text;

pub mod graph;

pub mod program;

pub mod model;

pub mod float;

pub mod language;

pub mod minibex;

pub use backend::bounds::Interval;
pub use decorated::{DecoratedInterval, Decoration};
pub use interval::boxes::IntervalBox;
pub use interval::exact_sum::ExactSum;
pub use interval::{Overlap, rational};
pub use op::Regularity;
pub use program::tape;
pub use support::budget;
pub use support::error::{Error, ErrorKind, error};
pub use support::warning::{Warning, warning};
