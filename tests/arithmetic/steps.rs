//! Every step gives the same result on every back end, alone and in lanes, and the basic ones are the
//! exact rational result rounded outward.

use ia::Interval;
use ia_core::backend::{Batch, LANES, Slot};
use ia_core::graph::Graph;
use ia_core::interval::between;
use ia_core::program::{Builder, Instruction, Parameters, Program, Value};
use ia_core::rational::{Rational, enclose, from_f64};
use ia_core::step::Step;
use ia_core::tape::Machine;

use crate::support::{INF, Random, cases, on_each_backend, special_intervals};

fn program(step: Step, n: u32) -> Program {
    let mut instructions: Vec<_> = (0..3).map(Instruction::Input).collect();
    instructions.push(Instruction::Step(step, [0, 1, 2].map(Value), n));
    Program { instructions, outputs: vec![Value(3)] }
}

/// Whether `b` is what the step asks of its second operand.
fn accepts(step: Step, b: Interval) -> bool {
    match step {
        Step::Times | Step::AddTimes | Step::SubTimes => b.is_singleton() && b.inf() > 0.0,
        Step::Scale | Step::Shrink => b.is_common() && b.inf() > 0.0,
        _ => true,
    }
}

/// Calls `check` with the special operands, and then with random ones, some thousands at a time.
fn for_operands(step: Step, mut check: impl FnMut(&[[Interval; 3]])) {
    let (special, mut random) = (special_intervals(), Random::new(&format!("{step:?}")));
    let pairs = special.iter().flat_map(|&a| special.iter().map(move |&b| (a, b)));
    let pairs = pairs.filter(|&(_, b)| accepts(step, b));
    check(&pairs.map(|(a, b)| [a, b, random.pick(&special)]).collect::<Vec<_>>());
    let triples = std::iter::repeat_with(|| [(); 3].map(|()| random.interval()));
    let mut triples = triples.filter(|operands| accepts(step, operands[1]));
    for _ in 0..cases().div_ceil(2000) {
        check(&triples.by_ref().take(2000).collect::<Vec<_>>());
    }
}

fn is_well_formed(x: Interval) -> bool {
    let (inf, sup) = ia_core::interval::bounds(x);
    (inf.is_nan() && sup.is_nan()) || Interval::new(inf, sup).is_ok()
}

#[test]
fn back_ends_and_lanes_agree() {
    let exponents = |step| if step == Step::Powi { vec![1, 3, 4, 7, 1001] } else { vec![0] };
    for (step, n) in Step::ALL.iter().flat_map(|&step| exponents(step).into_iter().map(move |n| (step, n))) {
        let program = program(step, n);
        let (mut one, mut many) = (Machine::<Interval>::new(&program), Machine::<Batch>::new(&program));
        for_operands(step, |operands| {
            let expected: Vec<_> = operands.iter().map(|&[a, b, c]| step.on_intervals(a, b, c, n)).collect();
            on_each_backend(|backend| {
                for (chunk, expected) in operands.chunks(LANES).zip(expected.chunks(LANES)) {
                    let mut batch = chunk[0].map(Batch::splat);
                    for (lane, operands) in chunk.iter().enumerate() {
                        (0..3).for_each(|i| batch[i].set_lane(lane, operands[i]));
                    }
                    many.run(&batch);
                    for (lane, (&[a, b, c], &expected)) in chunk.iter().zip(expected).enumerate() {
                        one.run(&[a, b, c]);
                        let found =
                            [step.on_intervals(a, b, c, n), *one.output(0), many.output(0).lane(lane)];
                        assert!(
                            found == [expected; 3] && found.into_iter().all(is_well_formed),
                            "{step:?}({a:?}, {b:?}, {c:?}, {n}) on {backend:?}: {found:?}, not {expected:?}"
                        );
                    }
                }
            });
        });
    }
}

/// Bounds on an operation at a corner: exact if it is finite, and else its limit, if it has one.
fn corner(step: Step, a: f64, b: f64) -> (f64, f64) {
    let (limit, exact): (f64, fn(Rational, Rational) -> Rational) = match step {
        Step::Add => (a + b, |a, b| a + b),
        Step::Sub => (a - b, |a, b| a - b),
        Step::Div | Step::Shrink => (if a == 0.0 { 0.0 } else { a / b }, |a, b| a / b),
        _ => (if a == 0.0 || b == 0.0 { 0.0 } else { a * b }, |a, b| a * b),
    };
    match (from_f64(a), from_f64(b)) {
        (Some(a), Some(divisor)) if b != 0.0 => {
            let value = enclose(&exact(a, divisor));
            (value.inf(), value.sup())
        }
        _ => (limit, limit),
    }
}

fn exact_range(step: Step, a: Interval, b: Interval) -> Interval {
    if a.is_empty() || b.is_empty() {
        return Interval::EMPTY;
    }
    let mut edges = vec![b.inf(), b.sup()];
    if step == Step::Div {
        // The sign of a zero says from which side it is approached.
        edges.retain(|&edge| edge != 0.0);
        edges.extend((b.contains(0.0) && b.sup() > 0.0).then_some(0.0));
        edges.extend((b.contains(0.0) && b.inf() < 0.0).then_some(-0.0));
    }
    let corners = edges.into_iter().flat_map(|b| [corner(step, a.inf(), b), corner(step, a.sup(), b)]);
    let (inf, sup) = corners.fold((INF, -INF), |(inf, sup), (low, high)| (inf.min(low), sup.max(high)));
    between(inf, sup)
}

#[test]
fn basic_steps_are_the_exact_range_rounded_outward() {
    for step in [Step::Add, Step::Sub, Step::Mul, Step::Div, Step::Times, Step::Scale, Step::Shrink] {
        for_operands(step, |operands| {
            for &[a, b, c] in operands {
                let (found, exact) = (step.on_intervals(a, b, c, 0), exact_range(step, a, b));
                assert_eq!(found, exact, "{step:?}({a:?}, {b:?})");
                match step {
                    Step::Add => assert_eq!(a + b, exact, "{a:?} + {b:?}"),
                    Step::Sub => assert_eq!(a - b, exact, "{a:?} - {b:?}"),
                    Step::Div | Step::Shrink => assert_eq!(a / b, exact, "{a:?} / {b:?}"),
                    _ => assert_eq!(a * b, exact, "{a:?} * {b:?}"),
                }
            }
        });
    }
}

#[test]
fn reverse_and_fused_steps_equal_their_definitions() {
    let non_negative = between(0.0, INF);
    let either_sign = |z: Interval, x: Interval| x.intersection(z).hull(x.intersection(-z));
    for step in [
        Step::AbsRev,
        Step::SqrRev,
        Step::SqrtRev,
        Step::MulRev,
        Step::MeetSum,
        Step::MeetDifference,
        Step::MeetThree,
        Step::AddTimes,
        Step::SubTimes,
    ] {
        for_operands(step, |operands| {
            for &[a, b, c] in operands {
                let magnitude = a.intersection(non_negative);
                let quotient =
                    |side: Interval| c.intersection(exact_range(Step::Div, a, b.intersection(side)));
                let expected = match step {
                    Step::AbsRev => either_sign(magnitude, b),
                    Step::SqrRev => either_sign(a.sqrt(), b),
                    Step::SqrtRev => b.intersection(exact_range(Step::Mul, magnitude, magnitude)),
                    Step::MulRev if a.contains(0.0) && b.contains(0.0) => c,
                    Step::MulRev => quotient(non_negative).hull(quotient(-non_negative)),
                    Step::MeetThree => a.intersection(b).intersection(c),
                    Step::AddTimes => exact_range(Step::Add, c, exact_range(Step::Mul, a, b)),
                    Step::SubTimes => exact_range(Step::Sub, c, exact_range(Step::Mul, a, b)),
                    Step::MeetSum => c.intersection(exact_range(Step::Add, a, b)),
                    _ => c.intersection(exact_range(Step::Sub, a, b)),
                };
                assert_eq!(step.on_intervals(a, b, c, 0), expected, "{step:?}({a:?}, {b:?}, {c:?})");
            }
        });
    }
}

#[test]
fn the_cheaper_forms_for_constants_change_no_result() {
    let (graph, special) = (Graph::default(), special_intervals());
    for step in [Step::Add, Step::Mul, Step::Div, Step::Meet] {
        for &constant in &special {
            let mut builder = Builder::new(&graph, Parameters::Known(&[]));
            let operands = [builder.input(0), builder.constant(constant)];
            let result = builder.step(step, &operands);
            let mut machine = Machine::<Interval>::new(&builder.finish(&[result]));
            for &x in &special {
                machine.run(&[x]);
                assert_eq!(
                    *machine.output(0),
                    step.on_intervals(x, constant, x, 0),
                    "{step:?}({x:?}, {constant:?})"
                );
            }
        }
    }
}
