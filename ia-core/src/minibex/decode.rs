//! From the bytes that an editor saved to text.

use std::borrow::Cow;

const NO_BREAK_SPACE: u8 = 0xA0;

/// Decodes UTF-8, UTF-16 or UTF-32. What is none of these, such as an accent in a legacy code page,
/// becomes U+FFFD, which only a comment may hold.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a byte-order mark, the zeros of a first ASCII character show the encoding.
    match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [1..=127, 0, 1..=127, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..=127, 0, 1..=127, ..] => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => {
            std::str::from_utf8(rest).map_or_else(|_| legacy(rest), Cow::from)
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let (units, rest) = bytes.as_chunks();
    text_of(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let (units, rest) = bytes.as_chunks();
    text_of(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn text_of(characters: impl Iterator<Item = Option<char>>, left_over: &[u8]) -> Cow<'static, str> {
    let broken_end = left_over.first().map(|_| None);
    characters.chain(broken_end).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// The code page is unknown, so only the no-break space, on which they agree, is given a meaning.
fn legacy(bytes: &[u8]) -> Cow<'static, str> {
    let character = |&byte: &u8| (byte == NO_BREAK_SPACE).then_some(' ');
    let chunks = bytes.utf8_chunks();
    text_of(
        chunks.flat_map(|part| part.valid().chars().map(Some).chain(part.invalid().iter().map(character))),
        &[],
    )
}
