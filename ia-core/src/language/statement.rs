//! The parts of a problem, as they are gathered.

use super::{Term, Truncations};
use crate::Interval;
use crate::graph::NodeId;
use crate::model::{Constraint, Range, Sense};

/// What has been stated so far. Each entry keeps its term, for errors.
#[derive(Default)]
pub struct Statement {
    pub variable_names: Vec<String>,
    pub domains: Vec<(Term, Range)>,
    pub parameter_names: Vec<String>,
    /// The values of all parameters, declared or yet to be. Empty at compile time.
    pub given: Vec<Interval>,
    /// The value of each declared parameter.
    pub parameters: Vec<Interval>,
    pub objective: Option<(Term, Sense, NodeId)>,
    pub constraints: Vec<(Term, Constraint)>,
    pub truncations: Truncations,
}
