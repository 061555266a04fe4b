//! Solving, inverting and proving regularity: the checks, and the choice of method.

use ia_core::{Error, ErrorKind, Interval, error};

use super::floating::{Floats, Inverse, Lines, magnitude_times};
use super::point::PointSystem;
use super::wide::WideSystem;
use super::{Entry, IntervalMatrix, IntervalVector};
use crate::numbers::check::mismatch;

/// How to enclose the solutions of a linear system. None needs a starting box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Iterative refinement if no entry has any width, and otherwise the intersection of Krawczyk's
    /// enclosure and that of Hansen, Bliek and Rohn.
    #[default]
    Automatic,
    /// Krawczyk's iteration around an approximate solution. It suits narrow entries.
    Krawczyk,
    /// Preconditioned Gauss-Seidel sweeps, from Krawczyk's enclosure.
    HansenSengupta,
    /// The hull of the preconditioned system, in closed form. It suits wide entries.
    HansenBliekRohn,
}

fn unverified(message: impl Into<String>) -> Error {
    error(ErrorKind::Unverified, message)
}

impl IntervalMatrix {
    /// Encloses the solution of `A·x = b` for every matrix in `self` and every vector in `b`, and proves
    /// each of those matrices regular. If no entry has any width, it is accurate to nearly the last bit.
    ///
    /// # Errors
    /// `ShapeMismatch` unless the matrix is square and `b` fits it; `InvalidInput` for a NaN, empty or
    /// unbounded entry; `Unverified` if the matrix is singular or too ill-conditioned, or on overflow.
    pub fn solve<T: Entry>(&self, b: &[T]) -> Result<IntervalVector, Error> {
        self.solve_by(Method::Automatic, b)
    }

    /// [`solve`](Self::solve) by a given method.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn solve_by<T: Entry>(&self, method: Method, b: &[T]) -> Result<IntervalVector, Error> {
        self.solve_one(method, IntervalVector::from_slice(b)?, None)
    }

    /// [`solve`](Self::solve) for each column of `b`, with one proof for all of them.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn solve_columns(&self, method: Method, b: &Self) -> Result<Self, Error> {
        self.enclose(method, b, None)
    }

    /// [`solve`](Self::solve), refining an approximate solution found elsewhere. The result holds the true
    /// solution however poor the approximation, so their difference bounds its error.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve), and if the approximation does not fit or is not finite.
    pub fn certify(&self, b: &[f64], approximation: &[f64]) -> Result<IntervalVector, Error> {
        if IntervalVector::from_slice(approximation)?.len() != self.shape().1 {
            let (size, length) = (self.size(), approximation.len());
            return mismatch(format!("the matrix is {size}, but the approximation has {length} entries"));
        }
        self.solve_one(Method::Automatic, IntervalVector::from_slice(b)?, Some(approximation))
    }

    /// Encloses the inverse of every matrix in `self`.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve).
    pub fn inverse(&self) -> Result<Self, Error> {
        self.check_square()?;
        self.enclose(Method::Automatic, &Self::identity(self.shape().0)?, None)
    }

    /// Proves that every matrix in `self` is regular.
    ///
    /// # Errors
    /// As for [`solve`](Self::solve). A failure does not prove that one of them is singular.
    pub fn prove_regular(&self) -> Result<(), Error> {
        self.enclose(Method::Automatic, &Self::from_columns(self.shape().0, &[]), None).map(drop)
    }

    fn solve_one(
        &self,
        method: Method,
        b: IntervalVector,
        start: Option<&[f64]>,
    ) -> Result<IntervalVector, Error> {
        let x = self.enclose(method, &Self::from_columns(b.len(), &[b.0]), start)?;
        Ok(IntervalVector(x.column(0).to_vec()))
    }

    fn enclose(&self, method: Method, b: &Self, start: Option<&[f64]>) -> Result<Self, Error> {
        ia_core::backend::check_floating_point()?;
        self.check_square()?;
        let n = b.shape().0;
        if n != self.shape().0 {
            return mismatch(format!("the matrix is {}, but the right-hand side has {n} rows", self.size()));
        }
        self.check_bounded("matrix")?;
        b.check_bounded("right-hand side")?;
        if n == 0 {
            return Ok(b.clone());
        }
        let attempt = |first| self.attempt(method, b, start, first);
        attempt(Lines::Rows).or_else(|refusal| attempt(Lines::Columns).map_err(|_| refusal))
    }

    fn attempt(&self, method: Method, b: &Self, start: Option<&[f64]>, first: Lines) -> Result<Self, Error> {
        let ((n, columns), middle) = (b.shape(), self.floats(|centre, _| centre));
        let inverse = Inverse::of(&middle, first).ok_or_else(|| self.breakdown())?;
        let refusal = || self.refusal(&middle, &inverse);
        let x = if method == Method::Automatic && self.is_point() && b.is_point() {
            let system = PointSystem::prove(&middle, &inverse).ok_or_else(refusal)?;
            Self::from_columns(n, &(0..columns).map(|j| system.solve(b.column(j), start)).collect::<Vec<_>>())
        } else {
            let system = WideSystem::prove(self, &inverse).ok_or_else(refusal)?;
            match method {
                _ if columns == 0 => b.clone(),
                Method::Krawczyk => system.krawczyk(b)?,
                Method::HansenSengupta => system.hansen_sengupta(b)?,
                Method::HansenBliekRohn => system.hansen_bliek_rohn(b)?,
                Method::Automatic => {
                    system.krawczyk(b)?.entrywise(&system.hansen_bliek_rohn(b)?, Interval::intersection)?
                }
            }
        };
        match x.first_unbounded() {
            None => Ok(x),
            Some(_) => Err(unverified("the solution's bounds overflow the range of doubles")),
        }
    }

    fn check_square(&self) -> Result<(), Error> {
        let (rows, columns) = self.shape();
        if rows == columns { Ok(()) } else { mismatch(format!("the matrix is {}, not square", self.size())) }
    }

    fn first_unbounded(&self) -> Option<(usize, usize)> {
        let index = self.entries().iter().position(|entry| !entry.is_common())?;
        Some((index % self.shape().0, index / self.shape().0))
    }

    fn check_bounded(&self, name: &str) -> Result<(), Error> {
        self.first_unbounded().map_or(Ok(()), |place| {
            Err(error(ErrorKind::InvalidInput, format!("entry {place:?} of the {name} is unbounded")))
        })
    }

    fn breakdown(&self) -> Error {
        let which = if self.is_point() { "the matrix" } else { "the midpoint matrix" };
        unverified(format!(
            "{which} is singular to working precision: a pivot is zero or its inverse overflows"
        ))
    }

    fn refusal(&self, middle: &Floats, inverse: &Inverse) -> Error {
        let sizes = magnitude_times(&inverse.matrix, &magnitude_times(middle, &inverse.scales));
        let condition =
            sizes.iter().zip(&inverse.scales).map(|(size, scale)| size / scale).fold(0.0, f64::max);
        let cause = if self.is_point() {
            "the matrix is too ill-conditioned to prove regular, and may be singular: its"
        } else {
            "the matrix is too wide to prove regular, and may hold a singular one: its midpoint's"
        };
        unverified(format!("{cause} condition number is about {condition:.0e}"))
    }
}
