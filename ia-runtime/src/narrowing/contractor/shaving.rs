//! Shaving: cut a side into slices, contract each, and keep the hull of what is left.

use ia_core::Interval;
use ia_core::backend::{LANES, Slot};
use ia_core::budget;
use ia_core::interval::between;

use super::{Contractor, Slices};
use crate::numbers::sides::{self, extent};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    ThreeB,
    Cid,
    Acid,
}

/// Strengthens a contractor by running it on slices of the box, eight at once in vector lanes.
#[derive(Clone, Debug)]
pub struct Shaving<C> {
    pub(crate) inner: C,
    method: Method,
    slices: Slices,
    before: Vec<Interval>,
    /// Each variable's recent gain, and the credit that it has earned toward its next turn.
    records: Vec<(f64, f64)>,
}

/// A variable whose shaving gains this many halvings is shaved every time.
const WORTH_A_TURN: f64 = 0.5;

impl<C: Contractor> Shaving<C> {
    fn new(inner: C, method: Method) -> Self {
        Self { inner, method, slices: Slices::default(), before: Vec::new(), records: Vec::new() }
    }

    /// 3B (Lhomme, 1993): drops the slices at both ends of each side that `inner` rules out.
    pub fn three_b(inner: C) -> Self {
        Self::new(inner, Method::ThreeB)
    }

    /// CID (Trombettoni and Chabert, 2007): keeps the hull of the contracted slices, which also narrows
    /// the other sides.
    pub fn cid(inner: C) -> Self {
        Self::new(inner, Method::Cid)
    }

    /// Adaptive CID, after Neveu, Trombettoni and Araya (2015): learns which variables repay shaving, and
    /// shaves the others only now and then.
    pub fn acid(inner: C) -> Self {
        Self::new(inner, Method::Acid)
    }

    /// Narrows `x`, and tells whether anything is left.
    pub(crate) fn narrow(&mut self, x: &mut [Interval]) -> bool {
        self.slices.load(x);
        self.records.resize(x.len(), (1.0, 0.0));

        for j in 0..x.len() {
            let (recent, credit) = &mut self.records[j];
            *credit +=
                if self.method == Method::Acid { (*recent / WORTH_A_TURN).clamp(0.1, 1.0) } else { 1.0 };
            if *credit < 1.0 || !x[j].is_common() || extent(x[j]) <= 1e-12 * x[j].mag() {
                *credit = credit.min(1.0);
                continue;
            }
            *credit -= 1.0;
            let gain = self.shave_while_it_shrinks(x, j);
            self.records[j].0 = 0.9 * self.records[j].0 + 0.1 * gain.map_or(3.0, |gain| gain.min(3.0));
            if gain.is_none() {
                return false;
            }
            if budget::is_interrupted() {
                break;
            }
        }
        true
    }

    fn shave_while_it_shrinks(&mut self, x: &mut [Interval], j: usize) -> Option<f64> {
        let mut gain = 0.0;
        for _ in 0..16 {
            let width = extent(x[j]);
            gain += self.shave(x, j)?;
            if extent(x[j]) > 0.3 * width || extent(x[j]) <= 1e-12 * x[j].mag() {
                break;
            }
        }
        Some(gain)
    }

    fn shave(&mut self, x: &mut [Interval], j: usize) -> Option<f64> {
        let (inf, sup) = (x[j].inf(), x[j].sup());
        let (mut parts, mut start) = ([Interval::EMPTY; LANES], inf);
        for (lane, part) in parts.iter_mut().enumerate() {
            let share = (lane + 1) as f64 / LANES as f64;
            let end = (inf * (1.0 - share) + sup * share).clamp(start, sup);
            *part = between(std::mem::replace(&mut start, end), end);
            self.slices.sides[j].set_lane(lane, *part);
        }
        self.slices.touched.insert(j);
        self.slices.alive = u8::MAX;
        self.inner.contract_slices(&mut self.slices);
        if self.slices.alive == 0 {
            return None;
        }
        if self.method == Method::ThreeB {
            let (first, last) = (self.slices.alive.trailing_zeros(), self.slices.alive.ilog2());
            x[j] = parts[first as usize].hull(parts[last as usize]);
            self.slices.load(x);
            return Some(0.0);
        }
        // The gain is measured on the touched sides alone, to keep a step independent of the dimension.
        let touched = &self.slices.touched.list;
        let count = touched.len();
        self.before.clear();
        self.before.extend(touched.iter().map(|&j| x[j]));
        self.slices.unite(x, &mut self.before);
        let (before, after) = self.before.split_at(count);
        (!sides::is_empty(after)).then(|| sides::halvings(before, after))
    }
}

impl<C: Contractor> Contractor for Shaving<C> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        self.inner.contract(bounds);
        super::apply(bounds, bounds.len(), |x| self.narrow(x));
    }
}
