//! Enclosures that overestimate less than intervals do, and what is built on Taylor series: validated
//! differential equations and integrals.

pub mod affine;
mod extremes;
mod form;
mod functions;
mod integral;
mod kaucher;
mod lohner;
mod ode;
mod rounding;
mod series;
mod taylor;
mod zonotope;

pub use affine::Affine;
pub use functions::inner_range;
use ia_core::{Error, ErrorKind, Interval, error};
pub use integral::{Integral, Integrate, integrate};
pub use kaucher::Kaucher;
pub use lohner::Lohner;
pub use ode::{Ode, Trajectory, ode};
pub use taylor::TaylorModel;

fn check_length(what: &str, given: usize, wanted: usize) -> Result<(), Error> {
    let message = || format!("{what} has length {given}, but must have length {wanted}");
    if given == wanted { Ok(()) } else { Err(error(ErrorKind::ShapeMismatch, message())) }
}

fn check_index(index: usize, count: usize) -> Result<(), Error> {
    require(index < count, || format!("there is no variable of index {index}: there are {count}"))
}

fn check_bounded(what: &str, sides: &[Interval]) -> Result<(), Error> {
    let fault = |side: Interval| format!("{what} must be bounded and not empty, but has {side}");
    sides.iter().try_for_each(|&side| require(side.is_common(), || fault(side)))
}

fn require(holds: bool, message: impl FnOnce() -> String) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(error(ErrorKind::InvalidInput, message())) }
}
