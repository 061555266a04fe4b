//! Taylor's formula for a function of one variable.

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::{Series, Source, hull_of_lanes};

/// One of `count` closed pieces that cover `x`. Each is all of `x` if that is unbounded.
pub fn piece(x: Interval, index: usize, count: usize) -> Interval {
    let cut = |index: usize| match index {
        _ if index == count => x.sup(),
        _ => (x.inf() + x.width() / count as f64 * index as f64).min(x.sup()),
    };
    if x.width().is_finite() { between(cut(index), cut(index + 1)) } else { x }
}

/// The coefficients of `f(x + scale·s)` in `s`, for `x` at a centre and for `x` anywhere in a range.
pub struct Expansion(Series<Batch>);

impl Expansion {
    /// Prepares a function of variable 0.
    pub fn new(graph: &mut Graph, root: NodeId, parameters: &[Interval], order: usize) -> Self {
        Self(Series::new(graph, &[root], vec![Source::Clock], parameters, order))
    }

    /// Expands, and returns the regularity on `range`, which must hold `centre`. The range is cut into a piece
    /// for each spare lane, which narrows its coefficients at no cost.
    pub fn run(&mut self, centre: f64, range: Interval, scale: f64) -> Regularity {
        let mut x = Batch::splat(centre.into());
        (1..LANES).for_each(|lane| x.set_lane(lane, piece(range, lane - 1, LANES - 1)));
        self.0.run(&[x], scale)
    }

    pub fn at_centre(&self, k: usize) -> Interval {
        self.0.root(0)[k].lane(0)
    }

    pub fn on_range(&self, k: usize) -> Interval {
        hull_of_lanes(&self.0.root(0)[k], 1)
    }
}
