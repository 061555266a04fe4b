//! Computing with guarantees.

pub use ia_core::backend::Backend;
pub use ia_core::{DecoratedInterval, Decoration, ExactSum, IntervalBox, Overlap};
pub use ia_core::{Error, ErrorKind, Interval, Regularity};
pub use ia_runtime::picture::Picture;
pub use ia_runtime::problem::Problem;

/// The names that most programs need.
pub mod prelude {
    pub use crate::{Interval, IntervalBox};
}
