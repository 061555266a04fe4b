//! Checks of arguments, with their messages.

use ia_core::{Error, ErrorKind, Interval, error};

pub(crate) fn check_length(what: &str, given: usize, wanted: usize) -> Result<(), Error> {
    let message = || format!("{what} has length {given}, but must have length {wanted}");
    if given == wanted { Ok(()) } else { Err(error(ErrorKind::ShapeMismatch, message())) }
}

pub(crate) fn check_index(index: usize, count: usize) -> Result<(), Error> {
    require(index < count, || format!("there is no variable of index {index}: there are {count}"))
}

pub(crate) fn check_bounded(what: &str, sides: &[Interval]) -> Result<(), Error> {
    let fault = |side: Interval| format!("{what} must be bounded and not empty, but has {side}");
    sides.iter().try_for_each(|&side| require(side.is_common(), || fault(side)))
}

pub(crate) fn require(holds: bool, message: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(error(ErrorKind::InvalidInput, message())) }
}

pub(crate) fn mismatch<T>(message: String) -> Result<T, Error> {
    Err(error(ErrorKind::ShapeMismatch, message))
}
