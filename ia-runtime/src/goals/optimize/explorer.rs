//! Hansen's loop on one box: bound below, bound above, and then drop, keep or split.
//!
//! **Theorem** (Hansen and Walster, 2004). Let `u` bound the objective at some feasible point. If each
//! box is narrowed only by tests that keep every global minimiser, and dropped only where its lower bound exceeds
//! `u`, then the boxes left hold every global minimiser, and the minimum lies between their least lower bound
//! and `u`. [`LowerBounds`] makes those tests, and [`UpperBounds`] proves `u`.

use std::sync::{Arc, Mutex};

use ia_core::interval::between;
use ia_core::model::Sense;
use ia_core::{Interval, budget};

use super::branch::{Aim, Brancher};
use super::convexity::Convexity;
use super::feasible::Prover;
use super::first_order::FirstOrder;
use super::gap::Gap;
use super::lagrangian::Lagrangian;
use super::local::LocalSearch;
use super::lower::{Hints, LowerBounds, SecondOrder};
use super::target::Target;
use super::upper::UpperBounds;
use crate::goals::builder::Settings;
use crate::narrowing::Inclusion;
use crate::narrowing::contractor::{ForwardBackward, Shaving};
use crate::narrowing::relaxation::Relaxation;
use crate::numbers::affine::AffineInclusion;
use crate::numbers::sides::extent;
use crate::output::Status;
use crate::output::findings::Findings;
use crate::problems::system::{Row, System};
use crate::search::Bisector;
use crate::search::bisector::{Splitter, Tolerance};
use crate::search::cell::{Cell, Split};
use crate::search::engine::{Explorer, Fate};
use crate::search::knowledge::{Knowledge, Resumable};
use crate::search::ledger::{Ledger, is_worth_repeating};

/// Second derivatives are dense, and are not used beyond this many variables and constraints.
const MAX_SECOND_ORDER: usize = 400;

/// The most rounds of narrowing on one box. Each must gain, so this only ends a crawl towards infinity.
const MAX_ROUNDS: usize = 50;

/// A new upper bound is worth another round if it cuts off this share of the box's values.
const WORTHWHILE_CUT: f64 = 0.1;

/// How many boxes to split in the hope of a better point, once the gap is known not to close.
const PATIENCE: u32 = 5_000;

/// The most explored boxes that are kept for a picture.
const MAX_TRACED: usize = 100_000;

/// A dive goes on while its bound is within this share of the gap from the least, and no deeper than this.
const DIVE_REACH: f64 = 0.05;
const DIVE_DEPTH: u32 = 200;

/// A few doubles, as a share of their magnitude: no side and no gap gets narrower.
const RESOLUTION: f64 = 1e-15;

/// How many times the objective's width at one point a lower bound may lack, and still be put down to rounding.
const ROUNDING_NOISE: f64 = 4.0;

/// The same with interval parameters, whose width is no noise and is approached as closely as is cheap.
const PARAMETER_NOISE: f64 = 0.01;

/// A minimiser's side is located once it is this narrow, as a share of its magnitude.
const LOCATED: f64 = 1e-10;

/// A side wider than the first share lies along a valley if the objective rises by less than the second share of
/// the tolerance across it.
const VALLEY_WIDTH: f64 = 1e-3;
const VALLEY_RISE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// A box is set aside once its lower bound meets the tolerance.
    Value,
    /// The boxes set aside are narrowed further.
    Minimizers,
}

/// How this part's value enters that of the whole problem, for reports.
#[derive(Clone, Copy)]
pub(super) struct Whole {
    /// The sum of the other parts.
    pub others: Interval,
    pub sense: Sense,
}

#[derive(Clone)]
pub(super) struct OptimumExplorer {
    pub target: Target,
    pub phase: Phase,
    pub whole: Whole,
    /// The boxes explored, if asked for.
    pub trace: Option<Arc<Mutex<Findings>>>,
    lower: LowerBounds,
    upper: UpperBounds,
    brancher: Brancher,
    /// [`ROUNDING_NOISE`] or [`PARAMETER_NOISE`].
    noise: f64,
    hopeless_splits: u32,
}

impl OptimumExplorer {
    pub fn new(system: &System, settings: &Settings) -> Self {
        let mut system = system.clone();
        let is_split = vec![true; system.sides.len()];
        let (lower, upper) = bounds_of(&mut system, settings);
        let bisector = settings.bisector.unwrap_or(Bisector::smear_sum_relative());
        let tolerance = Tolerance { absolute: 0.0, relative: RESOLUTION };
        let splitter = Splitter::new(bisector, tolerance, &system.sides, &is_split);
        let has_parameters = system.parameters.iter().any(|parameter| !parameter.is_singleton());
        Self {
            target: Target { known: Arc::default(), gap: Gap::default(), is_value_only: settings.value_only },
            phase: Phase::Value,
            whole: Whole { others: Interval::ZERO, sense: Sense::Minimize },
            trace: settings.record_boxes.then(Arc::default),
            lower,
            upper,
            brancher: Brancher { splitter, is_guided: settings.bisector.is_none() },
            noise: if has_parameters { PARAMETER_NOISE } else { ROUNDING_NOISE },
            hopeless_splits: 0,
        }
    }

    fn judge(&mut self, cell: &mut Cell) -> Fate {
        let may_hold_minimizer = self.bound_both_ways(&mut cell.bounds) && !self.is_obsolete(cell);
        match self.phase {
            _ if !may_hold_minimizer => Fate::Dropped,
            Phase::Value => self.branch_for_value(cell),
            Phase::Minimizers => self.branch_for_minimizers(cell),
        }
    }

    /// Alternates lower and upper bounds while either gains much. Tells whether anything is left of the box.
    fn bound_both_ways(&mut self, bounds: &mut [Interval]) -> bool {
        let n = bounds.len() - 1;
        self.lower.begin(bounds);
        for round in 0..MAX_ROUNDS {
            let Some(gain) = self.lower.narrow(bounds, self.target.cutoff()) else { return false };
            let cutoff = self.target.cutoff();
            let is_quick = is_worth_repeating(gain, n);
            let is_better = (round == 0 || !is_quick) && self.seek_feasible_point();
            let is_much_better =
                is_better && cutoff - self.target.cutoff() > WORTHWHILE_CUT * extent(bounds[n]);
            if !is_quick && !is_much_better {
                break;
            }
        }
        true
    }

    fn seek_feasible_point(&mut self) -> bool {
        let convexity = self.lower.second_order.as_mut().map(|parts| &mut parts.convexity);
        self.upper.improve(&self.lower.hints.guess, &self.target, convexity)
    }

    /// Splits the box unless its bound meets the tolerance, or cannot be raised.
    fn branch_for_value(&mut self, cell: &Cell) -> Fate {
        let bound = self.bound(cell);
        if bound >= self.target.floor() {
            return Fate::Kept(Status::Undecided);
        }
        let is_hopeless = self.runs_out_of_patience(bound);
        let is_stuck = self.is_in_noise(bound);
        match self.brancher.split(cell, &mut self.lower, Aim::RaiseBound) {
            _ if is_hopeless => Fate::Kept(Status::Undecided),
            Some(split) if !is_stuck => Fate::Split(split),
            _ => {
                self.target.known.stuck.lower(bound);
                Fate::Kept(Status::Undecided)
            }
        }
    }

    fn branch_for_minimizers(&mut self, cell: &Cell) -> Fate {
        let n = cell.bounds.len() - 1;
        if (0..n).all(|j| self.is_located(j, cell.bounds[j])) {
            return Fate::Kept(Status::Undecided);
        }
        let split = self.brancher.split(cell, &mut self.lower, Aim::LocateMinimizers);
        split.map_or(Fate::Kept(Status::Undecided), Fate::Split)
    }

    /// Counts a box that cannot improve the result's lower bound, since one that is stuck lies as low.
    fn runs_out_of_patience(&mut self, bound: f64) -> bool {
        let is_in_vain = bound >= self.target.gap.floor(self.target.known.stuck.get());
        self.hopeless_splits = self.hopeless_splits.saturating_add(is_in_vain.into());
        is_in_vain && self.hopeless_splits > PATIENCE
    }

    /// Whether rounding, or the parameters' widths, account for all that the lower bound lacks.
    fn is_in_noise(&self, bound: f64) -> bool {
        let (at_centre, upper) = (self.lower.first_order.at_centre, self.target.upper());
        let noise = at_centre.width() * self.noise;
        let is_unhindered = !self.lower.first_order.is_hindered.contains(&true);
        let is_near_centre = at_centre.is_common() && noise > 0.0 && bound >= at_centre.inf() - noise;
        (is_unhindered && is_near_centre) || upper - bound < RESOLUTION * upper.abs()
    }

    /// Whether a minimiser's side is tight, or else lies along a valley too level for splitting to help.
    fn is_located(&self, j: usize, side: Interval) -> bool {
        let (first_order, tolerance) = (&self.lower.first_order, self.target.upper() - self.target.floor());
        let share = side.width() / side.mag().max(1.0);
        let rise = first_order.gradient[j].mag() * side.width();
        share <= LOCATED
            || (share > VALLEY_WIDTH && !first_order.is_hindered[j] && rise < VALLEY_RISE * tolerance)
    }

    fn note_in_trace(&self, cell: &Cell) {
        let trace = self.trace.as_ref().and_then(|trace| trace.lock().ok());
        if let Some(mut trace) = trace.filter(|trace| trace.len() < MAX_TRACED) {
            trace.push(Status::Undecided, &cell.bounds);
        }
    }
}

/// Prepares both kinds of bound, and gives the system its variable for the objective's value.
fn bounds_of(system: &mut System, settings: &Settings) -> (LowerBounds, UpperBounds) {
    let objective = system.objective.unwrap_or_else(|| system.graph.integer(0));
    let functions = [system.expressions(), vec![objective]].concat();
    let first_order = FirstOrder::new(system, &functions);
    let is_small =
        system.sides.len() + functions.len() <= MAX_SECOND_ORDER && system.is_differentiable(&functions);
    let (mut second_order, mut local) = (None, None);
    if is_small {
        let lagrangian = Lagrangian::new(system, &functions);
        let (gradients, hessian) =
            (first_order.jacobian.clone(), lagrangian.newton.equations.jacobian.clone());
        let convexity = Convexity::new(system, &functions, gradients.clone(), hessian.clone());
        second_order = Some(SecondOrder { lagrangian, convexity });
        local = Some(LocalSearch::new(system, &functions, gradients, hessian));
    }
    let upper = UpperBounds::new(Prover::new(system), local);

    let value = system.add_variable();
    system.rows.push(Row::equation(system.graph.sub(objective, value)));
    let affine = || Arc::new(AffineInclusion::new(&system.graph, &[objective], &system.parameters));
    let lower = LowerBounds {
        shaving: Shaving::acid(ForwardBackward::of(system)),
        first_order,
        second_order,
        relaxation: Relaxation::of(system),
        affine: (settings.inclusion == Some(Inclusion::Affine)).then(affine),
        ledger: Ledger::new(),
        hints: Hints::default(),
    };
    (lower, upper)
}

impl Resumable for OptimumExplorer {
    fn knowledge(&self) -> &Knowledge {
        &self.target.known
    }
}

impl Explorer for OptimumExplorer {
    type Bounds = Vec<Interval>;

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        let (cell, start) = (&mut cells[0], budget::spent());
        self.note_in_trace(cell);
        self.judge(cell).carry_out(cell, &mut splits[0], findings);
        self.upper.total_work += budget::spent() - start;
    }

    fn fork(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn key(&self, cell: &Cell) -> Option<f64> {
        Some(match self.phase {
            Phase::Value => self.bound(cell),
            Phase::Minimizers => cell.depth.into(),
        })
    }

    fn dives(&self, cell: &Cell, best: f64) -> bool {
        let upper = self.target.upper();
        let reach = if upper.is_finite() { DIVE_REACH * (upper - best) } else { f64::INFINITY };
        self.phase == Phase::Value && cell.key - best <= reach && cell.depth < DIVE_DEPTH
    }

    fn is_obsolete(&self, cell: &Cell) -> bool {
        self.bound(cell) > self.target.cutoff()
    }

    fn bound(&self, cell: &Cell) -> f64 {
        cell.bounds[cell.bounds.len() - 1].inf()
    }

    fn value(&self, least_bound: f64) -> Option<Interval> {
        let lower = least_bound.min(self.target.floor()).min(self.target.known.stuck.get());
        let value = between(lower, self.target.upper()) + self.whole.others;
        Some(if self.whole.sense == Sense::Maximize { -value } else { value })
    }
}
