//! A paving, and what can be asked of it.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, IntervalBox, error};

use crate::narrowing::set::tiling::Tiling;
use crate::narrowing::set::{Set, Shape};
use crate::numbers::sides;
use crate::output::csv::write_csv;
use crate::output::json::Completion;
use crate::output::{Names, Outcome, Picture, Report, Status, UndefinedPart, drawing};

/// Boxes that fill a domain and share only faces. Each is [`Inner`](Status::Inner),
/// [`Outside`](Status::Outside), [`Boundary`](Status::Boundary) or [`Pending`](Status::Pending).
///
/// Clones share their boxes.
#[derive(Clone)]
pub struct Paving {
    pub(super) tiling: Arc<Tiling>,
    pub(super) names: Names,
    pub(super) outcome: Outcome,
    pub(super) nodes: u64,
    pub(super) undefined: Option<UndefinedPart>,
}

/// The set that was paved, within the paving's domain.
impl From<&Paving> for Set {
    fn from(paving: &Paving) -> Self {
        Self(Ok((Shape::Paved(paving.tiling.clone()), paving.names.to_vec())))
    }
}

impl Paving {
    fn report(&self) -> Report<'_, Interval> {
        let (outcome, nodes) = (self.outcome, self.nodes);
        Report { outcome, nodes, names: &self.names, undefined: self.undefined_part(), style: () }
    }

    /// Every box, with its status.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Status, &[Interval])> + Clone {
        self.tiling.boxes.iter()
    }

    /// The boxes of one status.
    pub fn boxes(&self, status: Status) -> impl Iterator<Item = &[Interval]> + Clone {
        self.iter().filter(move |labelled| labelled.0 == status).map(|(_, bounds)| bounds)
    }

    /// How the search ended.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// How many boxes it explored.
    pub fn nodes(&self) -> u64 {
        self.nodes
    }

    /// A part of the domain on which one of the set's functions is undefined, if one was found. With
    /// quantifiers, it is so for some of their values.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.undefined.as_ref()
    }

    /// Encloses the volume of the set within the domain.
    pub fn volume(&self) -> Interval {
        let total = |status| self.boxes(status).map(|bounds| bounds.volume()).sum::<Interval>();
        let inner = total(Status::Inner);
        between(inner.inf(), (inner + total(Status::Boundary) + total(Status::Pending)).sup())
    }

    /// A box that holds the set within the domain. Its sides are empty if that is proved empty.
    pub fn hull(&self) -> Vec<Interval> {
        let mut hull = vec![Interval::EMPTY; self.tiling.domain.len()];
        self.iter()
            .filter(|labelled| labelled.0 != Status::Outside)
            .for_each(|(_, bounds)| sides::join(&mut hull, bounds));
        hull
    }

    /// Whether `point` is in the set, or `None` if the paving cannot tell: on the boundary, in a pending
    /// box or beyond the domain.
    ///
    /// # Errors
    /// If the point has another dimension, or a coordinate that is not finite.
    pub fn contains(&self, point: &[f64]) -> Result<Option<bool>, Error> {
        if point.len() != self.tiling.domain.len() {
            let message = format!(
                "the paving has {} variables, and the point {}",
                self.tiling.domain.len(),
                point.len()
            );
            return Err(error(ErrorKind::ShapeMismatch, message));
        }
        let point = point.iter().map(|&x| Interval::new(x, x)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.tiling.contains(&point))
    }

    /// The boxes that are not outside, in groups that do not touch, the largest first. Each connected
    /// piece of the set lies within one group; a group may hold several pieces or, without an inner box,
    /// none.
    pub fn components(&self) -> Vec<Self> {
        let component = |tiling| Self { tiling, ..self.clone() };
        let mut components: Vec<_> = self.tiling.components().into_iter().map(component).collect();
        components.sort_by_cached_key(|component| std::cmp::Reverse(component.volume().sup().to_bits()));
        components
    }

    /// Draws the projection on two variables, given by their indices. The outside is left blank.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn picture(&self, axes: [usize; 2]) -> Result<Picture, Error> {
        let frame = drawing::frame(&self.names, &self.tiling.domain, axes)?;
        Ok(drawing::layers(frame, &[Status::Boundary, Status::Inner, Status::Pending], self.iter(), axes))
    }

    /// Writes it as the `ia` program does with `--json`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let report = self.report();
        let mut json = report.json(out, Completion::Explored)?;
        json.interval("volume", &self.volume())?;
        json.finish("boxes", self.iter())
    }

    /// Writes a header and a row for each box: its status, and both bounds of each variable.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, &self.names, self.iter())
    }
}

impl fmt::Debug for Paving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paving")
            .field("boxes", &self.tiling.boxes.len())
            .field("outcome", &self.outcome())
            .finish_non_exhaustive()
    }
}

/// A summary: the volume, the counts of boxes, and the hull.
impl fmt::Display for Paving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("volume in ")?;
        fmt::Display::fmt(&self.volume(), f)?;
        let report = self.report();
        report.write_ending(f)?;
        f.write_str("\nboxes:")?;
        for status in [Status::Inner, Status::Boundary, Status::Outside] {
            write!(f, " {} {status},", self.boxes(status).count())?;
        }
        write!(f, " {} pending\nhull:", self.boxes(Status::Pending).count())?;
        report.write_sides(f, &self.hull())?;
        report.write_note(f)
    }
}
