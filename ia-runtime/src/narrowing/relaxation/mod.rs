//! Linear relaxations: a polytope that holds every solution in a box, and safe bounds from it.

mod cuts;
mod polytope;
mod simplex;
mod skeleton;

use std::sync::Arc;

use ia_core::Interval;
use ia_core::backend::{Batch, Slot, vectorized};
use ia_core::budget;
use ia_core::interval::between;
use ia_core::program::Frame;
use ia_core::tape::Machine;

use self::cuts::Cutter;
use self::simplex::{Simplex, Solved};
use self::skeleton::{Curve, Relation, Skeleton};
use crate::numbers::sides;
use crate::problems::system::System;

/// The simplex method is dense in the columns: the variables and the nonlinear terms.
const MAX_COLUMNS: usize = 600;
/// A bound is not sought once a vertex is this close to it, on a scale where the side is 2 wide.
const NEAR_BOUND: f64 = 0.04;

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
        let (mut to, mut frame) = (system.builder(), Frame::default());
        let targets: Vec<_> =
            system.rows.iter().map(|row| (row.expression, to.constant(row.outer))).collect();
        let narrowed = to.contract(&mut frame, &targets).nodes;
        let range = |id| narrowed.get(id).copied().unwrap_or_else(|| to.evaluate(&mut frame, *id));
        let outputs: Vec<_> = skeleton.nodes.iter().map(range).collect();
        let ranges = Machine::new(&to.finish(&outputs));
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
                self.simplex.start(&self.cutter.polytope, variable, 1.0);
            },
        );
        self.solve(x, variable).is_ok()
    }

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
            Solved::Infeasible if polytope.safe_bound(0, 0.0, &simplex.multipliers) > 0.0 => Err(Empty),
            Solved::Feasible => self.bound(x, variable, 1.0, f64::NEG_INFINITY),
            _ => Ok(()),
        }
    }

    /// After [`Self::relax`], narrows the first `count` sides by two linear programs each. Tells whether
    /// anything is left.
    pub fn tighten(&mut self, x: &mut [Interval], count: usize) -> bool {
        let near = NEAR_BOUND - 1.0;
        while self.is_solved && !budget::is_interrupted() {
            // The nearest bound takes the fewest pivots (Baharev, Achterberg and Rév, 2009).
            let mut next = (f64::INFINITY, None);
            for j in (0..count).filter(|&j| self.cutter.scales[j].1 > 0.0) {
                let (least, most) = self.simplex.seen[j];
                for (sign, best) in [(1.0, least), (-1.0, -most)] {
                    if best > near && sign * self.simplex.values[j] < next.0 {
                        next = (sign * self.simplex.values[j], Some((j, sign)));
                    }
                }
            }
            let (_, Some((j, sign))) = next else { break };
            if self.bound(x, j, sign, near).is_err() {
                return false;
            }
            self.mark_done(j, sign);
        }
        true
    }

    fn mark_done(&mut self, j: usize, sign: f64) {
        let seen = &mut self.simplex.seen[j];
        *if sign > 0.0 { &mut seen.0 } else { &mut seen.1 } = -sign;
    }

    /// Minimises `sign · x[variable]`, and narrows that side and, by their reduced costs, the others.
    fn bound(&mut self, x: &mut [Interval], variable: usize, sign: f64, useless: f64) -> Result<(), Empty> {
        let Self { simplex, cutter: Cutter { polytope, scales, .. }, .. } = self;
        let bound = vectorized(
            #[inline(always)]
            || {
                let is_useful = simplex.minimize(polytope, variable, sign, useless);
                is_useful.then(|| polytope.safe_bound(variable, sign, &simplex.multipliers))
            },
        );
        let Some(bound) = bound.filter(|&bound| bound > -1.0) else { return Ok(()) };
        let mut raise = |j: usize, sign: f64, least: f64| {
            let (centre, radius) = scales[j];
            if radius > 0.0 {
                x[j] = x[j].intersection(centre + sign * radius * between(least, f64::INFINITY));
            }
            if x[j].is_empty() { Err(Empty) } else { Ok(()) }
        };
        raise(variable, sign, bound)?;
        // The objective is at most 1, so no column can stray far from the end that its cost favours.
        let room = (1.0 - Interval::from(bound)).sup();
        for (j, &cost) in polytope.reduced.iter().enumerate().take(self.skeleton.variable_count) {
            if 2.0 * cost.abs() > room && room >= 0.0 {
                raise(j, -cost.signum(), (1.0 - Interval::from(room) / cost.abs()).inf())?;
            }
        }
        self.mark_done(variable, sign);
        Ok(())
    }

    /// After [`Self::relax`], cuts the vertex off with tangents where it strays from a curve, and raises
    /// the bound again, for as long as that gains. Tells whether anything is left.
    pub fn refine(&mut self, x: &mut [Interval], variable: usize) -> bool {
        for _ in 0..4 {
            let width = sides::extent(x[variable]);
            if self.is_solved && self.add_tangents() && self.solve(x, variable).is_err() {
                return false;
            }
            if sides::extent(x[variable]) > 0.9 * width {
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
                && multiplier.abs() > 1e-6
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
        self.is_solved
            .then(|| columns.map(|(&(centre, radius), u)| (radius > 0.0).then_some(centre + radius * u)))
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
                Relation::Curve([a, b], curve) => {
                    let machine = &mut self.curves[curve].machine;
                    machine.run_lanes(&[Batch::splat(value(a).into())], 1);
                    machine.output(0).lane(0).mid() - value(b)
                }
            };
            let variables = &self.skeleton.variables[row.source as usize];
            let total: f64 = variables.iter().map(|&j| weights[j]).sum();
            let share = (multiplier * miss * row.scale / total).abs();
            variables.iter().filter(|_| share.is_finite()).for_each(|&j| scores[j] += share * weights[j]);
        }
    }
}
