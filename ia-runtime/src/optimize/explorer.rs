//! What an optimisation does with one box.

use std::sync::{Arc, Mutex};

use ia_core::Interval;
use ia_core::interval::between;
use ia_core::model::Sense;

use super::convexity::Convexity;
use super::feasible::Prover;
use super::first_order::FirstOrder;
use super::gap::Gap;
use super::lagrangian::Lagrangian;
use super::local::LocalSearch;
use crate::contractor::{ForwardBackward, Shaving};
use crate::enclosures::affine::AffineInclusion;
use crate::paving::Inclusion;
use crate::relaxation::Relaxation;
use crate::search::bisector::{Splitter, Tolerance};
use crate::search::builder::Settings;
use crate::search::engine::{Cell, Explorer, Split};
use crate::search::findings::Findings;
use crate::search::knowledge::Knowledge;
use crate::search::ledger::{Ledger, is_worth_repeating};
use crate::search::{Bisector, Status};
use crate::sides::{self, extent};
use crate::system::{Row, Side, System, round_integers};
use ia_core::budget;

const GRADIENT: usize = 0;
const SHAVING: usize = 1;
const RELAXATION: usize = 2;
const POLYTOPE: usize = 3;
const NEWTON: usize = 4;
const CONVEXITY: usize = 5;

/// Second derivatives are dense, and are not used beyond this many variables and constraints.
const MAX_SECOND_ORDER: usize = 400;
/// How many boxes to split in the hope of a better point, once the gap is known not to close.
const PATIENCE: u32 = 5_000;
/// The most explored boxes that are kept for a picture.
const MAX_TRACED: usize = 100_000;
/// The shares of all work that the two ways to a feasible point may spend in vain.
const PROJECTION_SHARE: f64 = 0.15;
const DESCENT_SHARE: f64 = 0.07;
/// A dive goes on while its bound is within this share of the gap from the least.
const DIVE_REACH: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Phase {
    /// A box is set aside once its lower bound meets the tolerance.
    Value,
    /// The boxes set aside are narrowed further.
    Minimizers,
}

/// The parts that need second derivatives.
#[derive(Clone)]
struct SecondOrder {
    lagrangian: Lagrangian,
    convexity: Convexity,
    local: LocalSearch,
}

#[derive(Clone)]
pub(super) struct OptimumExplorer {
    pub known: Arc<Knowledge>,
    pub gap: Gap,
    pub phase: Phase,
    /// What to add to this part's value, and its sense, for reports.
    pub others: (Interval, Sense),
    value_only: bool,
    is_guided: bool,
    has_parameters: bool,

    hopeless_splits: u32,
    shaving: Shaving<ForwardBackward>,
    relaxation: Option<Relaxation>,
    /// The objective in affine arithmetic, if asked for.
    affine: Option<Arc<AffineInclusion>>,
    /// The boxes explored, if asked for.
    pub trace: Option<Arc<Mutex<Findings>>>,
    first_order: FirstOrder,
    second_order: Option<SecondOrder>,
    prover: Prover,
    ledger: Ledger<6>,
    splitter: Splitter,
    work: u64,
    /// The work that moving guesses onto the feasible set, and local searches, have spent in vain.
    wasted: [u64; 2],

    /// The most promising point of the current box.
    guess: Vec<f64>,
    point: Vec<f64>,
    weights: Vec<f64>,
    /// What each variable costs the relaxation's bound on the current box. Empty if that was not solved.
    blame: Vec<f64>,
}

impl OptimumExplorer {
    pub fn new(system: &System, settings: &Settings) -> Self {
        let mut system = system.clone();
        let n = system.sides.len();
        let objective = system.objective.unwrap_or_else(|| system.graph.integer(0));
        let functions = [system.expressions(), vec![objective]].concat();
        let first_order = FirstOrder::new(&mut system, &functions);
        let is_small = n + functions.len() <= MAX_SECOND_ORDER && system.is_differentiable(&functions);
        let second_order = is_small.then(|| {
            let lagrangian = Lagrangian::new(&system, &functions);
            let (gradients, hessian) = (first_order.jacobian.clone(), lagrangian.newton.jacobian.clone());
            let convexity = Convexity::new(&system, &functions, gradients.clone(), hessian.clone());
            SecondOrder {
                lagrangian,
                convexity,
                local: LocalSearch::new(&system, &functions, gradients, hessian),
            }
        });
        let prover = Prover::new(&mut system);
        let value = system.add_variable();
        system.rows.push(Row::equation(system.graph.sub(objective, value)));
        let bisector = settings.bisector.unwrap_or(Bisector::smear_sum_relative());
        let tolerance = Tolerance { absolute: 0.0, relative: 1e-15 };
        Self {
            known: Arc::default(),
            gap: Gap::default(),
            phase: Phase::Value,
            others: (Interval::ZERO, Sense::Minimize),
            value_only: settings.value_only,
            is_guided: settings.bisector.is_none(),
            has_parameters: system.parameters.iter().any(|parameter| !parameter.is_singleton()),

            hopeless_splits: 0,
            shaving: Shaving::acid(ForwardBackward::of(&system)),
            relaxation: Relaxation::of(&system),
            affine: (settings.inclusion == Some(Inclusion::Affine))
                .then(|| Arc::new(AffineInclusion::new(&system.graph, &[objective], &system.parameters))),
            trace: settings.record_boxes.then(Arc::default),
            first_order,
            second_order,
            prover,
            ledger: Ledger::new(),
            splitter: Splitter::new(bisector, tolerance, &system.sides, &vec![true; n]),
            work: 0,
            wasted: [0; 2],

            guess: Vec::new(),
            point: Vec::new(),
            weights: Vec::new(),
            blame: Vec::new(),
        }
    }

    /// Points at which the objective exceeds this are dropped.
    pub fn cutoff(&self) -> f64 {
        let upper = self.known.upper();
        if self.value_only { self.gap.floor(upper) } else { upper }
    }

    /// One round of the contractors that have been paying. Returns its gain, or `None` if nothing is left.
    fn contract(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let n = bounds.len() - 1;
        bounds[n] = bounds[n].intersection(between(f64::NEG_INFINITY, self.cutoff()));
        let Self { ledger, shaving, first_order, second_order, .. } = self;
        let start = budget::spent();
        (!bounds[n].is_empty() && shaving.inner.narrow(bounds)).then_some(())?;
        ledger.add_overhead(budget::spent() - start);

        let mut gain = ledger.run_if_due(SHAVING, bounds, |bounds| shaving.narrow(bounds))?;
        gain += ledger.run(GRADIENT, bounds, |bounds| {
            let (x, y) = bounds.split_at_mut(n);
            first_order.narrow(x, &mut y[0])
        })?;
        if let Some(SecondOrder { lagrangian, convexity, .. }) = second_order {
            gain += ledger
                .run_if_due(NEWTON, bounds, |bounds| lagrangian.narrow(&mut bounds[..n], first_order))?;
            gain += ledger.run_if_due(CONVEXITY, bounds, |bounds| {
                let lower = convexity.lower_bound(&bounds[..n], first_order).unwrap_or(f64::NEG_INFINITY);
                bounds[n] = bounds[n].intersection(between(lower, f64::INFINITY));
                !bounds[n].is_empty()
            })?;
        }
        self.guess.clear();
        self.guess.extend(bounds[..n].iter().map(|&side| tame_middle(side)));
        gain += self.relax(bounds)?;
        round_integers(bounds, &self.first_order.sides).then_some(gain)
    }

    /// The stages on the linear relaxation, which also improve the guess and say which variables to blame.
    fn relax(&mut self, bounds: &mut [Interval]) -> Option<f64> {
        let Self { ledger, relaxation, guess, weights, .. } = self;
        let n = bounds.len() - 1;
        let Some(relaxation) = relaxation.as_mut().filter(|_| ledger.is_due(RELAXATION)) else {
            return Some(0.0);
        };
        let gain = ledger
            .run(RELAXATION, bounds, |bounds| relaxation.relax(bounds, n) && relaxation.refine(bounds, n))?;
        if let Some(vertex) = relaxation.vertex() {
            guess.iter_mut().zip(vertex).for_each(|(guess, vertex)| *guess = vertex.unwrap_or(*guess));
        }
        // A side's share of its domain, unless that is vastly wider than the values in play.
        let share = |(x, side): (&Interval, &Side)| {
            extent(*x) / extent(side.outer).clamp(1e-300, 1e3 * x.mag().max(1.0))
        };
        weights.clear();
        weights.extend(bounds.iter().zip(&self.first_order.sides).map(share));
        sides::reset(&mut self.blame, n, 0.0);
        relaxation.blame(&mut self.blame, weights);
        Some(gain + ledger.run_if_due(POLYTOPE, bounds, |bounds| relaxation.tighten(bounds, n))?)
    }

    /// Seeks a better feasible point from the guess. Tells whether it found one.
    fn improve(&mut self) -> bool {
        let Self { prover, known, point, guess, second_order, wasted: [projecting, descending], .. } = self;
        let mut offer = |point: &mut [f64]| {
            prover.improve(point, known.upper()).is_some_and(|upper| known.offer(upper, &prover.proved))
        };
        let (before, mut is_better) = (known.upper(), false);
        sides::copy(point, guess);
        if *projecting as f64 <= PROJECTION_SHARE * self.work as f64 {
            let start = budget::spent();
            is_better = offer(point);
            *projecting += if is_better { 0 } else { budget::spent() - start };
        }
        let is_due = *descending as f64 <= if is_better { 0.5 } else { DESCENT_SHARE } * self.work as f64;
        if let Some(SecondOrder { local, convexity, .. }) = second_order.as_mut().filter(|_| is_due) {
            let (start, upper) = (budget::spent(), known.upper());
            local.descend(point);
            if offer(point) {
                convexity.anchor_at(point, &local.multipliers);
            }
            *descending += if known.upper() < self.gap.floor(upper) { 0 } else { budget::spent() - start };
        }
        known.upper() < before
    }

    /// Whether rounding, or the parameters' widths, account for all that the lower bound lacks.
    fn is_in_noise(&self, lower: f64) -> bool {
        let (value, upper) = (self.first_order.at_centre, self.known.upper());
        let noise = value.width() * if self.has_parameters { 0.01 } else { 4.0 };
        let is_unhindered = !self.first_order.is_hindered.contains(&true);
        (is_unhindered && value.is_common() && noise > 0.0 && lower >= value.inf() - noise)
            || upper - lower < 1e-15 * upper.abs()
    }

    /// Whether a minimiser's side is tight, or else lies along a valley too level for splitting to help.
    fn is_located(&self, j: usize, side: Interval) -> bool {
        let (first, upper) = (&self.first_order, self.known.upper());
        let (share, rise) = (side.width() / side.mag().max(1.0), first.gradient[j].mag() * side.width());
        share <= 1e-10
            || (share > 1e-3 && !first.is_hindered[j] && rise < 1e-9 * (upper - self.gap.floor(upper)))
    }

    fn choose_split(&mut self, cell: &Cell) -> Option<Split> {
        if let Some(ends) = self.second_order.as_mut().and_then(|parts| parts.lagrangian.ends.take()) {
            let side = cell.bounds[ends.variable];
            let parts = ends.parts.map(|part| part.intersection(side));
            if !sides::is_empty(&parts) {
                return Some(Split { parts, ..ends });
            }
        }
        self.splitter.score(cell, Some(&self.first_order.jacobian));
        let (total, blamed) = (self.splitter.scores.iter().sum::<f64>(), self.blame.iter().sum::<f64>());
        if self.is_guided && blamed > 0.0 && self.phase == Phase::Value {
            let weight = total / blamed;
            self.splitter
                .scores
                .iter_mut()
                .zip(&self.blame)
                .for_each(|(score, blame)| *score += weight * blame);
        }
        let mut split = self.splitter.split(cell)?;
        let slope = self.first_order.gradient[split.variable];
        let is_second_better = match blamed > 0.0 {
            true => split.parts[1].contains(self.guess[split.variable]),
            false => (slope.mid() < 0.0) == (split.parts[0].inf() < split.parts[1].inf()),
        };
        if is_second_better {
            split.parts.reverse();
        }
        Some(split)
    }

    /// The box's split; or else, whether to keep it as it is.
    fn judge(&mut self, cell: &mut Cell) -> Result<Split, bool> {
        let n = cell.bounds.len() - 1;
        if let Some(parts) = &mut self.second_order {
            parts.lagrangian.ends = None;
        }
        self.blame.clear();
        if let Some(affine) = &self.affine {
            cell.bounds[n] = cell.bounds[n].intersection(affine.enclose(&cell.bounds[..n])[0]);
        }
        for round in 0..50 {
            let gain = self.contract(&mut cell.bounds).ok_or(false)?;
            let cutoff = self.cutoff();
            let is_quick = is_worth_repeating(gain, n);
            let is_better = (round == 0 || !is_quick) && self.improve();
            let is_much_better = is_better && cutoff - self.cutoff() > 0.1 * extent(cell.bounds[n]);
            if !is_quick && !is_much_better {
                break;
            }
        }
        let lower = cell.bounds[n].inf();
        if self.is_obsolete(cell) {
            return Err(false);
        }
        if self.phase == Phase::Minimizers {
            let is_done = (0..n).all(|j| self.is_located(j, cell.bounds[j]));
            return if is_done { Err(true) } else { self.choose_split(cell).ok_or(true) };
        }
        if lower >= self.gap.floor(self.known.upper()) {
            return Err(true);
        }
        self.hopeless_splits += u32::from(lower >= self.gap.floor(self.known.stuck.get()));
        let is_hopeless = self.hopeless_splits > PATIENCE && lower >= self.gap.floor(self.known.stuck.get());
        self.hopeless_splits = self.hopeless_splits.min(PATIENCE + 1);
        let is_stuck = self.is_in_noise(lower);
        self.choose_split(cell).filter(|_| !is_hopeless && !is_stuck).ok_or_else(|| {
            if !is_hopeless {
                self.known.stuck.lower(lower);
            }
            true
        })
    }
}

/// The middle of a side, or of a very wide one a point of modest size.
fn tame_middle(side: Interval) -> f64 {
    if side.width() < 1e6 * side.mig().max(1.0) {
        side.mid()
    } else {
        1.0_f64.max(side.inf() + 1.0).min(side.sup() - 1.0)
    }
}

impl Explorer for OptimumExplorer {
    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        let start = budget::spent();
        if let Some(mut trace) =
            self.trace.as_ref().and_then(|trace| trace.lock().ok()).filter(|trace| trace.len() < MAX_TRACED)
        {
            trace.push(Status::Undecided, &cells[0].bounds);
        }
        match self.judge(&mut cells[0]) {
            Ok(split) => splits[0] = Some(split),
            Err(true) => findings.push(Status::Undecided, &cells[0].bounds),
            Err(false) => {}
        }
        self.work += budget::spent() - start;
    }

    fn knowledge(&self) -> &Knowledge {
        &self.known
    }

    fn key(&self, cell: &Cell) -> Option<f64> {
        Some(match self.phase {
            Phase::Value => cell.bounds[cell.bounds.len() - 1].inf(),
            Phase::Minimizers => cell.depth.into(),
        })
    }

    fn dives(&self, cell: &Cell, best: f64) -> bool {
        let upper = self.known.upper();
        let reach = if upper.is_finite() { DIVE_REACH * (upper - best) } else { f64::INFINITY };
        self.phase == Phase::Value && cell.key - best <= reach && cell.depth < 200
    }

    fn is_obsolete(&self, cell: &Cell) -> bool {
        cell.bounds[cell.bounds.len() - 1].inf() > self.cutoff()
    }

    fn bound(&self, cell: &Cell) -> f64 {
        cell.bounds[cell.bounds.len() - 1].inf()
    }

    fn value(&self, least_bound: f64) -> Option<Interval> {
        let upper = self.known.upper();
        let value = between(least_bound.min(self.gap.floor(upper)).min(self.known.stuck.get()), upper)
            + self.others.0;
        Some(if self.others.1 == Sense::Maximize { -value } else { value })
    }
}
