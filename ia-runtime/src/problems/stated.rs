//! What `problem!` gives.

use std::ops::Deref;

use ia_core::language::{Source, state};
use ia_core::model::Model;
use ia_core::{Error, Interval, warning};

use super::problem::{Problem, problem_of};

/// A [`Problem`] that `problem!` stated with no objective. Asking for its minimum does not compile.
#[derive(Clone, Debug)]
pub struct ConstraintProblem(Problem);

impl Deref for ConstraintProblem {
    type Target = Problem;
    fn deref(&self) -> &Problem {
        &self.0
    }
}

impl From<ConstraintProblem> for Problem {
    fn from(problem: ConstraintProblem) -> Self {
        problem.0
    }
}

/// The problem in `source`, with these values for its parameters, and the warnings that the macro gave.
pub fn problem(source: Source, parameters: &[Interval], warnings: &[&str]) -> Result<Problem, Error> {
    let model = state(&source.into(), parameters).map_err(|halt| halt.into_error("problem!"))?;
    Ok(problem_of(Model { warnings: warnings.iter().copied().map(warning).collect(), ..model }))
}

/// The same, where there is no objective.
pub fn constraint_problem(
    source: Source,
    parameters: &[Interval],
    warnings: &[&str],
) -> Result<ConstraintProblem, Error> {
    problem(source, parameters, warnings).map(ConstraintProblem)
}
