//! A search with whatever checkpoints and cluster it was given.

use std::time::Duration;

use ia_core::Error;

use super::checkpoint::Journal;
use super::cluster::{self, Broker, Link};
use super::snapshot;
use crate::output::Outcome;
use crate::search::attendant::{Attendant, Ending, ROUND};
use crate::search::cell::{Cell, State};
use crate::search::crew::Crew;
use crate::search::knowledge::Resumable;
use crate::search::supervisor::{SOLO, Supervisor};

/// One search, of one or more stages.
///
/// A resumed search, and each process of a cluster, must ask for the same stages in the same order.
pub(crate) struct Run<'a> {
    pub supervisor: Supervisor<'a>,
    pub journal: Option<Journal<'a>>,
    pub link: Option<&'a dyn Link>,
}

impl Run<'_> {
    /// Does the work that comes before a stage, unless the budget ends first on any process.
    pub fn prepare<R>(&self, work: impl FnOnce() -> R) -> Result<R, Outcome> {
        let prepared = self.supervisor.allowance.alarm.attempt(work).map_err(Outcome::of);
        let own_stop = prepared.as_ref().err().copied();
        match self.link.and_then(|link| cluster::first_stop(link, own_stop)) {
            Some(stop) => Err(stop),
            None => prepared,
        }
    }

    /// Explores until no box is pending, or else returns why it stopped. `label` names the stage in a checkpoint.
    pub fn stage<E: Resumable>(&mut self, label: &str, explorer: &mut E, state: &mut State) -> Ending {
        if let Some(link) = self.link.filter(|link| link.rank() > 0) {
            return self.supervisor.with_crew(explorer, state, |supervisor, crew, _| {
                cluster::serve(link, crew, &supervisor.allowance)
            });
        }
        let mut keeper = Keeper { label, journal: self.journal.as_mut(), broker: self.link.map(Broker::new) };
        self.supervisor.run(explorer, state, &mut keeper)
    }

    /// Ends the search, and writes its last checkpoint.
    pub fn finish(&mut self) {
        if let Some(journal) = &mut self.journal {
            journal.finish();
        }
    }
}

/// Attends a stage on the process that holds the queue.
struct Keeper<'s, 'a> {
    label: &'s str,
    journal: Option<&'s mut Journal<'a>>,
    broker: Option<Broker<'a>>,
}

impl<E: Resumable> Attendant<E> for Keeper<'_, '_> {
    fn begin(&mut self, crew: &mut Crew<E>, fresh: State) -> Result<(), Error> {
        let saved = match &mut self.journal {
            Some(journal) => journal.next_stage(self.label)?,
            None => None,
        };
        match saved {
            Some(saved) => crew.nodes = snapshot::restore(&saved, crew)?,
            None => crew.receive(fresh),
        }
        Ok(())
    }

    fn exchange(&mut self, crew: &mut Crew<E>, stop: Option<Outcome>) -> Ending {
        match &mut self.broker {
            Some(broker) => broker.exchange(crew, stop),
            None => Ok(stop),
        }
    }

    fn lent<'a>(&'a self) -> impl Iterator<Item = &'a Cell>
    where
        E: 'a,
    {
        self.broker.iter().flat_map(Broker::lent)
    }

    fn pause(&mut self, crew: &Crew<E>) -> Duration {
        let mut length = ROUND;
        if let Some(journal) = &mut self.journal {
            let lent = self.broker.iter().flat_map(Broker::lent);
            journal.save_if_due(|| snapshot::take(crew, crew.cells().chain(lent)));
            length = journal.every().clamp(SOLO, ROUND);
        }
        if self.broker.is_some() { cluster::POLL } else { length }
    }

    fn end(&mut self, crew: &Crew<E>, ending: &Ending) {
        if let Some(journal) = self.journal.as_mut().filter(|_| ending.is_ok()) {
            journal.end_stage(|| snapshot::take(crew, crew.cells()));
        }
        if let Some(broker) = self.broker.take() {
            broker.dismiss(crew, ending);
        }
    }
}
