//! Intersections that allow for outliers.
//!
//! A point in `k` boxes has each coordinate in `k` of their sides, which a sweep over the sorted ends
//! finds (Marzullo, 1984). Boxes that then miss the result no longer count, and the sweeps repeat.

use ia_core::budget;
use ia_core::interval::between;
use ia_core::{Error, ErrorKind, Interval, error};

use crate::narrowing::contractor::Contractor;
use crate::numbers::sides;

#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    starts: Vec<f64>,
    ends: Vec<f64>,
}

impl Tally {
    /// Narrows `x` around its points that lie in at least `needed` of the boxes.
    pub fn narrow<'a>(
        &mut self,
        x: &mut [Interval],
        boxes: impl Iterator<Item = &'a [Interval]> + Clone,
        needed: usize,
    ) {
        let mut counted = usize::MAX;
        while needed > 0 && !x.is_empty() {
            let count = boxes.clone().filter(|other| sides::overlap(x, other)).count();
            if count < needed {
                return x.fill(Interval::EMPTY);
            }
            if count == counted {
                return;
            }
            counted = count;
            for j in 0..x.len() {
                let covering = self.gather_ends(x, j, boxes.clone());
                budget::spend(10 * count as u64);
                if covering < needed {
                    x[j] = x[j].intersection(self.overlap(needed - covering));
                }
            }
        }
    }

    /// Lists the ends of side `j` of the boxes that meet `x`. Sides that cover all of `x[j]` need no sorting, so
    /// it only returns their number.
    fn gather_ends<'a>(
        &mut self,
        x: &[Interval],
        j: usize,
        boxes: impl Iterator<Item = &'a [Interval]>,
    ) -> usize {
        self.starts.clear();
        self.ends.clear();
        let mut covering = 0;
        for other in boxes.filter(|other| sides::overlap(x, other)) {
            if x[j].is_subset(other[j]) {
                covering += 1;
            } else {
                self.starts.push(other[j].inf());
                self.ends.push(other[j].sup());
            }
        }
        covering
    }

    /// The hull of the numbers in at least `needed` of the intervals.
    fn overlap(&mut self, needed: usize) -> Interval {
        debug_assert!(needed > 0 && self.starts.len() == self.ends.len());
        self.starts.sort_unstable_by(f64::total_cmp);
        self.ends.sort_unstable_by(f64::total_cmp);
        // Between the start of rank `i + needed - 1` and the end of rank `i`, that many are open.
        let spans = self.starts.iter().skip(needed - 1).zip(&self.ends);
        spans.fold(Interval::EMPTY, |hull, (&start, &end)| hull.hull(between(start, end)))
    }
}

/// Encloses the points that lie in all the boxes but at most `outliers`.
///
/// The result may be wider than their hull, whose exact computation takes time exponential in the
/// dimension. Every side is empty if there is proved to be no such point.
///
/// # Errors
/// If there is no box, or their dimensions differ.
#[doc(alias = "q_intersection")]
pub fn relaxed_intersection<B: AsRef<[Interval]>>(
    boxes: &[B],
    outliers: usize,
) -> Result<Vec<Interval>, Error> {
    let all = boxes.iter().map(B::as_ref);
    let first =
        all.clone().next().ok_or_else(|| error(ErrorKind::InvalidInput, "there is no box to intersect"))?;
    if let Some(other) = all.clone().find(|other| other.len() != first.len()) {
        return Err(error(
            ErrorKind::ShapeMismatch,
            format!("one box has {} sides, and another {}", first.len(), other.len()),
        ));
    }
    let mut result = vec![Interval::ENTIRE; first.len()];
    Tally::default().narrow(&mut result, all, boxes.len().saturating_sub(outliers));
    Ok(result)
}

/// The contractor for the points that all its parts keep, but for a number of outliers.
#[derive(Clone, Debug)]
pub struct RelaxedIntersection<C> {
    parts: Vec<(C, Vec<Interval>)>,
    outliers: usize,
    tally: Tally,
}

impl<C: Contractor> RelaxedIntersection<C> {
    /// Allows a point to be ruled out by at most `outliers` of the `parts`.
    pub fn new(parts: impl IntoIterator<Item = C>, outliers: usize) -> Self {
        Self {
            parts: parts.into_iter().map(|part| (part, Vec::new())).collect(),
            outliers,
            tally: Tally::default(),
        }
    }
}

impl<C: Contractor> Contractor for RelaxedIntersection<C> {
    fn contract(&mut self, bounds: &mut [Interval]) {
        for (part, own) in &mut self.parts {
            sides::copy(own, bounds);
            part.contract(own);
        }
        let needed = self.parts.len().saturating_sub(self.outliers);
        self.tally.narrow(bounds, self.parts.iter().map(|(_, own)| &own[..]), needed);
    }
}
