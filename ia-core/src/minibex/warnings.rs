//! Collects the warnings about a model, and shows them.

use std::collections::BTreeMap;

use super::fault::{Span, placed};
use crate::{Warning, warning};

/// More would bury the answer, and finding each one's line takes a pass over the text.
const MAX_WARNINGS: usize = 20;

/// How something was read, and how to write either reading.
pub struct Doubt {
    pub reading: String,
    pub advice: String,
}

/// At most one for each place, however often a loop passes it.
#[derive(Default)]
pub struct Warnings {
    doubts: BTreeMap<Span, Doubt>,
    has_more: bool,
}

impl Warnings {
    pub fn add(&mut self, at: Span, doubt: impl FnOnce() -> Doubt) {
        if self.doubts.contains_key(&at) {
            return;
        }
        if self.doubts.len() < MAX_WARNINGS {
            self.doubts.insert(at, doubt());
        } else {
            self.has_more = true;
        }
    }

    /// In the order of the text, which messages call `name`.
    pub fn shown(self, name: &str, text: &str) -> Vec<Warning> {
        let show = |(at, doubt): (Span, Doubt)| placed(name, text, at, &doubt.reading, Some(&doubt.advice));
        let mut messages: Vec<_> = self.doubts.into_iter().map(show).collect();
        if self.has_more {
            messages.push(format!("{name}: there are more warnings than these {MAX_WARNINGS}"));
        }
        messages.into_iter().map(warning).collect()
    }
}
