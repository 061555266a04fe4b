//! Every public item of release 0.1.0, used as an outside program would use it.
//!
//! These tests are added to and never edited: one that fails has found a break of the interface. So they
//! assert only what a better release must keep too, which is signatures, names, and answers that hold the
//! right value and are sensibly tight. They leave node counts, exact widths and wording free.

#[macro_use]
mod support;

mod contractors;
mod dynamics;
mod enclosures;
mod functions;
mod intervals;
mod language;
mod linear;
#[cfg(feature = "mp")]
mod precise;
mod problems;
mod real_rust;
mod recorder;
mod searches;
#[cfg(feature = "serde")]
mod serialised;
mod sets;
