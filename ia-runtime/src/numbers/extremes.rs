//! Bounds on both sides of a function's range, by a short branch and bound.

use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::op::decode;
use ia_core::program::{Builder, Frame, Parameters};
use ia_core::tape::Machine;
use ia_core::{Interval, Regularity};

/// The most boxes split for each end of the range, and the most counted work for all of them.
const MAX_SPLITS: u64 = 1_000;
const MAX_WORK: u64 = 10_000_000;
/// Even a costly function gets this many.
const MIN_SPLITS: u64 = 4;
/// The evaluations charged for a split: each half takes its slopes, once more after each move, and its centre.
const RUNS_PER_SPLIT: u64 = 8;
/// A relative gap so near the rounding errors that splitting is unlikely to close it.
const ROUNDING_GAP: f64 = 1e-14;

/// The outputs of both machines. Only that for slopes has the partial derivatives.
const VALUE: usize = 0;
const REGULARITY: usize = 1;
const FIRST_PARTIAL: usize = 2;

/// One function, ready to be bounded.
pub struct Extremes {
    value: Machine,
    /// The value, the regularity, and each partial derivative.
    slopes: Machine,
    /// The variable of each of those.
    variables: Vec<usize>,
}

/// What is proved about a function's range, for any parameters.
pub struct Bounds {
    /// Holds every value.
    pub outer: Interval,
    /// Some value is at most this.
    pub reaches_down_to: f64,
    /// Some value is at least this.
    pub reaches_up_to: f64,
}

/// Bounds on a minimum.
struct Minimum {
    lower_bound: f64,
    /// An upper bound of the value at one point.
    attained: f64,
}

/// A box that may hold the minimum.
struct Candidate {
    sides: Vec<Interval>,
    lower_bound: f64,
    /// The side along which the function may vary most.
    steepest: Option<usize>,
}

impl Extremes {
    pub fn new(graph: &mut Graph, root: NodeId, parameters: &[Interval]) -> Self {
        let (variables, partials): (_, Vec<_>) = graph.gradient(root).into_iter().unzip();
        let machine = |partials: &[NodeId]| {
            let (mut builder, mut frame) =
                (Builder::new(graph, Parameters::Known(parameters)), Frame::default());
            let mut outputs =
                vec![builder.evaluate(&mut frame, root), builder.regularity(&mut frame, &[root])];
            outputs.extend(partials.iter().map(|&partial| builder.evaluate(&mut frame, partial)));
            Machine::new(&builder.finish(&outputs))
        };
        Self { value: machine(&[]), slopes: machine(&partials), variables }
    }

    pub fn regularity(&mut self, domain: &[Interval]) -> Regularity {
        self.value.run(domain);
        decode(*self.value.output(REGULARITY))
    }

    /// Bounds a function that is defined on all of `domain`. The search ends once the outer and the inner bounds
    /// are within `tolerance` of each other.
    pub fn bound(&mut self, domain: &[Interval], tolerance: f64) -> Bounds {
        let least = self.minimum(domain, 1.0, tolerance);
        let opposite = self.minimum(domain, -1.0, tolerance);
        Bounds {
            outer: between(least.lower_bound, -opposite.lower_bound),
            reaches_down_to: least.attained,
            reaches_up_to: -opposite.attained,
        }
    }

    /// Bounds the minimum of `sign · f`. No candidate is dropped, so the least of their bounds holds throughout.
    fn minimum(&mut self, domain: &[Interval], sign: f64, tolerance: f64) -> Minimum {
        let mut attained = f64::INFINITY;
        // The lowest bound comes last.
        let mut candidates = vec![self.examine(domain.to_vec(), sign, &mut attained)];
        let splits = (MAX_WORK / (RUNS_PER_SPLIT * self.slopes.cost())).clamp(MIN_SPLITS, MAX_SPLITS);
        for _ in 0..splits {
            let is_open = |best: &mut Candidate| {
                let rounding = ROUNDING_GAP * best.lower_bound.abs().min(attained.abs());
                best.steepest.is_some() && attained - best.lower_bound > tolerance + rounding
            };
            let Some(Candidate { sides, steepest: Some(axis), lower_bound }) = candidates.pop_if(is_open)
            else {
                break;
            };
            let (side, middle) = (sides[axis], sides[axis].mid());
            for half in [between(side.inf(), middle), between(middle, side.sup())] {
                let mut sides = sides.clone();
                sides[axis] = half;
                let part = self.examine(sides, sign, &mut attained);
                let lower_bound = part.lower_bound.max(lower_bound);
                let place = candidates.partition_point(|other| other.lower_bound >= lower_bound);
                candidates.insert(place, Candidate { lower_bound, ..part });
            }
        }
        let lower_bound =
            candidates.iter().map(|candidate| candidate.lower_bound).fold(f64::INFINITY, f64::min);
        Minimum { lower_bound, attained }
    }

    /// Encloses the value and the slopes on a box, and shrinks it to a face that holds a minimum of `sign · f`.
    /// Returns the regularity on what is left, to which the outputs of `self.slopes` then belong.
    ///
    /// **Monotonicity test.** If `f` is Lipschitz on the box and a partial derivative keeps its sign there, no
    /// value is less than the one at the downhill end of that side, provided that end is finite.
    fn move_downhill(&mut self, sides: &mut [Interval], sign: f64) -> Regularity {
        loop {
            self.slopes.run(sides);
            let regularity = decode(*self.slopes.output(REGULARITY));
            if regularity < Regularity::Lipschitz {
                return regularity;
            }
            let mut has_moved = false;
            for (&i, &slope) in self.variables.iter().zip(self.slopes.outputs().skip(FIRST_PARTIAL)) {
                let slope = sign * slope;
                let keeps_sign = !Interval::ZERO.is_interior(slope);
                let end = if slope.inf() >= 0.0 { sides[i].inf() } else { sides[i].sup() };
                if keeps_sign && end.is_finite() && !sides[i].is_singleton() {
                    sides[i] = end.into();
                    has_moved = true;
                }
            }
            if !has_moved {
                return regularity;
            }
        }
    }

    /// Bounds `sign · f` from below on a box, and lowers `attained` to its value at one point.
    ///
    /// The natural form always holds. The mean-value form `f(c) + Σ ∂ᵢf(X)·(Xᵢ - cᵢ)` needs `f` Lipschitz on the box.
    fn examine(&mut self, mut sides: Vec<Interval>, sign: f64, attained: &mut f64) -> Candidate {
        let is_lipschitz = self.move_downhill(&mut sides, sign) >= Regularity::Lipschitz;

        let centre: Vec<Interval> = sides.iter().map(|side| side.mid().into()).collect();
        self.value.run(&centre);
        let at_centre = sign * *self.value.output(VALUE);
        if !at_centre.is_empty() {
            *attained = attained.min(at_centre.sup());
        }

        // Without slopes, the changes serve only to find the widest side.
        let change = |(&i, slope): (&usize, &Interval)| {
            let slope = if is_lipschitz { sign * slope } else { Interval::ONE };
            (i, slope * (sides[i] - centre[i]))
        };
        let changes: Vec<_> =
            self.variables.iter().zip(self.slopes.outputs().skip(FIRST_PARTIAL)).map(change).collect();
        let mean_value = changes.iter().fold(at_centre, |total, &(_, change)| total + change);
        let natural = (sign * *self.slopes.output(VALUE)).inf();
        let lower_bound = if is_lipschitz { natural.max(mean_value.inf()) } else { natural };

        let splittable = changes.iter().filter(|&&(i, _)| centre[i].is_interior(sides[i]));
        let steepest = splittable.max_by(|(_, a), (_, b)| a.mag().total_cmp(&b.mag())).map(|&(i, _)| i);
        Candidate { sides, lower_bound, steepest }
    }
}
