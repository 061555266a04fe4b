//! Intervals whose bounds have any number of bits.

mod arithmetic;
mod elementary;
mod number;
mod relations;
mod text;

use std::cmp::Ordering;

use ia_core::rational::Rational;
use ia_core::{Error, ErrorKind, Interval, error};
use rug::float::{Constant, Round, Special};
use rug::integer::Order;
use rug::ops::AssignRound;
use rug::{Float, Integer};

/// A closed interval of real numbers, possibly empty or unbounded, with a precision of its own.
///
/// Operations mean what they do for [`Interval`], and give the tightest result at the greater precision of
/// their operands, unless they say otherwise. There is no global state.
///
/// ```
/// # use ia::precise::PreciseInterval;
/// let x = PreciseInterval::parse("0.1", 200)?;
/// let y = &x.exp() * &x;
/// assert_eq!(format!("{y:.20}"), "[0.11051709180756476248, 0.11051709180756476249]");
/// # Ok::<(), ia_core::Error>(())
/// ```
#[derive(Clone)]
pub struct PreciseInterval {
    // Both have one precision, and both are NaN when the interval is empty.
    pub(crate) inf: Float,
    pub(crate) sup: Float,
}

/// What MPFR can round in a given direction.
pub(crate) trait Exact {
    fn rounded(self, bits: u32, round: Round) -> Float;
}

impl<T> Exact for T
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    fn rounded(self, bits: u32, round: Round) -> Float {
        Float::with_val_round(bits, self, round).0
    }
}

pub(crate) fn checked_precision(bits: u32) -> Result<u32, Error> {
    let most = PreciseInterval::MAX_PRECISION;
    let message = || format!("the precision must be from 2 to {most} bits, but is {bits}");
    if (2..=most).contains(&bits) { Ok(bits) } else { Err(error(ErrorKind::InvalidInput, message())) }
}

impl PreciseInterval {
    /// The most bits in a bound.
    pub const MAX_PRECISION: u32 = 1 << 26;

    /// The tightest interval of `bits` bits around a double, an integer or an [`Interval`].
    ///
    /// # Errors
    /// If `bits` is below 2 or above [`MAX_PRECISION`](Self::MAX_PRECISION), as for the other constructors.
    pub fn new(x: impl Into<Interval>, bits: u32) -> Result<Self, Error> {
        Ok(Self::of(x.into(), checked_precision(bits)?))
    }

    /// The tightest interval of `bits` bits around `[inf, sup]`.
    ///
    /// # Errors
    /// Also if a bound is NaN, or no real number lies between them.
    pub fn from_bounds(inf: &Float, sup: &Float, bits: u32) -> Result<Self, Error> {
        let interval = Self::between(checked_precision(bits)?, inf, sup);
        if inf <= sup && !interval.is_empty() {
            Ok(interval)
        } else {
            Err(error(ErrorKind::InvalidInput, "no real number lies between the bounds"))
        }
    }

    /// The tightest interval around π.
    pub fn pi(bits: u32) -> Result<Self, Error> {
        Ok(Self::point(checked_precision(bits)?, Constant::Pi))
    }

    /// The tightest interval of `bits` bits around this one.
    pub fn with_precision(&self, bits: u32) -> Result<Self, Error> {
        Ok(self.at(checked_precision(bits)?))
    }

    /// Rounds outward. It is empty if no real number lies between the bounds.
    pub(crate) fn between(bits: u32, inf: impl Exact, sup: impl Exact) -> Self {
        let (inf, sup) = (inf.rounded(bits, Round::Down), sup.rounded(bits, Round::Up));
        Self::ordered(inf, sup)
    }

    pub(crate) fn ordered(inf: Float, sup: Float) -> Self {
        if inf < sup || (inf == sup && inf.is_finite()) { Self { inf, sup } } else { Self::empty(inf.prec()) }
    }

    pub(crate) fn point(bits: u32, x: impl Exact + Copy) -> Self {
        Self::between(bits, x, x)
    }

    pub(crate) fn empty(bits: u32) -> Self {
        Self { inf: Float::with_val(bits, Special::Nan), sup: Float::with_val(bits, Special::Nan) }
    }

    pub(crate) fn of(x: Interval, bits: u32) -> Self {
        Self::between(bits, x.inf(), x.sup())
    }

    pub(crate) fn of_rational(value: &Rational, bits: u32) -> Self {
        let exactly = |words| {
            let whole = Integer::from_digits(words, Order::Lsf);
            Float::with_val(whole.significant_bits().max(2), whole)
        };
        let (top, bottom) =
            (exactly(value.numerator().as_sign_words().1), exactly(value.denominator().as_words()));
        let top = if *value < Rational::ZERO { -top } else { top };
        Self::between(bits, &top / &bottom, &top / &bottom)
    }

    pub(crate) fn at(&self, bits: u32) -> Self {
        Self::between(bits, &self.inf, &self.sup)
    }

    /// Another interval of the same precision.
    pub(crate) fn like(&self, inf: f64, sup: f64) -> Self {
        Self::between(self.precision(), inf, sup)
    }

    fn shared_precision(&self, other: &Self) -> u32 {
        self.precision().max(other.precision())
    }

    /// The bits in each bound.
    pub fn precision(&self) -> u32 {
        self.inf.prec()
    }

    /// The lower bound: `+∞` for the empty interval.
    pub fn inf(&self) -> Float {
        self.inf.clone().min(&Float::with_val(2, Special::Infinity))
    }

    /// The upper bound: `-∞` for the empty interval.
    pub fn sup(&self) -> Float {
        self.sup.clone().max(&Float::with_val(2, Special::NegInfinity))
    }

    /// The tightest interval of doubles around it.
    pub fn to_interval(&self) -> Interval {
        ia_core::interval::between(self.inf.to_f64_round(Round::Down), self.sup.to_f64_round(Round::Up))
    }

    /// The width, rounded up. NaN for the empty interval.
    pub fn width(&self) -> Float {
        (&self.sup - &self.inf).rounded(self.precision(), Round::Up)
    }

    /// The number nearest the midpoint: 0 for all reals, the bound of a half line, NaN if empty.
    pub fn mid(&self) -> Float {
        match (self.inf.is_infinite(), self.sup.is_infinite()) {
            (true, true) => Float::new(self.precision()),
            (true, false) => self.sup.clone(),
            (false, true) => self.inf.clone(),
            _ if self.is_empty() => self.inf.clone(),
            _ => ((self.inf.clone() >> 1_u32) + (self.sup.clone() >> 1_u32)).clamp(&self.inf, &self.sup),
        }
    }

    /// The least radius around [`mid`](Self::mid) that covers the interval. NaN if it is empty.
    pub fn rad(&self) -> Float {
        (self - &self.centre()).mag()
    }

    /// The greatest magnitude. NaN for the empty interval.
    pub fn mag(&self) -> Float {
        self.inf.clone().abs().max(&self.sup.as_abs())
    }

    /// The least magnitude. NaN for the empty interval.
    pub fn mig(&self) -> Float {
        self.abs().inf
    }

    /// Whether it holds no number.
    pub fn is_empty(&self) -> bool {
        self.inf.is_nan()
    }

    /// Whether it holds every real number.
    pub fn is_entire(&self) -> bool {
        self.inf.is_infinite() && self.sup.is_infinite()
    }

    /// Whether it holds exactly one number.
    pub fn is_singleton(&self) -> bool {
        self.inf == self.sup
    }

    /// Whether it is bounded and not empty.
    pub fn is_common(&self) -> bool {
        self.inf.is_finite() && self.sup.is_finite()
    }

    /// Whether it holds `x`.
    pub fn contains(&self, x: f64) -> bool {
        self.inf <= x && self.sup >= x && x.is_finite()
    }

    /// Whether it lies within `other`.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.is_empty() || (other.inf <= self.inf && self.sup <= other.sup)
    }

    /// Whether it lies within the interior of `other`.
    pub fn is_interior(&self, other: &Self) -> bool {
        let is_above = other.inf < self.inf || other.inf.is_infinite();
        self.is_empty() || (is_above && (self.sup < other.sup || other.sup.is_infinite()))
    }

    /// Whether they share no number.
    pub fn is_disjoint(&self, other: &Self) -> bool {
        !(self.inf <= other.sup && other.inf <= self.sup)
    }

    /// The numbers in both.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        self.pick(other, Ordering::Greater, Ordering::Less)
    }

    /// The smallest interval that holds both.
    #[must_use]
    pub fn hull(&self, other: &Self) -> Self {
        match (self.is_empty(), other.is_empty()) {
            (true, _) => other.at(self.shared_precision(other)),
            (_, true) => self.at(self.shared_precision(other)),
            _ => self.pick(other, Ordering::Less, Ordering::Greater),
        }
    }

    /// Takes the lesser or the greater of each pair of bounds.
    fn pick(&self, other: &Self, lower: Ordering, upper: Ordering) -> Self {
        let bits = self.shared_precision(other);
        if self.is_empty() || other.is_empty() {
            return Self::empty(bits);
        }
        let inf = if self.inf.partial_cmp(&other.inf) == Some(lower) { &self.inf } else { &other.inf };
        let sup = if self.sup.partial_cmp(&other.sup) == Some(upper) { &self.sup } else { &other.sup };
        Self::between(bits, inf, sup)
    }

    /// Its two halves, which share [`mid`](Self::mid). `None` unless that lies strictly inside it.
    pub fn bisect(&self) -> Option<[Self; 2]> {
        let (bits, mid) = (self.precision(), self.mid());
        (self.inf < mid && mid < self.sup)
            .then(|| [Self::between(bits, &self.inf, &mid), Self::between(bits, &mid, &self.sup)])
    }

    /// The differences between its points. Adding them inflates it by its width on each side.
    pub(crate) fn spread(&self) -> Self {
        Self::between(self.precision(), &self.inf - &self.sup, &self.sup - &self.inf)
    }

    /// The midpoint as an interval.
    pub(crate) fn centre(&self) -> Self {
        Self::point(self.precision(), &self.mid())
    }
}

/// Equality of sets, whatever their precisions.
impl PartialEq for PreciseInterval {
    fn eq(&self, other: &Self) -> bool {
        self.is_subset(other) && other.is_subset(self)
    }
}

impl Eq for PreciseInterval {}
