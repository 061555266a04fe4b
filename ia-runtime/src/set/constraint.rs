//! The separator of one constraint: forward-backward on it, and on its negation.

use std::sync::Arc;

use ia_core::backend::{Batch, Slot};
use ia_core::interval::between;
use ia_core::op::decode;
use ia_core::program::Frame;
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity};

use super::divider::{Boxes, Halves, normalize};
use crate::enclosures::affine::AffineInclusion;
use crate::meter;
use crate::paving::Inclusion;
use crate::system::{Row, System};

#[derive(Clone, Debug)]
pub(crate) struct ConstraintDivider {
    row: Row,
    /// Gives the regularity and the value, and then for each target the narrowed value and variables.
    machine: Machine<Batch>,
    variables: Vec<usize>,
    /// The range itself, and then each half line beside it. None if only the value is asked for.
    targets: Vec<Interval>,
    affine: Option<Arc<AffineInclusion>>,
    lanes: Vec<Batch>,
}

impl ConstraintDivider {
    pub fn new(system: &System, row: Row, inclusion: Option<Inclusion>) -> Self {
        let (mut to, mut frame) = (system.builder(), Frame::default());
        let mut outputs =
            vec![to.regularity(&mut frame, &[row.expression]), to.evaluate(&mut frame, row.expression)];
        let beside = [between(f64::NEG_INFINITY, row.inner.inf()), between(row.inner.sup(), f64::INFINITY)];
        let mut targets = vec![row.outer];
        // Nothing is gained by contracting on the negation of an equation.
        targets.extend(beside.into_iter().filter(|target| row.inner.width() > 0.0 && !target.is_empty()));
        targets.retain(|_| inclusion.is_none());
        for &target in &targets {
            let target = to.constant(target);
            let narrowed = to.contract(&mut frame, &[(row.expression, target)]);
            outputs.push(narrowed.nodes[&row.expression]);
            outputs.extend(narrowed.variables.iter().map(|&(_, side)| side));
        }
        let affine = || Arc::new(AffineInclusion::new(&system.graph, &[row.expression], &system.parameters));
        Self {
            row,
            machine: Machine::new(&to.finish(&outputs)),
            variables: system.graph.variables(&[row.expression]),
            targets,
            affine: (inclusion == Some(Inclusion::Affine)).then(affine),
            lanes: Vec::new(),
        }
    }

    /// Narrows the halves, which start as copies of the boxes.
    pub fn divide(&mut self, boxes: &Boxes, [inside, outside]: &mut Halves) {
        boxes.transpose(&mut self.lanes);
        meter::spend(self.machine.cost());
        self.machine.run_lanes(&self.lanes, boxes.len());
        let stride = self.variables.len() + 1;
        for (lane, (inside, outside)) in inside.iter_mut().zip(outside.iter_mut()).enumerate() {
            let output = |index: usize| self.machine.output(index).lane(lane);
            let is_met = |target: &usize| (0..stride).all(|k| !output(2 + target * stride + k).is_empty());
            let side = |target: usize, k: usize| output(3 + target * stride + k);
            let value = self
                .affine
                .as_ref()
                .map_or(output(1), |affine| affine.enclose(inside)[0].intersection(output(1)));

            if value.is_disjoint(self.row.outer) || (!self.targets.is_empty() && !is_met(&0)) {
                inside.fill(Interval::EMPTY);
                continue;
            }
            for (k, &j) in self.variables.iter().enumerate().filter(|_| !self.targets.is_empty()) {
                inside[j] = side(0, k);
            }
            // A point at which the expression is undefined is outside, and contraction would drop it.
            if decode(output(0)) < Regularity::Defined {
                continue;
            }
            if value.is_subset(self.row.inner) {
                outside.fill(Interval::EMPTY);
            } else if self.targets.len() > 1 {
                // A half line includes the range's bound, but a value that only touches that is not outside.
                let is_entered =
                    |&target: &usize| !value.intersection(self.targets[target]).is_subset(self.row.inner);
                self.variables.iter().for_each(|&j| outside[j] = Interval::EMPTY);
                for target in (1..self.targets.len()).filter(is_entered).filter(is_met) {
                    self.variables
                        .iter()
                        .enumerate()
                        .for_each(|(k, &j)| outside[j] = outside[j].hull(side(target, k)));
                }
                normalize(outside);
            }
        }
    }
}
