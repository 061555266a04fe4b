//! A problem with named variables, however it was written down.

use ia_core::model::Model;

/// Variables with domains, constraints and perhaps an objective.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) model: Model,
}

/// Wraps a model. Not a method, so that it stays out of the public interface.
pub fn problem_of(model: Model) -> Problem {
    Problem { model }
}

/// The model inside a problem.
pub fn model_in(problem: &Problem) -> &Model {
    &problem.model
}
