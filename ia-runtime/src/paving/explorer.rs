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
    /// Whether boundary boxes are separated once more before they are recorded.
    is_thorough: bool,
    boxes: Boxes,
    boundary: Boxes,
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
        let (boxes, boundary, halves, piece, known) = Default::default();
        Self {
            is_thorough: divider.repays_repeating(),
            divider,
            splitter,
            domain,
            boxes,
            boundary,
            halves,
            piece,
            known,
        }
    }

    fn separate(&mut self) {
        let share = |(&side, &whole): (&Interval, &Interval)| extent(side) / extent(whole).max(1e-300);
        let resolution = self.boxes.get(0).iter().zip(&self.domain).map(share).fold(0.0, f64::max);
        self.divider.divide(&self.boxes, resolution, &mut self.halves);
    }

    /// Records what the last separation decided of a lane's box. Tells whether any of it is left in `x`.
    fn settle(&mut self, lane: usize, x: &mut [Interval], findings: &mut Findings) -> bool {
        let [inside, outside] = self.halves.each_ref().map(|half| half.get(lane));
        if sides::is_empty(outside) {
            findings.push(Status::Inner, x);
            return false;
        }
        peel(x, inside, Status::Outside, &mut self.piece, findings)
            && peel(x, outside, Status::Inner, &mut self.piece, findings)
    }
}

impl Explorer for Paver {
    const BATCH: usize = LANES;

    fn knowledge(&self) -> &Knowledge {
        &self.known
    }

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        let mut boundary = std::mem::take(&mut self.boundary);
        boundary.clear(self.domain.len());
        self.boxes.clear(self.domain.len());
        cells.iter().for_each(|cell| self.boxes.sides.extend(&cell.bounds));
        self.separate();
        for (lane, (cell, split)) in cells.iter_mut().zip(splits).enumerate() {
            if self.settle(lane, &mut cell.bounds, findings) {
                self.splitter.score(cell, None);
                *split = self.splitter.split(cell);
                if split.is_none() {
                    boundary.sides.extend(&cell.bounds);
                }
            }
        }
        if self.is_thorough && boundary.len() > 0 {
            self.boxes.copy(&boundary);
            self.separate();
        }
        for (lane, x) in boundary.iter_mut().enumerate() {
            if !self.is_thorough || self.settle(lane, x, findings) {
                findings.push(Status::Boundary, x);
            }
        }
        self.boundary = boundary;
    }
}
