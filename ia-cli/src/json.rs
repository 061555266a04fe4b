//! Results as JSON, written as they go so that a large one needs no copy.

use std::io::{Result, Write};

use ia::{Interval, Optimum, Outcome, Problem, Region, Roots};

fn reason(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Complete => "complete",
        Outcome::PrecisionLimit => "precision-limit",
        Outcome::Infeasible => "infeasible",
        Outcome::NoFeasiblePoint => "no-feasible-point",
        Outcome::PossiblyUnbounded => "possibly-unbounded",
        Outcome::FirstSolution => "first-solution",
        Outcome::TimeLimit => "time-limit",
        Outcome::NodeLimit => "node-limit",
        Outcome::MemoryLimit => "memory-limit",
        Outcome::Cancelled => "cancelled",
        _ => "other",
    }
}

fn interval(out: &mut impl Write, x: Interval) -> Result<()> {
    for (before, bound) in [("[", x.inf()), (", ", x.sup())] {
        out.write_all(before.as_bytes())?;
        match bound.is_finite() {
            true => serde_json::to_writer(&mut *out, &(bound + 0.0))?,
            false => write!(out, "\"{bound}\"")?,
        }
    }
    out.write_all(b"]")
}

fn region(out: &mut impl Write, region: &Region) -> Result<()> {
    write!(out, "{{\"status\": \"{}\", \"bounds\": [", region.status())?;
    for (index, &side) in region.bounds().iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        interval(out, side)?;
    }
    out.write_all(b"]}")
}

/// Writes the last key, and ends the object.
fn regions(out: &mut impl Write, key: &str, regions: &[Region]) -> Result<()> {
    write!(out, ", \"{key}\": [")?;
    for (index, each) in regions.iter().enumerate() {
        out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
        region(out, each)?;
    }
    out.write_all(b"]}\n")
}

fn head(out: &mut impl Write, problem: &Problem, status: &str, outcome: Outcome, nodes: u64) -> Result<()> {
    let reason = reason(outcome);
    write!(out, "{{\"status\": \"{status}\", \"reason\": \"{reason}\", \"nodes\": {nodes}, \"variables\": ")?;
    Ok(serde_json::to_writer(out, &problem.variables().map(|(name, _)| name).collect::<Vec<_>>())?)
}

pub fn roots(out: &mut impl Write, problem: &Problem, status: &str, roots: &Roots) -> Result<()> {
    head(out, problem, status, roots.outcome(), roots.nodes())?;
    regions(out, "boxes", roots.regions())
}

pub fn optimum(
    out: &mut impl Write,
    problem: &Problem,
    status: &str,
    optimum: &Optimum,
    slack: f64,
) -> Result<()> {
    head(out, problem, status, optimum.outcome(), optimum.nodes())?;
    write!(out, ", \"equality_slack\": {slack:?}, \"value\": ")?;
    interval(out, optimum.value())?;
    if let Some(point) = optimum.feasible_point() {
        out.write_all(b", \"feasible_point\": ")?;
        region(out, point)?;
    }
    regions(out, "minimizers", optimum.minimizers())
}
