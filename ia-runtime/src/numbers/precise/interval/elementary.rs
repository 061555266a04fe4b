//! Elementary functions, from MPFR's correctly rounded ones.

use std::cmp::Ordering;

use rug::Float;
use rug::float::Constant;
use rug::float::Round::{self, Down, Up};
use rug::ops::{AssignRound, Pow};

use super::{Exact, PreciseInterval};

const INFINITY: f64 = f64::INFINITY;

/// Reducing an angle takes as many bits of π as its exponent. Beyond this, the whole range is returned.
const MAX_ANGLE_EXPONENT: i32 = 1 << 20;

/// An argument whose square is 3 to this many bits is kept from MPFR's `erf`. That fails at about twice as many.
const ROOT_OF_THREE_BITS: u32 = 500;

macro_rules! monotonic {
    ($($(#[$doc:meta])* $name:ident: $direction:ident $function:ident $(on $inf:expr, $sup:expr)?;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self) -> Self {
            self$(.intersection(&self.like($inf, $sup)))?.$direction(Float::$function)
        }
    )*};
}

macro_rules! steps {
    ($($(#[$doc:meta])* $name:ident: $function:expr;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self) -> Self {
            Self { inf: $function(self.inf.clone()), sup: $function(self.sup.clone()) }
        }
    )*};
}

impl PreciseInterval {
    pub(crate) fn rising(&self, f: impl Fn(&mut Float, Round) -> Ordering) -> Self {
        let mut inf = self.inf.clone();
        let is_exact = f(&mut inf, Down).is_eq();
        let sup = if self.is_singleton() && inf.is_normal() {
            let mut sup = inf.clone();
            if !is_exact {
                sup.next_up();
            }
            sup
        } else {
            let mut sup = self.sup.clone();
            f(&mut sup, Up);
            sup
        };
        Self::ordered(inf, sup)
    }

    fn falling(&self, f: impl Fn(&mut Float, Round) -> Ordering) -> Self {
        Self { inf: self.sup.clone(), sup: self.inf.clone() }.rising(f)
    }

    monotonic! {
        /// The square root.
        sqrt: rising sqrt_round on 0.0, INFINITY;
        /// The cube root.
        cbrt: rising cbrt_round;
        /// `eˣ`.
        exp: rising exp_round;
        /// `2ˣ`.
        exp2: rising exp2_round;
        /// `10ˣ`.
        exp10: rising exp10_round;
        /// `eˣ - 1`.
        exp_m1: rising exp_m1_round;
        /// The natural logarithm.
        ln: rising ln_round on 0.0, INFINITY;
        /// The logarithm to base 2.
        log2: rising log2_round on 0.0, INFINITY;
        /// The logarithm to base 10.
        log10: rising log10_round on 0.0, INFINITY;
        /// `ln(1 + x)`.
        ln_1p: rising ln_1p_round on -1.0, INFINITY;
        /// The inverse sine.
        asin: rising asin_round on -1.0, 1.0;
        /// The inverse cosine.
        acos: falling acos_round on -1.0, 1.0;
        /// The inverse tangent.
        atan: rising atan_round;
        /// The hyperbolic sine.
        sinh: rising sinh_round;
        /// The hyperbolic tangent.
        tanh: rising tanh_round;
        /// The inverse hyperbolic sine.
        asinh: rising asinh_round;
        /// The inverse hyperbolic cosine.
        acosh: rising acosh_round on 1.0, INFINITY;
        /// The inverse hyperbolic tangent.
        atanh: rising atanh_round on -1.0, 1.0;

    }

    steps! {
        /// -1, 0 or 1.
        sign: |x: Float| if x.is_zero() { x } else { x.signum() };
        /// Rounds down to a whole number.
        floor: Float::floor;
        /// Rounds up to a whole number.
        ceil: Float::ceil;
        /// Rounds toward zero.
        trunc: Float::trunc;
        /// Rounds to the nearest whole number, ties away from zero.
        round: Float::round;
        /// Rounds to the nearest whole number, ties to even.
        round_ties_even: Float::round_even;
    }

    /// The error function. Very near `±√3`, a bound may be one step from the tightest.
    #[must_use]
    pub fn erf(&self) -> Self {
        self.beside_root_of_three(|erfc| erfc.like(1.0, 1.0) - erfc, |x| x.rising(Float::erf_round))
    }

    /// `1 - erf(x)`, likewise.
    #[must_use]
    pub fn erfc(&self) -> Self {
        self.beside_root_of_three(|erfc| erfc, |x| x.falling(Float::erfc_round))
    }

    /// The range of a monotonic function that is `usual`, and also `of_erfc` of `erfc`.
    ///
    /// MPFR aborts where the first two terms of its series for `erf` cancel by 1,024 bits, at `x² = 3`. There this
    /// takes `erfc |x| = Γ(½, x²) / √π`.
    fn beside_root_of_three(&self, of_erfc: impl Fn(Self) -> Self, usual: impl Fn(&Self) -> Self) -> Self {
        let is_near = |x: &Float| (x.clone().square() - 3_u32).abs() << ROOT_OF_THREE_BITS < 1;
        let bits = self.precision();
        if bits < ROOT_OF_THREE_BITS || !(is_near(&self.inf) || is_near(&self.sup)) {
            return usual(self);
        }
        let at = |end: Self| {
            if !is_near(&end.inf) {
                return usual(&end);
            }
            end.guarded(bits, |x| {
                let half = Float::with_val(2, 0.5);
                let upper_gamma =
                    |t: &mut Float, round| t.assign_round(half.gamma_inc_ref(&t.clone()), round);
                let erfc = x.sqr().falling(upper_gamma) / Self::point(x.precision(), Constant::Pi).sqrt();
                of_erfc(if x.inf > 0 { erfc } else { x.like(2.0, 2.0) - erfc })
            })
        };
        let [left, right] = ia_core::op::IntervalNumber::ends(self).map(at);
        left.hull(&right)
    }

    /// The hyperbolic cosine.
    #[must_use]
    pub fn cosh(&self) -> Self {
        self.abs().rising(Float::cosh_round)
    }

    /// The sine.
    #[must_use]
    pub fn sin(&self) -> Self {
        self.wave(Float::sin_round, |x| Float::with_val(2, x.cos_ref()))
    }

    /// The cosine.
    #[must_use]
    pub fn cos(&self) -> Self {
        self.wave(Float::cos_round, |x| -Float::with_val(2, x.sin_ref()))
    }

    /// The sine and the cosine.
    pub fn sin_cos(&self) -> (Self, Self) {
        (self.sin(), self.cos())
    }

    /// Whether it is longer than a whole turn, or too far out to reduce.
    fn is_any_angle(&self) -> bool {
        self.width() > 7 || self.mag().get_exp().is_some_and(|exponent| exponent > MAX_ANGLE_EXPONENT)
    }

    /// The signs of `f` at the ends of pieces shorter than π, so that each holds at most one zero of it.
    fn signs(&self, f: fn(&Float) -> Float) -> Vec<Option<Ordering>> {
        if self.is_singleton() {
            return Vec::new();
        }
        let inside = [2, 4, 6].map(|step| Float::with_val(self.precision() + 8, &self.inf + step));
        let ends = [&self.inf].into_iter().chain(inside.iter().filter(|&x| *x < self.sup)).chain([&self.sup]);
        ends.map(|x| f(x).cmp0()).filter(|&sign| sign != Some(Ordering::Equal)).collect()
    }

    fn wave(&self, f: fn(&mut Float, Round) -> Ordering, slope: fn(&Float) -> Float) -> Self {
        if self.is_any_angle() {
            return self.like(-1.0, 1.0);
        }
        let at = |x: &Float| Self::point(self.precision(), x).rising(f);
        let ends = if self.is_singleton() { at(&self.inf) } else { at(&self.inf).hull(&at(&self.sup)) };
        self.signs(slope).windows(2).filter(|pair| pair[0] != pair[1]).fold(ends, |range, pair| {
            let extreme = if pair[0] == Some(Ordering::Greater) { 1.0 } else { -1.0 };
            range.hull(&self.like(extreme, extreme))
        })
    }

    /// The tangent.
    #[must_use]
    pub fn tan(&self) -> Self {
        if self.may_cross_zero(|x| Float::with_val(2, x.cos_ref())) {
            self.like(-INFINITY, INFINITY)
        } else {
            self.rising(Float::tan_round)
        }
    }

    /// The cotangent, defined away from the multiples of π.
    #[must_use]
    pub fn cot(&self) -> Self {
        let from_zero = |x: Self| x.non_negative().falling(Float::cot_round);
        if self.may_cross_zero(|x| Float::with_val(2, x.sin_ref())) {
            self.like(-INFINITY, INFINITY)
        } else {
            from_zero(self.clone()).hull(&-from_zero(-self))
        }
    }

    fn may_cross_zero(&self, f: fn(&Float) -> Float) -> bool {
        self.is_any_angle() || self.signs(f).windows(2).any(|pair| pair[0] != pair[1])
    }

    /// Evaluates a formula of several steps with guard bits, which leaves it at most one step too wide.
    fn guarded(&self, bits: u32, formula: impl Fn(Self) -> Self) -> Self {
        formula(self.at(bits + 32)).at(bits)
    }

    /// Degrees to radians. A bound may be one step from the tightest.
    #[must_use]
    pub fn to_radians(&self) -> Self {
        self.guarded(self.precision(), |x| &(Self::point(x.precision(), Constant::Pi) * x) / 180.0)
    }

    /// Radians to degrees. A bound may be one step from the tightest.
    #[must_use]
    pub fn to_degrees(&self) -> Self {
        self.guarded(self.precision(), |x| &x * 180.0 / Self::point(x.precision(), Constant::Pi))
    }

    /// The logarithm to any positive base other than 1. A bound may be one step from the tightest.
    #[must_use]
    pub fn log(&self, base: &Self) -> Self {
        self.guarded(self.shared_precision(base), |x| x.log2() / base.at(x.precision()).log2())
    }

    /// The `n`-th root: defined for `x ≥ 0` if `n` is even, not at zero if `n < 0`, and nowhere if `n = 0`.
    #[must_use]
    pub fn rootn(&self, n: i32) -> Self {
        let root = |x: &mut Float, round| x.root_i_round(n, round);
        let from_zero =
            |x: &Self| if n < 0 { x.non_negative().falling(root) } else { x.non_negative().rising(root) };
        if n % 2 == 0 { from_zero(self) } else { from_zero(self).hull(&-from_zero(&-self)) }
    }

    /// The hull of `f` at the corners of `self × other`, leaving out those where it gives NaN.
    fn corners(&self, other: &Self, f: impl Fn(&Float, &Float, u32, Round) -> Float) -> Self {
        let bits = self.shared_precision(other);
        let Self { mut inf, mut sup } = Self::empty(bits);
        if !self.is_empty() && !other.is_empty() {
            for a in [&self.inf, &self.sup].into_iter().skip(self.is_singleton().into()) {
                for b in [&other.inf, &other.sup].into_iter().skip(other.is_singleton().into()) {
                    inf.min_mut(&f(a, b, bits, Down));
                    sup.max_mut(&f(a, b, bits, Up));
                }
            }
        }
        Self::ordered(inf, sup)
    }

    /// The angle of the point `(x, self)`, in `(-π, π]`. It is undefined at the origin.
    #[must_use]
    pub fn atan2(&self, x: &Self) -> Self {
        let upper = |y: &Self| {
            y.non_negative().corners(x, |y, x, bits, round| {
                if y.is_zero() && x.is_zero() {
                    f64::NAN.rounded(bits, round)
                } else {
                    y.atan2_ref(x).rounded(bits, round)
                }
            })
        };
        if self.inf < 0 { upper(self).hull(&-upper(&-self)) } else { upper(self) }
    }

    /// `xʸ` for `x > 0`, and for `x = 0` with `y > 0`.
    #[must_use]
    pub fn pow(&self, y: &Self) -> Self {
        let base = self.non_negative();
        if base.is_zero() {
            let bits = self.shared_precision(y);
            return if y.sup > 0 { base.at(bits) } else { Self::empty(bits) };
        }
        base.corners(y, |x, y, bits, round| x.pow(y).rounded(bits, round))
    }

    /// `xⁿ`.
    #[must_use]
    pub fn powi(&self, n: i32) -> Self {
        self.whole_power(&Self::point(32, n)).at(self.precision())
    }

    /// The power with one whole exponent.
    pub(crate) fn whole_power(&self, n: &Self) -> Self {
        if n.is_zero() && !self.is_empty() {
            return Self::point(self.shared_precision(n), 1);
        }
        if (n.inf.clone() >> 1_u32).is_integer() {
            self.abs().pow(n)
        } else {
            self.pow(n).hull(&-(-self).pow(n))
        }
    }

    /// `xʸ` as `f64::powf` has it: like [`pow`](Self::pow), but a whole `y` allows a negative `x`, and
    /// `0⁰` is 1. Over several whole exponents, a negative `x` counts with both signs.
    #[must_use]
    pub fn powf(&self, y: &Self) -> Self {
        let (power, whole) = (self.pow(y), Self::ordered(y.inf.clone().ceil(), y.sup.clone().floor()));
        if self.inf > 0 || self.is_empty() || whole.is_empty() {
            return power;
        }
        if whole.is_singleton() {
            return power.hull(&self.whole_power(&whole));
        }
        let magnitude = (-self).pow(&whole);
        let power = power.hull(&magnitude).hull(&-magnitude);
        if whole.contains(0.0) { power.hull(&self.like(1.0, 1.0)) } else { power }
    }
}
