//! One search engine for roots, optima and pavings.
//!
//! An `Explorer` judges a box: it narrows it, and then drops it, records it or has
//! it split. The engine owns the queue, the threads, the budgets and the progress reports.

pub(crate) mod answer;
pub(crate) mod bisector;
pub(crate) mod builder;
pub(crate) mod cluster;
pub(crate) mod crew;
pub(crate) mod drawing;
pub(crate) mod engine;
pub(crate) mod export;
pub(crate) mod findings;
pub(crate) mod knowledge;
pub(crate) mod ledger;
pub(crate) mod snapshot;
pub(crate) mod supervisor;
mod worker;

pub use answer::{Outcome, Region, Status};
pub use bisector::Bisector;
pub use builder::{Order, Progress, Search};
