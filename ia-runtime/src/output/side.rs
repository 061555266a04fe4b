//! What output asks of a number type.

use std::fmt;
use std::io::{self, Write};

use ia_core::Interval;

/// An interval that can be written. Its bounds round outward, or read back exactly.
pub(crate) trait Printable {
    /// What it needs to know for that, such as a number of digits.
    type Style: Copy;

    fn write_text(&self, f: &mut fmt::Formatter<'_>, style: Self::Style) -> fmt::Result;

    /// As a list of two bounds.
    fn write_json(&self, out: &mut impl Write, style: Self::Style) -> io::Result<()>;
}

impl Printable for Interval {
    type Style = ();

    fn write_text(&self, f: &mut fmt::Formatter<'_>, (): ()) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }

    fn write_json(&self, out: &mut impl Write, (): ()) -> io::Result<()> {
        out.write_all(b"[")?;
        write_number(out, self.inf())?;
        out.write_all(b", ")?;
        write_number(out, self.sup())?;
        out.write_all(b"]")
    }
}

/// A double in JSON, which reads back to the same. The infinities are the text `inf` and `-inf`.
pub(super) fn write_number(out: &mut impl Write, x: f64) -> io::Result<()> {
    if x.is_finite() { write!(out, "{:?}", x + 0.0) } else { write!(out, "\"{x}\"") }
}

/// Writes one line for each variable.
pub(crate) fn write_sides<S: Printable>(
    f: &mut fmt::Formatter<'_>,
    names: &[String],
    bounds: &[S],
    style: S::Style,
) -> fmt::Result {
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    for (name, side) in names.iter().zip(bounds) {
        write!(f, "\n  {name:width$} in ")?;
        side.write_text(f, style)?;
    }
    Ok(())
}
