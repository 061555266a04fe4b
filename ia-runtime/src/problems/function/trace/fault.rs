//! Why a trace gives no function, and the limits that make every trace end.

use std::fmt;

use ia_core::budget::Stop;
use ia_core::{Error, ErrorKind, error};

/// Twelve independent `if`s. Each path adds a selection that every evaluation then pays for.
pub const MAX_PATHS: usize = 4_096;

/// Lets a search through a table of a thousand rows finish, and stops a loop that forks in every pass.
pub const MAX_FORKS_ON_PATH: usize = 1_024;

/// A few hundred megabytes.
pub const MAX_NODES: usize = 1_000_000;

/// Stops an endless loop that makes neither forks nor nodes. A step is an operation or a comparison.
pub const MAX_STEPS_IN_RUN: usize = 4_000_000;

/// Bounds the time of all runs together. A node that the reasoning about a path visits is a step too.
pub const MAX_STEPS: usize = 30_000_000;

/// Half the stack of a new thread, so that endless recursion is an error before it is a crash.
pub const MAX_STACK_BYTES: usize = 1 << 20;

/// Tells apart all the traces of a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TraceId(pub u64);

#[derive(Clone, Debug)]
pub enum Fault {
    /// A value that is not known exactly was read, in the way named.
    Escaped(&'static str),
    /// A value of this trace was used where it is not the current one.
    Foreign(TraceId),
    OnAnotherThread,
    FromEarlierRun,
    Nested,
    Unrepeatable,
    /// Constants were too close to compare, with no trace to fork.
    Undecidable,
    /// Another thread met one of the faults above, with a value that belongs to no running trace.
    Disturbed,
    /// With the message of the first panic.
    AlwaysPanics(String),
    Exceeded(Limit),
    Stopped(Stop),
}

#[derive(Clone, Copy, Debug)]
pub enum Limit {
    Paths,
    ForksOnPath,
    Nodes,
    StepsInRun,
    Steps,
    Stack,
}

impl Fault {
    pub fn into_error(self) -> Error {
        let kind = match self {
            Self::Exceeded(_) => ErrorKind::LimitExceeded,
            Self::Stopped(_) => ErrorKind::Stopped,
            _ => ErrorKind::InvalidInput,
        };
        error(kind, self.to_string())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Escaped(how) => {
                write!(f, "a traced value escaped by {how}: only a constant that is exactly a double can be read")
            }
            Self::Foreign(_) => f.write_str("a value of another trace, or of one that has ended, was used"),
            Self::OnAnotherThread => f.write_str("a traced value was used on another thread"),
            Self::FromEarlierRun => {
                f.write_str("the traced function kept a value from an earlier run, and used it again")
            }
            Self::Nested => f.write_str("a trace was started inside another"),
            Self::Unrepeatable => f.write_str(
                "the traced function does not repeat itself: it must depend on its arguments alone, and not on \
                 a counter, a clock, random numbers or the order of a hash map",
            ),
            Self::Undecidable => f.write_str(
                "traced constants are too close to compare outside a trace: compare them in the traced function",
            ),
            Self::Disturbed => f.write_str(
                "while the traced function ran, another thread tried to read or compare a `Traced` that is not \
                 known exactly",
            ),
            Self::AlwaysPanics(message) => write!(f, "the traced function panics on every path: {message}"),
            Self::Exceeded(limit) => write!(f, "the traced function {limit}"),
            Self::Stopped(stop) => write!(f, "{stop} while tracing"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Paths => write!(
                f,
                "has more than {MAX_PATHS} paths: `min`, `max`, `abs` and `copysign` add none, where an `if` does"
            ),
            Self::ForksOnPath => write!(
                f,
                "forks more than {MAX_FORKS_ON_PATH} times on one path, as in a loop whose end depends on a \
                 variable: bound its passes, or assert the variable's range before it"
            ),
            Self::Nodes => write!(f, "has more than {MAX_NODES} different operations, and may never end"),
            Self::StepsInRun => {
                write!(f, "takes more than {MAX_STEPS_IN_RUN} steps in one run, and may never end")
            }
            Self::Steps => write!(
                f,
                "takes more than {MAX_STEPS} steps on all its paths together, as an iteration to a tolerance \
                 does: give it a fixed number of passes"
            ),
            Self::Stack => {
                write!(f, "uses more than {MAX_STACK_BYTES} bytes of stack, and may recurse for ever")
            }
        }
    }
}
