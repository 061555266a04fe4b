//! Runs an [`Explorer`] over a queue of boxes.
//!
//! The search proceeds in rounds. Within one, workers share the queue; between two, no worker runs, and
//! the state is whole for the supervisor to report. A round's end does not change a worker's course.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::time::{Duration, Instant};

use ia_core::Interval;

use super::builder::Observer;
use super::findings::Findings;
use super::worker::{Round, Worker};
use super::{Outcome, Progress};
use crate::meter::Alarm;

/// How long a search runs alone before threads are worth starting.
const SOLO: Duration = Duration::from_millis(2);
const ROUND: Duration = Duration::from_millis(100);

/// A box that waits to be explored.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cell {
    pub bounds: Vec<Interval>,
    /// The least key leaves the shared queue first.
    pub key: f64,
    /// How many splits led to it.
    pub depth: u32,
    /// The variable of the last of them.
    pub last_split: u32,
}

impl Cell {
    pub fn root(bounds: Vec<Interval>) -> Self {
        Self { bounds, key: f64::NEG_INFINITY, depth: 0, last_split: u32::MAX }
    }
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key.total_cmp(&self.key).then(self.depth.cmp(&other.depth))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}

/// Two intervals that replace one side of a box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Split {
    pub variable: usize,
    /// The part to explore first, and the other.
    pub parts: [Interval; 2],
}

/// The part of a search that knows the problem. Each thread has a clone.
pub(crate) trait Explorer: Clone + Send {
    /// How many boxes it takes at once.
    const BATCH: usize = 1;

    /// Narrows each box and sets its split, or leaves `None` once the box is dropped or recorded.
    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings);

    /// The key of a new box, or `None` to search depth-first.
    fn key(&self, _cell: &Cell) -> Option<f64> {
        None
    }

    /// Whether to go on with a new box although the queue's least key is `best`.
    fn dives(&self, _cell: &Cell, _best: f64) -> bool {
        false
    }

    /// Whether a waiting box has since become useless.
    fn is_obsolete(&self, _cell: &Cell) -> bool {
        false
    }

    /// A reason of its own to stop the whole search.
    fn stop(&self) -> Option<Outcome> {
        None
    }

    /// A lower bound on the objective in a waiting box.
    fn bound(&self, _cell: &Cell) -> f64 {
        f64::NEG_INFINITY
    }

    /// The bounds on the optimum, given the least such bound.
    fn value(&self, _least_bound: f64) -> Option<Interval> {
        None
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    pub alarm: Alarm,
    pub threads: usize,
    pub max_nodes: u64,
    pub max_memory: usize,
}

/// Every box that is not yet ruled out.
#[derive(Debug, Default)]
pub(crate) struct State {
    pub pending: Vec<Cell>,
    pub findings: Findings,
}

impl State {
    pub fn of(domain: Vec<Interval>) -> Self {
        let is_empty = crate::sides::is_empty(&domain);
        Self {
            pending: if is_empty { Vec::new() } else { vec![Cell::root(domain)] },
            findings: Findings::default(),
        }
    }
}

/// Holds one or more searches to a budget, and reports on them.
pub(crate) struct Supervisor<'a> {
    pub budget: Budget,
    pub nodes: u64,
    observer: Option<Observer<'a>>,
    next_report: Instant,
}

impl<'a> Supervisor<'a> {
    pub fn new(budget: Budget, observer: Option<Observer<'a>>) -> Self {
        Self { budget, nodes: 0, observer, next_report: Instant::now() + ROUND }
    }

    /// Explores until no box is pending, or else returns why it stopped.
    pub fn run<E: Explorer>(&mut self, explorer: &mut E, state: &mut State) -> Option<Outcome> {
        let dimension = state.pending.first()?.bounds.len();
        let mut queue = BinaryHeap::from(std::mem::take(&mut state.pending));
        let (mut own, mut helpers) = (Worker::default(), Vec::<(Worker, E)>::new());
        let mut end = Instant::now() + SOLO;
        let stop = loop {
            let workers = || helpers.iter().map(|(worker, _)| worker).chain([&own]);
            let recorded =
                state.findings.len() + workers().map(|worker| worker.findings.len()).sum::<usize>();
            let round =
                Round::new(queue, &self.budget, self.nodes, recorded, dimension, helpers.len() + 1, end);
            std::thread::scope(|scope| {
                for (worker, explorer) in &mut helpers {
                    let thread =
                        std::thread::Builder::new().spawn_scoped(scope, || worker.work(explorer, &round));
                    if thread.is_err() {
                        round.stop(Outcome::MemoryLimit);
                    }
                }
                own.work(explorer, &round);
            });
            let stop;
            (queue, self.nodes, stop) = round.finish();
            let local =
                helpers.iter().map(|(worker, _)| worker).chain([&own]).flat_map(|worker| &worker.stack);
            if queue.is_empty() && local.clone().next().is_none() {
                break None;
            }
            if stop.is_some() {
                break stop;
            }
            self.report(explorer, queue.iter().chain(local));
            if helpers.len() + 1 < self.budget.threads {
                helpers.resize_with(self.budget.threads - 1, || (Worker::default(), explorer.clone()));
            }
            end = Instant::now() + ROUND;
        };
        state.pending = queue.into_vec();
        for mut worker in helpers.into_iter().map(|(worker, _)| worker).chain([own]) {
            state.pending.extend(worker.stack);
            state.findings.append(&mut worker.findings);
        }
        state.pending.retain(|cell| !explorer.is_obsolete(cell));
        stop.filter(|_| !state.pending.is_empty())
    }

    fn report<'c>(&mut self, explorer: &impl Explorer, cells: impl Iterator<Item = &'c Cell>) {
        let started = Instant::now();
        let Some(observer) = self.observer.as_mut().filter(|_| started >= self.next_report) else { return };
        let (mut pending, mut share, mut least) = (0, 0.0, f64::INFINITY);
        for cell in cells {
            pending += 1;
            share += f64::from_bits(1023_u64.saturating_sub(cell.depth.into()) << 52);
            least = least.min(explorer.bound(cell));
        }
        // A long queue is counted less often.
        self.next_report = started + 50 * started.elapsed();
        let share_done = (1.0 - share).max(0.0);
        observer(&Progress { nodes: self.nodes, pending, share_done, value: explorer.value(least) });
    }
}
