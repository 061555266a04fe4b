//! What every layer needs: errors, warnings and budgets.

pub mod budget;
pub(crate) mod error;
pub(crate) mod warning;
