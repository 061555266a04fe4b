//! Computing with guarantees.

pub use ia_core::backend::Backend;
pub use ia_core::{DecoratedInterval, Decoration, ExactSum, IntervalBox, Overlap};
pub use ia_core::{Error, ErrorKind, Interval, Regularity};
/// ```
/// use ia::prelude::*;
///
/// #[ia::function]
/// fn sinc(x: f64) -> f64 {
///     if x == 0.0 { 1.0 } else { x.sin() / x }
/// }
///
/// assert!(Sinc.enclose(&[interval!(1, 2)]).is_subset(interval!(0.42, 1)));
/// ```
pub use ia_macros::function;
/// ```
/// let problem = ia::include_model!("tests/model_files/circle.mbx");
/// assert_eq!(problem.variables().len(), 2);
/// ```
///
/// ```compile_fail
/// let problem = ia::include_model!("Cargo.toml"); // not a model
/// ```
pub use ia_macros::include_model;
/// ```
/// use ia::interval;
///
/// assert_eq!(interval!(0.1).sup(), 0.1); // one tenth lies just below this double
/// assert_eq!(interval!(0.1).inf(), 0.1_f64.next_down());
/// assert!(interval!(-1 / 3, f64::INFINITY).contains(1e300));
/// ```
pub use ia_macros::interval;
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn distance(p: [f64; 2], #[param] beacon: [f64; 2]) -> f64 {
///         p.iter().zip(beacon).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
///     }
/// }
///
/// assert_eq!(distance([3.0, 4.0], [0.0, 0.0]), 5.0);
/// let from_origin = Distance::new([0.0, 0.0]);
/// assert_eq!(from_origin.enclose(&[interval!(-3, 3), interval!(4)]), interval!(4, 5));
/// ```
pub use ia_macros::interval_fn;
/// ```
/// let budget = 10.0;
/// let problem = ia::problem! {
///     var x: [f64; 3] in [0, 5];
///     param budget = budget;
///     maximize x.iter().product::<f64>();
///     x[0] + 2 * x[1] + 3 * x[2] <= budget;
///     for i in 0..2 {
///         x[i] >= x[i + 1];
///     }
/// }?;
/// # Ok::<(), ia::Error>(())
/// ```
pub use ia_macros::problem;
#[cfg(feature = "mpi")]
pub use ia_runtime::distributed::Cluster;
pub use ia_runtime::enclosures::{Affine, Kaucher, Lohner, TaylorModel, inner_range};
pub use ia_runtime::enclosures::{Integral, Integrate, Ode, Trajectory, integrate, ode};
/// ```
/// use ia::prelude::*;
///
/// let recorder = ia::Recorder::new();
/// let (x, y) = (recorder.variable("x"), recorder.variable("y"));
/// let f = recorder.function([x, y], x * x - 2.0 * x + y.sqrt())?;
/// assert_eq!(f.enclose(&[interval!(0, 3), interval!(4)]), interval!(1, 5));
/// # Ok::<(), ia::Error>(())
/// ```
pub use ia_runtime::function::Recorder;
pub use ia_runtime::function::{
    Condition, ConstraintProblem, DynFunction, Expr, Formulas, Function, Recorded,
};
pub use ia_runtime::linear::gauss_seidel;
pub use ia_runtime::optimize::{Optimum, maximize, minimize};
pub use ia_runtime::paving::{Inclusion, Paving, pave};
pub use ia_runtime::picture::Picture;
pub use ia_runtime::problem::Problem;
pub use ia_runtime::roots::{Roots, roots};
pub use ia_runtime::search::{Bisector, Order, Outcome, Progress, Region, Search, Status};
pub use ia_runtime::set::{Set, relaxed_intersection};

/// Contractors narrow a box without losing a solution, and compose into stronger ones.
pub mod contractor {
    pub use ia_runtime::contractor::{Contractor, ForwardBackward, Newton, PolytopeHull, Shaving};
    pub use ia_runtime::contractor::{FixedPoint, Intersection, Sequence, Union};
    pub use ia_runtime::set::RelaxedIntersection;
}

/// Verified linear algebra: interval vectors and matrices of run-time size, and linear systems.
pub mod linear {
    pub use ia_runtime::linear::{Entry, IntervalMatrix, IntervalVector, Method};
}

/// As many digits as needed (feature `mp`): intervals of any precision, and searches that raise it.
#[cfg(feature = "mp")]
pub mod precise {
    pub use ia_runtime::precise::{Float, PreciseInterval, evaluate, natural};
    pub use ia_runtime::precise::{PreciseOptimum, PreciseRegion, PreciseRoots, PreciseSearch};
}

/// What most programs need: `use ia::prelude::*;`.
pub mod prelude {
    pub use crate::{Function, Interval, IntervalBox, Regularity, interval, interval_fn, problem};
}

/// What generated code calls. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use ia_runtime::function::generated::*;
}

#[cfg(doctest)]
#[doc = include_str!("../docs/language.md")]
struct LanguageReference;

#[cfg(doctest)]
#[doc = concat!(include_str!("../docs/enclosures.md"), include_str!("../docs/dynamics.md"))]
struct EnclosuresManual;

#[cfg(doctest)]
#[doc = include_str!("../docs/linear-algebra.md")]
struct LinearAlgebraManual;

#[cfg(all(doctest, feature = "mp"))]
#[doc = include_str!("../docs/precision.md")]
struct PrecisionManual;
