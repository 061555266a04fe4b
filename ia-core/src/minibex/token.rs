//! Cuts text into tokens. Typographic signs become the plain ones.

use super::fault::{Outcome, Span, is_line_break, mistake, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Number,
    /// `#` and the bits of a double in hexadecimal.
    Bits,
    Name,
    /// One of `+-*/^'()[],;:=<>`.
    Sign(char),
    /// `==`, which unlike `=` never names an expression.
    DoubleEqual,
    LessOrEqual,
    GreaterOrEqual,
    Keyword(Keyword),
    EndOfFile,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Constants,
    Variables,
    Function,
    Minimize,
    Maximize,
    Constraints,
    End,
    For,
    In,
    Return,
    Infinity,
}

const KEYWORDS: [(&str, Keyword); 11] = [
    ("constants", Keyword::Constants),
    ("variables", Keyword::Variables),
    ("function", Keyword::Function),
    ("minimize", Keyword::Minimize),
    ("maximize", Keyword::Maximize),
    ("constraints", Keyword::Constraints),
    ("end", Keyword::End),
    ("for", Keyword::For),
    ("in", Keyword::In),
    ("return", Keyword::Return),
    ("oo", Keyword::Infinity),
];

/// The minus sign, and the hyphens and short dashes that word processors put for it.
pub const MINUS_SIGNS: [char; 6] = ['\u{2212}', '\u{2010}', '\u{2011}', '\u{2012}', '\u{2013}', '\u{FF0D}'];

/// Space, with the invisible marks that joined or pasted files carry and the DOS end-of-file mark.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{2060}' | '\u{1A}')
}

/// The first token at or after `position`.
pub fn token_at(text: &str, position: usize) -> Outcome<(Token, Span)> {
    let rest = match text[position..].trim_ascii_start() {
        rest if matches!(rest.as_bytes(), [b'!'..=b'.' | b'0'..=b'~', ..]) => rest,
        rest => skip_blanks_and_comments(text, rest)?,
    };
    let start = text.len() - rest.len();
    let Some(first) = rest.chars().next() else {
        return Ok((Token::EndOfFile, Span::new(position, position)));
    };
    let one = |token| (token, first.len_utf8());
    let second = rest.as_bytes().get(1).copied().unwrap_or(0);
    let (token, length) = match first {
        '0'..='9' => (Token::Number, number_length(rest)),
        '.' if second.is_ascii_digit() => (Token::Number, number_length(rest)),
        '#' if let Some(length) = bits_length(rest) => (Token::Bits, length),
        '*' if second == b'*' => (Token::Sign('^'), 2),
        '=' if second == b'=' => (Token::DoubleEqual, 2),
        '<' if second == b'=' => (Token::LessOrEqual, 2),
        '>' if second == b'=' => (Token::GreaterOrEqual, 2),
        '+' | '-' | '*' | '/' | '^' | '\'' | '(' | ')' | '[' | ']' | ',' | ';' | ':' | '=' | '<' | '>' => {
            one(Token::Sign(first))
        }
        _ if first.is_alphabetic() || first == '_' => word(rest),
        _ if MINUS_SIGNS.contains(&first) => one(Token::Sign('-')),
        '×' | '·' | '⋅' | '∗' => one(Token::Sign('*')),
        '÷' => one(Token::Sign('/')),
        '’' | '′' => one(Token::Sign('\'')),
        '≤' | '⩽' => one(Token::LessOrEqual),
        '≥' | '⩾' => one(Token::GreaterOrEqual),
        '∞' => one(Token::Keyword(Keyword::Infinity)),
        _ => return mistake(Span::new(start, start + first.len_utf8()), stray(first)),
    };
    Ok((token, Span::new(start, start + length)))
}

fn skip_blanks_and_comments<'a>(text: &str, mut rest: &'a str) -> Outcome<&'a str> {
    loop {
        rest = rest.trim_start_matches(is_blank);
        rest = match rest.as_bytes() {
            [b'/', b'/', ..] => rest.trim_start_matches(|c| !is_line_break(c)),
            [b'/', b'*', ..] => match rest[2..].split_once("*/") {
                Some((_, after)) => after,
                None => {
                    let start = text.len() - rest.len();
                    return mistake(Span::new(start, start + 2), "this comment is never closed by `*/`");
                }
            },
            _ => return Ok(rest),
        };
    }
}

fn word(rest: &str) -> (Token, usize) {
    let is_inside = |c: char| c.is_alphabetic() || c.is_ascii_digit() || c == '_';
    let word = &rest[..rest.find(|c| !is_inside(c)).unwrap_or(rest.len())];
    let keyword = KEYWORDS.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
    (keyword.map_or(Token::Name, |&(_, keyword)| Token::Keyword(keyword)), word.len())
}

fn number_length(text: &str) -> usize {
    fn after_digits(text: &str) -> &str {
        text.trim_start_matches(|c: char| c.is_ascii_digit())
    }
    let rest = after_digits(text);
    let rest = rest.strip_prefix('.').map_or(rest, after_digits);
    let is_sign = |c| c == '+' || c == '-' || MINUS_SIGNS.contains(&c);
    let exponent = rest.strip_prefix(['e', 'E']).map(|signed| signed.strip_prefix(is_sign).unwrap_or(signed));
    let exponent = exponent.filter(|digits| digits.starts_with(|c: char| c.is_ascii_digit()));
    text.len() - exponent.map_or(rest, after_digits).len()
}

/// `None` where the word after the `#` is not hexadecimal, and so more likely starts a comment.
fn bits_length(text: &str) -> Option<usize> {
    let digits = text[1..].bytes().take_while(u8::is_ascii_hexdigit).count();
    let continues = text[1 + digits..].starts_with(|c: char| c.is_alphanumeric() || c == '_');
    (digits > 0 && !continues).then_some(1 + digits)
}

fn stray(c: char) -> String {
    let advice = match c {
        char::REPLACEMENT_CHARACTER => {
            return "this character is in an unknown encoding: save the file as UTF-8".into();
        }
        '#' | '%' => ": a comment starts with `//`",
        '²' | '³' => ": write a power with `^`",
        '{' | '}' => ": group with `(` and `)`",
        _ => "",
    };
    format!("unexpected character {} (U+{:04X}){advice}", quoted(&c.to_string()), u32::from(c))
}
