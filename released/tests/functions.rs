//! What `interval_fn!` and `#[ia::function]` generate, and the methods of `Function`.

use std::fmt::{Debug, Display};

use ia::prelude::{Function, Interval, Regularity, interval, interval_fn};
use ia::{AnyFunction, Domain, ErrorKind, Formulas};

use crate::support::{Plain, Result, assert_between, assert_encloses};

mod library {
    ia::interval_fn! {
        pub const OFFSET: f64 = 0.1;
        pub type Point = [f64; 2];

        /// A helper, for its slice and its integer.
        fn sum_of_powers(values: &[f64], power: i32) -> f64 {
            values.iter().map(|value| value.powi(power)).sum()
        }

        /// Keeps its documentation, attributes and visibility.
        #[inline]
        #[cfg(test)]
        pub fn bowl(&[x, y]: &Point) -> f64 { sum_of_powers(&[x, y], 2) + OFFSET }

        pub(crate) fn nested((s, m): (f64, [[f64; 1]; 2]), #[param] k: (f64, [f64; 2])) -> (f64, [f64; 2]) {
            (s * k.0, [m[0][0] + k.1[0], m[1][0] + k.1[1]])
        }
    }

    #[ia::function]
    pub fn scaled_sum<const N: usize>(x: [f64; N], #[param] scale: f64) -> f64 {
        scale * x.iter().sum::<f64>()
    }

    #[ia::function]
    pub fn weighted<const N: usize>(x: f64, #[param] weights: [f64; N]) -> f64 {
        weights.iter().map(|weight| weight * x).sum()
    }
}

use library::{Bowl, Nested, ScaledSum, Weighted, bowl};

const OUTSIDE: f64 = 0.5;

interval_fn! {
    fn cubic(x: f64, y: f64) -> f64 { x * x * y + y }
    fn pair(x: f64, y: f64) -> [f64; 2] { [x + y, x * y] }
    fn total<const N: usize>(x: [f64; N]) -> f64 { x.iter().sum() }
    fn borrowing(x: f64) -> f64 { bowl(&[x, 0.0]) + library::scaled_sum([x, x], OUTSIDE) }
}

implements!(Cubic, Nested, ScaledSum<2>, Weighted<2>: Plain + Clone + Copy + Debug + AnyFunction);
implements!(Cubic, &Cubic, Bowl: AnyFunction + Function<2, Output = Interval>);
implements!(Pair: Function<2, Output = [Interval; 2]>);
implements!(Nested: Function<3, Output = (Interval, [Interval; 2])>);
implements!([Interval; 2], &[Interval; 2], Vec<Interval>, &Vec<Interval>, &[Interval]: Domain<Cubic>);
implements!(Formulas: Plain + Clone + Debug + Display);
signatures! { Formulas: fn(&Formulas) -> String = function gradient hessian; }

#[test]
fn the_plain_functions_remain() {
    let point: library::Point = [3.0, 4.0];
    assert_eq!((cubic(2.0, 3.0), pair(2.0, 3.0)), (15.0, [5.0, 6.0]));
    assert_eq!((bowl(&point), library::scaled_sum(point, 2.0)), (25.0 + library::OFFSET, 14.0));
}

#[test]
fn every_form_holds_the_range() -> Result {
    let (x, range) = ([interval!(1, 2), interval!(3, 4)], interval!(6, 20));
    for found in [Cubic.natural(&x), Cubic.enclose(&x)] {
        assert_between(range, found, interval!(5.999, 20.001));
    }
    for found in [Cubic.centered(&x), Cubic.taylor(&x)] {
        assert_between(range, found, interval!(-10, 40));
    }
    let (mut natural, mut enclosed) = ([Interval::EMPTY; 9], vec![Interval::EMPTY; 9]);
    Cubic.natural_each(&[x; 9], &mut natural)?;
    Cubic.enclose_each(&[x; 9], &mut enclosed)?;
    for found in natural.into_iter().chain(enclosed) {
        assert_between(range, found, interval!(5.999, 20.001));
    }
    assert_eq!(Cubic.natural_each(&[x], &mut []).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    Ok(())
}

#[test]
fn derivatives_have_their_shapes() -> Result {
    let point = [interval!(2), interval!(3)];
    let gradient: [Interval; 2] = Cubic.gradient(&point);
    let row: [Interval; 2] = Cubic.jacobian(&point);
    let hessian: [[Interval; 2]; 2] = Cubic.hessian(&point);
    let jacobian: [[Interval; 2]; 2] = Pair.jacobian(&point);
    let found = [[gradient, row], hessian, jacobian];
    let exact = [12.0, 5.0, 12.0, 5.0, 6.0, 4.0, 4.0, 0.0, 1.0, 1.0, 3.0, 2.0];
    for (found, exact) in found.into_iter().flatten().flatten().zip(exact) {
        assert_encloses(found, exact, 1e-13);
    }
    let formulas: Formulas = Cubic.formulas()?;
    assert!(
        [formulas.function(), formulas.gradient(), formulas.hessian()].iter().all(|text| text.contains('y'))
    );
    Cubic.check()
}

#[test]
fn regularity_is_ordered_and_never_overstated() {
    use Regularity::{Continuous, Defined, Lipschitz, Smooth, Unknown};
    interval_fn! {
        fn root(x: f64) -> f64 { x.sqrt() }
        fn step(x: f64) -> f64 { x.floor() }
        fn kink(x: f64) -> f64 { x.abs() }
    }
    let around_zero = [interval!(-1, 1)];
    let found = [
        Root.regularity(&around_zero),
        Step.regularity(&around_zero),
        Root.regularity(&[interval!(0, 1)]),
        Kink.regularity(&around_zero),
        Root.regularity(&[interval!(1, 2)]),
    ];
    assert_eq!(found, [Unknown, Defined, Continuous, Lipschitz, Smooth]);
    assert!(found.is_sorted());
}

#[test]
fn contraction_keeps_the_solutions() {
    let mut x = [interval!(0, 10); 2];
    assert!(Pair.contract(&mut x, [interval!(3), interval!(2)]));
    x.into_iter().for_each(|side| assert_between(interval!(1, 2), side, interval!(0, 3.001)));
    assert!(!Cubic.contract(&mut x, interval!(-1)) && x.iter().all(|side| side.is_empty()));
}

#[test]
fn parameters_are_public_fields_and_arguments_of_new() {
    let x = [interval!(1), interval!(2), interval!(3)];
    let literal = Nested { k: (interval!(2), [interval!(10), interval!(20)]) };
    for function in [literal, Nested::new((2.0, [10.0, 20.0])), Nested::new(literal.k)] {
        let (first, [second, third]) = function.enclose(&x);
        for (found, exact) in [(first, 2.0), (second, 12.0), (third, 23.0)] {
            assert_encloses(found, exact, 1e-13);
        }
    }
    let _: ([Interval; 3], [[Interval; 3]; 2]) = literal.jacobian(&x);
    let ScaledSum { scale } = ScaledSum::<3>::new(interval!(1, 2));
    assert_between(interval!(6, 12), ScaledSum { scale }.natural(&x), interval!(5.999, 12.001));
    assert_encloses(Weighted::new([1.0, 2.0]).natural(&[interval!(2)]), 6.0, 1e-13);
    assert_encloses(Weighted::<1> { weights: [interval!(3)] }.natural(&[interval!(2)]), 6.0, 1e-13);
}

#[test]
fn the_box_gives_a_const_generic_its_value() {
    assert_encloses(Total.natural(&[Interval::ONE; 5]), 5.0, 1e-13);
    assert_encloses(Total::<2>.natural(&[Interval::ONE; 2]), 2.0, 1e-13);
}

#[test]
fn functions_call_those_of_other_modules() {
    assert_encloses(Borrowing.enclose(&[interval!(3)]), 12.1, 1e-13);
}

#[test]
fn a_program_can_be_generic_over_functions() -> Result {
    fn slope<F: Function<N, Output = Interval>, const N: usize>(function: F, x: [Interval; N]) -> Interval {
        function.gradient(&x)[0]
    }
    fn value<F: Function<N>, const N: usize>(function: &F, x: [Interval; N]) -> F::Output {
        function.enclose(&x)
    }
    fn least<F: AnyFunction>(function: F, domain: impl Domain<F>) -> Result<Interval> {
        Ok(ia::minimize(function, domain).run()?.value())
    }
    assert_encloses(slope(Bowl, [interval!(3); 2]), 6.0, 1e-13);
    assert_encloses(value(&Pair, [interval!(3); 2])[1], 9.0, 1e-13);
    assert_encloses(least(Bowl, [interval!(-1, 2); 2])?, 0.1, 1e-6);
    assert_eq!(least(Bowl, vec![interval!(-1, 2); 3]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
    Ok(())
}
