//! A paving, and what can be asked of it.

use std::fmt;
use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, IntervalBox, error};

use super::index::{Index, meets};
use crate::picture::Picture;
use crate::search::answer::Names;
use crate::search::export::{Json, write_csv};
use crate::search::findings::Findings;
use crate::search::{Outcome, Status, drawing};
use crate::sides;
use crate::undefined::{UndefinedPart, write_note};

/// Boxes that fill a domain and share only faces. Each is [`Inner`](Status::Inner),
/// [`Outside`](Status::Outside), [`Boundary`](Status::Boundary) or [`Pending`](Status::Pending).
///
/// Clones share their boxes.
#[derive(Clone)]
pub struct Paving(Arc<Contents>);

struct Contents {
    boxes: Findings,
    domain: Vec<Interval>,
    names: Names,
    outcome: Outcome,
    nodes: u64,
    undefined: Option<UndefinedPart>,
    index: OnceLock<Index>,
    part_of: Option<Component>,
}

/// Where a component came from. It has no outside boxes of its own.
struct Component {
    whole: Paving,
    /// The component of each box of the whole.
    labels: Arc<[Option<usize>]>,
    own: usize,
}

impl Paving {
    pub(super) fn new(
        boxes: Findings,
        domain: Vec<Interval>,
        names: Names,
        outcome: Outcome,
        nodes: u64,
        undefined: Option<UndefinedPart>,
    ) -> Self {
        Self(Arc::new(Contents {
            boxes,
            domain,
            names,
            outcome,
            nodes,
            undefined,
            index: OnceLock::new(),
            part_of: None,
        }))
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.0.names
    }

    fn index(&self) -> &Index {
        self.0.index.get_or_init(|| Index::new(&self.0.boxes, self.0.domain.len()))
    }

    /// Every box, with its status.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Status, &[Interval])> + Clone {
        self.0.boxes.iter()
    }

    /// The boxes of one status.
    pub fn boxes(&self, status: Status) -> impl Iterator<Item = &[Interval]> + Clone {
        self.iter().filter(move |labelled| labelled.0 == status).map(|(_, bounds)| bounds)
    }

    /// How the search ended.
    pub fn outcome(&self) -> Outcome {
        self.0.outcome
    }

    /// How many boxes it explored.
    pub fn nodes(&self) -> u64 {
        self.0.nodes
    }

    /// A part of the domain on which one of the set's functions is undefined, if one was found. With
    /// quantifiers, it is so for some of their values.
    pub fn undefined_part(&self) -> Option<&UndefinedPart> {
        self.0.undefined.as_ref()
    }

    /// Encloses the volume of the set within the domain.
    pub fn volume(&self) -> Interval {
        let total = |status| self.boxes(status).map(|bounds| bounds.volume()).sum::<Interval>();
        let inner = total(Status::Inner);
        between(inner.inf(), (inner + total(Status::Boundary) + total(Status::Pending)).sup())
    }

    /// A box that holds the set within the domain. Its sides are empty if that is proved empty.
    pub fn hull(&self) -> Vec<Interval> {
        let mut hull = vec![Interval::EMPTY; self.0.domain.len()];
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
        if point.len() != self.0.domain.len() {
            let message =
                format!("the paving has {} variables, and the point {}", self.0.domain.len(), point.len());
            return Err(error(ErrorKind::ShapeMismatch, message));
        }
        let point = point.iter().map(|&x| Interval::new(x, x)).collect::<Result<Vec<_>, _>>()?;
        let mut answer = None;
        self.index().search(
            &point,
            &mut answer,
            |answer, _| answer.is_some(),
            |answer, member| {
                if let (status @ (Status::Inner | Status::Outside), bounds) = self.0.boxes.get(member)
                    && meets(bounds, &point)
                {
                    *answer = Some(status == Status::Inner);
                }
            },
        );
        Ok(answer)
    }

    /// Sets `part` to the hull of the points of `x` that may be inside the paved set, or else outside it.
    pub(crate) fn cover(&self, x: &[Interval], is_inside: bool, mut part: &mut [Interval]) {
        if !is_inside && x.iter().zip(&self.0.domain).any(|(side, domain)| !side.is_subset(*domain)) {
            return part.copy_from_slice(x);
        }
        part.fill(Interval::EMPTY);
        let excluded = if is_inside { Status::Outside } else { Status::Inner };
        let whole = self.0.part_of.as_ref().map_or(self, |component| &component.whole);
        let is_own =
            |member: usize| self.0.part_of.as_ref().is_none_or(|part| part.labels[member] == Some(part.own));
        let adds_nothing = |part: &&mut [Interval], hull: &[Interval]| {
            (0..x.len()).all(|j| hull[j].intersection(x[j]).is_subset(part[j]))
        };
        whole.index().search(x, &mut part, adds_nothing, |part, member| {
            let (status, bounds) = whole.0.boxes.get(member);
            let status = if is_own(member) { status } else { Status::Outside };
            if status != excluded && meets(bounds, x) {
                (0..x.len()).for_each(|j| part[j] = part[j].hull(bounds[j].intersection(x[j])));
            }
        });
    }

    /// The boxes that are not outside, in groups that do not touch, the largest first. Each connected
    /// piece of the set lies within one group; a group may hold several pieces or, without an inner box,
    /// none.
    pub fn components(&self) -> Vec<Self> {
        let Contents { boxes, domain, names, outcome, nodes, part_of, .. } = &*self.0;
        if part_of.is_some() {
            return vec![self.clone()];
        }
        let (mut labels, mut groups) = (vec![None; boxes.len()], Vec::new());
        let is_kept = |member: usize| boxes.get(member).0 != Status::Outside;
        for first in (0..boxes.len()).filter(|&first| is_kept(first)) {
            let (label, mut group) = (Some(groups.len()), Findings::default());
            if labels[first].is_some() {
                continue;
            }
            labels[first] = label;
            let mut front = (vec![first], &mut labels);
            while let Some(member) = front.0.pop() {
                let (status, bounds) = boxes.get(member);
                group.push(status, bounds);
                self.index().search(
                    bounds,
                    &mut front,
                    |_, _| false,
                    |(front, labels), other| {
                        if labels[other].is_none() && is_kept(other) && meets(boxes.get(other).1, bounds) {
                            labels[other] = label;
                            front.push(other);
                        }
                    },
                );
            }
            groups.push(group);
        }
        let labels: Arc<[_]> = labels.into();
        let component = |(own, boxes)| {
            let part_of = Some(Component { whole: self.clone(), labels: labels.clone(), own });
            let (domain, names, index) = (domain.clone(), names.clone(), OnceLock::new());
            Self(Arc::new(Contents {
                boxes,
                domain,
                names,
                outcome: *outcome,
                nodes: *nodes,
                undefined: self.0.undefined.clone(),
                index,
                part_of,
            }))
        };
        let mut components: Vec<_> = groups.into_iter().enumerate().map(component).collect();
        components.sort_by_cached_key(|component| std::cmp::Reverse(component.volume().sup().to_bits()));
        components
    }

    /// Draws the projection on two variables, given by their indices. The outside is left blank.
    ///
    /// # Errors
    /// If there is no such variable.
    pub fn picture(&self, axes: [usize; 2]) -> Result<Picture, Error> {
        let frame = drawing::frame(&self.0.names, &self.0.domain, axes)?;
        Ok(drawing::layers(frame, &[Status::Boundary, Status::Inner, Status::Pending], self.iter(), axes))
    }

    /// Writes it as the `ia` program does with `--json`.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_json(&self, out: impl Write) -> io::Result<()> {
        let status = if self.outcome().is_stopped() { "stopped" } else { "complete" };
        let mut json = Json::new(out, status, self.outcome(), self.nodes(), self.names())?;
        json.key("volume")?.interval(self.volume())?;
        json.undefined(self.undefined_part())?;
        json.finish("boxes", self.iter())
    }

    /// Writes a header and a row for each box: its status, and both bounds of each variable.
    ///
    /// # Errors
    /// If `out` fails.
    pub fn write_csv(&self, out: impl Write) -> io::Result<()> {
        write_csv(out, self.names(), self.iter())
    }
}

impl fmt::Debug for Paving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Paving")
            .field("boxes", &self.0.boxes.len())
            .field("outcome", &self.outcome())
            .finish_non_exhaustive()
    }
}

/// A summary: the volume, the counts of boxes, and the hull.
impl fmt::Display for Paving {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("volume in ")?;
        fmt::Display::fmt(&self.volume(), f)?;
        write!(f, " ({}; {} nodes)\nboxes:", self.outcome(), self.nodes())?;
        for status in [Status::Inner, Status::Boundary, Status::Outside] {
            write!(f, " {} {status},", self.boxes(status).count())?;
        }
        write!(f, " {} pending\nhull:", self.boxes(Status::Pending).count())?;
        crate::search::answer::write_sides(f, self.names(), &self.hull())?;
        write_note(f, self.undefined_part())
    }
}
