//! One thread's part in a round of the search.
//!
//! A depth-first worker keeps its boxes on its own stack, and gives the oldest away when another is
//! idle. A best-first worker keeps only the box that it dives into.

use std::collections::BinaryHeap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize};
use std::sync::{Condvar, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use ia_core::backend::check_floating_point;
use ia_core::{Error, Interval};

use super::Outcome;
use super::engine::{Allowance, Cell, Explorer, Split};
use super::findings::Findings;
use crate::sides;

/// What the workers of a round share.
pub(super) struct Round<'a> {
    queue: Mutex<BinaryHeap<Cell>>,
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
}

impl<'a> Round<'a> {
    pub fn new(
        queue: BinaryHeap<Cell>,
        budget: &'a Allowance,
        nodes: u64,
        recorded: usize,
        dimension: usize,
        workers: usize,
        end: Instant,
    ) -> Self {
        // Twice the cell, since a growing vector may be half empty, and a little for the allocator.
        let box_bytes = 2 * size_of::<Cell>() + (dimension + 1) * size_of::<Interval>();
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
        }
    }

    /// The queue, the node count and any reason to stop.
    pub fn finish(self) -> (BinaryHeap<Cell>, u64, Option<Outcome>) {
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

    fn lock(&self) -> MutexGuard<'_, BinaryHeap<Cell>> {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn boxes(&self) -> usize {
        self.queued.load(Relaxed) + self.recorded.load(Relaxed)
    }

    fn exhausted(&self) -> Option<Outcome> {
        self.budget
            .alarm
            .stop()
            .map(Outcome::of)
            .or((self.nodes.load(Relaxed) >= self.budget.max_nodes).then_some(Outcome::NodeLimit))
            .or((self.boxes() > self.max_boxes).then_some(Outcome::MemoryLimit))
    }

    /// Queues `cells`, and returns the least key that waits.
    fn share(&self, cells: impl IntoIterator<Item = Cell>) -> f64 {
        let mut queue = self.lock();
        queue.extend(cells);
        self.queued.store(queue.len(), Relaxed);
        if self.idle.load(Relaxed) > 0 {
            self.changed.notify_all();
        }
        queue.peek().map_or(f64::INFINITY, |cell| cell.key)
    }

    /// The best box, waiting for one while another worker is busy. `None` ends the round.
    fn take(&self) -> Option<Cell> {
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
struct Leave<'r, 'a>(&'r Round<'a>);

impl Drop for Leave<'_, '_> {
    fn drop(&mut self) {
        self.0.end();
    }
}

#[derive(Default)]
pub(super) struct Worker {
    pub stack: Vec<Cell>,
    pub findings: Findings,
    batch: Vec<Cell>,
    splits: Vec<Option<Split>>,
    /// Settled cells, whose allocations the next ones reuse.
    spare: Vec<Cell>,
}

const MAX_SPARE: usize = 1024;

impl Worker {
    /// Explores until the round ends. Fails if the floating-point mode was wrong, as a user's callback can
    /// make it: then no box of this round is to be trusted.
    pub fn work<E: Explorer>(&mut self, explorer: &mut E, round: &Round) -> Result<(), Error> {
        let _leave = Leave(round);
        check_floating_point()?;
        round.budget.alarm.during(|| {
            while !round.is_over.load(Relaxed) {
                if let Some(outcome) = round.exhausted().or_else(|| explorer.stop()) {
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

    fn advance<E: Explorer>(&mut self, explorer: &mut E, round: &Round) {
        let mut batch = std::mem::take(&mut self.batch);
        let allowed = round.budget.max_nodes.saturating_sub(round.nodes.load(Relaxed)).max(1);
        while batch.len() < E::BATCH
            && (batch.len() as u64) < allowed
            && let Some(cell) = self.stack.pop()
        {
            if explorer.is_obsolete(&cell) { self.retire(cell) } else { batch.push(cell) }
        }
        if !batch.is_empty() {
            let recorded = self.findings.len();
            sides::reset(&mut self.splits, batch.len(), None);
            explorer.explore(&mut batch, &mut self.splits, &mut self.findings);
            round.nodes.fetch_add(batch.len() as u64, Relaxed);
            if self.findings.len() > recorded {
                round.recorded.fetch_add(self.findings.len() - recorded, Relaxed);
            }
        }
        for (index, cell) in batch.drain(..).enumerate().rev() {
            match self.splits[index] {
                Some(split) => self.divide(explorer, round, cell, split),
                None => self.retire(cell),
            }
        }
        self.batch = batch;
        if self.stack.len() > 1 && round.idle.load(Relaxed) > 0 && round.queued.load(Relaxed) == 0 {
            round.share([self.stack.remove(0)]);
        }
    }

    fn divide<E: Explorer>(&mut self, explorer: &E, round: &Round, mut first: Cell, split: Split) {
        let mut second = self.spare.pop().unwrap_or_default();
        sides::copy(&mut second.bounds, &first.bounds);
        let (depth, mut is_best_first) = (first.depth + 1, false);
        for (cell, part) in [&mut first, &mut second].into_iter().zip(split.parts) {
            (cell.bounds[split.variable], cell.depth, cell.last_split) = (part, depth, split.variable as u32);
            let key = explorer.key(cell);
            is_best_first = key.is_some();
            cell.key = key.unwrap_or(depth.into());
        }
        if !is_best_first || round.boxes() > round.max_boxes / 2 {
            return self.stack.extend([second, first]);
        }
        let best = round.share([second]);
        if explorer.dives(&first, best) {
            self.stack.push(first);
        } else {
            round.share([first]);
        }
    }

    fn retire(&mut self, cell: Cell) {
        if self.spare.len() < MAX_SPARE {
            self.spare.push(cell);
        }
    }
}
