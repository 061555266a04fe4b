//! Mistakes in a model, and how they are shown.

use crate::{Error, ErrorKind, error};

/// How many characters of a long line are shown on each side of a mistake.
const CONTEXT: usize = 60;

/// A stretch of the text, in bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    /// From the start of this one to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    /// What lies between this one and `next`.
    pub fn gap_to(self, next: Self) -> Self {
        Self { start: self.end, end: next.start }
    }

    pub fn of(self, text: &str) -> &str {
        &text[self.start as usize..self.end as usize]
    }
}

/// A mistake and its place.
#[derive(Debug)]
pub struct Fault {
    kind: ErrorKind,
    at: Span,
    message: String,
    /// Where a decimal comma would explain it.
    suspect: Span,
}

pub type Outcome<T> = Result<T, Box<Fault>>;

#[cold]
pub fn fault<T>(kind: ErrorKind, at: Span, message: impl Into<String>) -> Outcome<T> {
    let suspect = if kind == ErrorKind::ShapeMismatch { at } else { Span::default() };
    Err(Box::new(Fault { kind, at, message: message.into(), suspect }))
}

pub fn mistake<T>(at: Span, message: impl Into<String>) -> Outcome<T> {
    fault(ErrorKind::Syntax, at, message)
}

/// A mistake that a decimal comma in `suspect` would explain.
pub fn mistake_near<T>(at: Span, suspect: Span, message: impl Into<String>) -> Outcome<T> {
    mistake(at, message).map_err(|fault| Box::new(Fault { suspect, ..*fault }))
}

pub fn mismatch<T>(at: Span, message: impl Into<String>) -> Outcome<T> {
    fault(ErrorKind::ShapeMismatch, at, message)
}

pub fn invalid<T>(at: Span, message: impl Into<String>) -> Outcome<T> {
    fault(ErrorKind::InvalidInput, at, message)
}

pub fn beyond_limit<T>(at: Span, message: impl Into<String>) -> Outcome<T> {
    fault(ErrorKind::LimitExceeded, at, message)
}

/// The first stretch in `span` that would be one number if its comma were a point.
pub fn decimal_comma(text: &str, span: Span) -> Option<Span> {
    let is_other = |c: char| !c.is_ascii_digit();
    span.of(text).match_indices(',').find_map(|(offset, _)| {
        let comma = span.start as usize + offset;
        let start = text[..comma].trim_end_matches(|c| !is_other(c)).len();
        let end = text[comma + 1..].find(is_other).map_or(text.len(), |digits| comma + 1 + digits);
        let continues_word = text[..start].ends_with(|c: char| c.is_alphabetic() || c == '_' || c == '.');
        let is_number = start < comma && comma + 1 < end && !continues_word && !text[end..].starts_with('.');
        is_number.then(|| Span::new(start, end))
    })
}

/// A user's text as a message quotes it: short, and with nothing that a terminal would obey.
pub fn quoted(text: &str) -> String {
    let ellipsis = if text.chars().nth(CONTEXT).is_some() { "…" } else { "" };
    format!("`{}{ellipsis}`", text.chars().take(CONTEXT).map(printable).collect::<String>())
}

fn printable(c: char) -> char {
    match c {
        _ if c.is_whitespace() => ' ',
        '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    }
}

/// A message, after the file, line and column, and above the source line with the place marked and a note.
pub fn placed(name: &str, text: &str, at: Span, message: &str, note: Option<&str>) -> String {
    let (before, after) = text.split_at(at.start as usize);
    let line = 1 + before.matches(is_line_break).count() - before.matches("\r\n").count();
    let left: Vec<_> = before.chars().rev().take_while(|&c| !is_line_break(c)).collect();
    let right: Vec<_> = after.chars().take_while(|&c| !is_line_break(c)).take(CONTEXT + 1).collect();
    let shortened = |side: &[char]| -> Vec<char> {
        let ellipsis = (side.len() > CONTEXT).then_some('…');
        side.iter().take(CONTEXT).copied().map(printable).chain(ellipsis).collect()
    };
    let (column, left, right) = (left.len() + 1, shortened(&left), shortened(&right));
    let source: String = left.iter().rev().chain(&right).collect();
    let marks = "^".repeat(at.of(text).chars().take(right.len()).count().max(1));
    let (margin, indent) = (" ".repeat(line.to_string().len()), " ".repeat(left.len()));
    let note = note.map(|note| format!("\n {margin} = {note}")).unwrap_or_default();
    let source = source.trim_end();
    format!("{name}:{line}:{column}: {message}\n {line} | {source}\n {margin} | {indent}{marks}{note}")
}

impl Fault {
    pub fn advised(mut self: Box<Self>, advice: &str) -> Box<Self> {
        self.message = format!("{}: {advice}", self.message);
        self
    }

    pub fn into_error(self, name: &str, text: &str) -> Error {
        let note = decimal_comma(text, self.suspect).map(|span| {
            let number = span.of(text);
            format!("if {} has a decimal comma, write {}", quoted(number), quoted(&number.replace(',', ".")))
        });
        error(self.kind, placed(name, text, self.at, &self.message, note.as_deref()))
    }
}

pub fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}
