//! What the search for roots does with one box.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use ia_core::Interval;

use super::certify::{Certifier, Verdict};
use crate::contractor::{Contractor, ForwardBackward, Shaving};
use crate::enclosures::affine::AffineInclusion;
use crate::linear::preconditioned::Image;
use crate::paving::Inclusion;
use crate::relaxation::Relaxation;
use crate::search::bisector::Splitter;
use crate::search::builder::{Priority, Settings};
use crate::search::engine::{Cell, Explorer, Split};
use crate::search::findings::{Finding, Findings};
use crate::search::knowledge::Knowledge;
use crate::search::ledger::{Ledger, is_worth_repeating};
use crate::search::{Bisector, Outcome, Status, cluster};
use crate::sides;
use crate::system::{System, round_integers};
use ia_core::budget;

const NEWTON: usize = 0;
const SHAVING: usize = 1;
const POLYTOPE: usize = 2;

#[derive(Clone)]
pub(super) struct RootExplorer {
    settings: Settings,
    shaving: Shaving<ForwardBackward>,
    relaxation: Option<Relaxation>,
    /// The constraints in affine arithmetic, if asked for, and their ranges.
    affine: Option<(Arc<AffineInclusion>, Vec<Interval>)>,
    ledger: Ledger<3>,
    certifier: Certifier,
    splitter: Splitter,
    known: Arc<Knowledge>,
    scratch: Vec<Interval>,
}

impl RootExplorer {
    pub fn new(mut system: System, settings: Settings) -> Self {
        let certifier = Certifier::new(&mut system);
        // A curve or a solid cannot be covered by boxes as small as those around a point.
        let widest = system.sides.iter().filter(|side| side.outer.is_common()).map(|side| side.outer.width());
        let coarse = widest.fold(0.0, f64::max).clamp(1e-6, 1e300) / 100.0;
        let default = if certifier.is_underdetermined { coarse } else { 1e-8 };
        let tolerance = settings.box_tolerance(default);
        let bisector = settings.bisector.unwrap_or(Bisector::smear_sum_relative());
        let is_used = system.occurrences(&system.expressions());
        Self {
            shaving: Shaving::acid(ForwardBackward::of(&system)),
            relaxation: settings.contractor.is_none().then(|| Relaxation::of(&system)).flatten(),
            affine: (settings.inclusion == Some(Inclusion::Affine)).then(|| {
                let inclusion =
                    AffineInclusion::new(&system.graph, &system.expressions(), &system.parameters);
                (Arc::new(inclusion), system.rows.iter().map(|row| row.outer).collect())
            }),
            ledger: Ledger::new(),
            splitter: Splitter::new(bisector, tolerance, &system.sides, &is_used),
            certifier,
            settings,
            known: Arc::default(),
            scratch: Vec::new(),
        }
    }

    /// Narrows `x` with the contractors that have been paying. Returns the best that Newton's method found.
    fn contract(&mut self, x: &mut [Interval]) -> Image {
        let Self { ledger, shaving, relaxation, certifier, .. } = self;
        if let Some(custom) = &mut self.settings.contractor {
            custom.own.contract(x);
            sides::copy(&mut self.scratch, x);
            return if sides::is_empty(x) {
                Image::Empty
            } else {
                certifier.newton.step(&mut self.scratch).unwrap_or(Image::Wide)
            };
        }
        for _ in 0..100 {
            let start = budget::spent();
            if !shaving.inner.narrow(x) {
                return Image::Empty;
            }
            ledger.add_overhead(budget::spent() - start);
            let (mut total, mut image) = (0.0, Image::Wide);
            for stage in [SHAVING, POLYTOPE, NEWTON] {
                // Where one stage has been quick, Newton's method may finish, and cheaper stages go on.
                let is_quick = total > 0.7 * x.len() as f64;
                let is_due = if is_quick { stage == NEWTON } else { ledger.is_due(stage) };
                if !is_due {
                    continue;
                }
                let gain = ledger.run(stage, x, |x| match stage {
                    SHAVING => shaving.narrow(x),
                    POLYTOPE => relaxation.as_mut().is_none_or(|relaxation| relaxation.narrow(x)),
                    _ => {
                        image = certifier.newton.narrow(x);
                        image != Image::Empty
                    }
                });
                let Some(gain) = gain else { return Image::Empty };
                total += gain;
            }
            if image > Image::Wide && !certifier.is_underdetermined {
                return image;
            }
            if !is_worth_repeating(total, x.len()) || self.splitter.is_small(x) {
                break;
            }
        }
        Image::Wide
    }

    /// Settles the box as a finding or as empty, or else returns its split.
    fn judge(&mut self, cell: &mut Cell) -> Result<Split, Option<Status>> {
        let x = &mut cell.bounds[..];
        if let Some((affine, ranges)) = &self.affine
            && !sides::meet(&mut affine.enclose(x), ranges)
        {
            return Err(None);
        }
        let image = self.contract(x);
        if image == Image::Empty || !round_integers(x, self.certifier.domain()) {
            return Err(None);
        }
        if self.certifier.is_inner(x) {
            return Err(Some(if x.iter().all(|side| side.is_singleton()) {
                Status::Unique
            } else {
                Status::Inner
            }));
        }
        let is_small = self.splitter.is_small(x)
            || self
                .settings
                .residual_tolerance
                .is_some_and(|width| self.certifier.is_residual_within(x, width));
        let is_last = is_small || (cell.depth > 8 && self.certifier.is_in_noise(x));
        if is_last || (image > Image::Wide && !self.certifier.is_underdetermined) {
            match self.certifier.prove(x) {
                Verdict::Empty => return Err(None),
                Verdict::Proved(status) => return Err(Some(status)),
                // The last contractor may have narrowed the box to where a constraint plainly fails.
                Verdict::Unknown if is_last && self.certifier.is_violated(x) => return Err(None),
                Verdict::Unknown => {}
            }
        }
        let jacobian = &mut self.certifier.newton.jacobian;
        if !is_last && self.splitter.bisector.needs_jacobian() {
            jacobian.run(&cell.bounds);
        }
        self.splitter.score(cell, Some(jacobian));
        self.splitter.split(cell).filter(|_| !is_last).ok_or_else(|| {
            self.known.is_imprecise.fetch_or(!is_small, Relaxed);
            Some(Status::Undecided)
        })
    }

    /// Reports each root once and merges undecided neighbours. Also tells whether the tolerance was met.
    pub fn conclude(&mut self, findings: Vec<Finding>) -> (Vec<Finding>, bool) {
        let tolerance = self.splitter.tolerance;
        let (mut undecided, mut rest): (Vec<_>, Vec<_>) =
            findings.into_iter().partition(|finding| finding.status == Status::Undecided);
        undecided = cluster::merge(undecided, tolerance.absolute);
        rest.extend(undecided.into_iter().filter_map(|finding| self.certifier.prove_cluster(finding)));

        // A root near a cut is proved from both sides, in boxes that overlap.
        let (unique, mut rest): (Vec<_>, Vec<_>) =
            rest.into_iter().partition(|finding| finding.status == Status::Unique);
        for group in cluster::groups(unique, |_| 0.0) {
            let is_single = group.iter().all(|finding| finding.bounds == group[0].bounds);
            let mut hull = cluster::hull(group);
            if !is_single && self.certifier.prove(&mut hull.bounds) != Verdict::Proved(Status::Unique) {
                hull.status = Status::Exists;
            }
            rest.push(hull);
        }
        let mut ordered: Vec<_> = cluster::groups(rest, |_| 0.0).into_iter().flatten().collect();
        ordered.sort_by_key(|finding| finding.status);
        let is_wide =
            |finding: &Finding| finding.status == Status::Unique && !self.splitter.is_small(&finding.bounds);
        let is_precise = !self.known.is_imprecise.load(Relaxed) && !ordered.iter().any(is_wide);
        (ordered, is_precise)
    }
}

impl Explorer for RootExplorer {
    fn explore(&mut self, cells: &mut [Cell], splits: &mut [Option<Split>], findings: &mut Findings) {
        match self.judge(&mut cells[0]) {
            Ok(split) => splits[0] = Some(split),
            Err(None) => {}
            Err(Some(status)) => {
                self.known.has_solution.fetch_or(status != Status::Undecided, Relaxed);
                findings.push(status, &cells[0].bounds);
            }
        }
    }

    fn knowledge(&self) -> &Knowledge {
        &self.known
    }

    fn key(&self, cell: &Cell) -> Option<f64> {
        self.settings.order.0.as_ref().map(|priority| match priority {
            Priority::Depth => cell.depth.into(),
            Priority::Cost(cost) => cost(&cell.bounds),
        })
    }

    fn stop(&self) -> Option<Outcome> {
        (self.settings.first_solution && self.known.has_solution.load(Relaxed))
            .then_some(Outcome::FirstSolution)
    }
}
