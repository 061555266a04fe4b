//! A dense simplex method for small polytopes with many more rows than columns.
//!
//! A vertex is where `n` constraints are tight, each in a *slot*. Only the `n × n` matrix of edge
//! directions is kept, so rows that are not tight cost one sparse product a pivot. The dual method finds
//! a first vertex; the primal method then moves among vertices as the objective changes. Nothing here
//! needs to be right: [`Polytope::safe_bound`] makes a bound of whatever multipliers come out.

use super::polytope::Polytope;
use crate::numbers::linear::dense::{CHUNK, Dense, add_scaled};
use crate::numbers::sides;
use ia_core::budget;

const FEASIBLE: f64 = 1e-9;
const OPTIMAL: f64 = 1e-9;
const PIVOT: f64 = 1e-9;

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
    /// The rows again, a chunk at a time: each column that occurs in the chunk, with its coefficients.
    blocks: Vec<(usize, [f64; CHUNK])>,
    /// Where each chunk's blocks end.
    block_ends: Vec<usize>,
    /// Each column's latest block, plus one.
    latest: Vec<usize>,
    pub multipliers: Vec<(usize, f64)>,
    /// The least and the greatest value of each column at the feasible vertices seen.
    pub seen: Vec<(f64, f64)>,
}

/// The index and the value of the greatest entry of a padded row.
#[inline(always)]
fn greatest(row: &[f64]) -> (usize, f64) {
    let mut lanes = [f64::NEG_INFINITY; CHUNK];
    for chunk in row.as_chunks::<CHUNK>().0 {
        for i in 0..CHUNK {
            lanes[i] = if chunk[i] > lanes[i] { chunk[i] } else { lanes[i] };
        }
        std::hint::black_box(());
    }
    let best = lanes.into_iter().fold(f64::NEG_INFINITY, |a, b| if b > a { b } else { a });
    for (index, chunk) in row.as_chunks::<CHUNK>().0.iter().enumerate() {
        let mut found = 0_u8;
        for (i, &value) in chunk.iter().enumerate() {
            found |= u8::from(value == best) << i;
        }
        if found != 0 {
            return (index * CHUNK + found.trailing_zeros() as usize, best);
        }
    }
    (0, f64::NEG_INFINITY)
}

/// Sets `out[i] = f([inputs[0][i], ...])` on padded rows.
#[inline(always)]
fn map<const K: usize>(out: &mut [f64], inputs: [&[f64]; K], f: impl Fn([f64; K]) -> f64) {
    let out = out.as_chunks_mut::<CHUNK>().0;
    let inputs = inputs.map(|input| &input.as_chunks::<CHUNK>().0[..out.len()]);
    for (index, out) in out.iter_mut().enumerate() {
        let mut chunk = [0.0; CHUNK];
        for (i, result) in chunk.iter_mut().enumerate() {
            let mut arguments = [0.0; K];
            for k in 0..K {
                arguments[k] = inputs[k][index][i];
            }
            *result = f(arguments);
        }
        *out = chunk;
        std::hint::black_box(());
    }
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
        sides::reset(&mut self.seen, n, (1.0, -1.0));
        for j in 0..n {
            // Small unequal costs keep the dual method from stalling.
            (self.edges[(j, j)], self.freedom[j], self.costs[j]) =
                (1.0, 1.0, 1e-7 * (1.0 + (j * 37 % 64) as f64 / 64.0));
        }
        (self.values[column], self.freedom[column], self.costs[column]) = (-sign, sign, sign);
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
        self.block_ends.truncate(first / CHUNK);
        self.blocks.truncate(self.block_ends.last().copied().unwrap_or(0));
        sides::reset(&mut self.latest, self.n, 0);
        for chunk in polytope.rows.chunks(CHUNK).skip(first / CHUNK) {
            let start = self.blocks.len();
            for (lane, row) in chunk.iter().enumerate() {
                for &(j, coefficient) in polytope.entries(row) {
                    let latest = &mut self.latest[j as usize];
                    if *latest <= start {
                        self.blocks.push((j as usize, [0.0; CHUNK]));
                        *latest = self.blocks.len();
                    }
                    self.blocks[*latest - 1].1[lane] = coefficient;
                }
            }
            self.block_ends.push(self.blocks.len());
        }
        let padded = (self.n + CHUNK * self.block_ends.len()).next_multiple_of(CHUNK);
        self.values.resize(padded, 0.0);
        self.lower.resize(padded, -1.0);
        self.upper.resize(padded, 1.0);
        sides::reset(&mut self.rates, padded, 0.0);
        sides::reset(&mut self.scratch, padded, 0.0);
    }

    fn pivot_limit(&self) -> usize {
        50 + 6 * self.n
    }

    /// The dual method: makes the vertex feasible while it stays optimal for the current costs.
    #[inline(always)]
    pub fn make_feasible(&mut self, polytope: &Polytope) -> Solved {
        for _ in 0..self.pivot_limit() {
            map(&mut self.scratch, [&self.values, &self.lower, &self.upper], |[v, l, u]| {
                if l - v > v - u { l - v } else { v - u }
            });
            let (constraint, violation) = greatest(&self.scratch);
            if violation <= FEASIBLE {
                return Solved::Feasible;
            }
            let way = if self.values[constraint] < self.lower[constraint] { 1.0 } else { -1.0 };
            self.express(polytope, constraint);
            // Harris's test: of the slots whose cost runs out nearly first, the one with the largest pivot.
            let (inputs, room) =
                ([&self.entering[..], &self.freedom, &self.costs], &mut self.scratch[..self.costs.len()]);
            map(room, inputs, |[a, free, cost]| {
                let ratio = -(cost.abs() + OPTIMAL) / a.abs();
                if a * free * way > PIVOT { ratio } else { f64::NEG_INFINITY }
            });
            let limit = -greatest(room).1;
            if limit == f64::INFINITY {
                self.scratch[..self.n].iter_mut().zip(&self.entering).for_each(|(y, a)| *y = -way * a);
                self.gather_multipliers();
                self.multipliers.extend(constraint.checked_sub(self.n).map(|row| (row, way)));
                return Solved::Infeasible;
            }
            map(room, inputs, |[a, free, cost]| {
                if (a * free * way > PIVOT) & (cost.abs() <= limit * a.abs()) { a.abs() } else { 0.0 }
            });
            let slot = greatest(room).0;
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

    /// The primal method: minimises `sign · u[column]` from a feasible vertex, or gives up once the value
    /// is below `useless`. Returns whether the multipliers are worth a bound.
    #[inline(always)]
    pub fn minimize(&mut self, polytope: &Polytope, column: usize, sign: f64, useless: f64) -> bool {
        let stride = self.costs.len();
        sides::reset(&mut self.lengths, stride, 1.0);
        for _ in 0..self.pivot_limit() {
            for (seen, &value) in self.seen.iter_mut().zip(&self.values) {
                *seen = (
                    if value < seen.0 { value } else { seen.0 },
                    if value > seen.1 { value } else { seen.1 },
                );
            }
            if sign * self.values[column] < useless || budget::is_interrupted() {
                return false;
            }
            map(
                &mut self.scratch[..stride],
                [self.edges.row(column), &self.freedom, &self.lengths],
                |[edge, free, length]| {
                    let descent = -sign * edge * free;
                    if descent > OPTIMAL { descent * descent / length } else { 0.0 }
                },
            );
            let (slot, descent) = greatest(&self.scratch[..stride]);
            if descent <= 0.0 {
                break;
            }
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
            if pivot.is_nan() || pivot.abs() < 0.1 * PIVOT {
                break;
            }
            let length = self.lengths[slot] / (pivot * pivot);
            crate::numbers::linear::dense::update(&mut self.lengths, &self.entering, |own, a| {
                if a * a * length > own { a * a * length } else { own }
            });
            self.lengths[slot] = length.max(1.0);
            self.exchange(slot, constraint, arrival);
        }
        map(&mut self.costs, [self.edges.row(column)], |[edge]| sign * edge);
        self.scratch[..stride].copy_from_slice(&self.costs);
        self.gather_multipliers();
        true
    }

    /// The constraint that stops a move along the current edge, and the length of that move.
    #[inline(always)]
    fn first_blocking(&mut self, way: f64) -> (usize, f64) {
        let inputs = [&self.rates[..], &self.values, &self.lower, &self.upper];
        let room = |[rate, value, lower, upper]: [f64; 4]| {
            if way * rate > 0.0 { upper - value } else { value - lower }
        };
        map(&mut self.scratch, inputs, |row| {
            let ratio = -(room(row) + FEASIBLE) / row[0].abs();
            if row[0].abs() > PIVOT { ratio } else { f64::NEG_INFINITY }
        });
        let limit = (-greatest(&self.scratch).1).max(0.0);
        map(
            &mut self.scratch,
            inputs,
            |row| if room(row) <= limit * row[0].abs() { row[0].abs() } else { 0.0 },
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
            for (j, coefficients) in &self.blocks[std::mem::replace(&mut start, end)..end] {
                let rate = direction[*j];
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
            if factor.abs() > 1e-14 {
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
