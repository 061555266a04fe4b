//! Makes it a compile error to optimise a `problem!` that has no objective.

use super::Optimum;
use crate::goals::builder::Search;
use crate::problems::{ConstraintProblem, Problem};

/// Implemented by nothing.
#[diagnostic::on_unimplemented(
    message = "this problem has no objective",
    label = "add `minimize …;` to the problem, or call `solve` for its solutions"
)]
pub trait HasObjective {}

macro_rules! refused {
    ($($method:ident)*) => {$(
        /// Hides the problem's own method. The lifetime puts off the bound's failure until a call.
        #[doc(hidden)]
        pub fn $method<'a>(&'a self) -> Search<'a, Optimum>
        where
            &'a Self: HasObjective,
        {
            Problem::optimize(self)
        }
    )*};
}

impl ConstraintProblem {
    refused!(minimize optimize);
}
