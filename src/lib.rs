//! Computing with guarantees: every result encloses the exact one, rounding errors included.
//!
//! ```
//! use ia::prelude::*;
//!
//! interval_fn! {
//!     fn wave(x: f64) -> f64 { x.sin() + x * x / 10.0 }
//! }
//!
//! let minimum = ia::minimize(Wave, [interval!(-100, 100)]).run()?;
//! assert!(minimum.value().is_subset(interval!(-0.7946, -0.7945)));
//! # Ok::<(), ia::Error>(())
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | compute with intervals | [`Interval`], [`interval!`], [`IntervalBox`] |
//! | write a function | [`interval_fn!`] and [`Function`]; at run time, [`Recorder`] |
//! | use a generic function of another crate | [`trace`] |
//! | state a problem | [`problem!`], [`Problem::from_file`] |
//! | find every root, or the global optimum | [`roots`], [`minimize`], and the options of [`Search`] |
//! | enclose a set | [`Set`], [`pave`] |
//! | solve linear systems | [`linear`] |
//! | overestimate less | [`Affine`], [`TaylorModel`] |
//! | solve differential equations, and integrate | [`ode`], [`integrate`] |
//!
//! | Feature | Adds |
//! |---|---|
//! | `mp` | Any precision, in `precise`. It links GMP and MPFR, which are under the LGPL. |
//! | `mpi` | Searches on a `Cluster` |
//! | `serde` | Exact serialisation of intervals |
//! | `faer`, `nalgebra` | Conversions from their matrices; `faer` also lends its kernels, and `nalgebra` makes [`Traced`] a `RealField` |
//! | `approx` | The comparisons of `approx` 0.4 and 0.5 for [`Traced`], which `cgmath` and `vek` ask for |
//!
//! The manual is in the folder `docs` of the package.

pub use ia_core::backend::{Backend, check_floating_point};
pub use ia_core::budget::Budget;
pub use ia_core::{DecoratedInterval, Decoration, ExactSum, IntervalBox, Overlap};
pub use ia_core::{Error, ErrorKind, Interval, Regularity, Warning};
/// [`interval_fn!`] for one function, as an attribute, so that rustfmt and editors understand its body.
///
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
/// Embeds a model file as a [`Problem`]. A mistake in the file is a compile error, and a change to it
/// rebuilds the package. The path starts at the package's root, where `Cargo.toml` is. Each [`Warning`] is a
/// compiler warning, under the lint `deprecated`.
///
/// ```
/// let problem = ia::include_model!("tests/model_files/circle.mbx");
/// assert_eq!(problem.variables().len(), 2);
/// ```
///
/// ```compile_fail
/// let problem = ia::include_model!("Cargo.toml"); // not a model
/// ```
pub use ia_macros::include_model;
/// Encloses a constant, or the numbers between two, exactly as written.
///
/// ```
/// use ia::interval;
///
/// assert_eq!(interval!(0.1).sup(), 0.1); // one tenth lies just below this double
/// assert_eq!(interval!(0.1).inf(), 0.1_f64.next_down());
/// assert!(interval!(-1 / 3, f64::INFINITY).contains(1e300));
/// ```
pub use ia_macros::interval;
/// Keeps each function as written, and adds a type of its name in UpperCamelCase that implements
/// [`Function`].
///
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
/// States a whole [`Problem`]: variables with domains, parameters, constraints and perhaps an objective.
///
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
///
/// `1 / 2` is a half in a bound, an objective or a constraint. In a `let`, or the condition of an `if` around
/// constraints, it is Rust's 0. A division that drops a remainder there gets a compiler warning under the lint
/// `deprecated`, and a [`Warning`], unless it gives an index or a count. Write `1.0 / 2.0` or `a.div_euclid(b)`.
pub use ia_macros::problem;
pub use ia_runtime::goals::builder::{Order, Search};
pub use ia_runtime::goals::integral::{Integral, Integrate, integrate};
pub use ia_runtime::goals::lohner::Lohner;
pub use ia_runtime::goals::ode::{Ode, Trajectory, ode};
pub use ia_runtime::goals::optimize::{Optimum, maximize, minimize};
pub use ia_runtime::goals::paving::{Paving, pave};
pub use ia_runtime::goals::ranges::inner_range;
pub use ia_runtime::goals::roots::{Roots, roots};
#[cfg(feature = "mpi")]
pub use ia_runtime::long_runs::cluster::Cluster;
pub use ia_runtime::narrowing::Inclusion;
pub use ia_runtime::narrowing::set::{Set, relaxed_intersection};
pub use ia_runtime::numbers::{Affine, Kaucher, TaylorModel};
pub use ia_runtime::output::{Outcome, Picture, Region, Status, UndefinedPart};
pub use ia_runtime::problems::function::{
    AnyFunction, Condition, Domain, DynFunction, Erf, Expr, Formulas, Function, Recorded, Recorder,
};
pub use ia_runtime::problems::function::{Traced, trace};
pub use ia_runtime::problems::{ConstraintProblem, Problem};
pub use ia_runtime::search::{Bisector, Progress};

/// Contractors narrow a box without losing a solution, and compose into stronger ones.
pub mod contractor {
    pub use ia_runtime::narrowing::contractor::{Contractor, ForwardBackward, Newton, PolytopeHull, Shaving};
    pub use ia_runtime::narrowing::contractor::{FixedPoint, Intersection, Sequence, Union};
    pub use ia_runtime::narrowing::set::RelaxedIntersection;
}

/// Verified linear algebra: interval vectors and matrices of run-time size, and linear systems.
pub mod linear {
    pub use ia_runtime::numbers::linear::{Entry, IntervalMatrix, IntervalVector, Method, gauss_seidel};
}

/// As many digits as needed (feature `mp`): intervals of any precision, and searches that raise it.
#[cfg(feature = "mp")]
pub mod precise {
    pub use ia_runtime::goals::precise::{PreciseOptimum, PreciseRegion, PreciseRoots, PreciseSearch};
    pub use ia_runtime::goals::precise::{evaluate, natural};
    #[doc(no_inline)]
    pub use ia_runtime::numbers::precise::Float;
    pub use ia_runtime::numbers::precise::PreciseInterval;
}

/// What most programs need: `use ia::prelude::*;`.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{Function, Interval, IntervalBox, Regularity, interval, interval_fn, problem};
}

/// What generated code calls. It is no part of the interface.
#[doc(hidden)]
pub mod __private {
    pub use ia_macros::container;
    pub use ia_runtime::problems::generated::*;
}

/// Runs the code in the manual.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($(#[$condition:meta])? $name:ident $path:literal,)*) => {$(
            $(#[$condition])?
            #[doc = include_str!($path)]
            struct $name;
        )*};
    }

    pages! {
        Readme "../README.md",
        Contractors "../docs/contractors.md",
        Dynamics "../docs/dynamics.md",
        Enclosures "../docs/enclosures.md",
        Language "../docs/language.md",
        LinearAlgebra "../docs/linear-algebra.md",
        #[cfg(feature = "mp")] Precision "../docs/precision.md",
        Sets "../docs/sets.md",
        Solvers "../docs/solvers.md",
        Tracing "../docs/tracing.md",
    }
}
