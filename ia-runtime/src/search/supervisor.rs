//! Runs an [`Explorer`] to its end.
//!
//! A search proceeds in rounds. Within one, the threads share a queue. Between two, none runs and the
//! state is whole, to be reported, saved, or shared with other processes. On one thread, a round's end
//! does not change the search's course.

use std::time::{Duration, Instant};

use ia_core::Error;

use super::builder::Observer;
use super::crew::Crew;
use super::engine::{Allowance, Cell, Explorer, State};
use super::{Outcome, Progress, snapshot};
use crate::checkpoint::Journal;
use crate::distributed::{self, Broker, Link};

/// How long a search runs alone before threads are worth starting.
const SOLO: Duration = Duration::from_millis(2);
const ROUND: Duration = Duration::from_millis(100);

/// Holds one search, of one or more stages, to a budget.
pub(crate) struct Supervisor<'a> {
    pub budget: Allowance,
    pub nodes: u64,
    observer: Option<Observer<'a>>,
    next_report: Instant,
    journal: Option<Journal<'a>>,
    link: Option<&'a dyn Link>,
}

impl<'a> Supervisor<'a> {
    pub fn new(
        budget: Allowance,
        observer: Option<Observer<'a>>,
        journal: Option<Journal<'a>>,
        link: Option<&'a dyn Link>,
    ) -> Self {
        Self { budget, nodes: 0, observer, next_report: Instant::now() + ROUND, journal, link }
    }

    /// Does the work that comes before a stage, unless the budget ends first on any process.
    pub fn prepare<R>(&self, work: impl FnOnce() -> R) -> Result<R, Outcome> {
        let prepared = self.budget.alarm.attempt(work).map_err(Outcome::of);
        match self.link.and_then(|link| distributed::first_stop(link, prepared.as_ref().err().copied())) {
            Some(stop) => Err(stop),
            None => prepared,
        }
    }

    /// Runs one stage: explores until no box is pending, or else returns why it stopped.
    ///
    /// A resumed search, and each process of a cluster, must ask for the same stages in the same order.
    /// `label` says in a checkpoint what this one searches.
    pub fn run<E: Explorer>(
        &mut self,
        label: &str,
        explorer: &mut E,
        state: &mut State,
    ) -> Result<Option<Outcome>, Error> {
        let Some(dimension) = state.pending.first().map(|cell| cell.bounds.len()) else { return Ok(None) };
        let mut crew = Crew::new(explorer, dimension, self.nodes);
        let stop = match self.link.filter(|link| link.rank() > 0) {
            Some(link) => distributed::serve(link, &mut crew, &self.budget)?,
            None => {
                let mut broker = self.link.map(Broker::new);
                let stop = self.lead(label, &mut crew, std::mem::take(state), &mut broker);
                broker.into_iter().for_each(|broker| broker.dismiss(&crew, &stop));
                stop?
            }
        };
        (self.nodes, *state) = (crew.nodes, crew.take_state());
        Ok(stop.filter(|_| !state.pending.is_empty()))
    }

    fn lead<E: Explorer>(
        &mut self,
        label: &str,
        crew: &mut Crew<E>,
        fresh: State,
        broker: &mut Option<Broker>,
    ) -> Result<Option<Outcome>, Error> {
        match self.journal.as_mut().map_or(Ok(None), |journal| journal.next_stage(label))? {
            Some(saved) => crew.nodes = snapshot::restore(&saved, crew)?,
            None => crew.receive(fresh),
        }
        let (mut length, mut stop) = (SOLO, None);
        loop {
            if stop.is_none() {
                stop = crew.round(&self.budget, Instant::now() + length)?;
            }
            if let Some(broker) = broker {
                stop = broker.exchange(crew, stop)?;
            }
            let lent = || broker.iter().flat_map(Broker::lent);
            if lent().next().is_none() && (stop.is_some() || crew.cells().next().is_none()) {
                if let Some(journal) = &mut self.journal {
                    journal.end_stage(|| snapshot::take(crew, crew.cells()));
                }
                return Ok(stop);
            }
            self.report(crew, crew.cells().chain(lent()));
            if let Some(journal) = &mut self.journal {
                journal.save_if_due(|| snapshot::take(crew, crew.cells().chain(lent())));
            }
            crew.grow(self.budget.threads);
            let every = self.journal.as_ref().map_or(ROUND, |journal| journal.every().clamp(SOLO, ROUND));
            length = if broker.is_some() { distributed::POLL } else { every };
        }
    }

    /// Ends the search, and writes its last checkpoint.
    pub fn finish(&mut self) {
        self.journal.iter_mut().for_each(Journal::finish);
    }

    fn report<'c, E: Explorer>(&mut self, crew: &Crew<E>, cells: impl Iterator<Item = &'c Cell>) {
        let started = Instant::now();
        let Some(observer) = self.observer.as_mut().filter(|_| started >= self.next_report) else { return };
        let (mut pending, mut share, mut least) = (0, 0.0, f64::INFINITY);
        for cell in cells {
            pending += 1;
            share += f64::from_bits(1023_u64.saturating_sub(cell.depth.into()) << 52);
            least = least.min(crew.explorer.bound(cell));
        }
        // A long queue is counted less often.
        self.next_report = started + (ROUND / 2).max(50 * started.elapsed());
        let share_done = (1.0 - share).max(0.0);
        observer(&Progress { nodes: crew.nodes, pending, share_done, value: crew.explorer.value(least) });
    }
}
