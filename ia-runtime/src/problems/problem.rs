//! A problem with named variables, however it was written down.

use std::fmt;

use ia_core::model::{Model, Sense};
use ia_core::{Interval, Warning};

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

impl Problem {
    /// Each variable's name and an enclosure of its domain, in order.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = (&str, Interval)> {
        self.model
            .variables
            .iter()
            .map(|variable| (variable.name.as_str(), self.model.outer(variable.domain)))
    }

    /// What is legal in its text, and probably not what was meant, in the order of the text.
    ///
    /// ```
    /// # use ia::Problem;
    /// let problem: Problem = "variables x, y in [0, 3]; minimize x + y;".parse()?;
    /// assert!(problem.warnings()[0].to_string().starts_with("model:1:11: only `y` gets this domain"));
    /// # Ok::<(), ia_core::Error>(())
    /// ```
    pub fn warnings(&self) -> &[Warning] {
        &self.model.warnings
    }
}

/// A summary: what it counts, and each variable's domain.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Model { variables, constraints, parameters, objective, .. } = &self.model;
        let equations = constraints.iter().filter(|constraint| constraint.range.is_point()).count();
        let integers = variables.iter().filter(|variable| variable.is_integer).count();
        let objective = match objective {
            Some((Sense::Minimize, _)) => "minimize",
            Some((Sense::Maximize, _)) => "maximize",
            None => "none",
        };
        writeln!(
            f,
            "objective: {objective}\nequations: {equations}\ninequalities: {}",
            constraints.len() - equations
        )?;
        write!(
            f,
            "interval parameters: {}\nvariables: {} ({integers} integer)",
            parameters.len(),
            variables.len()
        )?;
        let width = variables.iter().map(|variable| variable.name.chars().count()).max().unwrap_or(0);
        self.variables().try_for_each(|(name, domain)| write!(f, "\n  {name:width$} in {domain}"))
    }
}
