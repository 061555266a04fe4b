//! The traits that Rust code expects of a number.

use ia::{DecoratedInterval, Decoration, Interval};
use ia_core::interval::between;
use ia_core::rational::enclose;
use num_traits::{FromPrimitive, Inv, MulAdd, One, Pow, Zero};

use crate::support::for_cases;

#[test]
#[allow(clippy::op_ref)]
fn operators_take_values_references_and_doubles() {
    let (x, mut y) = (between(1.0, 2.0), between(4.0, 8.0));
    assert_eq!([&y - x, y - &x, &y - &x], [between(2.0, 7.0); 3]);
    assert_eq!([8.0 / x, &8.0 / &x, x * 4.0, -&-y], [y; 4]);
    y /= &x;
    y += 1.0;
    assert_eq!(y, between(3.0, 9.0));
    assert_eq!(([x, y].iter().sum(), [x, y].into_iter().product()), (between(4.0, 11.0), between(3.0, 18.0)));
}

#[test]
fn integers_are_enclosed_tightly() {
    for_cases("integers", |random| {
        let n = (i128::from(random.bits() as i64) << 64 | i128::from(random.bits())) >> random.below(128);
        assert_eq!(Interval::from(n), enclose(&n.into()), "{n}");
    });
    assert_eq!(Interval::from(u128::MAX), enclose(&u128::MAX.into()));
    assert_eq!(Interval::from(i8::MIN), Interval::from(-128.0_f32));
    assert!(Interval::try_from((2.0, 1.0)).is_err());
}

#[test]
fn generic_code_runs_on_intervals() {
    fn horner<T: Copy + Zero + MulAdd<Output = T> + FromPrimitive>(coefficients: &[i64], x: T) -> T {
        coefficients.iter().fold(T::zero(), |sum, &c| sum.mul_add(x, T::from_i64(c).unwrap()))
    }
    assert_eq!(horner(&[1, -2, 1], between(-1.0, 3.0)), between(-8.0, 4.0));
    assert_eq!(Pow::pow(between(-2.0, -1.0), Interval::from(2)).inv(), between(0.25, 1.0));
    assert!(Interval::one().is_one() && !between(-1.0, 1.0).is_zero());
    assert_eq!((Interval::from_f64(0.5), Interval::from_f64(f64::NAN)), (Some(0.5.into()), None));
}

#[test]
fn composed_methods_of_f64_enclose_known_values() {
    let is_near = |x: Interval, value: f64| x.contains(value) && x.width() < 1e-12;
    assert!(is_near(Interval::from(81).log(3), 4.0));
    assert!(is_near(Interval::PI.to_degrees(), 180.0));
    let (sin, cos) = Interval::from(60).to_radians().sin_cos();
    assert!(is_near(cos, 0.5) && is_near(sin.sqr(), 0.75));
    assert_eq!(between(-3.0, 0.5).clamp(0, 1), between(0.0, 0.5));
}

#[test]
fn decorations_record_the_worst_step() {
    let x = DecoratedInterval::new(-1.0, 8.0).unwrap();
    let found = [
        x.rootn(3),
        x.rootn(2),
        x.rootn(-3),
        x.erf(),
        x.floor().exp(),
        x.ln_1p(),
        x * f64::MAX,
        x + f64::NAN,
    ];
    let names = found.map(|y| y.decoration().to_string());
    assert_eq!(names, ["com", "trv", "trv", "com", "def", "trv", "dac", "ill"]);
    assert_eq!([x, x.sign()].iter().sum::<DecoratedInterval>().decoration(), Decoration::Def);
}

#[cfg(feature = "serde")]
#[test]
fn serde_round_trips_are_exact() {
    fn round_trips<T: serde::Serialize + serde::de::DeserializeOwned>(x: &T) -> [T; 2] {
        let text = serde_json::from_str(&serde_json::to_string(x).unwrap()).unwrap();
        [text, postcard::from_bytes(postcard::to_slice(x, &mut [0; 80]).unwrap()).unwrap()]
    }
    for_cases("serde", |random| {
        let x = random.interval();
        let decorated = DecoratedInterval::from(x).sqrt();
        assert_eq!(round_trips(&x), [x; 2]);
        assert_eq!(
            round_trips(&decorated).map(|y| (y, y.decoration())),
            [(decorated, decorated.decoration()); 2]
        );
    });
    assert!(round_trips(&DecoratedInterval::NAI).iter().all(|x| x.is_nai()));
    assert_eq!(serde_json::to_string(&between(0.5, f64::INFINITY)).unwrap(), "\"[0.5, inf]\"");
    assert!(serde_json::from_str::<Interval>("\"[2, 1]\"").unwrap_err().to_string().contains("reversed"));
    assert!(postcard::from_bytes::<Interval>(&[0xff; 16]).is_err());
}
