//! What users state, and its form for the solvers. It knows nothing of how a problem is solved.

pub mod function;
pub mod generated;
mod model_file;
pub(crate) mod problem;
pub(crate) mod stated;
pub(crate) mod system;

pub use problem::{Problem, model_in, problem_of};
pub use stated::ConstraintProblem;
