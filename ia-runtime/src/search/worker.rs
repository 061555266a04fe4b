//! One thread's part in a round of the search.
//!
//! A depth-first worker keeps its boxes on its own stack, and gives the oldest away when another is
//! idle. A best-first worker keeps only the box that it dives into.

use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use ia_core::Error;
use ia_core::backend::check_floating_point;

use super::cell::{Bounds, Cell, Record};
use super::engine::{Allowance, Explorer};
use crate::output::Outcome;

/// What the workers of a round share.
pub(super) struct Round<'a, B> {
    queue: Mutex<BinaryHeap<Cell<B>>>,
    /// Signals a new box or the round's end.
    changed: Condvar,
    /// The workers that wait for a box. It changes only under the queue's lock.
    idle: AtomicUsize,
    workers: usize,
    is_over: AtomicBool,
    stop: OnceLock<Outcome>,
    budget: &'a Allowance,
    end: Instant,
    nodes: AtomicU64,
    queued: AtomicUsize,
    recorded: AtomicUsize,
    max_boxes: usize,
    /// Depth-first is the way out of a tight limit, so the stacks have the room that preparation has.
    max_stacked: usize,
}

impl<'a, B> Round<'a, B> {
    pub fn new(
        queue: BinaryHeap<Cell<B>>,
        budget: &'a Allowance,
        nodes: u64,
        recorded: usize,
        box_bytes: usize,
        workers: usize,
        end: Instant,
    ) -> Self {
        Self {
            queued: queue.len().into(),
            queue: queue.into(),
            changed: Condvar::new(),
            idle: 0.into(),
            workers,
            is_over: false.into(),
            stop: OnceLock::new(),
            budget,
            end: budget.alarm.deadline().map_or(end, |deadline| deadline.min(end)),
            nodes: nodes.into(),
            recorded: recorded.into(),
            max_boxes: budget.alarm.max_memory() / box_bytes,
            max_stacked: budget.alarm.memory_to_prepare() / box_bytes,
        }
    }

    /// The queue, the node count and any reason to stop.
    pub fn finish(self) -> (BinaryHeap<Cell<B>>, u64, Option<Outcome>) {
        let queue = self.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        (queue, self.nodes.into_inner(), self.stop.into_inner())
    }

    pub fn stop(&self, outcome: Outcome) {
        self.stop.get_or_init(|| outcome);
        self.end();
    }

    fn end(&self) {
        let _queue = self.lock();
        self.is_over.store(true, Relaxed);
        if self.idle.load(Relaxed) > 0 {
            self.changed.notify_all();
        }
    }

    fn lock(&self) -> MutexGuard<'_, BinaryHeap<Cell<B>>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn boxes(&self) -> usize {
        self.queued.load(Relaxed) + self.recorded.load(Relaxed)
    }

    /// Which limit is reached, if any, for a worker with this many boxes on its own stack.
    fn exhausted(&self, stacked: usize) -> Option<Outcome> {
        if let Some(stop) = self.budget.alarm.stop() {
            Some(Outcome::of(stop))
        } else if self.nodes.load(Relaxed) >= self.budget.max_nodes {
            Some(Outcome::NodeLimit)
        } else if self.boxes() > self.max_boxes || stacked * self.workers > self.max_stacked {
            Some(Outcome::MemoryLimit)
        } else {
            None
        }
    }

    /// Queues `cells`, and returns the least key that waits.
    fn share(&self, cells: impl IntoIterator<Item = Cell<B>>) -> f64 {
        let mut queue = self.lock();
        queue.extend(cells);
        self.queued.store(queue.len(), Relaxed);
        if self.idle.load(Relaxed) > 0 {
            self.changed.notify_all();
        }
        queue.peek().map_or(f64::INFINITY, |cell| cell.key)
    }

    /// The best box, waiting for one while another worker is busy. `None` ends the round.
    fn take(&self) -> Option<Cell<B>> {
        let mut queue = self.lock();
        while !self.is_over.load(Relaxed) {
            if let Some(cell) = queue.pop() {
                self.queued.store(queue.len(), Relaxed);
                return Some(cell);
            }
            if self.idle.load(Relaxed) + 1 == self.workers {
                break;
            }
            self.idle.fetch_add(1, Relaxed);
            queue = self.changed.wait(queue).unwrap_or_else(PoisonError::into_inner);
            self.idle.fetch_sub(1, Relaxed);
        }
        None
    }
}

/// Ends the round when a worker leaves it, also by a panic in a user's callback.
struct Leave<'r, 'a, B>(&'r Round<'a, B>);

impl<B> Drop for Leave<'_, '_, B> {
    fn drop(&mut self) {
        self.0.end();
    }
}

pub(super) struct Worker<B: Bounds> {
    pub stack: Vec<Cell<B>>,
    pub findings: B::Findings,
    batch: Vec<Cell<B>>,
    splits: Vec<Option<B::Split>>,
    /// Settled cells, whose allocations the next ones reuse.
    spare: Vec<Cell<B>>,
}

/// Enough for the deepest stack that is usual, and little memory beside a queue's.
const MAX_SPARE: usize = 1024;

impl<B: Bounds> Default for Worker<B> {
    fn default() -> Self {
        let (stack, findings, batch, splits, spare) = Default::default();
        Self { stack, findings, batch, splits, spare }
    }
}

impl<B: Bounds> Worker<B> {
    /// Explores until the round ends. Fails if the floating-point mode was wrong, as a user's callback can
    /// make it: then no box of this round is to be trusted.
    pub fn work<E: Explorer<Bounds = B>>(&mut self, explorer: &mut E, round: &Round<B>) -> Result<(), Error> {
        let _leave = Leave(round);
        check_floating_point()?;
        round.budget.alarm.during(|| {
            while !round.is_over.load(Relaxed) {
                if let Some(outcome) = round.exhausted(self.stack.len()).or_else(|| explorer.stop()) {
                    return round.stop(outcome);
                }

                if self.stack.is_empty() {
                    let Some(cell) = round.take() else { return };
                    self.stack.push(cell);
                }
                self.advance(explorer, round);
                if Instant::now() >= round.end {
                    return;
                }
            }
        });
        check_floating_point()
    }

    fn advance<E: Explorer<Bounds = B>>(&mut self, explorer: &mut E, round: &Round<B>) {
        let mut batch = std::mem::take(&mut self.batch);
        let allowed = round.budget.max_nodes.saturating_sub(round.nodes.load(Relaxed)).max(1);
        while batch.len() < E::BATCH
            && (batch.len() as u64) < allowed
            && let Some(cell) = self.stack.pop()
        {
            if explorer.is_obsolete(&cell) { self.retire(cell) } else { batch.push(cell) }
        }
        if !batch.is_empty() {
            let recorded = self.findings.count();
            self.splits.resize_with(batch.len(), || None);
            explorer.explore(&mut batch, &mut self.splits, &mut self.findings);
            round.nodes.fetch_add(batch.len() as u64, Relaxed);
            if self.findings.count() > recorded {
                round.recorded.fetch_add(self.findings.count() - recorded, Relaxed);
            }
        }
        for (index, cell) in batch.drain(..).enumerate().rev() {
            match self.splits[index].take() {
                Some(split) => self.divide(explorer, round, cell, split),
                None => self.retire(cell),
            }
        }
        self.batch = batch;
        if self.stack.len() > 1 && round.idle.load(Relaxed) > 0 && round.queued.load(Relaxed) == 0 {
            round.share([self.stack.remove(0)]);
        }
    }

    fn divide<E: Explorer<Bounds = B>>(
        &mut self,
        explorer: &E,
        round: &Round<B>,
        mut first: Cell<B>,
        mut split: B::Split,
    ) {
        let ((parts, variable), depth) = (B::describe(&split), first.depth + 1);
        // Tells whether the search is best-first.
        let stamp = |cell: &mut Cell<B>| {
            (cell.depth, cell.last_split) = (depth, variable);
            let key = explorer.key(cell);
            cell.key = key.unwrap_or(depth.into());
            key.is_some()
        };
        let older = self.stack.len();
        for index in (1..parts).rev() {
            let mut other = self.spare.pop().unwrap_or_default();
            first.bounds.write_part(&mut split, index, &mut other.bounds);
            stamp(&mut other);
            self.stack.push(other);
        }
        first.bounds.become_first_part(split);
        let is_best_first = stamp(&mut first);
        // Depth-first, the queue does not grow.
        if !is_best_first || round.boxes() > round.max_boxes / 2 {
            return self.stack.push(first);
        }
        let best = round.share(self.stack.drain(older..));
        if explorer.dives(&first, best) {
            self.stack.push(first);
        } else {
            round.share([first]);
        }
    }

    fn retire(&mut self, cell: Cell<B>) {
        if self.spare.len() < MAX_SPARE {
            self.spare.push(cell);
        }
    }
}
