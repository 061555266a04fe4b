//! The results of precise searches. They read like those in doubles.

use std::fmt;
use std::io::{self, Write};

use ia_core::model::{Model, Sense};
use rug::Float;

use super::cell::{Cell, merge};
use super::refine::Refiner;
use crate::numbers::precise::PreciseInterval;
use crate::output::json::Completion;
use crate::output::{Labelled, Names, Outcome, Report, Status, UndefinedPart};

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
pub(super) struct Contents {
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
    let mut digits = refiner.precision.accuracy.digits as usize + 2;
    let printed = |cell: &Cell<()>, digits: usize| {
        let reach = Float::with_val(2, 1) >> (3 * (digits - 1));
        let error = PreciseInterval::between(2, &-reach.clone(), &reach);
        Cell { sides: cell.sides.iter().map(|side| side * &error + side).collect(), ..cell.clone() }
    };
    let is_crowded =
        |digits| merge(cells.iter().map(|cell| printed(cell, digits)).collect()).len() < cells.len();
    while cells.iter().any(|cell| cell.status == Status::Unique)
        && digits < refiner.precision.cap as usize
        && is_crowded(digits)
    {
        digits *= 2;
    }
    digits
}

impl Contents {
    pub fn new(
        model: &Model,
        cells: Vec<Cell<()>>,
        refiner: &Refiner,
        undefined: Option<&UndefinedPart>,
    ) -> Self {
        let names: Names = model.variables.iter().map(|variable| variable.name.clone()).collect();
        let is_precise =
            cells.iter().flat_map(|cell| &cell.sides).all(|side| refiner.precision.accuracy.suffices(side));
        let outcome =
            refiner.stop.unwrap_or(if is_precise { Outcome::Complete } else { Outcome::PrecisionLimit });
        let digits = digits_to_print(&cells, refiner);
        let region =
            |cell: Cell<()>| PreciseRegion { status: cell.status, bounds: cell.sides, names: names.clone() };
        let regions = cells.into_iter().map(region).collect();
        Self {
            regions,
            outcome,
            nodes: refiner.supervisor.nodes,
            digits,
            names,
            undefined: undefined.cloned(),
        }
    }

    fn report(&self) -> Report<'_, PreciseInterval> {
        let (outcome, nodes) = (self.outcome, self.nodes);
        Report { outcome, nodes, names: &self.names, undefined: self.undefined.as_ref(), style: self.digits }
    }

    fn labelled(&self) -> Vec<Labelled<'_, PreciseInterval>> {
        self.regions.iter().map(|region| (region.status, &region.bounds[..])).collect()
    }
}

/// Regions that together hold every solution in the domain, ordered by status and then by position.
#[derive(Clone, Debug)]
pub struct PreciseRoots(pub(super) Contents);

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
        self.0.report().json(out, Completion::Precise)?.finish("boxes", self.0.labelled().into_iter())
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
        self.0.report().write_roots(f, &self.0.labelled())
    }
}

/// Precise bounds on a global optimum, and on where it is attained.
#[derive(Clone, Debug)]
pub struct PreciseOptimum {
    pub(super) value: PreciseInterval,
    pub(super) contents: Contents,
    pub(super) sense: Sense,
}

impl PreciseOptimum {
    /// Contains the global minimum, or maximum. It is empty if no point is feasible.
    pub fn value(&self) -> &PreciseInterval {
        &self.value
    }

    /// Regions that together contain every point that attains the optimum, in a maximisation too.
    pub fn minimizers(&self) -> &[PreciseRegion] {
        &self.contents.regions
    }

    /// How the search ended. It is complete if the value and every side have the digits that were asked for.
    pub fn outcome(&self) -> Outcome {
        self.contents.outcome
    }

    /// How many boxes it explored, at all precisions.
    pub fn nodes(&self) -> u64 {
        self.contents.nodes
    }

    /// A part of the domain that was left out because the objective or a constraint is undefined there, if
    /// one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.contents.undefined.as_ref()
    }

    /// As [`PreciseRoots::write_json`].
    ///
    /// # Errors
    /// If writing fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let report = self.contents.report();
        let mut json = report.json(out, Completion::Precise)?;
        json.interval("value", &self.value)?;
        json.finish("minimizers", self.contents.labelled().into_iter())
    }
}

impl fmt::Display for PreciseOptimum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.contents.report().write_optimum(f, self.sense, &self.value, 0.0, &self.contents.labelled())
    }
}
