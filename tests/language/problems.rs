//! `problem!`.

use ia::Problem;
use ia::prelude::*;
use ia_core::program::{Form, Signature};
use ia_core::tape::Machine;
use ia_runtime::problems::model_in;

const SIZE: usize = 3;

#[ia::function]
fn gap(a: f64, b: f64) -> f64 {
    (a - b).abs()
}

/// Each constraint's value at a point, and its range.
fn constraints_at(problem: &Problem, point: &[f64]) -> Vec<(Interval, Interval)> {
    let model = model_in(problem);
    let results: Vec<_> = model.constraints.iter().map(|constraint| constraint.expression).collect();
    let signature =
        Signature { variables: point.len(), parameters: model.parameters.len(), results: &results };
    let mut machine = Machine::new(&Form::Natural.program(&mut model.graph.clone(), signature));
    machine.run(&point.iter().map(|&x| x.into()).chain(model.parameters.clone()).collect::<Vec<Interval>>());
    machine
        .outputs()
        .zip(&model.constraints)
        .map(|(&value, constraint)| (value, model.outer(constraint.range)))
        .collect()
}

fn domains(problem: &Problem) -> Vec<(&str, Interval)> {
    let model = model_in(problem);
    model.variables.iter().map(|variable| (&*variable.name, model.outer(variable.domain))).collect()
}

#[test]
fn declarations_give_names_and_domains() {
    let limit = 4.0;
    let problem = problem! {
        param limit = limit;
        param k: [f64; 3] = [0.1, interval!(1, 2), limit];
        var a, b in [1 / 3, limit];
        var p: [f64; 2] in [[0, 1], 2];
        var free;
        minimize a + b + p[0] + p[1] + free * k[0];
    };
    let problem = problem.unwrap();
    let expected =
        [interval!(1 / 3, 4), interval!(1 / 3, 4), interval!(0, 2), interval!(1, 2), Interval::ENTIRE];
    assert_eq!(
        domains(&problem),
        ["a", "b", "p[0]", "p[1]", "free"].into_iter().zip(expected).collect::<Vec<_>>()
    );
    assert_eq!(model_in(&problem).parameters, [interval!(4), interval!(0.1), interval!(1, 2), interval!(4)]);
}

#[test]
fn constraints_come_in_every_relation_and_in_families() {
    let problem = problem! {
        var x: [f64; SIZE] in [0, 9];
        let mut total = 0.0;
        for i in 0..SIZE {
            total += x[i];
            if i == 0 { continue; }
            gap(x[i], x[i - 1]) >= i as f64;
        }
        total / 2 <= 1 / 2;
        x[1].powi(2) in [1, 2];
        [x[0], x[1]] == [x[2], 7];
    };
    let (above, zero) = (|x: f64| interval!(0, f64::INFINITY) + x, Interval::ZERO);
    let ranges = [above(1.0), above(2.0), -above(-0.5), interval!(1, 2), zero, interval!(7)];
    let values = [1.0, 3.0, 4.0, 4.0, -4.0, 2.0].map(Interval::from);
    assert_eq!(
        constraints_at(&problem.unwrap(), &[1.0, 2.0, 5.0]),
        values.into_iter().zip(ranges).collect::<Vec<_>>()
    );
}

#[test]
fn what_depends_on_run_time_values_is_checked_then() {
    let message = |top: Interval| {
        problem! { param top = top; var x in [-1, top]; x.sqrt() == 1; }.unwrap_err().to_string()
    };
    assert!(message(interval!(-2)).contains("its lower bound is above its upper bound"));
    assert!(message(interval!(-0.5)).contains("undefined on the whole domain"));
    assert!(message(Interval::EMPTY).contains("the parameter `top` is empty"));
    let unused = problem! { var x: [f64; SIZE] in [0, 1]; x[0] == x[1]; };
    assert!(unused.unwrap_err().to_string().contains("`x[2]` is in no constraint"));
}

#[test]
fn answers_are_read_and_printed_by_name() {
    let circle = problem! { var east, north in [0, 2]; east.hypot(north) == 1.25; north == 1; }.unwrap();
    let roots = circle.solve().run().unwrap();
    assert!(roots.iter().next().unwrap().get("east").unwrap().contains(0.75));
    assert!(roots.to_string().contains("north"), "{roots}");
    let field =
        problem! { var side: [f64; 2] in [0, 9]; maximize side[0] * side[1]; side[0] + side[1] <= 4; };
    assert!(field.unwrap().optimize().run().unwrap().value().contains(4.0));
}

#[test]
fn a_parameter_keeps_the_grouping_of_a_macro() {
    macro_rules! doubled {
        ($value:expr) => {
            problem! { param k = $value * 2.0; var x; x == k; }
        };
    }
    let (a, b) = (1.0, 3.0);
    assert_eq!(model_in(&doubled!(a + b).unwrap()).parameters, [interval!(8)]);
}

#[test]
fn a_bound_must_be_defined_for_every_value_of_a_parameter() {
    let below_root = |p: Interval| problem! { param p = p; var x; x in [-1, p.sqrt()]; };
    assert!(below_root(interval!(0, 4)).is_ok());
    assert!(below_root(interval!(-1, 4)).unwrap_err().to_string().contains("not proved to be defined"));
}
