//! What the precise searches share: the goal, the budgets, and when a box needs more bits.

use std::collections::VecDeque;

use ia_core::graph::{Graph, NodeId};
use ia_core::{Error, ErrorKind, Interval, error};
use rug::Float;

use super::PreciseInterval;
use crate::search::builder::Observer;
use crate::search::engine::Allowance;
use crate::search::{Outcome, Progress, Status};

const MAX_DIGITS: u32 = 1_000_000;

/// A number of significant digits.
#[derive(Clone, Copy)]
pub(super) struct Accuracy {
    pub digits: u32,
    /// `2^-bits` is at most half of `10^-digits`, which leaves room for printing.
    pub bits: u32,
}

impl Accuracy {
    pub fn new(digits: u32) -> Result<Self, Error> {
        if !(1..=MAX_DIGITS).contains(&digits) {
            let message = format!("the number of digits must be from 1 to {MAX_DIGITS}, but is {digits}");
            return Err(error(ErrorKind::InvalidInput, message));
        }
        Ok(Self { digits, bits: (f64::from(digits) * std::f64::consts::LOG2_10) as u32 + 2 })
    }

    /// Whether refining may stop. It leaves a margin, so that a few neighbours can still merge.
    pub fn is_narrow(self, x: &PreciseInterval) -> bool {
        let width = x.width() << (self.bits + 5);
        if x.contains(0.0) { width <= 1 } else { x.is_common() && width <= x.mig() }
    }

    /// Whether a result has the digits, or else is zero to that many places.
    pub fn suffices(self, x: &PreciseInterval) -> bool {
        if x.contains(0.0) {
            x.mag() << self.bits <= 1
        } else {
            x.is_common() && x.width() << self.bits <= x.mig()
        }
    }
}

/// A box, all of whose sides have one precision.
#[derive(Clone)]
pub(super) struct Cell<Note> {
    pub sides: Vec<PreciseInterval>,
    pub bits: u32,
    pub status: Status,
    pub note: Note,
}

impl<Note: Clone> Cell<Note> {
    pub fn is_empty(&self) -> bool {
        self.sides.iter().any(PreciseInterval::is_empty)
    }

    pub fn centre(&self) -> Vec<PreciseInterval> {
        self.sides.iter().map(PreciseInterval::centre).collect()
    }

    pub fn set_precision(&mut self, bits: u32) {
        self.bits = bits;
        self.sides.iter_mut().for_each(|side| *side = side.at(bits));
    }

    /// Whether one of these sides lost a quarter of its width.
    pub fn has_shrunk(&self, before: &[PreciseInterval], open: &[usize]) -> bool {
        open.iter().any(|&j| self.sides[j].width() < before[j].width() * 0.75)
    }

    /// Whether one of these sides is only a few steps wide.
    pub fn is_grainy(&self, open: &[usize]) -> bool {
        let is_grainy = |x: &PreciseInterval| !x.is_singleton() && x.width() << (self.bits - 8) < x.mag();
        open.iter().any(|&j| is_grainy(&self.sides[j]))
    }

    /// Splits the widest of these sides.
    pub fn bisect(&self, open: impl Iterator<Item = usize>) -> Option<[Self; 2]> {
        let j = open.max_by(|&a, &b| self.sides[a].width().total_cmp(&self.sides[b].width()))?;
        Some(self.sides[j].bisect()?.map(|half| {
            let mut cell = Self { status: Status::Undecided, ..self.clone() };
            cell.sides[j] = half;
            cell
        }))
    }
}

pub(super) fn bytes_in_interval(bits: u32) -> usize {
    2 * size_of::<Float>() + bits as usize / 4 + 32
}

/// Whether a function is nearly as wide at one point as on the whole box, so that halving gains nothing.
pub(super) fn is_noise(at_centre: &PreciseInterval, on_box: &PreciseInterval) -> bool {
    at_centre.width() > 0 && at_centre.width() * 2 >= on_box.width()
}

/// What becomes of a box after one step.
pub(super) enum Verdict<Note> {
    Drop,
    /// It is as narrow as asked, or as it can get.
    Keep,
    Again,
    /// It needs more bits, and is kept if it cannot have them.
    Raise,
    Split(Vec<Cell<Note>>),
}

/// Holds a refinement to its goal and its budgets.
pub(super) struct Refiner<'a> {
    pub accuracy: Accuracy,
    pub cap: u32,
    /// Whether a parameter has a width, which no precision removes.
    pub is_uncertain: bool,
    pub budget: Allowance,
    pub nodes: u64,
    pub observer: Option<Observer<'a>>,
    pub stop: Option<Outcome>,
}

impl Refiner<'_> {
    pub fn cell<Note>(&self, bounds: &[Interval], status: Status, note: Note) -> Cell<Note> {
        let bits = self.cap.min(if self.is_uncertain { 2 * self.accuracy.bits + 128 } else { 128 });
        Cell {
            sides: bounds.iter().map(|&side| PreciseInterval::of(side, bits)).collect(),
            bits,
            status,
            note,
        }
    }

    /// Whether a doubt, such as a singular Jacobian, may still be due to rounding. A true one stops asking
    /// for bits here.
    pub fn may_resolve(&self, bits: u32) -> bool {
        bits < self.cap.min(2 * self.accuracy.bits + 256)
    }

    pub fn is_interrupted(&mut self) -> bool {
        let alarm = &self.budget.alarm;

        self.stop = self.stop.or(alarm.stop().map(Outcome::of));
        self.stop.is_some()
    }

    /// Steps through the boxes breadth-first, and returns those that are left.
    ///
    /// A continuum of solutions would be split for ever. So the steps are limited to a few times what
    /// bisection needs to reach the digits around isolated ones, and so is the growth of the queue.
    pub fn run<Note: Clone>(
        &mut self,
        cells: Vec<Cell<Note>>,
        mut step: impl FnMut(&Self, &mut Cell<Note>) -> Verdict<Note>,
    ) -> Vec<Cell<Note>> {
        let (count, dimension) = (cells.len() as u64, cells.first().map_or(0, |cell| cell.sides.len()));
        let bisections = 8 * count.clamp(4, 16) * u64::from(self.accuracy.bits) * dimension.min(2) as u64;
        let last = self.nodes + 10_000 + 100 * count + bisections;
        let longest = 1_000 + 8 * cells.len();
        let (mut queue, mut kept) = (VecDeque::from(cells), Vec::new());
        let mut reported = std::time::Instant::now();
        while self.nodes < last && (1..=longest).contains(&queue.len()) && !self.is_interrupted() {
            let bytes = dimension * bytes_in_interval(queue[0].bits);
            let is_full = (queue.len() + kept.len()).saturating_mul(bytes) > self.budget.alarm.max_memory();
            self.stop = (self.nodes >= self.budget.max_nodes).then_some(Outcome::NodeLimit);
            self.stop = self.stop.or(is_full.then_some(Outcome::MemoryLimit));
            let Some(mut cell) = queue.pop_front_if(|_| self.stop.is_none()) else { break };
            self.nodes += 1;
            let is_bounded = cell.sides.iter().all(PreciseInterval::is_common);
            match if is_bounded { step(self, &mut cell) } else { Verdict::Keep } {
                Verdict::Drop => {}
                Verdict::Raise if cell.bits < self.cap => {
                    cell.set_precision(self.cap.min(2 * cell.bits));
                    queue.push_back(cell);
                }
                Verdict::Keep | Verdict::Raise => kept.push(cell),
                Verdict::Again => queue.push_back(cell),
                Verdict::Split(parts) => queue.extend(parts.into_iter().filter(|part| !part.is_empty())),
            }
            if let Some(observer) = self.observer.as_mut().filter(|_| reported.elapsed().as_millis() >= 100) {
                let share_done = kept.len() as f64 / (kept.len() + queue.len()).max(1) as f64;
                observer(&Progress { nodes: self.nodes, pending: queue.len(), share_done, value: None });
                reported = std::time::Instant::now();
            }
        }
        if self.stop.is_some() {
            queue
                .iter_mut()
                .filter(|cell| cell.status == Status::Undecided)
                .for_each(|cell| cell.status = Status::Pending);
        }
        kept.extend(queue);
        kept
    }
}

/// Replaces boxes that touch by their hull, which is undecided. Pending boxes are left alone.
pub(super) fn merge(cells: Vec<Cell<()>>) -> Vec<Cell<()>> {
    let (mut pending, mut cells): (Vec<_>, Vec<_>) =
        cells.into_iter().partition(|cell| cell.status == Status::Pending);
    // A hull may grow to touch a box that the sweep has left behind.
    loop {
        let count = cells.len();
        cells = merge_in_one_sweep(cells);
        if cells.len() == count {
            break;
        }
    }
    cells.append(&mut pending);
    cells.sort_by(|a, b| a.status.cmp(&b.status).then_with(|| by_position(a, b)));
    cells
}

fn merge_in_one_sweep(mut cells: Vec<Cell<()>>) -> Vec<Cell<()>> {
    let touch = |a: &Cell<()>, b: &Cell<()>| a.sides.iter().zip(&b.sides).all(|(a, b)| !a.is_disjoint(b));
    let (mut open, mut behind) = (Vec::<Cell<()>>::new(), Vec::new());
    cells.sort_by(by_position);
    for mut cell in cells {
        if let Some(front) = cell.sides.first() {
            behind.extend(open.extract_if(.., |other| other.sides[0].sup < front.inf));
        }
        while let Some(index) = open.iter().rposition(|other| touch(other, &cell)) {
            let other = open.swap_remove(index);
            cell.sides.iter_mut().zip(&other.sides).for_each(|(side, other)| *side = side.hull(other));
            (cell.bits, cell.status) = (cell.bits.max(other.bits), Status::Undecided);
        }
        open.push(cell);
    }
    behind.append(&mut open);
    behind
}

fn by_position(a: &Cell<()>, b: &Cell<()>) -> std::cmp::Ordering {
    let mut orders = a.sides.iter().zip(&b.sides).map(|(a, b)| a.inf.total_cmp(&b.inf));
    orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
}

/// The partial derivatives of `roots` by `n` variables, row after row.
pub(super) fn partials(graph: &mut Graph, roots: &[NodeId], n: usize) -> Vec<NodeId> {
    let mut entries = vec![graph.integer(0); roots.len() * n];
    for (i, row) in graph.jacobian(roots).into_iter().enumerate() {
        row.into_iter().for_each(|(j, partial)| entries[i * n + j] = partial);
    }
    entries
}
