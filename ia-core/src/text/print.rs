//! Decimal output with directed rounding.

use std::fmt::{self, Alignment, Write};

use crate::interval::wide::decompose;
use crate::{DecoratedInterval, Interval};

/// The side on which a printed number may differ from the double.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rounding {
    /// Toward `-∞`.
    Down,
    /// Toward `+∞`.
    Up,
}

/// How a number is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// The fewest digits that still identify the double, with an exponent if it is very large or small.
    Shortest,
    /// This many digits after the point.
    Fixed(usize),
    /// With an exponent, and this many digits after the point or else the fewest.
    Scientific(Option<usize>),
    /// At most this many significant digits, laid out as `Shortest` is.
    Significant(usize),
}

/// `d₀.d₁d₂… × 10^exponent`, without trailing zeros. Zero has no digits.
#[derive(Clone)]
struct Digits {
    digits: Vec<u8>,
    exponent: isize,
}

/// Bounds the significant digits of a finite double. With `m` odd, those of `m·2⁻ᵏ` are the digits of `m·5ᵏ`.
fn most_digits(magnitude: f64) -> usize {
    if magnitude == 0.0 {
        return 0;
    }
    let (integer, exponent) = decompose(magnitude);
    let zeros = integer.trailing_zeros();
    let (bits, power) = ((integer >> zeros).ilog2() as usize + 1, exponent as isize + zeros as isize);
    // In thousandths, and rounded up: log₁₀ 2 and log₁₀ 5.
    let per_power = if power < 0 { 699 } else { 302 };
    (302 * bits + per_power * power.unsigned_abs()) / 1000 + 1
}

impl Digits {
    fn exact(magnitude: f64) -> Self {
        let text = format!("{magnitude:.*e}", most_digits(magnitude));
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let digits = mantissa.bytes().filter(u8::is_ascii_digit).collect();
        Self { digits, exponent: exponent.parse().unwrap_or(0) }.without_trailing(b'0')
    }

    fn without_trailing(mut self, digit: u8) -> Self {
        while self.digits.pop_if(|last| *last == digit).is_some() {}
        self
    }

    /// Keeps `count` digits, which is not positive if the last place kept lies before the first digit.
    fn rounded(&self, count: isize, away_from_zero: bool) -> Self {
        let kept = count.max(0).unsigned_abs();
        if kept >= self.digits.len() {
            return self.clone();
        }
        let cut = Self { digits: self.digits[..kept].to_vec(), exponent: self.exponent };
        if !away_from_zero {
            return cut.without_trailing(b'0');
        }
        let mut raised = cut.without_trailing(b'9');
        match raised.digits.last_mut() {
            Some(last) => *last += 1,
            None => raised = Self { digits: vec![b'1'], exponent: self.exponent + 1 - count.min(0) },
        }
        raised
    }

    fn shortest(&self, magnitude: f64, away_from_zero: bool) -> Self {
        let reads_back = |digits: &Self| digits.scientific(None).parse() == Ok(magnitude);
        // Rounding to one side needs at least the digits that rounding to either does.
        let least =
            format!("{magnitude:e}").bytes().take_while(|&c| c != b'e').filter(u8::is_ascii_digit).count();
        (least as isize..=18)
            .map(|count| self.rounded(count, away_from_zero))
            .find(reads_back)
            .unwrap_or(self.clone())
    }

    /// The digit in the place of `10^place`.
    fn at(&self, place: isize) -> char {
        let digit = usize::try_from(self.exponent - place).ok().and_then(|index| self.digits.get(index));
        digit.map_or('0', |&digit| digit.into())
    }

    fn fixed(&self, decimals: Option<usize>) -> String {
        let last = decimals.map_or(self.exponent + 1 - self.digits.len() as isize, |count| -(count as isize));
        let mut text: String = (0..=self.exponent.max(0)).rev().map(|place| self.at(place)).collect();
        text.extend((last < 0).then_some('.'));
        text.extend((last..0).rev().map(|place| self.at(place)));
        text
    }

    fn scientific(&self, decimals: Option<usize>) -> String {
        format!("{}e{}", Self { exponent: 0, ..self.clone() }.fixed(decimals), self.exponent)
    }

    fn compact(&self) -> String {
        if (-5..16).contains(&self.exponent) { self.fixed(None) } else { self.scientific(None) }
    }
}

/// `x` in decimal, exact or rounded to the given side.
pub fn decimal(x: f64, rounding: Rounding, notation: Notation) -> String {
    if !x.is_finite() {
        return x.to_string();
    }
    let (exact, away) = (Digits::exact(x.abs()), (x < 0.0) == (rounding == Rounding::Down));
    let limited = |count: usize| count.min(2000) as isize;
    let digits = match notation {
        Notation::Shortest | Notation::Scientific(None) => exact.shortest(x.abs(), away),
        Notation::Fixed(decimals) => exact.rounded(exact.exponent + 1 + limited(decimals), away),
        Notation::Scientific(Some(decimals)) => exact.rounded(1 + limited(decimals), away),
        Notation::Significant(count) => exact.rounded(limited(count).max(1), away),
    };
    let text = match notation {
        Notation::Shortest | Notation::Significant(_) => digits.compact(),
        Notation::Fixed(decimals) => digits.fixed(Some(decimals)),
        Notation::Scientific(decimals) => digits.scientific(decimals),
    };
    if x < 0.0 && !digits.digits.is_empty() { format!("-{text}") } else { text }
}

/// Writes `text` in the formatter's width. Unlike `Formatter::pad`, it never cuts it to the precision.
pub fn pad(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    let spare = f.width().unwrap_or(0).saturating_sub(text.chars().count());
    let before = match f.align() {
        Some(Alignment::Left) => 0,
        Some(Alignment::Center) => spare / 2,
        Some(Alignment::Right) | None => spare,
    };
    let fill = f.fill();
    (0..before).try_for_each(|_| f.write_char(fill))?;
    f.write_str(text)?;
    (before..spare).try_for_each(|_| f.write_char(fill))
}

fn hexadecimal(x: f64) -> String {
    if x == 0.0 || x.is_infinite() {
        return (x + 0.0).to_string();
    }
    let (sign, (integer, exponent)) = (if x < 0.0 { "-" } else { "" }, decompose(x));
    let digits = format!("{}.{:013x}", integer >> 52, integer & ((1 << 52) - 1));
    format!("{sign}0x{}p{}", digits.trim_end_matches('0').trim_end_matches('.'), exponent + 52)
}

/// In hexadecimal if there is no decimal notation.
fn literal(x: Interval, notation: Option<Notation>) -> String {
    let bound =
        |x, rounding| notation.map_or_else(|| hexadecimal(x), |notation| decimal(x, rounding, notation));
    if x.is_empty() {
        return "[empty]".into();
    }
    format!("[{}, {}]", bound(x.inf(), Rounding::Down), bound(x.sup(), Rounding::Up))
}

fn display_notation(f: &fmt::Formatter<'_>) -> Option<Notation> {
    Some(f.precision().map_or(Notation::Shortest, Notation::Fixed))
}

/// Prints an interval that contains this one. A precision counts the digits after the point; without one,
/// each bound gets the fewest digits that identify it. A width applies to the whole.
///
/// ```
/// # use ia_core::Interval;
/// assert_eq!(format!("{:.3}", Interval::PI), "[3.141, 3.142]");
/// assert_eq!(format!("{:>9}", Interval::ONE), "   [1, 1]");
/// ```
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &literal(*self, display_notation(f)))
    }
}

/// As `Display`, with an exponent on each bound.
impl fmt::LowerExp for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &literal(*self, Some(Notation::Scientific(f.precision()))))
    }
}

/// The exact bounds in hexadecimal, which read back to the same interval.
impl fmt::LowerHex for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        pad(f, &literal(*self, None))
    }
}

macro_rules! decorated_formats {
    ($f:ident, $x:ident; $($format:ident => $bare:expr;)*) => {$(
        /// As for [`Interval`], followed by the decoration; or `[nai]`.
        impl fmt::$format for DecoratedInterval {
            fn fmt(&self, $f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let text = self.interval().map(|$x| format!("{}_{}", $bare, self.decoration()));
                pad($f, text.as_deref().unwrap_or("[nai]"))
            }
        }
    )*};
}

decorated_formats! { f, x;
    Display => literal(x, display_notation(f));
    LowerExp => literal(x, Some(Notation::Scientific(f.precision())));
    LowerHex => literal(x, None);
    Debug => format_args!("{x:?}");
}
