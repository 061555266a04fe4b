//! The one loop of every search. It knows no goal.
//!
//! An `Explorer` judges a box: it narrows it, and then drops it, records it or has it split. The engine owns
//! the queue, the threads, the budgets and the progress reports. An `Attendant` takes part between its rounds.

pub(crate) mod attendant;
pub(crate) mod bisector;
pub(crate) mod cell;
pub(crate) mod crew;
pub(crate) mod engine;
pub(crate) mod knowledge;
pub(crate) mod ledger;
pub(crate) mod neighbours;
mod progress;
pub(crate) mod supervisor;
mod worker;

pub use bisector::Bisector;
pub(crate) use progress::Observer;
pub use progress::Progress;
