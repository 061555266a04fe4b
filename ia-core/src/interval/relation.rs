//! The order relations of IEEE 1788. There is no `PartialOrd`: `x < y` may hold for some points and fail
//! for others, so each relation says by its name which question it answers.

use std::cmp::Ordering::{Equal, Greater, Less};

use super::Interval;

/// How an interval `a` lies against another, `b`. IEEE 1788 fixes these sixteen cases.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Overlap {
    /// Both are empty.
    BothEmpty,
    /// Only `a` is empty.
    FirstEmpty,
    /// Only `b` is empty.
    SecondEmpty,
    /// `a` ends before `b` starts.
    Before,
    /// `a` ends where `b` starts, and neither is a point.
    Meets,
    /// `a` starts first and ends inside `b`.
    Overlaps,
    /// They start together and `a` ends first.
    Starts,
    /// `a` starts later and ends first.
    ContainedBy,
    /// `a` starts later and they end together.
    Finishes,
    /// They are the same.
    Equals,
    /// `a` starts first and they end together.
    FinishedBy,
    /// `a` starts first and ends later.
    Contains,
    /// They start together and `a` ends later.
    StartedBy,
    /// `a` starts inside `b` and ends later.
    OverlappedBy,
    /// `a` starts where `b` ends, and neither is a point.
    MetBy,
    /// `a` starts after `b` ends.
    After,
}

impl Interval {
    /// Whether neither bound exceeds the same bound of `other`. This says nothing about single points; for
    /// that, see [`precedes`](Self::precedes).
    pub fn is_less(self, other: Self) -> bool {
        self.inf() <= other.inf() && self.sup() <= other.sup()
    }

    /// Whether each bound is below the same bound of `other`, or both are the same infinity.
    pub fn is_strictly_less(self, other: Self) -> bool {
        let below = |a: f64, b: f64| a < b || (a == b && a.is_infinite());
        below(self.inf(), other.inf()) && below(self.sup(), other.sup())
    }

    /// Whether `x ≤ y` for every `x` in it and every `y` in `other`.
    #[inline]
    pub fn precedes(self, other: Self) -> bool {
        self.sup() <= other.inf()
    }

    /// Whether `x < y` for every `x` in it and every `y` in `other`.
    #[inline]
    pub fn strictly_precedes(self, other: Self) -> bool {
        self.is_empty() || other.is_empty() || self.sup() < other.inf()
    }

    /// How it lies against `other`.
    pub fn overlap(self, other: Self) -> Overlap {
        match (self.is_empty(), other.is_empty()) {
            (true, true) => return Overlap::BothEmpty,
            (true, false) => return Overlap::FirstEmpty,
            (false, true) => return Overlap::SecondEmpty,
            (false, false) => {}
        }
        match (self.inf().total_cmp(&other.inf()), self.sup().total_cmp(&other.sup())) {
            (Less, Less) if self.sup() < other.inf() => Overlap::Before,
            (Less, Less) if self.sup() == other.inf() => Overlap::Meets,
            (Less, Less) => Overlap::Overlaps,
            (Equal, Less) => Overlap::Starts,
            (Greater, Less) => Overlap::ContainedBy,
            (Greater, Equal) => Overlap::Finishes,
            (Equal, Equal) => Overlap::Equals,
            (Less, Equal) => Overlap::FinishedBy,
            (Less, Greater) => Overlap::Contains,
            (Equal, Greater) => Overlap::StartedBy,
            (Greater, Greater) if self.inf() > other.sup() => Overlap::After,
            (Greater, Greater) if self.inf() == other.sup() => Overlap::MetBy,
            (Greater, Greater) => Overlap::OverlappedBy,
        }
    }
}
