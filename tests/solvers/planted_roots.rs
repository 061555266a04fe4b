//! Random systems around known roots: no contractor or strategy loses one, or proves a false one.

use fastrand::Rng;
use ia::contractor::{Contractor, ForwardBackward, Newton, PolytopeHull, Shaving};
use ia::{Bisector, Interval, Order, Problem, Status};

use crate::support::{at, covers, eighths, expression, holds, seeds, system};

/// Any shape of system, with `point` among its solutions.
fn around(random: &mut Rng, point: &[f64]) -> String {
    let (n, extra) = (point.len(), random.usize(0..3));
    let constraint = |i: usize| {
        let g = expression(random, n, 2);
        format!("{g} {} {}", if i < n { "=" } else { ["<=", ">=", "="][random.usize(0..3)] }, at(&g, point))
    };
    (0..n + extra).map(constraint).collect::<Vec<_>>().join(";\n")
}

fn contractors(problem: &Problem) -> Vec<Box<dyn Contractor>> {
    let (basic, newton) = (ForwardBackward::new(problem).unwrap(), Newton::new(problem).unwrap());
    vec![
        Box::new(basic.clone()),
        Box::new(newton.clone()),
        Box::new(Newton::krawczyk(problem).unwrap()),
        Box::new(PolytopeHull::new(problem).unwrap().fixed_point(0.1)),
        Box::new(Shaving::three_b(basic.clone())),
        Box::new(Shaving::cid(basic.clone().then(newton.clone()))),
        Box::new(Shaving::acid(basic.clone())),
        Box::new(basic.clone().intersection(newton.clone()).union(basic)),
    ]
}

#[test]
fn no_contractor_loses_a_root() {
    let mut narrowed = [0; 8];
    for mut random in seeds(150) {
        let point: Vec<_> = (0..random.usize(1..=4)).map(|_| eighths(&mut random)).collect();
        let text = around(&mut random, &point);
        let problem = system(&format!("x[{}]", point.len()), &text);
        for (index, mut contractor) in contractors(&problem).into_iter().enumerate() {
            for scale in [1e-15, 1e-11, 1e-6, 1e-2, 1.0, 30.0, 1e9, 1e200] {
                let mut reach = || if random.u8(0..5) == 0 { 0.0 } else { scale * random.f64() };
                let start: Vec<_> =
                    point.iter().map(|x| Interval::new(x - reach(), x + reach()).unwrap()).collect();
                let mut bounds = start.clone();
                contractor.contract(&mut bounds);
                assert!(holds(&bounds, &point), "contractor {index} on {start:?} lost {point:?} of\n{text}");
                assert!(bounds.iter().zip(&start).all(|(new, old)| new.is_subset(*old)));
                narrowed[index] += usize::from(bounds != start);
            }
        }
    }
    assert!(narrowed.iter().all(|&count| count > 200), "{narrowed:?}");
}

#[test]
fn the_search_keeps_a_root_of_any_system() {
    for mut random in seeds(150) {
        let point: Vec<_> = (0..random.usize(1..=3)).map(|_| eighths(&mut random)).collect();
        let text = around(&mut random, &point);
        let roots =
            system(&format!("x[{}] in [-2,2]", point.len()), &text).solve().max_nodes(150).run().unwrap();
        assert!(covers(roots.regions(), &point), "{point:?} of\n{text}\n{roots}");
    }
}

/// A square system and all its roots: mixed products `(yⱼ - aⱼ)(yⱼ - bⱼ)` in sheared coordinates `y`.
fn with_known_roots(random: &mut Rng, n: usize) -> (String, Vec<Vec<f64>>) {
    let (mut roots, mut equations) = (vec![Vec::new()], Vec::<String>::new());
    for j in 0..n {
        let shear: Vec<_> = (0..j).map(|_| eighths(random) / 2.0).collect();
        let a = eighths(random);
        let b = a + [0.5, 1.0, 0.0078125][random.usize(0..3)];
        let y: String = shear.iter().enumerate().map(|(k, s)| format!(" + ({s})*x({})", k + 1)).collect();
        let (y, positive) = (format!("x({}){y}", j + 1), format!("(2 + sin(x({})))", random.usize(1..=n)));
        let earlier =
            equations.last().map_or(String::new(), |other| format!(" + ({})*({other})", eighths(random)));
        equations.push(format!("({y} - ({a}))*({y} - ({b}))*{positive}{earlier}"));
        let extend = |root: &Vec<f64>, y: f64| {
            [root.clone(), vec![y - shear.iter().zip(root).map(|(s, x)| s * x).sum::<f64>()]].concat()
        };
        roots = roots.iter().flat_map(|root| [extend(root, a), extend(root, b)]).collect();
    }
    roots.retain(|root| root.iter().all(|x| x.abs() <= 2.0));
    (equations.join(" = 0;\n") + " = 0", roots)
}

#[test]
fn every_strategy_proves_exactly_the_known_roots() {
    let bisectors = [
        Bisector::round_robin(),
        Bisector::largest_first().ratio(0.5),
        Bisector::smear_max(),
        Bisector::smear_sum().ratio(0.3),
        Bisector::smear_max_relative(),
        Bisector::smear_sum_relative(),
    ];
    let orders = [Order::depth_first(), Order::breadth_first(), Order::by_cost(|x| x[0].mid())];
    for (case, mut random) in seeds(72).enumerate() {
        let n = random.usize(1..=3);
        let (text, known) = with_known_roots(&mut random, n);
        let problem = system(&format!("x[{n}] in [-2,2]"), &text);
        let mut search = problem.solve().bisector(bisectors[case % 6]).order(orders[case / 6 % 3].clone());
        if case / 18 % 2 == 1 {
            search = search.contractor(
                ForwardBackward::new(&problem).unwrap().then(Newton::krawczyk(&problem).unwrap()),
            );
        }
        let roots = search.threads(1 + case / 36 % 2).run().unwrap();
        assert!(roots.iter().all(|root| root.status() == Status::Unique), "{text}\n{roots}");
        assert!(
            roots.regions().len() == known.len() && known.iter().all(|root| covers(roots.regions(), root)),
            "{text}\n{roots}"
        );
    }
}
