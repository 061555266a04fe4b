//! Powers and roots.

use super::elementary::NON_NEGATIVE;
use super::point::{Bracket, around, exactly, exactly_if, rising};
use super::wide::{Round, Wide};
use super::{Interval, between, bounds, last_where};
use crate::step::{kind, once};

/// Whole exponents up to this are multiplied out in 128 bits, which takes few products and settles the last bit.
const MAX_MULTIPLIED_EXPONENT: f64 = 64.0;
/// With more halves than this in its exponent, no power of a base other than 1 is a double: `2⁻¹⁰⁷⁴` has 2148.
const MAX_EXACT_HALVES: u32 = 2200;
/// An exact cube root has at most 18 significant bits of the 53.
const CUBE_ROOT_ZEROS: u32 = 35;

/// `xⁿ` by directed multiplication: exact if the power is a double, and wider by about `n` steps if not.
fn multiplied(x: f64, n: u32) -> Interval {
    once::<kind::Powi>(x.into(), Interval::ZERO, Interval::ZERO, n)
}

/// `|x|ⁿ` with the sign of `x`, for `n ≥ 1`, rounded up or down from 128 bits.
#[inline]
fn signed_power(x: f64, n: u32, round: Round) -> f64 {
    if x == 0.0 || x.is_infinite() {
        return x;
    }
    let is_away_from_zero = (round == Round::Up) == (x > 0.0);
    let of_magnitude = if is_away_from_zero { Round::Up } else { Round::Down };
    let [down, _, up] = Wide::of(x).power(n, of_magnitude).rounded();
    if is_away_from_zero { up.copysign(x) } else { down.copysign(x) }
}

/// Bounds on `xʸ` for `x ≥ 0`, or on its limit at a zero or infinite argument.
fn power_at(x: f64, y: f64) -> Bracket {
    if y == 0.0 || x == 1.0 {
        return exactly(1.0);
    }
    if x == 0.0 || x.is_infinite() || y.is_infinite() {
        return exactly(if (x > 1.0) == (y > 0.0) { f64::INFINITY } else { 0.0 });
    }
    if y <= MAX_MULTIPLIED_EXPONENT && y == f64::from(y as u32) {
        return Bracket {
            low: signed_power(x, y as u32, Round::Down),
            high: signed_power(x, y as u32, Round::Up),
        };
    }
    let Bracket { low, high } = around(pxfm::f_pow(x, y));
    let mut power = between(low.max(0.0), high);
    // Finds the exact cases with a whole or half exponent.
    let halves = (2.0 * y.abs()) as u32;
    if f64::from(halves) == 2.0 * y.abs() && halves <= MAX_EXACT_HALVES {
        let (base, n) = if halves.is_multiple_of(2) {
            (x.into(), halves / 2)
        } else {
            (Interval::from(x).sqrt(), halves)
        };
        if base.is_singleton() {
            let product = multiplied(base.sup(), n);
            power = power.intersection(if y < 0.0 { product.recip() } else { product });
        }
    }
    let (low, high) = bounds(power);
    Bracket { low, high }
}

/// Extends bounds on an odd function from the non-negative numbers to all.
fn odd(t: f64, at: impl Fn(f64) -> Bracket) -> Bracket {
    let value = at(t.abs());
    if t < 0.0 { Bracket { low: -value.high, high: -value.low } } else { value }
}

/// Bounds on the `n`-th root of `x ≥ 0`, a few steps wide.
fn root_near(x: f64, n: u32) -> Bracket {
    if x == 0.0 || x.is_infinite() {
        return exactly(x);
    }
    if n == 3 {
        let root = pxfm::f_cbrt(x);
        let is_exact = root.to_bits().trailing_zeros() >= CUBE_ROOT_ZEROS && multiplied(root, 3) == x.into();
        return exactly_if(is_exact, root);
    }
    // The exponent errs by under 1.5 ε of itself, which moves the power by 1.1 ε for each unit of it.
    let exponent = pxfm::f_log2(x) / f64::from(n);
    let (root, error) = (pxfm::f_exp2(exponent), (3.0 + 1.1 * exponent.abs()) * f64::EPSILON);
    Bracket { low: root - root * error, high: root + root * error }
}

/// Bounds on the `n`-th root of `x ≥ 0`, for `|n| ≥ 2`, by bisection on the doubles.
fn root_at(x: f64, n: i32) -> Bracket {
    if x == 0.0 || x.is_infinite() {
        return exactly(if n < 0 { x.abs().recip() } else { x });
    }
    let near = root_quickly(x.into(), n.unsigned_abs());
    let (low, high) = bounds(if n < 0 { near.recip() } else { near });
    // The root is where tⁿ meets x, or for negative n, where t⁻ⁿ·x meets 1.
    let (factor, target) = if n < 0 { (Wide::of(x), Wide::of(1.0)) } else { (Wide::of(1.0), Wide::of(x)) };
    let power = |t: f64, round| Wide::of(t).power(n.unsigned_abs(), round).times(factor, round);
    Bracket {
        low: last_where(low, high.next_up(), |t| power(t, Round::Up) <= target),
        high: last_where(high, low.next_down(), |t| power(t, Round::Down) >= target),
    }
}

fn root_by(x: Interval, n: u32, at: impl Fn(f64) -> Bracket) -> Interval {
    let x = if n.is_multiple_of(2) { x.intersection(NON_NEGATIVE) } else { x };
    rising(x, |t| odd(t, &at))
}

/// The `n`-th root, for `n ≥ 1`: faster than [`Interval::rootn`], and some steps wider.
pub fn root_quickly(x: Interval, n: u32) -> Interval {
    match n {
        0 | 1 => x,
        n if n % 2 == 0 => root_quickly(x.sqrt(), n / 2),
        n => root_by(x, n, |t| root_near(t, n)),
    }
}

impl Interval {
    /// `xⁿ`. It is 1 for `n = 0`, and undefined at zero for `n < 0`.
    #[must_use]
    #[doc(alias = "pown")]
    pub fn powi(self, n: i32) -> Self {
        match n {
            _ if self.is_empty() => self,
            0 => Self::ONE,
            2 => self.sqr(),
            1.. => {
                let (inf, sup) = bounds(if n % 2 == 0 { self.abs() } else { self });
                between(
                    signed_power(inf, n.unsigned_abs(), Round::Down),
                    signed_power(sup, n.unsigned_abs(), Round::Up),
                )
            }
            _ => self.whole_power(n.into()),
        }
    }

    /// `xⁿ`, for a whole `n ≠ 0`.
    fn whole_power(self, n: f64) -> Self {
        if n % 2.0 == 0.0 {
            self.abs().pow(n.into())
        } else {
            self.pow(n.into()).hull(-(-self).pow(n.into()))
        }
    }

    /// `xʸ` as IEEE 1788 has it: defined for `x > 0`, and for `x = 0` if `y > 0`.
    #[must_use]
    pub fn pow(self, y: Self) -> Self {
        let x = self.intersection(NON_NEGATIVE);
        if x.is_empty() || y.is_empty() {
            return Self::EMPTY;
        }
        if x.sup == 0.0 {
            return if y.sup > 0.0 { Self::ZERO } else { Self::EMPTY };
        }
        // The power is monotonic in each argument, so it is extreme at corners.
        let ((left, right), (bottom, top)) = (bounds(x), bounds(y));
        let along = |y: f64| {
            let (least, most) = if y < 0.0 { (right, left) } else { (left, right) };
            let first = power_at(least.abs(), y);
            let last = if least == most { first } else { power_at(most.abs(), y) };
            Bracket { low: first.low, high: last.high }
        };
        let first = along(bottom);
        let second = if bottom == top { first } else { along(top) };
        between(first.low.min(second.low), first.high.max(second.high))
    }

    /// `xʸ` as `f64::powf` has it: like [`pow`](Self::pow), but a whole `y` allows a negative `x`, and
    /// `0⁰` is 1.
    #[must_use]
    pub fn powf(self, y: impl Into<Self>) -> Self {
        let y = y.into();
        let mut power = self.pow(y);
        if self.inf() > 0.0 || self.is_empty() {
            return power;
        }
        let whole = between(y.inf().ceil(), y.sup().floor());
        if whole.contains(0.0) {
            power = power.hull(Self::ONE);
        }
        if whole.is_singleton() && whole != Self::ZERO {
            power.hull(self.whole_power(whole.sup))
        } else if whole.width() > 0.0 && self.inf() < 0.0 {
            let magnitude = (-self).pow(whole);
            power.hull(magnitude).hull(-magnitude)
        } else {
            power
        }
    }

    /// The cube root.
    #[must_use]
    pub fn cbrt(self) -> Self {
        root_quickly(self, 3)
    }

    /// The `n`-th root: defined for `x ≥ 0` if `n` is even, not at zero if `n < 0`, and nowhere if `n = 0`.
    #[must_use]
    pub fn rootn(self, n: i32) -> Self {
        let falling = |x: Self| {
            let (inf, sup) = bounds(x.intersection(NON_NEGATIVE));
            if sup > 0.0 { between(root_at(sup, n).low, root_at(inf, n).high) } else { Self::EMPTY }
        };
        match n {
            0 => Self::EMPTY,
            -1 => self.recip(),
            1 | 2 => root_quickly(self, n.unsigned_abs()),
            3.. => root_by(self, n.unsigned_abs(), |t| root_at(t, n)),
            _ if n % 2 == 0 => falling(self),
            _ => falling(self).hull(-falling(-self)),
        }
    }

    /// `√(x² + y²)`, without overflow on the way.
    #[must_use]
    pub fn hypot(self, y: Self) -> Self {
        if self.is_empty() || y.is_empty() {
            return Self::EMPTY;
        }
        let at = |x: f64, y: f64| {
            let length = pxfm::f_hypot(x, y);
            let square = Self::from(x).sqr() + Self::from(y).sqr();
            let is_exact =
                x == 0.0 || y == 0.0 || (square.is_singleton() && square == Self::from(length).sqr());
            exactly_if(is_exact, length)
        };
        between(at(self.mig(), y.mig()).low, at(self.mag(), y.mag()).high)
    }
}
