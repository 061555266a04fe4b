//! What a paving does with a batch of boxes.

use std::sync::Arc;

use ia_core::Interval;
use ia_core::backend::LANES;
use ia_core::interval::between;

use crate::search::Status;
use crate::search::bisector::Splitter;
use crate::search::engine::{Cell, Explorer, Split};
use crate::search::findings::Findings;
use crate::search::knowledge::Knowledge;
use crate::set::divider::{Boxes, Divider, Halves};
use crate::sides::{self, extent};

#[derive(Clone)]
pub(super) struct Paver {
    divider: Divider,
    splitter: Splitter,
    domain: Vec<Interval>,
    boxes: Boxes,
    halves: Halves,
    piece: Vec<Interval>,
    known: Arc<Knowledge>,
}

/// Records the part of `x` beyond `kept` with this status, and leaves the rest in `x`. Tells whether any is
/// left. Recorded boxes are closed, so they stop one double short of `kept`; thin ones are not worth keeping.
fn peel(
    x: &mut [Interval],
    kept: &[Interval],
    status: Status,
    piece: &mut Vec<Interval>,
    findings: &mut Findings,
) -> bool {
    if x.iter().zip(kept).any(|(side, kept)| side.is_disjoint(*kept)) {
        findings.push(status, x);
        return false;
    }
    for j in 0..x.len() {
        let ((low, high), least) = ((x[j].inf(), x[j].sup()), 0.02 * extent(x[j]));
        let (start, end) = (kept[j].inf().next_down(), kept[j].sup().next_up());
        for (from, to, rest) in
            [(low, start, between(start, f64::INFINITY)), (end, high, between(f64::NEG_INFINITY, end))]
        {
            if to - from > least {
                sides::copy(piece, x);
                piece[j] = between(from, to);
                findings.push(status, piece);
                x[j] = x[j].intersection(rest);
            }
        }
    }
    true
}

impl Paver {
    pub fn new(divider: Divider, splitter: Splitter, domain: Vec<Interval>) -> Self {
        let (boxes, halves, piece, known) = Default::default();
        Self { divider, splitter, domain, boxes, halves, piece, known }
    }
}

impl Explorer for Paver {
    const BATCH: usize = LANES;

    fn knowledge(&self) -> &Knowledge {
        &self.known
    }

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        self.boxes.clear(self.domain.len());
        cells.iter().for_each(|cell| self.boxes.sides.extend(&cell.bounds));
        let share = |(&side, &whole): (&Interval, &Interval)| extent(side) / extent(whole).max(1e-300);
        let resolution = self.boxes.get(0).iter().zip(&self.domain).map(share).fold(0.0, f64::max);
        self.divider.divide(&self.boxes, resolution, &mut self.halves);
        for (lane, (cell, split)) in cells.iter_mut().zip(splits).enumerate() {
            let [inside, outside] = [0, 1].map(|half| self.halves[half].get(lane));
            let x = &mut cell.bounds[..];
            if sides::is_empty(outside) {
                findings.push(Status::Inner, x);
            } else if peel(x, inside, Status::Outside, &mut self.piece, findings)
                && peel(x, outside, Status::Inner, &mut self.piece, findings)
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
