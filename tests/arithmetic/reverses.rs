//! A reverse operation loses no solution, and its bounds are nearly solutions themselves.

use ia::Interval;
use ia_core::graph::Graph;
use ia_core::interval::between;
use ia_core::op::{Binary, Unary};

use crate::operation::{Operation, machine};
use crate::support::{Random, for_cases};

/// An interval that holds `value`, often tightly on one side or both.
fn target(random: &mut Random, value: Interval) -> Interval {
    if random.below(2) == 0 && !value.is_empty() { value } else { value.hull(random.interval()) }
}

fn blurred(x: Interval) -> Interval {
    x * between(1.0 - 1e-9, 1.0 + 1e-9) + between(-1e-300, 1e-300)
}

/// Whether `f` comes close to `z` near each finite bound of `narrowed`.
fn ends_at_solutions(narrowed: Interval, z: Interval, f: impl Fn(Interval) -> Interval) -> bool {
    let mut bounds = [narrowed.inf(), narrowed.sup()].into_iter().filter(|bound| bound.is_finite());
    bounds.all(|bound| !f(blurred(bound.into())).is_disjoint(blurred(z)))
}

/// Asserts that the reverse in `op`'s own table keeps `solution`, and is sharp.
fn check_rule(operation: Operation, [x, y]: [Interval; 2], z: Interval, solution: Option<[f64; 2]>) {
    let is_moderate =
        |x: Interval| [x.inf(), x.sup()].iter().all(|t| *t == 0.0 || (1e-9..1e9).contains(&t.abs()));
    let (narrowed, is_sharp) = match operation {
        Operation::Unary(op) => {
            let left = op.reverse(z, x);
            ([left, y], ends_at_solutions(left, z, |x| op.range(x)))
        }
        Operation::Powi(n) => {
            let left = x.powi_rev(n, z);
            ([left, y], ends_at_solutions(left, z, |x| x.powi(n)))
        }
        Operation::Binary(op) => {
            let z = z.intersection(op.range(x, y));
            let (left, right) = (op.reverse_left(z, x, y), op.reverse_right(z, x, y));
            let is_hard = ![x, y, z].into_iter().all(is_moderate)
                || (op == Binary::Pow && x.inf() <= 0.0)
                || (op == Binary::Div && y.contains(0.0));
            let is_sharp = ends_at_solutions(left, z, |x| op.range(x, blurred(y)))
                && ends_at_solutions(right, z, |y| op.range(blurred(x), y));
            ([left, right], is_hard || is_sharp)
        }
        Operation::Select => return,
    };
    let is_kept = solution.is_none_or(|[a, b]| narrowed[0].contains(a) && narrowed[1].contains(b));
    assert!(is_kept, "{operation:?}({x:?}, {y:?}) in {z:?} gave {narrowed:?}, without {solution:?}");
    assert!(is_sharp, "{operation:?}({x:?}, {y:?}) in {z:?} gave the loose {narrowed:?}");
}

#[test]
fn no_solution_is_lost_and_little_else_is_kept() {
    for operation in Operation::all() {
        let mut graph = Graph::default();
        let root = operation.node(&mut graph);
        let mut contraction = machine(&graph, |builder, frame| {
            let (mut outputs, target) = (vec![builder.input(0), builder.input(1)], builder.input(2));
            let narrowed = builder.contract(frame, &[(root, target)]);
            narrowed.variables.iter().for_each(|&(index, value)| outputs[index] = value);
            outputs.push(narrowed.nodes[&root]);
            outputs
        });
        for_cases(&format!("reverse of {operation:?}"), |random| {
            let ([x, y], point) = operation.sample(random);
            let value = operation.enclosure_at(point);
            let z = target(random, value);
            check_rule(operation, [x, y], z, (!value.is_empty()).then_some(point));
            contraction.run(&[x, y, z]);
            let [a, b, c] = [0, 1, 2].map(|i| *contraction.output(i));
            let is_kept = a.contains(point[0]) && b.contains(point[1]) && value.is_subset(c);
            assert!(is_kept || value.is_empty(), "{operation:?}({x:?}, {y:?}) in {z:?} lost {point:?}");
        });
    }
}

#[test]
fn a_target_out_of_reach_leaves_next_to_nothing() {
    for &op in Unary::ALL.iter().filter(|&&op| op != Unary::Unknown) {
        for_cases(&format!("reverse of {op:?} on any target"), |random| {
            check_rule(Operation::Unary(op), [random.interval(), Interval::ONE], random.interval(), None);
        });
    }
}

#[test]
fn powers_keep_every_sign() {
    assert_eq!(between(-5.0, 5.0).powi_rev(3, between(-27.0, 27.0)), between(-3.0, 3.0));
    assert_eq!(Interval::ENTIRE.powi_rev(0, Interval::ONE), Interval::ENTIRE);
    assert_eq!(between(-4.0, -2.0).powf(2.0), between(4.0, 16.0));
}
