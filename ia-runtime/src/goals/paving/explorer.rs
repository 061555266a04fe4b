//! What a paving does with a batch of boxes.

use std::sync::Arc;

use ia_core::Interval;
use ia_core::backend::LANES;
use ia_core::interval::{between, bounds};

use crate::narrowing::set::boxes::{Boxes, Divide, Halves};
use crate::narrowing::set::divider::Divider;
use crate::numbers::sides::{self, extent};
use crate::output::Status;
use crate::output::findings::Findings;
use crate::search::bisector::Splitter;
use crate::search::cell::{Cell, Split};
use crate::search::engine::Explorer;
use crate::search::knowledge::{Knowledge, Resumable};

/// The least share of a side that is worth a box of its own.
const THINNEST_PEEL: f64 = 0.02;

/// The intervals that one peeling may record: 4 MiB. Each part is a whole box, so peeling every side takes the
/// square of the dimension, and the search looks at its memory only between boxes.
const MOST_PEELED_INTERVALS: usize = 1 << 18;

#[derive(Clone)]
pub(super) struct Paver {
    divider: Divider,
    splitter: Splitter,
    domain: Vec<Interval>,
    boxes: Boxes,
    halves: Halves,
    known: Arc<Knowledge>,
}

/// Records the part of `x` beyond `kept` with this status, and leaves the rest in `x`. Tells whether any is
/// left. Recorded boxes are closed, so they stop one double short of `kept`; thin ones are not worth keeping.
fn peel(x: &mut [Interval], kept: &[Interval], status: Status, findings: &mut Findings) -> bool {
    if x.iter().zip(kept).any(|(side, kept)| side.is_disjoint(*kept)) {
        findings.push(status, x);
        return false;
    }
    let mut room = MOST_PEELED_INTERVALS;
    for j in 0..x.len() {
        if room == 0 {
            break;
        }
        let ((mut low, high), (first, last), least) =
            (bounds(x[j]), bounds(kept[j]), THINNEST_PEEL * extent(x[j]));
        if first - low > least {
            let start = first.next_down();
            findings.push_part(status, x, j, between(low, start));
            room = room.saturating_sub(x.len());
            low = start;
            x[j] = between(low, high);
        }
        if high - last > least {
            let end = last.next_up();
            findings.push_part(status, x, j, between(end, high));
            room = room.saturating_sub(x.len());
            x[j] = between(low, end);
        }
    }
    true
}

impl Paver {
    pub fn new(divider: Divider, splitter: Splitter, domain: Vec<Interval>) -> Self {
        let (boxes, halves, known) = Default::default();
        Self { divider, splitter, domain, boxes, halves, known }
    }
}

impl Resumable for Paver {
    fn knowledge(&self) -> &Knowledge {
        &self.known
    }
}

impl Explorer for Paver {
    type Bounds = Vec<Interval>;

    const BATCH: usize = LANES;

    fn fork(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        self.boxes.clear(self.domain.len());
        cells.iter().for_each(|cell| cell.bounds.iter().for_each(|&side| self.boxes.sides.push(side)));
        let share = |(&side, &whole): (&Interval, &Interval)| extent(side) / extent(whole).max(1e-300);
        let resolution = self.boxes.get(0).iter().zip(&self.domain).map(share).fold(0.0, f64::max);
        self.divider.divide(&self.boxes, resolution, &mut self.halves);
        for (lane, (cell, split)) in cells.iter_mut().zip(splits).enumerate() {
            let [inside, outside] = self.halves.both().map(|half| half.get(lane));
            let x = &mut cell.bounds[..];
            if sides::is_empty(outside) {
                findings.push(Status::Inner, x);
            } else if peel(x, inside, Status::Outside, findings) && peel(x, outside, Status::Inner, findings)
            {
                self.splitter.score(cell, None);
                *split = self.splitter.split(cell);
                if split.is_none() {
                    findings.push(Status::Boundary, &cell.bounds);
                }
            }
        }
    }
}
