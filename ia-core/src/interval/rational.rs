//! Exact rational numbers: what literals mean, and how they are enclosed in doubles.

use dashu_base::BitTest;
use dashu_int::UBig;
pub use dashu_ratio::RBig as Rational;

use super::between;
use crate::{Error, ErrorKind, Interval, error};

/// The most digits in a literal, and the largest magnitude of its exponent.
pub const MAX_DIGITS: usize = 5_000;

/// Reads an unsigned decimal such as `12`, `1.e8`, `.5` or `2.5E-3`.
pub fn parse_decimal(text: &str) -> Result<Rational, Error> {
    let malformed = || error(ErrorKind::Syntax, format!("`{text}` is not a decimal number"));
    let too_large = |what| error(ErrorKind::LimitExceeded, format!("a number may have {what}"));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    if text.len() > MAX_DIGITS {
        return Err(too_large(format!("at most {MAX_DIGITS} digits")));
    }
    let exponent_digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
    if ![whole, fraction, exponent_digits].into_iter().all(is_digits) || exponent_digits.is_empty() {
        return Err(malformed());
    }
    let digits: UBig = [whole, fraction].concat().parse().map_err(|_| malformed())?;
    let exponent = exponent.parse::<isize>().ok().filter(|e| e.unsigned_abs() <= MAX_DIGITS);
    let exponent = exponent.ok_or_else(|| too_large(format!("an exponent of at most ±{MAX_DIGITS}")))?;
    let shift = exponent - fraction.len() as isize;
    let scale = UBig::from(10_u8).pow(shift.unsigned_abs());
    Ok(if shift < 0 { Rational::from_parts(digits.into(), scale) } else { (digits * scale).into() })
}

/// The exact value of a finite double.
pub fn from_f64(x: f64) -> Option<Rational> {
    Rational::try_from(x).ok()
}

/// The bits in the numerator and the denominator together.
pub fn bit_size(value: &Rational) -> usize {
    value.numerator().bit_len() + value.denominator().bit_len()
}

/// The value, if it is an integer that fits.
pub fn to_integer(value: &Rational) -> Option<i64> {
    value.denominator().is_one().then(|| i64::try_from(value.numerator()).ok()).flatten()
}

/// The tightest interval around `value`.
pub fn enclose(value: &Rational) -> Interval {
    if let (Ok(top), Ok(bottom)) = (i64::try_from(value.numerator()), u64::try_from(value.denominator()))
        && top.unsigned_abs().max(bottom) <= 1 << 53
    {
        return Interval::from(top as f64) / bottom as f64;
    }
    // The conversion only proposes: exact comparisons settle the bound.
    let exceeds = |x: f64| from_f64(x).map_or(x > 0.0, |exact| exact > *value);
    let mut below = value.to_f64().value();
    while exceeds(below) {
        below = below.next_down();
    }
    while !exceeds(below.next_up()) {
        below = below.next_up();
    }
    between(below, if from_f64(below).as_ref() == Some(value) { below } else { below.next_up() })
}
