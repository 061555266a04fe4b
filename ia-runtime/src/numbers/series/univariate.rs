//! Taylor's formula for a function of one variable.

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::{Interval, Regularity};

use super::{Series, Source, hull_of_lanes};

/// One of `count` closed pieces that cover `x`. Each is all of `x` if that is unbounded.
pub fn piece(x: Interval, index: usize, count: usize) -> Interval {
    debug_assert!(index < count);
    let cut = |index: usize| {
        if index == count {
            x.sup()
        } else {
            (x.inf() + x.width() / count as f64 * index as f64).min(x.sup())
        }
    };
    if x.width().is_finite() { between(cut(index), cut(index + 1)) } else { x }
}

/// The coefficients of `f(x + scale·s)` in `s`, for `x` at a centre and for `x` anywhere in a range.
pub struct Expansion {
    /// Lane 0 is at the centre, and the others cover the range.
    series: Series<Batch>,
}

impl Expansion {
    /// Prepares a function of variable 0.
    pub fn new(graph: &mut Graph, root: NodeId, parameters: &[Interval], order: usize) -> Self {
        Self { series: Series::new(graph, &[root], vec![Source::Clock], parameters, order) }
    }

    /// Expands, and returns the regularity on `range`, which must hold `centre`. The range is cut into a piece
    /// for each spare lane, which narrows its coefficients at no cost.
    pub fn run(&mut self, centre: f64, range: Interval, scale: f64) -> Regularity {
        let mut x = Batch::splat(centre.into());
        (1..LANES).for_each(|lane| x.set_lane(lane, piece(range, lane - 1, LANES - 1)));
        self.series.run(&[x], scale)
    }

    pub fn at_centre(&self, k: usize) -> Interval {
        self.series.root(0)[k].lane(0)
    }

    pub fn on_range(&self, k: usize) -> Interval {
        hull_of_lanes(&self.series.root(0)[k], 1)
    }
}

#[cfg(test)]
mod tests {
    use ia_core::op::{Binary, Unary};

    use super::*;
    use crate::numbers::evaluator::{Evaluator, Intervals};

    #[test]
    fn the_series_of_every_operation_sums_to_its_value() {
        let mut graph = Graph::default();
        let (t, one) = (graph.variable(0), graph.integer(1));
        let (x, y) = (graph.unary(Unary::Sin, t), graph.unary(Unary::Exp, t));
        let argument = |op| if op == Unary::Acosh { y } else { x };
        let functions = Unary::ALL.iter().filter(|&&op| op != Unary::Unknown);
        let mut roots: Vec<_> = functions.map(|&op| graph.unary(op, argument(op))).collect();
        for &op in Binary::ALL.iter().filter(|&&op| op != Binary::Meet) {
            roots.extend([(x, y), (y, x), (one, x), (y, one), (t, t)].map(|(a, b)| graph.binary(op, a, b)));
        }
        roots.extend([-3, 2, 5, 6].into_iter().flat_map(|n| [(x, n), (t, n)]).map(|(a, n)| graph.powi(a, n)));
        let (condition, opposite) = (graph.binary(Binary::Less, x, y), graph.neg(x));
        let undefined = graph.unary(Unary::Ln, opposite);
        roots.push(graph.select(condition, x, undefined));

        let (centre, scale, mut smooth) = (0.625, 1.0 / 128.0, 0);
        for &root in &roots {
            let mut expansion = Expansion::new(&mut graph, root, &[], 9);
            if expansion.run(centre, between(centre, centre + scale), scale) == Regularity::Smooth {
                let sum = (0..9).fold(expansion.on_range(9), |sum, k| sum + expansion.at_centre(k));
                let value =
                    Evaluator::new(&graph, &[root]).run(&mut Intervals, &[(centre + scale).into()], &[])[0];
                assert!(
                    !sum.is_disjoint(value) && sum.width() < 1e-12,
                    "{:?}: {sum}, {value}",
                    graph.node(root)
                );
                smooth += 1;
            }
        }
        // Only `min`, `max` and the comparisons of `t` with itself are not known to be smooth.
        assert!(smooth >= roots.len() - 4);
    }
}
