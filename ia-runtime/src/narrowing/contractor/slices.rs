//! The slices of one shaving step, one in each vector lane.

use ia_core::Interval;
use ia_core::backend::{Batch, LANES, Slot};

use crate::numbers::sides;

/// Copies of one box that differ in a few sides. Tracking those keeps a step cheap in a large system.
#[derive(Clone, Debug, Default)]
pub struct Slices {
    pub(super) sides: Vec<Batch>,
    /// The variables whose lanes may differ from the box.
    pub(super) touched: Marks,
    /// One bit for each lane that is not ruled out.
    pub(super) alive: u8,
    scratch: Vec<Interval>,
}

/// A set of indices, listed in the order of insertion.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    pub list: Vec<usize>,
    is_marked: Vec<bool>,
}

impl Marks {
    #[inline(always)]
    pub fn insert(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_marked[index], true) {
            self.list.push(index);
        }
    }

    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|index| self.is_marked[index] = false);
    }
}

impl Slices {
    /// Puts `x` in every lane.
    pub(super) fn load(&mut self, x: &[Interval]) {
        self.sides.clear();
        self.sides.extend(x.iter().map(|&side| Batch::splat(side)));
        self.touched.list.clear();
        sides::reset(&mut self.touched.is_marked, x.len(), false);
    }

    /// Gives each lane its own part of side `j`, and brings all lanes to life.
    pub(super) fn spread(&mut self, j: usize, parts: &[Interval; LANES]) {
        parts.iter().enumerate().for_each(|(lane, &part)| self.sides[j].set_lane(lane, part));
        self.touched.insert(j);
        self.alive = u8::MAX;
    }

    /// Narrows `x` to the hull of the lanes that are alive, and puts it in every lane again. Appends
    /// the touched sides to `narrowed`.
    pub(super) fn unite(&mut self, x: &mut [Interval], narrowed: &mut Vec<Interval>) {
        for &j in &self.touched.list {
            let lanes = (0..LANES).filter(|lane| self.alive >> lane & 1 == 1);
            let hull = lanes.fold(Interval::EMPTY, |hull, lane| hull.hull(self.sides[j].lane(lane)));
            x[j] = hull.intersection(x[j]);
            self.sides[j] = Batch::splat(x[j]);
            narrowed.push(x[j]);
        }
        ia_core::budget::spend(20 * self.touched.list.len() as u64);
        self.touched.clear();
    }

    /// Contracts one lane after another.
    pub(super) fn contract_each(&mut self, mut contract: impl FnMut(&mut [Interval])) {
        for lane in 0..LANES {
            if self.alive >> lane & 1 == 0 {
                continue;
            }
            self.scratch.clear();
            self.scratch.extend(self.sides.iter().map(|side| side.lane(lane)));
            contract(&mut self.scratch);
            if sides::is_empty(&self.scratch) {
                self.alive &= !(1 << lane);
            }
            for (j, &side) in self.scratch.iter().enumerate() {
                self.sides[j].set_lane(lane, side);
                self.touched.insert(j);
            }
        }
    }
}
