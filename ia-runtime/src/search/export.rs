//! Results as JSON and CSV, written as they go so that a large one needs no copy.
//!
//! Numbers read back to the same doubles. Infinities are the text `inf` and `-inf`.

use std::io::{BufWriter, Result, Write};

use ia_core::Interval;

use super::{Outcome, Status};
use crate::undefined::UndefinedPart;

/// A box and what is known of it.
pub(crate) type Labelled<'a> = (Status, &'a [Interval]);

/// A JSON object under way.
pub(crate) struct Json<W: Write>(pub BufWriter<W>);

impl<W: Write> Json<W> {
    /// Writes the keys that all results have.
    pub fn new(out: W, status: &str, outcome: Outcome, nodes: u64, names: &[String]) -> Result<Self> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        let reason = match outcome {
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
        };
        write!(
            out,
            "{{\"status\": \"{status}\", \"reason\": \"{reason}\", \"nodes\": {nodes}, \"variables\": ["
        )?;
        for (index, name) in names.iter().enumerate() {
            out.write_all(if index == 0 { b"\"" } else { b", \"" })?;
            name.chars().try_for_each(|c| match c {
                '"' | '\\' | '\0'..' ' => write!(out, "\\u{:04x}", c as u32),
                _ => write!(out, "{c}"),
            })?;
            out.write_all(b"\"")?;
        }
        out.write_all(b"]")?;
        Ok(Self(out))
    }

    /// Starts the next entry.
    pub fn key(&mut self, key: &str) -> Result<&mut Self> {
        write!(self.0, ", \"{key}\": ")?;
        Ok(self)
    }

    pub fn number(&mut self, x: f64) -> Result<()> {
        if x.is_finite() { write!(self.0, "{:?}", x + 0.0) } else { write!(self.0, "\"{x}\"") }
    }

    pub fn interval(&mut self, x: Interval) -> Result<()> {
        for (before, bound) in [("[", x.inf()), (", ", x.sup())] {
            self.0.write_all(before.as_bytes())?;
            self.number(bound)?;
        }
        self.0.write_all(b"]")
    }

    pub fn region(&mut self, (status, bounds): Labelled) -> Result<()> {
        write!(self.0, "{{\"status\": \"{status}\"")?;
        self.key("bounds")?.sides(bounds)?;
        self.0.write_all(b"}")
    }

    fn sides(&mut self, bounds: &[Interval]) -> Result<()> {
        self.0.write_all(b"[")?;
        for (index, &side) in bounds.iter().enumerate() {
            self.0.write_all(if index == 0 { b"" } else { b", " })?;
            self.interval(side)?;
        }
        self.0.write_all(b"]")
    }

    /// Writes the entry `undefined`, if there is such a part.
    pub fn undefined(&mut self, part: Option<&UndefinedPart>) -> Result<()> {
        let Some(part) = part else { return Ok(()) };
        write!(self.key("undefined")?.0, "{{\"proved\": {}", part.is_proved())?;
        self.key("bounds")?.sides(part.bounds())?;
        self.0.write_all(b"}")
    }

    /// Writes a list of boxes as the last entry.
    pub fn finish<'a>(mut self, key: &str, boxes: impl Iterator<Item = Labelled<'a>>) -> Result<()> {
        self.key(key)?.0.write_all(b"[")?;
        for (index, labelled) in boxes.enumerate() {
            self.0.write_all(if index == 0 { b"\n" } else { b",\n" })?;
            self.region(labelled)?;
        }
        self.0.write_all(b"]}\n")?;
        self.0.flush()
    }
}

/// A header, and a row for each box: its status, and both bounds of each variable.
pub(crate) fn write_csv<'a>(
    out: impl Write,
    names: &[String],
    boxes: impl Iterator<Item = Labelled<'a>>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    out.write_all(b"status")?;
    // The bound comes first, so that no name can start a cell and be run as a spreadsheet's formula.
    for name in names.iter().map(|name| name.replace('"', "\"\"")) {
        write!(out, ",\"inf {name}\",\"sup {name}\"")?;
    }
    for (status, bounds) in boxes {
        write!(out, "\n{status}")?;
        bounds.iter().try_for_each(|side| write!(out, ",{:?},{:?}", side.inf() + 0.0, side.sup()))?;
    }
    out.write_all(b"\n")?;
    out.flush()
}
