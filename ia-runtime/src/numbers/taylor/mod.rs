//! Taylor models (Berz and Makino): a polynomial, and an interval that holds all that it leaves out.

mod calculus;
mod polynomial;
mod space;

use std::fmt;
use std::sync::Arc;

use self::space::Space;
use super::check::{check_index, check_length};
use super::evaluator::Evaluator;
use super::form::{Curve, Form, Forms, number_interface};
use ia_core::{Error, ErrorKind, Interval, error};
use polynomial::Polynomial;

/// A function on a box, as a polynomial and an interval remainder.
///
/// At each point of the domain, the function minus the polynomial lies in the remainder, whose width falls as the
/// domain's width to the power `order + 1` until rounding errors are reached.
///
/// An operation fails where it is not smooth on the range of its argument, and between models of different
/// domains or orders. The result then holds the error, and passes it on to every model made from it; each method
/// that reads a model returns it.
///
/// ```
/// use ia::{Interval, TaylorModel};
///
/// let [x] = TaylorModel::variables([Interval::new(-0.5, 0.5)?], 12)?;
/// let one = x.sin().sqr() + x.cos().sqr();
/// assert!(one.range()?.contains(1.0) && one.range()?.width() < 1e-9);
///
/// assert!(x.exp().evaluate(&[1.5.into()]).is_err()); // outside the domain
/// assert!((x.ln() + 1.0).range().is_err()); // not defined on all of it
/// # Ok::<(), ia::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct TaylorModel(Result<Polynomial, Error>);

number_interface!(TaylorModel);

fn outside(message: String) -> Error {
    error(ErrorKind::InvalidInput, format!("a Taylor model says nothing outside its domain: {message}"))
}

impl Form for TaylorModel {
    fn enclosure(&self) -> Interval {
        self.0.as_ref().map_or(Interval::EMPTY, |model| model.range)
    }

    fn constant(&self, value: Interval) -> Self {
        self.then(|model| Ok(Polynomial::constant(&model.space, value)))
    }

    fn is_like(&self, other: &Self) -> bool {
        self.get().and_then(|model| other.matching(model)).is_ok()
    }

    fn plus(&self, factor: f64, other: &Self) -> Self {
        self.then(|model| Ok(model.plus(factor, other.matching(model)?)))
    }

    fn times(&self, other: &Self) -> Self {
        self.then(|model| Ok(model.times(other.matching(model)?)))
    }

    fn through(&self, curve: Curve) -> Self {
        self.then(|model| model.through(curve))
    }

    fn within(self, range: Interval) -> Self {
        Self(self.0.map(|model| Polynomial { range: model.range.intersection(range), ..model }))
    }

    fn rough(&self, other: &Self, what: &str, _: Interval) -> Self {
        let message = format!("no Taylor model: {what} is not proved to be smooth on the whole domain");
        self.then(|model| other.matching(model).and(Err(error(ErrorKind::Unverified, message))))
    }
}

impl TaylorModel {
    fn get(&self) -> Result<&Polynomial, Error> {
        self.0.as_ref().map_err(Clone::clone)
    }

    fn then(&self, operation: impl FnOnce(&Polynomial) -> Result<Polynomial, Error>) -> Self {
        Self(self.get().and_then(operation).and_then(|model| {
            if model.remainder.is_common() {
                Ok(model)
            } else {
                Err(error(ErrorKind::Unverified, "no Taylor model: a value is empty, unbounded or too large"))
            }
        }))
    }

    fn matching(&self, other: &Polynomial) -> Result<&Polynomial, Error> {
        let message = "Taylor models must have the same domain and order to be combined";
        let is_alike =
            |model: &Polynomial| Arc::ptr_eq(&model.space, &other.space) || model.space == other.space;
        Some(self.get()?)
            .filter(|model| is_alike(model))
            .ok_or_else(|| error(ErrorKind::ShapeMismatch, message))
    }

    pub(crate) fn run(
        evaluator: &Evaluator,
        variables: &[Self],
        parameters: &[Interval],
    ) -> Result<Vec<Self>, Error> {
        let like = match variables.first() {
            Some(first) => first.clone(),
            None => Self(Ok(Polynomial::constant(&Arc::new(Space::new(&[], 0)?), Interval::ZERO))),
        };
        let parameters: Vec<_> = parameters.iter().map(|&value| like.constant(value)).collect();
        let models = evaluator.run(&mut Forms { like, tidy: |model| model }, variables, &parameters);
        models.into_iter().map(|model| model.0.map(|model| Self(Ok(model)))).collect()
    }

    pub(crate) fn variables_of(domain: &[Interval], order: usize) -> Result<Vec<Self>, Error> {
        let space = Arc::new(Space::new(domain, order)?);
        Ok((0..domain.len()).map(|i| Self(Ok(Polynomial::variable(&space, i)))).collect())
    }

    /// The models of the variables themselves, from which others are computed.
    ///
    /// # Errors
    /// If a side of the domain is empty or unbounded, or if the polynomials would be too large.
    pub fn variables<const N: usize>(domain: [Interval; N], order: usize) -> Result<[Self; N], Error> {
        Self::variables_of(&domain, order).map(|variables| std::array::from_fn(|i| variables[i].clone()))
    }

    /// Encloses the function's values on the domain. The polynomial is bounded by a short branch and bound,
    /// which is much sharper than evaluating it on intervals.
    ///
    /// # Errors
    /// If the model holds one.
    pub fn range(&self) -> Result<Interval, Error> {
        Ok(self.get()?.sharpened().range)
    }

    /// Holds the function minus the polynomial.
    ///
    /// # Errors
    /// If the model holds one.
    pub fn remainder(&self) -> Result<Interval, Error> {
        Ok(self.get()?.remainder)
    }

    /// The polynomial's terms that are not zero, by rising degree: the exponent of each variable, and the
    /// coefficient. Its variables are `(x - side.mid()) / side.rad()` for each side of the domain.
    ///
    /// # Errors
    /// If the model holds one.
    pub fn terms(&self) -> Result<Vec<(Vec<u32>, f64)>, Error> {
        let Polynomial { space, coefficients, .. } = self.get()?;
        let exponents = |m| {
            let mut exponents = vec![0; space.domain.len()];
            space.powers(m).into_iter().for_each(|(variable, exponent)| exponents[variable] = exponent);
            exponents
        };
        Ok(coefficients
            .iter()
            .enumerate()
            .filter(|&(_, &c)| c != 0.0)
            .map(|(m, &c)| (exponents(m), c))
            .collect())
    }

    /// The model, if it has `count` variables.
    fn of_arity(&self, count: usize) -> Result<&Polynomial, Error> {
        let model = self.get()?;
        check_length("the list of arguments", count, model.space.domain.len()).map(|()| model)
    }

    /// Encloses the function's values on a point or a part of the domain.
    ///
    /// # Errors
    /// If `part` has the wrong length or reaches outside the domain, or if the model holds an error.
    pub fn evaluate(&self, part: &[Interval]) -> Result<Interval, Error> {
        let model = self.of_arity(part.len())?;
        if let Some((x, side)) = part.iter().zip(&model.space.domain).find(|(x, side)| !x.is_subset(**side)) {
            return Err(outside(format!("{x} is not within {side}")));
        }
        if part.iter().any(|x| x.is_empty()) {
            return Ok(Interval::EMPTY);
        }
        let part: Vec<_> = part.iter().enumerate().map(|(i, &x)| model.space.normalized(i, x)).collect();
        Ok(if part.iter().all(|u| u.width() < 1e-14) {
            model.quick_range(&part)
        } else {
            model.sharp_range(&part)
        })
    }

    /// The function with `inner` in the place of its variables, as a model on their domain. It fails unless
    /// their ranges are proved to lie within this model's domain.
    #[must_use]
    pub fn compose(&self, inner: &[Self]) -> Self {
        self.then(|outer| {
            self.of_arity(inner.len())?;
            let mut arguments: Vec<Polynomial> = Vec::new();
            for (model, &side) in inner.iter().zip(&outer.space.domain) {
                let model = model.matching(inner[0].get()?)?;
                let model = if model.range.is_subset(side) { model.clone() } else { model.sharpened() };
                if !model.range.is_subset(side) {
                    return Err(outside(format!(
                        "an inner model's range {} is not within {side}",
                        model.range
                    )));
                }
                arguments.push(model);
            }
            Ok(if arguments.is_empty() { outer.clone() } else { outer.composed(&arguments) })
        })
    }

    /// The integral along the variable of this index, from the lower end of its side up to that variable.
    #[must_use]
    pub fn integral(&self, variable: usize) -> Self {
        self.then(|model| {
            check_index(variable, model.space.domain.len()).map(|()| model.integrated(variable))
        })
    }
}

/// Prints the polynomial in the variables of [`TaylorModel::terms`], `u0`, `u1` and so on, then the remainder.
/// Coefficients read back to the same doubles.
impl fmt::Display for TaylorModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (terms, remainder) = match self.terms().and_then(|terms| Ok((terms, self.remainder()?))) {
            Ok(parts) => parts,
            Err(error) => return error.fmt(f),
        };
        for (exponents, coefficient) in terms {
            write!(f, "{coefficient:?}")?;
            for (variable, exponent) in exponents.into_iter().enumerate() {
                match exponent {
                    0 => {}
                    1 => write!(f, "*u{variable}")?,
                    _ => write!(f, "*u{variable}^{exponent}")?,
                }
            }
            f.write_str(" + ")?;
        }
        remainder.fmt(f)
    }
}
