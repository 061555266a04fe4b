//! Files as people save them read the same as clean ones.

use crate::{read, refusal};

const CLEAN: &str = "// Modèle
variables
  x in [-1e-3, +oo]; /* été */
constraints
  2*x - pi <= -1; // café
  x/3 >= 0;
end
";

fn assert_same(bytes: impl AsRef<[u8]>) {
    assert_eq!(format!("{:?}", read(bytes)), format!("{:?}", read(CLEAN)));
}

#[test]
fn unicode_encodings() {
    for text in [CLEAN.to_owned(), format!("\u{FEFF}{CLEAN}")] {
        assert_same(&text);
        assert_same(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_same(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
    for unit in [u32::to_le_bytes, u32::to_be_bytes] {
        assert_same(format!("\u{FEFF}{CLEAN}").chars().map(u32::from).flat_map(unit).collect::<Vec<_>>());
    }
}

#[test]
fn legacy_code_pages_in_comments_only() {
    let latin1 = |text: String| text.chars().map(|c| c as u8).collect::<Vec<_>>();
    assert_same(latin1(CLEAN.replace(' ', "\u{A0}")));
    assert!(refusal(latin1(CLEAN.replace('x', "é"))).to_string().contains("save the file as UTF-8"));
}

#[test]
fn line_ends_case_and_blanks() {
    for line_end in ["\r\n", "\r", " \t\n\n", "\u{2028}"] {
        assert_same(CLEAN.replace('\n', line_end));
    }
    assert_same(CLEAN.to_uppercase().replace('X', "x"));
    assert_same(CLEAN.trim_end());
    assert_same(format!("{CLEAN}\u{1A}"));
}

#[test]
fn typographic_signs() {
    for (plain, typeset) in [("-", "−"), ("-", "–"), ("2*", "2×"), ("x/", "x÷"), ("<=", "≤"), (">=", "≥")]
    {
        assert_same(CLEAN.replace(plain, typeset));
    }
    assert_same(CLEAN.replace("oo", "∞").replace("pi", "π").replace(' ', "\u{202F}"));
}

#[test]
fn lines_and_columns_count_characters_in_every_encoding() {
    let text = "variables\r\n\r\n/* é */ x in [0, y];";
    for bytes in [
        text.into(),
        format!("\u{FEFF}{text}").into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(),
    ] {
        assert!(refusal(bytes).to_string().starts_with("model:3:18: "));
    }
}
