//! Makes a function of generic code, by running it on numbers that record what is done to them.
//!
//! A comparison must return one `bool`, so a run follows one *path*. Where both answers are possible the path
//! *forks*, and a later run gives the other answer. The paths thus partition space, and the function is the
//! selection among their results. That needs two things of the code, and a breach of either is a [`Fault`]:
//! it learns of a value only by comparing it, and it does the same whenever it gets the same answers.
//!
//! No module uses one in a row above its own.
//!
//! | Module | Job |
//! |---|---|
//! | `explore`, `results` | Runs each path, and joins what they return |
//! | `number` | [`Traced`], and the traits that generic code asks for |
//! | `current` | Hands each operation to this thread's trace, if there is one |
//! | `tracer` | The state of a trace |
//! | `path`, `knowledge` | The answers along a path, and what follows from them |
//! | `sheet`, `constants` | Where operations are written down, inside and outside a trace |
//! | `strays`, `panics` | Faults on other threads; catching a panic quietly |
//! | `operation`, `fault` | What can be done to a number, and what can go wrong |

mod constants;
mod current;
mod explore;
mod fault;
mod knowledge;
mod number;
mod operation;
mod panics;
mod path;
mod results;
mod sheet;
mod strays;
mod tracer;

use ia_core::Error;

use self::fault::Fault;
pub use self::number::Traced;
use self::results::Returned;
use super::{DynFunction, Recorded};

/// Makes a [`Function`](super::Function) of code that is generic over its float type.
///
/// `function` returns a [`Traced`], or arrays, tuples, `Option`s and `Result`s of them. It is run twice for each
/// way through its comparisons. Where it gives `None` or `Err`, or panics, it is undefined.
///
/// ```
/// use ia::prelude::*;
/// use num_traits::Float;
///
/// fn huber<T: Float>(x: T, knee: T) -> T {
///     let two = T::one() + T::one();
///     if x.abs() <= knee { x * x / two } else { knee * (x.abs() - knee / two) }
/// }
///
/// let f = ia::trace(|[x]| huber(x, 1.0.into()))?;
/// assert_eq!(f.enclose(&[interval!(2, 3)]), interval!(1.5, 2.5));
/// # Ok::<(), ia::Error>(())
/// ```
///
/// The first call wraps the program's panic hook in one that is silent about the panics that a trace catches,
/// and passes on all others. With `panic = "abort"` nothing can be caught, and the hook is left alone.
///
/// # Errors
/// - [`InvalidInput`](ia_core::ErrorKind::InvalidInput) if a value escapes: it is converted, printed, kept for
///   another run or trace, or used on another thread. Also if `function` does not repeat itself, starts a trace
///   of its own, or panics on every path.
/// - [`LimitExceeded`](ia_core::ErrorKind::LimitExceeded) past 4,096 paths, 1,024 forks on one path, or the
///   limits on work in `docs/tracing.md`.
/// - [`Stopped`](ia_core::ErrorKind::Stopped) if a [`Budget`](ia_core::budget::Budget) runs out of time or is
///   cancelled.
pub fn trace<R: Returned, const N: usize>(
    mut function: impl FnMut([Traced; N]) -> R,
) -> Result<Recorded<N, R::Shape>, Error> {
    // The interval reasoning along a path rests on it.
    ia_core::backend::check_floating_point()?;
    let mut flattened = |x: &[Traced]| function(std::array::from_fn(|index| x[index])).flatten();
    let definition = explore::define(N, R::count(), &mut flattened).map_err(Fault::into_error)?;
    DynFunction::new(definition, Vec::new()).map(Recorded::new)
}
