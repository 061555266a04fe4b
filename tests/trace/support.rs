//! The comparison with doubles.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ia::{ErrorKind, Function, Interval, Traced};
use num_traits::{Euclid, Float, FloatConst, FromPrimitive, NumAssign};

const POINTS: usize = 200;

/// The relative room for the rounding errors of the doubles, and the width allowed on a point.
const TOLERANCE: f64 = 1e-9;

pub trait Number:
    Float + FloatConst + FromPrimitive + NumAssign + Euclid + std::iter::Sum + std::fmt::Debug
{
}

impl Number for f64 {}
impl Number for Traced {}

pub fn n<T: FromPrimitive>(x: f64) -> T {
    T::from_f64(x).unwrap()
}

/// Up to four results, so that one type serves every test.
pub trait Outputs<T> {
    fn padded(self) -> Option<[T; 4]>;
}

impl<T: Copy, const M: usize> Outputs<T> for [T; M] {
    fn padded(self) -> Option<[T; 4]> {
        assert!(M <= 4);
        Some(std::array::from_fn(|index| self[index % M]))
    }
}

impl<T, O: Outputs<T>> Outputs<T> for Option<O> {
    fn padded(self) -> Option<[T; 4]> {
        self?.padded()
    }
}

/// At random points, each result is enclosed tightly, or else is no number and has an empty enclosure. It also lies
/// in the enclosure on a random box around the point.
pub fn compare<const N: usize>(
    name: &str,
    traced: impl Fn([Traced; N]) -> Option<[Traced; 4]>,
    plain: impl Fn([f64; N]) -> Option<[f64; 4]>,
) {
    let f = ia::trace(traced).unwrap_or_else(|error| panic!("{name}: {error}"));
    let mut random = fastrand::Rng::with_seed(1788);
    for _ in 0..POINTS {
        let x: [f64; N] = std::array::from_fn(|_| 6.0 * random.f64() - 3.0);
        let around = x.map(|x| Interval::from(x - random.f64()).hull(Interval::from(x + random.f64())));
        let expected = catch_unwind(AssertUnwindSafe(|| plain(x))).ok().flatten().unwrap_or([f64::NAN; 4]);
        let (at_point, on_box) = (f.enclose(&x.map(Interval::from)), f.enclose(&around));
        for (index, value) in expected.into_iter().enumerate() {
            let (tight, wide) = (at_point[index], on_box[index]);
            let context = format!("{name}: result {index} at {x:?} is {value}, against {tight} and {wide}");
            if value.is_finite() {
                let room = TOLERANCE * value.abs().max(1.0);
                let near = Interval::from(value - room).hull(Interval::from(value + room));
                assert!(!tight.is_empty() && tight.is_subset(near), "{context}");
                assert!(!wide.is_disjoint(near), "{context}");
            } else {
                assert!(tight.is_empty(), "{context}");
            }
        }
    }
}

#[track_caller]
pub fn fails<F>(traced: Result<F, ia::Error>, kind: ErrorKind, cause: &str) {
    let Err(error) = traced else { panic!("there is no error that says `{cause}`") };
    assert!(error.kind() == kind && error.to_string().contains(cause), "{error:?} does not say `{cause}`");
}

/// Each path is run twice.
pub fn count_paths<const N: usize>(function: impl Fn([Traced; N]) -> Traced) -> usize {
    let mut runs = 0;
    let counted = |x| {
        runs += 1;
        function(x)
    };
    ia::trace(counted).unwrap();
    runs / 2
}
