//! The separator of one constraint: contraction on it, and on its negation.
//!
//! Where variables repeat, forward-backward overestimates on boxes of any size. The mean-value form does
//! not on small ones, and needs no reverse operations, so it goes first.

use std::cell::RefCell;
use std::sync::Arc;

use ia_core::backend::{Batch, LANES, Slot};
use ia_core::budget;
use ia_core::graph::NodeId;
use ia_core::interval::between;
use ia_core::op::{Rule, decode};
use ia_core::program::{Builder, Frame, Value};
use ia_core::step::Step;
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity};
use rustc_hash::FxHashMap;

use super::boxes::{Boxes, Halves, normalize};
use crate::narrowing::Inclusion;
use crate::numbers::affine::AffineInclusion;
use crate::numbers::sides;
use crate::problems::system::{Row, System};

/// The mean-value form is enough where the gradient's width makes up less than this share of it.
const NEARLY_LINEAR: f64 = 0.3;

/// The targets' indices.
const RANGE: usize = 0;
const FIRST_BESIDE: usize = 1;
const SECOND_BESIDE: usize = 2;

/// [`Reading`] lists the outputs of its machines.
#[derive(Clone, Debug)]
pub(crate) struct ConstraintDivider {
    row: Row,
    variables: Vec<usize>,
    /// The range itself, and then each half line beside it. None if only the value is asked for.
    targets: Vec<Interval>,
    forward_backward: Machine<Batch>,
    mean_value: Option<Machine<Batch>>,
    affine: Option<Arc<AffineInclusion>>,
}

thread_local! {
    /// The inputs of a machine. Constraints share it, as it has a place for each variable of the whole set.
    static INPUTS: RefCell<Vec<Batch>> = const { RefCell::new(Vec::new()) };
}

/// Runs a machine in these variables on some of the boxes.
fn run(
    machine: &mut Machine<Batch>,
    variables: &[usize],
    boxes: &Boxes,
    indices: impl ExactSizeIterator<Item = usize>,
) {
    budget::spend(machine.cost());
    INPUTS.with_borrow_mut(|inputs| {
        let count = indices.len();
        boxes.transpose(indices, variables, inputs);
        machine.run_lanes(inputs, count);
    });
}

fn forward_backward(system: &System, root: NodeId, targets: &[Interval]) -> Machine<Batch> {
    let (mut to, mut frame) = (system.builder(), Frame::default());
    let mut outputs = vec![to.regularity(&mut frame, &[root]), to.evaluate(&mut frame, root)];
    for &target in targets {
        let target = to.constant(target);
        let narrowed = to.contract(&mut frame, &[(root, target)]);
        outputs.push(narrowed.nodes[&root]);
        outputs.extend(narrowed.variables.iter().map(|&(_, side)| side));
    }
    Machine::new(&to.finish(&outputs))
}

/// `start`, and then its sum with each longer prefix of the terms.
fn running_sums(to: &mut Builder, start: Value, terms: impl Iterator<Item = Value>) -> Vec<Value> {
    let mut sums = vec![start];
    terms.for_each(|term| sums.push(to.step(Step::Add, &[sums[sums.len() - 1], term])));
    sums
}

/// Solves `f(c) + ∇f·(x - c) ∈ target` for each variable. It holds only where `f` is Lipschitz.
fn mean_value(
    system: &mut System,
    root: NodeId,
    variables: &[usize],
    targets: &[Interval],
) -> Machine<Batch> {
    let zero = system.graph.integer(0);
    let partials: FxHashMap<_, _> = system.graph.jacobian(&[root]).concat().into_iter().collect();
    let (mut to, mut frame, n) = (system.builder(), Frame::default(), variables.len());
    let sides: Vec<_> = variables.iter().map(|&j| to.input(j)).collect();
    let centre: Vec<_> = sides.iter().map(|&side| to.rule(Rule::Mid, &[side])).collect();
    let offsets: Vec<_> = (0..n).map(|k| to.step(Step::Sub, &[sides[k], centre[k]])).collect();
    let slopes: Vec<_> =
        variables.iter().map(|&j| to.evaluate(&mut frame, *partials.get(&j).unwrap_or(&zero))).collect();
    let terms: Vec<_> = (0..n).map(|k| to.step(Step::Mul, &[slopes[k], offsets[k]])).collect();
    let at_centre = to.evaluate(&mut Frame::with(variables.iter().copied().zip(centre.clone())), root);
    let zero = to.constant(Interval::ZERO);
    // `earlier[k]` is `f(c)` and the first `k` terms, and `later[k]` the last `k`.
    let earlier = running_sums(&mut to, at_centre, terms.iter().copied());
    let later = running_sums(&mut to, zero, terms.iter().rev().copied());

    let natural = to.evaluate(&mut frame, root);
    let value = to.step(Step::Meet, &[natural, earlier[n]]);
    let mut outputs = vec![to.regularity(&mut frame, &[root]), value];
    for &target in targets {
        let target = to.constant(target);
        outputs.push(to.step(Step::Meet, &[value, target]));
        for k in 0..n {
            let others = to.step(Step::Add, &[earlier[k], later[n - 1 - k]]);
            let rest = to.step(Step::Sub, &[target, others]);
            let offset = to.step(Step::MulRev, &[rest, slopes[k], offsets[k]]);
            outputs.push(to.step(Step::MeetSum, &[centre[k], offset, sides[k]]));
        }
    }
    let doubt = (0..n).fold(zero, |sum, k| {
        let spread = to.step(Step::Sub, &[slopes[k], slopes[k]]);
        let term = to.step(Step::Mul, &[spread, offsets[k]]);
        to.step(Step::Add, &[sum, term])
    });
    outputs.extend([later[n], doubt]);
    Machine::new(&to.finish(&outputs))
}

impl ConstraintDivider {
    pub fn new(system: &mut System, row: Row, inclusion: Option<Inclusion>) -> Self {
        let (root, variables) = (row.expression, system.graph.variables(&[row.expression]));
        let beside = [between(f64::NEG_INFINITY, row.inner.inf()), between(row.inner.sup(), f64::INFINITY)];
        let mut targets = vec![row.outer];
        // Nothing is gained by contracting on the negation of an equation.
        targets.extend(beside.into_iter().filter(|target| row.inner.width() > 0.0 && !target.is_empty()));
        targets.retain(|_| inclusion.is_none());
        let affine = || Arc::new(AffineInclusion::new(&system.graph, &[root], &system.parameters));
        Self {
            affine: (inclusion == Some(Inclusion::Affine)).then(affine),
            forward_backward: forward_backward(system, root, &targets),
            mean_value: (inclusion.is_none() && system.has_repeats(&[root]))
                .then(|| mean_value(system, root, &variables, &targets)),
            row,
            variables,
            targets,
        }
    }

    /// Narrows the halves, which start as copies of the boxes.
    pub fn narrow(&mut self, boxes: &Boxes, halves: &mut Halves) {
        if let Some(machine) = &mut self.mean_value {
            run(machine, &self.variables, boxes, 0..boxes.len());
        }
        let (mut left, mut count) = ([0; LANES], 0);
        for index in 0..boxes.len() {
            if !self.is_settled_by_mean_value(index, halves) {
                left[count] = index;
                count += 1;
            }
        }
        if count > 0 {
            run(&mut self.forward_backward, &self.variables, boxes, left[..count].iter().copied());
            for (lane, &index) in left[..count].iter().enumerate() {
                self.narrow_both(self.reading(&self.forward_backward, lane), halves, index);
            }
        }
    }

    fn reading<'a>(&self, machine: &'a Machine<Batch>, lane: usize) -> Reading<'a> {
        Reading { machine, lane, stride: self.variables.len() + 1 }
    }

    /// Applies the mean-value theorem if the expression is Lipschitz on the box. Tells whether that is enough.
    fn is_settled_by_mean_value(&self, lane: usize, halves: &mut Halves) -> bool {
        let Some(machine) = &self.mean_value else { return false };
        let reading = self.reading(machine, lane);
        if reading.regularity() < Regularity::Lipschitz {
            return false;
        }
        self.narrow_both(reading, halves, lane);
        reading.is_nearly_linear() || halves.both().iter().any(|half| half.get(lane)[0].is_empty())
    }

    /// Narrows both halves of the box of this index.
    #[inline]
    fn narrow_both(&self, reading: Reading, halves: &mut Halves, index: usize) {
        let (inside, outside) = (halves.inside.get_mut(index), halves.outside.get_mut(index));
        let value = match &self.affine {
            Some(affine) => affine.enclose(inside)[0].intersection(reading.value()),
            None => reading.value(),
        };
        if value.is_disjoint(self.row.outer) || (!self.targets.is_empty() && !reading.is_met(RANGE)) {
            return inside.fill(Interval::EMPTY);
        }
        self.narrow_inside(reading, inside);
        // A point at which the expression is undefined is outside, and contraction would drop it.
        if reading.regularity() >= Regularity::Defined {
            self.narrow_outside(reading, value, outside);
        }
    }

    /// A point inside has a value in the range.
    #[inline]
    fn narrow_inside(&self, reading: Reading, inside: &mut [Interval]) {
        if !self.targets.is_empty() {
            for (k, &j) in self.variables.iter().enumerate() {
                inside[j] = inside[j].intersection(reading.side(RANGE, k));
            }
        }
        normalize(inside);
    }

    /// If the expression is defined on the whole box, a point outside has a value in a half line beside the range.
    #[inline]
    fn narrow_outside(&self, reading: Reading, value: Interval, outside: &mut [Interval]) {
        if value.is_subset(self.row.inner) {
            return outside.fill(Interval::EMPTY);
        }
        if self.targets.len() <= FIRST_BESIDE {
            return;
        }
        // A half line includes the range's bound, but a value that only touches that is not outside.
        let is_entered = |target: usize| !value.intersection(self.targets[target]).is_subset(self.row.inner);
        let counts =
            |target: usize| target < self.targets.len() && is_entered(target) && reading.is_met(target);
        let (first, second) = (counts(FIRST_BESIDE), counts(SECOND_BESIDE));
        for (k, &j) in self.variables.iter().enumerate() {
            let part = if first { reading.side(FIRST_BESIDE, k) } else { Interval::EMPTY };
            let hull = if second { part.hull(reading.side(SECOND_BESIDE, k)) } else { part };
            outside[j] = outside[j].intersection(hull);
        }
        normalize(outside);
    }
}

/// One lane of a machine's last run.
///
/// Each machine gives the regularity and the value, and then for each target the narrowed value and variables. The
/// mean-value form ends with the change from the centre, and the part of that due to the gradient's width.
#[derive(Clone, Copy)]
struct Reading<'a> {
    machine: &'a Machine<Batch>,
    lane: usize,
    /// The outputs of one target.
    stride: usize,
}

impl Reading<'_> {
    #[inline]
    fn output(self, index: usize) -> Interval {
        self.machine.output(index).lane(self.lane)
    }

    #[inline]
    fn regularity(self) -> Regularity {
        decode(self.output(0))
    }

    #[inline]
    fn value(self) -> Interval {
        self.output(1)
    }

    /// Whether contraction on this target left anything.
    #[inline]
    fn is_met(self, target: usize) -> bool {
        (0..self.stride).all(|k| !self.output(2 + target * self.stride + k).is_empty())
    }

    /// What it left of the constraint's `k`th variable.
    #[inline]
    fn side(self, target: usize, k: usize) -> Interval {
        self.output(3 + target * self.stride + k)
    }

    /// Of the mean-value form only.
    fn is_nearly_linear(self) -> bool {
        let last = self.machine.outputs().len() - 1;
        let (change, doubt) = (self.output(last - 1), self.output(last));
        sides::extent(doubt) < NEARLY_LINEAR * sides::extent(change)
    }
}
