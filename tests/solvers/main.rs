//! The contractors and the searches, against known and planted answers.

mod budgets;
#[path = "../../examples/global_minimum/functions.rs"]
mod classics;
mod contractors;
mod integers;
mod optima;
mod pavings;
mod planted_optima;
mod planted_roots;
mod roots;
mod support;
