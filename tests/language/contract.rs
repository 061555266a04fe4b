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
