//! All solutions of a system of equations and inequalities, by branch and prune.

mod answer;
mod certify;
mod conclude;
mod explorer;
mod prune;

use ia_core::Error;
use ia_core::model::{Constraint, Range};

pub use self::answer::Roots;
use self::conclude::Conclusion;
use self::explorer::RootExplorer;
use super::builder::{Order, Search, Started};
use super::undefined::undefined_part;
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::Contractor;
use crate::output::findings::Finding;
use crate::output::{Region, Status};
use crate::problems::Problem;
use crate::problems::function::{AnyFunction, Domain, model_of};
use crate::problems::system::System;
use crate::search::cell::State;

/// Finds every point of `domain` at which all results of `function` are zero.
///
/// The function may have more or fewer results than variables, and the domain may be unbounded.
///
/// ```
/// use ia::prelude::*;
///
/// interval_fn! {
///     fn crossing(x: f64, y: f64) -> [f64; 2] { [x * x + y * y - 1.0, x - y] }
/// }
/// let roots = ia::roots(Crossing, [interval!(-2, 2); 2]).run()?;
/// assert_eq!(roots.iter().filter(|root| root.is_unique()).count(), 2);
/// # Ok::<(), ia::Error>(())
/// ```
pub fn roots<'a, F: AnyFunction>(function: F, domain: impl Domain<F>) -> Search<'a, Roots> {
    Search::new(Problem::equations(function, domain).map(|problem| problem.model))
}

impl Problem {
    /// The problem of finding where all results of `function` are zero.
    ///
    /// # Errors
    /// If the domain does not fit the function, or a side of it or a parameter is empty.
    pub fn equations<F: AnyFunction>(function: F, domain: impl Domain<F>) -> Result<Self, Error> {
        let (mut model, results) = model_of(&function, domain)?;
        let range = Range::point(model.graph.integer(0));
        let equation = |expression| Constraint::within(expression, range);
        model.constraints = results.into_iter().map(equation).collect();
        Ok(Self { model })
    }

    /// Finds every point that satisfies the constraints. An objective is ignored.
    pub fn solve<'a>(&self) -> Search<'a, Roots> {
        Search::new(Ok(self.model.clone()))
    }
}

impl Search<'_, Roots> {
    /// Also stops splitting a box once each equation's range on it is at most this wide.
    pub fn residual_tolerance(self, width: f64) -> Self {
        self.with(|settings| settings.residual_tolerance = Some(width))
    }

    /// Stops at the first proved solution.
    pub fn first_solution(self) -> Self {
        self.with(|settings| settings.first_solution = true)
    }

    /// Chooses which box is explored next.
    pub fn order(self, order: Order) -> Self {
        self.with(|settings| settings.order = order)
    }

    /// Narrows each box with `contractor`, in place of the default strategy. It must keep every solution.
    /// Proofs still come from Newton's method.
    pub fn contractor(self, contractor: impl Contractor + Clone + Send + 'static) -> Self {
        self.with_contractor(contractor)
    }

    /// Also tests each box with this inclusion function. The natural one is always used.
    pub fn evaluate_with(self, inclusion: Inclusion) -> Self {
        self.with(|settings| settings.inclusion = Some(inclusion))
    }

    /// Runs the search.
    ///
    /// # Errors
    /// If the domain is empty or does not fit, or a setting makes no sense.
    pub fn run(self) -> Result<Roots, Error> {
        let Started { mut model, names, settings, mut run } = self.start("solve")?;
        model.objective = None;
        let domain = System::sides_of(&model)?.iter().map(|side| side.outer).collect::<Vec<_>>();
        let (mut state, mut undefined) = (State::of(domain.clone()), None);
        let prepared = run.prepare(|| {
            let system = System::new(&model, 0.0)?;
            undefined = undefined_part(&system, &names);
            Ok(RootExplorer::new(system, settings))
        });
        let Conclusion { findings, outcome } = match prepared {
            Ok(explorer) => {
                let mut explorer: RootExplorer = explorer?;
                let stop = run.stage("roots", &mut explorer, &mut state)?;
                Conclusion::of(&mut explorer, state.findings.to_vec(), stop, &run.supervisor.allowance.alarm)
            }
            Err(stop) => Conclusion::unexplored(stop),
        };
        run.finish();

        let pending =
            state.pending.into_iter().map(|cell| Finding { status: Status::Pending, bounds: cell.bounds });
        let region = |Finding { status, bounds }| Region { status, bounds, names: names.clone() };
        let regions = findings.into_iter().chain(pending).map(region).collect();
        Ok(Roots { regions, outcome, nodes: run.supervisor.nodes, names, domain, undefined })
    }
}
