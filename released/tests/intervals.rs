//! Intervals, decorated intervals, boxes, exact sums and errors.

use std::collections::HashSet;
use std::f64::consts;
use std::fmt::{Debug, Display, LowerExp, LowerHex};
use std::hash::Hash;
use std::iter::{Product, Sum};
use std::ops::Neg;
use std::str::FromStr;

use ia::{Backend, DecoratedInterval, Decoration, Error, ErrorKind, ExactSum, Interval, IntervalBox};
use ia::{Overlap, Regularity, interval};
use num_traits::{ConstOne, ConstZero, FromPrimitive, Inv, MulAdd, MulAddAssign, One, Pow, Zero};

use crate::support::{Plain, Result, assert_between, assert_encloses};

/// What both kinds of interval have.
macro_rules! shared_interface {
    ($($T:ident),+) => {$(
        implements!($T: Plain + Clone + Copy + PartialEq + Debug + Display + LowerExp + LowerHex);
        implements!($T: From<f64> + FromStr<Err = Error> + Sum + Sum<&'static $T> + Product + Product<&'static $T>);
        implements!($T, &$T: Neg<Output = $T>);
        operators!($T: ($T, $T), ($T, &'static $T), (&$T, $T), (&$T, &'static $T));
        operators!($T: ($T, f64), ($T, &'static f64), (&$T, f64), (&$T, &'static f64));
        operators!($T: (f64, $T), (f64, &'static $T), (&f64, $T), (&f64, &'static $T));
        assignments!($T: $T, &'static $T, f64, &'static f64);
        signatures! { $T:
            fn(f64, f64) -> Result<$T> = new;
            fn($T) -> f64 = inf sup mid rad width mag mig;
            fn($T) -> bool = is_empty is_entire is_singleton is_common;
            fn($T, f64) -> bool = contains;
            fn($T, $T) -> bool = is_subset is_interior is_disjoint is_less is_strictly_less precedes strictly_precedes;
            fn($T) -> $T = abs sqr sqrt cbrt recip exp exp2 exp10 exp_m1 ln log2 log10 ln_1p erf erfc;
            fn($T) -> $T = sin cos tan cot asin acos atan sinh cosh tanh asinh acosh atanh;
            fn($T) -> $T = sign floor ceil trunc round round_ties_even;
            fn($T, $T) -> $T = min max hypot atan2 pow intersection hull cancel_minus cancel_plus;
            fn($T, $T) -> $T = abs_rev sqr_rev sin_rev cos_rev tan_rev cosh_rev;
            fn($T, $T, $T) -> $T = mul_add mul_rev pow_rev_base pow_rev_exponent atan2_rev_y atan2_rev_x;
            fn($T, i32) -> $T = powi rootn;
            fn($T, i32, $T) -> $T = powi_rev;
            fn($T, $T) -> [$T; 2] = div_extended;
        }
    )+};
}

shared_interface!(Interval, DecoratedInterval);

implements!(Interval: Eq + Hash + Default + From<f32> + TryFrom<(f64, f64), Error = Error>);
implements!(Interval: From<u8> + From<u16> + From<u32> + From<u64> + From<u128> + From<usize>);
implements!(Interval: From<i8> + From<i16> + From<i32> + From<i64> + From<i128> + From<isize>);
implements!(Interval: Zero + One + ConstZero + ConstOne + FromPrimitive + Inv<Output = Interval>);
implements!(Interval: Pow<i32, Output = Interval> + Pow<Interval, Output = Interval>);
implements!(Interval: MulAdd<Output = Interval> + MulAddAssign);
signatures! { Interval:
    Interval = EMPTY ENTIRE ZERO ONE PI E;
    fn(Interval) -> Interval = to_radians to_degrees;
    fn(Interval) -> (Interval, Interval) = sin_cos;
    fn(Interval) -> Option<[Interval; 2]> = bisect;
    fn(Interval, Interval) -> Overlap = overlap;
    fn(Interval, Interval) -> Interval = log powf;
    fn(Interval, f64) -> Interval = log powf;
    fn(Interval, i32) -> Interval = log powf;
    fn(Interval, Interval, f64) -> Interval = clamp;
    fn(Interval, f64, Interval) -> Interval = clamp;
}

implements!(DecoratedInterval: From<Interval>);
signatures! { DecoratedInterval:
    DecoratedInterval = NAI;
    fn(Interval, Decoration) -> DecoratedInterval = with_decoration;
    fn(DecoratedInterval) -> Option<Interval> = interval;
    fn(DecoratedInterval) -> Decoration = decoration;
    fn(DecoratedInterval) -> bool = is_nai;
    fn(DecoratedInterval, DecoratedInterval) -> Option<Overlap> = overlap;
}

implements!(Backend, Decoration, ErrorKind, Overlap, Regularity: Plain + Clone + Copy + Debug + PartialEq + Eq + Hash);
implements!(Decoration, Regularity: PartialOrd + Ord);
implements!(Decoration: Display);
implements!(ExactSum: Plain + Clone + Debug);
implements!(Error: Plain + Clone + PartialEq + Eq + Debug + Display + std::error::Error + 'static);
signatures! { Backend:
    Backend = Plain Avx2 Avx512;
    fn() -> Backend = current;
}
signatures! { ErrorKind: ErrorKind = InvalidInput ShapeMismatch Syntax LimitExceeded Unverified Io; }

#[test]
fn constants_are_read_while_compiling() {
    const THIRD: Interval = interval!(1 / 3);
    const BOUNDS: (f64, f64, bool) = (THIRD.inf(), THIRD.sup(), THIRD.is_empty());
    assert_eq!(BOUNDS, (1.0 / 3.0, (1.0_f64 / 3.0).next_up(), false));
}

#[test]
fn the_macro_encloses_real_numbers() -> Result {
    use std::f64::consts::PI;
    assert_eq!(interval!(0.1), Interval::new(0.1_f64.next_down(), 0.1)?);
    assert_eq!(interval!(0.1 + 0.2), interval!(3e-1));
    assert_eq!(interval!(-2, 1_000.5,), Interval::new(-2.0, 1000.5)?);
    assert_eq!(ia::interval![f64::NEG_INFINITY, f64::INFINITY], Interval::ENTIRE);
    assert_eq!(interval!(-f64::INFINITY, f64::MAX), Interval::new(f64::NEG_INFINITY, f64::MAX)?);
    assert_encloses(interval!(PI / 2), consts::FRAC_PI_2, 1e-15);
    assert_encloses(interval!(std::f64::consts::E), consts::E, 1e-15);
    assert_encloses(interval!(2.0_f64.sqrt()), consts::SQRT_2, 1e-15);
    Ok(())
}

#[test]
fn basic_arithmetic_is_tightest() -> Result {
    let (x, y) = (interval!(1, 2), interval!(-4, 8));
    assert_eq!([x + y, x - y, x * y], [interval!(-3, 10), interval!(-7, 6), interval!(-8, 16)]);
    assert_eq!([y / x, x / y, -x], [y, Interval::ENTIRE, interval!(-2, -1)]);
    assert_eq!([1.0 / interval!(3), x.mul_add(y, x)], [interval!(1 / 3), interval!(-7, 18)]);
    assert_eq!(x.div_extended(y), [interval!(f64::NEG_INFINITY, -0.25), interval!(0.125, f64::INFINITY)]);
    assert_eq!([[x, y].iter().sum::<Interval>(), [x, y].into_iter().product()], [x + y, x * y]);
    assert_eq!([(x + y).cancel_minus(y), (x - y).cancel_plus(y)], [x, x]);
    assert_eq!([interval!(-1, 4).sqrt(), interval!(-1).ln()], [interval!(0, 2), Interval::EMPTY]);
    assert_eq!([y.inf(), y.sup(), y.mid(), y.rad(), y.width()], [-4.0, 8.0, 2.0, 6.0, 12.0]);
    assert_eq!([y.mag(), y.mig()], [8.0, 0.0]);
    assert_eq!(y.bisect(), Some([interval!(-4, 2), interval!(2, 8)]));
    assert_eq!([Interval::try_from((1.0, 2.0))?, Interval::from(f64::NAN)], [x, Interval::ENTIRE]);
    assert_eq!(Interval::new(2.0, 1.0).unwrap_err().kind(), ErrorKind::InvalidInput);
    assert_eq!(HashSet::from([Interval::default(), Interval::ZERO, -Interval::ZERO]).len(), 1);
    Ok(())
}

#[test]
fn methods_mean_what_those_of_f64_do() {
    macro_rules! check {
        ($x:literal: $($method:ident($($y:literal),*))+) => {$(
            let found = Interval::from($x).$method($(Interval::from($y)),*);
            assert_encloses(found, f64::$method($x, $($y),*), 1e-13);
        )+};
    }
    check!(0.625: sqrt() cbrt() recip() exp() exp2() exp_m1() ln() log2() log10() ln_1p() log(3.0));
    check!(0.625: sin() cos() tan() asin() acos() atan() sinh() cosh() tanh() asinh() atanh());
    check!(2.5: acosh() to_radians() to_degrees() powf(1.5) hypot(2.0) atan2(-1.0));
    check!(-2.5: abs() floor() ceil() trunc() round() round_ties_even() min(1.0) max(1.0) clamp(0.0, 1.0));
    let half = interval!(0.5);
    assert_encloses(half.erf(), 0.520_499_877_813_046_5, 1e-15);
    assert_encloses(half.erfc(), 0.479_500_122_186_953_5, 1e-15);
    assert_encloses(half.cot(), 0.5_f64.tan().recip(), 1e-14);
    assert_encloses(half.exp10(), 10_f64.sqrt(), 1e-14);
    assert_encloses(half.pow(half), consts::FRAC_1_SQRT_2, 1e-15);
    assert_encloses(half.powi(-3).rootn(3), 2.0, 1e-14);
    assert_encloses(half.sin_cos().1, 0.5_f64.cos(), 1e-15);
    assert_eq!([half.sqr(), Interval::ZERO.sign()], [interval!(0.25), Interval::ZERO]);
}

#[test]
fn reverse_operations_narrow_their_receiver() {
    let x = interval!(0, 3);
    for (narrowed, solution) in [
        (x.abs_rev(interval!(2)), 2.0),
        (x.sqr_rev(interval!(4)), 2.0),
        (x.powi_rev(3, interval!(8)), 2.0),
        (x.mul_rev(interval!(4), interval!(8)), 2.0),
        (x.sin_rev(interval!(1)), consts::FRAC_PI_2),
        (x.cos_rev(interval!(0.5)), consts::FRAC_PI_3),
        (x.tan_rev(interval!(1)), consts::FRAC_PI_4),
        (x.cosh_rev(interval!(1.25)), consts::LN_2),
        (x.pow_rev_base(interval!(3), interval!(8)), 2.0),
        (x.pow_rev_exponent(interval!(3), interval!(9)), 2.0),
        (x.atan2_rev_y(interval!(0.5), interval!(1)), 0.5 * 1_f64.tan()),
        (x.atan2_rev_x(interval!(2), interval!(1)), 2.0 / 1_f64.tan()),
    ] {
        assert_encloses(narrowed, solution, 1e-12);
    }
}

#[test]
fn overlaps_have_the_standards_names() {
    let (x, empty) = (interval!(2, 4), Interval::EMPTY);
    for (first, second, forward, backward) in [
        (empty, empty, Overlap::BothEmpty, Overlap::BothEmpty),
        (empty, x, Overlap::FirstEmpty, Overlap::SecondEmpty),
        (interval!(0, 1), x, Overlap::Before, Overlap::After),
        (interval!(0, 2), x, Overlap::Meets, Overlap::MetBy),
        (interval!(0, 3), x, Overlap::Overlaps, Overlap::OverlappedBy),
        (interval!(2, 3), x, Overlap::Starts, Overlap::StartedBy),
        (interval!(2.5, 3), x, Overlap::ContainedBy, Overlap::Contains),
        (interval!(3, 4), x, Overlap::Finishes, Overlap::FinishedBy),
        (x, x, Overlap::Equals, Overlap::Equals),
    ] {
        assert_eq!([first.overlap(second), second.overlap(first)], [forward, backward]);
    }
}

#[test]
fn text_is_read_exactly_and_printed_outward() -> Result {
    for (text, value) in [
        ("[1, 2.5e3]", interval!(1, 2500)),
        ("[-0x1.8p-1, 2/3]", interval!(-0.75, 2 / 3)),
        ("[1, inf]", interval!(1, f64::INFINITY)),
        ("[1,]", interval!(1, f64::INFINITY)),
        ("[0.1]", interval!(0.1)),
        ("0.1", interval!(0.1)),
        ("3.56?1", interval!(3.55, 3.57)),
        ("3.560?2u", interval!(3.56, 3.562)),
        ("[empty]", Interval::EMPTY),
        ("[entire]", Interval::ENTIRE),
    ] {
        assert_eq!(text.parse::<Interval>()?, value, "{text}");
        assert_eq!(format!("{value:x}").parse::<Interval>()?, value);
        assert!(
            value.is_subset(value.to_string().parse()?) && value.is_subset(format!("{value:e}").parse()?)
        );
    }
    assert_eq!(format!("{:.3}", Interval::PI), "[3.141, 3.142]");
    assert_eq!("[1; 2]".parse::<Interval>().unwrap_err().kind(), ErrorKind::Syntax);
    Ok(())
}

#[test]
fn decorations_record_what_is_known() -> Result {
    use Decoration::{Com, Dac, Def, Ill, Trv};
    let x = DecoratedInterval::new(-1.0, 4.0)?;
    let results = [DecoratedInterval::NAI, x.sqrt(), x.floor(), Interval::ENTIRE.into(), x.exp()];
    assert_eq!(results.map(DecoratedInterval::decoration), [Ill, Trv, Def, Dac, Com]);
    assert!([Ill, Trv, Def, Dac, Com].is_sorted());
    assert_eq!([results[0].interval(), results[1].interval()], [None, Some(interval!(0, 2))]);
    let read: DecoratedInterval = "[1, 2]_def".parse()?;
    assert_eq!((read.interval(), read.decoration()), (Some(interval!(1, 2)), Def));
    Ok(())
}

#[test]
fn arrays_are_boxes() {
    let (square, left) = ([interval!(0, 2); 2], [interval!(0, 1), interval!(0, 2)]);
    assert!(!square.is_empty_box() && square.contains_point(&[1.0, 2.0]) && left.is_subset(&square));
    assert_eq!([left.hull(&square), left.intersection(&square)], [square, left]);
    let rest: Vec<[Interval; 2]> = square.difference(&left);
    assert_eq!(rest, [[interval!(1, 2), interval!(0, 2)]]);
    let [first, second]: [[Interval; 2]; 2] = square.bisect().unwrap();
    assert_eq!(first.hull(&second), square);
    assert_eq!((left.width(), left.volume(), left.hausdorff_distance(&square)), (2.0, interval!(2), 1.0));
}

#[test]
fn vectors_and_slices_are_boxes_of_a_checked_size() -> Result {
    macro_rules! check {
        ($square:expr) => {
            let (square, left) = ($square, [interval!(0, 1), interval!(0, 2)]);
            assert!(square.contains_point(&[1.0, 2.0])? && !square.is_subset(&left)?);
            let [hull, common]: [Vec<Interval>; 2] = [square.hull(&left)?, square.intersection(&left)?];
            assert!(hull == square && common == left);
            assert_eq!(square.difference(&left)?, [vec![interval!(1, 2), interval!(0, 2)]]);
            let _: Option<[Vec<Interval>; 2]> = square.bisect();
            assert_eq!(square.hausdorff_distance(&left)?, 1.0);
            assert_eq!(square.hull(&left[..1]).unwrap_err().kind(), ErrorKind::ShapeMismatch);
            assert_eq!(volume_of(&square[..]), interval!(4));
        };
    }
    fn volume_of(any: &(impl IntervalBox + ?Sized)) -> Interval {
        any.volume()
    }
    check!(vec![interval!(0, 2); 2]);
    check!(&[interval!(0, 2); 2][..]);
    Ok(())
}

#[test]
fn sums_are_exact() -> Result {
    let sum = ExactSum::of([1e100, 1.0, -1e100, 1e-30]);
    assert_eq!([sum.down(), sum.nearest(), sum.up()], [1.0, 1.0, 1_f64.next_up()]);
    assert_between(Interval::ONE, sum.enclosure(), Interval::new(1.0, 1_f64.next_up())?);
    assert_eq!(ExactSum::of_abs(vec![3.0, -4.0]).nearest(), 7.0);
    assert_eq!(ExactSum::of_squares([3.0, -4.0].iter().copied()).nearest(), 25.0);
    assert_eq!(ExactSum::dot(&[1.0, 2.0], &[3.0, 4.0])?.nearest(), 11.0);
    Ok(())
}
