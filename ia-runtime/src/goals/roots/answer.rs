//! The result of a search for roots.

use std::fmt;
use std::io::{self, Write};

use ia_core::{Error, Interval};

use crate::output::csv::write_csv;
use crate::output::json::Completion;
use crate::output::{Names, Outcome, Picture, Region, Report, UndefinedPart, drawing};

/// Regions that together hold every solution in the domain.
///
/// Each proved root appears once. Regions are ordered by [`Status`](crate::output::Status), and then by their coordinates. At
/// most 50 are printed, or all with `{:#}`.
#[derive(Clone, Debug)]
pub struct Roots {
    pub(super) regions: Vec<Region>,
    pub(super) outcome: Outcome,
    pub(super) nodes: u64,
    pub(super) names: Names,
    pub(super) domain: Vec<Interval>,
    pub(super) undefined: Option<UndefinedPart>,
}

impl Roots {
    fn report(&self) -> Report<'_, Interval> {
        let (outcome, nodes) = (self.outcome, self.nodes);
        Report { outcome, nodes, names: &self.names, undefined: self.undefined_part(), style: () }
    }

    /// The regions. If there is none, it is proved that there is no solution.
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// Iterates over the regions.
    pub fn iter(&self) -> std::slice::Iter<'_, Region> {
        self.regions.iter()
    }

    /// How the search ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many boxes it explored.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// A part of the domain that was left out because a constraint is undefined there, if one was found.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.undefined.as_ref()
    }

    /// Draws the regions in two variables, given by their indices.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn picture(&self, axes: [usize; 2]) -> Result<Picture, Error> {
        let frame = drawing::frame(&self.names, &self.domain, axes)?;
        Ok(self.regions.chunk_by(|a, b| a.status == b.status).rev().fold(frame, |picture, group| {
            let boxes = group.iter().map(|region| axes.map(|axis| region.bounds[axis]));
            picture.markers(group[0].status.to_string(), boxes)
        }))
    }

    /// Writes it as the `ia` program does with `--json`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        self.report().json(out, Completion::Explored)?.finish("boxes", self.iter().map(Region::labelled))
    }

    /// Writes a header and a row for each region: its status, and both bounds of each variable.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, &self.names, self.regions.iter().map(Region::labelled))
    }
}

impl<'a> IntoIterator for &'a Roots {
    type Item = &'a Region;
    type IntoIter = std::slice::Iter<'a, Region>;
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Display for Roots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.report().write_roots(f, &self.iter().map(Region::labelled).collect::<Vec<_>>())
    }
}
