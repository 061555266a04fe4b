//! How far loops and recursion are followed, and the attempts that find a reach that fits.

use super::{Halt, MAX_DEPTH, MAX_UNROLLED, Outcome};
use crate::{ErrorKind, error};

/// Enough for a bisection to the last bit, and for the usual limit of 100 iterations.
pub const DEFAULT_PASSES: usize = 128;

/// The nesting of expressions and calls on a thread of our own. A call nests about six deep.
const DEEP_NESTING: usize = 4_000;

/// Unoptimised, a level of nesting takes under 20 KB. Pages that are not reached cost nothing.
const DEEP_STACK: usize = DEEP_NESTING * (32 << 10);

/// The limits of one attempt.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    /// The most operations, loop passes and elements.
    pub size: usize,
    /// The deepest nesting of expressions and calls.
    pub nesting: usize,
    /// The most passes that depend on a variable, where more did not fit. It holds for `for` loops too.
    pub retreat: Option<usize>,
}

/// The limit that an attempt ran into, if another attempt could do better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Obstacle {
    #[default]
    None,
    Nesting,
    /// It grew too large, and followed some loop or recursion for this many passes that depend on a variable.
    Size(usize),
}

impl Reach {
    pub const USUAL: Self = Self { size: MAX_UNROLLED, nesting: MAX_DEPTH, retreat: None };

    /// How many passes that depend on a variable are followed, where the function asks for `wanted`.
    pub fn passes(self, wanted: usize) -> usize {
        self.retreat.map_or(wanted, |most| wanted.min(most))
    }

    /// Runs `attempt` with a larger stack or fewer passes, until it meets no obstacle.
    pub fn until_it_fits<T: Send>(
        mut self,
        attempt: impl Fn(Self) -> (Outcome<T>, Obstacle) + Sync,
    ) -> Outcome<T> {
        loop {
            let (outcome, obstacle) =
                if self.nesting == DEEP_NESTING { on_a_deep_stack(|| attempt(self))? } else { attempt(self) };
            match obstacle {
                Obstacle::Nesting if self.nesting < DEEP_NESTING => self.nesting = DEEP_NESTING,
                Obstacle::Size(followed) if followed > 1 && self.retreat != Some(1) => {
                    self.retreat = Some(self.retreat.map_or(followed, |most| followed.min(most)) / 2);
                }
                _ => return outcome,
            }
        }
    }
}

fn on_a_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> Outcome<T> {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(DEEP_STACK).spawn_scoped(scope, work) {
            Ok(thread) => Ok(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))),
            Err(cause) => {
                let message =
                    format!("calls nest more than {MAX_DEPTH} deep, and no thread could be started: {cause}");
                Err(Halt::Fault(0, error(ErrorKind::LimitExceeded, message)))
            }
        }
    })
}
