//! Refines boxes of any precision on the one search engine, with more bits for those that need them.

use std::marker::PhantomData;

use ia_core::Error;

use super::accuracy::Precision;
use super::cell::{Cell, bytes_in_interval};
use crate::numbers::precise::PreciseInterval;
use crate::output::{Outcome, Status};
use crate::search::attendant::Attendant;
use crate::search::cell::{self, State};
use crate::search::engine::{CellOf, Explorer};
use crate::search::supervisor::Supervisor;

/// A continuum of solutions would be split for ever. So the steps are limited to these, and to a few times what
/// bisection needs to reach the digits around isolated solutions.
const LEAST_STEPS: u64 = 10_000;
const STEPS_FOR_EACH_BOX: u64 = 100;
const STEPS_FOR_EACH_BIT: u64 = 8;

/// For that, there count as at least and at most this many solutions, in at most this many dimensions.
const SOLUTIONS_TO_BISECT: [u64; 2] = [4, 16];
const DIMENSIONS_TO_BISECT: usize = 2;

/// The queue may grow to this length, and by this factor. Around isolated solutions it hardly grows.
const LEAST_QUEUE: usize = 1_000;
const QUEUE_GROWTH: usize = 8;

/// What becomes of a box after one step.
pub(super) enum Verdict<Note> {
    /// It is proved to hold no solution.
    Drop,
    /// It is as narrow as asked, or as it can get.
    Keep,
    /// The step gained, and another may.
    Again,
    /// It needs more bits, and is kept if it cannot have them.
    Raise,
    Split(Vec<Cell<Note>>),
}

/// Holds a refinement to its goal and its budgets.
pub(super) struct Refiner<'a> {
    pub precision: Precision,
    pub supervisor: Supervisor<'a>,
    pub stop: Option<Outcome>,
}

impl Refiner<'_> {
    pub fn is_interrupted(&mut self) -> bool {
        self.stop = self.stop.or(self.supervisor.allowance.alarm.stop().map(Outcome::of));
        self.stop.is_some()
    }

    /// Steps through the boxes breadth-first, and returns those that are left.
    pub fn run<Note: Clone + Default + Send>(
        &mut self,
        cells: Vec<Cell<Note>>,
        step: impl FnMut(Precision, &mut Cell<Note>) -> Verdict<Note> + Send,
    ) -> Result<Vec<Cell<Note>>, Error> {
        let mut explorer = Refining::new(self.precision, &cells, step);
        let mut state =
            State { pending: cells.into_iter().map(cell::Cell::root).collect(), findings: Vec::new() };
        if self.stop.is_none() {
            let stop = self.supervisor.run(&mut explorer, &mut state, &mut Unattended)?;
            self.stop = stop.filter(|stop| stop.is_stopped());
        }
        let State { pending, findings: mut left } = state;
        for cell::Cell { bounds: mut cell, .. } in pending {
            if self.stop.is_some() && cell.status == Status::Undecided {
                cell.status = Status::Pending;
            }
            left.push(cell);
        }
        Ok(left)
    }
}

/// A refinement has no checkpoints and no cluster.
struct Unattended;

impl<E: Explorer> Attendant<E> for Unattended {}

struct Refining<Note, Step> {
    precision: Precision,
    step: Step,
    steps_left: u64,
    waiting: usize,
    longest_queue: usize,
    /// The most that any box has had.
    bits: u32,
    note: PhantomData<Note>,
}

impl<Note: Clone, Step: FnMut(Precision, &mut Cell<Note>) -> Verdict<Note>> Refining<Note, Step> {
    fn new(precision: Precision, cells: &[Cell<Note>], step: Step) -> Self {
        let (count, [fewest, most]) = (cells.len() as u64, SOLUTIONS_TO_BISECT);
        let dimension = cells.first().map_or(0, |cell| cell.sides.len()).min(DIMENSIONS_TO_BISECT);
        let bits_to_bisect =
            count.clamp(fewest, most) * u64::from(precision.accuracy.bits) * dimension as u64;
        Self {
            precision,
            step,
            steps_left: LEAST_STEPS + STEPS_FOR_EACH_BOX * count + STEPS_FOR_EACH_BIT * bits_to_bisect,
            waiting: cells.len(),
            longest_queue: LEAST_QUEUE + QUEUE_GROWTH * cells.len(),
            bits: cells.first().map_or(0, |cell| cell.bits),
            note: PhantomData,
        }
    }

    /// The boxes that follow this one in the queue. A finished box goes to `kept`.
    fn advance(&mut self, mut cell: Cell<Note>, kept: &mut Vec<Cell<Note>>) -> Vec<Cell<Note>> {
        let is_bounded = cell.sides.iter().all(PreciseInterval::is_common);
        match if is_bounded { (self.step)(self.precision, &mut cell) } else { Verdict::Keep } {
            Verdict::Drop => Vec::new(),
            Verdict::Raise if cell.bits < self.precision.cap => {
                cell.set_precision(self.precision.cap.min(2 * cell.bits));
                self.bits = self.bits.max(cell.bits);
                vec![cell]
            }
            Verdict::Keep | Verdict::Raise => {
                kept.push(cell);
                Vec::new()
            }
            Verdict::Again => vec![cell],
            Verdict::Split(parts) => parts.into_iter().filter(|part| !part.is_empty()).collect(),
        }
    }
}

impl<Note, Step> Explorer for Refining<Note, Step>
where
    Note: Clone + Default + Send,
    Step: FnMut(Precision, &mut Cell<Note>) -> Verdict<Note> + Send,
{
    type Bounds = Cell<Note>;

    fn explore(
        &mut self,
        cells: &mut [CellOf<Self>],
        splits: &mut [Option<Vec<Cell<Note>>>],
        kept: &mut Vec<Cell<Note>>,
    ) {
        let successors = self.advance(std::mem::take(&mut cells[0].bounds), kept);
        self.steps_left -= 1;
        self.waiting = self.waiting - 1 + successors.len();
        splits[0] = Some(successors).filter(|successors| !successors.is_empty());
    }

    /// The steps share an upper bound and caches without locks.
    fn fork(&self) -> Option<Self> {
        None
    }

    fn bytes_in_side(&self) -> usize {
        bytes_in_interval(self.bits)
    }

    fn key(&self, cell: &CellOf<Self>) -> Option<f64> {
        Some(cell.depth.into())
    }

    fn stop(&self) -> Option<Outcome> {
        (self.steps_left == 0 || self.waiting > self.longest_queue).then_some(Outcome::PrecisionLimit)
    }
}
