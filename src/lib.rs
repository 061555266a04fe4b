//! Computing with guarantees.

pub use ia_core::backend::Backend;
pub use ia_core::{DecoratedInterval, Decoration, ExactSum, IntervalBox, Overlap};
pub use ia_core::{Error, ErrorKind, Interval, Regularity};
pub use ia_macros::{function, interval, interval_fn};
pub use ia_runtime::function::Function;
pub use ia_runtime::linear::gauss_seidel;
pub use ia_runtime::optimize::{Optimum, maximize, minimize};
pub use ia_runtime::picture::Picture;
pub use ia_runtime::problem::Problem;
pub use ia_runtime::roots::{Roots, roots};
pub use ia_runtime::search::{Bisector, Order, Outcome, Progress, Region, Search, Status};

/// Contractors narrow a box without losing a solution, and compose into stronger ones.
pub mod contractor {
    pub use ia_runtime::contractor::{Contractor, ForwardBackward, Newton, PolytopeHull, Shaving};
    pub use ia_runtime::contractor::{FixedPoint, Intersection, Sequence, Union};
}

/// What most programs need: `use ia::prelude::*;`.
pub mod prelude {
    pub use crate::{Function, Interval, IntervalBox, Regularity, interval, interval_fn};
}

/// What generated code calls. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use ia_runtime::function::generated::*;
}
