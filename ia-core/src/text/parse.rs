//! The interval literals of IEEE 1788, read exactly and then rounded outward.

use std::str::FromStr;

use dashu_int::UBig;

use crate::interval::between;
use crate::interval::rational::{MAX_DIGITS, Rational, enclose, parse_decimal};
use crate::{DecoratedInterval, Decoration, Error, ErrorKind, Interval, error};

/// A literal's exact bounds. A missing one is infinite.
struct Bounds(Option<Rational>, Option<Rational>);

/// The whole text, of which each method reads a part.
#[derive(Clone, Copy)]
struct Source<'a>(&'a str);

/// Whether it is negative, and the rest.
fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['+', '-']).unwrap_or(text))
}

fn is_word(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| text.eq_ignore_ascii_case(word))
}

impl Source<'_> {
    /// An error at `part`, which is a slice of the text.
    fn fault(self, kind: ErrorKind, part: &str, problem: &str) -> Error {
        let offset = part.as_ptr().addr().saturating_sub(self.0.as_ptr().addr());
        let column = 1 + self.0.char_indices().take_while(|&(index, _)| index < offset).count();
        let mut shown: String = part.chars().take(32).flat_map(char::escape_debug).collect();
        shown.extend(part.chars().nth(32).map(|_| '…'));
        let found = if part.is_empty() { String::new() } else { format!(" (`{shown}`)") };
        error(kind, format!("cannot read the interval at column {column}{found}: {problem}"))
    }

    fn expected(self, part: &str, what: &str) -> Error {
        self.fault(ErrorKind::Syntax, part, &format!("expected {what}"))
    }

    fn decimal(self, text: &str) -> Result<Rational, Error> {
        parse_decimal(text).map_err(|cause| match cause.kind() {
            ErrorKind::Syntax => self.expected(text, "a number"),
            kind => self.fault(kind, text, &cause.to_string()),
        })
    }

    fn natural(self, text: &str) -> Result<Rational, Error> {
        let is_digits = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if is_digits { self.decimal(text) } else { Err(self.expected(text, "decimal digits")) }
    }

    /// `base` to the signed power in `text`.
    fn scale(self, base: u8, text: &str, limit: usize) -> Result<Rational, Error> {
        let (is_negative, digits) = split_sign(text);
        self.natural(digits)?;
        let too_large =
            || self.fault(ErrorKind::LimitExceeded, text, &format!("the exponent exceeds ±{limit}"));
        let exponent = digits.parse().ok().filter(|&exponent| exponent <= limit).ok_or_else(too_large)?;
        let power = Rational::from(UBig::from(base).pow(exponent));
        Ok(if is_negative { Rational::ONE / power } else { power })
    }

    /// What follows `0x`.
    fn hexadecimal(self, text: &str) -> Result<Rational, Error> {
        if text.len() > MAX_DIGITS {
            let problem = format!("a number may have at most {MAX_DIGITS} digits");
            return Err(self.fault(ErrorKind::LimitExceeded, text, &problem));
        }
        let (mantissa, exponent) = text.split_once(['p', 'P']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits =
            Some([whole, fraction].concat()).filter(|all| all.bytes().all(|byte| byte.is_ascii_hexdigit()));
        let digits = digits.and_then(|digits| UBig::from_str_radix(&digits, 16).ok());
        let digits = digits.ok_or_else(|| self.expected(mantissa, "hexadecimal digits"))?;
        let mantissa = Rational::from_parts(digits.into(), UBig::ONE << (4 * fraction.len()));
        Ok(mantissa * self.scale(2, exponent, 4 * MAX_DIGITS)?)
    }

    fn number(self, text: &str) -> Result<Rational, Error> {
        let (is_negative, unsigned) = split_sign(text);
        let magnitude = if let Some(digits) = unsigned.strip_prefix("0x").or(unsigned.strip_prefix("0X")) {
            self.hexadecimal(digits)?
        } else if let Some((numerator, denominator)) = unsigned.split_once('/') {
            let (top, bottom) = (self.natural(numerator)?, self.natural(denominator)?);
            if bottom.is_zero() {
                return Err(self.fault(ErrorKind::InvalidInput, denominator, "the denominator is zero"));
            }
            top / bottom
        } else if is_word(unsigned, &["inf", "infinity"]) {
            return Err(self.fault(
                ErrorKind::InvalidInput,
                text,
                "an infinity can only be a bound on its own side",
            ));
        } else {
            self.decimal(unsigned)?
        };
        Ok(if is_negative { -magnitude } else { magnitude })
    }

    fn point(self, text: &str) -> Result<Bounds, Error> {
        let value = self.number(text)?;
        Ok(Bounds(Some(value.clone()), Some(value)))
    }

    fn bound(self, text: &str, is_lower: bool) -> Result<Option<Rational>, Error> {
        let (is_negative, unsigned) = split_sign(text);
        let is_infinite =
            text.is_empty() || (is_negative == is_lower && is_word(unsigned, &["inf", "infinity"]));
        if is_infinite { Ok(None) } else { self.number(text).map(Some) }
    }

    /// What stands between the brackets. `None` is the empty set.
    fn bracketed(self, text: &str) -> Result<Option<Bounds>, Error> {
        if is_word(text, &["", "empty"]) {
            return Ok(None);
        }
        if is_word(text, &["entire"]) {
            return Ok(Some(Bounds(None, None)));
        }
        let Some((lower, upper)) = text.split_once(',') else { return self.point(text).map(Some) };
        match (self.bound(lower.trim(), true)?, self.bound(upper.trim(), false)?) {
            (Some(inf), Some(sup)) if inf > sup => {
                Err(self.fault(ErrorKind::InvalidInput, text, "the bounds are reversed"))
            }
            (inf, sup) => Ok(Some(Bounds(inf, sup))),
        }
    }

    /// `centre?rest`: a radius in units of the last digit, a side and an exponent, each optional.
    fn uncertain(self, centre: &str, rest: &str) -> Result<Bounds, Error> {
        if !split_sign(centre).1.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.') {
            return Err(self.expected(centre, "a decimal with no exponent before `?`"));
        }
        let middle = self.number(centre)?;
        let (rest, exponent) = rest.split_once(['e', 'E']).unwrap_or((rest, "0"));
        let (radius, side) = rest.split_at(rest.strip_suffix(['u', 'U', 'd', 'D']).unwrap_or(rest).len());
        let decimals = centre.split_once('.').map_or(0, |(_, fraction)| fraction.len());
        let unit = Rational::from_parts(1.into(), UBig::from(10_u8).pow(decimals));
        let radius = match radius {
            "?" => None,
            "" => Some(unit / Rational::from(2)),
            digits => Some(unit * self.natural(digits)?),
        };
        let scale = self.scale(10, exponent, MAX_DIGITS)?;
        let edge = |sign: i8, other_side: &str| {
            if is_word(side, &[other_side]) {
                Some(&middle * &scale)
            } else {
                radius.as_ref().map(|radius| (&middle + radius * Rational::from(sign)) * &scale)
            }
        };
        Ok(Bounds(edge(-1, "u"), edge(1, "d")))
    }

    /// The tightest enclosure, and whether the exact interval is bounded.
    fn interval(self, text: &str) -> Result<(Interval, bool), Error> {
        let bounds = if let Some(opened) = text.strip_prefix('[') {
            match opened.split_once(']') {
                Some((inside, "")) => self.bracketed(inside.trim())?,
                Some((_, after)) => return Err(self.expected(after, "nothing after `]`")),
                None => return Err(self.expected(&opened[opened.len()..], "`]`")),
            }
        } else if let Some((centre, rest)) = text.split_once('?') {
            Some(self.uncertain(centre, rest)?)
        } else {
            Some(self.point(text)?)
        };
        let Some(Bounds(inf, sup)) = bounds else { return Ok((Interval::EMPTY, true)) };
        let is_bounded = inf.is_some() && sup.is_some();
        let inf = inf.map_or(f64::NEG_INFINITY, |inf| enclose(&inf).inf());
        Ok((between(inf, sup.map_or(f64::INFINITY, |sup| enclose(&sup).sup())), is_bounded))
    }
}

/// Reads a literal of IEEE 1788, or a lone number, into the tightest interval around its exact value.
///
/// ```
/// # use ia_core::Interval;
/// assert_eq!("[-0x1.8p1, 1/4]".parse(), Interval::new(-3.0, 0.25));
/// assert_eq!("3.56?1e2".parse(), Interval::new(355.0, 357.0));
/// assert!(!"0.1".parse::<Interval>()?.is_singleton());
/// # Ok::<(), ia_core::Error>(())
/// ```
impl FromStr for Interval {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        Ok(Source(text).interval(text.trim())?.0)
    }
}

/// Reads what [`Interval`] does, with an optional decoration such as `_def`, or `[nai]`.
impl FromStr for DecoratedInterval {
    type Err = Error;
    fn from_str(text: &str) -> Result<Self, Error> {
        let (source, text) = (Source(text), text.trim());
        let inside = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        if inside.is_some_and(|inside| is_word(inside.trim(), &["nai"])) {
            return Ok(Self::NAI);
        }
        let Some((bare, name)) = text.rsplit_once('_') else { return Ok(source.interval(text)?.0.into()) };
        let (interval, is_bounded) = source.interval(bare)?;
        let mut known = [Decoration::Trv, Decoration::Def, Decoration::Dac, Decoration::Com].into_iter();
        let decoration = known.find(|known| is_word(name, &[&known.to_string()]));
        let decoration = decoration.ok_or_else(|| source.expected(name, "com, dac, def or trv"))?;
        let problem = match decoration {
            Decoration::Trv => None,
            _ if interval.is_empty() => Some("the empty interval can only be trv"),
            Decoration::Com if !is_bounded => Some("an unbounded interval cannot be com"),
            _ => None,
        };
        match problem {
            Some(problem) => Err(source.fault(ErrorKind::InvalidInput, name, problem)),
            None => Ok(Self::with_decoration(interval, decoration)),
        }
    }
}
