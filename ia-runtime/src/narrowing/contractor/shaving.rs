//! Shaving: cut a side into slices, contract each, and keep the hull of what is left.
//!
//! The slices cover the box, and the inner contractor loses no solution in any, so the hull loses none. Which sides
//! are shaved, and how often, affects only the cost.

use ia_core::Interval;
use ia_core::backend::LANES;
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
    records: Vec<Record>,
}

/// A variable whose shaving gains this many halvings is shaved every time.
const WORTH_A_TURN: f64 = 0.5;

/// Any other has at least this share of the turns, so that its record can recover.
const LEAST_SHARE: f64 = 0.1;

/// The weights of the old average and the last gain. An average over about ten turns follows the search as it moves.
const OLD_WEIGHT: f64 = 0.9;
const NEW_WEIGHT: f64 = 0.1;

/// The most that one turn counts for, so that luck does not dominate. Ruling the box out counts as this much.
const MOST_GAIN: f64 = 3.0;

/// A side is shaved again if it kept at most this share of its width, up to a limit on the cost of one turn.
const AGAIN_BELOW: f64 = 0.3;
const MAX_ROUNDS: usize = 16;

/// The slices of a side this narrow, relative to its values, differ by little more than rounding.
const TOO_NARROW: f64 = 1e-12;

/// How well shaving one variable has paid.
#[derive(Clone, Copy, Debug)]
struct Record {
    /// The average gain of its last turns, in halvings.
    recent: f64,
    /// What it has earned toward its next turn, which costs one.
    credit: f64,
}

impl Record {
    /// A variable is taken to pay until it is seen not to.
    const NEW: Self = Self { recent: 1.0, credit: 0.0 };

    /// Earns credit, and spends it if that is enough for a turn and `side` can be sliced.
    fn take_turn(&mut self, method: Method, side: Interval) -> bool {
        self.credit +=
            if method == Method::Acid { (self.recent / WORTH_A_TURN).clamp(LEAST_SHARE, 1.0) } else { 1.0 };
        if self.credit < 1.0 || !side.is_common() || is_too_narrow(side) {
            self.credit = self.credit.min(1.0);
            return false;
        }
        self.credit -= 1.0;
        true
    }

    /// `gain` is `None` if the turn ruled the box out.
    fn learn(&mut self, gain: Option<f64>) {
        let gain = gain.map_or(MOST_GAIN, |gain| gain.min(MOST_GAIN));
        self.recent = OLD_WEIGHT * self.recent + NEW_WEIGHT * gain;
    }
}

fn is_too_narrow(side: Interval) -> bool {
    extent(side) <= TOO_NARROW * side.mag()
}

/// Slices of about equal width that cover a bounded side: each starts where the one before ends.
fn slice(side: Interval) -> [Interval; LANES] {
    let (inf, sup) = (side.inf(), side.sup());
    let (mut parts, mut start) = ([Interval::EMPTY; LANES], inf);
    for (lane, part) in parts.iter_mut().enumerate() {
        let share = (lane + 1) as f64 / LANES as f64;
        let end = (inf * (1.0 - share) + sup * share).clamp(start, sup);
        *part = between(start, end);
        start = end;
    }
    debug_assert_eq!(start, sup);
    parts
}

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
        self.records.resize(x.len(), Record::NEW);
        for j in 0..x.len() {
            if !self.records[j].take_turn(self.method, x[j]) {
                continue;
            }
            let gain = self.shave_while_it_shrinks(x, j);
            self.records[j].learn(gain);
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
        for _ in 0..MAX_ROUNDS {
            let width = extent(x[j]);
            gain += self.shave(x, j)?;
            if extent(x[j]) > AGAIN_BELOW * width || is_too_narrow(x[j]) {
                break;
            }
        }
        Some(gain)
    }

    /// Returns the gain in halvings, or `None` if every slice is ruled out.
    fn shave(&mut self, x: &mut [Interval], j: usize) -> Option<f64> {
        let parts = slice(x[j]);
        self.slices.spread(j, &parts);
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
        self.keep_hull(x)
    }

    /// Narrows `x` to the hull of the contracted slices.
    fn keep_hull(&mut self, x: &mut [Interval]) -> Option<f64> {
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
