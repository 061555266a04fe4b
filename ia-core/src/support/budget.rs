//! Time, cancellation and memory: the one mechanism by which long work is told to give up.
//!
//! Work that has an answer at every moment, such as a search, asks [`is_interrupted`] and returns what it
//! knows. Preparation has none until it ends, so it runs inside [`Alarm::attempt`] and is abandoned whole.
//! The state is thread-local, so that a user's contractor need not pass it along.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::error::{Error, ErrorKind, error};

/// The memory allowed where nobody has said.
const DEFAULT_MEMORY: usize = 1 << 30;

/// What preparation may take however small the limit is, since a tight limit is meant for a search's boxes.
const LEAST_MEMORY_TO_PREPARE: usize = 64 << 20;

/// The work between two looks at the clock: about 0.2 ms, beside which a look costs nothing.
const WORK_BETWEEN_CHECKS: u64 = 200_000;

/// The same for steps of preparation, which take about 50 ns each. A small model is thus always prepared.
const STEPS_BETWEEN_CHECKS: usize = 50_000;

/// Limits on whatever the library does inside a closure.
///
/// Searches, differential equations and integrals end with what they have proved, as they do at limits of
/// their own. Reading a model and `precise::evaluate` fail with [`ErrorKind::Stopped`].
#[derive(Clone, Debug, Default)]
#[must_use = "a budget limits nothing until it is `run`"]
pub struct Budget {
    timeout: Option<Duration>,
    cancel: Option<Arc<AtomicBool>>,
    max_memory: Option<usize>,
}

impl Budget {
    /// No limit but 1 GiB of memory.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops after this long.
    pub fn timeout(self, limit: Duration) -> Self {
        Self { timeout: Some(limit), ..self }
    }

    /// Stops soon after `flag` becomes true.
    pub fn cancel_on(self, flag: Arc<AtomicBool>) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// The bytes that a model may take as it is read or prepared, and that a search's boxes may take.
    pub fn max_memory(self, bytes: usize) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Starts the clock, and runs `work` on this thread.
    pub fn run<R>(&self, work: impl FnOnce() -> R) -> R {
        Alarm::start(self).during(work)
    }
}

/// Why work is to be given up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    /// The time is up.
    TimeLimit,
    /// A flag was raised.
    Cancelled,
    /// The memory is full.
    MemoryLimit,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TimeLimit => "stopped at the time limit",
            Self::Cancelled => "cancelled",
            Self::MemoryLimit => "stopped at the memory limit",
        })
    }
}

/// A [`Budget`] whose clock runs, together with the budgets around it.
#[derive(Clone, Debug, Default)]
pub struct Alarm {
    deadline: Option<Instant>,
    flags: Vec<Arc<AtomicBool>>,
    max_memory: Option<usize>,
}

/// The preparation under way on a thread.
#[derive(Clone, Copy)]
struct Preparation {
    is_abandonable: bool,
    steps_to_next_check: usize,
    bytes: usize,
}

impl Preparation {
    const NONE: Self = Self { is_abandonable: false, steps_to_next_check: STEPS_BETWEEN_CHECKS, bytes: 0 };
}

thread_local! {
    static ALARM: RefCell<Alarm> = RefCell::default();
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static NEXT_CHECK: Cell<u64> = const { Cell::new(0) };
    static PREPARATION: Cell<Preparation> = const { Cell::new(Preparation::NONE) };
}

impl Alarm {
    /// Starts the clock of `budget`, within the alarm that is set on this thread.
    pub fn start(budget: &Budget) -> Self {
        let outer = ALARM.with_borrow(Self::clone);
        let deadline = budget.timeout.and_then(|limit| Instant::now().checked_add(limit));
        Self {
            deadline: deadline.into_iter().chain(outer.deadline).min(),
            flags: outer.flags.into_iter().chain(budget.cancel.clone()).collect(),
            max_memory: budget.max_memory.into_iter().chain(outer.max_memory).min(),
        }
    }

    /// When the time is up.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The bytes allowed.
    pub fn max_memory(&self) -> usize {
        self.max_memory.unwrap_or(DEFAULT_MEMORY)
    }

    /// The bytes that preparation may take.
    pub fn memory_to_prepare(&self) -> usize {
        self.max_memory().max(LEAST_MEMORY_TO_PREPARE)
    }

    /// Why to stop now, if the time is up or a flag is raised.
    pub fn stop(&self) -> Option<Stop> {
        if self.flags.iter().any(|flag| flag.load(Ordering::Relaxed)) {
            return Some(Stop::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::TimeLimit)
    }

    /// Runs `work` with this alarm set on the current thread.
    pub fn during<R>(&self, work: impl FnOnce() -> R) -> R {
        struct Restore(Alarm);
        impl Drop for Restore {
            fn drop(&mut self) {
                ALARM.set(std::mem::take(&mut self.0));
            }
        }
        let _restore = Restore(ALARM.replace(self.clone()));
        work()
    }

    /// Runs `work`, unless the budget ends first. Whatever `work` has changed is then not to be used.
    ///
    /// The stack unwinds from the [`step`] that noticed, with no panic message. In a program built with
    /// `panic = "abort"` it cannot, and the work runs to its end.
    pub fn attempt<R>(&self, work: impl FnOnce() -> R) -> Result<R, Stop> {
        let own = Preparation { is_abandonable: cfg!(panic = "unwind"), ..Preparation::NONE };
        let outer = PREPARATION.replace(own);
        let result = catch_unwind(AssertUnwindSafe(|| self.during(work)));
        PREPARATION.set(outer);
        result.map_err(|cause| *cause.downcast::<Stop>().unwrap_or_else(|panic| resume_unwind(panic)))
    }
}

/// [Attempts](Alarm::attempt) work that has no budget of its own. `activity` names it in the error.
pub fn attempt<R>(activity: &str, work: impl FnOnce() -> Result<R, Error>) -> Result<R, Error> {
    let attempted = Alarm::start(&Budget::new()).attempt(work);
    attempted.unwrap_or_else(|stop| Err(error(ErrorKind::Stopped, format!("{stop} while {activity}"))))
}

/// Runs preparation to its end, even inside an [attempt](Alarm::attempt).
pub fn unlimited<R>(work: impl FnOnce() -> R) -> R {
    let outer = PREPARATION.replace(Preparation::NONE);
    let result = work();
    PREPARATION.set(outer);
    result
}

/// Counts steps of preparation, which keep this many more bytes.
#[inline]
pub fn step(steps: usize, bytes: usize) {
    let mut preparation = PREPARATION.get();
    preparation.steps_to_next_check = preparation.steps_to_next_check.saturating_sub(steps);
    preparation.bytes = preparation.bytes.saturating_add(bytes);
    PREPARATION.set(preparation);
    if preparation.steps_to_next_check == 0 {
        abandon_if_due(preparation);
    }
}

/// Counts bytes that are about to be taken at once, and so checks the budget now.
pub fn reserve(bytes: usize) {
    step(STEPS_BETWEEN_CHECKS, bytes);
}

/// Gives back bytes that were counted.
pub fn release(bytes: usize) {
    let preparation = PREPARATION.get();
    PREPARATION.set(Preparation { bytes: preparation.bytes.saturating_sub(bytes), ..preparation });
}

/// The bytes that preparation may take in all.
pub fn memory_to_prepare() -> usize {
    ALARM.with_borrow(Alarm::memory_to_prepare)
}

#[cold]
fn abandon_if_due(preparation: Preparation) {
    PREPARATION.set(Preparation { steps_to_next_check: STEPS_BETWEEN_CHECKS, ..preparation });
    if !preparation.is_abandonable {
        return;
    }
    if preparation.bytes > memory_to_prepare() {
        resume_unwind(Box::new(Stop::MemoryLimit));
    }
    if let Some(stop) = ALARM.with_borrow(Alarm::stop) {
        resume_unwind(Box::new(stop));
    }
}

/// Counts work, in units of about a nanosecond. Strategies compare these rather than times, so that a
/// search repeats bit for bit.
#[inline]
pub fn spend(work: u64) {
    SPENT.set(SPENT.get() + work);
}

/// The work of this thread so far.
#[inline]
pub fn spent() -> u64 {
    SPENT.get()
}

/// Whether to return early with what is known. Once true, it stays true.
#[inline]
pub fn is_interrupted() -> bool {
    if spent() < NEXT_CHECK.get() {
        return false;
    }
    let interrupted = ALARM.with_borrow(|alarm| alarm.stop().is_some());
    NEXT_CHECK.set(if interrupted { 0 } else { spent() + WORK_BETWEEN_CHECKS });
    interrupted
}
