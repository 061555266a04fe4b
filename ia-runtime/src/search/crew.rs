//! The threads of one process, and the boxes that they hold between rounds.

use std::collections::BinaryHeap;
use std::panic::resume_unwind;
use std::time::Instant;

use ia_core::Error;

use super::cell::{Record, State};
use super::engine::{Allowance, CellOf, Explorer, FindingsOf};
use super::worker::{Round, Worker};
use crate::output::Outcome;

pub(crate) struct Crew<'e, E: Explorer> {
    pub explorer: &'e mut E,
    pub findings: FindingsOf<E>,
    pub nodes: u64,
    dimension: usize,
    queue: BinaryHeap<CellOf<E>>,
    own: Worker<E::Bounds>,
    helpers: Vec<(Worker<E::Bounds>, E)>,
}

impl<'e, E: Explorer> Crew<'e, E> {
    pub fn new(explorer: &'e mut E, dimension: usize, nodes: u64) -> Self {
        let (findings, queue, own, helpers) = Default::default();
        Self { explorer, findings, nodes, dimension, queue, own, helpers }
    }

    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// From now on, works on this many threads.
    pub fn grow(&mut self, threads: usize) {
        while self.helpers.len() + 1 < threads
            && let Some(explorer) = self.explorer.fork()
        {
            self.helpers.push((Worker::default(), explorer));
        }
    }

    pub fn receive(&mut self, mut state: State<E::Bounds>) {
        self.queue.extend(state.pending);
        self.findings.take_from(&mut state.findings);
    }

    /// Explores until `end`, or until no box is left. Returns a reason to stop for good, if there is one.
    pub fn round(&mut self, budget: &Allowance, end: Instant) -> Result<Option<Outcome>, Error> {
        let (queue, workers) = (std::mem::take(&mut self.queue), self.helpers.len() + 1);
        // Twice the cell, since a growing vector may be half empty, and one side more for the allocator.
        let box_bytes = 2 * size_of::<CellOf<E>>() + (self.dimension + 1) * self.explorer.bytes_in_side();
        let round = Round::new(queue, budget, self.nodes, self.findings.count(), box_bytes, workers, end);
        // This thread goes on with the same list, which then need not be copied.
        std::mem::swap(&mut self.findings, &mut self.own.findings);
        let worked = std::thread::scope(|scope| {
            let mut threads = Vec::new();
            for (worker, explorer) in &mut self.helpers {
                match std::thread::Builder::new().spawn_scoped(scope, || worker.work(explorer, &round)) {
                    Ok(thread) => threads.push(thread),
                    Err(_) => round.stop(Outcome::MemoryLimit),
                }
            }
            let own = self.own.work(self.explorer, &round);
            let others =
                threads.into_iter().map(|thread| thread.join().unwrap_or_else(|panic| resume_unwind(panic)));
            others.fold(own, Result::and)
        });
        let stop;
        (self.queue, self.nodes, stop) = round.finish();
        std::mem::swap(&mut self.findings, &mut self.own.findings);
        self.helpers.iter_mut().for_each(|(worker, _)| self.findings.take_from(&mut worker.findings));
        worked.map(|()| stop)
    }

    /// The boxes that wait.
    pub fn cells(&self) -> impl Iterator<Item = &CellOf<E>> + Clone {
        let workers = self.helpers.iter().map(|(worker, _)| worker).chain([&self.own]);
        self.queue.iter().chain(workers.flat_map(|worker| &worker.stack))
    }

    fn pool(&mut self) {
        for worker in self.helpers.iter_mut().map(|(worker, _)| worker).chain([&mut self.own]) {
            self.queue.extend(worker.stack.drain(..));
        }
    }

    /// Gives away up to `most` of the most promising boxes, and no more than one in `shares`.
    pub fn spare(&mut self, most: usize, shares: usize) -> Vec<CellOf<E>> {
        if self.queue.len() < shares {
            self.pool();
        }
        let count = most.min((self.queue.len() / shares).max(usize::from(self.queue.len() > 1)));
        std::iter::from_fn(|| self.queue.pop()).take(count).collect()
    }

    /// Takes out every box that still counts.
    pub fn take_state(&mut self) -> State<E::Bounds> {
        self.pool();
        let mut pending = std::mem::take(&mut self.queue).into_vec();
        pending.retain(|cell| !self.explorer.is_obsolete(cell));
        State { pending, findings: std::mem::take(&mut self.findings) }
    }
}
