//! The instructions of a program that run on one lane at a time.

use super::binary::Binary;
use super::regularity::{Regularity, decode, encode};
use super::unary::Unary;
use crate::Interval;
use crate::backend::Slot;
use crate::interval::{between, bounds, root_quickly};

/// An instruction with no vector form. Its operands are `a`, `b` and `c`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// The range on `a`.
    Unary(Unary),
    /// The part of `b` with values in `a`, where `c` was the range before it was narrowed to `a`.
    UnaryReverse(Unary),
    /// The regularity on `a`.
    UnaryRegularity(Unary),
    /// The range on `a × b`.
    Binary(Binary),
    /// The part of `b` that with `c` gives values in `a`.
    LeftReverse(Binary),
    /// The part of `c` that with `b` gives values in `a`.
    RightReverse(Binary),
    /// The regularity on `a × b`.
    BinaryRegularity(Binary),
    /// As `UnaryReverse`, for a power.
    PowiReverse(u32),
    /// `b` where the condition `a` is 1, and `c` where it is 0.
    Select,
    /// As `Select`, but empty if either branch that may be taken is.
    StrictSelect,
    /// `a`, or all numbers if that is empty.
    OrEntire,
    /// The part of the condition `a` that is left when its branches are narrowed to `b` and `c`.
    SelectReverse,
    /// The regularity of the branches, `b` and `c`, that the condition `a` may take.
    SelectRegularity,
    /// `b` if `a` is certainly 1, and otherwise `c`.
    IfCertain,
    /// `b` if the regularity `a` reaches this level, and otherwise `c`.
    IfRegular(Regularity),
    /// A point in the middle of `a`.
    Mid,
    /// The end of `b` at which a function with slopes `a` is least, or all of `b` if that is not known.
    Downhill,
}

/// Opens each bound of `narrowed` that is still that of `range`: it cuts nothing, and inverting it takes time.
#[inline]
fn cutting_bounds(narrowed: Interval, range: Interval) -> Interval {
    let ((inf, sup), (least, most)) = (bounds(narrowed), bounds(range));
    between(if inf == least { f64::NEG_INFINITY } else { inf }, if sup == most { f64::INFINITY } else { sup })
}

#[inline]
fn middle(x: Interval) -> Interval {
    if x.is_empty() { x } else { x.mid().into() }
}

impl Rule {
    /// Runs it.
    #[inline]
    pub fn on_intervals(self, a: Interval, b: Interval, c: Interval) -> Interval {
        let either = |first: bool| if first { b } else { c };
        let branch = |truth: f64, value: Interval| if a.contains(truth) { value } else { Interval::EMPTY };
        match self {
            Self::Unary(op) => op.range(a),
            Self::UnaryReverse(_) | Self::PowiReverse(_) if a.is_empty() => a,
            Self::UnaryReverse(op) if a == c && op.is_smooth() => b,
            Self::UnaryReverse(op) if a == c && op.regularity(b) > Regularity::Unknown => b,
            Self::UnaryReverse(op) => op.reverse(cutting_bounds(a, c), b),
            Self::UnaryRegularity(_) if a.is_empty() => encode(Regularity::Unknown),
            Self::UnaryRegularity(op) => encode(op.regularity(a)),
            Self::Binary(op) => op.range(a, b),
            Self::LeftReverse(op) => op.reverse_left(a, b, c),
            Self::RightReverse(op) => op.reverse_right(a, b, c),
            Self::BinaryRegularity(_) if a.is_empty() || b.is_empty() => encode(Regularity::Unknown),
            Self::BinaryRegularity(op) => encode(op.regularity(a, b)),
            Self::PowiReverse(_) if a == c => b,
            Self::PowiReverse(n) if n % 2 == 0 => b.abs_rev(root_quickly(cutting_bounds(a, c), n)),
            Self::PowiReverse(n) => b.intersection(root_quickly(cutting_bounds(a, c), n)),
            Self::StrictSelect if (a.contains(1.0) && b.is_empty()) || (a.contains(0.0) && c.is_empty()) => {
                Interval::EMPTY
            }
            Self::OrEntire if a.is_empty() => Interval::ENTIRE,
            Self::OrEntire => a,
            Self::Select | Self::StrictSelect => branch(1.0, b).hull(branch(0.0, c)),
            Self::SelectReverse => {
                let truth = |value: Interval, truth: Interval| if value.is_empty() { value } else { truth };
                truth(branch(1.0, b), Interval::ONE).hull(truth(branch(0.0, c), Interval::ZERO))
            }
            Self::SelectRegularity if a.is_singleton() => either(a == Interval::ONE),
            Self::SelectRegularity => encode(decode(b).min(decode(c)).min(Regularity::Defined)),
            Self::IfCertain => either(a == Interval::ONE),
            Self::IfRegular(level) => either(decode(a) >= level),
            Self::Mid => middle(a),
            Self::Downhill if a.inf() >= 0.0 && b.inf().is_finite() => b.inf().into(),
            Self::Downhill if a.sup() <= 0.0 && b.sup().is_finite() => b.sup().into(),
            Self::Downhill => b,
        }
    }

    /// Runs it on each of the first `lanes` lanes, and leaves the others empty.
    #[inline(never)]
    pub fn on_lanes<S: Slot>(self, a: &S, b: &S, c: &S, lanes: usize) -> S {
        let mut result = S::splat(Interval::EMPTY);
        if self == Self::Mid {
            (0..lanes.min(S::LANES)).for_each(|lane| result.set_lane(lane, middle(a.lane(lane))));
            return result;
        }
        let is_same = |a: [Interval; 3], b: [Interval; 3]| a[0] == b[0] && a[1] == b[1] && a[2] == b[2];
        let mut previous = None;
        for lane in 0..lanes.min(S::LANES) {
            // The slices of one box agree in most of their values.
            let operands = [a.lane(lane), b.lane(lane), c.lane(lane)];
            let value = match previous {
                Some((same, value)) if is_same(same, operands) => value,
                _ => self.on_intervals(operands[0], operands[1], operands[2]),
            };
            previous = Some((operands, value));
            result.set_lane(lane, value);
        }
        result
    }
}
