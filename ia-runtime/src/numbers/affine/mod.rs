//! Affine arithmetic (Comba and Stolfi), with an interval carried beside each form.

mod arithmetic;
mod inclusion;
mod linearize;
mod symbol;

use std::fmt;

use ia_core::{Error, Interval};
pub use inclusion::AffineInclusion;
use symbol::Symbol;

use super::form::number_interface;
use super::rounding::total_magnitude;
use super::zonotope;

type Term = (Symbol, f64);

/// An affine form `x₀ + x₁ε₁ + … + xₙεₙ`, in which each noise symbol `εᵢ` is an unknown in `[-1, 1]`.
///
/// Forms that share symbols vary together, so `x - x` is zero. An operation that is not linear, or that rounds,
/// puts its error on a new symbol, which no other computation or thread will ever make. As with intervals,
/// points where an operation is undefined are left out.
///
/// ```
/// use ia::{Affine, Interval};
///
/// let x = Affine::from(Interval::new(3.0, 7.0)?);
/// assert_eq!((&x - &x).range(), Interval::ZERO);
/// // Intervals give [9, 49].
/// assert_eq!((&x * (10.0 - &x)).range(), Interval::new(21.0, 25.0)?);
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Affine {
    /// NaN if only the range is known.
    center: f64,
    /// By rising symbol, and none is zero.
    terms: Vec<Term>,
    range: Interval,
}

number_interface!(Affine);

impl Affine {
    /// An empty or unbounded set, which no form describes.
    fn shapeless(range: Interval) -> Self {
        Self { center: f64::NAN, terms: Vec::new(), range }
    }

    /// Encloses its values. It is never wider than the result of the same operations on intervals.
    pub fn range(&self) -> Interval {
        self.range
    }

    /// `x₀`. NaN if the form is empty or unbounded.
    pub fn center(&self) -> f64 {
        self.center
    }

    /// The coefficients of its symbols.
    pub fn coefficients(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.terms.iter().map(|term| term.1)
    }

    /// How many symbols it has.
    pub fn symbol_count(&self) -> usize {
        self.terms.len()
    }

    /// The same quantity with at most `symbols` symbols, though always one if it had any. The smallest terms
    /// are merged into a new symbol, which keeps the range and loses their ties to other forms.
    #[must_use]
    pub fn condensed(&self, symbols: usize) -> Self {
        if self.terms.len() <= symbols.max(1) {
            return self.clone();
        }
        let mut terms = self.terms.clone();
        terms.sort_by(|a, b| b.1.abs().total_cmp(&a.1.abs()));
        let merged = total_magnitude(terms.drain(symbols.saturating_sub(1)..).map(|term| term.1));
        terms.sort_unstable_by_key(|term| term.0);
        Self::with_error(self.center, terms, merged, self.range)
    }

    /// The corners, anticlockwise, of a convex polygon that holds every pair of values that `self` and `other`
    /// can take together.
    ///
    /// # Errors
    /// If either is empty or unbounded.
    pub fn joint_range(&self, other: &Self) -> Result<Vec<[f64; 2]>, Error> {
        let mut generators = Vec::new();
        arithmetic::for_each_symbol(&self.terms, &other.terms, |_, a, b| {
            generators.push([a.into(), b.into()])
        });
        zonotope::outline([self.center.into(), other.center.into()], &generators)
    }
}

/// Some number in the interval, independent of all others: it has a new symbol.
impl From<Interval> for Affine {
    fn from(range: Interval) -> Self {
        if !range.is_common() {
            return Self::shapeless(range);
        }
        let terms = if range.is_singleton() { Vec::new() } else { vec![(Symbol::fresh(), range.rad())] };
        Self { center: range.mid(), terms, range }
    }
}

/// Exactly this double. An infinity or NaN becomes all real numbers, as it does for an interval.
impl From<f64> for Affine {
    fn from(x: f64) -> Self {
        Interval::from(x).into()
    }
}

/// Prints its range.
impl fmt::Display for Affine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.range.fmt(f)
    }
}
