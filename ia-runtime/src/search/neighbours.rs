//! Groups neighbouring boxes, in an order that does not depend on how they were found.

use ia_core::Interval;

use crate::numbers::sides;
use crate::output::findings::Finding;

/// A box reaches no further than this share of its size, so that wide boxes do not swallow distinct points.
const FURTHEST_REACH: f64 = 1e-4;

/// A group that may yet fall apart.
struct Open {
    group: Vec<Finding>,
    /// The next coordinate to try.
    axis: usize,
    /// How many coordinates in a row are known not to split it.
    failures: usize,
}

/// Splits `findings` into groups whose hulls lie apart, ordered by their coordinates. A side reaches
/// `margin(side)` beyond its ends.
pub(crate) fn groups(findings: Vec<Finding>, margin: impl Fn(Interval) -> f64) -> Vec<Vec<Finding>> {
    let dimension = findings.first().map_or(0, |finding| finding.bounds.len());
    let mut finished = Vec::new();
    let mut stack = vec![Open { group: findings, axis: 0, failures: 0 }];
    while let Some(Open { group, axis, failures }) = stack.pop() {
        if group.is_empty() {
            continue;
        }
        if group.len() == 1 || failures >= dimension {
            finished.push(group);
            continue;
        }
        let parts = split_at_gaps(group, axis, &margin);
        let failures = if parts.len() == 1 { failures + 1 } else { 1 };
        let axis = (axis + 1) % dimension;
        stack.extend(parts.into_iter().rev().map(|group| Open { group, axis, failures }));
    }
    finished
}

/// Sweeps along one coordinate, and starts a new part wherever no earlier box reaches the next.
fn split_at_gaps(
    mut group: Vec<Finding>,
    axis: usize,
    margin: impl Fn(Interval) -> f64,
) -> Vec<Vec<Finding>> {
    let start = |finding: &Finding| finding.bounds[axis].inf() - margin(finding.bounds[axis]);
    group.sort_by(|a, b| start(a).total_cmp(&start(b)));
    let (mut parts, mut reach) = (Vec::<Vec<Finding>>::new(), f64::NEG_INFINITY);
    for finding in group {
        let (is_apart, side) = (start(&finding) > reach, finding.bounds[axis]);
        reach = reach.max(side.sup() + margin(side));
        match parts.last_mut() {
            Some(part) if !is_apart => part.push(finding),
            _ => parts.push(vec![finding]),
        }
    }
    parts
}

/// The hull of a non-empty group, with the first of its statuses in their order.
pub(crate) fn hull(mut group: Vec<Finding>) -> Finding {
    let mut hull = group.swap_remove(0);
    for finding in group {
        sides::join(&mut hull.bounds, &finding.bounds);
        hull.status = hull.status.min(finding.status);
    }
    hull
}

/// Merges neighbours. Rounding noise leaves gaps among the boxes around one point, so a small box
/// reaches as far again as it is wide, and every box reaches `tolerance`.
pub(crate) fn merge(mut findings: Vec<Finding>, tolerance: f64) -> Vec<Finding> {
    let margin = |side: Interval| tolerance.max(side.width().min(FURTHEST_REACH * side.mig().max(1.0)));
    loop {
        let count = findings.len();
        findings = groups(findings, margin).into_iter().map(hull).collect();
        if findings.len() == count {
            return findings;
        }
    }
}
