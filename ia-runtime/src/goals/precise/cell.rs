//! Boxes of any precision, as the search engine takes them.

use std::cmp::Ordering;

use rug::Float;

use crate::numbers::precise::PreciseInterval;
use crate::output::Status;
use crate::search::cell::Bounds;

/// A step has gained if it leaves less than this share of a side.
const SHRUNK: f64 = 0.75;

/// A side whose bounds differ only in this many last bits cannot be split much further.
const GRAIN_BITS: u32 = 8;

/// A box, all of whose sides have one precision, with a note of the goal's own.
#[derive(Clone)]
pub(super) struct Cell<Note> {
    pub sides: Vec<PreciseInterval>,
    pub bits: u32,
    pub status: Status,
    pub note: Note,
}

impl<Note: Default> Default for Cell<Note> {
    fn default() -> Self {
        Self { sides: Vec::new(), bits: 0, status: Status::Undecided, note: Note::default() }
    }
}

/// The parts are whole boxes, since they differ in their notes and precisions too.
impl<Note: Default + Send> Bounds for Cell<Note> {
    type Split = Vec<Self>;
    type Findings = Vec<Self>;

    fn dimension(&self) -> usize {
        self.sides.len()
    }

    fn describe(parts: &Vec<Self>) -> (usize, u32) {
        (parts.len(), 0)
    }

    fn write_part(&self, parts: &mut Vec<Self>, index: usize, part: &mut Self) {
        *part = std::mem::take(&mut parts[index]);
    }

    fn become_first_part(&mut self, mut parts: Vec<Self>) {
        *self = parts.swap_remove(0);
    }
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
        open.iter().any(|&j| self.sides[j].width() < before[j].width() * SHRUNK)
    }

    /// Whether one of these sides is only a few steps wide.
    pub fn is_grainy(&self, open: &[usize]) -> bool {
        let is_grainy =
            |x: &PreciseInterval| !x.is_singleton() && x.width() << (self.bits - GRAIN_BITS) < x.mag();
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

fn by_position(a: &Cell<()>, b: &Cell<()>) -> Ordering {
    let mut orders = a.sides.iter().zip(&b.sides).map(|(a, b)| a.inf.total_cmp(&b.inf));
    orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
}
