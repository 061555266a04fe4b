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

/// One function, ready to be bounded.
pub struct Extremes {
    value: Machine,
    /// The value, the regularity, and each partial derivative.
    slopes: Machine,
    /// The variable of each of those.
    variables: Vec<usize>,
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
        decode(*self.value.output(1))
    }

    /// For a function defined on all of `domain`: an interval that holds its values, and numbers `[u, v]` such
    /// that for any parameters it is somewhere at most `u` and somewhere at least `v`. The search ends once
    /// they are within `tolerance` of that interval's ends.
    pub fn bound(&mut self, domain: &[Interval], tolerance: f64) -> (Interval, [f64; 2]) {
        let (least, greatest) = (self.minimum(domain, 1.0, tolerance), self.minimum(domain, -1.0, tolerance));
        (between(least[0], -greatest[0]), [least[1], -greatest[1]])
    }

    /// A lower bound of `sign · f`, and an upper bound of it at one point.
    fn minimum(&mut self, domain: &[Interval], sign: f64, tolerance: f64) -> [f64; 2] {
        let mut attained = f64::INFINITY;
        // The lowest bound comes last.
        let mut candidates = vec![self.examine(domain.to_vec(), sign, &mut attained)];
        let splits = (MAX_WORK / (8 * self.slopes.cost())).clamp(4, MAX_SPLITS);
        for _ in 0..splits {
            let is_open = |best: &mut Candidate| {
                best.steepest.is_some()
                    && attained - best.lower_bound
                        > tolerance + 1e-14 * best.lower_bound.abs().min(attained.abs())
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
        [candidates.iter().map(|candidate| candidate.lower_bound).fold(f64::INFINITY, f64::min), attained]
    }

    /// Moves to the face where the function is least, along each side on which it is monotonic, and bounds it
    /// there by the natural and the mean-value form.
    fn examine(&mut self, mut sides: Vec<Interval>, sign: f64, attained: &mut f64) -> Candidate {
        let is_lipschitz = loop {
            self.slopes.run(&sides);
            let (is_lipschitz, mut has_moved) =
                (decode(*self.slopes.output(1)) >= Regularity::Lipschitz, false);
            for (&i, &slope) in self.variables.iter().zip(self.slopes.outputs().skip(2)) {
                let slope = sign * slope;
                let end = if slope.inf() >= 0.0 { sides[i].inf() } else { sides[i].sup() };
                if is_lipschitz
                    && !Interval::ZERO.is_interior(slope)
                    && end.is_finite()
                    && !sides[i].is_singleton()
                {
                    (sides[i], has_moved) = (end.into(), true);
                }
            }
            if !has_moved {
                break is_lipschitz;
            }
        };
        let centre: Vec<Interval> = sides.iter().map(|side| side.mid().into()).collect();
        self.value.run(&centre);
        let at_centre = sign * *self.value.output(0);
        if !at_centre.is_empty() {
            *attained = attained.min(at_centre.sup());
        }
        let changes = self.variables.iter().zip(self.slopes.outputs().skip(2));
        let changes: Vec<_> = changes
            .map(|(&i, slope)| {
                (i, if is_lipschitz { sign * slope } else { Interval::ONE } * (sides[i] - centre[i]))
            })
            .collect();
        let mean_value = changes.iter().fold(at_centre, |total, &(_, change)| total + change);
        let natural = (sign * *self.slopes.output(0)).inf();
        let splittable = changes.iter().filter(|&&(i, _)| centre[i].is_interior(sides[i]));
        Candidate {
            lower_bound: if is_lipschitz { natural.max(mean_value.inf()) } else { natural },
            steepest: splittable.max_by(|a, b| a.1.mag().total_cmp(&b.1.mag())).map(|&(i, _)| i),
            sides,
        }
    }
}
