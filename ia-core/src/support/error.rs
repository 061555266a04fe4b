//! The one error type.

use std::fmt;

/// Why a request was refused. It prints as a message that names the cause.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A NaN, reversed bounds, an empty domain or a setting that makes no sense.
    InvalidInput,
    /// Sizes that do not fit together.
    ShapeMismatch,
    /// Text that cannot be read.
    Syntax,
    /// Input beyond a stated limit.
    LimitExceeded,
    /// Nothing could be proved, as for a singular or too ill-conditioned matrix.
    Unverified,
    /// A file could not be read or written.
    Io,
    /// A budget ended before there was any result.
    Stopped,
}

impl Error {
    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Makes an error. Not a method, so that it stays out of the public interface.
pub fn error(kind: ErrorKind, message: impl Into<String>) -> Error {
    Error { kind, message: message.into() }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// The kind and the plain message, since this is what shows when `main` returns it.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}: {}", self.kind, self.message)
    }
}

impl std::error::Error for Error {}
