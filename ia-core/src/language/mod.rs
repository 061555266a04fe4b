//! The subset of Rust that the macros accept, and its one interpreter.
//!
//! The macros lower their input to a tree of [`Term`]s. Running that tree with graph nodes in place of
//! numbers unrolls every loop and call, and leaves a [`Graph`](crate::graph::Graph). The macros run it to
//! check the code and to generate kernels; the user's program runs it again, once, with what a macro cannot
//! see: const generics, outside constants and other modules' functions.

mod arrays;
mod assignment;
mod assumptions;
mod builtins;
mod calls;
mod cases;
mod closures;
mod constants;
mod entry;
mod failure;
mod flow;
mod integer;
mod interpreter;
mod iterators;
mod layer;
mod loops;
mod member;
mod members;
mod methods;
mod numbers;
mod options;
mod outside;
mod overloads;
mod patterns;
mod places;
mod problem;
mod ranges;
mod reach;
mod records;
mod reductions;
mod shape;
mod statement;
mod syntax;
mod truncation;
mod types;
mod unit;
mod value;
mod varying;
mod width;

pub use constants::{is_limit, named_double};
pub use entry::{Arguments, Defined, Role, define, interval};
pub use integer::is_integer_type;

pub use methods::is_standard_method;
pub use numbers::{is_number_method, is_number_test};
pub use options::is_option_method;
pub use outside::method_for_libm;
pub use problem::{state, truncations};
pub use syntax::{CALLED, DRAINED, Kind, ON_TYPE_PARAMETER, Origin, THROUGH_BOUND, Term, operator_method};
pub use truncation::{Operands, Truncations};
pub use unit::{Datum, Source, Type, Unit};

use crate::graph::NodeId;
use crate::{Error, ErrorKind, error};

/// The most operations in a function, the most loop passes in all, and the most elements in an array.
pub const MAX_UNROLLED: usize = 100_000;

/// The deepest nesting of expressions and types.
pub const MAX_DEPTH: usize = 200;

/// Why the interpreter gave no result.
#[derive(Debug)]
pub enum Halt {
    /// The code is at fault, at the term with this [`Term::place`].
    Fault(u32, Error),
    /// It needs an outside value, and so can run only in the user's program.
    Unseen,
    /// Control left through `return`, `break` or `continue`, or panicked, or was not followed further. Entry
    /// points never give this, nor those below.
    Left,
    /// Rust panics here. That is a fault, unless it happens at only some points.
    Panic(u32, Error),
    /// An integer overflows, so that Rust panics or wraps. That is a fault too, unless it happens at only some
    /// points.
    Overflow(u32, Error),
    /// The operation has to be run once where this condition holds, and once where it fails.
    Split(NodeId),
}

type Outcome<T> = Result<T, Halt>;

fn fault<T>(at: &Term, kind: ErrorKind, message: impl Into<String>) -> Outcome<T> {
    Err(Halt::Fault(at.place, error(kind, message)))
}

fn panics<T>(at: &Term, message: impl Into<String>) -> Outcome<T> {
    Err(Halt::Panic(at.place, error(ErrorKind::InvalidInput, message)))
}

/// A construct outside the language, whatever the values are.
fn unsupported<T>(at: &Term, message: impl Into<String>) -> Outcome<T> {
    fault(at, ErrorKind::Syntax, message)
}

impl Halt {
    /// The error that the user's program reports for the code called `name`.
    pub fn into_error(self, name: &str) -> Error {
        match self {
            Self::Fault(_, cause) => error(cause.kind(), format!("in `{name}`: {cause}")),
            _ => error(ErrorKind::Syntax, format!("`{name}` uses a value that was not supplied")),
        }
    }
}
