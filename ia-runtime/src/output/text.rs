//! Answers as text, for every number type.

use std::fmt::{self, Formatter};

use ia_core::model::Sense;

use super::side::write_sides;
use super::{Labelled, Outcome, Printable, Report, Status};

/// The most regions that a result prints, unless it is formatted with `{:#}`.
const MAX_PRINTED: usize = 50;

impl<S: Printable> Report<'_, S> {
    /// How many regions have each status, and then the regions, which are ordered by it.
    pub fn write_roots(&self, f: &mut Formatter<'_>, regions: &[Labelled<S>]) -> fmt::Result {
        let statuses: Vec<_> = regions.iter().map(|&(status, _)| status).collect();
        let count = |group: &[Status]| format!("{} {}", group.len(), group[0]);
        let counts: Vec<_> = statuses.chunk_by(Status::eq).map(count).collect();
        f.write_str(&if counts.is_empty() { "no solution".to_owned() } else { counts.join(", ") })?;
        self.write_ending(f)?;
        self.write_regions(f, regions, |status| status.to_string())?;
        self.write_note(f)
    }

    /// The optimum, and the regions that may attain it. `slack` is by how much its equations were relaxed.
    pub fn write_optimum(
        &self,
        f: &mut Formatter<'_>,
        sense: Sense,
        value: &S,
        slack: f64,
        regions: &[Labelled<S>],
    ) -> fmt::Result {
        let (optimum, optimiser) = match sense {
            Sense::Minimize => ("minimum", "minimiser"),
            Sense::Maximize => ("maximum", "maximiser"),
        };
        if self.outcome == Outcome::Infeasible {
            write!(f, "no {optimum}")?;
        } else {
            write!(f, "{optimum} in ")?;
            value.write_text(f, self.style)?;
        }
        self.write_ending(f)?;
        if slack > 0.0 {
            write!(f, "\nof the relaxed problem, whose equations hold within {slack:e}")?;
        }
        self.write_regions(f, regions, |status| match status {
            Status::Exists => "feasible point".to_owned(),
            Status::Pending => "pending".to_owned(),
            _ => format!("possible {optimiser}"),
        })?;
        self.write_note(f)
    }

    pub fn write_ending(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, " ({}; {} nodes)", self.outcome, self.nodes)
    }

    pub fn write_sides(&self, f: &mut Formatter<'_>, bounds: &[S]) -> fmt::Result {
        write_sides(f, self.names, bounds, self.style)
    }

    /// Tells of the undefined part, if there is one.
    pub fn write_note(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Some(part) = self.undefined else { return Ok(()) };
        f.write_str("\nnote: ")?;
        fmt::Display::fmt(part, f)
    }

    fn write_regions(
        &self,
        f: &mut Formatter<'_>,
        regions: &[Labelled<S>],
        label: impl Fn(Status) -> String,
    ) -> fmt::Result {
        let shown = if f.alternate() { regions.len() } else { regions.len().min(MAX_PRINTED) };
        for (&(status, bounds), number) in regions[..shown].iter().zip(1..) {
            write!(f, "\n{number}. {}", label(status))?;
            self.write_sides(f, bounds)?;
        }
        if shown < regions.len() { write!(f, "\n... and {} more", regions.len() - shown) } else { Ok(()) }
    }
}
