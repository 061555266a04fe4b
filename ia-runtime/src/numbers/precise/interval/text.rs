//! Decimal text, read and written with outward rounding.

use std::fmt;

use ia_core::{Error, ErrorKind, error};
use rug::Float;
use rug::float::Round;

use super::{Exact, PreciseInterval, checked_precision};

/// More digits than the greatest precision has.
const MAX_DIGITS: usize = 1 << 25;

fn read(text: &str, bits: u32, round: Round) -> Option<Float> {
    let text = text.trim();
    let is_decimal = text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.eE".contains(&byte));
    let is_number = is_decimal || matches!(text, "inf" | "+inf" | "-inf");
    Some(Float::parse(text).ok().filter(|_| is_number)?.rounded(bits, round))
}

fn write(x: &Float, digits: usize, round: Round) -> String {
    let (is_negative, all, exponent) =
        x.to_sign_string_exp_round(10, Some(digits.clamp(1, MAX_DIGITS)), round);
    let (sign, kept) = (if is_negative { "-" } else { "" }, all.trim_end_matches('0'));
    let split = |at: usize| match kept.split_at_checked(at) {
        Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
        _ => format!("{sign}{kept}{}", "0".repeat(at - kept.len())),
    };
    match exponent {
        None if x.is_zero() => "0".into(),
        None => format!("{sign}inf"),
        Some(exponent @ -4..=0) => format!("{sign}0.{}{kept}", "0".repeat(-exponent as usize)),
        Some(exponent) if exponent > 0 && exponent as usize <= all.len() => split(exponent as usize),
        Some(exponent) => format!("{}e{}", split(1), exponent - 1),
    }
}

impl PreciseInterval {
    /// The tightest interval around a decimal such as `0.1`, or around `[-1e-3, inf]` or `[empty]`.
    ///
    /// # Errors
    /// If the text has another form, its bounds are reversed, or the precision is out of range.
    pub fn parse(text: &str, bits: u32) -> Result<Self, Error> {
        let (bits, text) = (checked_precision(bits)?, text.trim());
        let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        if inside == Some("empty") {
            return Ok(Self::empty(bits));
        }
        let (inf, sup) =
            inside.map_or((text, text), |inside| inside.split_once(',').unwrap_or((inside, inside)));
        let refusal = |kind, why| {
            let shown: String = text.chars().take(60).flat_map(char::escape_debug).collect();
            error(kind, format!("cannot read `{shown}`: {why}"))
        };
        // These bits tell any two decimals of this length apart.
        let fine = bits.saturating_add(4 * text.len().min(MAX_DIGITS) as u32);
        let Some((inf, sup)) = read(inf, fine, Round::Down).zip(read(sup, fine, Round::Up)) else {
            return Err(refusal(ErrorKind::Syntax, "expected a decimal number, or two in brackets"));
        };
        Some(Self::ordered(inf, sup).at(bits))
            .filter(|interval| !interval.is_empty())
            .ok_or_else(|| refusal(ErrorKind::InvalidInput, "no real number lies between its bounds"))
    }

    /// Its bounds to `digits` significant digits, rounded outward. Those of the empty interval are `inf`
    /// and `-inf`.
    pub fn to_decimals(&self, digits: usize) -> [String; 2] {
        [write(&self.inf(), digits, Round::Down), write(&self.sup(), digits, Round::Up)]
    }
}

/// Prints an interval that contains this one. A precision counts significant digits; without one, it
/// prints as many as its bits hold.
impl fmt::Display for PreciseInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let held = (f64::from(self.precision()) * std::f64::consts::LOG10_2) as usize + 2;
        let [inf, sup] = self.to_decimals(f.precision().unwrap_or(held));
        ia_core::text::pad(f, &if self.is_empty() { "[empty]".into() } else { format!("[{inf}, {sup}]") })
    }
}

impl fmt::Debug for PreciseInterval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({} bits)", self.precision())
    }
}
