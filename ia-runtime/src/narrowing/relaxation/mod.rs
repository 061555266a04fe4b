//! Linear relaxations: a polytope that holds every solution in a box, and safe bounds from it.
//!
//! [`skeleton`] names each nonlinear term by a column, once. On each box, [`cuts`] ties the columns to their terms
//! by inequalities that hold at every solution. [`simplex`] proposes multipliers, and need not be right:
//! [`polytope`] makes a bound of any.

mod curve;
mod cuts;
mod padded;
mod polytope;
mod simplex;
mod skeleton;

use std::sync::Arc;

use ia_core::Interval;
use ia_core::backend::vectorized;
use ia_core::budget;
use ia_core::interval::between;
use ia_core::program::Frame;
use ia_core::tape::Machine;

use self::curve::Curve;
use self::cuts::{Cutter, Scale};
use self::simplex::{Seen, Simplex, Solved};
use self::skeleton::{Relation, Skeleton};
use crate::numbers::sides;
use crate::problems::system::System;

/// The simplex method is dense in the columns: the variables and the nonlinear terms.
const MAX_COLUMNS: usize = 600;
/// A bound is not sought once a vertex is this close to it, on a scale where the side is 2 wide.
const NEAR_BOUND: f64 = 0.04;
/// Tangents are added for at most this many rounds, as each round solves again and gains less.
const MAX_REFINEMENTS: usize = 4;
/// A round that keeps more than this share of the side's width is the last.
const STALLED: f64 = 0.9;
/// A row with a smaller multiplier hardly affects the bound, so its curve gets no further tangent.
const LEAST_MULTIPLIER: f64 = 1e-6;

/// The end of a side that is to be moved inward.
#[derive(Clone, Copy)]
enum End {
    Lower,
    Upper,
}

impl End {
    /// That end is where `sign · u` is least.
    #[inline(always)]
    fn sign(self) -> f64 {
        match self {
            Self::Lower => 1.0,
            Self::Upper => -1.0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Relaxation {
    skeleton: Arc<Skeleton>,
    curves: Vec<Curve>,
    /// One forward-backward sweep over all constraints, for the range of each form.
    ranges: Machine,
    cutter: Cutter,
    simplex: Simplex,
    /// Whether the simplex is at a vertex of the current polytope.
    is_solved: bool,
}

/// The box holds no solution.
struct Empty;

impl Relaxation {
    /// `None` if the system is too large.
    pub fn of(system: &System) -> Option<Self> {
        if system.sides.is_empty() || system.sides.len() > MAX_COLUMNS {
            return None;
        }
        let (skeleton, curves) = skeleton::lift(system, MAX_COLUMNS)?;
        let ranges = ranges_of_forms(system, &skeleton);
        let (cutter, simplex) = Default::default();
        Some(Self { skeleton: Arc::new(skeleton), curves, ranges, cutter, simplex, is_solved: false })
    }

    /// Narrows `x` to the polytope's hull, and tells whether anything is left.
    pub fn narrow(&mut self, x: &mut [Interval]) -> bool {
        self.relax(x, 0) && self.tighten(x, x.len())
    }

    /// Builds the polytope and raises the lower bound of one variable. Tells whether anything is left.
    pub fn relax(&mut self, x: &mut [Interval], variable: usize) -> bool {
        self.is_solved = false;
        budget::spend(self.ranges.cost());
        self.ranges.run(x);
        self.cutter.ranges.clear();
        self.cutter.ranges.extend(self.ranges.outputs());
        if sides::is_empty(&self.cutter.ranges) || !sides::meet(x, &self.cutter.ranges) {
            return false;
        }
        vectorized(
            #[inline(always)]
            || {
                self.cutter.build(&self.skeleton, &mut self.curves);
                self.simplex.start(&self.cutter.polytope, variable, End::Lower.sign());
            },
        );
        self.solve(x, variable).is_ok()
    }

    /// Finds a vertex and raises the variable's lower bound, or proves the polytope empty.
    fn solve(&mut self, x: &mut [Interval], variable: usize) -> Result<(), Empty> {
        let Self { simplex, cutter: Cutter { polytope, .. }, .. } = self;
        if polytope.is_empty {
            return Err(Empty);
        }
        let solved = vectorized(
            #[inline(always)]
            || simplex.make_feasible(polytope),
        );
        self.is_solved = solved == Solved::Feasible;
        match solved {
            Solved::Infeasible if polytope.is_refuted_by(&simplex.multipliers) => Err(Empty),
            Solved::Feasible => self.bound(x, variable, End::Lower, f64::NEG_INFINITY),
            Solved::Infeasible | Solved::GaveUp => Ok(()),
        }
    }

    /// After [`Self::relax`], narrows the first `count` sides by two linear programs each. Tells whether
    /// anything is left.
    pub fn tighten(&mut self, x: &mut [Interval], count: usize) -> bool {
        let near = NEAR_BOUND - 1.0;
        while self.is_solved && !budget::is_interrupted() {
            let Some((j, end)) = self.nearest_open_end(count, near) else { break };
            if self.bound(x, j, end, near).is_err() {
                return false;
            }
            self.mark_done(j, end);
        }
        true
    }

    /// Of the ends that no vertex has come `near`, the one nearest the current vertex. That takes the fewest
    /// pivots (Baharev, Achterberg and Rév, 2009).
    fn nearest_open_end(&self, count: usize, near: f64) -> Option<(usize, End)> {
        let (mut nearest, mut least_value) = (None, f64::INFINITY);
        for j in (0..count).filter(|&j| self.cutter.scales[j].radius > 0.0) {
            let Seen { least, most } = self.simplex.seen[j];
            for (end, best) in [(End::Lower, least), (End::Upper, -most)] {
                let value = end.sign() * self.simplex.values[j];
                if best > near && value < least_value {
                    least_value = value;
                    nearest = Some((j, end));
                }
            }
        }
        nearest
    }

    /// Counts an end as reached by a vertex, so that it is not sought again.
    fn mark_done(&mut self, j: usize, end: End) {
        match end {
            End::Lower => self.simplex.seen[j].least = -1.0,
            End::Upper => self.simplex.seen[j].most = 1.0,
        }
    }

    /// Moves one end of a side in to the polytope's [safe bound](polytope::Polytope::safe_bound), unless a vertex
    /// shows that to be below `useless`.
    fn bound(&mut self, x: &mut [Interval], variable: usize, end: End, useless: f64) -> Result<(), Empty> {
        let Self { simplex, cutter: Cutter { polytope, .. }, .. } = self;
        let sign = end.sign();
        let bound = vectorized(
            #[inline(always)]
            || {
                let is_useful = simplex.minimize(polytope, variable, sign, useless);
                is_useful.then(|| polytope.safe_bound(variable, sign, &simplex.multipliers))
            },
        );
        let Some(bound) = bound.filter(|&bound| bound > -1.0) else { return Ok(()) };
        self.raise(x, variable, end, bound)?;
        self.narrow_by_reduced_costs(x, bound)?;
        self.mark_done(variable, end);
        Ok(())
    }

    /// Narrows a side to where `sign · u ≥ least`, for the sign of this end.
    fn raise(&self, x: &mut [Interval], j: usize, end: End, least: f64) -> Result<(), Empty> {
        let Scale { centre, radius } = self.cutter.scales[j];
        if radius > 0.0 {
            x[j] = x[j].intersection(centre + end.sign() * radius * between(least, f64::INFINITY));
        }
        if x[j].is_empty() { Err(Empty) } else { Ok(()) }
    }

    /// Reduced-cost tightening (Ryoo and Sahinidis, 1996), with the costs of the last safe `bound`.
    ///
    /// That took each column at the end that its cost favours. At a distance `d` from there, the objective is at
    /// least `bound + |cost| · d`. It is also at most 1, which limits `d`.
    fn narrow_by_reduced_costs(&self, x: &mut [Interval], bound: f64) -> Result<(), Empty> {
        let room = (1.0 - Interval::from(bound)).sup();
        for (j, &cost) in self.cutter.polytope.reduced.iter().enumerate().take(self.skeleton.variable_count) {
            if 2.0 * cost.abs() > room && room >= 0.0 {
                let costly_end = if cost > 0.0 { End::Upper } else { End::Lower };
                self.raise(x, j, costly_end, (1.0 - Interval::from(room) / cost.abs()).inf())?;
            }
        }
        Ok(())
    }

    /// After [`Self::relax`], cuts the vertex off with tangents where it strays from a curve, and raises
    /// the bound again, for as long as that gains. Tells whether anything is left.
    pub fn refine(&mut self, x: &mut [Interval], variable: usize) -> bool {
        for _ in 0..MAX_REFINEMENTS {
            let width = sides::extent(x[variable]);
            if self.is_solved && self.add_tangents() && self.solve(x, variable).is_err() {
                return false;
            }
            if sides::extent(x[variable]) > STALLED * width {
                break;
            }
        }
        true
    }

    /// Tells whether it added any.
    fn add_tangents(&mut self) -> bool {
        let first = self.cutter.polytope.rows.len();
        for index in 0..self.simplex.multipliers.len() {
            let (row, multiplier) = self.simplex.multipliers[index];
            let source = self.cutter.polytope.rows[row].source as usize;
            let is_repeat =
                self.cutter.polytope.rows[first..].iter().any(|row| row.source as usize == source);
            if let Relation::Square([a, _]) | Relation::Curve([a, _], _) = self.skeleton.relations[source]
                && multiplier.abs() > LEAST_MULTIPLIER
                && !is_repeat
            {
                let at = self.cutter.value(a, &self.simplex.values);
                self.cutter.add_tangent(&self.skeleton, &mut self.curves, source, at);
            }
        }
        self.simplex.add_rows(&self.cutter.polytope, first);
        self.cutter.polytope.rows.len() > first || self.cutter.polytope.is_empty
    }

    /// The variables at the last vertex, if there is one.
    pub fn vertex(&self) -> Option<impl Iterator<Item = Option<f64>>> {
        let columns = self.cutter.scales.iter().zip(&self.simplex.values).take(self.skeleton.variable_count);
        self.is_solved.then(|| {
            columns.map(|(&Scale { centre, radius }, u)| (radius > 0.0).then_some(centre + radius * u))
        })
    }

    /// Adds to each variable's score what the terms that hold it cost the last bound: how far the vertex
    /// is from a term's true value, times the term's multiplier. That is shared out by `weights`.
    pub fn blame(&mut self, scores: &mut [f64], weights: &[f64]) {
        for &(row, multiplier) in self.simplex.multipliers.iter().filter(|_| self.is_solved) {
            let row = self.cutter.polytope.rows[row];
            let value = |form: usize| self.cutter.value(form, &self.simplex.values);
            let miss = match self.skeleton.relations[row.source as usize] {
                Relation::Constraint(..) => continue,
                Relation::Product([a, b, c]) => value(a) * value(b) - value(c),
                Relation::Square([a, b]) => value(a) * value(a) - value(b),
                Relation::Magnitude([a, b]) => value(a).abs() - value(b),
                Relation::Extreme([a, b, c], sign) => {
                    (sign * value(a)).max(sign * value(b)) - sign * value(c)
                }
                Relation::Curve([a, b], curve) => self.curves[curve].value(value(a)) - value(b),
            };
            let variables = &self.skeleton.variables[row.source as usize];
            let total: f64 = variables.iter().map(|&j| weights[j]).sum();
            let share = (multiplier * miss * row.scale / total).abs();
            variables.iter().filter(|_| share.is_finite()).for_each(|&j| scores[j] += share * weights[j]);
        }
    }
}

/// One forward-backward sweep over all constraints, which encloses each form at the solutions in a box.
fn ranges_of_forms(system: &System, skeleton: &Skeleton) -> Machine {
    let (mut to, mut frame) = (system.builder(), Frame::default());
    let targets: Vec<_> = system.rows.iter().map(|row| (row.expression, to.constant(row.outer))).collect();
    let narrowed = to.contract(&mut frame, &targets).nodes;
    let range = |id| narrowed.get(id).copied().unwrap_or_else(|| to.evaluate(&mut frame, *id));
    let outputs: Vec<_> = skeleton.nodes.iter().map(range).collect();
    Machine::new(&to.finish(&outputs))
}
