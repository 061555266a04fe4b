//! A dense simplex method for small polytopes with many more rows than columns.
//!
//! A vertex is where `n` constraints are tight, each in a *slot*. Only the `n × n` matrix of edge
//! directions is kept, so rows that are not tight cost one sparse product a pivot. The dual method finds
//! a first vertex; the primal method then moves among vertices as the objective changes. Nothing here
//! needs to be right: [`Polytope::safe_bound`] makes a bound of whatever multipliers come out.

use ia_core::budget;

use super::padded::{greatest, map};
use super::polytope::Polytope;
use crate::numbers::linear::dense::{CHUNK, Dense, add_scaled, update};
use crate::numbers::sides;

/// A violation, a cost or a pivot below these counts as zero. All data are scaled to about one.
const FEASIBLE: f64 = 1e-9;
const OPTIMAL: f64 = 1e-9;
const PIVOT: f64 = 1e-9;

/// The primal method computes its pivot a second time, with other roundings, so it accepts a smaller one.
const RECOMPUTED_PIVOT: f64 = 0.1 * PIVOT;

/// A smaller change to an edge is rounding noise, and skipping it keeps the edges sparse.
const NEGLIGIBLE_UPDATE: f64 = 1e-14;

/// The size of the costs that break ties: well above [`OPTIMAL`], and far below the objective's.
const PERTURBATION: f64 = 1e-7;

/// There is no rule against cycling, so the pivots are limited, in proportion to the columns.
const PIVOTS_AT_LEAST: usize = 50;
const PIVOTS_FOR_EACH_COLUMN: usize = 6;

/// The least and the greatest value of a column at the feasible vertices seen.
#[derive(Clone, Copy, Debug)]
pub(super) struct Seen {
    pub least: f64,
    pub most: f64,
}

/// A column's coefficients in one chunk of rows.
#[derive(Clone, Copy, Debug)]
struct Block {
    column: usize,
    coefficients: [f64; CHUNK],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Solved {
    Feasible,
    /// The multipliers suggest a proof that the polytope is empty.
    Infeasible,
    GaveUp,
}

/// Constraints are numbered with the columns' bounds first, and then the rows.
#[derive(Clone, Debug, Default)]
pub(super) struct Simplex {
    n: usize,
    /// `[(j, q)]`: how `u[j]` moves as slot `q`'s constraint rises by one and the others stay tight.
    edges: Dense,
    slots: Vec<usize>,
    /// The way in which each slot can leave its bound: +1, -1, or 0 for an equation.
    freedom: Vec<f64>,
    /// The value of each constraint at the vertex. The first `n` are the vertex itself.
    pub values: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// How each constraint changes along the current edge.
    rates: Vec<f64>,
    /// The entering constraint in terms of the slots.
    entering: Vec<f64>,
    costs: Vec<f64>,
    /// Estimates of the edges' squared lengths (Devex; Harris, 1973).
    lengths: Vec<f64>,
    scratch: Vec<f64>,
    /// The rows again, a chunk at a time: a block for each column that occurs in the chunk.
    blocks: Vec<Block>,
    /// Where each chunk's blocks end.
    block_ends: Vec<usize>,
    /// Each column's latest block, plus one.
    latest: Vec<usize>,
    /// Each tight row, with its multiplier.
    pub multipliers: Vec<(usize, f64)>,
    pub seen: Vec<Seen>,
}

impl Simplex {
    /// Starts at the corner of the cube that minimises `sign · u[column]`.
    #[inline(always)]
    pub fn start(&mut self, polytope: &Polytope, column: usize, sign: f64) {
        let n = polytope.columns;
        self.n = n;
        self.edges.reset(n, n);
        let stride = self.edges.stride();
        self.slots.clear();
        self.slots.extend(0..n);
        for buffer in [&mut self.freedom, &mut self.entering, &mut self.costs] {
            sides::reset(buffer, stride, 0.0);
        }
        sides::reset(&mut self.values, n, -1.0);
        sides::reset(&mut self.lower, n, -1.0);
        sides::reset(&mut self.upper, n, 1.0);
        sides::reset(&mut self.seen, n, Seen { least: 1.0, most: -1.0 });
        for j in 0..n {
            self.edges[(j, j)] = 1.0;
            self.freedom[j] = 1.0;
            // Small unequal costs keep the dual method from stalling. An odd multiplier shuffles the residues.
            self.costs[j] = PERTURBATION * (1.0 + (j * 37 % 64) as f64 / 64.0);
        }
        self.values[column] = -sign;
        self.freedom[column] = sign;
        self.costs[column] = sign;
        self.add_rows(polytope, 0);
    }

    /// Takes in the polytope's rows from `first` on. The vertex may then be infeasible.
    #[inline(always)]
    pub fn add_rows(&mut self, polytope: &Polytope, first: usize) {
        for buffer in [&mut self.values, &mut self.lower, &mut self.upper] {
            buffer.truncate(self.n + first);
        }
        for row in &polytope.rows[first..] {
            let value = polytope.entries(row).iter().map(|&(j, a)| a * self.values[j as usize]).sum();
            self.values.push(value);
            self.lower.push(row.lower);
            self.upper.push(row.upper);
        }
        self.pack_blocks(polytope, first);
        self.pad();
    }

    /// Rebuilds the blocks, from the chunk that holds row `first` on.
    #[inline(always)]
    fn pack_blocks(&mut self, polytope: &Polytope, first: usize) {
        self.block_ends.truncate(first / CHUNK);
        self.blocks.truncate(self.block_ends.last().copied().unwrap_or(0));
        sides::reset(&mut self.latest, self.n, 0);
        for chunk in polytope.rows.chunks(CHUNK).skip(first / CHUNK) {
            let start = self.blocks.len();
            for (lane, row) in chunk.iter().enumerate() {
                for &(j, coefficient) in polytope.entries(row) {
                    let latest = &mut self.latest[j as usize];
                    if *latest <= start {
                        self.blocks.push(Block { column: j as usize, coefficients: [0.0; CHUNK] });
                        *latest = self.blocks.len();
                    }
                    self.blocks[*latest - 1].coefficients[lane] = coefficient;
                }
            }
            self.block_ends.push(self.blocks.len());
        }
    }

    /// Fills the last chunk with constraints that are never tight.
    #[inline(always)]
    fn pad(&mut self) {
        let padded = (self.n + CHUNK * self.block_ends.len()).next_multiple_of(CHUNK);
        self.values.resize(padded, 0.0);
        self.lower.resize(padded, -1.0);
        self.upper.resize(padded, 1.0);
        sides::reset(&mut self.rates, padded, 0.0);
        sides::reset(&mut self.scratch, padded, 0.0);
    }

    fn pivot_limit(&self) -> usize {
        PIVOTS_AT_LEAST + PIVOTS_FOR_EACH_COLUMN * self.n
    }

    /// The dual method: makes the vertex feasible while it stays optimal for the current costs.
    #[inline(always)]
    pub fn make_feasible(&mut self, polytope: &Polytope) -> Solved {
        for _ in 0..self.pivot_limit() {
            let (constraint, violation) = self.most_violated();
            if violation <= FEASIBLE {
                return Solved::Feasible;
            }
            let way = if self.values[constraint] < self.lower[constraint] { 1.0 } else { -1.0 };
            self.express(polytope, constraint);
            let Some(slot) = self.leaving_slot(way) else {
                self.gather_refutation(constraint, way);
                return Solved::Infeasible;
            };
            let (pivot, cost) = (self.entering[slot], self.costs[slot] / self.entering[slot]);
            self.follow(slot);
            add_scaled(&mut self.values, way * violation / pivot, &self.rates);
            add_scaled(&mut self.costs, -cost, &self.entering);
            self.costs[slot] = cost;
            self.exchange(slot, constraint, way);
            if budget::is_interrupted() {
                break;
            }
        }
        Solved::GaveUp
    }

    /// The constraint that is furthest outside its bounds, and how far.
    #[inline(always)]
    fn most_violated(&mut self) -> (usize, f64) {
        map(&mut self.scratch, [&self.values, &self.lower, &self.upper], |[v, l, u]| {
            if l - v > v - u { l - v } else { v - u }
        });
        greatest(&self.scratch)
    }

    /// Harris's test: of the slots whose cost runs out nearly first, the one with the largest pivot. `None` if no
    /// slot can move the entering constraint this way.
    #[inline(always)]
    fn leaving_slot(&mut self, way: f64) -> Option<usize> {
        let inputs = [&self.entering[..], &self.freedom, &self.costs];
        let room = &mut self.scratch[..self.costs.len()];
        map(room, inputs, |[a, free, cost]| {
            let ratio = -(cost.abs() + OPTIMAL) / a.abs();
            if a * free * way > PIVOT { ratio } else { f64::NEG_INFINITY }
        });
        let (_, negated_limit) = greatest(room);
        let limit = -negated_limit;
        if limit == f64::INFINITY {
            return None;
        }
        map(room, inputs, |[a, free, cost]| {
            if (a * free * way > PIVOT) & (cost.abs() <= limit * a.abs()) { a.abs() } else { 0.0 }
        });
        let (slot, _) = greatest(room);
        Some(slot)
    }

    /// Sets the multipliers that combine the tight rows against the violated, entering constraint.
    #[inline(always)]
    fn gather_refutation(&mut self, constraint: usize, way: f64) {
        self.scratch[..self.n].iter_mut().zip(&self.entering).for_each(|(y, a)| *y = -way * a);
        self.gather_multipliers();
        self.multipliers.extend(constraint.checked_sub(self.n).map(|row| (row, way)));
    }

    /// The primal method: minimises `sign · u[column]` from a feasible vertex, or gives up once the value
    /// is below `useless`. Returns whether the multipliers are worth a bound.
    #[inline(always)]
    pub fn minimize(&mut self, polytope: &Polytope, column: usize, sign: f64, useless: f64) -> bool {
        let stride = self.costs.len();
        sides::reset(&mut self.lengths, stride, 1.0);
        for _ in 0..self.pivot_limit() {
            self.record_vertex();
            if sign * self.values[column] < useless || budget::is_interrupted() {
                return false;
            }
            let Some(slot) = self.steepest_edge(column, sign) else { break };
            let way = self.freedom[slot];
            self.follow(slot);
            let (constraint, step) = self.first_blocking(way);
            let arrival = -(way * self.rates[constraint]).signum();
            add_scaled(&mut self.values, way * step, &self.rates);
            if constraint == self.slots[slot] {
                self.freedom[slot] = -way;
                continue;
            }
            self.express(polytope, constraint);
            let pivot = self.entering[slot];
            if pivot.is_nan() || pivot.abs() < RECOMPUTED_PIVOT {
                break;
            }
            self.update_lengths(slot, pivot);
            self.exchange(slot, constraint, arrival);
        }
        map(&mut self.costs, [self.edges.row(column)], |[edge]| sign * edge);
        self.scratch[..stride].copy_from_slice(&self.costs);
        self.gather_multipliers();
        true
    }

    #[inline(always)]
    fn record_vertex(&mut self) {
        for (seen, &value) in self.seen.iter_mut().zip(&self.values) {
            seen.least = if value < seen.least { value } else { seen.least };
            seen.most = if value > seen.most { value } else { seen.most };
        }
    }

    /// The slot along whose edge `sign · u[column]` falls fastest. `None` at an optimum.
    #[inline(always)]
    fn steepest_edge(&mut self, column: usize, sign: f64) -> Option<usize> {
        let descents = &mut self.scratch[..self.costs.len()];
        map(descents, [self.edges.row(column), &self.freedom, &self.lengths], |[edge, free, length]| {
            let descent = -sign * edge * free;
            if descent > OPTIMAL { descent * descent / length } else { 0.0 }
        });
        let (slot, descent) = greatest(descents);
        (descent > 0.0).then_some(slot)
    }

    /// The Devex update, for an exchange in `slot`.
    #[inline(always)]
    fn update_lengths(&mut self, slot: usize, pivot: f64) {
        let length = self.lengths[slot] / (pivot * pivot);
        update(
            &mut self.lengths,
            &self.entering,
            |own, a| if a * a * length > own { a * a * length } else { own },
        );
        self.lengths[slot] = length.max(1.0);
    }

    /// The constraint that stops a move along the current edge, and the length of that move.
    #[inline(always)]
    fn first_blocking(&mut self, way: f64) -> (usize, f64) {
        let inputs = [&self.rates[..], &self.values, &self.lower, &self.upper];
        let room = |[rate, value, lower, upper]: [f64; 4]| {
            if way * rate > 0.0 { upper - value } else { value - lower }
        };
        map(&mut self.scratch, inputs, |row @ [rate, ..]| {
            let ratio = -(room(row) + FEASIBLE) / rate.abs();
            if rate.abs() > PIVOT { ratio } else { f64::NEG_INFINITY }
        });
        let (_, negated_limit) = greatest(&self.scratch);
        let limit = (-negated_limit).max(0.0);
        map(
            &mut self.scratch,
            inputs,
            |row @ [rate, ..]| if room(row) <= limit * rate.abs() { rate.abs() } else { 0.0 },
        );
        let (constraint, rate) = greatest(&self.scratch);
        (constraint, (room(inputs.map(|input| input[constraint])) / rate).max(0.0))
    }

    /// Reads the rows' multipliers from the slots' in `scratch`.
    #[inline(always)]
    fn gather_multipliers(&mut self) {
        self.multipliers.clear();
        for (slot, &constraint) in self.slots.iter().enumerate() {
            let multiplier = self.scratch[slot];
            if constraint >= self.n && multiplier != 0.0 {
                self.multipliers.push((constraint - self.n, multiplier));
            }
        }
    }

    /// Writes a constraint in terms of the slots.
    #[inline(always)]
    fn express(&mut self, polytope: &Polytope, constraint: usize) {
        let Some(row) = constraint.checked_sub(self.n) else {
            return self.entering.copy_from_slice(self.edges.row(constraint));
        };
        self.entering.fill(0.0);
        for &(j, coefficient) in polytope.entries(&polytope.rows[row]) {
            add_scaled(&mut self.entering, coefficient, self.edges.row(j as usize));
        }
    }

    /// Sets the rates along the edge of `slot`.
    #[inline(always)]
    fn follow(&mut self, slot: usize) {
        let (direction, rows) = self.rates.split_at_mut(self.n);
        for (j, rate) in direction.iter_mut().enumerate() {
            *rate = self.edges[(j, slot)];
        }
        let mut start = 0;
        for (rates, &end) in rows.as_chunks_mut::<CHUNK>().0.iter_mut().zip(&self.block_ends) {
            let mut sums = [0.0; CHUNK];
            for Block { column, coefficients } in &self.blocks[std::mem::replace(&mut start, end)..end] {
                let rate = direction[*column];
                for lane in 0..CHUNK {
                    sums[lane] += rate * coefficients[lane];
                }
                std::hint::black_box(());
            }
            *rates = sums;
        }
        budget::spend((150 + self.blocks.len() + 2 * self.rates.len()) as u64);
    }

    /// Puts `constraint`, which can leave its bound in the way `freedom`, in place of the slot's.
    #[inline(always)]
    fn exchange(&mut self, slot: usize, constraint: usize, freedom: f64) {
        let (scale, mut updated) = (1.0 / self.entering[slot], 0);
        for j in 0..self.n {
            let factor = self.rates[j] * scale;
            let row = self.edges.row_mut(j);
            if factor.abs() > NEGLIGIBLE_UPDATE {
                add_scaled(row, -factor, &self.entering);
                row[slot] = factor;
                updated += 1;
            } else {
                row[slot] = 0.0;
            }
        }
        self.slots[slot] = constraint;
        self.freedom[slot] =
            if self.upper[constraint] - self.lower[constraint] < FEASIBLE { 0.0 } else { freedom };
        budget::spend((updated * (2 + self.n / 6)) as u64);
    }
}
