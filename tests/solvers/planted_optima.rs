//! Random problems around known optima: neither the value nor any minimiser is lost.

use fastrand::Rng;
use ia::Outcome;

use crate::support::{at, covers, eighths, expression, programme, seeds, solve};

/// Not negative, and zero at `point`.
fn bowl(random: &mut Rng, point: &[f64]) -> String {
    let g = expression(random, point.len(), 2);
    let distance =
        point.iter().enumerate().map(|(j, x)| format!("(x({}) - ({x}))^2", j + 1)).collect::<Vec<_>>();
    let valley = if random.bool() {
        format!("({g} - {})^2", at(&g, point))
    } else {
        format!("abs({g} - {})", at(&g, point))
    };
    format!("({valley} + ({})*(1.5 + sin(3*x(1))))", distance.join(" + "))
}

/// An objective that is least, at zero, at each of the points, and its constraints.
fn planted(random: &mut Rng, kind: usize) -> (String, String, Vec<Vec<f64>>) {
    let n = random.usize(2..=3);
    let mut points = vec![(0..n).map(|_| eighths(random)).collect::<Vec<_>>()];
    if kind == 1 {
        points[0][0] = -2.0;
    }
    let (point, g) = (points[0].clone(), expression(random, n, 2));
    let (base, level) = (bowl(random, &point), at(&g, &point));
    let (objective, constraints) = match kind {
        0 => (base, String::new()),
        1 => (format!("{base} + (x(1) + 2)*exp(x(2))"), String::new()),
        2 => (format!("{base} + 3*({g} - {level})"), format!("{g} >= {level};")),
        3 => (format!("{base} - 2*({g} - {level})"), format!("{g} = {level};")),
        4 => {
            let (u, v) = (format!("(x(1) - ({}))", point[0]), format!("(x(2) - ({}))", point[1]));
            (format!("{base} + {u}"), format!("{v} <= {u}^3; {v} >= 0;"))
        }
        _ => {
            points.push((0..n).map(|_| eighths(random)).collect());
            (format!("{base}*{}", bowl(random, &points[1])), String::new())
        }
    };
    (objective, constraints, points)
}

#[test]
fn no_planted_optimum_is_lost() {
    let (mut cases, mut complete) = (0, 0);
    for (case, mut random) in seeds(180).enumerate() {
        let (objective, constraints, points) = planted(&mut random, case % 6);
        let problem = programme(&format!("x[{}] in [-2,2]", points[0].len()), &objective, &constraints);
        let optimum = problem.optimize().max_nodes(300).threads(1).run().unwrap();
        let is_kept =
            optimum.value().contains(0.0) && points.iter().all(|point| covers(optimum.minimizers(), point));
        assert!(is_kept, "{points:?} of {objective}\n{constraints}\n{optimum}");
        let value = problem.optimize().value_only().max_nodes(300).threads(1).run().unwrap().value();
        assert!(value.contains(0.0), "{objective}\n{constraints}\n{value}");
        (cases, complete) = (cases + 1, complete + usize::from(optimum.outcome() == Outcome::Complete));
    }
    assert!(complete * 10 >= cases * 8, "{complete} of {cases}");
}

#[test]
fn no_feasible_point_lies_below_the_lower_bound() {
    for mut random in seeds(120) {
        let (objective, g) = (expression(&mut random, 2, 3), expression(&mut random, 2, 2));
        let constraint = format!("{g} <= {};", eighths(&mut random));
        let optimum =
            programme("x[2] in [-2,2]", &objective, &constraint).optimize().max_nodes(200).run().unwrap();
        let value_at = |expression: &str, point: &[f64]| {
            solve("y", &format!("y = {}", at(expression, point))).regions()[0].bounds()[0]
        };
        let limit: f64 = constraint.rsplit(' ').next().unwrap().trim_end_matches(';').parse().unwrap();
        for _ in 0..25 {
            let point = [eighths(&mut random), eighths(&mut random)];
            let is_below = value_at(&g, &point).sup() <= limit
                && value_at(&objective, &point).sup() < optimum.value().inf();
            assert!(!is_below, "{point:?} of {objective}\n{constraint}\n{optimum}");
        }
    }
}
