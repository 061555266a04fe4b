//! Checkpoints and clusters, which plug into the search between its rounds. They know no goal.

pub(crate) mod checkpoint;
pub mod cluster;
mod run;
mod snapshot;

pub(crate) use run::Run;
