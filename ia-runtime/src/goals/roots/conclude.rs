//! From the boxes that a search has kept to its answer, in which each root appears once.

use std::sync::atomic::Ordering::Relaxed;

use ia_core::budget::Alarm;

use super::certify::{Certifier, Verdict};
use super::explorer::RootExplorer;
use crate::output::findings::Finding;
use crate::output::{Outcome, Status};
use crate::search::knowledge::Resumable;
use crate::search::neighbours;

pub(super) struct Conclusion {
    /// Ordered by status, and then by position.
    pub findings: Vec<Finding>,
    pub outcome: Outcome,
}

impl Conclusion {
    /// Of a search that was stopped before it began.
    pub fn unexplored(stop: Outcome) -> Self {
        Self { findings: Vec::new(), outcome: stop }
    }

    /// `stop` is why the search ended early, if it did.
    pub fn of(
        explorer: &mut RootExplorer,
        findings: Vec<Finding>,
        stop: Option<Outcome>,
        alarm: &Alarm,
    ) -> Self {
        let (certifier, tolerance) = (&mut explorer.certifier, explorer.splitter.tolerance.absolute);
        let findings = alarm.during(|| {
            let findings = prove_clusters(certifier, findings, tolerance);
            merge_repeated_roots(certifier, findings)
        });
        let mut findings: Vec<_> = neighbours::groups(findings, |_| 0.0).into_iter().flatten().collect();
        findings.sort_by_key(|finding| finding.status);

        let is_wide = |finding: &Finding| {
            finding.status == Status::Unique && !explorer.splitter.is_small(&finding.bounds)
        };
        let is_precise = !explorer.knowledge().is_imprecise.load(Relaxed) && !findings.iter().any(is_wide);
        let stop = stop.or_else(|| reopen_if_late(&mut findings, alarm));
        Self {
            findings,
            outcome: stop.unwrap_or(if is_precise { Outcome::Complete } else { Outcome::PrecisionLimit }),
        }
    }
}

fn with_status(findings: Vec<Finding>, status: Status) -> (Vec<Finding>, Vec<Finding>) {
    findings.into_iter().partition(|finding| finding.status == status)
}

/// Merges undecided neighbours, and tries every proof on each cluster.
fn prove_clusters(certifier: &mut Certifier, findings: Vec<Finding>, tolerance: f64) -> Vec<Finding> {
    let (undecided, mut rest) = with_status(findings, Status::Undecided);
    let clusters = neighbours::merge(undecided, tolerance);
    rest.extend(clusters.into_iter().filter_map(|cluster| certifier.prove_cluster(cluster)));
    rest
}

/// A root near a cut is proved from both sides, in boxes that overlap. Their hull holds a root, and is claimed
/// to hold only one if that is proved anew.
fn merge_repeated_roots(certifier: &mut Certifier, findings: Vec<Finding>) -> Vec<Finding> {
    let (unique, mut rest) = with_status(findings, Status::Unique);
    for group in neighbours::groups(unique, |_| 0.0) {
        let is_one_box = group.iter().all(|finding| finding.bounds == group[0].bounds);
        let mut hull = neighbours::hull(group);
        if !is_one_box && certifier.prove(&mut hull.bounds) != Verdict::Proved(Status::Unique) {
            hull.status = Status::Exists;
        }
        rest.push(hull);
    }
    rest
}

/// A proof that was cut short looks like one that failed. So once the time is up, undecided boxes are pending.
fn reopen_if_late(findings: &mut [Finding], alarm: &Alarm) -> Option<Outcome> {
    let (stop, mut outcome) = (alarm.stop()?, None);
    for finding in findings.iter_mut().filter(|finding| finding.status == Status::Undecided) {
        finding.status = Status::Pending;
        outcome = Some(Outcome::of(stop));
    }
    outcome
}
