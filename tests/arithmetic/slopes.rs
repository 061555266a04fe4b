//! Each claim of regularity is true, and where it allows, the derivative holds MPFR's value and
//! difference quotients.

use ia::{Interval, Regularity};
use ia_core::graph::Graph;
use ia_core::interval::between;
use ia_core::op::{Binary, Unary, decode};
use rug::Float;
use rug::float::Round;

use crate::gradients::gradient;
use crate::operation::{Operation, machine};
use crate::support::{cases, for_cases};

/// Difference quotients can take thousands of bits, so a long run takes them in this many cases only.
const MAX_PROBES: usize = 100_000;

/// A point in enough bits to take a step that is tiny beside every coordinate and its reciprocal.
struct Probe {
    operation: Operation,
    point: [Float; 2],
    value: Float,
    step: Float,
}

impl Probe {
    fn new(operation: Operation, point: [f64; 2]) -> Self {
        let span: u32 =
            point.iter().map(|&t| Float::with_val(53, t).get_exp().unwrap_or(0).unsigned_abs()).sum();
        let point = point.map(|t| Float::with_val(256 + 2 * span, t));
        let step = Float::with_val(53, 1) >> (140 + span);
        Self { operation, value: operation.at(&point).0, point, step }
    }

    /// The value after a step along `axis`, if it is defined.
    fn beside(&self, axis: usize, side: i32) -> Option<Float> {
        let mut moved = self.point.clone();
        moved[axis] += self.step.clone() * side;
        let value = self.operation.at(&moved);
        value.is_defined().then_some(value.0)
    }

    /// Bounds on the one-sided derivative, allowing for rounding and for curvature.
    fn slope(&self, value: Float, side: i32) -> Interval {
        if value.get_exp().is_some_and(|exponent| exponent > 1 << 20) || !value.is_finite() {
            return Interval::ENTIRE;
        }
        let rounding = ((value.clone().abs() + &*self.value.as_abs()) / &self.step) >> (value.prec() - 2);
        let quotient = (value - &self.value) / &self.step * side;
        let at_origin =
            (Float::with_val(53, 1) >> 120_u32) * u32::from(self.point.iter().any(Float::is_zero));
        let error: Float = rounding + (quotient.clone().abs() >> 70) + at_origin;
        between(
            (quotient.clone() - &error).to_f64_round(Round::Down),
            (quotient + error).to_f64_round(Round::Up),
        )
    }
}

struct Claim {
    operation: Operation,
    sides: [Interval; 2],
    level: Regularity,
    gradient: [Interval; 2],
}

impl Claim {
    #[track_caller]
    fn require(&self, holds: bool, point: [f64; 2], what: impl std::fmt::Display) {
        let Self { operation, sides, level, gradient } = self;
        assert!(
            holds,
            "{operation:?} on {sides:?} is {level:?} with gradient {gradient:?}, but at {point:?} {what}"
        );
    }

    fn check_near(&self, point: [f64; 2]) {
        let probe = Probe::new(self.operation, point);
        for axis in 0..self.operation.arity() {
            let mut slopes = Vec::new();
            for (side, edge) in [(-1, self.sides[axis].inf()), (1, self.sides[axis].sup())] {
                // From Lipschitz on, the claim reaches outside the box.
                if self.level < Regularity::Lipschitz && point[axis] == edge {
                    continue;
                }
                let Some(value) = probe.beside(axis, side) else {
                    return self.require(false, point, "its domain ends");
                };
                if self.level >= Regularity::Lipschitz {
                    let slope = probe.slope(value, side);
                    self.require(
                        !slope.is_disjoint(self.gradient[axis]),
                        point,
                        format_args!("a slope is {slope:?}"),
                    );
                    slopes.push(slope);
                } else if self.operation != Operation::Binary(Binary::Pow) {
                    // A tiny power rises from zero too steeply to be told from a jump.
                    self.require((value - &probe.value).abs() < 1e-3, point, "it jumps");
                }
            }
            self.require(
                self.level < Regularity::Smooth || !slopes[0].is_disjoint(slopes[1]),
                point,
                "it has a kink",
            );
        }
    }

    /// The mean value theorem, which a pole or a jump between the two points would break.
    fn check_between(&self, from: [f64; 2], to: [f64; 2]) {
        let change = self.operation.enclosure_at(to) - self.operation.enclosure_at(from);
        self.require(!change.is_empty(), to, "it is undefined");
        let bound: Interval = (0..2).map(|i| self.gradient[i] * (Interval::from(to[i]) - from[i])).sum();
        let is_flat = self.level == Regularity::Continuous && self.gradient == [Interval::ZERO; 2];
        if self.level >= Regularity::Lipschitz
            || (is_flat && self.operation != Operation::Binary(Binary::Pow))
        {
            self.require(
                !change.is_disjoint(bound),
                to,
                format_args!("it differs from {from:?} by {change:?}"),
            );
        }
    }
}

#[test]
fn derivatives_and_regularity_are_true() {
    // The operands of `Meet` must be one function, which two variables are not.
    for operation in Operation::all().filter(|&operation| operation != Operation::Binary(Binary::Meet)) {
        let mut graph = Graph::default();
        let (root, mut partials) = (operation.node(&mut graph), [graph.integer(0); 2]);
        graph.jacobian(&[root])[0].iter().for_each(|&(index, partial)| partials[index] = partial);
        let mut tape = machine(&graph, |builder, frame| {
            let [dx, dy] = partials.map(|partial| builder.evaluate(frame, partial));
            vec![dx, dy, builder.regularity(frame, &[root])]
        });
        let mut claim = |sides: [Interval; 2]| {
            tape.run(&sides);
            Claim {
                operation,
                sides,
                level: decode(*tape.output(2)),
                gradient: [0, 1].map(|i| *tape.output(i)),
            }
        };
        let (mut smooth, mut probes) = (0, 0..MAX_PROBES);
        for_cases(&format!("derivative of {operation:?}"), |random| {
            let (sides, point) = operation.sample(random);
            let sides = if random.below(3) == 0 { point.map(Interval::from) } else { sides };
            let claim = claim(sides);
            if claim.level == Regularity::Smooth {
                smooth += 1;
                let exact = gradient(operation, point);
                let holds = (0..2).all(|i| !exact[i].is_disjoint(claim.gradient[i]));
                claim.require(holds, point, format_args!("the gradient is {exact:?}"));
            }
            if claim.level >= Regularity::Defined {
                claim.check_between(point, sides.map(|side| random.point_in(side)));
            }
            if claim.level >= Regularity::Continuous && probes.next().is_some() {
                claim.check_near(point);
            }
        });
        assert!(smooth >= cases() / 20, "{operation:?} was smooth only {smooth} times");

        let x = if operation == Operation::Unary(Unary::Acosh) { 1.3 } else { 0.3 };
        let ordinary = claim([x.into(), 0.7.into()]);
        let is_sharp = ordinary.gradient.iter().all(|partial| partial.width() < 1e-12);
        ordinary.require(ordinary.level == Regularity::Smooth && is_sharp, [x, 0.7], "more is known");
    }
}
