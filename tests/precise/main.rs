//! Multi-precision intervals and searches, against known answers and the intervals of doubles.

mod arithmetic;
mod optima;
mod roots;

use ia::Problem;
use ia::precise::PreciseInterval;

/// Enough bits for a reference value.
const BITS: u32 = 4000;

fn number(text: &str) -> PreciseInterval {
    PreciseInterval::parse(text, BITS).unwrap()
}

fn model(text: &str) -> Problem {
    Problem::from_bytes(text.as_bytes()).unwrap()
}

/// `exact` may itself be an enclosure, but a far narrower one.
#[track_caller]
fn assert_digits(found: &PreciseInterval, exact: &PreciseInterval, digits: i32) {
    assert!(!found.is_disjoint(exact), "{found} misses {exact:.70}");
    let scale = if exact.contains(0.0) { number("1") } else { exact.clone() };
    assert!(found.width() <= (scale * number("10").powi(-digits)).mag(), "{found} is wide");
}
