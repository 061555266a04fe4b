//! A line that stays close to a function of one argument, from that function's own derivative rule.

use std::sync::OnceLock;

use ia_core::graph::{Graph, NodeId};
use ia_core::interval::between;
use ia_core::op::Unary;
use ia_core::{Interval, Regularity};

use crate::numbers::evaluator::{Evaluator, Intervals};
use crate::numbers::form::Curve;

/// Halvings in the search for the point where the tangent is parallel to the chord.
const TANGENT_SEARCH_STEPS: usize = 7;

/// Where the curvature varies by no more than this factor, the chord's bound is nearly as close as a tangent's.
const EVEN_CURVATURE: f64 = 1.25;

#[derive(Clone, Copy)]
enum Order {
    First,
    Second,
}

/// Encloses a derivative, at those points of `x` where it exists.
fn derivative(curve: Curve, order: Order, x: Interval) -> Interval {
    static RULES: [OnceLock<[Evaluator; 2]>; Unary::ALL.len()] = [const { OnceLock::new() }; _];
    let derived = |graph: &mut Graph, f: NodeId| {
        graph.jacobian(&[f])[0].first().map_or_else(|| graph.integer(0), |&(_, derivative)| derivative)
    };
    let exponent = match curve {
        Curve::Powi(n) => f64::from(n).into(),
        Curve::Powf(y) => y,
        Curve::Unary(op) => {
            let [first, second] = RULES[op as usize].get_or_init(|| {
                let (mut graph, mut f, _) = curve.expression();
                [(); 2].map(|()| {
                    f = derived(&mut graph, f);
                    Evaluator::new(&graph, &[f])
                })
            });
            let rule = match order {
                Order::First => first,
                Order::Second => second,
            };
            return rule.run(&mut Intervals, &[x], &[])[0];
        }
    };
    let (factor, lost) = match order {
        Order::First => (exponent, 1.0),
        Order::Second => (exponent * (exponent - 1.0), 2.0),
    };
    if factor == Interval::ZERO { factor } else { factor * x.powf(exponent - lost) }
}

/// About the point of `x` from which `is_past` holds.
fn bisect(x: Interval, is_past: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (x.inf(), x.sup());
    for _ in 0..TANGENT_SEARCH_STEPS {
        let middle = low.midpoint(high);
        if is_past(middle) {
            high = middle;
        } else {
            low = middle;
        }
    }
    low.midpoint(high)
}

/// A slope `α`, and an interval that holds `f(t) - α·t` for all `t` in `x`, where `range` holds `f(x)`.
///
/// The slope is the chord's, which for a convex or concave function gives the least error (Chebyshev).
/// Where no line is known to do better than the constant, it is zero.
pub fn linearize(curve: Curve, x: Interval, range: Interval) -> (f64, Interval) {
    let (a, b) = (Interval::from(x.inf()), Interval::from(x.sup()));
    if !x.is_common() || x.is_singleton() || curve.regularity(x) < Regularity::Continuous {
        return (0.0, range);
    }
    let (at_a, at_b) = (curve.range(a), curve.range(b));
    let slope = (at_b.mid() - at_a.mid()) / x.width();
    let at_ends = (at_a - slope * a).hull(at_b - slope * b);
    // An operation fails to be smooth only at doubles, so this shows it smooth on the open interval.
    let inside = between(x.inf().next_up(), x.sup().next_down());
    let offset = match curve {
        Curve::Unary(Unary::Abs) if slope.abs() <= 1.0 => at_ends.hull(Interval::ZERO),
        _ if curve.regularity(inside) == Regularity::Smooth => offset_of_smooth(curve, x, slope, at_ends),
        _ => Interval::ENTIRE,
    };
    if offset.width() < range.width() { (slope, offset) } else { (0.0, range) }
}

/// Encloses `f(t) - slope·t` on `x`, given its values `at_ends`.
///
/// **Theorem.** Let `f` be continuous on the bounded `x`, of width `w`, and smooth inside it, as [`linearize`] has
/// tested. Then it lies within `-[0, 1]·f″·w²/8` of its chord. If `f″` has one sign, it also lies on that side of
/// the tangent at any inner point.
fn offset_of_smooth(curve: Curve, x: Interval, slope: f64, at_ends: Interval) -> Interval {
    let curvature = derivative(curve, Order::Second, x);
    let by_chord = at_ends - curvature.hull(Interval::ZERO) * Interval::from(x.width()).sqr() * 0.125;
    if curvature.mag() <= EVEN_CURVATURE * curvature.mig() || Interval::ZERO.is_interior(curvature) {
        return by_chord;
    }
    let is_convex = curvature.inf() >= 0.0;
    let is_past_touch = |t: f64| (derivative(curve, Order::First, t.into()).mid() > slope) == is_convex;
    let touch = Interval::from(bisect(x, is_past_touch));
    let tangent =
        curve.range(touch) - slope * touch + (derivative(curve, Order::First, touch) - slope) * (x - touch);
    if !touch.is_interior(x) || tangent.is_empty() {
        return by_chord;
    }
    by_chord.intersection(if is_convex {
        between(tangent.inf(), f64::INFINITY)
    } else {
        between(f64::NEG_INFINITY, tangent.sup())
    })
}
