//! The results of precise searches. They read like those in doubles.

use std::fmt;
use std::io::{self, Write};

use ia_core::model::{Model, Sense};
use rug::Float;

use super::PreciseInterval;
use super::refine::{Cell, Refiner, merge};
use crate::search::answer::Names;
use crate::search::export::Json;
use crate::search::{Outcome, Status};
use crate::undefined::{UndefinedPart, write_note};

/// The most regions that a result prints, unless it is formatted with `{:#}`.
const MAX_PRINTED: usize = 50;

/// A box in a precise result, with what is known about it.
#[derive(Clone, Debug)]
pub struct PreciseRegion {
    status: Status,
    bounds: Vec<PreciseInterval>,
    names: Names,
}

impl PreciseRegion {
    /// What is known about it.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether it is proved to hold exactly one solution.
    pub fn is_unique(&self) -> bool {
        self.status == Status::Unique
    }

    /// Its side for each variable, in order.
    pub fn bounds(&self) -> &[PreciseInterval] {
        &self.bounds
    }

    /// Its side for the variable of this name.
    pub fn get(&self, name: &str) -> Option<&PreciseInterval> {
        self.names.iter().zip(&self.bounds).find(|(own, _)| *own == name).map(|(_, side)| side)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Report {
    regions: Vec<PreciseRegion>,
    pub outcome: Outcome,
    nodes: u64,
    /// How many are printed.
    digits: usize,
    names: Names,
    undefined: Option<UndefinedPart>,
}

/// Two more digits than were asked for, so that rounding outward costs none of them; or as many as it takes
/// for no printed region to reach another's root.
fn digits_to_print(cells: &[Cell<()>], refiner: &Refiner) -> usize {
    let mut digits = refiner.accuracy.digits as usize + 2;
    let printed = |cell: &Cell<()>, digits: usize| {
        let reach = Float::with_val(2, 1) >> (3 * (digits - 1));
        let error = PreciseInterval::between(2, &-reach.clone(), &reach);
        Cell { sides: cell.sides.iter().map(|side| side * &error + side).collect(), ..cell.clone() }
    };
    let is_crowded =
        |digits| merge(cells.iter().map(|cell| printed(cell, digits)).collect()).len() < cells.len();
    while cells.iter().any(|cell| cell.status == Status::Unique)
        && digits < refiner.cap as usize
        && is_crowded(digits)
    {
        digits *= 2;
    }
    digits
}

impl Report {
    pub fn new(
        model: &Model,
        cells: Vec<Cell<()>>,
        refiner: &Refiner,
        undefined: Option<&UndefinedPart>,
    ) -> Self {
        let names: Names = model.variables.iter().map(|variable| variable.name.clone()).collect();
        let is_precise =
            cells.iter().flat_map(|cell| &cell.sides).all(|side| refiner.accuracy.suffices(side));
        let outcome =
            refiner.stop.unwrap_or(if is_precise { Outcome::Complete } else { Outcome::PrecisionLimit });
        let digits = digits_to_print(&cells, refiner);
        let region =
            |cell: Cell<()>| PreciseRegion { status: cell.status, bounds: cell.sides, names: names.clone() };
        let regions = cells.into_iter().map(region).collect();
        Self { regions, outcome, nodes: refiner.nodes, digits, names, undefined: undefined.cloned() }
    }

    fn printed_digits(&self, f: &fmt::Formatter<'_>) -> usize {
        f.precision().unwrap_or(self.digits)
    }

    fn write_json(&self, out: impl Write, value: Option<&PreciseInterval>) -> io::Result<()> {
        let status = match self.outcome {
            Outcome::Complete => "complete",
            Outcome::Infeasible => "infeasible",
            _ => "stopped",
        };
        let text = |x: &PreciseInterval| format!("{:?}", x.to_decimals(self.digits));
        let mut json = Json::new(out, status, self.outcome, self.nodes, &self.names)?;
        if let Some(value) = value {
            json.key("value")?.0.write_all(text(value).as_bytes())?;
        }
        json.undefined(self.undefined.as_ref())?;
        let out = &mut json.key(if value.is_some() { "minimizers" } else { "boxes" })?.0;
        out.write_all(b"[")?;
        for (index, PreciseRegion { status, bounds, .. }) in self.regions.iter().enumerate() {
            let (comma, sides) =
                (if index == 0 { "" } else { "," }, bounds.iter().map(text).collect::<Vec<_>>());
            write!(out, "{comma}\n{{\"status\": \"{status}\", \"bounds\": [{}]}}", sides.join(", "))?;
        }
        out.write_all(b"]}\n")?;
        out.flush()
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, undecided: &str) -> fmt::Result {
        write!(f, " ({}; {} nodes)", self.outcome, self.nodes)?;
        let (digits, shown) = (self.printed_digits(f), if f.alternate() { usize::MAX } else { MAX_PRINTED });
        for (region, number) in self.regions.iter().take(shown).zip(1..) {
            match region.status {
                Status::Undecided => write!(f, "\n{number}. {undecided}")?,
                status => write!(f, "\n{number}. {status}")?,
            }
            for (name, side) in region.names.iter().zip(&region.bounds) {
                write!(f, "\n  {name} in {side:.digits$}")?;
            }
        }
        if self.regions.len() > shown {
            write!(f, "\n... and {} more", self.regions.len() - shown)?;
        }
        write_note(f, self.undefined.as_ref())
    }
}

/// Regions that together hold every solution in the domain, ordered by status and then by position.
#[derive(Clone, Debug)]
pub struct PreciseRoots(pub(super) Report);

impl PreciseRoots {
    /// The regions. If there is none, it is proved that there is no solution.
    pub fn regions(&self) -> &[PreciseRegion] {
        &self.0.regions
    }

    /// Iterates over the regions.
    pub fn iter(&self) -> std::slice::Iter<'_, PreciseRegion> {
        self.regions().iter()
    }

    /// How the search ended. It is complete if every side has the digits that were asked for.
    pub fn outcome(&self) -> Outcome {
        self.0.outcome
    }

    /// How many boxes it explored, at all precisions.
    pub fn nodes(&self) -> u64 {
        self.0.nodes
    }

    /// A part of the domain that was left out because a constraint is undefined there, if one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.0.undefined.as_ref()
    }

    /// Writes it as JSON, with each bound a decimal string rounded outward.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.0.write_json(out, None)
    }
}

impl<'a> IntoIterator for &'a PreciseRoots {
    type Item = &'a PreciseRegion;
    type IntoIter = std::slice::Iter<'a, PreciseRegion>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for PreciseRoots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for group in self.regions().chunk_by(|a, b| a.status == b.status) {
            write!(f, "{}{} {}", std::mem::replace(&mut separator, ", "), group.len(), group[0].status)?;
        }
        f.write_str(if self.regions().is_empty() { "no solution" } else { "" })?;
        self.0.write(f, "undecided")
    }
}

/// Precise bounds on a global optimum, and on where it is attained.
#[derive(Clone, Debug)]
pub struct PreciseOptimum {
    pub(super) value: PreciseInterval,
    pub(super) report: Report,
    pub(super) sense: Sense,
}

impl PreciseOptimum {
    /// Contains the global minimum, or maximum. It is empty if no point is feasible.
    pub fn value(&self) -> &PreciseInterval {
        &self.value
    }

    /// Regions that together contain every point that attains the optimum, in a maximisation too.
    pub fn minimizers(&self) -> &[PreciseRegion] {
        &self.report.regions
    }

    /// How the search ended. It is complete if the value and every side have the digits that were asked for.
    pub fn outcome(&self) -> Outcome {
        self.report.outcome
    }

    /// How many boxes it explored, at all precisions.
    pub fn nodes(&self) -> u64 {
        self.report.nodes
    }

    /// A part of the domain that was left out because the objective or a constraint is undefined there, if
    /// one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.report.undefined.as_ref()
    }

    /// As [`PreciseRoots::write_json`].
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.report.write_json(out, Some(&self.value))
    }
}

impl fmt::Display for PreciseOptimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (stem, digits) =
            (if self.sense == Sense::Maximize { "maxim" } else { "minim" }, self.report.printed_digits(f));
        match self.value.is_empty() {
            true => write!(f, "no {stem}um")?,
            false => write!(f, "{stem}um in {:.digits$}", self.value)?,
        }
        self.report.write(f, &format!("possible {stem}iser"))
    }
}
