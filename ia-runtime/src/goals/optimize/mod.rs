//! Global optimisation by branch and bound (Hansen and Walster, 2004), with constraints.
//!
//! A box has one more side than there are variables, for the objective's value. Bounding the objective
//! is then narrowing that side, and every contractor serves unchanged.

mod answer;
mod branch;
mod convexity;
mod explorer;
mod feasible;
mod first_order;
mod gap;
mod lagrangian;
mod local;
mod lower;
mod part;
mod point;
mod refused;
mod restore;
mod separate;
mod target;
mod upper;

use ia_core::model::{Model, Sense};
use ia_core::{Error, ErrorKind, error};

pub use self::answer::Optimum;
use self::gap::Gap;
use self::part::Part;
use super::builder::{Search, Started};
use super::undefined::undefined_part;
use crate::narrowing::Inclusion;
use crate::problems::function::{AnyFunction, Domain, model_of};
use crate::problems::problem::Problem;
use crate::problems::system::System;

/// Both tolerances, unless either is given. Other global solvers take the same.
const DEFAULT_GAP: f64 = 1e-6;

fn with_objective<F: AnyFunction>(function: F, domain: impl Domain<F>, sense: Sense) -> Result<Model, Error> {
    let (model, results) = model_of(&function, domain)?;
    let [objective] = results[..] else {
        let message = format!("an objective has one result, but this function has {}", results.len());
        return Err(error(ErrorKind::ShapeMismatch, message));
    };
    Ok(Model { objective: Some((sense, objective)), ..model })
}

/// Encloses the global minimum of `function` on `domain`, and every point that attains it.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn wells(x: f64) -> f64 { x.powi(4) - 2.0 * x * x }
/// }
/// let minimum = ia::minimize(Wells, [interval!(-9, 9)]).tolerance(1e-12).run()?;
/// assert!(minimum.value().contains(-1.0));
/// assert_eq!(minimum.minimizers().len(), 2);
/// # Ok::<(), ia::Error>(())
/// ```
pub fn minimize<'a, F: AnyFunction>(function: F, domain: impl Domain<F>) -> Search<'a, Optimum> {
    Search::new(with_objective(function, domain, Sense::Minimize))
}

/// Encloses the global maximum of `function` on `domain`, and every point that attains it.
pub fn maximize<'a, F: AnyFunction>(function: F, domain: impl Domain<F>) -> Search<'a, Optimum> {
    Search::new(with_objective(function, domain, Sense::Maximize))
}

impl Problem {
    /// Encloses the objective's global minimum or maximum, whichever the problem asks for, over the
    /// points that satisfy the constraints.
    #[doc(alias = "minimize", alias = "maximize")]
    pub fn optimize<'a>(&self) -> Search<'a, Optimum> {
        Search::new(Ok(self.model.clone()))
    }
}

impl Search<'_, Optimum> {
    /// Asks for the optimum and one feasible point near it, not for every point that attains it.
    pub fn value_only(self) -> Self {
        self.with(|settings| settings.value_only = true)
    }

    /// Solves the relaxed problem in which the sides of each equation may differ by `slack`. By default
    /// equations hold exactly. Domains, `in` and `integer` are never relaxed.
    pub fn equality_slack(self, slack: f64) -> Self {
        self.with(|settings| settings.equality_slack = slack)
    }

    /// Also bounds the objective with this inclusion function. The natural one is always used.
    pub fn evaluate_with(self, inclusion: Inclusion) -> Self {
        self.with(|settings| settings.inclusion = Some(inclusion))
    }

    /// Keeps the first 100,000 boxes explored, for [`Optimum::picture`].
    pub fn record_boxes(self) -> Self {
        self.with(|settings| settings.record_boxes = true)
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If there is no objective, the domain is empty or does not fit, or a setting makes no sense.
    pub fn run(self) -> Result<Optimum, Error> {
        let Started { mut model, names, settings, mut run } = self.start("optimize")?;
        let Some((sense, objective)) = model.objective else {
            return Err(error(ErrorKind::InvalidInput, "the problem has no objective to optimise"));
        };
        let minimand = if sense == Sense::Maximize { model.graph.neg(objective) } else { objective };
        model.objective = Some((Sense::Minimize, minimand));

        let default = if settings.tolerance.is_some() || settings.relative_tolerance.is_some() {
            0.0
        } else {
            DEFAULT_GAP
        };
        let gap = Gap {
            absolute: settings.tolerance.unwrap_or(default),
            relative: settings.relative_tolerance.unwrap_or(default),
        };

        let mut undefined = None;
        let prepared = run.prepare(|| {
            let system = System::new(&model, settings.equality_slack)?;
            undefined = undefined_part(&system, &names);
            let parts: Vec<_> = separate::parts(&system).into_iter().map(Part::new).collect();
            Ok((system, parts))
        });
        let mut summary =
            answer::Summary { gap, stop: None, sense, names, nodes: 0, undefined, settings: &settings };
        let (system, mut parts) = match prepared {
            Ok(prepared) => prepared?,
            Err(stop) => return Ok(Optimum::unexplored(model.domain(), stop, summary)),
        };

        summary.stop = part::bound_all(&mut parts, gap, sense, &settings, &mut run)?;
        if summary.stop.is_none() && !settings.value_only {
            parts.iter_mut().try_for_each(|part| part.refine_minimizers(&mut run))?;
        }
        run.finish();
        summary.nodes = run.supervisor.nodes;
        Ok(Optimum::assemble(parts, &system, summary))
    }
}
