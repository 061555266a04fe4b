//! Answers as JSON, for every number type. They are written as they go, so that a large one needs no copy.

use std::io::{BufWriter, Result, Write};

use super::side::write_number;
use super::{Labelled, Outcome, Printable, Report};

/// When an answer counts as complete.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Completion {
    /// Once the whole domain is explored.
    Explored,
    /// Only if it meets its tolerance too.
    Precise,
}

/// A JSON object under way.
pub(crate) struct Json<'a, W: Write, S: Printable> {
    out: BufWriter<W>,
    report: &'a Report<'a, S>,
}

fn status(outcome: Outcome, completion: Completion) -> &'static str {
    match outcome {
        Outcome::Complete => "complete",
        Outcome::Infeasible => "infeasible",
        _ if completion == Completion::Explored && !outcome.is_stopped() => "complete",
        _ => "stopped",
    }
}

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
        Outcome::StepLimit => "step-limit",
        Outcome::Diverged => "diverged",
        Outcome::Irregular => "irregular",
    }
}

fn write_list<W: Write, T>(
    out: &mut W,
    items: impl IntoIterator<Item = T>,
    write: impl Fn(&mut W, T) -> Result<()>,
) -> Result<()> {
    out.write_all(b"[")?;
    for (index, item) in items.into_iter().enumerate() {
        out.write_all(if index == 0 { b"" } else { b", " })?;
        write(out, item)?;
    }
    out.write_all(b"]")
}

fn write_string(out: &mut impl Write, text: &str) -> Result<()> {
    out.write_all(b"\"")?;
    for c in text.chars() {
        match c {
            '"' | '\\' | '\0'..' ' => write!(out, "\\u{:04x}", c as u32)?,
            _ => write!(out, "{c}")?,
        }
    }
    out.write_all(b"\"")
}

impl<S: Printable> Report<'_, S> {
    /// Writes the keys that all answers begin with.
    pub fn json<W: Write>(&self, out: W, completion: Completion) -> Result<Json<'_, W, S>> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let (status, reason, nodes) = (status(self.outcome, completion), reason(self.outcome), self.nodes);
        write!(out, r#"{{"status": "{status}", "reason": "{reason}", "nodes": {nodes}, "variables": "#)?;
        write_list(&mut out, self.names, |out, name| write_string(out, name))?;
        Ok(Json { out, report: self })
    }
}

impl<W: Write, S: Printable> Json<'_, W, S> {
    fn key(&mut self, key: &str) -> Result<()> {
        write!(self.out, r#", "{key}": "#)
    }

    pub fn number(&mut self, key: &str, x: f64) -> Result<()> {
        self.key(key)?;
        write_number(&mut self.out, x)
    }

    pub fn interval(&mut self, key: &str, x: &S) -> Result<()> {
        self.key(key)?;
        x.write_json(&mut self.out, self.report.style)
    }

    pub fn region(&mut self, key: &str, region: Labelled<S>) -> Result<()> {
        self.key(key)?;
        self.write_region(region)
    }

    fn write_region(&mut self, (status, bounds): Labelled<S>) -> Result<()> {
        let style = self.report.style;
        write!(self.out, r#"{{"status": "{status}", "bounds": "#)?;
        write_list(&mut self.out, bounds, |out, side| side.write_json(out, style))?;
        self.out.write_all(b"}")
    }

    /// Writes the undefined part if there is one, and a list of boxes as the last entry.
    pub fn finish<'b>(mut self, key: &str, boxes: impl Iterator<Item = Labelled<'b, S>>) -> Result<()>
    where
        S: 'b,
    {
        if let Some(part) = self.report.undefined {
            write!(self.out, r#", "undefined": {{"proved": {}, "bounds": "#, part.is_proved())?;
            write_list(&mut self.out, part.bounds(), |out, side| side.write_json(out, ()))?;
            self.out.write_all(b"}")?;
        }
        self.key(key)?;
        self.out.write_all(b"[")?;
        for (index, labelled) in boxes.enumerate() {
            self.out.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            self.write_region(labelled)?;
        }
        self.out.write_all(b"]}\n")?;
        self.out.flush()
    }
}
