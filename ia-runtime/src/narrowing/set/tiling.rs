//! A set that is known by the boxes of an earlier paving.

use std::fmt;
use std::sync::{Arc, OnceLock};

use ia_core::Interval;

use super::index::{Index, meets};
use crate::output::Status;
use crate::output::findings::Findings;

/// Boxes that fill a domain, or one component of such.
pub(crate) struct Tiling {
    pub boxes: Findings,
    pub domain: Vec<Interval>,
    index: OnceLock<Index>,
    part_of: Option<Component>,
}

/// Where a component came from. It has no outside boxes of its own.
struct Component {
    whole: Arc<Tiling>,
    /// The component of each box of the whole.
    labels: Arc<[Option<usize>]>,
    own: usize,
}

/// One of the two parts into which a set divides space.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Half {
    Inside,
    Outside,
}

impl Tiling {
    pub fn new(boxes: Findings, domain: Vec<Interval>) -> Self {
        Self { boxes, domain, index: OnceLock::new(), part_of: None }
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| Index::new(&self.boxes, self.domain.len()))
    }

    /// Whether the point is in the set, if an inner or an outside box holds it.
    pub fn contains(&self, point: &[Interval]) -> Option<bool> {
        let mut answer = None;
        let visit = |answer: &mut Option<bool>, member| {
            if let (status @ (Status::Inner | Status::Outside), bounds) = self.boxes.get(member)
                && meets(bounds, point)
            {
                *answer = Some(status == Status::Inner);
            }
        };
        self.index().search(point, &mut answer, |answer, _| answer.is_some(), visit);
        answer
    }

    /// Sets `part` to the hull of the points of `x` that may lie in this half. All beyond the domain is outside.
    pub(super) fn cover(&self, x: &[Interval], half: Half, mut part: &mut [Interval]) {
        let is_in_domain = x.iter().zip(&self.domain).all(|(side, domain)| side.is_subset(*domain));
        if half == Half::Outside && !is_in_domain {
            return part.copy_from_slice(x);
        }
        part.fill(Interval::EMPTY);
        let excluded = if half == Half::Inside { Status::Outside } else { Status::Inner };
        let whole = self.part_of.as_ref().map_or(self, |component| &component.whole);
        let is_own =
            |member: usize| self.part_of.as_ref().is_none_or(|part| part.labels[member] == Some(part.own));
        let adds_nothing = |part: &&mut [Interval], hull: &[Interval]| {
            (0..x.len()).all(|j| hull[j].intersection(x[j]).is_subset(part[j]))
        };
        whole.index().search(x, &mut part, adds_nothing, |part, member| {
            let (status, bounds) = whole.boxes.get(member);
            let status = if is_own(member) { status } else { Status::Outside };
            if status != excluded && meets(bounds, x) {
                (0..x.len()).for_each(|j| part[j] = part[j].hull(bounds[j].intersection(x[j])));
            }
        });
    }

    /// The boxes that are not outside, in groups that do not touch.
    pub fn components(self: &Arc<Self>) -> Vec<Arc<Self>> {
        if self.part_of.is_some() {
            return vec![self.clone()];
        }
        let (mut labels, mut groups) = (vec![None; self.boxes.len()], Vec::new());
        for first in 0..self.boxes.len() {
            if labels[first].is_none() && self.is_kept(first) {
                groups.push(self.flood(first, groups.len(), &mut labels));
            }
        }
        let labels: Arc<[_]> = labels.into();
        let component = |(own, boxes)| {
            let part_of = Some(Component { whole: self.clone(), labels: labels.clone(), own });
            Arc::new(Self { part_of, ..Self::new(boxes, self.domain.clone()) })
        };
        groups.into_iter().enumerate().map(component).collect()
    }

    fn is_kept(&self, member: usize) -> bool {
        self.boxes.get(member).0 != Status::Outside
    }

    /// Labels and collects the boxes that a chain of neighbours joins to `first`.
    fn flood(&self, first: usize, label: usize, labels: &mut [Option<usize>]) -> Findings {
        let (mut group, mut front) = (Findings::default(), vec![first]);
        labels[first] = Some(label);
        while let Some(member) = front.pop() {
            let (status, bounds) = self.boxes.get(member);
            group.push(status, bounds);
            let visit = |(front, labels): &mut (&mut Vec<usize>, &mut [Option<usize>]), other: usize| {
                let (_, beside) = self.boxes.get(other);
                if labels[other].is_none() && self.is_kept(other) && meets(beside, bounds) {
                    labels[other] = Some(label);
                    front.push(other);
                }
            };
            self.index().search(bounds, &mut (&mut front, &mut *labels), |_, _| false, visit);
        }
        group
    }
}

impl fmt::Debug for Tiling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tiling").field("boxes", &self.boxes.len()).finish_non_exhaustive()
    }
}
