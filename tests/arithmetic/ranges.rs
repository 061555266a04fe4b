//! Each range contains MPFR's, and exceeds it by no more than the documented number of doubles.

use ia::Interval;
use ia_core::graph::Graph;
use ia_core::interval::between;
use ia_core::op::{Binary, Unary};
use rug::float::Round::Down;
use rug::ops::PowAssignRound;

use crate::operation::{Operation, machine};
use crate::oracle::{self, Value, float, hull, turning_points};
use crate::support::{INF, excess, for_cases};

#[track_caller]
fn assert_within(found: Interval, tightest: Interval, allowance: u64, case: &dyn std::fmt::Debug) {
    let steps = excess(found, tightest);
    assert!(steps.is_some_and(|steps| steps <= allowance), "{case:?} gave {found:?}, not {tightest:?}");
}

#[test]
fn unary_operations() {
    use Unary::*;
    for &op in Unary::ALL.iter().filter(|&&op| op != Unary::Unknown) {
        let is_tightest =
            matches!(op, Neg | Abs | AbsSlope | Sqrt | Sign | Floor | Ceil | Trunc | Round | RoundTiesEven);
        for_cases(&format!("range of {op:?}"), |random| {
            let x = random.interval();
            let tightest = if op == AbsSlope && x.contains(0.0) {
                between(-1.0, 1.0)
            } else {
                oracle::unary_range(op, x)
            };
            let allowance = match op {
                // Far out, doubles are too coarse to place a turning point.
                Sinc if x.mig() > 1e6 && !x.is_singleton() => u64::MAX,
                XLogX | Sinc => 12,
                _ => u64::from(!is_tightest),
            };
            assert_within(op.range(x), tightest, allowance, &(op, x));
        });
    }
}

#[test]
fn binary_operations() {
    use Binary::*;
    for &op in Binary::ALL {
        for_cases(&format!("range of {op:?}"), |random| {
            let (x, y) = (random.interval(), random.interval());
            if x.is_empty() || y.is_empty() {
                return assert!(op.range(x, y).is_empty(), "{op:?}({x:?}, {y:?})");
            }
            let corners = turning_points(x)
                .into_iter()
                .flat_map(|a| turning_points(y).into_iter().map(move |b| [a, b]));
            let values = corners
                .map(|point| Operation::Binary(op).enclosure_at(point.map(|t| t.clamp(f64::MIN, f64::MAX))));
            let corners_decide = match op {
                Div => !y.contains(0.0),
                Pow => x.inf() > 0.0,
                Atan2 => !(x.inf() < 0.0 && x.sup() >= 0.0 && y.inf() < 0.0),
                _ => op != Meet,
            };
            let allowance = match corners_decide && x.is_common() && y.is_common() {
                true => u64::from(matches!(op, Pow | Atan2 | Hypot)),
                false => u64::MAX,
            };
            assert_within(
                op.range(x, y),
                values.fold(Interval::EMPTY, Interval::hull),
                allowance,
                &(op, x, y),
            );
        });
    }
}

/// The range of a function that is monotonic on each side of zero.
fn piecewise(x: Interval, f: impl Fn(&mut rug::Float) -> std::cmp::Ordering) -> Interval {
    if x.is_empty() { x } else { hull(turning_points(x).into_iter().map(|t| Value::of(&float(t), &f))) }
}

const EXPONENTS: [i32; 16] = [i32::MIN, -1001, -8, -5, -3, -2, -1, 1, 2, 3, 4, 7, 64, 65, 1000, i32::MAX];

#[test]
fn whole_powers() {
    for_cases("range of powi", |random| {
        let (x, n) = (random.interval(), random.pick(&EXPONENTS));
        assert_within(
            x.powi(n),
            piecewise(x, |v| v.pow_assign_round(n, Down)),
            u64::from(!(1..=64).contains(&n)),
            &(x, n),
        );
    });
}

#[test]
fn whole_roots() {
    for_cases("range of rootn", |random| {
        let (x, n) = (random.interval(), random.pick(&EXPONENTS));
        let domain = if n % 2 == 0 { x.intersection(between(0.0, INF)) } else { x };
        assert_within(x.rootn(n), piecewise(domain, |v| v.root_i_round(n, Down)), 0, &(x, n));
    });
}

#[test]
fn powers_of_ten() {
    for_cases("range of exp10", |random| {
        let x = random.interval();
        assert_within(x.exp10(), piecewise(x, |v| v.exp10_round(Down)), 1, &x);
    });
}

#[test]
fn cotangent() {
    for_cases("range of cot", |random| {
        let x = random.interval();
        // A pole at the upper bound is approached from one side only.
        let inner = if x.sup() == 0.0 { -x } else { x };
        let has_pole = !x.is_empty() && oracle::quarter_turns(inner).iter().any(|turn| turn % 2 == 0);
        assert_within(
            x.cot(),
            if has_pole { Interval::ENTIRE } else { piecewise(x, |v| v.cot_round(Down)) },
            1,
            &x,
        );
    });
}

#[test]
fn fused_multiply_add() {
    for_cases("range of mul_add", |random| {
        let [x, y, mut z] = [(); 3].map(|()| random.interval());
        if random.below(3) == 0 {
            z = -(x * y);
        }
        let allowance = if [x, y, z].iter().all(|x| x.is_common()) { 0 } else { u64::MAX };
        let ends = |x: Interval| {
            [x.inf(), x.sup()].map(|t| Some(t.clamp(f64::MIN, f64::MAX)).filter(|_| !x.is_empty()))
        };
        let corners =
            (0..8).filter_map(|i| Some([ends(x)[i & 1]?, ends(y)[i >> 1 & 1]?, ends(z)[i >> 2]?].map(float)));
        let tightest = hull(corners.map(|[a, b, c]| Value::of(&a, |v| v.mul_add_round(&b, &c, Down))));
        assert_within(x.mul_add(y, z), tightest, allowance, &(x, y, z));
    });
}

#[test]
fn programs_contain_the_value_at_every_point() {
    for operation in Operation::all() {
        let mut graph = Graph::default();
        let root = operation.node(&mut graph);
        let mut natural = machine(&graph, |builder, frame| vec![builder.evaluate(frame, root)]);
        for_cases(&format!("program of {operation:?}"), |random| {
            let (sides, point) = operation.sample(random);
            let value = operation.enclosure_at(point);
            natural.run(&sides);
            assert_within(*natural.output(0), value, u64::MAX, &(operation, sides, point));
            if operation != Operation::Unary(Unary::AbsSlope) && value.mig() > 1e-300 && value.mag() < 1e300 {
                natural.run(&point.map(Interval::from));
                assert_within(*natural.output(0), value, 12, &(operation, point));
            }
        });
    }
}
