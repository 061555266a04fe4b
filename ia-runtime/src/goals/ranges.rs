//! Annotated functions and whole problems, on affine forms and Taylor models; and inner ranges.

use ia_core::graph::NodeId;
use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, Regularity, error};

use crate::numbers::affine::AffineInclusion;
use crate::numbers::check::check_length;
use crate::numbers::evaluator::Evaluator;
use crate::numbers::extremes::Extremes;
use crate::numbers::{Affine, TaylorModel};
use crate::problems::function::{Function, Shape, graph_for, model_of};
use crate::problems::problem::Problem;

impl Affine {
    /// Runs an annotated function on affine forms, and returns its results in order.
    ///
    /// # Errors
    /// If [`Function::check`] fails.
    pub fn apply<F: Function<N>, const N: usize>(function: F, x: &[Self; N]) -> Result<Vec<Self>, Error> {
        let () = F::__LENGTH_FITS;
        let (definition, parameters) = graph_for(&function, N)?;
        check_length("the list of arguments", N, definition.variables.len())?;
        Ok(AffineInclusion::new(&definition.graph, &definition.results, &parameters).forms(x))
    }

    /// The affine inclusion function: encloses a function's values wherever it is defined on a box.
    ///
    /// ```
    /// use ia::{Affine, prelude::*};
    ///
    /// interval_fn! {
    ///     fn nearly_flat(x: f64) -> f64 { x.exp() - x }
    /// }
    /// let x = [interval!(-0.1, 0.1)];
    /// assert!(Affine::enclose(NearlyFlat, &x)?.width() < NearlyFlat.natural(&x).width() / 50.0);
    /// # Ok::<(), ia::Error>(())
    /// ```
    ///
    /// # Errors
    /// If [`Function::check`] fails.
    pub fn enclose<F: Function<N>, const N: usize>(
        function: F,
        x: &[Interval; N],
    ) -> Result<F::Output, Error> {
        let mut ranges = F::Output::ZERO;
        for (index, form) in Self::apply(function, &x.map(Self::from))?.iter().enumerate() {
            ranges.put(index, form.range());
        }
        Ok(ranges)
    }
}

impl TaylorModel {
    /// The model of an annotated function with one result.
    ///
    /// # Errors
    /// If the function is not proved smooth on the domain, or as for [`variables`](Self::variables).
    pub fn of<F, const N: usize>(function: F, domain: &[Interval; N], order: usize) -> Result<Self, Error>
    where
        F: Function<N, Output = Interval>,
    {
        Ok(Self::apply(function, &Self::variables(*domain, order)?)?.swap_remove(0))
    }

    /// Runs an annotated function on Taylor models, and returns its results in order.
    ///
    /// # Errors
    /// If any of the results would hold one.
    pub fn apply<F: Function<N>, const N: usize>(function: F, x: &[Self; N]) -> Result<Vec<Self>, Error> {
        let () = F::__LENGTH_FITS;
        let (definition, parameters) = graph_for(&function, N)?;
        check_length("the list of arguments", N, definition.variables.len())?;
        Self::run(&Evaluator::new(&definition.graph, &definition.results), x, &parameters)
    }
}

impl Problem {
    fn expressions_and_domain(&self) -> (Vec<NodeId>, Vec<Interval>) {
        let model = &self.model;
        let objective = model.objective.iter().map(|&(_, goal)| goal);
        let expressions = objective.chain(model.constraints.iter().map(|constraint| constraint.expression));
        (expressions.collect(), model.variables.iter().map(|variable| model.outer(variable.domain)).collect())
    }

    /// Affine forms on the whole domain: first that of the objective, if there is one, then one for each
    /// constraint. That is the form of the side compared with a constant, and otherwise of the left side minus
    /// the right, once `a >= b` is turned into `b <= a`.
    pub fn affine_forms(&self) -> Vec<Affine> {
        let (expressions, domain) = self.expressions_and_domain();
        let variables: Vec<_> = domain.into_iter().map(Affine::from).collect();
        AffineInclusion::new(&self.model.graph, &expressions, &self.model.parameters).forms(&variables)
    }

    /// Taylor models on the whole domain, of the same expressions as [`affine_forms`](Self::affine_forms).
    ///
    /// # Errors
    /// As for [`TaylorModel::of`].
    pub fn taylor_models(&self, order: usize) -> Result<Vec<TaylorModel>, Error> {
        let (expressions, domain) = self.expressions_and_domain();
        let variables = TaylorModel::variables_of(&domain, order)?;
        TaylorModel::run(&Evaluator::new(&self.model.graph, &expressions), &variables, &self.model.parameters)
    }
}

/// An interval, perhaps empty, all of whose numbers are values of the function.
///
/// With `Z` the result, `X` the domain and `P` the box of the function's parameters, it proves
///
/// > for every `z` in `Z` and every `p` in `P`, there is an `x` in `X` with `f(x, p) = z`.
///
/// A short search finds points `u` and `v` where the function is low and high. `Z` runs from an upper bound of
/// `f(u, P)` to a lower bound of `f(v, P)`, and a continuous function takes every value between.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn parabola(x: f64) -> f64 { x * x + x }
/// }
/// assert_eq!(ia::inner_range(Parabola, &[interval!(-1, 1)])?, interval!(-0.25, 2));
/// # Ok::<(), ia::Error>(())
/// ```
///
/// # Errors
/// If the function is not proved continuous on the domain, or a side of that is empty.
pub fn inner_range<F, const N: usize>(function: F, domain: &[Interval; N]) -> Result<Interval, Error>
where
    F: Function<N, Output = Interval>,
{
    let (mut model, results) = model_of(&function, domain)?;
    let mut extremes = Extremes::new(&mut model.graph, results[0], &model.parameters);
    if extremes.regularity(domain) < Regularity::Continuous {
        let message =
            "no inner range: the function is not proved to be defined and continuous on the whole box";
        return Err(error(ErrorKind::Unverified, message));
    }
    let bounds = extremes.bound(domain, 0.0);
    Ok(between(bounds.reaches_down_to, bounds.reaches_up_to))
}
