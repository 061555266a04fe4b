//! Boxes as CSV, written as they go so that many need no copy.

use std::io::{BufWriter, Result, Write};

use super::Labelled;

/// A header, and a row for each box: its status, and both bounds of each variable.
pub(crate) fn write_csv<'a>(
    out: impl Write,
    names: &[String],
    boxes: impl Iterator<Item = Labelled<'a>>,
) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    out.write_all(b"status")?;
    // The bound comes first, so that no name can start a cell and be run as a spreadsheet's formula.
    for name in names.iter().map(|name| name.replace('"', "\"\"")) {
        write!(out, ",\"inf {name}\",\"sup {name}\"")?;
    }
    for (status, bounds) in boxes {
        write!(out, "\n{status}")?;
        bounds.iter().try_for_each(|side| write!(out, ",{:?},{:?}", side.inf() + 0.0, side.sup()))?;
    }
    out.write_all(b"\n")?;
    out.flush()
}
