//! The ranges of operations that no interval type has for itself.
//!
//! A function that is continuous on an interval, and smooth inside it, takes its extremes at the ends or where
//! its derivative vanishes. So each range is the hull of its values there.

use super::number::IntervalNumber;

/// Each step towards a turning point of `sinc` gains four bits or more. This many are enough for doubles; at a
/// higher precision the enclosure is sound, and narrows with the box.
const STEPS_TO_TURNING_POINT: usize = 16;

/// `x·ln x` on the part of `x` that is not negative. Its one turning point is `1/e`, with the value `-1/e`.
pub(super) fn x_log_x<I: IntervalNumber>(x: &I) -> I {
    let x = x.intersection(&x.like(0.0, f64::INFINITY));
    if x.is_empty() {
        return x;
    }
    let [left, right] = x.ends().map(|t| if t.starts_at(0.0) { t } else { t.times(&t.ln()) });
    let (at_ends, turning_point) = (left.hull(&right), x.exactly(-1.0).exp());
    if x.is_disjoint(&turning_point) { at_ends } else { at_ends.hull(&turning_point.negated()) }
}

/// `sin x / x`, which is even. For each `k ≥ 1` it has one turning point between `kπ` and `(k + ½)π`. Their
/// values alternate in sign and fall in magnitude, so of those in `|x|` only the first two count.
pub(super) fn sinc<I: IntervalNumber>(x: &I) -> I {
    let x = x.abs();
    if x.is_empty() {
        return x;
    }
    let [left, right] = x.ends();
    let at_ends = sinc_near(&left).hull(&sinc_near(&right));
    if x.is_singleton() {
        return at_ends;
    }
    // The first two turning points from `left` on have one of three successive `k`, of which this holds the first.
    let first = left.over(&x.pi()).floor();
    let [least, greatest] = first.ends();
    if !greatest.minus(&least).is_below(2.0) {
        return sinc_near(&x);
    }
    let candidates = [0.0, 1.0, 2.0, 3.0].into_iter().map(|offset| least.plus(&x.exactly(offset)));
    let inside = candidates.filter(|k| k.is_above(0.0)).map(|k| turning_point_in(&x, &k));
    inside.filter(|t| !t.is_empty()).fold(at_ends, |range, t| range.hull(&sinc_near(&t)))
}

/// Encloses `sinc` on any `t ≥ 0`, and tightly on a narrow one. It lies between `1 - t²/6` and 1.
fn sinc_near<I: IntervalNumber>(t: &I) -> I {
    let drop = t.sqr().over(&t.exactly(6.0)).hull(&t.exactly(0.0));
    let bounds = t.exactly(1.0).minus(&drop);
    if t.contains(0.0) { bounds } else { t.sin().over(t).intersection(&bounds) }
}

/// Encloses the turning point of this `k` if it lies in `x`. It solves `tan t = t`, which is `t = kπ + atan t`.
fn turning_point_in<I: IntervalNumber>(x: &I, k: &I) -> I {
    let start = k.times(&x.pi());
    let mut t = x.intersection(&start.plus(&x.like(0.0, 2.0)));
    for _ in 0..STEPS_TO_TURNING_POINT {
        if t.is_empty() {
            break;
        }
        t = t.intersection(&start.plus(&t.atan()));
    }
    t
}
