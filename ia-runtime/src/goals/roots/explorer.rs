//! Branch and prune on one box: narrow it, try to prove it, and otherwise split it.
//!
//! A box is dropped only where a contractor or Newton's method has shown that it holds no solution, so the boxes
//! that are kept hold them all. [`Certifier`] makes every claim about a box that is kept.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use ia_core::Interval;

use super::certify::{Certifier, Verdict};
use super::prune::Pruner;
use crate::goals::builder::{Order, Priority, Settings};
use crate::narrowing::Inclusion;
use crate::numbers::affine::AffineInclusion;
use crate::numbers::linear::sweep::Image;
use crate::numbers::sides;
use crate::output::findings::Findings;
use crate::output::{Outcome, Status};
use crate::problems::system::{System, round_integers};
use crate::search::Bisector;
use crate::search::bisector::Splitter;
use crate::search::cell::{Cell, Split};
use crate::search::engine::{Explorer, Fate};
use crate::search::knowledge::{Knowledge, Resumable};

/// The default width of a box around an isolated root: about half the digits, which a double root allows too.
const POINT_TOLERANCE: f64 = 1e-8;

/// A curve or a solid cannot be covered by boxes as small. By default its widest side is cut into this many.
const STEPS_ALONG_A_SET: f64 = 100.0;

/// The widths that this default is taken from, so that it is neither zero nor infinite.
const LEAST_DOMAIN: f64 = 1e-6;
const GREATEST_DOMAIN: f64 = 1e300;

/// No box is small enough to be lost in rounding before this many splits, so the test is spared.
const LEAST_DEPTH_OF_NOISE: u32 = 8;

#[derive(Clone)]
pub(super) struct RootExplorer {
    /// The constraints in affine arithmetic, if asked for, and their ranges.
    affine: Option<(Arc<AffineInclusion>, Vec<Interval>)>,
    pruner: Pruner,
    pub certifier: Certifier,
    pub splitter: Splitter,
    residual_tolerance: Option<f64>,
    order: Order,
    stops_at_first: bool,
    known: Arc<Knowledge>,
}

fn default_tolerance(system: &System, certifier: &Certifier) -> f64 {
    if !certifier.is_underdetermined {
        return POINT_TOLERANCE;
    }
    let widths = system.sides.iter().filter(|side| side.outer.is_common()).map(|side| side.outer.width());
    widths.fold(0.0, f64::max).clamp(LEAST_DOMAIN, GREATEST_DOMAIN) / STEPS_ALONG_A_SET
}

impl RootExplorer {
    pub fn new(mut system: System, settings: Settings) -> Self {
        let certifier = Certifier::new(&mut system);
        let tolerance = settings.box_tolerance(default_tolerance(&system, &certifier));
        let bisector = settings.bisector.unwrap_or(Bisector::smear_sum_relative());
        let is_used = system.occurrences(&system.expressions());
        let affine = || {
            let inclusion = AffineInclusion::new(&system.graph, &system.expressions(), &system.parameters);
            (Arc::new(inclusion), system.rows.iter().map(|row| row.outer).collect())
        };
        Self {
            affine: (settings.inclusion == Some(Inclusion::Affine)).then(affine),
            pruner: Pruner::new(&system, settings.contractor),
            certifier,
            splitter: Splitter::new(bisector, tolerance, &system.sides, &is_used),
            residual_tolerance: settings.residual_tolerance,
            order: settings.order,
            stops_at_first: settings.first_solution,
            known: Arc::default(),
        }
    }

    fn judge(&mut self, cell: &mut Cell) -> Fate {
        let x = &mut cell.bounds[..];
        if self.is_excluded_by_affine_forms(x) {
            return Fate::Dropped;
        }
        let image = self.pruner.narrow(x, &mut self.certifier, &self.splitter);
        if image == Image::Empty || !round_integers(x, self.certifier.domain()) {
            return Fate::Dropped;
        }
        if self.certifier.is_inner(x) {
            let is_point = x.iter().all(|side| side.is_singleton());
            return Fate::Kept(if is_point { Status::Unique } else { Status::Inner });
        }

        let is_small = self.meets_tolerance(x);
        let is_last = is_small || (cell.depth > LEAST_DEPTH_OF_NOISE && self.certifier.is_in_noise(x));
        let is_proof_near = image > Image::Wide && !self.certifier.is_underdetermined;
        if is_last || is_proof_near {
            match self.certifier.prove(x) {
                Verdict::Empty => return Fate::Dropped,
                Verdict::Proved(status) => return Fate::Kept(status),
                // The last contractor may have narrowed the box to where a constraint plainly fails.
                Verdict::Unknown if is_last && self.certifier.is_violated(x) => return Fate::Dropped,
                Verdict::Unknown => {}
            }
        }

        if !is_last && let Some(split) = self.choose_split(cell) {
            return Fate::Split(split);
        }
        self.known.is_imprecise.fetch_or(!is_small, Relaxed);
        Fate::Kept(Status::Undecided)
    }

    fn is_excluded_by_affine_forms(&self, x: &[Interval]) -> bool {
        self.affine.as_ref().is_some_and(|(affine, ranges)| !sides::meet(&mut affine.enclose(x), ranges))
    }

    fn meets_tolerance(&mut self, x: &[Interval]) -> bool {
        self.splitter.is_small(x)
            || self.residual_tolerance.is_some_and(|width| self.certifier.is_residual_within(x, width))
    }

    fn choose_split(&mut self, cell: &Cell) -> Option<Split> {
        let jacobian = &mut self.certifier.newton.equations.jacobian;
        if self.splitter.bisector.needs_jacobian() {
            jacobian.run(&cell.bounds);
        }
        self.splitter.score(cell, Some(jacobian));
        self.splitter.split(cell)
    }
}

impl Resumable for RootExplorer {
    fn knowledge(&self) -> &Knowledge {
        &self.known
    }
}

impl Explorer for RootExplorer {
    type Bounds = Vec<Interval>;

    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        let fate = self.judge(&mut cells[0]);
        if matches!(fate, Fate::Kept(status) if status != Status::Undecided) {
            self.known.has_solution.store(true, Relaxed);
        }
        fate.carry_out(&cells[0], &mut splits[0], findings);
    }

    fn fork(&self) -> Option<Self> {
        Some(self.clone())
    }

    fn key(&self, cell: &Cell) -> Option<f64> {
        let Order(priority) = &self.order;
        priority.as_ref().map(|priority| match priority {
            Priority::Depth => cell.depth.into(),
            Priority::Cost(cost) => cost(&cell.bounds),
        })
    }

    fn stop(&self) -> Option<Outcome> {
        (self.stops_at_first && self.known.has_solution.load(Relaxed)).then_some(Outcome::FirstSolution)
    }
}
