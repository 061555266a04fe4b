//! Reads the ITL files. It uses none of the library's own parsing.

use ia::{DecoratedInterval, Decoration, Interval};
use rug::{Float, Integer};

/// `operation arguments = results [signal name];`
pub struct Vector {
    pub place: String,
    pub text: String,
    pub operation: String,
    pub arguments: Vec<String>,
    pub results: Vec<String>,
    pub signal: Option<String>,
}

/// Splits at the spaces that are outside brackets, braces and quotes.
fn tokens(text: &str) -> Vec<String> {
    let mut closer = None;
    let is_gap = |c: char| {
        closer = match (closer, c) {
            (None, '[') => Some(']'),
            (None, '{') => Some('}'),
            (None, '"') => Some('"'),
            _ => closer.filter(|&closer| closer != c),
        };
        closer.is_none() && c.is_whitespace()
    };
    text.split(is_gap).filter(|token| !token.is_empty()).map(String::from).collect()
}

pub fn read(file: &str, source: &str) -> Vec<Vector> {
    let (mut vectors, mut in_comment) = (Vec::new(), false);
    for (index, line) in source.lines().enumerate() {
        let is_comment = in_comment || line.trim_start().starts_with("/*");
        in_comment = is_comment && !line.contains("*/");
        let (place, text) = (format!("{file}:{}", index + 1), line.split("//").next().unwrap().trim());
        if is_comment || ["", "}"].contains(&text) || text.starts_with("testcase") {
            continue;
        }
        let parts = text.strip_suffix(';').and_then(|statement| statement.split_once('='));
        let (call, outcome) = parts.unwrap_or_else(|| panic!("{place}: cannot read `{text}`"));
        let (results, signal) =
            outcome.split_once("signal ").map_or((outcome, None), |(a, b)| (a, Some(b.into())));
        let mut arguments = tokens(call);
        let operation = arguments.remove(0);
        vectors.push(Vector {
            place,
            text: text.into(),
            operation,
            arguments,
            results: tokens(results),
            signal,
        });
    }
    vectors
}

/// The nearest double, which is what the files mean by a decimal.
pub fn number(text: &str) -> f64 {
    let text = text.trim().to_lowercase();
    let Some((sign, digits)) = text.split_once("0x") else { return text.parse().expect(&text) };
    let (mantissa, exponent) = digits.split_once('p').unwrap_or((digits, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let integer = Integer::from_str_radix(&[sign, whole, fraction].concat(), 16).expect(&text);
    (Float::with_val(256, integer) << (exponent.parse::<i32>().unwrap() - 4 * fraction.len() as i32)).to_f64()
}

pub fn numbers(list: &str) -> Vec<f64> {
    list.trim_matches(['{', '}']).split(',').map(number).collect()
}

pub fn decoration(name: &str) -> Decoration {
    use Decoration::*;
    let names = [("ill", Ill), ("trv", Trv), ("def", Def), ("dac", Dac), ("com", Com)];
    names.into_iter().find(|(known, _)| *known == name).expect(name).1
}

pub fn is_decorated(token: &str) -> bool {
    token == "[nai]" || (token.starts_with('[') && token.contains("]_"))
}

/// The bare part.
pub fn interval(token: &str) -> Interval {
    match token[1..].split(']').next().unwrap().trim() {
        "empty" | "nai" => Interval::EMPTY,
        "entire" => Interval::ENTIRE,
        bounds => {
            let (inf, sup) = bounds.split_once(',').unwrap_or((bounds, bounds));
            Interval::new(number(inf), number(sup)).expect(token)
        }
    }
}

pub fn decoration_of(token: &str) -> Option<Decoration> {
    if token == "[nai]" {
        Some(Decoration::Ill)
    } else {
        token.split_once("]_").map(|(_, name)| decoration(name))
    }
}

pub fn decorated(token: &str) -> DecoratedInterval {
    DecoratedInterval::with_decoration(interval(token), decoration_of(token).unwrap_or(Decoration::Com))
}
