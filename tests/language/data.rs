//! Data that arrive at run time.

use ia::prelude::*;
use ia::{ErrorKind, minimize, roots};

use crate::plain::check;

interval_fn! {
    fn misfit(k: f64, #[param] t: &[f64], #[param] y: &[f64]) -> f64 {
        t.iter().zip(y).map(|(t, y)| ((-k * t).exp() - y).powi(2)).sum()
    }

    fn legendre(n: u32, x: f64, is_scaled: bool) -> f64 {
        let (mut before, mut now) = (0.0, 1.0);
        for k in 0..n {
            let k = f64::from(k);
            (before, now) = (now, ((2.0 * k + 1.0) * x * now - k * before) / (k + 1.0));
        }
        if is_scaled { now * (f64::from(n) + 0.5).sqrt() } else { now }
    }

    fn mean_square(x: &[f64]) -> f64 {
        assert!(!x.is_empty());
        x.iter().map(|x| x * x).sum::<f64>() / x.len() as f64
    }

    struct Sample { at: f64, value: f32, weight: Option<f64> }

    fn residuals(line: [f64; 2], #[param] samples: &[Sample]) -> Vec<f64> {
        let mut all = Vec::new();
        for one in samples {
            all.push(one.weight.unwrap_or(1.0) * (line[0] + line[1] * one.at - f64::from(one.value)));
        }
        all
    }

    fn tabulated(x: f64, #[param] table: &[(f64, f64)]) -> Option<f64> {
        let right = table.iter().position(|knot| x < knot.0).filter(|&right| right > 0)?;
        let ((x0, y0), (x1, y1)) = (table[right - 1], table[right]);
        Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    }
}

#[test]
fn a_fit_to_vectors() {
    let times: Vec<f64> = (0..50).map(|i| f64::from(i) / 10.0).collect();
    let values: Vec<f64> = times.iter().map(|t| (-1.5 * t).exp()).collect();
    let fit = minimize(Misfit::new(&times, &values), [interval!(0, 9)]).run().unwrap();
    assert!(
        fit.value().sup() < 1e-9 && fit.minimizers().iter().all(|one| (one.bounds()[0] - 1.5).mag() < 1e-3),
        "{fit}"
    );
    check(Misfit::new(&times[..9], &values), |[k]| Some([misfit(k, &times[..9], &values)]));
}

#[test]
fn data_may_be_intervals() {
    let f = Misfit::new([0.0], [interval!(2, 3)]);
    assert_eq!(f.enclose(&[interval!(5)]), interval!(1, 4));
    assert_eq!(f.with_parameter("y[0]", 4.0).enclose(&[interval!(5)]), interval!(9));
    assert_eq!(Misfit::new([0.0], [Interval::EMPTY]).check().unwrap_err().kind(), ErrorKind::InvalidInput);
}

#[test]
fn integers_and_flags_are_parameters() {
    for (n, is_scaled) in [(0, false), (5, true)] {
        check(Legendre::new(n, is_scaled), |[x]| Some([legendre(n, x, is_scaled)]));
    }
    let zeros = roots(Legendre::new(7, false), [interval!(-1, 1)]).run().unwrap();
    assert_eq!(zeros.iter().filter(|root| root.is_unique()).count(), 7);
}

#[test]
fn a_slice_of_variables_takes_its_length() {
    check(MeanSquare::new(3), |x: [f64; 3]| Some([mean_square(&x)]));
    assert!(minimize(MeanSquare::new(4), vec![interval!(1, 2); 4]).run().unwrap().value().contains(1.0));
    assert!(MeanSquare::new(3).natural(&[interval!(1); 2]).is_entire());
    assert_eq!(
        minimize(MeanSquare::new(3), [interval!(1); 2]).run().unwrap_err().kind(),
        ErrorKind::ShapeMismatch
    );
    assert!(MeanSquare::new(0).to_dyn().unwrap_err().to_string().contains("always panics"));
}

#[test]
fn a_vector_of_results() {
    let samples =
        [Sample { at: 1.0, value: 3.0, weight: None }, Sample { at: 2.0, value: 5.0, weight: Some(2.0) }];
    let f = Residuals::new(&samples);
    assert_eq!(f.to_dyn().unwrap().natural(&[interval!(0); 2]).unwrap(), [interval!(-3), interval!(-10)]);
    let line = roots(f, [interval!(-9, 9); 2]).run().unwrap();
    assert!(line.regions()[0].is_unique() && line.regions()[0].bounds()[1].contains(2.0));
}

#[test]
fn a_search_in_a_table() {
    let table: Vec<_> = (0..200).map(|i| f64::from(i) / 40.0 - 2.0).map(|x| (x, x.sin())).collect();
    check(Tabulated::new(&table), |[x]| tabulated(x, &table).map(|y| [y]));
}

#[test]
fn the_graph_grows_in_step_with_the_data() {
    let nodes = |count: i32| {
        let times: Vec<f64> = (0..count).map(|i| f64::from(i) / 977.0).collect();
        ia_runtime::problems::function::graph_of(&Misfit::new(&times, &times)).unwrap().0.graph.node_count()
    };
    assert!(nodes(30_000) < 31 * nodes(1_000));
}
