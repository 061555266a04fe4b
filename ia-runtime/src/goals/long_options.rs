//! The options of a search that runs for long: checkpoints and a cluster.

use std::path::PathBuf;
use std::time::Duration;

use ia_core::Error;

use super::builder::Search;
#[cfg(feature = "mpi")]
use crate::long_runs::cluster::{Cluster, Link};

impl<'a, Goal> Search<'a, Goal> {
    /// Saves the search in this file: at its start, at intervals, and when it ends or stops.
    ///
    /// Each write replaces the file atomically. The file must not exist yet, unless the search also
    /// resumes from it.
    pub fn checkpoint(self, path: impl Into<PathBuf>) -> Self {
        self.with(|settings| settings.checkpoints.write = Some(path.into()))
    }

    /// The time between checkpoints; by default a minute.
    pub fn checkpoint_every(self, interval: Duration) -> Self {
        self.with(|settings| settings.checkpoints.every = Some(interval))
    }

    /// Goes on from a checkpoint of the same problem with the same tolerances. Threads, processes and
    /// budgets may differ; the node count goes on from the saved one.
    pub fn resume(self, path: impl Into<PathBuf>) -> Self {
        self.with(|settings| settings.checkpoints.resume = Some(path.into()))
    }

    /// Is told of each checkpoint that could not be written, as on a full disk. The search goes on, and the
    /// last good checkpoint stays. By default the message goes to standard error.
    pub fn on_checkpoint_error(mut self, warn: impl FnMut(&Error) + 'a) -> Self {
        self.warn = Some(Box::new(warn));
        self
    }
}

#[cfg(feature = "mpi")]
impl<'a, Goal> Search<'a, Goal> {
    /// Shares the search among the processes of a cluster, each with its own threads.
    pub fn cluster(mut self, cluster: &'a Cluster) -> Self {
        self.link = Some(cluster as &dyn Link).filter(|link| link.size() > 1);
        self
    }
}
