//! What every answer tells besides its boxes.

use super::{Outcome, Printable, UndefinedPart};

/// The common part of an answer whose sides are of the type `S`, ready to be written as text or as JSON.
pub(crate) struct Report<'a, S: Printable> {
    pub outcome: Outcome,
    /// The boxes explored, or the steps taken.
    pub nodes: u64,
    pub names: &'a [String],
    pub undefined: Option<&'a UndefinedPart>,
    pub style: S::Style,
}
