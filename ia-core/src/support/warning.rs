//! The one warning type.

use std::fmt;

/// Something in a problem that is legal, and probably not what was meant. It prints as its place, how it
/// was read, and how to write either reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
}

/// Makes a warning. Not a method, so that it stays out of the public interface.
pub fn warning(message: impl Into<String>) -> Warning {
    Warning { message: message.into() }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}
