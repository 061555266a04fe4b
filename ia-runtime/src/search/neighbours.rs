//! Groups neighbouring boxes, in an order that does not depend on how they were found.

use ia_core::Interval;

use crate::numbers::sides;
use crate::output::findings::Finding;

/// Splits `findings` into groups whose hulls lie apart, ordered by their coordinates. A side reaches
/// `margin(side)` beyond its ends.
pub(crate) fn groups(findings: Vec<Finding>, margin: impl Fn(Interval) -> f64) -> Vec<Vec<Finding>> {
    let dimension = findings.first().map_or(0, |finding| finding.bounds.len());
    let mut finished = Vec::new();
    // Each group, the next coordinate to try, and how many in a row have failed to split it.
    let mut stack = vec![(findings, 0, 0)];
    while let Some((mut group, j, failures)) = stack.pop() {
        if group.len() <= 1 || failures >= dimension {
            finished.extend((!group.is_empty()).then_some(group));
            continue;
        }
        let start = |finding: &Finding| finding.bounds[j].inf() - margin(finding.bounds[j]);
        group.sort_by(|a, b| start(a).total_cmp(&start(b)));
        let (mut parts, mut reach) = (Vec::<Vec<Finding>>::new(), f64::NEG_INFINITY);
        for finding in group {
            let (is_apart, side) = (start(&finding) > reach, finding.bounds[j]);
            reach = reach.max(side.sup() + margin(side));
            match parts.last_mut().filter(|_| !is_apart) {
                Some(part) => part.push(finding),
                None => parts.push(vec![finding]),
            }
        }
        let failures = if parts.len() == 1 { failures + 1 } else { 1 };
        stack.extend(parts.into_iter().rev().map(|part| (part, (j + 1) % dimension, failures)));
    }
    finished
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
    let margin = |side: Interval| tolerance.max(side.width().min(1e-4 * side.mig().max(1.0)));
    loop {
        let count = findings.len();
        findings = groups(findings, margin).into_iter().map(hull).collect();
        if findings.len() == count {
            return findings;
        }
    }
}
