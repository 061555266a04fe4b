//! The feature `mp`.

use std::fmt::{Debug, Display};
use std::ops::Neg;
use std::slice::Iter;

use ia::precise::{self, Float, PreciseInterval, PreciseOptimum, PreciseRegion, PreciseRoots, PreciseSearch};
use ia::prelude::*;
use ia::{Optimum, Outcome, Overlap, Roots, Status};

use crate::support::{Plain, Result, json};

type P = PreciseInterval;

implements!(P, PreciseOptimum, PreciseRegion, PreciseRoots: Plain + Clone + Debug);
implements!(P, PreciseOptimum, PreciseRoots: Display);
implements!(P: PartialEq + Eq);
implements!(P, &P: Neg<Output = P>);
implements!(&'static PreciseRoots: IntoIterator<Item = &'static PreciseRegion>);
implements!(PreciseSearch<Roots>, PreciseSearch<Optimum>: Unpin + Debug);
operators!(P: (P, P), (P, &'static P), (&P, &'static P), (&P, f64));
signatures! { P:
    u32 = MAX_PRECISION;
    fn(f64, u32) -> Result<P> = new;
    fn(i32, u32) -> Result<P> = new;
    fn(Interval, u32) -> Result<P> = new;
    fn(&Float, &Float, u32) -> Result<P> = from_bounds;
    fn(&P, u32) -> Result<P> = with_precision;
    fn(&P) -> u32 = precision;
    fn(&P) -> Float = inf sup mid rad width mag mig;
    fn(&P) -> Interval = to_interval;
    fn(&P) -> bool = is_empty is_entire is_singleton is_common;
    fn(&P, f64) -> bool = contains;
    fn(&P, &P) -> bool = is_subset is_interior is_disjoint is_less is_strictly_less precedes strictly_precedes;
    fn(&P, &P) -> Overlap = overlap;
    fn(&P) -> P = abs sqr sqrt cbrt recip exp exp2 exp10 exp_m1 ln log2 log10 ln_1p erf erfc;
    fn(&P) -> P = sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh to_radians to_degrees;
    fn(&P) -> P = sign floor ceil trunc round round_ties_even;
    fn(&P) -> (P, P) = sin_cos;
    fn(&P) -> Option<[P; 2]> = bisect;
    fn(&P, i32) -> P = powi rootn;
    fn(&P, &P) -> P = min max hypot atan2 log pow powf intersection hull;
    fn(&P, &P) -> [P; 2] = div_extended;
    fn(&P, &P, &P) -> P = mul_add mul_rev clamp;
    fn(&mut P, &P, &P) = assign_sum assign_product;
}
signatures! { PreciseRoots:
    fn(&PreciseRoots) -> u64 = nodes;
    fn(&PreciseRoots) -> Iter<'_, PreciseRegion> = iter;
}
signatures! { PreciseOptimum: fn(&PreciseOptimum) -> u64 = nodes; }

// `Float` is that of `rug` 1, which a program may depend on too.
const _: fn(Float) -> rug::Float = |float| float;

interval_fn! {
    fn excess(x: f64) -> f64 { x * x - 0.2 * 10.0 }
    fn valley(x: f64) -> f64 { x / 2.0 + 1.0 / x }
}

/// Holds `found` to be √2 to about 30 digits.
#[track_caller]
fn assert_root_of_two(found: &P) {
    let bounds = "[1.41421356237309504880168872420969807856967187537694, \
                   1.41421356237309504880168872420969807856967187537695]";
    assert!(!found.is_disjoint(&P::parse(bounds, 256).unwrap()) && found.width() < 1e-29, "{found}");
}

#[test]
fn numbers_have_a_precision_of_their_own() -> Result {
    assert_root_of_two(&P::new(2, 128)?.sqrt());
    assert_eq!(P::pi(128)?.to_interval(), Interval::PI);
    assert_eq!(P::pi(128)?.to_decimals(5), ["3.1415", "3.1416"].map(String::from));
    assert_eq!(format!("{:.5}", P::pi(128)?), "[3.1415, 3.1416]");
    assert!(P::new(1.0, 0).is_err());
    Ok(())
}

#[test]
fn functions_are_evaluated_on_exact_decimals() -> Result {
    let values: Vec<P> = precise::evaluate(&Excess, &["1.1"], 40)?;
    let natural: Vec<P> = precise::natural(&Excess, &[P::parse("1.1", 200)?])?;
    for found in [&values[0], &natural[0]] {
        assert!(!found.is_disjoint(&P::parse("-0.79", 400)?) && found.width() < 1e-39, "{found}");
    }
    Ok(())
}

#[test]
fn roots_are_refined() -> Result {
    let roots: PreciseRoots = ia::roots(Excess, [interval!(0, 2)]).digits(30).max_precision(1024).run()?;
    let [root] = roots.regions() else { panic!("{roots}") };
    assert_eq!((roots.outcome(), root.status(), root.is_unique()), (Outcome::Complete, Status::Unique, true));
    assert_eq!(root.get("x"), Some(&root.bounds()[0]));
    assert_root_of_two(&root.bounds()[0]);
    assert!(json(|out| roots.write_json(out))["boxes"][0]["bounds"][0][0].is_string());
    Ok(())
}

#[test]
fn optima_are_refined() -> Result {
    let optimum: PreciseOptimum = ia::minimize(Valley, [interval!(1, 2)]).digits(30).run()?;
    assert_eq!(optimum.outcome(), Outcome::Complete);
    assert_root_of_two(optimum.value());
    assert_root_of_two(&optimum.minimizers()[0].bounds()[0]);
    assert!(json(|out| optimum.write_json(out))["value"][0].is_string());
    Ok(())
}
