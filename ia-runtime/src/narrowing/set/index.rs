//! A tree of bounding boxes, to find the boxes of a paving that meet a given one.

use ia_core::Interval;

use crate::numbers::sides::{self, extent};
use crate::output::findings::Findings;

const LEAF: usize = 8;

/// Node `k` has the children `2k + 1` and `2k + 2`, each with half of its range of `order`.
#[derive(Debug)]
pub(super) struct Index {
    order: Vec<usize>,
    dimension: usize,
    hulls: Vec<Interval>,
}

impl Index {
    pub fn new(boxes: &Findings, dimension: usize) -> Self {
        let nodes = 2 * boxes.len().div_ceil(LEAF).next_power_of_two();
        let mut index = Self {
            order: (0..boxes.len()).collect(),
            dimension,
            hulls: vec![Interval::EMPTY; nodes * dimension],
        };
        let mut stack = vec![(0, 0..boxes.len())];
        while let Some((node, range)) = stack.pop() {
            let (hull, order) =
                (&mut index.hulls[node * dimension..][..dimension], &mut index.order[range.clone()]);
            order.iter().for_each(|&member| sides::join(hull, boxes.get(member).1));
            if order.len() > LEAF {
                let axis =
                    (0..dimension).max_by(|&a, &b| extent(hull[a]).total_cmp(&extent(hull[b]))).unwrap_or(0);
                let centre = |member: &usize| boxes.get(*member).1[axis].mid();
                order.select_nth_unstable_by(order.len() / 2, |a, b| centre(a).total_cmp(&centre(b)));
                stack.extend(children(node, range));
            }
        }
        index
    }

    /// Calls `visit` with the index of each box that may meet `x`, and skips the subtrees whose hull
    /// `is_useless` says so of.
    pub fn search<S>(
        &self,
        x: &[Interval],
        state: &mut S,
        is_useless: impl Fn(&S, &[Interval]) -> bool,
        visit: impl Fn(&mut S, usize),
    ) {
        let mut stack = vec![(0, 0..self.order.len())];
        while let Some((node, range)) = stack.pop() {
            let hull = &self.hulls[node * self.dimension..][..self.dimension];
            if !meets(hull, x) || is_useless(state, hull) {
                continue;
            }
            if range.len() > LEAF {
                stack.extend(children(node, range));
            } else {
                self.order[range].iter().for_each(|&member| visit(state, member));
            }
        }
    }
}

pub(super) fn meets(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| !a.is_disjoint(*b))
}

fn children(node: usize, range: std::ops::Range<usize>) -> [(usize, std::ops::Range<usize>); 2] {
    let middle = range.start + range.len() / 2;
    [(2 * node + 1, range.start..middle), (2 * node + 2, middle..range.end)]
}
