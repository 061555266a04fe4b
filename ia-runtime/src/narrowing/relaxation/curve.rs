//! A nonlinear term as a function of one argument, and its Taylor expansions.

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::{Graph, Node, NodeId};
use ia_core::interval::{between, bounds};
use ia_core::op::decode;
use ia_core::program::{Builder, Frame, Parameters};
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity, budget};
use rustc_hash::FxHashMap;

use crate::problems::system::System;

/// The machine's outputs.
const VALUE: usize = 0;
const SLOPE: usize = 1;
const CURVATURE: usize = 2;
const REGULARITY: usize = 3;

#[derive(Clone, Debug)]
pub(super) struct Curve {
    machine: Machine<Batch>,
    /// Whether it is one operation, which is irregular only at doubles.
    is_elementary: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub at: f64,
    pub value: Interval,
    pub slope: Interval,
}

pub(super) struct Expansions<const K: usize> {
    pub points: [Point; K],
    /// The second derivative on the whole range.
    pub curvature: Interval,
}

impl Curve {
    /// `term` as a function of `argument`, on which alone it must depend.
    pub fn new(system: &System, term: NodeId, argument: NodeId, is_elementary: bool) -> Self {
        let (mut graph, value) = isolate(&system.graph, term, argument);
        let slope = derivative(&mut graph, value);
        let curvature = derivative(&mut graph, slope);
        let mut to = Builder::new(&graph, Parameters::Known(&system.parameters));
        let mut frame = Frame::default();
        let mut outputs = [value, slope, curvature].map(|node| to.evaluate(&mut frame, node)).to_vec();
        outputs.push(to.regularity(&mut frame, &[value]));
        Self { machine: Machine::new(&to.finish(&outputs)), is_elementary }
    }

    /// Its approximate value.
    pub fn value(&mut self, at: f64) -> f64 {
        self.machine.run_lanes(&[Batch::splat(at.into())], 1);
        self.output(VALUE, 0).mid()
    }

    /// Expands it at some points of `range`. `None` unless it is continuous on the range and smooth inside it,
    /// which are the conditions of Taylor's theorem.
    pub fn expand<const K: usize>(&mut self, range: Interval, points: [f64; K]) -> Option<Expansions<K>> {
        const { assert!(K < LANES) };
        // Lane 0 holds the range, and each later one a point.
        let mut lanes = Batch::splat(range);
        points.iter().enumerate().for_each(|(index, &at)| lanes.set_lane(index + 1, at.into()));
        self.machine.run_lanes(&[lanes], K + 1);
        budget::spend(self.machine.cost() + 200);
        let point = |index: usize| Point {
            at: points[index],
            value: self.output(VALUE, index + 1),
            slope: self.output(SLOPE, index + 1),
        };
        let expansions =
            Expansions { points: std::array::from_fn(point), curvature: self.output(CURVATURE, 0) };
        let level = decode(self.output(REGULARITY, 0));
        let is_valid =
            level >= Regularity::Smooth || (self.is_smooth_inside(range) && level >= Regularity::Continuous);
        is_valid.then_some(expansions)
    }

    /// As a root is beyond zero. The test skips the reals next to each end, so it holds only of one operation.
    fn is_smooth_inside(&mut self, range: Interval) -> bool {
        self.machine.run_lanes(&[Batch::splat(interior(range))], 1);
        self.is_elementary && decode(self.output(REGULARITY, 0)) == Regularity::Smooth
    }

    fn output(&self, index: usize, lane: usize) -> Interval {
        self.machine.output(index).lane(lane)
    }
}

/// The hull of the doubles strictly inside `range`.
pub(super) fn interior(range: Interval) -> Interval {
    let (low, high) = bounds(range);
    between(low.next_up(), high.next_down())
}

/// Copies `term` into a graph whose one variable stands for `argument`.
fn isolate(source: &Graph, term: NodeId, argument: NodeId) -> (Graph, NodeId) {
    let mut graph = Graph::default();
    let mut images = FxHashMap::from_iter([(argument, graph.variable(0))]);
    for id in source.reachable_until(&[term], |id| id == argument) {
        let image = graph.rebuild(source.node(id), |a| images[&a]).unwrap_or_else(|| {
            graph.import(source, &[id], |graph, leaf| match leaf {
                Node::Parameter(index) => graph.parameter(index as usize),
                _ => graph.variable(0),
            })[0]
        });
        images.insert(id, image);
    }
    (graph, images[&term])
}

fn derivative(graph: &mut Graph, node: NodeId) -> NodeId {
    let slope = graph.jacobian(&[node])[0].first().map(|&(_, slope)| slope);
    slope.unwrap_or_else(|| graph.integer(0))
}
