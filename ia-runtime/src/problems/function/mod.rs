//! Functions, whether annotated or recorded at run time.
//!
//! Each method of [`Function`] is one straight-line program. The macro prints the short ones as Rust
//! kernels; the others, and all those of a function that the macro cannot unroll, run on tapes.

pub(super) mod bound;
pub(super) mod compiled;
pub(super) mod described;
mod domain;
mod erf;
mod expression;
mod formulas;
pub(super) mod kernel;
pub(super) mod outside;
mod recorded;
mod recorder;
mod recording;
pub(super) mod shape;
mod singular;
pub(super) mod standard;
mod trace;
mod unfollowed;

use self::kernel::{FormKind, form, run, run_each};
pub use domain::{Domain, Takes, graph_for, graph_of, model_of};
pub use erf::Erf;
pub use expression::{Condition, Expr};
pub use formulas::Formulas;
use ia_core::op::decode;
use ia_core::program::Form;
use ia_core::{Error, ErrorKind, Interval, Regularity, Warning, error};
pub use kernel::AnyFunction;
pub use recorded::{DynFunction, Recorded};
pub use recording::Recorder;
pub use shape::{Scalar, Shape};
pub use trace::{Traced, trace};

/// A real function of `N` variables, evaluated on boxes.
///
/// `interval_fn!` and `#[ia::function]` implement it; it cannot be implemented by hand. Each enclosure
/// holds the exact value at every point of the box where the function is defined, for every value of its
/// parameters.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn parabola(x: f64) -> f64 { x * (x + 1.0) }
/// }
/// let x = [interval!(-1, 1)];
/// assert_eq!(Parabola.natural(&x), interval!(-2, 2));
/// assert_eq!(Parabola.enclose(&x), interval!(-0.25, 2));
/// assert_eq!(Parabola.gradient(&x), [interval!(-1, 3)]);
/// # Ok::<(), ia::Error>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a function of {N} variables",
    note = "the box needs one interval for each `f64` in the arguments, parameters aside"
)]
pub trait Function<const N: usize>: AnyFunction {
    /// The function's result type, with an [`Interval`] in place of each `f64`.
    type Output: Shape;

    /// Fails to compile where a length is wrong that the type system cannot express.
    #[doc(hidden)]
    const __LENGTH_FITS: () = ();

    /// The natural extension: each operation on intervals, exactly as written.
    #[inline]
    fn natural(&self, x: &[Interval; N]) -> Self::Output {
        checked::<form::Natural, _, _, N>(self, x)
    }

    /// The mean-value form `f(m) + ∇f(x)·(x - m)`, or the natural extension where the function is not
    /// proved Lipschitz. Its excess width shrinks with the square of the box's.
    #[doc(alias = "centred")]
    fn centered(&self, x: &[Interval; N]) -> Self::Output {
        checked::<form::Centered, _, _, N>(self, x)
    }

    /// The second-order form `f(m) + ∇f(m)·d + ½ dᵀH(x)d` with `d = x - m`, or the centered form where
    /// the function is not proved smooth.
    fn taylor(&self, x: &[Interval; N]) -> Self::Output {
        checked::<form::Taylor, _, _, N>(self, x)
    }

    /// The sharpest enclosure: the intersection of the three forms, of rewritten ones, and of the values
    /// at the ends of each side along which the function is monotonic.
    fn enclose(&self, x: &[Interval; N]) -> Self::Output {
        checked::<form::Enclose, _, _, N>(self, x)
    }

    /// How well the function is proved to behave on the whole box.
    fn regularity(&self, x: &[Interval; N]) -> Regularity {
        decode(checked::<form::Regularity, _, _, N>(self, x))
    }

    /// Encloses the gradient at the points where the function is differentiable. It bounds the function's
    /// slopes only if the [`regularity`](Self::regularity) is at least [`Regularity::Lipschitz`].
    #[inline]
    fn gradient(&self, x: &[Interval; N]) -> [Interval; N]
    where
        Self::Output: Scalar,
    {
        derivatives::<form::Jacobian, _, _, N>(self, x)
    }

    /// The gradient of each result: `[[Interval; N]; M]` for a function that returns `[f64; M]`.
    #[inline]
    fn jacobian(&self, x: &[Interval; N]) -> <Self::Output as Shape>::Each<[Interval; N]> {
        derivatives::<form::Jacobian, _, _, N>(self, x)
    }

    /// Encloses the Hessian at the points where each operation is smooth.
    fn hessian(&self, x: &[Interval; N]) -> [[Interval; N]; N]
    where
        Self::Output: Scalar,
    {
        derivatives::<form::Hessian, _, _, N>(self, x)
    }

    /// Narrows the box by one forward-backward sweep, keeping every point at which the function is defined
    /// and lies in `target`. If none is left, it returns `false` and makes every side empty.
    #[inline]
    fn contract(&self, x: &mut [Interval; N], target: Self::Output) -> bool {
        let () = Self::__LENGTH_FITS;
        let (sides, results): ([Interval; N], Self::Output) =
            run::<form::Contract, _, _, N>(self, x, &target);
        let remains = !(0..Self::Output::LEN).any(|index| results.at(index).is_empty());
        narrow(x, &sides, remains)
    }

    /// [`natural`](Self::natural) on each box, several at a time in vector lanes.
    ///
    /// # Errors
    /// If the slices differ in length.
    fn natural_each(&self, boxes: &[[Interval; N]], results: &mut [Self::Output]) -> Result<(), Error> {
        each::<form::Natural, _, N>(self, boxes, results)
    }

    /// [`enclose`](Self::enclose) on each box, several at a time in vector lanes.
    ///
    /// # Errors
    /// If the slices differ in length.
    fn enclose_each(&self, boxes: &[[Interval; N]], results: &mut [Self::Output]) -> Result<(), Error> {
        each::<form::Enclose, _, N>(self, boxes, results)
    }

    /// The function after rewriting, and its derivatives, as text.
    ///
    /// # Errors
    /// If the function cannot be unrolled.
    fn formulas(&self) -> Result<Formulas, Error> {
        self.__compiled().definition().cloned().map(Formulas)
    }

    /// Reports what could not be checked at compile time, such as an index that a const generic puts out
    /// of range. Such a function encloses everything in [`Interval::ENTIRE`], and the solvers refuse it.
    ///
    /// # Errors
    /// If the function cannot be unrolled, or a parameter is empty.
    fn check(&self) -> Result<(), Error>
    where
        Self: Sized,
    {
        graph_for(self, N).map(|_| ())
    }

    /// Says why the function may be unknown somewhere in the box, so that its enclosure is the whole line: a loop or
    /// a recursion was not followed to its end, or an integer overflows. Empty if none of that can happen there.
    ///
    /// # Errors
    /// As for [`check`](Self::check).
    fn unfollowed(&self, x: &[Interval; N]) -> Result<Vec<Warning>, Error>
    where
        Self: Sized,
    {
        let (definition, parameters) = graph_for(self, N)?;
        Ok(unfollowed::reasons(definition, &parameters, x))
    }
}

impl<F: Function<N>, const N: usize> Function<N> for &F {
    type Output = F::Output;
    const __LENGTH_FITS: () = F::__LENGTH_FITS;
}

impl<F: Function<N>, const N: usize> Function<N> for kernel::AlwaysInlined<F> {
    type Output = F::Output;
}

#[inline(always)]
fn checked<K: FormKind, F: Function<N> + ?Sized, O: Shape, const N: usize>(
    function: &F,
    x: &[Interval; N],
) -> O {
    let () = F::__LENGTH_FITS;
    run::<K, F, O, N>(function, x, &())
}

#[inline(always)]
fn derivatives<K: FormKind, F: Function<N> + ?Sized, O: Shape, const N: usize>(
    function: &F,
    x: &[Interval; N],
) -> O {
    let entries: O = checked::<K, F, O, N>(function, x);
    if (0..O::LEN).any(|index| entries.at(index).is_empty()) {
        mended(K::FORM, function, x, entries)
    } else {
        entries
    }
}

#[cold]
fn mended<O: Shape>(form: Form, function: &(impl AnyFunction + ?Sized), x: &[Interval], mut entries: O) -> O {
    let compiled = function.__compiled();
    let count = compiled.definition().map_or(0, |definition| definition.parameters.len());
    let parameters: Vec<_> = (0..count).map(|index| function.__parameter(index)).collect();
    let mut flat: Vec<_> = (0..O::LEN).map(|index| entries.at(index)).collect();
    singular::mend(form, compiled, x, &parameters, &mut flat);
    flat.into_iter().enumerate().for_each(|(index, entry)| entries.put(index, entry));
    entries
}

fn each<K: FormKind, F: Function<N> + ?Sized, const N: usize>(
    function: &F,
    boxes: &[[Interval; N]],
    results: &mut [F::Output],
) -> Result<(), Error> {
    let () = F::__LENGTH_FITS;
    if boxes.len() != results.len() {
        let message = format!("there are {} boxes, but room for {} results", boxes.len(), results.len());
        return Err(error(ErrorKind::ShapeMismatch, message));
    }
    run_each::<K, F, _, N>(function, boxes, results);
    Ok(())
}

/// Ends a contraction. The sides are entire only where the function is undefined or says nothing.
#[inline(always)]
fn narrow(x: &mut [Interval], sides: &[Interval], remains: bool) -> bool {
    let remains = remains && !sides.iter().any(|side| side.is_empty());
    for (old, &new) in x.iter_mut().zip(sides) {
        if !new.is_entire() || !remains {
            *old = if remains { new } else { Interval::EMPTY };
        }
    }
    remains
}
