//! Computing with guarantees.

pub use ia_core::backend::Backend;
pub use ia_core::{DecoratedInterval, Decoration, ExactSum, IntervalBox, Overlap};
pub use ia_core::{Error, ErrorKind, Interval, Regularity};
pub use ia_macros::{function, interval, interval_fn};
pub use ia_runtime::function::Function;
pub use ia_runtime::picture::Picture;
pub use ia_runtime::problem::Problem;

/// What most programs need: `use ia::prelude::*;`.
pub mod prelude {
    pub use crate::{Function, Interval, IntervalBox, Regularity, interval, interval_fn};
}

/// What generated code calls. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use ia_runtime::function::generated::*;
}
