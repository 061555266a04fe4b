//! The interface of an annotated function.

use ia::prelude::*;

interval_fn! {
    /// The six-hump camel back.
    pub fn camel(x: f64, y: f64) -> f64 {
        4.0 * x * x - 2.1 * x.powi(4) + x.powi(6) / 3.0 + x * y - 4.0 * y * y + 4.0 * y.powi(4)
    }

    fn circle_and_line(x: f64, y: f64) -> [f64; 2] {
        [x * x + y * y - 1.0, x - y]
    }

    fn distance(p: [f64; 2], #[param] beacon: [f64; 2]) -> f64 {
        ((p[0] - beacon[0]).powi(2) + (p[1] - beacon[1]).powi(2)).sqrt()
    }

    fn rosenbrock<const N: usize>(x: [f64; N]) -> f64 {
        x.windows(2).map(|w| 100.0 * (w[1] - w[0] * w[0]).powi(2) + (1.0 - w[0]).powi(2)).sum()
    }
}

#[test]
fn each_method_gives_the_known_answer() {
    let point = [interval!(3), interval!(1)];
    assert!((camel(3.0, 1.0) - 111.9).abs() < 1e-12);
    for value in [Camel.natural(&point), Camel.centered(&point), Camel.taylor(&point), Camel.enclose(&point)]
    {
        assert!(interval!(111.9).is_subset(value) && value.width() < 1e-12, "{value:?}");
    }
    assert_eq!(Camel.gradient(&point)[1], interval!(11));
    assert_eq!(Camel.hessian(&point)[1], [interval!(1), interval!(40)]);
    assert_eq!(CircleAndLine.jacobian(&point), [[interval!(6), interval!(2)], [interval!(1), interval!(-1)]]);
    assert_eq!(Distance { beacon: [interval!(0), interval!(5)] }.natural(&point), interval!(5));
    assert_eq!(Distance::new([0.0, 5.0]).natural(&point), interval!(5));
    assert_eq!(Rosenbrock.natural(&[interval!(0); 5]), interval!(4));
    assert_eq!(Rosenbrock.natural(&[interval!(0); 3]), interval!(2));
}

#[test]
fn contraction_narrows_or_empties_the_box() {
    let mut x = [interval!(-2, 2), interval!(0, 2)];
    assert!(CircleAndLine.contract(&mut x, [Interval::ZERO; 2]));
    assert_eq!(x, [interval!(0, 1); 2]);
    assert!(!Distance::new([5.0, 5.0]).contract(&mut x, interval!(0, 1)));
    assert_eq!(x, [Interval::EMPTY; 2]);
}

#[test]
fn generated_code_never_allocates() {
    let mut x = [interval!(-2, 2); 2];
    // The first operation reads the environment, to choose a back end.
    let mut results = [x[0] * x[1]; 2];
    let counted = allocation_counter::measure(|| {
        let f = Distance::new([1.0, 2.0]);
        std::hint::black_box((Camel.natural(&x), Camel.centered(&x), Camel.taylor(&x), Camel.gradient(&x)));
        std::hint::black_box((Camel.hessian(&x), CircleAndLine.jacobian(&x), f.regularity(&x)));
        results = [f.natural(&x), Camel.natural(&x)];
        Camel.contract(&mut x, interval!(-2, -1));
    });
    assert_eq!(counted.count_total, 0);
    assert!(results[0].contains(0.0));
}

#[test]
fn slices_of_different_lengths_are_an_error() {
    let error = Camel.natural_each(&[[Interval::ONE; 2]; 3], &mut [Interval::ZERO; 2]).unwrap_err();
    assert_eq!(error.to_string(), "there are 3 boxes, but room for 2 results");
}

#[test]
fn the_solvers_take_every_kind_of_function() {
    let (recorder, domain) = (ia::Recorder::new(), [interval!(-2, 2); 2]);
    let (x, y) = (recorder.variable("x"), recorder.variable("y"));
    let system = recorder.dyn_function(&[x, y], &[x * x + y * y - 1.0, x - y]).unwrap();
    assert_eq!(ia::roots(&system, domain).run().unwrap().iter().filter(|root| root.is_unique()).count(), 2);
    let bowl = recorder.function([x, y], x.cosh() + y * y).unwrap();
    assert!(ia::minimize(bowl, domain).run().unwrap().value().contains(1.0));
    assert!(
        ia::minimize(Rosenbrock, domain).run().unwrap().minimizers()[0].get("x[1]").unwrap().contains(1.0)
    );
}
