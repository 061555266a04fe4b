//! Finds the variable that a new name could be a slip for.

use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::syntax::{Declaration, Expression, Form, Slot};
use crate::graph::Graph;

/// The variables declared so far.
#[derive(Default)]
pub struct LookAlikes {
    /// By the outline of its name.
    variables: FxHashMap<String, Known>,
}

struct Known {
    name: String,
    slot: Slot,
    /// The indices that it may have as a vector. Only a length that is written out is known yet.
    indices: RangeInclusive<i64>,
}

/// A name without what the eye passes over: case, underscores, and letters that look like digits or like
/// Latin ones.
fn outline(name: &str) -> String {
    let plain = |c| match c {
        'l' => '1',
        'o' | 'ο' | 'о' => '0',
        'а' => 'a',
        'с' => 'c',
        'е' => 'e',
        'р' => 'p',
        'х' => 'x',
        'у' => 'y',
        _ => c,
    };
    name.chars().filter(|&c| c != '_').flat_map(char::to_lowercase).map(plain).collect()
}

impl LookAlikes {
    pub fn insert(&mut self, name: &str, declaration: &Declaration, graph: &Graph) {
        let length = match declaration.dimensions[..] {
            [Expression { form: Form::Constant(length), .. }] => graph.as_integer(length).unwrap_or(0),
            [_] => i64::MAX,
            _ => 0,
        };
        self.variables
            .insert(outline(name), Known { name: name.into(), slot: declaration.slot, indices: 1..=length });
    }

    /// The variable or entry that `name = value` may have been meant as an equation on.
    pub fn meant_by(&self, name: &str, value: &Expression) -> Option<String> {
        // `x1 = x(1)` is a shorthand.
        let is_other = |known: &&Known| value.symbol() != Some(known.slot);
        let find = |name| self.variables.get(&outline(name)).filter(is_other);
        if let Some(known) = find(name) {
            return Some(known.name.clone());
        }
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let index = name[stem.len()..].parse().ok()?;
        let vector = find(stem).filter(|known| known.indices.contains(&index))?;
        Some(format!("{}({index})", vector.name))
    }
}
