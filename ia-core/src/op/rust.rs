//! What an operation is in Rust, where floats go on beyond the real numbers.

/// How Rust has an operation. `Beyond` says what it gives where the real function has no value.
#[derive(Clone, Copy, Debug)]
pub enum InRust<Beyond = ()> {
    /// As the method of `f64` that has the operation's name.
    Method(Beyond),
    /// As an operator.
    Operator(Beyond),
    /// Not at all.
    Absent,
}

/// A function's value at an infinity.
#[derive(Clone, Copy, Debug)]
pub enum Limit {
    /// Not a number.
    Nan,
    /// An infinity.
    Infinite,
    /// This number.
    Whole(i64),
    /// This multiple of π/2.
    RightAngles(i64),
}

/// The sign of a function's value where that is zero or infinite.
#[derive(Clone, Copy, Debug)]
pub enum SignRule {
    /// Always positive.
    Positive,
    /// That of the argument.
    OfArgument,
    /// The opposite.
    Opposite,
    /// Negative at the pole, and positive elsewhere.
    NegativeAtPole,
}

/// How a function of one argument goes on beyond its real domain.
#[derive(Clone, Copy, Debug)]
pub struct Extension {
    /// It is NaN below this.
    pub least: Option<i64>,
    /// It is NaN above this.
    pub greatest: Option<i64>,
    /// It is infinite at these.
    pub poles: &'static [i64],
    /// At -∞ and at +∞.
    pub limits: [Limit; 2],
    /// The sign of a zero or an infinity that it gives.
    pub sign: SignRule,
}

/// For a function of all real numbers.
pub(super) const fn total(limits: [Limit; 2], sign: SignRule) -> Extension {
    Extension { least: None, greatest: None, poles: &[], limits, sign }
}

/// For a function that keeps the sign of its argument, and is infinite with it.
pub(super) const KEEPS_SIGN: Extension = total([Limit::Infinite; 2], SignRule::OfArgument);

/// For a function of the numbers from `least` on, which rises without bound.
pub(super) const fn from(least: i64, poles: &'static [i64], sign: SignRule) -> Extension {
    Extension { least: Some(least), poles, ..total([Limit::Nan, Limit::Infinite], sign) }
}

/// For a function of `[-1, 1]`.
pub(super) const fn unit(poles: &'static [i64], sign: SignRule) -> Extension {
    Extension { least: Some(-1), greatest: Some(1), poles, ..total([Limit::Nan; 2], sign) }
}

impl InRust<Extension> {
    /// Rust code never applies an operation that is absent, so for that any extension does.
    pub fn extension(self) -> Extension {
        match self {
            Self::Method(extension) | Self::Operator(extension) => extension,
            Self::Absent => total([Limit::Nan; 2], SignRule::Positive),
        }
    }
}
